(** What the links above a line of a proof put for its parameters and variables. That commutes with
    everything that the rules do to terms. *)

From Silk Require Export Conversion.

(** * Closed terms, as an inductive predicate *)

Definition is_local (d : depth) (h : head) : Prop :=
  match h with Bound s i => i < binders s d | Slot _ _ => False | _ => True end.

Inductive formed (declared : symbol -> option declaration) : depth -> term -> Prop :=
| formed_node d h ts : is_local d h -> root_is_sorted declared (Node h ts) = true ->
    (forall t, In t ts -> formed declared d t) -> formed declared d (Node h ts)
| formed_bind d q s A : root_is_sorted declared (Bind q s A) = true ->
    formed declared (s :: d) A -> formed declared d (Bind q s A).

Lemma closed_formed declared s t : closed declared s t = true <-> sort_of t = s /\ formed declared [] t.
Proof.
  unfold closed, well_sorted, every_head. rewrite !andb_true_iff, !and_assoc.
  assert (sorts : sort_eqb s (sort_of t) = true <-> sort_of t = s) by now destruct s, (sort_of t).
  rewrite sorts. apply and_iff_compat_l. clear sorts. generalize (@nil sort).
  induction t as [h ts IH | q r A IH] using term_induction; intro d; cbn [is_bound_at everywhere];
    rewrite !andb_true_iff, ?forallb_forall; split.
  - intros ([] & [] & []). constructor; [destruct h; try easy; now apply Nat.ltb_lt | easy |].
    intros. apply IH; auto.
  - inversion 1 as [? ? ? ? ? parts|]; subst.
    repeat split; try easy; try (intros t T; now apply (IH t T d), parts).
    + destruct h; try easy. now apply Nat.ltb_lt.
    + now destruct h.
  - intros (? & [] & []). constructor; [|apply IH]; easy.
  - inversion 1 as [|? ? ? ? ? body]; subst. now apply IH in body.
Qed.

Definition within (d e : depth) : Prop := forall s, binders s d <= binders s e.

Lemma within_bind s d e : within d e -> within (s :: d) (s :: e).
Proof. intros H r. specialize (H r). unfold binders in *. cbn. destruct (sort_eqb r s); cbn; lia. Qed.

Lemma within_any d : within [] d.
Proof. intro. apply Nat.le_0_l. Qed.

Lemma local_deeper d e h : within d e -> is_local d h -> is_local e h.
Proof. destruct h; try easy. intro H. specialize (H s). cbn. lia. Qed.

Lemma formed_deeper declared d t : formed declared d t -> forall e, within d e -> formed declared e t.
Proof. induction 1; constructor; eauto using local_deeper, within_bind. Qed.

Lemma formed_merged declared d h ts : formed declared d (Node h ts) -> formed declared d (node h ts).
Proof.
  destruct h; try easy. destruct ts as [|[[] us|] [|]]; try easy.
  inversion 1 as [? ? ? _ _ parts|]. specialize (parts _ (in_eq _ _)). inversion parts. now constructor.
Qed.

(** * Changes that touch only slots and loose bound variables *)

Definition is_tame (image : depth -> head -> list term -> term) : Prop :=
  forall d h ts, is_local d h -> image d h ts = node h ts.

Lemma node_twice k j us : node (Plus k) [node (Plus j) us] = node (Plus (j + k)) us.
Proof. destruct us as [|[[] ws|] [|]]; try easy. cbn. now rewrite N.add_assoc. Qed.

Lemma change_node image d h ts : (forall k us, image d (Plus k) us = node (Plus k) us) ->
  change image d (node h ts) = image d h (map (change image d) ts).
Proof.
  intro sums. destruct h; try easy. destruct ts as [|[[] us|] [|]]; try easy.
  cbn [node change map]. now rewrite !sums, node_twice.
Qed.

Lemma tame_node image d h ts : is_tame image ->
  change image d (node h ts) = image d h (map (change image d) ts).
Proof. intro tame. apply change_node. intros. now apply tame. Qed.

(** * Groundings *)

(** A variable gets a term, or a new name. *)
Record grounding := { index : nat -> term; variable : sort -> symbol -> term + symbol }.

Definition graft (g : grounding) (h : head) (ts : list term) : term :=
  match h with
  | Param i => index g i
  | Free s x => match variable g s x with inl t => t | inr y => Node (Free s y) ts end
  | _ => node h ts
  end.

Fixpoint ground (g : grounding) (t : term) : term :=
  match t with
  | Node h ts => graft g h (map (ground g) ts)
  | Bind q s A => Bind q s (ground g A)
  end.

Lemma ground_node g h ts : ground g (node h ts) = graft g h (map (ground g) ts).
Proof.
  destruct h; try easy. destruct ts as [|[[] us|] [|]]; try easy. symmetry. apply node_twice.
Qed.

Lemma ground_pattern g p : ground g (term_of p) = term_of p.
Proof.
  induction p as [[] | [] | | f ps IH] using pattern_induction; try easy.
  cbn. f_equal. rewrite map_map. now apply map_ext_Forall.
Qed.

Section Groundings.
Variable Sigma : signature.

Notation declared := (nth_error Sigma).
Notation spared := (with_spares Sigma).
Notation convertible := (convertible Sigma).

Definition is_settled (s : sort) (t : term) : Prop :=
  (sort_of t = s /\ formed spared [] t) /\ forall image d, is_tame image -> change image d t = t.

Record is_proper (g : grounding) : Prop := {
  index_settled : forall i, is_settled Nat (index g i);
  variable_settled : forall s x,
    match variable g s x with
    | inl t => is_settled s t
    | inr y => forall d, declared x = Some d -> is_variable d = true -> spared y = Some d
    end }.

Lemma spared_declared f d : declared f = Some d -> spared f = Some d.
Proof. unfold with_spares. now intros ->. Qed.

Lemma numeral_settled k : is_settled Nat (numeral k).
Proof.
  split; [apply closed_formed|intros image d tame]; unfold numeral; destruct (N.of_nat k); try easy;
    cbn; now rewrite !tame.
Qed.

Lemma graft_converts g h ts us : Forall2 convertible ts us -> convertible (graft g h ts) (graft g h us).
Proof.
  intro. destruct h; cbn [graft]; try destruct (variable _ _ _); auto using in_node, in_arguments, unchanged.
Qed.

Variable g : grounding.
Hypothesis proper : is_proper g.

Lemma ground_sort t : sort_of (ground g t) = sort_of t.
Proof.
  destruct t as [[] ts|]; cbn [ground graft]; rewrite ?sort_of_node; try easy; [apply proper|].
  pose proof (variable_settled g proper s x) as H. destruct (variable g s x); [apply H | easy].
Qed.

Lemma ground_formed d t : formed declared d t -> formed spared d (ground g t).
Proof.
  induction 1 as [d h ts local root _ IH | d q s A root _ IH]; cbn [ground].
  2: { constructor; [|easy]. cbn [root_is_sorted children map] in *. now rewrite ground_sort. }
  assert (parts : forall u, In u (map (ground g) ts) -> formed spared d u)
    by (intros ? (t & <- & ?)%in_map_iff; auto).
  assert (sorts : map sort_of (map (ground g) ts) = map sort_of ts)
    by (rewrite map_map; apply map_ext, ground_sort).
  destruct h; cbn [graft];
    try (apply formed_merged; constructor; [easy | | easy]; cbn [root_is_sorted children] in *;
         rewrite sorts; try easy).
  - eapply formed_deeper; [apply proper | apply within_any].
  - pose proof (variable_settled g proper s x) as H. destruct (variable g s x).
    + eapply formed_deeper; [apply H | apply within_any].
    + constructor; [easy | | easy]. cbn [root_is_sorted children] in *.
      destruct (declared x) as [e|]; [|easy]. rewrite sorts, (H e); try easy. now destruct (is_variable e).
  - destruct (declared f) eqn:found; [|easy]. now rewrite (spared_declared _ _ found).
Qed.

Lemma ground_closed s t : closed declared s t = true -> closed spared s (ground g t) = true.
Proof. rewrite !closed_formed, ground_sort. intros []. auto using ground_formed. Qed.

Lemma change_graft image d h ts : is_tame image -> is_local d h ->
  change image d (graft g h ts) = graft g h (map (change image d) ts).
Proof.
  intros tame local. destruct h; cbn [graft]; try now rewrite tame_node, tame.
  - now apply proper.
  - pose proof (variable_settled g proper s x) as H.
    destruct (variable g s x); [now apply H | now apply tame].
Qed.

Lemma ground_settled s t : closed declared s t = true -> is_settled s (ground g t).
Proof.
  intro H. split; [now apply closed_formed, ground_closed|]. apply closed_formed in H as [_ H].
  intros image e tame. generalize (within_any e). revert e.
  induction H; intros e ?; cbn [ground change].
  - rewrite change_graft, map_map by eauto using local_deeper. f_equal. apply map_ext_in. auto.
  - f_equal. auto using within_bind.
Qed.

Lemma ground_change image image' : is_tame image -> is_tame image' ->
  (forall d h ts, match h with
                  | Bound _ _ | Slot _ _ => ground g (image d h ts) = image' d h (map (ground g) ts)
                  | _ => True
                  end) ->
  forall t d, ground g (change image d t) = change image' d (ground g t).
Proof.
  intros tame tame' variables.
  induction t as [h ts IH | q s A IH] using term_induction; intro d; cbn [change ground]; [|now f_equal].
  assert (parts : map (ground g) (map (change image d) ts) = map (change image' d) (map (ground g) ts))
    by (rewrite !map_map; apply map_ext_in; auto).
  specialize (variables d h (map (change image d) ts)). rewrite parts in variables.
  destruct h; try exact variables; now rewrite tame, ground_node, change_graft, parts.
Qed.

Lemma ground_instantiate A t : ground g (instantiate A t) = instantiate (ground g A) (ground g t).
Proof.
  apply ground_change; intros d [] ts; try easy; rewrite ?ground_sort.
  1-2: intro local; cbn in local; rewrite (proj2 (Nat.eqb_neq _ _)), andb_false_r by lia; easy.
  now destruct (_ && _).
Qed.

Lemma ground_shift more t : ground g (shift more t) = shift more (ground g t).
Proof.
  destruct more; [easy|]. apply ground_change; intros d [] ts; try easy;
    intros local%Nat.ltb_lt; now rewrite local.
Qed.

Lemma ground_fill values t : ground g (fill values t) = fill (map (ground g) values) (ground g t).
Proof.
  apply ground_change; intros d [] ts; try easy. rewrite nth_error_map.
  destruct (nth_error values i); [|easy]. cbn [option_map if_sorted]. rewrite ground_sort.
  destruct (sort_eqb _ _); [apply ground_shift | easy].
Qed.

Lemma nothing_to_ground image t : is_tame image ->
  (forall h ts, part (Node h ts) t -> match h with Param _ | Free _ _ => False | _ => True end) ->
  forall d, change image d (ground g t) = change image d t.
Proof.
  intro tame. induction t as [h ts IH | q s A IH] using term_induction; intros rigid d; cbn [ground change].
  - replace (graft g h) with (node h) by (specialize (rigid h ts (part_itself _)); now destruct h).
    rewrite tame_node, map_map by easy. f_equal. apply map_ext_in. intros t T. apply IH; [easy|].
    intros ? us ?. apply (rigid _ us). eauto using part_argument.
  - f_equal. apply IH. intros ? us ?. apply (rigid _ us). auto using part_body.
Qed.

Hypothesis admitted : check_signature Sigma = Ok tt.

Lemma ground_converts t u : convertible t u -> convertible (ground g t) (ground g u).
Proof.
  induction 1 as [f e values member | k t | h front back t u | | | |]; cbn [ground];
    eauto using in_body, unchanged, backwards, in_turn.
  - pose proof (equation_admissible _ admitted _ _ member) as ok. rewrite !ground_fill.
    replace (ground g (lhs e)) with (lhs e).
    2: { rewrite (left_shape _ _ _ ok). cbn. f_equal. rewrite map_map. symmetry.
         apply map_ext, ground_pattern. }
    unfold fill at 2. rewrite nothing_to_ground; [now apply (by_equation _ f) | now intros ? [] |].
    intros h ts inside. apply (everywhere_part _ _ _ (right_suits _ _ _ ok)) in inside. now destruct h.
  - destruct k; cbn [plus N.eqb]; [|rewrite ground_node; apply unchanged].
    eapply in_turn; [apply backwards, by_merging|]. apply (by_spelling _ 0). now rewrite ground_sort.
  - apply graft_converts. rewrite !map_app. cbn [map].
    apply Forall2_app; [|constructor; [easy|]]; apply in_each; auto using unchanged.
Qed.

End Groundings.
