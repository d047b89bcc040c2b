(* Work and memory are counted, so that every check ends. *)

exception Declined of string

let decline (why : string) : 'a = raise (Declined why)
let max_heap_words : int = (1 lsl 30) / (Sys.word_size / 8)

(* Work is handed out in rations, and memory is looked at between them. *)
let ration : int = 1 lsl 20
let in_hand : int ref = ref 0
let in_reserve : int ref = ref 0
let heap_words () : int = (Gc.quick_stat ()).heap_words

let[@inline never] refill () : unit =
  let more = min !in_reserve (ration - !in_hand) in
  in_reserve := !in_reserve - more;
  in_hand := !in_hand + more;
  if !in_hand < 0 then decline "the work limit was reached; --max-work raises it";
  if heap_words () > max_heap_words then decline "the memory limit of 1 GiB was reached"

let[@inline] spend (units : int) : unit =
  in_hand := !in_hand - units;
  if !in_hand < 0 then refill ()

(* Runs one check. What an earlier one left on the heap does not count against it. *)
let within (units : int) (check : unit -> 'a) : 'a =
  if heap_words () > max_heap_words / 8 then Gc.compact ();
  in_hand := 0;
  in_reserve := units;
  try check () with
  | Stack_overflow -> decline "the stack is full; `ulimit -s` enlarges it"
  | Out_of_memory -> decline "the memory is full"
