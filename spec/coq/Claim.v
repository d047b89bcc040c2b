(** What a verified certificate claims, and when two claims are the same. *)

From Coq Require Export Permutation.
From Silk Require Export Semantics.

Definition bytes := list Byte.byte.

(** A sequent with the names and declarations of its symbols. Symbol f stands at place f. *)
Record claim := { symbols : list (bytes * declaration); formulas : sequent }.

Definition signature_of (c : claim) : signature := map snd (symbols c).

Definition is_true (c : claim) : Prop :=
  forall D (M : structure D), is_model M (signature_of c) -> valid M (formulas c).

Definition same_role (r q : role) : Prop :=
  match r, q with
  | Uninterpreted, Uninterpreted | FreeVariable, FreeVariable => True
  | Defined equations _, Defined others _ => Permutation equations others
  | _, _ => False
  end.

Definition same_symbol (x y : bytes * declaration) : Prop :=
  fst x = fst y /\ same_role (role_of (snd x)) (role_of (snd y)) /\
  argument_sorts (snd x) = argument_sorts (snd y) /\ result_sort (snd x) = result_sort (snd y).

(** They differ at most in the order of formulas and equations, and in the orders of recursion. *)
Definition same_claim (c d : claim) : Prop :=
  Forall2 same_symbol (symbols c) (symbols d) /\ Permutation (formulas c) (formulas d).
