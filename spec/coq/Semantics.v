(** What a sequent means. To trust the theorems, read this file and Syntax.v. *)

From Silk Require Export Syntax.

(** Sort [Nat] is Coq's natural numbers, and sort [Ind] is any type D. *)
Inductive value (D : Type) := Number (n : nat) | Individual (d : D) | Truth (p : Prop).
Arguments Number {D}. Arguments Individual {D}. Arguments Truth {D}.

(** D is not empty, and each function and predicate has a meaning. Nothing else is assumed. *)
Record structure (D : Type) := {
  inhabitant : D;
  meaning : symbol -> list (value D) -> value D }.
Arguments inhabitant {D}. Arguments meaning {D}.

(** Values for parameters, free and schematic variables, and the variables of equations. *)
Record assignment (D : Type) := {
  parameter : nat -> nat;
  free : sort -> symbol -> list (value D) -> value D;
  slot : sort -> nat -> value D }.
Arguments parameter {D}. Arguments free {D}. Arguments slot {D}.

Section Evaluation.
Context {D : Type} (M : structure D).

Definition value_sort (v : value D) : sort :=
  match v with Number _ => Nat | Individual _ => Ind | Truth _ => Formula end.

(** A value of the wrong sort is read as a fixed one of the right sort. So a structure need not
    promise to respect sorts, and for one that does, [cast] changes nothing. *)
Definition number (v : value D) : nat := match v with Number n => n | _ => 0 end.
Definition individual (v : value D) : D := match v with Individual d => d | _ => inhabitant M end.
Definition truth (v : value D) : Prop := match v with Truth p => p | _ => False end.
Definition cast (s : sort) (v : value D) : value D :=
  match s with
  | Nat => Number (number v)
  | Ind => Individual (individual v)
  | Formula => Truth (truth v)
  end.

Definition sort_eqb (s r : sort) : bool :=
  match s, r with Nat, Nat | Ind, Ind | Formula, Formula => true | _, _ => false end.
Definition of_sort (s : sort) := filter (fun v => sort_eqb s (value_sort v)).
Definition pick (i : nat) (vs : list (value D)) : value D := nth i vs (Number 0).

(** [bound] holds the values of the quantifiers around a term, the innermost first. *)
Definition operation (a : assignment D) (bound : list (value D)) (h : head) vs : value D :=
  match h with
  | Zero => Number 0
  | Plus k => Number (number (pick 0 vs) + N.to_nat k)
  | Param i => Number (parameter a i)
  | Bound s i => cast s (pick i (of_sort s bound))
  | Slot s i => cast s (slot a s i)
  | Free s x => cast s (free a s x vs)
  | Apply s f => cast s (meaning M f vs)
  | Equals _ => Truth (pick 0 vs = pick 1 vs)
  | Top => Truth True
  | Bottom => Truth False
  | Not => Truth (~ truth (pick 0 vs))
  | And => Truth (truth (pick 0 vs) /\ truth (pick 1 vs))
  | Or => Truth (truth (pick 0 vs) \/ truth (pick 1 vs))
  | Implies => Truth (truth (pick 0 vs) -> truth (pick 1 vs))
  end.

Fixpoint eval (a : assignment D) (bound : list (value D)) (t : term) : value D :=
  match t with
  | Node h arguments => operation a bound h (map (eval a bound) arguments)
  | Bind Universal s A => Truth (forall v, value_sort v = s -> truth (eval a (v :: bound) A))
  | Bind Existential s A => Truth (exists v, value_sort v = s /\ truth (eval a (v :: bound) A))
  end.

Definition holds (a : assignment D) (A : term) : Prop := truth (eval a [] A).

(** For all values of the parameters and variables: if every formula on the left holds, then
    some formula on the right does. *)
Definition valid (S : sequent) : Prop :=
  forall a, (forall A, In (Left, A) S -> holds a A) -> exists B, In (Right, B) S /\ holds a B.

(** The equations of f hold for all values of their variables. *)
Definition obeys (Sigma : signature) (f : symbol) : Prop :=
  forall e, In e (equations_of (nth_error Sigma f)) ->
  forall a bound, eval a bound (lhs e) = eval a bound (rhs e).

Definition is_model (Sigma : signature) : Prop := forall f, obeys Sigma f.

End Evaluation.
