(** Patterns, over a carrier. There an individual that a pattern can match shows how it was built,
    and has a size, so that recursion ends. *)

From Silk Require Export Substitution Define.

Definition map_value {A B} (f : A -> B) (v : value A) : value B :=
  match v with Number k => Number k | Individual d => Individual (f d) | Truth p => Truth p end.

Definition size_by {E} (height : E -> nat) (v : value E) : nat :=
  match v with Number k => k | Individual t => height t | Truth _ => 0 end.

(** Individuals E that stand for those of M, and on which some symbols are free constructors.
    Carriers.v has the two that are used. *)
Record carrier {D} (M : structure D) (E : Type) := {
  constructs : symbol -> bool;
  build : symbol -> list (value E) -> E;
  view : E -> option (symbol * list (value E));
  height : E -> nat;
  up : D -> E;
  down : E -> D;
  view_build : forall f vs, constructs f = true -> view (build f vs) = Some (f, vs);
  build_view : forall t f vs, view t = Some (f, vs) -> build f vs = t;
  height_build : forall f vs v,
    constructs f = true -> In v vs -> size_by height v < height (build f vs);
  down_up : forall d, down (up d) = d;
  down_build : forall f vs, constructs f = true ->
    down (build f vs) = individual M (meaning M f (map (map_value down) vs)) }.
Arguments constructs {D M E}. Arguments build {D M E}. Arguments view {D M E}.
Arguments height {D M E}. Arguments up {D M E}. Arguments down {D M E}.

Lemma pattern_induction (P : pattern -> Prop) :
  (forall k, P (Exactly k)) -> (forall k i, P (AtLeast k i)) -> (forall i, P (Anything i)) ->
  (forall f ps, Forall P ps -> P (Built f ps)) -> forall p, P p.
Proof.
  intros ? ? ? built. fix IH 1. intros [| | |f ps]; [clear IH; auto .. |].
  apply built. induction ps; constructor; [apply IH | assumption].
Qed.

Lemma eval_plus {D} (M : structure D) a bound k t : sort_of t = Nat ->
  eval M a bound (plus k t) = Number (number (eval M a bound t) + N.to_nat k).
Proof.
  intro sorted. unfold plus. destruct (N.eqb_spec k 0) as [->|]; [|now rewrite eval_node].
  rewrite Nat.add_0_r. symmetry. now apply (cast_eval M a bound Nat).
Qed.

(** * The lexicographic order on lists of one length *)

Fixpoint lexicographic (xs ys : list nat) : bool :=
  match xs, ys with
  | x :: xs, y :: ys => (length xs =? length ys) && ((x <? y) || ((x =? y) && lexicographic xs ys))
  | _, _ => false
  end.

Lemma lexicographic_wf : well_founded (fun xs ys => lexicographic xs ys = true).
Proof.
  intro ys. remember (length ys) as k eqn:len. revert ys len.
  induction k as [|k shorter]; intros [|y ys] len; try discriminate; [constructor; now intros [] |].
  injection len as len. revert ys len. induction y as [y lower] using lt_wf_ind. intros ys len.
  induction (shorter ys len) as [ys _ later]. constructor. intros [|x xs] H; [discriminate|].
  cbn [lexicographic] in H. apply andb_prop in H as [? H]. apply orb_prop in H as [|]; equalities.
  - apply lower; congruence.
  - subst x. apply later; congruence.
Qed.

(** * Matching *)

Section Matching.
Context {D E : Type} {M : structure D} (C : carrier M E).
Notation value := (value E).

Definition size : value -> nat := size_by (height C).

Definition sizes (order : list nat) (vs : list value) : list nat :=
  map (fun place => size (pick place vs)) order.

Fixpoint buildable (p : pattern) : bool :=
  match p with Built f ps => constructs C f && forallb buildable ps | _ => true end.

Fixpoint fits (p : pattern) (v : value) : bool :=
  match p, v with
  | Exactly k, Number j => j =? N.to_nat k
  | AtLeast k _, Number j => N.to_nat k <=? j
  | Anything _, Individual _ => true
  | Built f ps, Individual t =>
      match view C t with Some (g, vs) => (f =? g) && all2 fits ps vs | None => false end
  | _, _ => false
  end.

(** The value of each variable of a pattern that fits. *)
Fixpoint bindings (p : pattern) (v : value) : list (nat * value) :=
  match p, v with
  | AtLeast k i, Number j => [(i, Number (j - N.to_nat k))]
  | Anything i, _ => [(i, v)]
  | Built _ ps, Individual t =>
      match view C t with Some (_, vs) => flat_map2 bindings ps vs | None => [] end
  | _, _ => []
  end.

Lemma bindings_keys p : forall v, fits p v = true -> map fst (bindings p v) = map snd (slots p).
Proof.
  induction p as [| | |f ps IH] using pattern_induction; intros [|t|] H; try easy.
  cbn in *. destruct (view C t) as [[g vs]|]; [|easy]. apply andb_prop in H as [_ H]. revert vs H.
  induction IH; intros [|v vs] ?; try easy. cbn in *. succeeded. rewrite !map_app. f_equal; auto.
Qed.

Lemma all_bindings_keys ps : forall vs, all2 fits ps vs = true ->
  map fst (flat_map2 bindings ps vs) = map snd (flat_map slots ps).
Proof.
  induction ps; intros [|v vs] ?; try easy. cbn in *. succeeded. rewrite !map_app.
  f_equal; auto using bindings_keys.
Qed.

Lemma fits_overlap p : forall q v, fits p v = true -> fits q v = true -> overlap p q = true.
Proof.
  induction p as [| | |f ps IH] using pattern_induction;
    intros [| | |g qs] [|t|] P Q; try easy; cbn in *;
    rewrite ?N.eqb_eq, ?N.leb_le, ?Nat.eqb_eq, ?Nat.leb_le in *; try lia.
  destruct (view C t) as [[h vs]|]; [|easy].
  apply andb_prop in P as [? P], Q as [? Q]. equalities. subst. rewrite Nat.eqb_refl.
  revert qs vs P Q. induction IH; intros [|q qs] [|v vs] ? ?; try easy.
  cbn in *. succeeded. apply andb_true_intro. eauto.
Qed.

Lemma all_fit_overlap ps : forall qs vs,
  all2 fits ps vs = true -> all2 fits qs vs = true -> all2 overlap ps qs = true.
Proof.
  induction ps; intros [|q qs] [|v vs] ? ?; try easy.
  cbn in *. succeeded. apply andb_true_intro. eauto using fits_overlap.
Qed.

Variable T : structure E.

(** The value of a pattern. *)
Fixpoint instance (a : assignment E) (p : pattern) : value :=
  match p with
  | Exactly k => Number (N.to_nat k)
  | AtLeast k i => Number (number (slot a Nat i) + N.to_nat k)
  | Anything i => cast T Ind (slot a Ind i)
  | Built f ps => Individual (build C f (map (instance a) ps))
  end.

Lemma fits_instance a p : buildable p = true -> fits p (instance a p) = true.
Proof.
  induction p as [| | |f ps IH] using pattern_induction; cbn; rewrite ?Nat.eqb_refl; try easy.
  - intros _. apply Nat.leb_le. lia.
  - intros [free parts]%andb_prop. rewrite view_build, Nat.eqb_refl by easy.
    induction IH; cbn in *; succeeded; auto using andb_true_intro.
Qed.

Lemma all_fit_instances a ps :
  forallb buildable ps = true -> all2 fits ps (map (instance a) ps) = true.
Proof. induction ps; cbn; intro; succeeded; auto using andb_true_intro, fits_instance. Qed.

Lemma bindings_instance a p : buildable p = true ->
  bindings p (instance a p) = map (fun '(s, i) => (i, cast T s (slot a s i))) (slots p).
Proof.
  induction p as [| | |f ps IH] using pattern_induction; cbn; try easy.
  - now rewrite Nat.add_sub.
  - intros [free parts]%andb_prop. rewrite view_build by easy.
    induction IH; cbn in *; [easy|]. succeeded. rewrite map_app. f_equal; auto.
Qed.

Lemma all_bindings_instances a ps : forallb buildable ps = true ->
  flat_map2 bindings ps (map (instance a) ps) =
  map (fun '(s, i) => (i, cast T s (slot a s i))) (flat_map slots ps).
Proof.
  induction ps; cbn; intro; [easy|]. succeeded. rewrite map_app.
  f_equal; auto using bindings_instance.
Qed.

Lemma instance_bindings a p : forall v, fits p v = true ->
  (forall s i w, In (i, w) (bindings p v) -> slot a s i = w) -> instance a p = v.
Proof.
  induction p as [| | |f ps IH] using pattern_induction; intros [|t|] H bound; try easy; cbn in *.
  - equalities. now subst.
  - apply Nat.leb_le in H. erewrite bound by now left. cbn. f_equal. lia.
  - now erewrite bound by now left.
  - destruct (view C t) as [[g vs]|] eqn:seen; [|easy]. apply build_view in seen.
    apply andb_prop in H as [? H]. equalities. subst.
    do 2 f_equal. revert vs H bound. induction IH; intros [|v vs] ? ?; try easy.
    cbn in *. succeeded. f_equal; auto using in_or_app.
Qed.

Lemma all_instances_bindings a ps : forall vs, all2 fits ps vs = true ->
  (forall s i w, In (i, w) (flat_map2 bindings ps vs) -> slot a s i = w) ->
  map (instance a) ps = vs.
Proof.
  induction ps; intros [|v vs] ? ?; try easy.
  cbn in *. succeeded. f_equal; auto using in_or_app, instance_bindings.
Qed.

(** * Recursive calls are smaller *)

Hypothesis freely :
  forall f vs, constructs C f = true -> meaning T f vs = Individual (build C f vs).

Lemma eval_pattern a bound p : buildable p = true -> eval T a bound (term_of p) = instance a p.
Proof.
  induction p as [| | |g ps IH] using pattern_induction; cbn [term_of buildable]; intro H;
    rewrite ?eval_plus; try easy.
  succeeded. cbn. rewrite freely, map_map by easy. cbn. do 2 f_equal.
  rewrite Forall_forall in IH. apply map_ext_in. eauto using forallb_in.
Qed.

Lemma size_split_plus a bound t base j : split_plus t = (base, j) -> sort_of base = Nat ->
  size (eval T a bound t) = number (eval T a bound base) + N.to_nat j.
Proof.
  intros H sorted.
  assert (t = Node (Plus j) [base] \/ (t = base /\ j = 0%N)) as [-> | [-> ->]].
  { destruct t as [[] [|? []]|]; inversion H; auto. }
  - easy.
  - now rewrite <- (cast_eval T a bound Nat) by easy.
Qed.

Lemma inside_smaller a bound t p : buildable p = true -> inside t p = true ->
  size (eval T a bound t) < size (instance a p).
Proof.
  induction p as [| | |g ps IH] using pattern_induction; cbn [inside buildable];
    destruct (split_plus t) as [base j] eqn:split; intros built H; try easy.
  1-2: equalities; subst; rewrite (size_split_plus _ _ _ _ _ split) by easy; cbn; lia.
  apply andb_prop in built as [free built]. apply existsb_exists in H as (q & member & H).
  apply (fun H => forallb_in _ _ _ H member) in built.
  apply Nat.le_lt_trans with (size (instance a q)).
  - apply orb_prop in H as [H|H].
    + equalities. subst. now erewrite eval_pattern by eassumption.
    + rewrite Forall_forall in IH. auto using Nat.lt_le_incl.
  - apply height_build; auto using in_map.
Qed.

Lemma decreases_smaller a bound call ps order :
  forallb buildable ps = true -> decreases order call ps = true ->
  lexicographic (sizes order (map (eval T a bound) call)) (sizes order (map (instance a) ps)) = true.
Proof.
  intro built. unfold sizes, pick. induction order as [|place order IH]; [easy|]. cbn [decreases].
  destruct (nth_error call place) as [t|] eqn:argument; [|easy].
  destruct (nth_error ps place) as [p|] eqn:pattern; [|easy].
  pose proof (forallb_in _ _ _ built (nth_error_In _ _ pattern)).
  cbn [map lexicographic]. rewrite !map_length, Nat.eqb_refl.
  rewrite (nth_error_nth _ _ _ (map_nth_error _ _ _ argument)).
  rewrite (nth_error_nth _ _ _ (map_nth_error _ _ _ pattern)).
  destruct (t == _) eqn:same; intro smaller; apply orb_true_intro.
  - right. equalities. subst. erewrite eval_pattern, Nat.eqb_refl by eassumption. auto.
  - left. apply Nat.ltb_lt. eauto using inside_smaller.
Qed.

End Matching.
