(** Admitted definitions have a model. Any structure M unfolds into one, over a carrier that can
    build their patterns. A defined symbol computes by well-founded recursion, and where no
    equation applies, M decides. *)

From Silk Require Export Patterns.

Lemma lookup_unique {A} (entries : list (nat * A)) key x :
  NoDup (map fst entries) -> In (key, x) entries -> lookup key entries = Some x.
Proof.
  unfold lookup. induction entries as [|[k y] entries IH]; [easy|].
  cbn. rewrite NoDup_cons_iff. intros [new ?] [[= -> ->] | later].
  - now rewrite Nat.eqb_refl.
  - destruct (Nat.eqb_spec k key) as [->|]; [|auto]. destruct new. apply (in_map fst _ _ later).
Qed.

Lemma pairwise_spec {A} (test : A -> A -> bool) xs x y : pairwise test xs = true ->
  In x xs -> In y xs -> test x y = false -> test y x = false -> x = y.
Proof.
  induction xs; [easy|]. cbn. intros [first ?]%andb_prop [|X] [|Y] ? ?; subst; auto.
  - apply (forallb_in _ _ _ first) in Y. congruence.
  - apply (forallb_in _ _ _ first) in X. congruence.
Qed.

Lemma in_numbered {A} (xs : list A) i x : nth_error xs i = Some x -> In (i, x) (numbered xs).
Proof.
  unfold numbered. change i with (0 + i) at 2. generalize 0. revert i.
  induction xs; intros [|i] start H; try easy; cbn in *.
  - left. f_equal; [lia | congruence].
  - right. rewrite <- Nat.add_succ_comm. auto.
Qed.

Section AdmissibleDefinition.
Variable Sigma : signature.
Hypothesis admitted : check_signature Sigma = Ok tt.

Notation declared := (nth_error Sigma).
Notation equations f := (equations_of (declared f)).

Definition order_of (f : symbol) : list nat :=
  match declared f with Some {| role_of := Defined _ order |} => order | _ => [] end.

(** * What the checker has established *)

Lemma defined_spec f e : In e (equations f) ->
  is_constructor declared f = false /\
  admits_equation declared f (order_of f) e = true /\ pairwise disjoint (equations f) = true.
Proof.
  unfold is_constructor, order_of. destruct (declared f) as [d|] eqn:found; [|easy].
  unfold check_signature in admitted. destruct (find _ _) as [[]|] eqn:none; [easy|].
  apply in_numbered, (find_none _ _ none), negb_false_iff in found. unfold admits in found.
  destruct d as [[] ? ?]; try easy. cbn [role_of] in found. succeeded. eauto using forallb_in.
Qed.

Record admissible (f : symbol) (e : equation) : Prop := {
  left_shape : lhs e = Node (Apply (sort_of (rhs e)) f) (map term_of (patterns e));
  left_sorted : well_sorted declared (lhs e) = true;
  right_sorted : well_sorted declared (rhs e) = true;
  left_constructed : forallb (constructed declared f) (patterns e) = true;
  left_linear : NoDup (map snd (flat_map slots (patterns e)));
  right_closed : is_bound_at [] (rhs e) = true;
  right_suits : everywhere (suits_right_side f (order_of f) (patterns e)) (rhs e) = true }.

Lemma equation_admissible f e : In e (equations f) -> admissible f e.
Proof.
  intros (_ & H & _)%defined_spec. unfold admits_equation in H. equalities. split; try easy.
  erewrite (all2_eq Nat.eqb (map snd _)); [apply seq_NoDup | | eassumption].
  intros. now apply Nat.eqb_eq.
Qed.

End AdmissibleDefinition.

(** * The structure *)

(** The carrier builds all patterns, and only with uninterpreted symbols. *)
Record carries_patterns {D E} {M : structure D} (C : carrier M E) (Sigma : signature) : Prop := {
  only_constructors : forall f, constructs C f = true -> is_constructor (nth_error Sigma) f = true;
  patterns_buildable : forall f e,
    In e (equations_of (nth_error Sigma f)) -> forallb (buildable C) (patterns e) = true }.

Section Unfolding.
Context {D E : Type} {M : structure D} (C : carrier M E) (Sigma : signature).
Hypothesis admitted : check_signature Sigma = Ok tt.
Hypothesis carried : carries_patterns C Sigma.

Notation declared := (nth_error Sigma).
Notation equations f := (equations_of (declared f)).
Notation values := (list (value E)).
Notation order_of := (order_of Sigma).
Notation fits := (fits C).
Notation bindings := (bindings C).
Notation sizes := (sizes C).
Notation instance := (instance C).

Definition project : value E -> value D := map_value (down C).
Definition embed : value D -> value E := map_value (up C).

Definition over (m : symbol -> values -> value E) : structure E :=
  {| inhabitant := up C (inhabitant M); meaning := m |}.

Definition applies (vs : values) (e : equation) : bool := all2 fits (patterns e) vs.

Definition matched (e : equation) (vs : values) : assignment E :=
  {| parameter _ := 0; free _ _ _ := Number 0;
     slot _ i := match lookup i (flat_map2 bindings (patterns e) vs) with
                 | Some v => v
                 | None => Number 0
                 end |}.

(** The value of one call, if m gives those of the calls that it makes. *)
Definition compute (m : symbol -> values -> value E) (f : symbol) (vs : values) :=
  if constructs C f then Individual (build C f vs)
  else match find (applies vs) (equations f) with
       | Some e => eval (over m) (matched e vs) [] (rhs e)
       | None => embed (meaning M f (map project vs))
       end.

Definition smaller (call caller : symbol * values) : bool :=
  let '((g, ws), (f, vs)) := (call, caller) in
  (g <? f) || ((g =? f) && lexicographic (sizes (order_of f) ws) (sizes (order_of f) vs)).

Lemma smaller_wf : well_founded (fun call caller => smaller call caller = true).
Proof.
  intros [f vs]. revert vs. induction f as [f earlier] using lt_wf_ind. intro vs.
  remember (sizes (order_of f) vs) as measure eqn:measured. revert vs measured.
  induction (lexicographic_wf measure) as [measure _ IH]. intros vs ->.
  constructor. intros [g ws] [H|H]%orb_prop; equalities; subst; eauto.
Qed.

Definition computed : symbol * values -> value E :=
  Fix smaller_wf _ (fun caller recur =>
    compute (fun g ws =>
      match Sumbool.sumbool_of_bool (smaller (g, ws) caller) with
      | left H => recur (g, ws) H
      | right _ => Number 0
      end) (fst caller) (snd caller)).

Definition unfolded : structure E := over (fun f vs => computed (f, vs)).

Lemma unfolded_guarded f vs : meaning unfolded f vs =
  compute (fun g ws => if smaller (g, ws) (f, vs) then meaning unfolded g ws else Number 0) f vs.
Proof.
  cbn [meaning unfolded over]. unfold computed at 1. rewrite Fix_eq.
  - cbn [fst snd]. f_equal. extensionality g. extensionality ws.
    now destruct (Sumbool.sumbool_of_bool _) as [H|H]; rewrite H.
  - intros caller r r' same. f_equal. extensionality g. extensionality ws.
    now destruct (Sumbool.sumbool_of_bool _).
Qed.

Lemma unfolded_freely f vs :
  constructs C f = true -> meaning unfolded f vs = Individual (build C f vs).
Proof. intro H. rewrite unfolded_guarded. unfold compute. now rewrite H. Qed.

(** * Matching an equation *)

Lemma matched_slot f e vs s i v : In e (equations f) -> applies vs e = true ->
  In (i, v) (flat_map2 bindings (patterns e) vs) -> slot (matched e vs) s i = v.
Proof.
  intros ok%(equation_admissible _ admitted) H member. cbn. erewrite lookup_unique; eauto.
  rewrite all_bindings_keys by exact H. apply ok.
Qed.

Lemma matched_instance f e vs : In e (equations f) -> applies vs e = true ->
  map (instance unfolded (matched e vs)) (patterns e) = vs.
Proof. intros member H. apply all_instances_bindings; eauto using matched_slot. Qed.

Lemma applies_unique f e e' vs : In e (equations f) -> In e' (equations f) ->
  applies vs e = true -> applies vs e' = true -> e = e'.
Proof.
  intros member member' H H'.
  eapply (pairwise_spec disjoint); try eassumption; [apply (defined_spec _ admitted _ _ member) | ..];
    apply negb_false_iff; eapply all_fit_overlap; eassumption.
Qed.

Lemma calls_are_smaller f e vs s g call bound : In e (equations f) -> applies vs e = true ->
  part (Node (Apply s g) call) (rhs e) ->
  smaller (g, map (eval unfolded (matched e vs) bound) call) (f, vs) = true.
Proof.
  intros member H inside. pose proof (equation_admissible _ admitted _ _ member) as ok.
  apply (everywhere_part _ _ _ (right_suits _ _ _ ok)) in inside.
  apply orb_true_intro. apply orb_prop in inside as [|[]%andb_prop]; [now left | right].
  apply andb_true_intro. split; [easy|]. rewrite <- (matched_instance f e vs member H) at 2.
  apply (decreases_smaller _ _ unfolded_freely); [now apply (patterns_buildable _ _ carried f) | easy].
Qed.

(** The guard never bites. *)
Lemma unfolded_computes f vs : meaning unfolded f vs = compute (meaning unfolded) f vs.
Proof.
  rewrite unfolded_guarded. unfold compute. destruct (constructs _ _); [easy|].
  destruct (find _ _) as [e|] eqn:found; [|easy].
  apply find_some in found as [member H]. symmetry.
  apply (eval_agree unfolded). intros [] call bound inside; try easy.
  cbn [operation]. unfold over at 2. cbn [meaning]. now erewrite calls_are_smaller by eassumption.
Qed.

Theorem unfolded_is_model : is_model unfolded Sigma.
Proof.
  intros f e member a bound. pose proof (equation_admissible _ admitted _ _ member) as ok.
  pose proof (patterns_buildable _ _ carried _ _ member) as built.
  set (vs := map (instance unfolded a) (patterns e)).
  assert (H : applies vs e = true) by now apply all_fit_instances.
  rewrite (left_shape _ _ _ ok). cbn [eval operation]. rewrite map_map.
  rewrite (map_ext_in _ (instance unfolded a)).
  2: { intros p P. apply (eval_pattern _ _ unfolded_freely), (forallb_in _ _ _ built P). }
  fold vs. rewrite unfolded_computes. unfold compute. destruct (constructs C f) eqn:free.
  { apply carried in free. now rewrite (proj1 (defined_spec _ admitted _ _ member)) in free. }
  destruct (find _ _) as [e'|] eqn:found; [|now rewrite (find_none _ _ found _ member) in H].
  apply find_some in found as []. rewrite (applies_unique f e' e vs) by easy.
  change (over _) with unfolded. rewrite cast_eval, (eval_closed _ _ bound) by (easy || apply ok).
  apply eval_agree. intros h call ? inside.
  apply (everywhere_part _ _ _ (right_suits _ _ _ ok)) in inside. destruct h; try easy.
  apply existsb_exists in inside as ([r j] & among & same). cbn in same. equalities. subst r j.
  cbn [operation]. rewrite (matched_slot f e vs s i (cast unfolded s (slot a s i)) member H).
  - apply cast_same, cast_sort.
  - unfold vs. rewrite all_bindings_instances by easy. apply in_map_iff. now exists (s, i).
Qed.

End Unfolding.
