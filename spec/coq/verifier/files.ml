(* Finding and reading certificates. Each function may raise [Sys_error]. *)

(* The name - stands for standard input. *)
let read (path : string) : string =
  let channel = if path = "-" then stdin else open_in_bin path in
  Fun.protect ~finally:(fun () -> if path <> "-" then close_in_noerr channel) @@ fun () ->
  let contents = Buffer.create 1024 in
  try
    while true do
      Buffer.add_channel contents channel 1024
    done;
    assert false
  with End_of_file -> Buffer.contents contents

(* The file itself or, for a folder, the .bin and .cert files that lie directly in it. *)
let certificates (path : string) : string list =
  if path = "-" || not (Sys.is_directory path) then [ path ]
  else
    let is_certificate name = List.mem (Filename.extension name) [ ".bin"; ".cert" ] in
    let names = List.filter is_certificate (Array.to_list (Sys.readdir path)) in
    if names = [] then raise (Sys_error "the folder holds no .bin or .cert file");
    List.rev (List.rev_map (Filename.concat path) (List.sort String.compare names))
