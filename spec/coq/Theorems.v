(** What is proved. Syntax.v, Semantics.v, Claim.v and Provable.v give these statements their
    meaning. [check] is the checker of checker/SiLK.v, and [verify] is in format/Verify.v. *)

From Silk Require Import SiLKSound Carriers Unrolling ProvableSound HashSound ClosedLinks.

(** * The checker *)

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

(** * Unrolling *)

(** If no index may be open, each instance of an accepted statement has a proof in LK. *)
Theorem unrolling o fuel Sigma steps S :
  open_links o = false -> check o fuel Sigma steps = Ok S ->
  forall values, provable Sigma (instance_at values S).
Proof. unfold check. intros ? ?. succeeded. eauto using derive_unrolls. Qed.

(** That LK proves only what is true. *)
Theorem lk_soundness Sigma S :
  provable Sigma S -> forall D (M : structure D), is_model M Sigma -> valid M S.
Proof. intros. eapply always_true_valid, provable_sound; eassumption. Qed.

(** * From the bytes *)

Lemma verify_spec hash fuel file v : verify hash fuel file = Ok v ->
  exists c S, check (options_of c) fuel (map snd (declarations c)) (steps_of c) = Ok S /\
    claim_of v = claim_from (declarations c) S /\ statement_hash hash (claim_of v) = Ok (hash_of v).
Proof. unfold verify. intro. succeeded. eauto. Qed.

Lemma statement_hash_spec hash c pin :
  statement_hash hash c = Ok pin -> hashable c = true /\ pin = hash (covered hash c).
Proof. unfold statement_hash. destruct (hashable c); [|easy]. split; congruence. Qed.

(** If the verifier accepts these bytes, the claim that it returns is true. That holds whatever
    function stands for BLAKE3. *)
Theorem verified_is_true hash fuel file v : verify hash fuel file = Ok v -> is_true (claim_of v).
Proof.
  intros (c & S & accepted & -> & [hashed _]%statement_hash_spec)%verify_spec.
  apply restriction_is_true; [eapply accepted_is_well_formed | | eapply pinned_soundness]; eassumption.
Qed.

(** And not for want of a model. *)
Theorem verified_has_model hash fuel file v : verify hash fuel file = Ok v ->
  exists D (M : structure D), is_model M (signature_of (claim_of v)).
Proof.
  intros (c & S & [admitted _]%accepted_is_well_formed & -> & [hashed _]%statement_hash_spec)%verify_spec.
  destruct (model_existence _ admitted) as (D & M & model).
  exists D. eexists. apply restriction_has_model; eassumption.
Qed.

(** Two claims with one statement hash are the same, unless two of the strings that were hashed for
    them collide. Some strings collide under any hash function, so only those are spoken of. *)
Theorem hash_determines_claim hash c d pin :
  (forall text, length (hash text) = 32) -> no_collision hash c d ->
  statement_hash hash c = Ok pin -> statement_hash hash d = Ok pin -> same_claim c d.
Proof.
  intros ? ? [? ->]%statement_hash_spec []%statement_hash_spec. now apply (same_hash_same_claim hash).
Qed.

(** So any claim is true that has the hash which the verifier prints, with the same proviso. *)
Theorem pinned_is_true hash fuel file v d :
  (forall text, length (hash text) = 32) -> no_collision hash (claim_of v) d ->
  verify hash fuel file = Ok v -> statement_hash hash d = Ok (hash_of v) -> is_true d.
Proof.
  intros ? ? accepted ?. destruct (verify_spec _ _ _ _ accepted) as (_ & _ & _ & _ & ?).
  eauto using same_claim_is_true, hash_determines_claim, verified_is_true.
Qed.

(** A verified certificate of either version unrolls, unless the verifier reports an open link.
    S is its statement as the certificate numbers it, with all its declarations. *)
Theorem verified_unrolls hash fuel file v :
  verify hash fuel file = Ok v -> ~ In OpenLink (extensions v) ->
  let declared := declarations (source v) in
  exists S, claim_of v = claim_from declared S /\
            forall values, provable (map snd declared) (instance_at values S).
Proof.
  unfold verify. intros accepted none. succeeded. cbn [source claim_of extensions] in *.
  eexists. split; [reflexivity|]. eapply unrolling; [|eapply without_open_links; eassumption]. easy.
Qed.
