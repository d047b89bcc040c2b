(* BLAKE3 without a key, with 32 bytes of output. A word is the low 32 bits of an [int]. *)

let iv : int array =
  [| 0x6A09E667; 0xBB67AE85; 0x3C6EF372; 0xA54FF53A;
     0x510E527F; 0x9B05688C; 0x1F83D9AB; 0x5BE0CD19 |]

let permutation : int array = [| 2; 6; 3; 10; 7; 0; 4; 13; 1; 11; 12; 5; 9; 14; 15; 8 |]

(* For each of the seven rounds, the order in which it reads the words of a block. *)
let schedule : int array list =
  let rec rounds left order =
    if left = 0 then [] else order :: rounds (left - 1) (Array.map (Array.get order) permutation)
  in
  rounds 7 (Array.init 16 Fun.id)

let block_bytes, chunk_bytes = (64, 1024)
let chunk_start, chunk_end, parent, root = (1, 2, 4, 8)
let[@inline] word (x : int) : int = x land 0xFFFF_FFFF
let[@inline] rotate (x : int) (bits : int) : int = word ((x lsr bits) lor (x lsl (32 - bits)))

let compress (chaining : int array) (block : int array) ~counter ~length ~flags : int array =
  let v =
    Array.append chaining
      [| iv.(0); iv.(1); iv.(2); iv.(3); word counter; counter lsr 32; length; flags |]
  in
  let[@inline] half a b c d input first second =
    v.(a) <- word (v.(a) + v.(b) + input);
    v.(d) <- rotate (v.(d) lxor v.(a)) first;
    v.(c) <- word (v.(c) + v.(d));
    v.(b) <- rotate (v.(b) lxor v.(c)) second
  in
  let round order =
    (* Four columns, and then four diagonals. *)
    for i = 0 to 7 do
      let a = i land 3 and slope = i lsr 2 in
      let b = 4 + ((a + slope) land 3) in
      let c = 8 + ((a + (2 * slope)) land 3) in
      let d = 12 + ((a + (3 * slope)) land 3) in
      half a b c d block.(order.(2 * i)) 16 12;
      half a b c d block.(order.((2 * i) + 1)) 8 7
    done
  in
  List.iter round schedule;
  Array.init 8 (fun i -> v.(i) lxor v.(i + 8))

let block_at (input : string) (start : int) (length : int) : int array =
  let padded = Bytes.make block_bytes '\000' in
  Bytes.blit_string input start padded 0 length;
  Array.init 16 (fun i -> word (Int32.to_int (Bytes.get_int32_le padded (4 * i))))

let chunk (input : string) (start : int) (stop : int) (last_flags : int) : int array =
  let rec blocks chaining at =
    let length = min block_bytes (stop - at) in
    let is_last = at + length = stop in
    let flags =
      (if at = start then chunk_start else 0) lor if is_last then chunk_end lor last_flags else 0
    in
    let next =
      compress chaining (block_at input at length) ~counter:(start / chunk_bytes) ~length ~flags
    in
    if is_last then next else blocks next (at + length)
  in
  blocks iv start

(* The left subtree takes the largest power of two chunks that leaves the right one something. *)
let rec subtree (input : string) (start : int) (stop : int) (flags : int) : int array =
  if stop - start <= chunk_bytes then chunk input start stop flags
  else
    let rec split size = if start + (2 * size) < stop then split (2 * size) else start + size in
    let middle = split chunk_bytes in
    let block = Array.append (subtree input start middle 0) (subtree input middle stop 0) in
    compress iv block ~counter:0 ~length:block_bytes ~flags:(parent lor flags)

let hash (input : string) : string =
  let words = subtree input 0 (String.length input) root in
  String.init 32 (fun i -> Char.chr ((words.(i / 4) lsr (8 * (i mod 4))) land 0xFF))

let to_hex (digest : string) : string =
  String.init (2 * String.length digest) (fun i ->
      "0123456789abcdef".[(Char.code digest.[i / 2] lsr (4 * (1 - (i mod 2)))) land 15])
