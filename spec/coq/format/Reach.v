(** The claim of a statement: what is left of it without the accidents of its certificate. It keeps
    the symbols that are reached, in the order of their names, and numbers them and the
    parameters afresh. *)

From Silk Require Export Records.

Fixpoint fold_heads {A} (visit : A -> head -> A) (so_far : A) (t : term) : A :=
  match t with
  | Node h ts => fold_left (fold_heads visit) ts (visit so_far h)
  | Bind _ _ body => fold_heads visit so_far body
  end.

Definition among (i : nat) : list nat -> bool := existsb (Nat.eqb i).
Definition including (i : nat) (set : list nat) : list nat := if among i set then set else i :: set.

Definition parameters_in (ts : list term) : list nat :=
  fold_left (fold_heads (fun set h => match h with Param i => including i set | _ => set end)) ts [].

Definition add_symbols : list term -> list symbol -> list symbol :=
  fold_left (fold_heads (fun set h =>
    match h with Free _ f | Apply _ f => including f set | _ => set end)).

Definition sides (d : declaration) : list term :=
  flat_map (fun e => [lhs e; rhs e]) (equations_of (Some d)).

(** An equation uses no later symbol, so one pass from the last symbol finds them all. *)
Definition reached (declared : list (bytes * declaration)) (ts : list term) : list symbol :=
  let visit '(set, found) '(f, (name, d)) :=
    if among f set then (add_symbols (sides d) set, (name, f) :: found) else (set, found) in
  let (_, found) := fold_left visit (rev' (numbered declared)) (add_symbols ts [], []) in
  map snd (ByName.sort found).

(** The place of f in the list, or else its length. *)
Fixpoint position (kept : list symbol) (f : symbol) : nat :=
  match kept with
  | [] => 0
  | g :: later => if g =? f then 0 else S (position later f)
  end.

Definition rank (parameters : list nat) (i : nat) : nat :=
  length (filter (fun j => j <? i) parameters).

Section Renumbering.
Variables (new_symbol : symbol -> symbol) (new_parameter : nat -> nat).

Definition renumber_head (h : head) : head :=
  match h with
  | Param i => Param (new_parameter i)
  | Free s x => Free s (new_symbol x)
  | Apply s f => Apply s (new_symbol f)
  | _ => h
  end.

Fixpoint renumber (t : term) : term :=
  match t with
  | Node h ts => Node (renumber_head h) (map renumber ts)
  | Bind q s body => Bind q s (renumber body)
  end.

Definition renumber_equation (e : equation) := {| lhs := renumber (lhs e); rhs := renumber (rhs e) |}.

Definition renumber_declaration (d : declaration) : declaration :=
  match role_of d with
  | Defined equations _ => with_role d (Defined (map renumber_equation equations) [])
  | _ => d
  end.

End Renumbering.

Definition restrict (declared : list (bytes * declaration)) (S : sequent) kept new_parameter :=
  let nothing := ([], {| role_of := Uninterpreted; argument_sorts := []; result_sort := Ind |}) in
  let keep f :=
    let x := nth f declared nothing in
    (fst x, renumber_declaration (position kept) (fun i => i) (snd x)) in
  {| symbols := map keep kept;
     formulas := map (fun A => (fst A, renumber (position kept) new_parameter (snd A))) S |}.

Definition claim_from (declared : list (bytes * declaration)) (S : sequent) : claim :=
  restrict declared S (reached declared (map snd S)) (rank (parameters_in (map snd S))).
