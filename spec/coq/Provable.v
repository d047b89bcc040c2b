(** Provability in LK, with the rule ℰ and identity. Such a proof is a finite tree, with no link and
    no induction. The operations on terms are those of checker/Terms.v. *)

From Coq Require Export Permutation.
From Silk Require Export LK.

Definition numeral (k : nat) : term := plus (N.of_nat k) (Node Zero []).

(** The sequent with the numeral of [values i] for each parameter i. *)
Definition instance_at (values : nat -> nat) : sequent -> sequent :=
  let image _ h ts := match h with Param i => numeral (values i) | _ => node h ts end in
  map (fun A => (fst A, change image [] (snd A))).

Section Provable.
Variable Sigma : signature.

(** A proof that is used twice needs new eigenvariables. So past the last symbol come any number of
    copies of each variable. *)
Definition with_spares (f : symbol) : option declaration :=
  match nth_error Sigma f, nth_error Sigma (f mod length Sigma) with
  | Some d, _ => Some d
  | None, Some d => if is_variable d then Some d else None
  | None, None => None
  end.

(** Equal by the equations, used in either direction and at any place. *)
Inductive convertible : term -> term -> Prop :=
| by_equation f e values : In e (equations_of (nth_error Sigma f)) ->
    convertible (fill values (lhs e)) (fill values (rhs e))
| by_spelling k t : sort_of t = Nat -> convertible (Node (Plus k) [t]) (plus k t)
| in_argument h front back t u : convertible t u ->
    convertible (Node h (front ++ t :: back)) (Node h (front ++ u :: back))
| in_body q s A B : convertible A B -> convertible (Bind q s A) (Bind q s B)
| unchanged t : convertible t t
| backwards t u : convertible t u -> convertible u t
| in_turn t u v : convertible t u -> convertible u v -> convertible t v.

Notation closed s t := (closed with_spares s t = true).

Definition witness_side (q : quantifier) := match q with Universal => Left | Existential => Right end.
Definition eigen_side (q : quantifier) := match q with Universal => Right | Existential => Left end.

Inductive provable : sequent -> Prop :=
| lk_axiom A : closed Formula A -> provable [(Left, A); (Right, A)]
| lk_top : provable [(Right, Node Top [])]
| lk_bottom : provable [(Left, Node Bottom [])]
| lk_reflexivity s t : closed Formula (Node (Equals s) [t; t]) ->
    provable [(Right, Node (Equals s) [t; t])]
| lk_exchange G H : Permutation G H -> provable G -> provable H
| lk_weaken side A G : closed Formula A -> provable G -> provable ((side, A) :: G)
| lk_contract A G : provable (A :: A :: G) -> provable (A :: G)
| lk_cut A G H : provable ((Right, A) :: G) -> provable ((Left, A) :: H) -> provable (G ++ H)
| lk_not_left A G : provable ((Right, A) :: G) -> provable ((Left, Node Not [A]) :: G)
| lk_not_right A G : provable ((Left, A) :: G) -> provable ((Right, Node Not [A]) :: G)
| lk_and_left A B G : provable ((Left, A) :: (Left, B) :: G) -> provable ((Left, Node And [A; B]) :: G)
| lk_and_right A B G H : provable ((Right, A) :: G) -> provable ((Right, B) :: H) ->
    provable ((Right, Node And [A; B]) :: G ++ H)
| lk_or_left A B G H : provable ((Left, A) :: G) -> provable ((Left, B) :: H) ->
    provable ((Left, Node Or [A; B]) :: G ++ H)
| lk_or_right A B G : provable ((Right, A) :: (Right, B) :: G) -> provable ((Right, Node Or [A; B]) :: G)
| lk_implies_left A B G H : provable ((Right, A) :: G) -> provable ((Left, B) :: H) ->
    provable ((Left, Node Implies [A; B]) :: G ++ H)
| lk_implies_right A B G : provable ((Left, A) :: (Right, B) :: G) ->
    provable ((Right, Node Implies [A; B]) :: G)
| lk_witness q s A t G : closed Formula (Bind q s A) -> closed s t ->
    provable ((witness_side q, instantiate A t) :: G) -> provable ((witness_side q, Bind q s A) :: G)
| lk_eigenvariable q s A x ts G : closed Formula (Bind q s A) -> closed s (Node (Free s x) ts) ->
    forallb (fun B => lacks x (snd B)) ((eigen_side q, Bind q s A) :: G) = true ->
    provable ((eigen_side q, instantiate A (Node (Free s x) ts)) :: G) ->
    provable ((eigen_side q, Bind q s A) :: G)
| lk_rewrite side A B G : closed Formula B -> convertible A B ->
    provable ((side, A) :: G) -> provable ((side, B) :: G)
| lk_replace side r s t A old new G :
    closed Formula (Bind Universal r A) -> closed r s -> closed r t ->
    (old, new) = (s, t) \/ (old, new) = (t, s) ->
    provable ((Left, Node (Equals r) [s; t]) :: (side, instantiate A old) :: G) ->
    provable ((Left, Node (Equals r) [s; t]) :: (side, instantiate A new) :: G).

End Provable.
