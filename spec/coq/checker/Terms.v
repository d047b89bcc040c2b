(** Comparing, sorting and changing terms. Compare kernel/src/store/mod.rs and traverse.rs. *)

From Silk Require Export Semantics Result.

Definition head_eqb (h g : head) : bool :=
  match h, g with
  | Plus k, Plus j => N.eqb k j
  | Param i, Param j => i =? j
  | Bound s i, Bound r j | Slot s i, Slot r j | Free s i, Free r j | Apply s i, Apply r j =>
      sort_eqb s r && (i =? j)
  | Equals s, Equals r => sort_eqb s r
  | Zero, Zero | Top, Top | Bottom, Bottom | Not, Not | And, And | Or, Or | Implies, Implies => true
  | _, _ => false
  end.

Definition quantifier_eqb (q p : quantifier) : bool :=
  match q, p with Universal, Universal | Existential, Existential => true | _, _ => false end.

Fixpoint term_eqb (t u : term) : bool :=
  match t, u with
  | Node h ts, Node g us => head_eqb h g && all2 term_eqb ts us
  | Bind q s A, Bind p r B => quantifier_eqb q p && sort_eqb s r && term_eqb A B
  | _, _ => false
  end.
Infix "==" := term_eqb (at level 35).

Definition children (t : term) : list term :=
  match t with Node _ ts => ts | Bind _ _ A => [A] end.

(** Every part of the term passes the test. *)
Fixpoint everywhere (test : term -> bool) (t : term) : bool :=
  test t &&
  match t with
  | Node _ ts => forallb (everywhere test) ts
  | Bind _ _ A => everywhere test A
  end.

Definition every_head (test : head -> bool) : term -> bool :=
  everywhere (fun t => match t with Node h _ => test h | Bind _ _ _ => true end).

(** * Numerals *)

(** [Node], but (t + j) + k becomes t + (j + k), so that a number has one spelling. *)
Definition node (h : head) (ts : list term) : term :=
  match h, ts with
  | Plus k, [Node (Plus j) us] => Node (Plus (j + k)) us
  | _, _ => Node h ts
  end.

Definition plus (k : N) (t : term) : term := if N.eqb k 0 then t else node (Plus k) [t].

(** The t and the k of t + k. For any other term, itself and 0. *)
Definition split_plus (t : term) : term * N :=
  match t with Node (Plus k) [u] => (u, k) | _ => (t, 0%N) end.

(** * Sorts *)

Definition sort_of (t : term) : sort :=
  match t with
  | Node (Zero | Plus _ | Param _) _ => Nat
  | Node (Bound s _ | Slot s _ | Free s _ | Apply s _) _ => s
  | _ => Formula
  end.

Definition is_object (s : sort) : bool := negb (sort_eqb s Formula).

Definition is_variable (d : declaration) : bool :=
  match role_of d with FreeVariable => true | _ => false end.

(** The sorts of the binders around a part of a term, the innermost first. *)
Definition depth := list sort.
Definition binders (s : sort) (d : depth) : nat := length (filter (sort_eqb s) d).

(** Every index is bound by the term itself, or by the binders around it. *)
Fixpoint is_bound_at (d : depth) (t : term) : bool :=
  match t with
  | Node h ts =>
      match h with Bound s i => i <? binders s d | _ => true end && forallb (is_bound_at d) ts
  | Bind _ s A => is_bound_at (s :: d) A
  end.

Section Sorts.
Variable declared : symbol -> option declaration.

(** The children suit the root. *)
Definition root_is_sorted (t : term) : bool :=
  let takes sorts := all2 sort_eqb sorts (map sort_of (children t)) in
  let applies variable s f :=
    match declared f with
    | Some d =>
        eqb (is_variable d) variable && sort_eqb s (result_sort d) && takes (argument_sorts d)
    | None => false
    end in
  match t with
  | Node (Zero | Param _ | Top | Bottom) _ => takes []
  | Node (Bound s _ | Slot s _) _ => is_object s && takes []
  | Node (Plus _) _ => takes [Nat]
  | Node (Free s x) _ => applies true s x
  | Node (Apply s f) _ => applies false s f
  | Node (Equals s) _ => is_object s && takes [s; s]
  | Node Not _ => takes [Formula]
  | Node (And | Or | Implies) _ => takes [Formula; Formula]
  | Bind _ s _ => is_object s && takes [Formula]
  end.

Definition well_sorted : term -> bool := everywhere root_is_sorted.

(** The term has this sort, and can stand in a sequent. *)
Definition closed (s : sort) (t : term) : bool :=
  sort_eqb s (sort_of t) && is_bound_at [] t && well_sorted t &&
  every_head (fun h => match h with Slot _ _ => false | _ => true end) t.

Definition closed_sequent (S : sequent) : bool := forallb (fun A => closed Formula (snd A)) S.

End Sorts.

(** * Substitution *)

(** Rebuilds a term from its leaves up. [image] makes each node from its changed children. *)
Fixpoint change (image : depth -> head -> list term -> term) (d : depth) (t : term) : term :=
  match t with
  | Node h ts => image d h (map (change image d) ts)
  | Bind q s A => Bind q s (change image (s :: d) A)
  end.

(** A(t), from the body of a closed quantifier and a closed term t. *)
Definition instantiate (body t : term) : term :=
  change (fun d h ts =>
    match h with
    | Bound s i => if sort_eqb s (sort_of t) && (i =? binders s d) then t else node h ts
    | _ => node h ts
    end) [] body.

(** The term that means the same under some more binders. *)
Definition shift (more : depth) (t : term) : term :=
  match more with
  | [] => t
  | _ =>
      change (fun d h ts =>
        match h with
        | Bound s i => node (Bound s (if i <? binders s d then i else i + binders s more)) ts
        | _ => node h ts
        end) [] t
  end.

(** A term is put only in a place of its own sort. Among well-sorted terms that always holds. *)
Definition if_sorted (s : sort) (found : option term) : option term :=
  match found with
  | Some t => if sort_eqb s (sort_of t) then found else None
  | None => None
  end.

(** Puts terms for the variables of an equation. *)
Definition fill (values : list term) : term -> term :=
  change (fun d h ts =>
    match h with
    | Slot s i =>
        match if_sorted s (nth_error values i) with Some t => shift d t | None => node h ts end
    | _ => node h ts
    end) [].
