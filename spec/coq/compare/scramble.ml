(* scramble FROM TO COPIES: writes copies of the certificates in FROM, each with a few bytes
   changed and its hash made good again, so that the damage gets as far as the readers. *)

let awkward_bytes : string = "\x00\x01\x02\x03\x20\x7f\x80\xc2\xe2\xed\xf4\xfa\xfb\xfc\xfd\xfe\xff"
let codes : int = 57
let magic_length : int = List.length Checker.magic

let scrambled (random : Random.State.t) (body : string) : string =
  let below = Random.State.int random in
  let length = String.length body in
  let at = magic_length + below (length - magic_length) in
  let byte code = String.make 1 (Char.chr (code land 0xFF)) in
  let span = min (1 + below 6) (length - at) in
  let removed, inserted =
    match below 8 with
    | 0 -> (1, byte (below 256))
    | 1 -> (1, byte (below codes))
    | 2 -> (1, byte (Char.code body.[at] + (2 * below 2) - 1))
    | 3 -> (1, String.sub awkward_bytes (below (String.length awkward_bytes)) 1)
    | 4 -> (1, "\xfb" ^ String.sub body at 1 ^ byte (below 2))
    | 5 -> (0, byte (below codes))
    | 6 -> (0, String.sub body at span)
    | _ -> (span, "")
  in
  String.sub body 0 at ^ inserted ^ String.sub body (at + removed) (length - at - removed)

let write_copies (folder : string) (copies : int) (path : string) : unit =
  let file = Files.read path in
  let body = String.sub file 0 (String.length file - Checker.address_length) in
  for copy = 1 to copies do
    let body = scrambled (Random.State.make [| Hashtbl.hash (Blake3.hash file); copy |]) body in
    let name = Printf.sprintf "%s-%d.cert" Filename.(remove_extension (basename path)) copy in
    let channel = open_out_bin (Filename.concat folder name) in
    output_string channel (body ^ Blake3.hash body);
    close_out channel
  done

let () =
  match Sys.argv with
  | [| _; source; target; copies |] ->
      List.iter (write_copies target (int_of_string copies)) (Files.certificates source)
  | _ ->
      prerr_endline "Usage: scramble FROM TO COPIES";
      exit 3
