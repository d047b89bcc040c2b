(* From the bytes of a certificate to the arguments of [Checker.check]. This follows spec/format.md. *)

open Checker
open Verdict

type term = (head, quantifier, sort) Tree.t
type kind = Silk | Lk

type certificate = {
  address : string;
  kind : kind;
  names : string array;
  declarations : declaration array;
  steps : step list;
  has_further_parameters : bool;
  options : options;
}

(* What the records so far have made. *)
type state = {
  is_lk : bool;
  version : int;
  symbols : (int, string * declaration) Hashtbl.t;
  taken_names : (string, unit) Hashtbl.t;
  made : (int, term) Hashtbl.t;
  mutable awaits_equations : bool;
  mutable latest_steps : step list;
  mutable further_parameters : bool;
  mutable identity : bool;
}

let magic : string = "\x89SiLK\r\n\x1a"
let address_bytes : int = 32

(* Sorts in the order of their codes. *)
let sorts : sort array = [| Nat; Ind; Formula |]

(* Fields *)

let sort : Cursor.t -> sort = Cursor.one_of sorts "sort"
let symbol (state : state) : Cursor.t -> int = Cursor.below (Hashtbl.length state.symbols) "symbol"

let declared (state : state) (f : int) : declaration option =
  Option.map snd (Hashtbl.find_opt state.symbols f)

let term (state : state) (cursor : Cursor.t) : term =
  let count = Hashtbl.length state.made in
  Hashtbl.find state.made (count - 1 - Cursor.below count "term at the distance" cursor)

let numeral (value : int64) : n =
  let rec positive value =
    let high = Int64.shift_right_logical value 1 in
    if high = 0L then XH
    else if Int64.logand value 1L = 1L then XI (positive high)
    else XO (positive high)
  in
  if value = 0L then N0 else Npos (positive value)

let substitution (state : state) (cursor : Cursor.t) : substitution =
  let indices = Cursor.list (term state) cursor in
  let terms = Cursor.list (Cursor.pair (symbol state) (term state)) cursor in
  let schematic = Cursor.list (Cursor.pair (symbol state) (symbol state)) cursor in
  { indices; terms; schematic }

let sequent (state : state) (cursor : Cursor.t) : sequent =
  let formulas side = Cursor.list (fun cursor -> (side, term state cursor)) in
  let left, right = Cursor.pair (formulas Left) (formulas Right) cursor in
  left @ right

(* Records *)

let require_nothing_awaited (state : state) : unit =
  require (not state.awaits_equations) "a defined symbol still waits for its equations"

let declare (state : state) (cursor : Cursor.t) : unit =
  require_nothing_awaited state;
  let name = Cursor.name cursor in
  let role_of = Cursor.one_of [| Uninterpreted; FreeVariable; Defined ([], []) |] "role" cursor in
  let argument_sorts, result_sort = Cursor.pair (Cursor.list sort) sort cursor in
  require (not (Hashtbl.mem state.taken_names name)) "two symbols share a name";
  Hashtbl.add state.taken_names name ();
  Hashtbl.add state.symbols (Hashtbl.length state.symbols)
    (name, { role_of; argument_sorts; result_sort });
  state.awaits_equations <- role_of = Defined ([], [])

let define (state : state) (cursor : Cursor.t) : unit =
  require state.awaits_equations "no defined symbol waits for equations";
  let equation cursor =
    let lhs, rhs = Cursor.pair (term state) (term state) cursor in
    { lhs; rhs }
  in
  let equations, order = Cursor.pair (Cursor.list equation) (Cursor.list Cursor.word) cursor in
  let f = Hashtbl.length state.symbols - 1 in
  let name, declaration = Hashtbl.find state.symbols f in
  Hashtbl.replace state.symbols f (name, { declaration with role_of = Defined (equations, order) });
  state.awaits_equations <- false

let term_record (state : state) (code : int) (cursor : Cursor.t) : term =
  let node head arity = Tree.Node (head, List.init arity (fun _ -> term state cursor)) in
  match code with
  | 4 -> node Zero 0
  | 5 -> node (Plus (numeral (Cursor.number cursor))) 1
  | 6 ->
      let i = Cursor.word cursor in
      if i > 0 then state.further_parameters <- true;
      node (Param i) 0
  | 7 | 8 ->
      let s, i = Cursor.pair sort Cursor.word cursor in
      node (if code = 7 then Bound (s, i) else Slot (s, i)) 0
  | 9 ->
      let f, arguments = Cursor.pair (symbol state) (Cursor.list (term state)) cursor in
      let _, d = Hashtbl.find state.symbols f in
      let s = d.result_sort in
      Tree.Node ((if is_variable d then Free (s, f) else Apply (s, f)), arguments)
  | 10 -> node Top 0
  | 11 -> node Bottom 0
  | 12 -> node Not 1
  | 13 -> node And 2
  | 14 -> node Or 2
  | 15 -> node Implies 2
  | 53 ->
      state.identity <- true;
      node (Equals (sort cursor)) 2
  | _ ->
      let s, body = Cursor.pair sort (term state) cursor in
      Tree.Bind ((if code = 16 then Universal else Existential), s, body)

let make (state : state) (t : term) : unit =
  require (root_is_sorted (declared state) t) "a term is ill sorted";
  let merged = match t with Tree.Node (Plus k, [ u ]) -> plus k u | _ -> t in
  Hashtbl.add state.made (Hashtbl.length state.made) merged

let leaf_record (state : state) (code : int) (cursor : Cursor.t) : step =
  let place = Cursor.below 3 "place" cursor in
  if state.is_lk then
    require (place = if state.latest_steps = [] then 0 else 1) "an LK proof has one base case only";
  let leaf =
    match code with
    | 18 -> Identity (term state cursor)
    | 19 -> TopRight
    | 20 -> BottomLeft
    | 21 ->
        let group, by = Cursor.pair Cursor.word (substitution state) cursor in
        Link (group, by)
    | 22 -> SelfLink (substitution state cursor)
    | _ -> Reflexivity (term state cursor)
  in
  match place with 0 -> Ax1R leaf | 1 -> Ax2R leaf | _ -> AxL leaf

let rule_record (state : state) (code : int) (cursor : Cursor.t) : step =
  let principal = term state cursor in
  match code with
  | 23 -> Rho1 (Weaken (Left, principal))
  | 24 -> Rho1 (Weaken (Right, principal))
  | 25 -> Rho1 (Contract (Left, principal))
  | 26 -> Rho1 (Contract (Right, principal))
  | 27 -> Rho2 (Cut principal)
  | 28 -> Rho1 (NotLeft principal)
  | 29 -> Rho1 (NotRight principal)
  | 30 -> Rho1 (AndLeft principal)
  | 31 -> Rho2 (AndRight principal)
  | 32 -> Rho2 (OrLeft principal)
  | 33 -> Rho1 (OrRight principal)
  | 34 -> Rho2 (ImpliesLeft principal)
  | 35 -> Rho1 (ImpliesRight principal)
  | 36 -> Rho1 (ForallLeft (principal, term state cursor))
  | 37 -> Rho1 (ForallRight (principal, term state cursor))
  | 38 -> Rho1 (ExistsLeft (principal, term state cursor))
  | 39 -> Rho1 (ExistsRight (principal, term state cursor))
  | 40 -> Rho1 (Rewrite (Left, principal, term state cursor))
  | 41 -> Rho1 (Rewrite (Right, principal, term state cursor))
  | _ ->
      let identity, places = Cursor.pair (term state) (term state) cursor in
      Rho1 (ReplaceEquals ((if code = 55 then Left else Right), principal, identity, places))

let step_record (state : state) (code : int) (cursor : Cursor.t) : step =
  match code with
  | _ when code <= 22 || code = 54 -> leaf_record state code cursor
  | _ when code <= 41 || code >= 55 -> rule_record state code cursor
  | 42 -> CcR
  | 43 -> CcL
  | 44 -> Br
  | 45 -> ClBc (Plain (sequent state cursor))
  | 46 -> ClBc (Invariant (sequent state cursor))
  | 47 -> ClLke
  | 48 -> ClSc
  | 49 -> Copy (Cursor.word cursor)
  | 50 -> Shelve
  | 51 -> Unshelve (Cursor.word cursor)
  | _ -> Focus (Cursor.word cursor)

let newest_version : int = 2
let codes (version : int) : int = if version = 1 then 53 else 57
let closing_codes : int list = [ 47; 48 ]
let codes_not_in_lk : int list = [ 6; 21; 22; 42; 43; 44; 46; 48; 52 ]

let rec records (state : state) (previous : int) (cursor : Cursor.t) : unit =
  let code = Cursor.below (codes state.version) "record with the code" cursor in
  Work.spend 1;
  require (not (state.is_lk && List.mem code codes_not_in_lk)) "an LK proof cannot hold this record";
  (match code with
  | 0 ->
      require_nothing_awaited state;
      require (Cursor.take cursor 4 = "KLiS") "the end record is wrong";
      require (cursor.position = String.length cursor.bytes) "bytes follow the end record"
  | 1 -> declare state cursor
  | 2 -> define state cursor
  | 3 ->
      require (List.mem previous closing_codes) "a label does not follow the closing of a group";
      ignore (Cursor.pair Cursor.name (Cursor.list Cursor.name) cursor)
  | _ when code <= 17 || code = 53 -> make state (term_record state code cursor)
  | _ ->
      require_nothing_awaited state;
      state.latest_steps <- step_record state code cursor :: state.latest_steps);
  if code <> 0 then records state code cursor

(* The envelope *)

let contents (address : string) (cursor : Cursor.t) : certificate =
  let version = Cursor.number cursor in
  require (version <> 0L) "there is no format version 0";
  if Int64.unsigned_compare version (Int64.of_int newest_version) > 0 then
    decline (Printf.sprintf "format version %Lu is too new" version);
  let kind = Cursor.one_of [| Silk; Lk |] "kind" cursor in
  let state =
    { is_lk = kind = Lk; version = Int64.to_int version;
      symbols = Hashtbl.create 16; taken_names = Hashtbl.create ~random:true 16;
      made = Hashtbl.create 256; awaits_equations = false; latest_steps = [];
      further_parameters = false; identity = false }
  in
  records state 0 cursor;
  require
    (not (state.identity && List.exists (Hashtbl.mem state.taken_names) [ "="; "=nat" ]))
    "a symbol named = or =nat stands beside identity";
  let symbols = Array.init (Hashtbl.length state.symbols) (Hashtbl.find state.symbols) in
  { address; kind; names = Array.map fst symbols; declarations = Array.map snd symbols;
    steps = List.rev state.latest_steps; has_further_parameters = state.further_parameters;
    options = { open_links = state.version >= 2; makes_identity = state.identity } }

let read (file : string) : certificate =
  require (String.starts_with ~prefix:magic file) "this is not a certificate";
  let length = String.length file - address_bytes in
  require (length >= String.length magic) "the certificate ends too soon";
  let bytes, address = (String.sub file 0 length, String.sub file length address_bytes) in
  require (Blake3.hash bytes = address) "the certificate is damaged: its hash does not match";
  let cursor = { Cursor.bytes; position = String.length magic } in
  try contents address cursor
  with Rejected why -> reject (Printf.sprintf "before byte %d: %s" cursor.position why)
