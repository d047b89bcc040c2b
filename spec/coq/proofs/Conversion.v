(** Rewriting is conversion, and an index that is not open converts to a numeral. *)

From Silk Require Export Carriers Provable.

Lemma sort_of_node h ts : sort_of (node h ts) = sort_of (Node h ts).
Proof. destruct h; try easy. now destruct ts as [|[[] us|] [|]]. Qed.

Lemma sort_of_plus k t : sort_of t = Nat -> sort_of (plus k t) = Nat.
Proof. unfold plus. destruct (N.eqb k 0); now rewrite ?sort_of_node. Qed.

Lemma sort_of_numeral k : sort_of (numeral k) = Nat.
Proof. now apply sort_of_plus. Qed.

Lemma all2_sorts xs ys : all2 sort_eqb xs ys = true -> xs = ys.
Proof. apply all2_eq. auto using sort_eqb_eq. Qed.

Lemma numbered_nth {A} (xs : list A) i x : In (i, x) (numbered xs) -> nth_error xs i = Some x.
Proof.
  enough (H : forall start, In (i, x) (combine (seq start (length xs)) xs) ->
                            exists j, i = start + j /\ nth_error xs j = Some x)
    by now intros (j & -> & ?)%H.
  induction xs as [|y ys IH]; intro start; [easy|]. intros [[= <- ->] | (j & -> & ?)%IH].
  - now exists 0.
  - exists (S j). split; [lia | easy].
Qed.

Section Conversion.
Variable Sigma : signature.

Notation declared := (nth_error Sigma).
Notation convertible := (convertible Sigma).

Lemma in_arguments h ts us : Forall2 convertible ts us -> convertible (Node h ts) (Node h us).
Proof.
  intro H. change (convertible (Node h ([] ++ ts)) (Node h ([] ++ us))). generalize (@nil term).
  induction H as [|t u ts us ? _ IH]; intro front; [apply unchanged|].
  eapply in_turn; [apply in_argument; eassumption|].
  specialize (IH (front ++ [u])). now rewrite <- !app_assoc in IH.
Qed.

Lemma by_merging h ts : convertible (Node h ts) (node h ts).
Proof.
  destruct h; try apply unchanged. destruct ts as [|[[] us|] [|]]; try apply unchanged.
  eapply in_turn; [now apply by_spelling|]. unfold plus. cbn [node].
  destruct (N.eqb_spec k 0) as [->|]; rewrite ?N.add_0_r; apply unchanged.
Qed.

Lemma in_node h ts us : Forall2 convertible ts us -> convertible (node h ts) (node h us).
Proof. eauto 6 using in_turn, backwards, by_merging, in_arguments. Qed.

Lemma in_each {A} (f g : A -> term) xs :
  (forall x, In x xs -> convertible (f x) (g x)) -> Forall2 convertible (map f xs) (map g xs).
Proof. induction xs; constructor; auto with datatypes. Qed.

Lemma unfold_root_converts t next : unfold_root declared t = Some next -> convertible t next.
Proof.
  destruct t as [[] ts|]; try easy. cbn [unfold_root]. pose proof (by_equation Sigma f) as rule.
  induction (equations_of _) as [|e others IH]; [easy|]. cbn [first_instance].
  destruct (_ == _) eqn:applies; [|auto with datatypes].
  intros [= <-]. equalities. rewrite <- applies at 1. auto with datatypes.
Qed.

Lemma normalize_converts fuel : forall t normal,
  normalize declared fuel t = Ok normal -> convertible t normal.
Proof.
  induction fuel as [|fuel IH]; intros [h ts | q s A] normal H; try easy; cbn [normalize] in H.
  - destruct (map_result _ ts) as [us|] eqn:parts; [|easy]. apply in_turn with (node h us).
    + eapply in_turn; [apply in_arguments | apply by_merging]. clear H. revert us parts.
      induction ts; intros us parts; cbn in parts; succeeded; auto.
    + destruct (unfold_root _ _) eqn:?; succeeded; eauto using unchanged, in_turn, unfold_root_converts.
  - succeeded. auto using in_body.
Qed.

Lemma plus_numeral k j : convertible (node (Plus k) [numeral j]) (numeral (j + N.to_nat k)).
Proof.
  eapply in_turn; [apply backwards, by_merging|]. eapply in_turn; [apply by_spelling, sort_of_numeral|].
  unfold numeral. rewrite Nat2N.inj_add, N2Nat.id. destruct (N.of_nat j), k; apply unchanged.
Qed.

(** * Total functions *)

Lemma total_spec f : In f (total_functions Sigma) ->
  exists d earlier, declared f = Some d /\ is_total earlier f d = true /\
                    incl earlier (total_functions Sigma).
Proof.
  unfold total_functions. generalize (numbered_nth Sigma).
  induction (numbered Sigma) as [|[g d] front IH] using rev_ind; [easy|].
  intro stands. rewrite fold_left_app. cbn [fold_left].
  specialize (IH ltac:(auto with datatypes)). destruct (is_total _ g d) eqn:total; [|easy].
  intros [<- | (d' & earlier & ? & ? & ?)%IH].
  - exists d. eexists. split; [|split; [eassumption|]]; auto with datatypes.
  - exists d', earlier. auto with datatypes.
Qed.

Definition numeric (f : symbol) : Prop :=
  forall d s, declared f = Some d -> In s (result_sort d :: argument_sorts d) -> s = Nat.

Lemma total_is_numeric f : In f (total_functions Sigma) -> numeric f.
Proof.
  intros (d & earlier & found & total & _)%total_spec d' s. rewrite found. intros [= <-] member.
  unfold is_total in total. destruct (role_of d); try easy. rewrite !andb_true_iff in total.
  symmetry. apply sort_eqb_eq. revert s member. apply forallb_forall, total.
Qed.

Lemma uses_only_spec functions t h ts : uses_only functions t = true -> part (Node h ts) t ->
  match h with Apply _ f => In f functions | Free _ _ => False | _ => True end.
Proof.
  intros H inside. apply (everywhere_part _ _ _ H) in inside. destruct h; try easy.
  apply existsb_exists in inside as (g & ? & ?). equalities. now subst.
Qed.

(** The values of the functions are taken from a model, whose construction also shows that they end. *)
Definition carrier_of_numbers := trees {| inhabitant := tt; meaning _ _ := Number 0 |} Sigma.
Notation C := carrier_of_numbers.
Notation U := (unfolded C Sigma).

Lemma some_candidate (rows : list (list pattern)) k :
  let successor row := match row with Exactly k :: _ => [N.succ k] | _ => [] end in
  exists j, In j (0%N :: flat_map successor rows) /\
    forall p ps, In (p :: ps) rows -> overlap p (Exactly j) = true -> overlap p (Exactly k) = true.
Proof.
  intro successor. induction k as [|k (j & candidate & follows)] using N.peano_ind; [exists 0%N; cbn; auto|].
  destruct (in_dec N.eq_dec (N.succ k) (0%N :: flat_map successor rows)) as [|other];
    [now exists (N.succ k)|].
  exists j. split; [easy|]. intros p ps member H%(follows _ _ member).
  destruct p; try easy; cbn [overlap] in *.
  - equalities. subst. destruct other. right. apply in_flat_map. eexists. split; [eassumption | now left].
  - rewrite N.leb_le in *. lia.
Qed.

Notation pattern_sorts := (map (fun p => sort_of (term_of p))).

Lemma covers_spec vs : forall rows, (forall s, In s (map value_sort vs) -> s = Nat) ->
  (forall row, In row rows -> pattern_sorts row = map value_sort vs) ->
  covers (length vs) rows = true -> exists row, In row rows /\ all2 (fits C) row vs = true.
Proof.
  induction vs as [|v vs IH]; intros rows numbers sorts H.
  { destruct rows as [|row ?]; [easy|]. exists row. specialize (sorts row (in_eq _ _)).
    destruct row; cbn; auto; discriminate. }
  pose proof (numbers _ (in_eq _ _)). destruct v as [k| |]; try easy.
  destruct (some_candidate rows (N.of_nat k)) as (j & candidate & follows).
  cbn [length covers] in H. apply (forallb_in _ _ _ H) in candidate. clear H.
  match type of candidate with covers _ ?rests = _ =>
    assert (origin : forall ps, In ps rests -> exists p, In (p :: ps) rows /\ overlap p (Exactly j) = true)
  end.
  { intros ps ([|p qs] & ? & H)%in_flat_map; [easy|]. destruct (overlap _ _) eqn:?; [|easy].
    destruct H as [<-|[]]. eauto. }
  apply IH in candidate as (ps & (p & member & H)%origin & later).
  - exists (p :: ps). split; [easy|]. apply andb_true_intro. split; [|easy].
    apply (follows _ _ member) in H. apply sorts in member. injection member as ? _.
    destruct p; try easy; cbn in *; rewrite ?N.eqb_eq, ?N.leb_le, ?Nat.eqb_eq, ?Nat.leb_le in *; lia.
  - intros. apply numbers. now right.
  - now intros ps (p & [= _ ?]%sorts & _)%origin.
Qed.

Definition shown (v : value (tree unit)) : term := numeral (number v).

Definition computes (f : symbol) (vs : list (value (tree unit))) : Prop :=
  forall d, declared f = Some d -> map value_sort vs = argument_sorts d ->
  convertible (Node (Apply Nat f) (map shown vs)) (shown (meaning U f vs)).

(** F puts numerals for the variables of t. *)
Lemma evaluates (F : term -> term) a t :
  (forall h ts, part (Node h ts) t ->
     match h with
     | Zero | Plus _ => F (Node h ts) = node h (map F ts)
     | Apply _ f => F (Node h ts) = Node h (map F ts) /\ numeric f /\ computes f (map (eval U a []) ts)
     | Param _ | Slot Nat _ => convertible (F (Node h ts)) (shown (eval U a [] (Node h ts)))
     | Free _ _ => False
     | _ => True
     end) ->
  is_bound_at [] t = true -> well_sorted declared t = true -> sort_of t = Nat ->
  convertible (F t) (shown (eval U a [] t)).
Proof.
  induction t as [h ts IH|] using term_induction; [|easy].
  intros parts [unbound bound]%andb_prop [root sorted]%andb_prop number.
  assert (arguments : forall t, In t ts -> sort_of t = Nat -> convertible (F t) (shown (eval U a [] t))).
  { intros t member. apply IH; [easy | | eapply forallb_in; eassumption ..].
    intros. apply parts. eauto using part_argument. }
  specialize (parts h ts (part_itself _)). clear IH bound sorted.
  destruct h; try easy; cbn [sort_of] in number; subst; try easy; cbn [root_is_sorted children] in root.
  - rewrite parts. destruct ts; [apply unchanged | easy].
  - rewrite parts. apply all2_sorts in root. destruct ts as [|t [|]]; try easy. injection root as ?.
    eapply in_turn; [|apply plus_numeral]. apply in_node. constructor; [|constructor].
    apply arguments; auto with datatypes.
  - destruct parts as (-> & numbers & computed). destruct (declared f) as [d|] eqn:found; [|easy].
    apply andb_prop in root as [_ root%all2_sorts]. eapply in_turn; [|apply (computed d found)].
    + rewrite map_map. apply in_arguments, in_each. intros t member. apply arguments; [easy|].
      apply (numbers d _ found). right. rewrite root. now apply in_map.
    + rewrite root, map_map. apply map_ext. intro. apply eval_sort.
Qed.

Hypothesis admitted : check_signature Sigma = Ok tt.

Lemma left_sorts f d e : declared f = Some d -> In e (equations_of (declared f)) ->
  sort_of (rhs e) = result_sort d /\ pattern_sorts (patterns e) = argument_sorts d.
Proof.
  intros found ok%(equation_admissible _ admitted). pose proof (left_sorted _ _ _ ok) as H.
  rewrite (left_shape _ _ _ ok) in H. apply andb_prop in H as [H _].
  cbn [root_is_sorted children] in H. rewrite found, map_map in H.
  apply andb_prop in H as [? ?%all2_sorts]. now equalities.
Qed.

Lemma slot_values (a : assignment (tree unit)) (used : list (sort * nat)) :
  exists values, forall i ts, In (Nat, i) used -> fill values (Node (Slot Nat i) ts) = shown (slot a Nat i).
Proof.
  set (count := S (list_max (map snd used))). exists (map (fun i => shown (slot a Nat i)) (seq 0 count)).
  intros i ts member. assert (i < count).
  { apply le_n_S. apply (in_map snd) in member. revert i member. cbn [snd].
    apply Forall_forall. now apply list_max_le. }
  unfold fill. cbn [change].
  rewrite nth_error_map, (nth_error_nth' _ 0), seq_nth by now rewrite ?seq_length.
  cbn [option_map if_sorted]. unfold shown at 1. now rewrite sort_of_numeral.
Qed.

Lemma pattern_evaluates values a p : sort_of (term_of p) = Nat ->
  (forall i, In (Nat, i) (slots p) -> fill values (Node (Slot Nat i) []) = shown (slot a Nat i)) ->
  convertible (fill values (term_of p)) (shown (instance C U a p)).
Proof.
  destruct p as [k | k i | |]; try easy; intros _ filled; unfold shown; cbn [term_of instance number].
  - unfold numeral. rewrite N2Nat.id. destruct k; apply unchanged.
  - specialize (filled i (in_eq _ _)). destruct k.
    + rewrite Nat.add_0_r. cbn [plus N.eqb]. rewrite filled. apply unchanged.
    + eapply in_turn; [|apply plus_numeral]. fold (shown (slot a Nat i)). rewrite <- filled.
      apply unchanged.
Qed.

Lemma total_computes call : In (fst call) (total_functions Sigma) -> computes (fst call) (snd call).
Proof.
  pose proof (trees_carry _ _ admitted : carries_patterns C Sigma) as carried.
  induction (smaller_wf C Sigma call) as [[f vs] _ IH]. cbn [fst snd]. intros total d found sorts.
  pose proof (fun s => total_is_numeric f total d s found) as numbers.
  destruct (total_spec f total) as (d' & earlier & found' & H & included).
  replace d' with d in H by congruence. clear d' found'. unfold is_total in H.
  destruct (role_of d) as [| |equations order] eqn:role; try easy.
  replace equations with (equations_of (declared f)) in H by (rewrite found; destruct d; cbn in *; now subst).
  apply andb_prop in H as [[_ uses]%andb_prop covered]. rewrite <- sorts, map_length in covered.
  apply covers_spec in covered as (? & (e & <- & member)%in_map_iff & fitting); rewrite ?sorts.
  2: auto with datatypes.
  2: { intros ? (e & <- & member)%in_map_iff. now apply (left_sorts f d). }
  pose proof (equation_admissible _ admitted _ _ member) as ok.
  destruct (left_sorts f d e found member) as [result arguments].
  rewrite (numbers _ (in_eq _ _)) in result.
  pose proof (matched_instance C Sigma admitted f e vs member fitting) as matching.
  set (a := matched C e vs) in *.
  destruct (slot_values a (flat_map slots (patterns e))) as [values filled].
  assert (value : shown (meaning U f vs) = shown (eval U a [] (rhs e))).
  { rewrite <- (unfolded_is_model C Sigma admitted carried f e member), (left_shape _ _ _ ok), result.
    cbn [eval operation]. rewrite <- matching, map_map. unfold shown. cbn [cast number]. do 3 f_equal.
    apply map_ext_in. intros p P. symmetry. apply (eval_pattern _ _ (unfolded_freely C Sigma)).
    apply (forallb_in _ _ _ (patterns_buildable _ _ carried _ _ member) P). }
  rewrite value. eapply in_turn; [|eapply in_turn; [apply (by_equation _ f e values member)|]].
  - rewrite (left_shape _ _ _ ok), result, <- matching. apply backwards, in_arguments.
    fold (fill values). rewrite !map_map. apply in_each. intros p P. apply pattern_evaluates.
    + apply numbers. right. rewrite <- arguments. apply in_map_iff. eauto.
    + intros. apply filled, in_flat_map. eauto.
  - apply (evaluates (fill values)); [|apply ok | apply ok | easy]. intros h ts inside.
    pose proof (everywhere_part _ _ _ (right_suits _ _ _ ok) inside) as suits.
    pose proof (uses_only_spec _ _ _ _ (forallb_in _ _ _ uses member) inside) as used.
    destruct h as [| | | |[] i| |s g| | | | | | |]; try easy.
    + apply existsb_exists in suits as ([r j] & ? & same). cbn [fst snd] in same. equalities. subst r j.
      rewrite filled by easy. apply unchanged.
    + assert (In g (total_functions Sigma)) by (destruct used as [<-|]; auto).
      split; [easy|]. split; [now apply total_is_numeric|]. apply (IH (g, _)); [|easy].
      eapply calls_are_smaller; eassumption.
Qed.

(** The number that an index comes to, at these values of the parameters. *)
Definition index_value (values : nat -> nat) (t : term) : nat :=
  number (eval U {| parameter := values; free _ _ _ := Number 0; slot _ _ := Number 0 |} [] t).

Theorem index_evaluates (F : term -> term) values t :
  (forall h ts, match h with
                | Zero | Plus _ | Apply _ _ => F (Node h ts) = node h (map F ts)
                | Param i => convertible (F (Node h ts)) (numeral (values i))
                | _ => True
                end) ->
  closed declared Nat t = true -> uses_only (total_functions Sigma) t = true ->
  convertible (F t) (numeral (index_value values t)).
Proof.
  intros replaces H uses. destruct (closed_spec _ _ _ H) as (? & ? & ?).
  apply andb_prop in H as [_ no_slot]. apply evaluates; try easy. intros h ts inside.
  specialize (replaces h ts). pose proof (everywhere_part _ _ _ no_slot inside).
  apply (uses_only_spec _ _ _ _ uses) in inside. destruct h; try easy.
  split; [easy|]. split; [now apply total_is_numeric | now apply (total_computes (f, _))].
Qed.

End Conversion.
