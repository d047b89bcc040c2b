(* The values of a certificate: see "Values" in spec/format.md. *)

open Verdict

type t = { bytes : string; mutable position : int }

let take (cursor : t) (count : int) : string =
  require (count <= String.length cursor.bytes - cursor.position) "the certificate ends too soon";
  cursor.position <- cursor.position + count;
  String.sub cursor.bytes (cursor.position - count) count

(* The result is unsigned. *)
let number (cursor : t) : int64 =
  let wide count least =
    let value = String.get_int64_le (take cursor count ^ String.make (8 - count) '\000') 0 in
    require (Int64.unsigned_compare value least >= 0) "a number is longer than it needs to be";
    value
  in
  match Char.code (take cursor 1).[0] with
  | 0xfb -> wide 2 251L
  | 0xfc -> wide 4 0x1_0000L
  | 0xfd -> wide 8 0x1_0000_0000L
  | 0xfe | 0xff -> reject "no number starts with this byte"
  | small -> Int64.of_int small

let below (limit : int) (what : string) (cursor : t) : int =
  let value = number cursor in
  if Int64.unsigned_compare value (Int64.of_int limit) >= 0 then
    reject (Printf.sprintf "there is no %s %Lu" what value);
  Int64.to_int value

let word : t -> int = below (1 lsl 32) "32-bit word"

let one_of (choices : 'a array) (what : string) (cursor : t) : 'a =
  choices.(below (Array.length choices) what cursor)

let list (element : t -> 'a) (cursor : t) : 'a list =
  let rec more left found =
    Work.spend 1;
    if left = 0 then List.rev found else more (left - 1) (element cursor :: found)
  in
  let length = word cursor in
  require (length <= String.length cursor.bytes - cursor.position)
    "a list is longer than the rest of the file";
  more length []

(* OCaml does not promise to evaluate a tuple from left to right. *)
let pair (first : t -> 'a) (second : t -> 'b) (cursor : t) : 'a * 'b =
  let x = first cursor in
  (x, second cursor)

let forbidden_in_names : (int * int) list =
  [ (0x00, 0x20); (0x28, 0x29); (0x2C, 0x2C); (0x60, 0x60); (0x7F, 0xA0); (0xAD, 0xAD);
    (0x61C, 0x61C); (0x1680, 0x1680); (0x180E, 0x180E); (0x2000, 0x200F); (0x2028, 0x202F);
    (0x205F, 0x206F); (0x3000, 0x3000); (0xFEFF, 0xFEFF) ]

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

let name (cursor : t) : string =
  let text = take cursor (below 256 "name of the length" cursor) in
  require (text <> "") "a name is empty";
  let rec check at =
    if at < String.length text then
      match character_at text at with
      | None -> reject "a name is not UTF-8"
      | Some (code, length) ->
          if List.exists (fun (low, high) -> low <= code && code <= high) forbidden_in_names then
            reject (Printf.sprintf "a name holds U+%04X" code);
          check (at + length)
  in
  check 0;
  text
