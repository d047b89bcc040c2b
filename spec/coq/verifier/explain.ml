(* The words for what the extracted verifier returns. *)

open Checker

let text (bytes : char list) : string =
  let buffer = Buffer.create 64 in
  List.iter (Buffer.add_char buffer) bytes;
  Buffer.contents buffer

let count (value : n) : int = N.to_nat value
let kind : kind -> string = function SiLKProof -> "silk" | LKProof -> "lk"

let extension : extension -> string = function
  | BaseLink -> "base-link"
  | LemmaLink -> "lemma-link"
  | FurtherParameters -> "further-parameters"
  | CopyStep -> "copy"
  | TruthAxioms -> "truth-axioms"
  | Equality -> "equality"
  | OpenLink -> "open-link"

let flaw : flaw -> string = function
  | NoMagic -> "this is not a certificate"
  | Damaged -> "the certificate is damaged: its hash does not match"
  | EndsTooSoon -> "the certificate ends too soon"
  | BadEnd -> "the end record is wrong, or bytes follow it"
  | BadNumber -> "a number is longer than it needs to be, or starts with fe or ff"
  | BadName -> "a name is empty, too long or not UTF-8, or holds a forbidden character"
  | VersionZero -> "there is no format version 0"
  | NoSuchKind -> "there is no such kind"
  | NoSuchCode -> "this version has no record with that code"
  | NoSuchSort -> "there is no such sort"
  | NoSuchRole -> "there is no such role"
  | NoSuchPlace -> "there is no such place"
  | NoSuchSymbol -> "there is no such symbol"
  | NoSuchTerm -> "there is no term at that distance"
  | NotAWord -> "a word has more than 32 bits"
  | IllSorted -> "a term is ill sorted"
  | NameTaken -> "two symbols share this name"
  | NamedLikeIdentity -> "a symbol named = or =nat stands beside identity"
  | EquationsAwaited -> "a defined symbol still waits for its equations"
  | NoEquationsAwaited -> "no defined symbol waits for equations"
  | StrayLabel -> "a label does not follow the closing of a group"
  | NotInLK -> "an LK proof cannot hold this record"

let rec is_decline : fault -> bool = function
  | OutOfFuel | NewerVersion | Unhashable -> true
  | AtStep (_, why) | AtRecord (_, why) | AboutSymbol (_, why) -> is_decline why
  | _ -> false

let rec fault ~(file_length : int) : fault -> string = function
  | AtStep (number, why) -> Printf.sprintf "step %d: %s" (number + 1) (fault ~file_length why)
  | AtRecord (left, why) ->
      let start = file_length - address_length - count left in
      Printf.sprintf "the record at byte %d: %s" start (fault ~file_length why)
  | AboutSymbol (name, why) -> Printf.sprintf "%s: %s" (text name) (fault ~file_length why)
  | Malformed what -> flaw what
  | OutOfFuel -> "rewriting ran out of fuel"
  | NewerVersion -> "the format version is too new"
  | Unhashable -> "the statement has a numeral of more than 64 bits"
  | BadDeclaration _ -> "its signature or one of its equations is not admitted"
  | NotClosed -> "a term is not closed, or has the wrong sort"
  | Missing -> "a premise lacks a formula that the rule takes"
  | WrongConnective -> "the principal formula is not of the form that the rule introduces"
  | NotAnEigenvariable -> "the eigenvariable is no variable"
  | NotFresh -> "the eigenvariable is free in the conclusion"
  | NotConvertible -> "the two formulas have different normal forms"
  | NoOpenGroup -> "there is no such open group"
  | NoSuchPair -> "the group has no such pair"
  | WrongCase -> "a pair is missing, or not in the state that the rule needs"
  | DifferentBases -> "the two pairs have different base cases"
  | DifferentSequents -> "a case does not end in the sequent that the rule needs"
  | NoInvariant -> "the base case was closed with no invariant"
  | PairsLeft -> "the group to close does not have exactly one pair"
  | NotAClosedGroup -> "a link goes to a group that is not closed"
  | SelfLinkInBase -> "a self link stands in a base case"
  | SelfLinkNotAtN -> "a self link goes to another index than n"
  | NotAnIndex -> "an index is open, which needs version 2 of the format"
  | BadSubstitution -> "a link replaces a symbol twice, or one that is not that kind of variable"
  | NotReflexive -> "the formula is not of the form t = t"
  | NotAReplacement -> "the principal formula does not have a side of the identity at the marked places"
  | PatternBesideIdentity -> "a definition has a pattern on individuals, beside identity"
  | Unfinished -> "the proof ends with an open group, or with none at all"
