(* The two ways in which a certificate fails to verify. *)

exception Rejected of string
exception Declined of string

let reject (why : string) : 'a = raise (Rejected why)
let decline (why : string) : 'a = raise (Declined why)
let require (condition : bool) (why : string) : unit = if not condition then reject why
