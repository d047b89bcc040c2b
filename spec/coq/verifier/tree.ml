(* The type [term] of Syntax.v. It stands here so that Extract.v can count each look at one. *)
type ('head, 'quantifier, 'sort) t =
  | Node of 'head * ('head, 'quantifier, 'sort) t list
  | Bind of 'quantifier * 'sort * ('head, 'quantifier, 'sort) t
