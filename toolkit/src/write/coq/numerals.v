(* [up k t] is t + k, for a k that is too large to write in unary. *)
Require Coq.NArith.Nnat Coq.Arith.PeanoNat.
Import (notations) Coq.NArith.BinNat.

Definition up (k : BinNums.N) (t : nat) : nat := BinNat.N.to_nat k + t.
Strategy 1000 [up].

Lemma same_up (k j l : BinNums.N) (base : nat) {t : nat} :
  BinNat.N.add k j = l -> t = up j base -> up k t = up l base.
Proof.
  intros [] e. rewrite e. unfold up. rewrite Nnat.N2Nat.inj_add. apply PeanoNat.Nat.add_assoc.
Qed.
