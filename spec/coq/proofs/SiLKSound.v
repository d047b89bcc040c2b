(** Leaves and links keep truth, as the rules of LK do. By Steps.v, soundness follows. *)

From Silk Require Export LKSound Steps.

Section Soundness.
Context {D : Type} (M : structure D).
Variables (Sigma : signature) (may_index : term -> bool) (fuel : nat).
Hypothesis model : is_model M Sigma.

Notation declared := (nth_error Sigma).
Notation true_at := (true_at M).
Notation always := (always true_at).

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

(** * Leaves *)

Lemma reflexive_sound A R k : reflexive declared A = Ok R -> true_at k R.
Proof. unfold reflexive. intros H a _. equalities. subst. now left. Qed.

Lemma leaf_sound known own l R k : leaf_sequent declared may_index known own l = Ok R ->
  claims_ok true_at known -> (forall T, own = Some T -> true_at k T) -> true_at k R.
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

Lemma truth_is_kept : kept_by_rules declared may_index fuel true_at.
Proof.
  split.
  - exact leaf_sound.
  - intro rule. exact (unary_sound M Sigma fuel rule model).
  - exact (binary_sound M).
  - exact (same_sequent_sound M).
  - intros T R H. now apply (index_sound _ _ _ 0 0 H).
  - intros T R k H. apply (index_sound _ _ _ k _ H). intros a <-. apply Nat.add_1_r.
Qed.

End Soundness.

Theorem derive_sound o fuel Sigma steps claim : derive o fuel Sigma steps = Ok claim ->
  forall D (M : structure D), is_model M Sigma -> valid M claim.
Proof.
  unfold derive. intros H D M model. succeeded.
  eapply always_true_valid, statement_always; eauto using truth_is_kept.
Qed.
