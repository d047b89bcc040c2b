(** The rules of LK with premises, with those for rewriting and identity.
    Compare kernel/src/rules/lk.rs. *)

From Silk Require Export Normalize.

(** The first term of a rule is its principal formula, as it stands in the conclusion. *)
Inductive unary_rule :=
| Weaken (at_side : side) (A : term)
| Contract (at_side : side) (A : term)
| NotLeft (F : term) | NotRight (F : term)
| AndLeft (F : term) | OrRight (F : term) | ImpliesRight (F : term)
| ForallLeft (F witness : term) | ExistsRight (F witness : term)
| ForallRight (F eigenvariable : term) | ExistsLeft (F eigenvariable : term)
| Rewrite (at_side : side) (new old : term)
| ReplaceEquals (at_side : side) (new identity places : term).

Inductive binary_rule :=
| Cut (A : term) | AndRight (F : term) | OrLeft (F : term) | ImpliesLeft (F : term).

(** * Sequents as multisets *)

Definition same_entry (x y : side * term) : bool :=
  match fst x, fst y with Left, Left | Right, Right => snd x == snd y | _, _ => false end.

(** Takes one occurrence of each of the formulas away. *)
Fixpoint without (formulas S : sequent) : result sequent :=
  match formulas with
  | [] => Ok S
  | x :: others =>
      let* (_, rest) := or_else (take (same_entry x) S) Missing in without others rest
  end.

Definition same_sequent (S T : sequent) : bool :=
  match without S T with Ok [] => true | _ => false end.

Definition replace (auxiliary : sequent) (principal : side * term) (S : sequent) :=
  let* context := without auxiliary S in Ok (principal :: context).

(** * The rules *)

Definition operand (F : term) : result term :=
  match F with Node Not [A] => Ok A | _ => Fail WrongConnective end.

Definition operands (connective : head) (F : term) : result (term * term) :=
  match F with
  | Node h [A; B] => require head_eqb h connective else WrongConnective; Ok (A, B)
  | _ => Fail WrongConnective
  end.

Definition contract (at_side : side) (A : term) :=
  replace [(at_side, A); (at_side, A)] (at_side, A).

Definition not_left F S := let* A := operand F in replace [(Right, A)] (Left, F) S.
Definition not_right F S := let* A := operand F in replace [(Left, A)] (Right, F) S.

Definition and_left F S :=
  let* (A, B) := operands And F in replace [(Left, A); (Left, B)] (Left, F) S.
Definition or_right F S :=
  let* (A, B) := operands Or F in replace [(Right, A); (Right, B)] (Right, F) S.
Definition implies_right F S :=
  let* (A, B) := operands Implies F in replace [(Left, A); (Right, B)] (Right, F) S.

(** The contexts of two premises, once each has given up its auxiliary formula. *)
Definition join (x y : side * term) (principal S T : sequent) : result sequent :=
  let* S := without [x] S in let* T := without [y] T in Ok (principal ++ S ++ T).

Definition cut A S T := join (Right, A) (Left, A) [] S T.
Definition and_right F S T :=
  let* (A, B) := operands And F in join (Right, A) (Right, B) [(Right, F)] S T.
Definition or_left F S T :=
  let* (A, B) := operands Or F in join (Left, A) (Left, B) [(Left, F)] S T.
Definition implies_left F S T :=
  let* (A, B) := operands Implies F in join (Right, A) (Left, B) [(Left, F)] S T.

Definition binary (rule : binary_rule) : sequent -> sequent -> result sequent :=
  match rule with
  | Cut A => cut A
  | AndRight F => and_right F
  | OrLeft F => or_left F
  | ImpliesLeft F => implies_left F
  end.

Definition lacks (x : symbol) : term -> bool :=
  every_head (fun h => match h with Free _ y => negb (x =? y) | _ => true end).

(** The term is a variable v or z(t), and that symbol is free nowhere in the conclusion. *)
Definition require_fresh (v : term) (conclusion : sequent) : result sequent :=
  match v with
  | Node (Free _ x) _ =>
      require forallb (fun A => lacks x (snd A)) conclusion else NotFresh; Ok conclusion
  | _ => Fail NotAnEigenvariable
  end.

Section Rules.
Variable declared : symbol -> option declaration.
Variable fuel : nat.

Definition weaken (at_side : side) (A : term) (S : sequent) : result sequent :=
  require closed declared Formula A else NotClosed; Ok ((at_side, A) :: S).

(** Replaces A(t) by F, which is Qx.A(x). *)
Definition quantify (at_side : side) (Q : quantifier) (F t : term) (S : sequent) :=
  match F with
  | Bind q s A =>
      require quantifier_eqb q Q else WrongConnective;
      require closed declared Formula F && closed declared s t else NotClosed;
      replace [(at_side, instantiate A t)] (at_side, F) S
  | _ => Fail WrongConnective
  end.

Definition forall_left := quantify Left Universal.
Definition exists_right := quantify Right Existential.
Definition forall_right F v S := let* S := quantify Right Universal F v S in require_fresh v S.
Definition exists_left F v S := let* S := quantify Left Existential F v S in require_fresh v S.

Definition rewrite (at_side : side) (new old : term) (S : sequent) : result sequent :=
  require closed declared Formula new else NotClosed;
  let* conclusion := replace [(at_side, old)] (at_side, new) S in
  let* A := normalize declared fuel new in
  let* B := normalize declared fuel old in
  require A == B else NotConvertible; Ok conclusion.

(** With s = t on the left, replaces A(s) by A(t), or A(t) by A(s). [places] is ∀x.A(x). *)
Definition replace_equals (at_side : side) (new identity places : term) (S : sequent) :=
  match identity, places with
  | Node (Equals r) [s; t], Bind Universal r' A =>
      require sort_eqb r r' else NotAReplacement;
      require closed declared Formula places && closed declared r s && closed declared r t
        else NotClosed;
      let* old :=
        if new == instantiate A t then Ok (instantiate A s)
        else require new == instantiate A s else NotAReplacement; Ok (instantiate A t) in
      let* context := without [(Left, identity); (at_side, old)] S in
      Ok ((Left, identity) :: (at_side, new) :: context)
  | _, _ => Fail WrongConnective
  end.

Definition unary (rule : unary_rule) : sequent -> result sequent :=
  match rule with
  | Weaken at_side A => weaken at_side A
  | Contract at_side A => contract at_side A
  | NotLeft F => not_left F
  | NotRight F => not_right F
  | AndLeft F => and_left F
  | OrRight F => or_right F
  | ImpliesRight F => implies_right F
  | ForallLeft F t => forall_left F t
  | ExistsRight F t => exists_right F t
  | ForallRight F v => forall_right F v
  | ExistsLeft F v => exists_left F v
  | Rewrite at_side new old => rewrite at_side new old
  | ReplaceEquals at_side new identity places => replace_equals at_side new identity places
  end.

End Rules.
