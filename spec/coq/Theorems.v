(** What is proved. Syntax.v and Semantics.v give these statements their meaning, and [check]
    is the checker of checker/SiLK.v. *)

From Silk Require Import SiLKSound Conservativity.

(** An accepted statement is true for all values of its parameters and variables, in every model
    of the equations. *)
Theorem soundness fuel Sigma steps S :
  check fuel Sigma steps = Ok S ->
  forall D (M : structure D), is_model M Sigma -> valid M S.
Proof. apply check_sound. Qed.

(** Declarations that the checker admits have a model. *)
Theorem model_existence Sigma :
  check_signature Sigma = Ok tt -> exists D (M : structure D), is_model M Sigma.
Proof.
  intro admitted. exists (tree unit).
  exists (unfolded {| inhabitant := tt; meaning _ _ := Number 0 |} Sigma).
  now apply unfolded_is_model.
Qed.

(** Definitions that a statement does not reach cannot change whether it is true. *)
Theorem conservativity Sigma S :
  check_signature Sigma = Ok tt -> closed_sequent (nth_error Sigma) S = true ->
  (forall D (M : structure D), is_model M Sigma -> valid M S) <->
  (forall D (M : structure D), (forall f, reaches Sigma S f -> obeys M Sigma f) -> valid M S).
Proof.
  intros admitted closed. split; intros H D M obeyed; [|auto].
  apply (valid_projects M Sigma admitted S obeyed).
  - intros side A member. now apply (forallb_in _ _ _ closed), closed_spec in member.
  - now apply H, unfolded_is_model.
Qed.

Lemma accepted_is_well_formed fuel Sigma steps S : check fuel Sigma steps = Ok S ->
  check_signature Sigma = Ok tt /\ closed_sequent (nth_error Sigma) S = true.
Proof.
  unfold check, finish. destruct (check_signature Sigma) as [[]|]; intro; now succeeded.
Qed.

(** So an accepted statement rests only on the definitions that it reaches, which are the ones
    that its statement hash covers. *)
Theorem pinned_soundness fuel Sigma steps S :
  check fuel Sigma steps = Ok S ->
  forall D (M : structure D), (forall f, reaches Sigma S f -> obeys M Sigma f) -> valid M S.
Proof.
  intro H. destruct (accepted_is_well_formed _ _ _ _ H).
  apply conservativity; eauto using soundness.
Qed.

(** Neither the empty sequent nor ⊢ ⊥ is accepted, from no definitions or from any. *)
Theorem consistency fuel Sigma steps :
  check fuel Sigma steps <> Ok [] /\ check fuel Sigma steps <> Ok [(Right, Node Bottom [])].
Proof.
  split; intro H;
    destruct (model_existence _ (proj1 (accepted_is_well_formed _ _ _ _ H))) as (D & M & model);
    set (a := {| parameter _ := 0; free _ _ _ := Number 0; slot _ _ := @Number D 0 |});
    destruct (soundness _ _ _ _ H D M model a) as (B & member & true_there).
  - now intros A [].
  - destruct member.
  - now intros A [|[]].
  - destruct member as [[= <-]|[]]. exact true_there.
Qed.
