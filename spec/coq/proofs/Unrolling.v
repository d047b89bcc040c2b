(** Without open links, each instance of a statement is provable in LK. The argument is that of
    soundness, with "provable under every grounding" in the place of "true under every assignment". *)

From Silk Require Export Grounding LKSound Steps.

Definition ground_sequent (g : grounding) : sequent -> sequent := map (fun A => (fst A, ground g (snd A))).

(** * New eigenvariables *)

Lemma eventually_all {A} (test : nat -> A -> bool) xs :
  (forall x, In x xs -> exists least, forall y, least <= y -> test y x = true) ->
  exists least, forall y, least <= y -> forallb (test y) xs = true.
Proof.
  induction xs as [|x xs IH]; intro H; [now exists 0|].
  destruct (H x) as [i I], IH as [j J]; auto with datatypes.
  exists (i + j). intros. cbn. rewrite I, J; easy || lia.
Qed.

Lemma eventually_lacks t : exists least, forall y, least <= y -> lacks y t = true.
Proof.
  induction t as [h ts IH|] using term_induction; [|easy].
  destruct (eventually_all lacks ts IH) as [least H].
  exists (least + match h with Free _ x => S x | _ => 0 end). intros y large.
  apply andb_true_intro. split; [|apply H; lia].
  destruct h; try easy. apply negb_true_iff, Nat.eqb_neq. lia.
Qed.

Definition renaming (g : grounding) (x y : symbol) : grounding :=
  {| index := index g; variable s z := if x =? z then inr y else variable g s z |}.

Lemma renaming_elsewhere g x y t : lacks x t = true -> ground (renaming g x y) t = ground g t.
Proof.
  induction t as [h ts IH | q s A IH] using term_induction; intro H; cbn [ground].
  - apply andb_prop in H as [root parts].
    rewrite (map_ext_in _ (ground g)) by (intros t T; apply (IH t T), (forallb_in _ _ _ parts T)).
    destruct h; try easy. apply negb_true_iff in root. cbn. now rewrite root.
  - f_equal. auto.
Qed.

Section Unrolling.
Variables (Sigma : signature) (fuel : nat).
Hypothesis admitted : check_signature Sigma = Ok tt.

Notation declared := (nth_error Sigma).
Notation evaluable := (uses_only (total_functions Sigma)).
Notation convertible := (convertible Sigma).
Notation provable := (provable Sigma).
Notation is_proper := (is_proper Sigma).

Lemma spare_variable x least : exists y, least <= y /\
  forall d, declared x = Some d -> is_variable d = true -> with_spares Sigma y = Some d.
Proof.
  destruct (declared x) as [d|] eqn:found; [|now exists least].
  assert (x < length Sigma) by (apply nth_error_Some; congruence).
  assert (least * 1 <= least * length Sigma) by (apply Nat.mul_le_mono_l; lia).
  exists (x + S least * length Sigma). split; [lia|]. intros ? [= <-] variable. unfold with_spares.
  rewrite (proj2 (nth_error_None _ _)), Nat.mod_add, Nat.mod_small, found, variable; easy || lia.
Qed.

Definition comes_to (g : grounding) (values : nat -> nat) : Prop :=
  forall i, convertible (index g i) (numeral (values i)).

Definition unrolls_at (k : nat) (S : sequent) : Prop :=
  forall g values, is_proper g -> comes_to g values -> values 0 = k -> provable (ground_sequent g S).

(** * The rules of LK *)

Lemma unrolls_reordered k S T : Permutation S T -> unrolls_at k S -> unrolls_at k T.
Proof. intros same H g values ? ? ?. eapply lk_exchange; [apply Permutation_map, same | eauto]. Qed.

Lemma unrolls_without k formulas S rest :
  without formulas S = Ok rest -> unrolls_at k S -> unrolls_at k (formulas ++ rest).
Proof. eauto using unrolls_reordered, without_spec. Qed.

(** Brings the auxiliary formulas of each premise to its front. *)
Ltac auxiliaries :=
  equalities; subst;
  repeat match goal with
  | H : without _ ?S = Ok _, premise : unrolls_at _ ?S |- _ =>
      apply (unrolls_without _ _ _ _ H) in premise; clear H
  end.

Ltac grounded :=
  intros g values proper numerals at_k;
  repeat match goal with
  | H : unrolls_at _ _ |- _ => specialize (H g values proper numerals at_k)
  | H : closed declared _ _ = true |- _ => apply (ground_closed _ g proper) in H
  end;
  unfold ground_sequent in *; cbn [app map fst snd ground graft node] in *;
  rewrite ?map_app, ?(ground_instantiate _ g proper) in * |- *.

Lemma binary_unrolls rule P Q R k :
  binary rule P Q = Ok R -> unrolls_at k P -> unrolls_at k Q -> unrolls_at k R.
Proof.
  destruct rule; cbn [binary]; unfold cut, and_right, or_left, implies_left, join, operands;
    intros; auxiliaries; grounded; eauto 2 using lk_cut, lk_and_right, lk_or_left, lk_implies_left.
Qed.

Lemma witness_unrolls q F t P R k :
  quantify declared (witness_side q) q F t P = Ok R -> unrolls_at k P -> unrolls_at k R.
Proof. unfold quantify, replace. intros. auxiliaries. grounded. eapply lk_witness; eassumption. Qed.

Lemma eigenvariable_unrolls q F v P Q R k : quantify declared (eigen_side q) q F v P = Ok Q ->
  require_fresh v Q = Ok R -> unrolls_at k P -> unrolls_at k R.
Proof.
  intros rule fresh premise. destruct v as [[] ts|]; try easy. cbn [require_fresh] in fresh.
  destruct (forallb _ Q) eqn:absent; [|easy]. injection fresh as <-.
  intros g values proper numerals at_k.
  destruct (eventually_all (fun y A => lacks y (snd A)) (ground_sequent g Q)) as [least new];
    [intros; apply eventually_lacks|].
  destruct (spare_variable x least) as (y & fresh%new & spare). clear new.
  assert (proper' : is_proper (renaming g x y)).
  { split; [apply proper|]. intros r z. cbn. destruct (Nat.eqb_spec x z) as [<-|]; [easy | apply proper]. }
  replace (ground_sequent g Q) with (ground_sequent (renaming g x y) Q) in *.
  2: { apply map_ext_in. intros A member. f_equal.
       apply renaming_elsewhere, (forallb_in _ _ _ absent member). }
  destruct F as [|p r A]; [easy|]. unfold quantify, replace in rule.
  destruct (closed _ r _) eqn:variable; rewrite ?andb_false_r in rule; [|now succeeded].
  destruct (closed_spec _ _ _ variable) as [sort _]. cbn in sort. subst r.
  apply (ground_closed _ _ proper') in variable.
  specialize (fun rest H => unrolls_without k [(eigen_side q, instantiate A (Node (Free s x) ts))] P rest H
                              premise _ values proper' numerals at_k) as above.
  clear at_k. equalities. subst. specialize (above _ eq_refl).
  cbn [ground_sequent app map fst snd] in above. rewrite (ground_instantiate _ _ proper') in above.
  cbn [ground graft renaming Grounding.variable] in variable, above. rewrite Nat.eqb_refl in variable, above.
  eapply lk_eigenvariable; [|exact variable | exact fresh | exact above].
  now apply (ground_closed _ _ proper' Formula (Bind q s A)).
Qed.

Lemma rewrite_unrolls at_side new old P R k :
  rewrite declared fuel at_side new old P = Ok R -> unrolls_at k P -> unrolls_at k R.
Proof.
  unfold rewrite, replace. intros. auxiliaries. grounded. eapply lk_rewrite; [easy | | eassumption].
  apply ground_converts; eauto using in_turn, backwards, normalize_converts.
Qed.

Lemma replacement_unrolls at_side new identity places P R k :
  replace_equals declared at_side new identity places P = Ok R -> unrolls_at k P -> unrolls_at k R.
Proof.
  unfold replace_equals. intros. auxiliaries; grounded; (eapply lk_replace; [.. | eassumption]); auto.
Qed.

Lemma unary_unrolls rule P R k : unary declared fuel rule P = Ok R -> unrolls_at k P -> unrolls_at k R.
Proof.
  destruct rule; cbn [unary];
    try first [ apply (witness_unrolls Universal) | apply (witness_unrolls Existential)
              | apply rewrite_unrolls | apply replacement_unrolls ].
  1-7: unfold weaken, contract, not_left, not_right, and_left, or_right, implies_right, replace,
    operand, operands; intros; auxiliaries; grounded;
    auto 2 using lk_weaken, lk_contract, lk_not_left, lk_not_right, lk_and_left, lk_or_right,
      lk_implies_right.
  - unfold forall_right. intro. succeeded. eapply (eigenvariable_unrolls Universal); eassumption.
  - unfold exists_left. intro. succeeded. eapply (eigenvariable_unrolls Existential); eassumption.
Qed.

(** * Links *)

Definition through (sigma : substitution) (g : grounding) : grounding :=
  {| index i := match nth_error (indices sigma) i with Some t => ground g t | None => index g i end;
     variable s x := match if_sorted s (lookup x (terms sigma)) with
                     | Some t => inl (ground g t)
                     | None => variable g s (renamed sigma x)
                     end |}.

Definition values_through (sigma : substitution) (values : nat -> nat) (i : nat) : nat :=
  match nth_error (indices sigma) i with Some t => index_value Sigma values t | None => values i end.

Lemma ground_through sigma g t : forall d,
  ground g (change (link_image sigma) d t) = ground (through sigma g) t.
Proof.
  induction t as [h ts IH | q s A IH] using term_induction; intro d; cbn [change ground]; [|now f_equal].
  rewrite <- (map_ext_in _ _ _ (fun t T => IH t T d)), <- (map_map _ (ground g)).
  destruct h; cbn [link_image]; rewrite ?ground_node; try easy; cbn [graft through index variable].
  - now destruct (nth_error _ _).
  - now destruct (if_sorted _ _).
Qed.

Lemma variable_spec sorts s x : is_variable_of declared sorts s x = true ->
  declared x = Some {| role_of := FreeVariable; argument_sorts := sorts; result_sort := s |}.
Proof.
  unfold is_variable_of. destruct (declared x) as [[[] ? ?]|]; try easy. cbn.
  now intros [->%all2_sorts ->%sort_eqb_eq]%andb_prop.
Qed.

Lemma renamed_alike sigma x : replaces_variables declared sigma = true ->
  declared (renamed sigma x) = declared x.
Proof.
  intros [[_ H]%andb_prop _]%andb_prop. unfold renamed. destruct (lookup _ _) eqn:found; [|easy].
  now apply lookup_in, (forallb_in _ _ _ H), andb_prop in found as [->%variable_spec ->%variable_spec].
Qed.

Lemma link_spec T sigma R g values :
  substitute declared evaluable T sigma = Ok R -> is_proper g -> comes_to g values ->
  closed_sequent declared T = true /\ ground_sequent g R = ground_sequent (through sigma g) T /\
  is_proper (through sigma g) /\ comes_to (through sigma g) (values_through sigma values).
Proof.
  unfold substitute. intros H proper numerals.
  destruct (forallb (closed _ _) _) eqn:closed_indices; [|easy].
  destruct (forallb evaluable _) eqn:total; [|easy].
  destruct (forallb _ (terms sigma)) eqn:closed_terms; succeeded.
  split; [easy|]. split; [|split; [split|]].
  - unfold ground_sequent. rewrite map_map. apply map_ext. intros []. cbn. now rewrite ground_through.
  - intro i. cbn. destruct (nth_error _ i) eqn:found; [|apply proper].
    apply ground_settled; eauto using forallb_in, nth_error_In.
  - intros s x. cbn. destruct (if_sorted _ _) eqn:found.
    + apply if_sorted_some in found as [found%lookup_in <-].
      apply ground_settled; [easy | apply (forallb_in _ _ _ closed_terms found)].
    + rewrite <- (renamed_alike sigma x) by easy. apply proper.
  - intro i. unfold values_through. cbn. destruct (nth_error _ i) eqn:found; [|easy].
    apply index_evaluates; eauto using forallb_in, nth_error_In. intros [] ts; try easy. apply numerals.
Qed.

Lemma link_unrolls T sigma R k : substitute declared evaluable T sigma = Ok R ->
  (forall values, values 0 = k -> unrolls_at (values_through sigma values 0) T) -> unrolls_at k R.
Proof.
  intros H target g values proper numerals at_k.
  destruct (link_spec _ _ _ _ _ H proper numerals) as (_ & -> & ? & ?). eapply target; eauto.
Qed.

Lemma leaf_unrolls known own l R k : leaf_sequent declared evaluable known own l = Ok R ->
  claims_ok unrolls_at known -> (forall T, own = Some T -> unrolls_at k T) -> unrolls_at k R.
Proof.
  intros H claims hypothesis. destruct l; cbn [leaf_sequent] in H; unfold reflexive in H; equalities; subst.
  1-4: grounded; auto using lk_axiom, lk_top, lk_bottom, lk_reflexivity.
  all: eapply link_unrolls; [eassumption|]; intros values <-.
  - apply (proj1 (Forall_forall _ _) claims (target, _)). now apply lookup_in.
  - unfold values_through. destruct (indices sigma); [easy|]. cbn [hd nth_error] in *. subst.
    now apply hypothesis.
Qed.

(** * Closing a case: ℰ puts the index in the place of its value *)

Lemma regrounded g g' T : is_proper g' -> closed_sequent declared T = true ->
  (forall i, convertible (index g i) (index g' i)) -> variable g = variable g' ->
  provable (ground_sequent g T) -> provable (ground_sequent g' T).
Proof.
  intros proper closed_T indices variables.
  assert (same : forall t, convertible (ground g t) (ground g' t)).
  { induction t as [h ts IH|] using term_induction; [|now apply in_body].
    eapply in_turn; [apply graft_converts, in_each, IH|].
    destruct h; cbn [ground graft]; rewrite ?variables; auto using unchanged. }
  rewrite <- (app_nil_r (ground_sequent g T)), <- (app_nil_r (ground_sequent g' T)).
  generalize (@nil (side * term)). induction T as [|[at_side A] T IH]; intros done H; [easy|].
  apply andb_prop in closed_T as [closed_A closed_T].
  apply (lk_rewrite _ _ _ _ _ (ground_closed _ _ proper _ _ closed_A) (same A)) in H.
  eapply lk_exchange; [symmetry; apply Permutation_middle|]. apply (IH closed_T).
  eapply lk_exchange; [apply Permutation_middle | exact H].
Qed.

Lemma index_unrolls T t R k j : substitute declared evaluable T (at_indices [t]) = Ok R ->
  (forall values, values 0 = k -> index_value Sigma values t = j) -> unrolls_at k R -> unrolls_at j T.
Proof.
  intros H value instance g values proper numerals at_j.
  set (g' := {| index i := match i with 0 => numeral k | _ => index g i end; variable := variable g |}).
  set (values' := fun i => match i with 0 => k | _ => values i end).
  assert (proper' : is_proper g') by (split; [intros []; [apply numeral_settled|] |]; apply proper).
  assert (numerals' : comes_to g' values') by (intros []; [apply unchanged | apply numerals]).
  specialize (instance g' values' proper' numerals' eq_refl).
  destruct (link_spec _ _ _ _ _ H proper' numerals') as (? & same & _ & linked).
  rewrite same in instance. revert instance. apply regrounded; try easy.
  intro i. eapply in_turn; [apply linked|]. apply backwards.
  replace (values_through _ _ i) with (values i); [easy|].
  destruct i as [|[|]]; try easy. rewrite at_j. symmetry. now apply value.
Qed.

Lemma unrolling_is_kept : kept_by_rules declared evaluable fuel unrolls_at.
Proof.
  split.
  - exact leaf_unrolls.
  - exact unary_unrolls.
  - exact binary_unrolls.
  - intros P Q k same%same_sequent_spec. split; now apply unrolls_reordered.
  - intros T R H. now apply (index_unrolls _ _ _ 0 0 H).
  - intros T R k H. apply (index_unrolls _ _ _ k _ H). intros values <-. apply Nat.add_1_r.
Qed.

Lemma instance_is_provable S values : always unrolls_at S -> provable (instance_at values S).
Proof.
  intro H. set (g := {| index i := numeral (values i); variable _ x := inr x |}).
  replace (instance_at values S) with (ground_sequent g S).
  - apply (H (values 0) g values); [split | intro; apply unchanged | easy]; cbn;
      auto using numeral_settled, spared_declared.
  - apply map_ext. intros [at_side A]. cbn [fst snd]. f_equal. generalize (@nil sort).
    induction A as [h ts IH|] using term_induction; intro d; cbn [ground change]; [|now f_equal].
    rewrite (map_ext_in _ _ _ (fun t T => IH t T d)). now destruct h.
Qed.

End Unrolling.

Theorem derive_unrolls o fuel Sigma steps S : open_links o = false ->
  derive o fuel Sigma steps = Ok S -> forall values, provable Sigma (instance_at values S).
Proof.
  unfold derive. intros -> H values. destruct (check_signature Sigma) as [[]|] eqn:admitted; succeeded.
  eapply instance_is_provable, statement_always; eauto using unrolling_is_kept.
Qed.
