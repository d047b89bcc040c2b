(* The statement hash of spec/format.md. *)

open Checker
module Numbers = Set.Make (Int)

let byte (value : int) : string = String.make 1 (Char.chr value)

let u64 (value : int64) : string =
  let bytes = Bytes.create 8 in
  Bytes.set_int64_le bytes 0 value;
  Bytes.to_string bytes

let count (value : int) : string = u64 (Int64.of_int value)
let counted (parts : string list) : string = String.concat "" (count (List.length parts) :: parts)
let sorted (parts : string list) : string = counted (List.sort String.compare parts)
let sort : sort -> string = function Nat -> byte 0 | Ind -> byte 1 | Formula -> byte 2

let numeral (value : n) : string =
  let rec bits room value =
    if room = 0 then Verdict.decline "the statement has a numeral of more than 64 bits";
    match value with
    | XH -> 1L
    | XO high -> Int64.shift_left (bits (room - 1) high) 1
    | XI high -> Int64.succ (Int64.shift_left (bits (room - 1) high) 1)
  in
  u64 (match value with N0 -> 0L | Npos value -> bits 64 value)

let rec iter_heads (visit : head -> unit) (t : Reader.term) : unit =
  Work.spend 1;
  (match t with Tree.Node (head, _) -> visit head | Tree.Bind _ -> ());
  List.iter (iter_heads visit) (children t)

(* The symbols that the formulas reach, and their parameters. *)
let reach (declarations : declaration array) (formulas : Reader.term list) : int list * int list =
  let symbols, parameters, waiting = (ref Numbers.empty, ref Numbers.empty, Stack.create ()) in
  let visit = function
    | Param i -> parameters := Numbers.add i !parameters
    | (Free (_, f) | Apply (_, f)) when not (Numbers.mem f !symbols) ->
        symbols := Numbers.add f !symbols;
        equations_of (Some declarations.(f))
        |> List.iter (fun e -> Stack.push e.lhs waiting; Stack.push e.rhs waiting)
    | _ -> ()
  in
  List.iter (fun formula -> Stack.push formula waiting) formulas;
  while not (Stack.is_empty waiting) do
    iter_heads visit (Stack.pop waiting)
  done;
  (Numbers.elements !symbols, Numbers.elements !parameters)

(* Hashing one node takes about as long as so many units of work. *)
let work_per_node : int = 100

let hash (certificate : Reader.certificate) (statement : sequent) : string =
  let symbols, parameters = reach certificate.declarations (List.map snd statement) in
  let ranks = Hashtbl.create 4 in
  List.iteri (fun rank i -> Hashtbl.add ranks i rank) parameters;
  let name f = byte (String.length certificate.names.(f)) ^ certificate.names.(f) in
  let root : Reader.term -> string = function
    | Tree.Node (Zero, _) -> byte 4
    | Tree.Node (Plus k, _) -> byte 5 ^ numeral k
    | Tree.Node (Param i, _) -> byte 6 ^ count (Hashtbl.find ranks i)
    | Tree.Node (Bound (s, i), _) -> byte 7 ^ sort s ^ count i
    | Tree.Node (Slot (s, i), _) -> byte 8 ^ sort s ^ count i
    | Tree.Node ((Free (_, f) | Apply (_, f)), _) -> byte 9 ^ name f
    | Tree.Node (Top, _) -> byte 10
    | Tree.Node (Bottom, _) -> byte 11
    | Tree.Node (Not, _) -> byte 12
    | Tree.Node (And, _) -> byte 13
    | Tree.Node (Or, _) -> byte 14
    | Tree.Node (Implies, _) -> byte 15
    | Tree.Node (Equals s, _) -> byte 53 ^ sort s
    | Tree.Bind (Universal, s, _) -> byte 16 ^ sort s
    | Tree.Bind (Existential, s, _) -> byte 17 ^ sort s
  in
  let rec encoding t =
    Work.spend work_per_node;
    String.concat "" (root t :: List.map as_child (children t))
  and as_child t =
    let bytes = encoding t in
    if String.length bytes <= 255 then bytes else byte 0xff ^ Blake3.hash bytes
  in
  let digest t = Blake3.hash (encoding t) in
  let side wanted =
    sorted (List.filter_map (fun (at, t) -> if at = wanted then Some (digest t) else None) statement)
  in
  let describe f =
    let d = certificate.declarations.(f) in
    let role = match d.role_of with Uninterpreted -> 0 | FreeVariable -> 1 | Defined _ -> 2 in
    name f ^ byte role ^ counted (List.map sort d.argument_sorts) ^ sort d.result_sort
    ^ sorted (List.map (fun e -> digest e.lhs ^ digest e.rhs) (equations_of (Some d)))
  in
  let by_name f g = String.compare certificate.names.(f) certificate.names.(g) in
  let described = counted (List.map describe (List.sort by_name symbols)) in
  Blake3.hash ("silk statement 1" ^ side Left ^ side Right ^ described)
