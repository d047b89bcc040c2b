(** Each step of SiLK keeps an invariant of the collection, from which soundness follows. *)

From Silk Require Export LKSound SiLK.

Section Soundness.
Context {D : Type} (M : structure D).
Variables (Sigma : signature) (may_index : term -> bool) (fuel : nat).
Hypothesis model : is_model M Sigma.

Notation declared := (nth_error Sigma).
Notation true_at := (true_at M).

Definition always (T : sequent) : Prop := forall k, true_at k T.

(** * Links *)

Definition linked (sigma : substitution) (a : assignment D) : assignment D :=
  {| slot := slot a;
     parameter i := match nth_error (indices sigma) i with
                    | Some t => number (eval M a [] t)
                    | None => parameter a i
                    end;
     free s x vs := match if_sorted s (lookup x (terms sigma)) with
                    | Some t => eval M a [] t
                    | None => free a s (renamed sigma x) vs
                    end |}.

(** An instance says of some values what its statement says of others. *)
Lemma substitute_sound T sigma R a : substitute declared may_index T sigma = Ok R ->
  satisfies M a R <-> satisfies M (linked sigma a) T.
Proof.
  unfold substitute. destruct (forallb _ (indices sigma)) eqn:closed_indices; [|easy].
  destruct (forallb _ (terms sigma)) eqn:closed_terms; intro; succeeded.
  assert (same : forall A, eval M a [] (change (link_image sigma) [] A) =
                           eval M (linked sigma a) [] A).
  { apply eval_change. intros inner h ts. unfold link_image.
    destruct h; try (now rewrite eval_node); cbn [operation linked parameter free].
    - destruct (nth_error _ i) as [t|] eqn:found; [|easy].
      apply nth_error_In, (forallb_in _ _ _ closed_indices), closed_spec in found as (? & ? & _).
      rewrite eval_closed by easy. symmetry. now apply (cast_eval M a [] Nat).
    - destruct (if_sorted _ _) as [t|] eqn:found; [|easy].
      apply if_sorted_some in found as [found ?].
      apply lookup_in, (forallb_in _ _ _ closed_terms), closed_spec in found as (_ & ? & _).
      now rewrite eval_closed, cast_eval. }
  unfold satisfies. rewrite Exists_map.
  split; apply Exists_impl; intros [? A]; unfold signed, holds; cbn; now rewrite same.
Qed.

Lemma link_sound T sigma R : substitute declared may_index T sigma = Ok R -> always T -> always R.
Proof. intros H claim k a _. rewrite substitute_sound by eassumption. now eapply claim. Qed.

Lemma self_link_sound T sigma R k : substitute declared may_index T sigma = Ok R ->
  hd (Node Zero []) (indices sigma) = n -> true_at k T -> true_at k R.
Proof.
  intros H at_n hypothesis a <-. rewrite substitute_sound by eassumption. apply hypothesis.
  cbn. destruct (indices sigma); [easy|]. cbn in *. now subst.
Qed.

Definition with_n (a : assignment D) (k : nat) : assignment D :=
  {| free := free a; slot := slot a; parameter i := match i with 0 => k | _ => parameter a i end |}.

(** If the instance at an index is true when n is k, the statement is true at that index. *)
Lemma index_sound T index R k j : substitute declared may_index T (at_indices [index]) = Ok R ->
  (forall a, parameter a 0 = k -> number (eval M a [] index) = j) -> true_at k R -> true_at j T.
Proof.
  intros H value instance a <-. specialize (instance (with_n a k) eq_refl).
  rewrite substitute_sound in instance by eassumption.
  replace a with (linked (at_indices [index]) (with_n a k)) at 1; [easy|].
  specialize (value (with_n a k) eq_refl). destruct a. unfold linked. cbn in *. f_equal.
  extensionality i. now destruct i as [|[|]].
Qed.

(** * What is known of each part of a collection *)

Definition base_ok (b : base) : Prop :=
  (forall R, base_sequent declared may_index b = Ok R -> always R) /\
  (forall T, b = Invariant T -> true_at 0 T).

(** A step case is true at each k where its invariant is. *)
Definition component_ok (p : component) : Prop :=
  match p with
  | OpenBase proved => always proved
  | ClosedBase b => base_ok b
  | StepCase T proved => base_ok (Invariant T) /\ forall k, true_at k T -> true_at k proved
  end.

Definition group_ok (g : group) : Prop :=
  Forall component_ok (stack g) /\ Forall (fun entry => component_ok (snd entry)) (shelf g).

Definition claims_ok (known : list (nat * sequent)) : Prop :=
  Forall (fun entry => always (snd entry)) known.

Definition collection_ok (c : collection) : Prop :=
  Forall group_ok (open_groups c) /\ claims_ok (claims c).

Definition stack_sound (rule : list component -> result (list component)) : Prop :=
  forall before after, rule before = Ok after ->
  Forall component_ok before -> Forall component_ok after.

Definition group_sound (rule : group -> result group) : Prop :=
  forall before after, rule before = Ok after -> group_ok before -> group_ok after.

Definition closing_sound (rule : component -> result sequent) : Prop :=
  forall only claim, rule only = Ok claim -> component_ok only -> always claim.

Ltac premises :=
  repeat match goal with
  | H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H; destruct H
  | H : component_ok (StepCase _ _) |- _ => destruct H
  end.

Ltac on_pairs rule := unfold rule; intros before after ? ?; succeeded; premises.

(** * The rules *)

Lemma reflexive_sound A R k : reflexive declared A = Ok R -> true_at k R.
Proof. unfold reflexive. intros H a _. equalities. subst. now left. Qed.

Lemma leaf_sound known own l R k : leaf_sequent declared may_index known own l = Ok R ->
  claims_ok known -> (forall T, own = Some T -> true_at k T) -> true_at k R.
Proof.
  intros H claims hypothesis. destruct l; cbn in H; equalities.
  - intros a _. destruct (classic (holds M a A)); [right|]; now left.
  - intros a _. now left.
  - intros a _. now left.
  - eauto using reflexive_sound.
  - eapply link_sound; [eassumption|].
    apply (proj1 (Forall_forall _ _) claims (target, _)). now apply lookup_in.
  - eauto using self_link_sound.
Qed.

Lemma ax2_r_sound known l : claims_ok known -> stack_sound (ax2_r declared may_index known l).
Proof.
  intro. on_pairs ax2_r. constructor; [|easy]. intro k. eapply leaf_sound; eauto. easy.
Qed.

Lemma ax_l_sound known l : claims_ok known -> stack_sound (ax_l declared may_index known l).
Proof.
  intro. on_pairs ax_l. constructor; [split|]; try easy.
  intros k ?. eapply leaf_sound; eauto. now intros ? [= <-].
Qed.

Lemma rho1_sound rule : stack_sound (rho1 declared fuel rule).
Proof.
  pose proof (unary_sound M Sigma fuel rule model) as sound. unfold sound1 in sound.
  on_pairs rho1; constructor; cbn in *; unfold always in *; eauto.
Qed.

Lemma rho2_sound rule : stack_sound (rho2 rule).
Proof.
  pose proof (binary_sound M rule) as sound. unfold sound2 in sound.
  on_pairs rho2; constructor; cbn in *; unfold always in *; eauto.
  split; [easy|]. intros k hypothesis. eapply sound; eauto.
  erewrite same_sequent_sound in hypothesis by eassumption. auto.
Qed.

Lemma cc_r_sound : stack_sound cc_r.
Proof. on_pairs cc_r; now constructor. Qed.

Lemma cc_l_sound : stack_sound cc_l.
Proof. on_pairs cc_l. now constructor. Qed.

Lemma br_sound : stack_sound br.
Proof. on_pairs br; now repeat apply Forall_cons. Qed.

Lemma cl_bc_sound b : stack_sound (cl_bc declared may_index b).
Proof.
  intros [|[proved| |] rest] after H ok; try easy. cbn in H. premises.
  destruct (base_sequent _ _ b) as [needed|] eqn:instance; succeeded.
  assert (proof : always needed) by (intro; erewrite same_sequent_sound by eassumption; auto).
  constructor; [split | easy].
  - intros R. rewrite instance. now intros [= <-].
  - intros T ->. now apply (index_sound _ _ _ 0 0 instance).
Qed.

Lemma cl_lke_sound : closing_sound (cl_lke declared may_index).
Proof. intros [] claim H ok; try easy. now apply ok. Qed.

(** Here is the induction. *)
Lemma cl_sc_sound : closing_sound (cl_sc declared may_index).
Proof.
  unfold cl_sc. intros only claim H ok. succeeded. destruct ok as [[_ base] step].
  intro k. induction k as [|k hypothesis]; [auto|].
  eapply (index_sound _ _ _ k); [eassumption | intros a <-; apply Nat.add_1_r |].
  erewrite same_sequent_sound by eassumption. auto.
Qed.

Lemma copy_sound place : group_sound (copy place).
Proof.
  unfold copy. intros g after H [on_stack on_shelf]. succeeded. split; [constructor|]; try easy.
  apply (proj1 (Forall_forall _ _) on_shelf (place, _)). now apply lookup_in.
Qed.

Lemma shelve_sound : group_sound shelve.
Proof. unfold shelve. intros g after H []. succeeded. premises. now split; [|constructor]. Qed.

Lemma unshelve_sound place : group_sound (unshelve place).
Proof.
  unfold unshelve. intros g after H [on_stack on_shelf]. succeeded.
  eapply take_forall in on_shelf as []; [|eassumption]. now split; [constructor|].
Qed.

(** * The collection *)

Definition collection_sound (rule : collection -> result collection) (c : collection) : Prop :=
  forall after, rule c = Ok after -> collection_ok c -> collection_ok after.

Lemma on_group_sound rule c : group_sound rule -> collection_sound (on_group rule) c.
Proof.
  unfold collection_sound, on_group, collection_ok, open_groups. intros sound after H [].
  succeeded. premises. cbn. eauto.
Qed.

Lemma on_stack_sound rule c : stack_sound rule -> collection_sound (on_stack rule) c.
Proof. intro sound. apply on_group_sound. intros g after H []. succeeded. split; cbn; eauto. Qed.

Lemma close_sound rule c : closing_sound rule -> collection_sound (close rule) c.
Proof.
  unfold collection_sound, close, collection_ok, open_groups. intros sound after H [groups ?].
  destruct (focus c) as [g|]; [|easy]. apply Forall_cons_iff in groups as [[pairs _] ?].
  cbn in H. succeeded. premises. split; [easy | constructor]; eauto.
Qed.

Lemma ax1_r_sound l c : collection_sound (ax1_r declared may_index l) c.
Proof.
  unfold ax1_r. intros after H []. succeeded. repeat split; try easy.
  constructor; [split|]; cbn; try easy. eapply ax2_r_sound; eauto.
Qed.

Lemma refocus_sound target c : collection_sound (refocus target) c.
Proof.
  unfold refocus. intros after H [groups ?]. succeeded.
  eapply take_forall in groups as []; [|eassumption]. now split; [constructor|].
Qed.

Lemma perform_sound s c after :
  perform declared may_index fuel s c = Ok after -> collection_ok c -> collection_ok after.
Proof.
  intros H ok. pose proof (proj2 ok). revert after H ok.
  change (collection_sound (fun _ => perform declared may_index fuel s c) c).
  destruct s;
    apply ax1_r_sound || apply refocus_sound || apply on_stack_sound || apply on_group_sound ||
    apply close_sound;
    auto using ax2_r_sound, ax_l_sound, rho1_sound, rho2_sound, cc_r_sound, cc_l_sound, br_sound,
      cl_bc_sound, cl_lke_sound, cl_sc_sound, copy_sound, shelve_sound, unshelve_sound.
Qed.

Lemma run_sound steps : forall done c after,
  run declared may_index fuel done steps c = Ok after -> collection_ok c -> collection_ok after.
Proof. induction steps; cbn; intros; succeeded; eauto using perform_sound. Qed.

Lemma finish_sound c claim : finish declared c = Ok claim -> collection_ok c -> valid M claim.
Proof.
  unfold finish, collection_ok, claims_ok. intros H [_ ?]. succeeded. premises.
  now apply always_true_valid.
Qed.

End Soundness.

Theorem derive_sound o fuel Sigma steps claim : derive o fuel Sigma steps = Ok claim ->
  forall D (M : structure D), is_model M Sigma -> valid M claim.
Proof.
  unfold derive. intros H D M model. succeeded.
  eapply finish_sound; [eassumption|]. eapply run_sound; eauto. split; constructor.
Qed.
