(* The command line of silk-reference. *)

(* In order of precedence: the status of a run is the greatest that occurred. *)
type status = Verified | Declined | Rejected | Unreadable

let code : status -> int = function Verified -> 0 | Rejected -> 1 | Declined -> 2 | Unreadable -> 3

type proof = {
  kind : string;
  address : string;
  statement : string;
  inferences : int;
  extensions : string list;
}

type report = { status : status; proof : proof option; error : string option }

let as_json : bool ref = ref false
let paper_only : bool ref = ref false
let expected : string option ref = ref None
let work : int ref = ref 1_000_000_000

let usage : string =
  "Usage: silk-reference [OPTION]... FILE...\n\n\
   Check certificates with the checker that is proved sound in Coq.\n\
   FILE is a certificate, a folder of .bin and .cert files, or - for standard input.\n\
   Exit status: 0 verified, 1 rejected, 2 declined, 3 wrong usage or an unreadable file.\n"

let expect (hash : string) : unit =
  let hash = String.lowercase_ascii hash in
  if String.length hash <> 64 || not (String.for_all (String.contains "0123456789abcdef") hash) then
    raise (Arg.Bad "a statement hash is 64 hexadecimal digits");
  expected := Some hash

let limit_work (units : int) : unit =
  if units < 0 then raise (Arg.Bad "the work limit cannot be negative");
  work := units

let parse_arguments () : string list =
  let paths = ref [] in
  let add path = paths := path :: !paths in
  let options =
    Arg.align
      [ ("--json", Arg.Set as_json, " Print one JSON object for each file");
        ("--expect", Arg.String expect, "HASH Reject a proof of any other statement than this");
        ("--paper", Arg.Set paper_only, " Reject a proof that uses an extension");
        ("--max-work", Arg.Int limit_work, Printf.sprintf "UNITS For one file (default %d)" !work);
        ("--", Arg.Rest add, " Take what follows as files");
        ("-", Arg.Unit (fun () -> add "-"), "") ]
  in
  let wrong message = prerr_string message; exit (code Unreadable) in
  (try Arg.parse_argv Sys.argv options add usage with
  | Arg.Bad message -> wrong message
  | Arg.Help message -> print_string message; exit 0);
  if !paths = [] then wrong (Arg.usage_string options usage);
  List.rev !paths

let failure (status : status) (why : string) : report = { status; proof = None; error = Some why }

(* Each byte costs work, which also keeps a long file within the limit on memory. *)
let bytes_of (text : string) : char list =
  let rec from at later =
    Work.spend 1;
    if at < 0 then later else from (at - 1) (text.[at] :: later)
  in
  from (String.length text - 1) []

(* Hashing a short string takes about as long as so many units of work. *)
let work_per_hash : int = 100

let blake3 (bytes : char list) : char list =
  Work.spend work_per_hash;
  bytes_of (Blake3.hash (Explain.text bytes))

(* Rewriting has as much fuel as there is work, so that there is one limit to raise. *)
let verify (file : string) : (proof, status * string) result =
  let hex bytes = Blake3.to_hex (Explain.text bytes) in
  match Work.within !work (fun () -> Checker.verify blake3 !work (bytes_of file)) with
  | exception Work.Declined why -> Error (Declined, why)
  | Checker.Fail why ->
      let status = if Explain.is_decline why then Declined else Rejected in
      Error (status, Explain.fault ~file_length:(String.length file) why)
  | Checker.Ok { source; hash_of; inferences; extensions; _ } ->
      Ok
        { kind = Explain.kind source.kind_of; address = hex source.address; statement = hex hash_of;
          inferences; extensions = List.map Explain.extension extensions }

let judge (path : string) : report =
  match verify (Files.read path) with
  | exception Sys_error why -> failure Unreadable why
  | Error (status, why) -> failure status why
  | Ok proof ->
      let error =
        if Option.fold ~none:false ~some:(( <> ) proof.statement) !expected then
          Some "this proves another statement than the expected one"
        else if !paper_only && proof.extensions <> [] then
          Some "this uses an extension of the paper's calculus"
        else None
      in
      { status = (if error = None then Verified else Rejected); proof = Some proof; error }

(* The character at this place of a string and its length, if it is valid UTF-8 there. *)
let character_at (text : string) (at : int) : (int * int) option =
  let byte i = if at + i < String.length text then Char.code text.[at + i] else 0 in
  let continued length bits least =
    let rest = List.init (length - 1) (fun i -> byte (i + 1)) in
    let code = List.fold_left (fun code b -> (code lsl 6) lor (b land 0x3F)) (byte 0 land bits) rest in
    if List.for_all (fun b -> b lsr 6 = 2) rest && code >= least && Uchar.is_valid code then
      Some (code, length)
    else None
  in
  match byte 0 with
  | b when b lsr 7 = 0 -> Some (b, 1)
  | b when b lsr 5 = 0b110 -> continued 2 0x1F 0x80
  | b when b lsr 4 = 0b1110 -> continued 3 0x0F 0x800
  | b when b lsr 3 = 0b11110 -> continued 4 0x07 0x10000
  | _ -> None

(* Control characters are escaped, and what is not UTF-8 is replaced. *)
let escaped ~(also : string) (text : string) : string =
  let result = Buffer.create 64 in
  let rec from at =
    if at < String.length text then (
      let character = character_at text at in
      let code, length = Option.value character ~default:(0xFFFD, 1) in
      if code < 0x20 || (0x7F <= code && code < 0xA0) || String.contains also text.[at] then
        Printf.bprintf result "\\u%04x" code
      else Buffer.add_utf_8_uchar result (Uchar.of_int code);
      from (at + length))
  in
  from 0;
  Buffer.contents result

let verdict : status -> string = function
  | Verified -> "verified"
  | Rejected -> "rejected"
  | Declined | Unreadable -> "declined"

let print_json (path : string) (report : report) : unit =
  let text value = "\"" ^ escaped ~also:"\"\\" value ^ "\"" in
  let or_null show = Option.fold ~none:"null" ~some:show in
  let of_proof show = or_null show report.proof in
  [ ("file", text path);
    ("verdict", text (verdict report.status));
    ("status", string_of_int (code report.status));
    ("kind", of_proof (fun p -> text p.kind));
    ("certificate", of_proof (fun p -> text p.address));
    ("statement", of_proof (fun p -> text p.statement));
    ("inferences", of_proof (fun p -> string_of_int p.inferences));
    ("extensions", of_proof (fun p -> "[" ^ String.concat "," (List.map text p.extensions) ^ "]"));
    ("error", or_null (fun why -> "{\"message\":" ^ text why ^ "}") report.error) ]
  |> List.map (fun (key, value) -> "\"" ^ key ^ "\":" ^ value)
  |> String.concat "," |> Printf.printf "{%s}\n%!"

let print_text (path : string) (report : report) : unit =
  let shown = escaped ~also:"" in
  Printf.printf "%s: %s\n" (shown path)
    (if report.status = Unreadable then "not checked" else verdict report.status);
  report.proof
  |> Option.iter (fun (p : proof) ->
         Printf.printf "  statement    %s\n  certificate  %s\n" p.statement p.address);
  flush stdout;
  Option.iter (fun why -> Printf.eprintf "error: %s: %s\n%!" (shown path) (shown why)) report.error

let () =
  (* Each minor collection scans the whole stack, which is deep while rewriting. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 21 };
  let worst = ref Verified in
  let print path report =
    (if !as_json then print_json else print_text) path report;
    worst := max !worst report.status
  in
  let check_all argument =
    match Files.certificates argument with
    | exception Sys_error why -> print argument (failure Unreadable why)
    | paths -> List.iter (fun path -> print path (judge path)) paths
  in
  (* OCaml's own status for an uncaught exception is 2, which here means "declined". *)
  try
    List.iter check_all (parse_arguments ());
    exit (code !worst)
  with Sys_error why ->
    close_out_noerr stdout;
    prerr_endline ("error: cannot write the report: " ^ why);
    exit (code Unreadable)
