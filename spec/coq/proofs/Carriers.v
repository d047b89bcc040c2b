(** The two carriers. Trees can build every pattern, but identity tells them from what they stand
    for. A structure's own individuals suit identity, but can build no pattern. *)

From Silk Require Export Conservativity.

Inductive tree (D : Type) := Leaf (d : D) | Branch (f : symbol) (parts : list (value (tree D))).
Arguments Leaf {D}. Arguments Branch {D}.

Lemma every_equation_spec test Sigma f e : every_equation test Sigma = true ->
  In e (equations_of (nth_error Sigma f)) -> test e = true.
Proof.
  intro H. destruct (nth_error Sigma f) eqn:found; [|easy].
  apply forallb_in, (forallb_in _ _ _ H (nth_error_In _ _ found)).
Qed.

Section Carriers.
Context {D : Type} (M : structure D) (Sigma : signature).

Fixpoint tree_height (t : tree D) : nat :=
  match t with Leaf _ => 0 | Branch _ vs => S (list_sum (map (size_by tree_height) vs)) end.

Fixpoint tree_value (t : tree D) : D :=
  match t with
  | Leaf d => d
  | Branch f vs => individual M (meaning M f (map (map_value tree_value) vs))
  end.

Definition trees : carrier M (tree D).
Proof.
  refine {| constructs := is_constructor (nth_error Sigma); build := Branch;
            view t := match t with Leaf _ => None | Branch f vs => Some (f, vs) end;
            height := tree_height; up := Leaf; down := tree_value |}; try easy.
  - now intros [|g ws] f vs [= -> ->].
  - intros f vs v _ (before & after & ->)%in_split.
    cbn [tree_height]. rewrite map_app, list_sum_app. cbn. lia.
Defined.

Definition itself : carrier M D.
Proof.
  now refine {| constructs _ := false; build _ _ := inhabitant M; view _ := None;
                height _ := 0; up d := d; down d := d |}.
Defined.

Lemma constructed_buildable f p :
  constructed (nth_error Sigma) f p = true -> buildable trees p = true.
Proof.
  induction p as [| | |g ps IH] using pattern_induction; try easy.
  cbn [constructed buildable]. intro. succeeded. apply andb_true_intro. split; [easy|].
  rewrite Forall_forall in IH. apply forallb_forall. eauto using forallb_in.
Qed.

Lemma trees_carry : check_signature Sigma = Ok tt -> carries_patterns trees Sigma.
Proof.
  intro admitted. split; [easy|]. intros f e ok%(equation_admissible _ admitted).
  apply forallb_forall. intros p P.
  apply (constructed_buildable f), (forallb_in _ _ _ (left_constructed _ _ _ ok) P).
Qed.

Lemma itself_carries : no_individual_patterns Sigma = true -> carries_patterns itself Sigma.
Proof.
  intro none. split; [easy|]. intros f e H%(every_equation_spec _ _ _ _ none).
  apply forallb_forall. intros p P%(forallb_in _ _ _ H). now destruct p.
Qed.

(** What is true in every model is true in M, if M obeys the equations that it reaches. *)
Theorem unreached_are_idle S : check_signature Sigma = Ok tt ->
  no_individual_patterns Sigma = true \/ no_identity Sigma S = true ->
  (forall side A, In (side, A) S -> well_sorted (nth_error Sigma) A = true) ->
  (forall f, reaches Sigma S f -> obeys M Sigma f) ->
  (forall E (U : structure E), is_model U Sigma -> valid U S) -> valid M S.
Proof.
  intros admitted [carried%itself_carries | [equations formulas]%andb_prop] sorted obeyed H.
  - apply (valid_projects itself Sigma); auto using unfolded_is_model; now right.
  - pose proof (trees_carry admitted).
    apply (valid_projects trees Sigma); auto using unfolded_is_model; left.
    + eapply (every_equation_spec _ _ _ _ equations); eassumption.
    + eapply (forallb_in _ _ (side, A) formulas); eassumption.
Qed.

End Carriers.
