(** Facts about lists, results and the syntax, with no semantics in them. *)

From Coq Require Export Lia Permutation.
From Silk Require Export Terms.

(** Takes apart each check that is known to have succeeded. *)
Ltac succeeded :=
  repeat match goal with
  | H : Fail _ = Ok _ |- _ => discriminate H
  | H : Ok _ = Ok _ |- _ => inversion H; subst; clear H
  | H : or_else ?found _ = Ok _ |- _ => destruct found eqn:?; cbn [or_else] in H
  | H : match ?x with _ => _ end = Ok _ |- _ => (is_var x; destruct x) || destruct x eqn:?
  | H : _ && _ = true |- _ => apply andb_prop in H; destruct H
  end.

Lemma term_induction (P : term -> Prop) :
  (forall h ts, (forall t, In t ts -> P t) -> P (Node h ts)) ->
  (forall q s A, P A -> P (Bind q s A)) -> forall t, P t.
Proof.
  intros node bind. fix IH 1. intros [h ts | q s A]; [apply node | apply bind, IH].
  apply Forall_forall. induction ts; constructor; [apply IH | assumption].
Qed.

Lemma all2_eq {A} (test : A -> A -> bool) xs :
  (forall x, In x xs -> forall y, test x y = true -> x = y) ->
  forall ys, all2 test xs ys = true -> xs = ys.
Proof.
  induction xs; intros sound [|y ys] H; cbn in *; try easy. succeeded. f_equal; auto.
Qed.

Lemma sort_eqb_eq s r : sort_eqb s r = true -> s = r.
Proof. now destruct s, r. Qed.

Lemma sort_eqb_refl s : sort_eqb s s = true.
Proof. now destruct s. Qed.

Lemma quantifier_eqb_eq q p : quantifier_eqb q p = true -> q = p.
Proof. now destruct q, p. Qed.

Lemma head_eqb_eq h g : head_eqb h g = true -> h = g.
Proof.
  destruct h, g; cbn; try easy; intro; succeeded; f_equal;
    (now apply sort_eqb_eq) || (now apply Nat.eqb_eq) || (now apply N.eqb_eq).
Qed.

Lemma term_eqb_eq t : forall u, t == u = true -> t = u.
Proof.
  induction t using term_induction; intros [] E; cbn in E; try easy; succeeded; f_equal;
    eauto using head_eqb_eq, all2_eq, quantifier_eqb_eq, sort_eqb_eq.
Qed.

(** Turns each test for equality that passed into an equation. *)
Ltac equalities :=
  succeeded;
  repeat match goal with
  | H : _ == _ = true |- _ => apply term_eqb_eq in H
  | H : head_eqb _ _ = true |- _ => apply head_eqb_eq in H
  | H : sort_eqb _ _ = true |- _ => apply sort_eqb_eq in H
  | H : quantifier_eqb _ _ = true |- _ => apply quantifier_eqb_eq in H
  | H : (_ =? _) = true |- _ => apply Nat.eqb_eq in H
  | H : (_ <? _) = true |- _ => apply Nat.ltb_lt in H
  | H : N.eqb _ _ = true |- _ => apply N.eqb_eq in H
  | H : N.ltb _ _ = true |- _ => apply N.ltb_lt in H
  end.

Lemma everywhere_part test t u : everywhere test t = true -> part u t -> test u = true.
Proof.
  intros H inside. induction inside as [| h ts t member _ IH | ].
  - destruct u; cbn in H; now succeeded.
  - cbn in H. succeeded. apply IH. now apply (proj1 (forallb_forall _ ts)).
  - cbn in H. succeeded. auto.
Qed.

Lemma forallb_in {A} (test : A -> bool) xs x : forallb test xs = true -> In x xs -> test x = true.
Proof. rewrite forallb_forall. auto. Qed.

Lemma take_spec {A} (test : A -> bool) xs : forall x rest,
  take test xs = Some (x, rest) -> test x = true /\ Permutation xs (x :: rest).
Proof.
  induction xs as [|y ys IH]; cbn; intros x rest H; [easy|].
  destruct (test y) eqn:?; [now inversion H; subst|].
  destruct (take test ys) as [[z zs]|]; inversion H; subst.
  destruct (IH _ _ eq_refl) as [? ->]. split; [easy | apply perm_swap].
Qed.

Lemma take_forall {A} (P : A -> Prop) test xs x rest :
  take test xs = Some (x, rest) -> Forall P xs -> P x /\ Forall P rest.
Proof. intros H. apply take_spec in H as [_ ->]. now inversion 1. Qed.

Lemma lookup_in {A} key (entries : list (nat * A)) x :
  lookup key entries = Some x -> In (key, x) entries.
Proof.
  unfold lookup. destruct (find _ _) as [[k y]|] eqn:found; inversion 1; subst.
  apply find_some in found as [? E]. cbn in E. equalities. now subst.
Qed.

Lemma if_sorted_some s found t : if_sorted s found = Some t -> found = Some t /\ sort_of t = s.
Proof.
  destruct found as [u|]; cbn; [|easy]. destruct (sort_eqb _ _) eqn:?; inversion 1; subst.
  now equalities.
Qed.

Lemma closed_spec declared s t : closed declared s t = true ->
  sort_of t = s /\ is_bound_at [] t = true /\ well_sorted declared t = true.
Proof. unfold closed. intro. now equalities. Qed.
