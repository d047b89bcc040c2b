(** The language. A formula is a term of sort [Formula]. *)

From Coq Require Export List NArith.
Export ListNotations.

Inductive sort := Nat | Ind | Formula.

(** Symbols are numbered from 0 as they are declared. *)
Definition symbol := nat.

Inductive head :=
| Zero
| Plus (k : N)                  (* k successors of the argument *)
| Param (i : nat)               (* parameter 0 is the paper's n *)
| Bound (s : sort) (i : nat)    (* a de Bruijn index, which counts quantifiers of sort s only *)
| Slot (s : sort) (i : nat)     (* a variable of an equation *)
| Free (s : sort) (x : symbol)  (* a free variable or, with an argument, a schematic one *)
| Apply (s : sort) (f : symbol) (* a function with values of sort s, or a predicate *)
| Equals (s : sort)             (* identity, between two terms of sort s *)
| Top | Bottom | Not | And | Or | Implies.

Inductive quantifier := Universal | Existential.

Inductive term :=
| Node (h : head) (arguments : list term)
| Bind (q : quantifier) (s : sort) (body : term).

Inductive side := Left | Right.

(** Formulas with their sides. The order carries no meaning. *)
Definition sequent := list (side * term).

Record equation := { lhs : term; rhs : term }.

Inductive role :=
| Uninterpreted
| FreeVariable
| Defined (equations : list equation) (order : list nat).

Record declaration := { role_of : role; argument_sorts : list sort; result_sort : sort }.

(** The declaration of symbol f stands at place f. *)
Definition signature := list declaration.

Definition equations_of (declared : option declaration) : list equation :=
  match declared with
  | Some {| role_of := Defined equations _ |} => equations
  | _ => []
  end.

(** [part u t]: u is t, or stands somewhere in it. *)
Inductive part (u : term) : term -> Prop :=
| part_itself : part u u
| part_argument h arguments t : In t arguments -> part u t -> part u (Node h arguments)
| part_body q s body : part u body -> part u (Bind q s body).

Definition mentions (t : term) (f : symbol) : Prop :=
  exists s arguments, part (Node (Apply s f) arguments) t.

(** The symbols of a sequent, those of their equations, and so on. *)
Inductive reaches (Sigma : signature) (S : sequent) : symbol -> Prop :=
| reaches_directly side A f : In (side, A) S -> mentions A f -> reaches Sigma S f
| reaches_through f e g :
    reaches Sigma S f -> In e (equations_of (nth_error Sigma f)) ->
    mentions (lhs e) g \/ mentions (rhs e) g -> reaches Sigma S g.
