(* The verdict on the bytes of one certificate. *)

open Checker

type proof = {
  kind : string;
  address : string;
  statement : string;
  inferences : int;
  extensions : string list;
}

let rec explain (names : string array) : fault -> string = function
  | AtStep (number, why) -> Printf.sprintf "step %d: %s" (number + 1) (explain names why)
  | OutOfFuel -> Verdict.decline "rewriting ran out of fuel"
  | BadDeclaration f -> Printf.sprintf "the signature or an equation of %s is not admitted" names.(f)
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

(* In the order of "Extensions" in spec/calculus.md. The steps have been accepted. *)
let extensions (certificate : Reader.certificate) : string list =
  let lemmas, opened, focus = (Hashtbl.create 4, ref 0, ref 0) in
  let follow = function
    | Ax1R _ -> focus := !opened; incr opened
    | Focus group -> focus := group
    | ClLke -> Hashtbl.add lemmas !focus ()
    | _ -> ()
  in
  List.iter follow certificate.steps;
  let some_step test = List.exists test certificate.steps in
  let some_leaf test = some_step (function Ax1R l | Ax2R l | AxL l -> test l | _ -> false) in
  let total = lazy (total_functions (Array.to_list certificate.declarations)) in
  let is_open = function
    | Link (_, by) | SelfLink by -> not (List.for_all (uses_only (Lazy.force total)) by.indices)
    | _ -> false
  in
  [ ("base-link", some_step (function Ax1R (Link _) | Ax2R (Link _) -> true | _ -> false));
    ("lemma-link", some_leaf (function Link (group, _) -> Hashtbl.mem lemmas group | _ -> false));
    ("further-parameters", certificate.has_further_parameters);
    ("copy", some_step (function Copy _ -> true | _ -> false));
    ("truth-axioms", some_leaf (function TopRight | BottomLeft -> true | _ -> false));
    ("equality", certificate.options.makes_identity);
    ("open-link", certificate.options.open_links && some_leaf is_open) ]
  |> List.filter_map (fun (name, is_used) -> if is_used then Some name else None)

let inferences (certificate : Reader.certificate) : int =
  let counts = function
    | Shelve | Unshelve _ | Focus _ -> false
    | ClBc _ | ClLke -> certificate.kind = Silk
    | _ -> true
  in
  List.length (List.filter counts certificate.steps)

(* Rewriting has as much fuel as there is work, so that there is one limit to raise. *)
let verify ~(work : int) (file : string) : proof =
  Work.within work @@ fun () ->
  let certificate = Reader.read file in
  let declarations = Array.to_list certificate.declarations in
  match check certificate.options work declarations certificate.steps with
  | Fail why -> Verdict.reject (explain certificate.names why)
  | Ok statement ->
      { kind = (match certificate.kind with Silk -> "silk" | Lk -> "lk");
        address = Blake3.to_hex certificate.address;
        statement = Blake3.to_hex (Statement.hash certificate statement);
        inferences = inferences certificate;
        extensions = extensions certificate }
