(** Version 2 allows open links. A certificate that has none is accepted with them forbidden too. *)

From Silk Require Export Basics Verify.

Section Indices.
Variables (declared : symbol -> option declaration) (total : list symbol) (fuel : nat).

Lemma leaf_unaffected known own l : is_open_link total l = false ->
  leaf_sequent declared (uses_only total) known own l = leaf_sequent declared (fun _ => true) known own l.
Proof.
  destruct l; try easy; intros evaluable%negb_false_iff; cbn [leaf_sequent]; unfold substitute;
    now rewrite evaluable, (proj2 (forallb_forall (fun _ => true) _)).
Qed.

Lemma step_unaffected s c : has_leaf (is_open_link total) s = false ->
  perform declared (uses_only total) fuel s c = perform declared (fun _ => true) fuel s c.
Proof.
  destruct s; try reflexivity; intro none; cbn [perform]; unfold ax1_r, on_stack, on_group, ax2_r, ax_l.
  - now rewrite leaf_unaffected.
  - now rewrite leaf_unaffected.
  - destruct (or_else _ _) as [g|]; [|easy]. destruct (stack g) as [|[|[]|] ?]; try easy.
    now rewrite leaf_unaffected.
Qed.

Lemma run_unaffected steps : existsb (has_leaf (is_open_link total)) steps = false -> forall done c,
  run declared (uses_only total) fuel done steps c = run declared (fun _ => true) fuel done steps c.
Proof.
  induction steps as [|s later IH]; [easy|]. intros [? ?]%orb_false_elim done c. cbn [run].
  rewrite step_unaffected by easy. destruct (perform _ _ _ _ _); auto.
Qed.

End Indices.

Lemma without_open_links c fuel S :
  check (options_of c) fuel (map snd (declarations c)) (steps_of c) = Ok S ->
  ~ In OpenLink (extensions_in c) ->
  check {| open_links := false; makes_identity := makes_identity (options_of c) |} fuel
    (map snd (declarations c)) (steps_of c) = Ok S.
Proof.
  intros <- none. assert (H : has_open_link c = false).
  { destruct (has_open_link c) eqn:H; [|easy]. destruct none. apply in_map_iff.
    exists (OpenLink, true). split; [easy|]. apply filter_In. rewrite H.
    split; [do 6 right; now left | easy]. }
  unfold has_open_link in H. unfold check, derive. cbn [open_links makes_identity].
  destruct (open_links _); [now rewrite run_unaffected | easy].
Qed.
