(* The command line of silk-reference. *)

(* In order of precedence: the status of a run is the greatest that occurred. *)
type status = Verified | Declined | Rejected | Unreadable

let code : status -> int = function Verified -> 0 | Rejected -> 1 | Declined -> 2 | Unreadable -> 3

type report = { status : status; proof : Verify.proof option; error : string option }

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

let judge (path : string) : report =
  match Verify.verify ~work:!work (Files.read path) with
  | exception Sys_error why -> failure Unreadable why
  | exception Verdict.Rejected why -> failure Rejected why
  | exception Verdict.Declined why -> failure Declined why
  | proof ->
      let error =
        if Option.fold ~none:false ~some:(( <> ) proof.statement) !expected then
          Some "this proves another statement than the expected one"
        else if !paper_only && proof.extensions <> [] then
          Some "this uses an extension of the paper's calculus"
        else None
      in
      { status = (if error = None then Verified else Rejected); proof = Some proof; error }

(* Control characters are escaped, and what is not UTF-8 is replaced. *)
let escaped ~(also : string) (text : string) : string =
  let result = Buffer.create 64 in
  let rec from at =
    if at < String.length text then (
      let character = Cursor.character_at text at in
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
  |> Option.iter (fun (p : Verify.proof) ->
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
