(** The sequent of a link: an instance of a statement. Compare kernel/src/rules/link.rs. *)

From Silk Require Export Define.

(** What a link puts for the parameters and variables of its target, all at once. *)
Record substitution := {
  indices : list term;
  terms : list (symbol * term);
  schematic : list (symbol * symbol) }.

Definition at_indices (ts : list term) := {| indices := ts; terms := []; schematic := [] |}.

Definition renamed (sigma : substitution) (z : symbol) : symbol :=
  match lookup z (schematic sigma) with Some other => other | None => z end.

(** The terms are closed, so nothing is captured. *)
Definition link_image (sigma : substitution) (_ : depth) (h : head) (ts : list term) : term :=
  match h with
  | Param i => match nth_error (indices sigma) i with Some t => t | None => node h ts end
  | Free s x =>
      match if_sorted s (lookup x (terms sigma)) with
      | Some t => t
      | None => node (Free s (renamed sigma x)) ts
      end
  | _ => node h ts
  end.

Section Link.
Variable declared : symbol -> option declaration.
Variable may_index : term -> bool.

Definition is_variable_of (sorts : list sort) (s : sort) (x : symbol) : bool :=
  match declared x with
  | Some d => is_variable d && all2 sort_eqb sorts (argument_sorts d) && sort_eqb s (result_sort d)
  | None => false
  end.

Definition replaces_variables (sigma : substitution) : bool :=
  let is_schematic := is_variable_of [Nat] Ind in
  forallb (fun '(x, t) => is_variable_of [] (sort_of t) x) (terms sigma) &&
  forallb (fun '(z, other) => is_schematic z && is_schematic other) (schematic sigma) &&
  pairwise (fun x y => negb (x =? y)) (map fst (terms sigma) ++ map fst (schematic sigma)).

Definition substitute (S : sequent) (sigma : substitution) : result sequent :=
  require forallb (closed declared Nat) (indices sigma) else NotClosed;
  require forallb may_index (indices sigma) else NotAnIndex;
  require forallb (fun '(_, t) => closed declared (sort_of t) t) (terms sigma) else NotClosed;
  require replaces_variables sigma else BadSubstitution;
  require closed_sequent declared S else NotClosed;
  Ok (map (fun '(at_side, A) => (at_side, change (link_image sigma) [] A)) S).

End Link.
