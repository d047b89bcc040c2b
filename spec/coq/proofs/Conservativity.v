(** Definitions that a statement does not reach cannot change whether it is true. The unfolded
    structure is a model of them all, and projects onto M wherever M obeys the equations. *)

From Silk Require Export Model.

Section Projection.
Context {D E : Type} {M : structure D} (C : carrier M E) (Sigma : signature).
Hypothesis admitted : check_signature Sigma = Ok tt.
Hypothesis carried : carries_patterns C Sigma.

Notation declared := (nth_error Sigma).
Notation U := (unfolded C Sigma).
Notation project := (project C).
Notation embed := (embed C).

Lemma project_embed v : project (embed v) = v.
Proof. destruct v; cbn; now rewrite ?down_up. Qed.

Lemma project_sort v : value_sort (project v) = value_sort v.
Proof. now destruct v. Qed.

Lemma project_number v : number (project v) = number v.
Proof. now destruct v. Qed.

Lemma project_truth v : truth (project v) = truth v.
Proof. now destruct v. Qed.

Lemma project_cast s v : project (cast U s v) = cast M s (project v).
Proof. destruct s, v; cbn; now rewrite ?down_up. Qed.

Lemma project_pick i vs : pick i (map project vs) = project (pick i vs).
Proof. apply (map_nth project vs (Number 0)). Qed.

Lemma project_of_sort s vs : of_sort s (map project vs) = map project (of_sort s vs).
Proof.
  unfold of_sort. induction vs; cbn; [easy|]. rewrite project_sort.
  destruct (sort_eqb _ _); cbn; congruence.
Qed.

Record projects (a : assignment E) (b : assignment D) : Prop := {
  same_parameter : forall i, parameter b i = parameter a i;
  same_free : forall s x vs, free b s x (map project vs) = project (free a s x vs);
  same_slot : forall s i, slot b s i = project (slot a s i) }.

Definition commutes (s : sort) (f : symbol) (vs : list (value E)) : Prop :=
  project (cast U s (meaning U f vs)) = cast M s (meaning M f (map project vs)).

(** Identity would tell apart two individuals that stand for one of M. *)
Definition blind (t : term) : Prop :=
  lacks_identity t = true \/ forall x y, down C x = down C y -> x = y.

Lemma project_identity t s ts v w : blind t -> part (Node (Equals s) ts) t ->
  (v = w) = (project v = project w).
Proof.
  intros [none | injective] inside; [now apply (everywhere_part _ _ _ none) in inside|].
  apply propositional_extensionality. split; [congruence|].
  destruct v, w; intros [=]; f_equal; auto.
Qed.

Lemma project_eval a b t : projects a b ->
  (forall s ts, part (Node (Equals s) ts) t -> forall v w, (v = w) = (project v = project w)) ->
  (forall s f call bound, part (Node (Apply s f) call) t ->
     commutes s f (map (eval U a bound) call)) ->
  forall bound, project (eval U a bound t) = eval M b (map project bound) t.
Proof.
  intros []. induction t as [h ts IH | q s A IH] using term_induction;
    intros identities calls bound.
  - cbn [eval].
    replace (map (eval M b _) ts) with (map project (map (eval U a bound) ts))
      by (rewrite map_map; apply map_ext_in; intros; apply IH; eauto using part_argument).
    destruct h; cbn [operation]; try (apply calls; constructor);
      rewrite ?project_cast, ?project_of_sort, ?project_pick, ?project_number, ?project_truth;
      try (erewrite <- identities by constructor); cbn; congruence.
  - assert (body : forall v, truth (eval U a (v :: bound) A) =
                             truth (eval M b (project v :: map project bound) A)).
    { intro v. rewrite <- project_truth, IH; eauto using part_body. }
    destruct q; cbn; f_equal; apply propositional_extensionality; split.
    + intros H v <-. rewrite <- (project_embed v), <- body. apply H. now destruct v.
    + intros H v <-. rewrite body. apply H, project_sort.
    + intros (v & <- & H). exists (project v). now rewrite <- body, project_sort.
    + intros (v & <- & H). exists (embed v). rewrite body, project_embed. now destruct v.
Qed.

Lemma project_instance a b p : projects a b -> buildable C p = true ->
  eval M b [] (term_of p) = project (instance C U a p).
Proof.
  intros [_ _ slots]. induction p as [| | |f ps IH] using pattern_induction;
    cbn [term_of instance]; rewrite ?eval_plus, ?project_cast by easy;
    cbn [eval operation]; rewrite ?slots; try easy.
  - cbn. now rewrite project_number.
  - intros [free parts]%andb_prop. cbn. rewrite down_build, !map_map by easy. do 3 f_equal.
    rewrite Forall_forall in IH. apply map_ext_in. intros. apply IH; eauto using forallb_in.
Qed.

Definition has_sort (f : symbol) (s : sort) : Prop :=
  exists d, declared f = Some d /\ s = result_sort d.

Lemma part_has_sort t s f call :
  well_sorted declared t = true -> part (Node (Apply s f) call) t -> has_sort f s.
Proof.
  intros sorted H. apply (everywhere_part _ _ _ sorted) in H. cbn in H. unfold has_sort.
  destruct (declared f); [|easy]. equalities. eauto.
Qed.

Variable S : sequent.
Hypothesis obeyed : forall f, reaches Sigma S f -> obeys M Sigma f.
Hypothesis equations_blind : forall f e, In e (equations_of (declared f)) -> blind (rhs e).
Hypothesis sequent_blind : forall side A, In (side, A) S -> blind A.

Lemma reached_commutes call : forall s,
  reaches Sigma S (fst call) -> has_sort (fst call) s -> commutes s (fst call) (snd call).
Proof.
  induction (smaller_wf C Sigma call) as [[f vs] _ IH]. cbn [fst snd].
  intros s reached (d & found & ->). unfold commutes. rewrite unfolded_computes by easy.
  unfold compute. destruct (constructs C f) eqn:free.
  { pose proof (only_constructors _ _ carried _ free) as constructor.
    unfold is_constructor in constructor. rewrite found in constructor.
    destruct d as [[] ? []]; try easy. cbn. now rewrite down_build. }
  destruct (find _ _) as [e|] eqn:chosen; [|now rewrite project_cast, project_embed].
  apply find_some in chosen as [member H]. change (over _ _) with U.
  pose proof (equation_admissible _ admitted _ _ member) as ok.
  assert (has_sort f (sort_of (rhs e))) as (d' & found' & sorted).
  { eapply part_has_sort; [apply (left_sorted _ _ _ ok)|].
    rewrite (left_shape _ _ _ ok). constructor. }
  replace (result_sort d) with (sort_of (rhs e)) by congruence.
  set (a := matched C e vs).
  set (b := {| parameter _ := 0; free _ _ _ := Number 0; slot r i := project (slot a r i) |}).
  assert (related : projects a b) by now split.
  rewrite cast_eval, (project_eval a b) by
    (easy || (now eauto using project_identity) ||
     (intros r g call bound inside; apply (IH (g, _));
       [ eapply calls_are_smaller; eassumption
       | apply (reaches_through _ _ f e); [easy .. | right; now exists r, call]
       | eapply part_has_sort; [apply (right_sorted _ _ _ ok) | eassumption] ])).
  rewrite <- (obeyed f reached e member), (left_shape _ _ _ ok). cbn [eval operation map].
  rewrite <- (matched_instance C Sigma admitted f e vs member H), !map_map. do 2 f_equal.
  apply map_ext_in. intros p P. apply project_instance; [easy|].
  apply (forallb_in _ _ _ (patterns_buildable _ _ carried _ _ member) P).
Qed.

Theorem valid_projects :
  (forall side A, In (side, A) S -> well_sorted declared A = true) -> valid U S -> valid M S.
Proof.
  intros sorted true_above b antecedent.
  set (a := {| parameter := parameter b; slot s i := embed (slot b s i);
               free s x vs := embed (free b s x (map project vs)) |}).
  assert (same : forall side A, In (side, A) S -> holds U a A = holds M b A).
  { intros side A member. unfold holds. rewrite <- project_truth, (project_eval a b); [easy | ..].
    - split; intros; cbn [a parameter slot free]; now rewrite ?project_embed.
    - eauto using project_identity.
    - intros s f call bound inside. apply (reached_commutes (f, _)).
      + apply (reaches_directly _ _ side A); [easy | now exists s, call].
      + eauto using part_has_sort. }
  destruct (true_above a) as (B & member & H).
  - intros A member. rewrite (same _ _ member). auto.
  - exists B. now rewrite <- (same _ _ member).
Qed.

End Projection.
