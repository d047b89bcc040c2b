(** The LK of Provable.v is sound. Its rule ℰ keeps values, and each other rule is one of the checker's. *)

From Silk Require Export LKSound Patterns Provable.

Lemma term_eqb_refl t : t == t = true.
Proof.
  induction t as [h ts IH | q s A IH] using term_induction; cbn; repeat (apply andb_true_intro; split);
    auto using sort_eqb_refl.
  - destruct h; cbn; now rewrite ?sort_eqb_refl, ?Nat.eqb_refl, ?N.eqb_refl.
  - induction ts; [easy|]. apply andb_true_intro. auto with datatypes.
  - now destruct q.
Qed.

Lemma without_one x S : without [x] (x :: S) = Ok S.
Proof. destruct x as [[] A]; cbn; now rewrite term_eqb_refl. Qed.

Lemma without_two x y S : without [x; y] (x :: y :: S) = Ok S.
Proof. rewrite <- (without_one y S). destruct x as [[] A]; cbn; now rewrite term_eqb_refl. Qed.

Section Soundness.
Context {D : Type} (M : structure D) (Sigma : signature).
Hypothesis model : is_model M Sigma.

Lemma convertible_sound t u : convertible Sigma t u -> forall a bound, eval M a bound t = eval M a bound u.
Proof.
  induction 1 as [f e | | h front back t u _ IH | | | |]; intros a bound; try congruence.
  - rewrite !eval_fill. now apply (model f).
  - now rewrite eval_plus.
  - cbn [eval]. rewrite !map_app. cbn [map]. now rewrite IH.
  - now apply eval_bind.
Qed.

(** The checker's rule computes this conclusion from these premises. *)
Ltac computed :=
  cbv beta iota delta [weaken contract cut not_left not_right and_left and_right or_left or_right
    implies_left implies_right forall_left forall_right exists_left exists_right quantify
    replace_equals operand operands head_eqb quantifier_eqb replace join];
  repeat first
    [ match goal with H : @eq bool _ _ |- _ => rewrite H end
    | rewrite without_one | rewrite without_two
    | rewrite sort_eqb_refl | rewrite term_eqb_refl | progress cbn [andb require_fresh] ];
  reflexivity.

Ltac by_rule sound := eapply sound; [|eassumption]; computed.
Ltac by_joining sound one other := refine (sound _ _ _ _ _ one other); computed.

Theorem provable_sound S : provable Sigma S -> forall k, true_at M k S.
Proof.
  intros proof k. induction proof.
  - intros a _. destruct (classic (holds M a A)); [right|]; now left.
  - intros a _. now left.
  - intros a _. now left.
  - intros a _. now left.
  - intros a ?. eapply Permutation_Exists; [eassumption | now apply IHproof].
  - intros a ?. right. now apply IHproof.
  - destruct A as [side A]. by_rule (contract_sound M side A).
  - by_joining (cut_sound M A) IHproof1 IHproof2.
  - by_rule (not_left_sound M (Node Not [A])).
  - by_rule (not_right_sound M (Node Not [A])).
  - by_rule (and_left_sound M (Node And [A; B])).
  - by_joining (and_right_sound M (Node And [A; B])) IHproof1 IHproof2.
  - by_joining (or_left_sound M (Node Or [A; B])) IHproof1 IHproof2.
  - by_rule (or_right_sound M (Node Or [A; B])).
  - by_joining (implies_left_sound M (Node Implies [A; B])) IHproof1 IHproof2.
  - by_rule (implies_right_sound M (Node Implies [A; B])).
  - destruct q; cbn [witness_side] in *.
    + by_rule (forall_left_sound M (with_spares Sigma) (Bind Universal s A) t).
    + by_rule (exists_right_sound M (with_spares Sigma) (Bind Existential s A) t).
  - destruct q; cbn [eigen_side] in *.
    + by_rule (forall_right_sound M (with_spares Sigma) (Bind Universal s A) (Node (Free s x) ts)).
    + by_rule (exists_left_sound M (with_spares Sigma) (Bind Existential s A) (Node (Free s x) ts)).
  - intros a [principal | ?]%IHproof%Exists_cons; [left | now right].
    unfold signed, holds in *. cbn [fst snd] in *. now rewrite <- (convertible_sound A B).
  - destruct (instantiate A new == instantiate A old) eqn:same; [equalities; now rewrite same|].
    match goal with H : _ \/ _ |- _ => destruct H as [[= -> ->] | [= -> ->]] end.
    + by_rule (replace_equals_sound M (with_spares Sigma) side (instantiate A t)
                 (Node (Equals r) [s; t]) (Bind Universal r A)).
    + by_rule (replace_equals_sound M (with_spares Sigma) side (instantiate A s)
                 (Node (Equals r) [s; t]) (Bind Universal r A)).
Qed.

End Soundness.
