(** Numbering symbols and parameters afresh keeps truth. *)

From Silk Require Export Model Hash.

Lemma part_renumber rho pi u t : part u t -> part (renumber rho pi u) (renumber rho pi t).
Proof. induction 1; cbn; eauto using part, in_map. Qed.

Lemma nth_position kept f : position kept f < length kept -> nth_error kept (position kept f) = Some f.
Proof.
  induction kept as [|g later IH]; cbn; [lia|].
  destruct (Nat.eqb_spec g f); [now subst | intro; apply IH; lia].
Qed.

Lemma equations_renumbered rho pi d :
  equations_of (Some (renumber_declaration rho pi d)) =
  map (renumber_equation rho pi) (equations_of (Some d)).
Proof. now destruct d as [[] ? ?]. Qed.

Lemma hashable_term c t : hashable c = true -> In t (terms_of c) ->
  well_sorted (nth_error (signature_of c)) t = true /\ every_head head_fits t = true.
Proof.
  unfold hashable. rewrite !andb_true_iff. intros H member. apply andb_prop.
  revert t member. apply forallb_forall, H.
Qed.

Lemma formula_is_term c A : In A (formulas c) -> In (snd A) (terms_of c).
Proof. intro. apply in_or_app. auto using in_map. Qed.

Lemma sides_are_terms c x e : In x (symbols c) -> In e (equations_of (Some (snd x))) ->
  In (lhs e) (terms_of c) /\ In (rhs e) (terms_of c).
Proof.
  intros X E. split; apply in_or_app; right; apply in_flat_map; exists (snd x);
    (split; [now apply in_map | apply in_flat_map; exists e; cbn; auto]).
Qed.

Section Pullback.
Context {D : Type}.

Definition pulled (M : structure D) (rho : symbol -> symbol) : structure D :=
  {| inhabitant := inhabitant M; meaning f := meaning M (rho f) |}.

Definition pulled_assignment (a : assignment D) rho (pi : nat -> nat) : assignment D :=
  {| parameter i := parameter a (pi i); free s x := free a s (rho x); slot := slot a |}.

Lemma eval_renumber M a rho pi t : forall bound,
  eval M a bound (renumber rho pi t) = eval (pulled M rho) (pulled_assignment a rho pi) bound t.
Proof.
  induction t as [h ts IH | q s A IH] using term_induction; intro bound; cbn [renumber].
  - cbn [eval]. rewrite map_map, (map_ext_in _ _ _ (fun t T => IH t T bound)). now destruct h.
  - apply eval_bind. auto.
Qed.

End Pullback.

Section Restriction.
Variables (declared : list (bytes * declaration)) (S : sequent) (kept : list symbol) (pi : nat -> nat).

Notation Sigma := (map snd declared).
Notation c := (restrict declared S kept pi).
Notation rho := (position kept).

Lemma kept_equations i f : nth_error kept i = Some f ->
  equations_of (nth_error (signature_of c) i) =
  map (renumber_equation rho (fun i => i)) (equations_of (nth_error Sigma f)).
Proof.
  intro found. unfold signature_of. cbn [symbols restrict].
  rewrite map_map, (map_nth_error _ _ _ found). cbn [snd]. rewrite equations_renumbered. f_equal.
  clear found. revert f. induction declared; intros [|f]; cbn [nth nth_error map]; auto.
Qed.

Hypothesis admitted : check_signature Sigma = Ok tt.
Hypothesis hashed : hashable c = true.

Lemma mentioned_is_kept pi' t f :
  In (renumber rho pi' t) (terms_of c) -> mentions t f -> nth_error kept (rho f) = Some f.
Proof.
  intros [sorted _]%(hashable_term _ _ hashed) (s & ts & inside).
  apply (part_renumber rho pi'), (everywhere_part _ _ _ sorted) in inside. apply nth_position.
  replace (length kept) with (length (signature_of c)) by (unfold signature_of; cbn; now rewrite !map_length).
  apply nth_error_Some. cbn [root_is_sorted renumber renumber_head] in inside.
  now destruct (nth_error _ _).
Qed.

Lemma reached_is_kept f : reaches Sigma S f -> nth_error kept (rho f) = Some f.
Proof.
  induction 1 as [side A f member | f e g _ found member mentioned].
  - apply (mentioned_is_kept pi A); [|easy]. apply (formula_is_term c (side, _)).
    apply in_map_iff. now exists (side, A).
  - apply (in_map (renumber_equation rho (fun i => i))) in member.
    rewrite <- (kept_equations _ _ found) in member.
    destruct (nth_error (signature_of c) _) as [d|] eqn:stands; [|easy].
    apply nth_error_In, in_map_iff in stands as (x & <- & X).
    destruct (sides_are_terms c _ _ X member), mentioned;
      cbn [lhs rhs renumber_equation] in *; eauto using mentioned_is_kept.
Qed.

(** An equation has no parameter and no free variable. *)
Lemma equation_ignores {D} (M : structure D) a b f e bound :
  In e (equations_of (nth_error Sigma f)) -> slot a = slot b ->
  (eval M a bound (lhs e) = eval M b bound (lhs e)) /\ eval M a bound (rhs e) = eval M b bound (rhs e).
Proof.
  intros ok%(equation_admissible _ admitted) same. split.
  - rewrite (left_shape _ _ _ ok). cbn [eval operation]. rewrite !map_map. do 2 f_equal.
    apply map_ext. intro p.
    induction p as [| | |g ps IH] using pattern_induction; cbn [term_of];
      rewrite ?eval_plus by easy; cbn [eval operation]; rewrite ?same; try easy.
    rewrite !map_map. do 2 f_equal. now apply map_ext_Forall.
  - apply eval_agree. intros h ts ? inside.
    apply (everywhere_part _ _ _ (right_suits _ _ _ ok)) in inside.
    destruct h; try easy. cbn. now rewrite same.
Qed.

Lemma pulled_obeys {D} (M : structure D) f :
  is_model M (signature_of c) -> reaches Sigma S f -> obeys (pulled M rho) Sigma f.
Proof.
  intros model found%reached_is_kept e member a bound.
  destruct (equation_ignores (pulled M rho) a (pulled_assignment a rho (fun i => i)) f e bound)
    as [-> ->]; try easy.
  rewrite <- !eval_renumber. apply (model (rho f) (renumber_equation rho (fun i => i) e)).
  rewrite (kept_equations _ _ found). now apply in_map.
Qed.

Theorem restriction_is_true :
  (forall D (M : structure D), (forall f, reaches Sigma S f -> obeys M Sigma f) -> valid M S) ->
  is_true c.
Proof.
  intros pinned D M model a antecedent.
  destruct (pinned D (pulled M rho) (fun f => pulled_obeys M f model) (pulled_assignment a rho pi))
    as (B & member & H); unfold holds in *.
  - intros A member. rewrite <- eval_renumber. apply antecedent, in_map_iff. now exists (Left, A).
  - exists (renumber rho pi B). rewrite eval_renumber. split; [|easy].
    apply in_map_iff. now exists (Right, B).
Qed.

(** And a model of all the equations gives one of those that are kept. *)
Theorem restriction_has_model {D} (M : structure D) :
  is_model M Sigma -> is_model (pulled M (fun i => nth i kept 0)) (signature_of c).
Proof.
  intros model i e' member a bound. set (back := fun i => nth i kept 0).
  assert (terms : In (lhs e') (terms_of c) /\ In (rhs e') (terms_of c)).
  { destruct (nth_error (signature_of c) i) as [d|] eqn:stands; [|easy].
    apply nth_error_In, in_map_iff in stands as (x & <- & X). now apply (sides_are_terms c x). }
  destruct (nth_error kept i) as [f|] eqn:found.
  2: { rewrite (proj2 (nth_error_None _ _)) in member; [easy|].
       unfold signature_of. cbn. rewrite !map_length. now apply nth_error_None. }
  rewrite (kept_equations _ _ found) in member. apply in_map_iff in member as (e & <- & member).
  assert (same : forall t, In (renumber rho (fun i => i) t) (terms_of c) ->
    eval (pulled M back) a bound (renumber rho (fun i => i) t) =
    eval M (pulled_assignment a rho (fun i => i)) bound t).
  { intros t T. rewrite eval_renumber. apply eval_agree. intros [] ts ? inside; try easy.
    cbn. unfold back. erewrite nth_error_nth; [reflexivity|].
    apply (mentioned_is_kept _ _ _ T). now exists s, ts. }
  cbn [lhs rhs renumber_equation] in *. rewrite !same by easy. now apply (model f).
Qed.

End Restriction.

Lemma same_claim_is_true c d : same_claim c d -> is_true c -> is_true d.
Proof.
  intros [alike reordered] true_c D M model a antecedent.
  destruct (true_c D M) with (a := a) as (B & member & H).
  - intros f e member. apply (model f). clear model. unfold signature_of in *. revert f member.
    induction alike as [|[? [r ? ?]] [? [q ? ?]] ? ? (_ & roles & _) _ IH]; intros [|f]; try easy.
    + destruct r, q; try easy. now apply Permutation_in.
    + apply IH.
  - intros A member. apply antecedent. now rewrite <- reordered.
  - exists B. now rewrite <- reordered.
Qed.
