(** Checks that can fail, and a few operations on lists. *)

From Coq Require Export Arith Bool.
From Silk Require Export Syntax.

(** How bytes can fail to be a certificate. *)
Inductive flaw :=
| NoMagic | Damaged | EndsTooSoon | BadEnd | BadNumber | BadName | VersionZero
| NoSuchKind | NoSuchCode | NoSuchSort | NoSuchRole | NoSuchPlace | NoSuchSymbol | NoSuchTerm
| NotAWord | IllSorted | NameTaken | NamedLikeIdentity | EquationsAwaited | NoEquationsAwaited
| StrayLabel | NotInLK.

(** Why a check failed. The first three say nothing about the proof. *)
Inductive fault :=
| OutOfFuel | NewerVersion | Unhashable
| Malformed (what : flaw)
| AtRecord (bytes_left : N) (why : fault)
| AboutSymbol (name : list Byte.byte) (why : fault)
| BadDeclaration (f : symbol)
| NotClosed | Missing | WrongConnective | NotAnEigenvariable | NotFresh | NotConvertible
| NoOpenGroup | NoSuchPair | WrongCase | DifferentBases | DifferentSequents | NoInvariant
| PairsLeft | NotAClosedGroup | SelfLinkInBase | SelfLinkNotAtN | NotAnIndex | BadSubstitution
| NotReflexive | NotAReplacement | PatternBesideIdentity | Unfinished
| AtStep (number : nat) (why : fault).

Inductive result (A : Type) := Ok (value : A) | Fail (why : fault).
Arguments Ok {A}. Arguments Fail {A}.

Notation "'let*' x ':=' first 'in' rest" :=
  (match first with Ok x => rest | Fail why => Fail why end)
  (at level 200, x pattern, rest at level 200).

Notation "'require' condition 'else' why ; rest" :=
  (if condition : bool then rest else Fail why)
  (at level 200, condition at level 100, why at level 10, rest at level 200).

Definition or_else {A} (found : option A) (why : fault) : result A :=
  match found with Some x => Ok x | None => Fail why end.

Definition map_result {A B} (f : A -> result B) :=
  fix each (xs : list A) : result (list B) :=
    match xs with
    | [] => Ok []
    | x :: xs => let* y := f x in let* ys := each xs in Ok (y :: ys)
    end.

(** The lists have one length, and each two elements at one place pass the test. *)
Definition all2 {A B} (test : A -> B -> bool) :=
  fix each (xs : list A) (ys : list B) : bool :=
    match xs, ys with
    | [], [] => true
    | x :: xs, y :: ys => test x y && each xs ys
    | _, _ => false
    end.

Definition flat_map2 {A B C} (f : A -> B -> list C) :=
  fix each (xs : list A) (ys : list B) : list C :=
    match xs, ys with
    | x :: xs, y :: ys => f x y ++ each xs ys
    | _, _ => []
    end.

(** Each element passes the test with each later one. *)
Fixpoint pairwise {A} (test : A -> A -> bool) (xs : list A) : bool :=
  match xs with
  | [] => true
  | x :: xs => forallb (test x) xs && pairwise test xs
  end.

(** The first element that passes the test, and all the others. *)
Fixpoint take {A} (test : A -> bool) (xs : list A) : option (A * list A) :=
  match xs with
  | [] => None
  | x :: xs =>
      if test x then Some (x, xs)
      else match take test xs with Some (y, ys) => Some (y, x :: ys) | None => None end
  end.

Definition lookup {A} (key : nat) (entries : list (nat * A)) : option A :=
  option_map snd (find (fun entry => fst entry =? key) entries).

Definition numbered {A} (xs : list A) : list (nat * A) := combine (seq 0 (length xs)) xs.
