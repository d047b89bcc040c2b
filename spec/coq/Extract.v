(** Extracts the verifier to OCaml. These directives are trusted. Bytes become characters.

    Numbers of type [nat] become machine integers. They are 32-bit words of the certificate,
    counts of things in memory, or sums of those. Numerals stay unbounded.

    Each look at a list, a term or such a number costs a unit of work, so that the verifier
    declines where a term that is small as a graph is huge as a tree. *)

From Coq Require Import ExtrOcamlBasic ExtrOcamlString.
From Silk Require Import Verify.

Extract Inductive nat => "int" ["0" "Stdlib.succ"]
  "(fun zero succ n -> Work.spend 1; if n = 0 then zero () else succ (n - 1))".
Extract Constant Init.Nat.add => "( + )".
Extract Constant Nat.eqb => "Int.equal".
Extract Constant Nat.ltb => "fun (i : int) j -> i < j".

Extract Inductive list => "list" ["[]" "(::)"]
  "(fun nil cons l -> Work.spend 1; match l with [] -> nil () | x :: xs -> cons x xs)".

Extract Inductive term => "(head, quantifier, sort) Tree.t" ["Tree.Node" "Tree.Bind"]
  "(fun node bind t -> Work.spend 1;
    match t with Tree.Node (h, ts) -> node h ts | Tree.Bind (q, s, a) -> bind q s a)".

Extraction "checker.ml" verify.
