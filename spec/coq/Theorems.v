(** What is proved. Syntax.v and Semantics.v give these statements their meaning, and [check]
    is the checker of checker/SiLK.v. *)

From Silk Require Import SiLKSound Carriers.

(** An accepted statement is true for all values of its parameters and variables, in every model
    of the equations. *)
Theorem soundness o fuel Sigma steps S :
  check o fuel Sigma steps = Ok S ->
  forall D (M : structure D), is_model M Sigma -> valid M S.
Proof. unfold check. intro. succeeded. eauto using derive_sound. Qed.

(** Declarations that the checker admits have a model. *)
Theorem model_existence Sigma :
  check_signature Sigma = Ok tt -> exists D (M : structure D), is_model M Sigma.
Proof.
  intro admitted. set (M := {| inhabitant := tt; meaning _ _ := Number 0 |}).
  exists (tree unit), (unfolded (trees M Sigma) Sigma). auto using unfolded_is_model, trees_carry.
Qed.

(** Definitions that a statement does not reach cannot change whether it is true, unless
    there are both a pattern on individuals and an identity. Examples.v shows that they then can. *)
Theorem conservativity Sigma S :
  check_signature Sigma = Ok tt -> closed_sequent (nth_error Sigma) S = true ->
  no_individual_patterns Sigma = true \/ no_identity Sigma S = true ->
  (forall D (M : structure D), is_model M Sigma -> valid M S) <->
  (forall D (M : structure D), (forall f, reaches Sigma S f -> obeys M Sigma f) -> valid M S).
Proof.
  intros admitted closed apart. split; intros H D M obeyed; [|auto].
  apply (unreached_are_idle M Sigma); try assumption.
  intros side A member. now apply (forallb_in _ _ _ closed), closed_spec in member.
Qed.

Lemma accepted_is_well_formed o fuel Sigma steps S : check o fuel Sigma steps = Ok S ->
  check_signature Sigma = Ok tt /\ closed_sequent (nth_error Sigma) S = true /\
  (no_individual_patterns Sigma = true \/ no_identity Sigma S = true).
Proof.
  unfold check. destruct (derive _ _ _ _) as [claim|] eqn:H; [|easy].
  destruct (_ || _) eqn:apart; intros [= ->]. rewrite orb_true_iff, andb_true_iff in apart.
  unfold derive, finish in H. destruct (check_signature Sigma) as [[]|]; succeeded. tauto.
Qed.

(** So an accepted statement rests only on the definitions that it reaches, which are the ones
    that its statement hash covers. *)
Theorem pinned_soundness o fuel Sigma steps S :
  check o fuel Sigma steps = Ok S ->
  forall D (M : structure D), (forall f, reaches Sigma S f -> obeys M Sigma f) -> valid M S.
Proof.
  intro H. destruct (accepted_is_well_formed _ _ _ _ _ H) as (? & ? & ?).
  apply conservativity; eauto using soundness.
Qed.

(** Neither the empty sequent nor ⊢ ⊥ is accepted, from no definitions or from any. *)
Theorem consistency o fuel Sigma steps :
  check o fuel Sigma steps <> Ok [] /\ check o fuel Sigma steps <> Ok [(Right, Node Bottom [])].
Proof.
  split; intro H;
    destruct (model_existence _ (proj1 (accepted_is_well_formed _ _ _ _ _ H))) as (D & M & model);
    set (a := {| parameter _ := 0; free _ _ _ := Number 0; slot _ _ := @Number D 0 |});
    destruct (soundness _ _ _ _ _ H D M model a) as (B & member & true_there).
  - now intros A [].
  - destruct member.
  - now intros A [|[]].
  - destruct member as [[= <-]|[]]. exact true_there.
Qed.
