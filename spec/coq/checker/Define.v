(** Which declarations are admitted. Compare kernel/src/rules/define.rs. *)

From Silk Require Export Terms.

(** * Patterns *)

Inductive pattern :=
| Exactly (k : N)                            (* the numeral k *)
| AtLeast (k : N) (i : nat)                  (* variable i, plus k *)
| Anything (i : nat)                         (* variable i, of sort Ind *)
| Built (f : symbol) (parts : list pattern). (* an Ind-valued symbol *)

Fixpoint term_of (p : pattern) : term :=
  match p with
  | Exactly k => plus k (Node Zero [])
  | AtLeast k i => plus k (Node (Slot Nat i) [])
  | Anything i => Node (Slot Ind i) []
  | Built f ps => Node (Apply Ind f) (map term_of ps)
  end.

(** A term t is a pattern if [term_of (pattern_of t)] is t again. *)
Fixpoint pattern_of (t : term) : pattern :=
  match t with
  | Node (Apply _ f) ts => Built f (map pattern_of ts)
  | _ =>
      match split_plus t with
      | (Node (Slot Nat i) _, k) => AtLeast k i
      | (Node (Slot _ i) _, _) => Anything i
      | (_, k) => Exactly k
      end
  end.

Definition patterns (e : equation) : list pattern := map pattern_of (children (lhs e)).

(** The variables, from left to right. *)
Fixpoint slots (p : pattern) : list (sort * nat) :=
  match p with
  | Exactly _ => []
  | AtLeast _ i => [(Nat, i)]
  | Anything i => [(Ind, i)]
  | Built _ ps => flat_map slots ps
  end.

(** Some value matches both linear patterns, which have one sort. *)
Fixpoint overlap (p q : pattern) : bool :=
  match p, q with
  | Anything _, _ | _, Anything _ | AtLeast _ _, AtLeast _ _ => true
  | Exactly k, Exactly j => N.eqb k j
  | Exactly k, AtLeast j _ | AtLeast j _, Exactly k => N.leb j k
  | Built f ps, Built g qs => (f =? g) && all2 overlap ps qs
  | _, _ => false
  end.

(** The term is a proper part of the pattern, where x + 1 is a part of x + 2. *)
Fixpoint inside (t : term) (p : pattern) : bool :=
  let (base, j) := split_plus t in
  match p with
  | Exactly k => (base == Node Zero []) && N.ltb j k
  | AtLeast k i => (base == Node (Slot Nat i) []) && N.ltb j k
  | Anything _ => false
  | Built _ ps => existsb (fun q => (t == term_of q) || inside t q) ps
  end.

(** The first argument in which the call differs, in this order, is inside its pattern. *)
Fixpoint decreases (order : list nat) (call : list term) (ps : list pattern) : bool :=
  match order with
  | [] => false
  | place :: order =>
      match nth_error call place, nth_error ps place with
      | Some t, Some p => if t == term_of p then decreases order call ps else inside t p
      | _, _ => false
      end
  end.

(** * Definitions *)

Section Admission.
Variable declared : symbol -> option declaration.

Definition is_constructor (f : symbol) : bool :=
  match declared f with
  | Some {| role_of := Uninterpreted; result_sort := Ind |} => true
  | _ => false
  end.

(** The pattern is built from uninterpreted symbols that come before f. *)
Fixpoint constructed (f : symbol) (p : pattern) : bool :=
  match p with
  | Built g ps => is_constructor g && (g <? f) && forallb (constructed f) ps
  | _ => true
  end.

(** What may stand in the right side of an equation for f with these patterns. *)
Definition suits_right_side (f : symbol) (order : list nat) (ps : list pattern) (t : term) : bool :=
  match t with
  | Node (Param _ | Free _ _) _ => false
  | Node (Slot s i) _ => existsb (fun x => sort_eqb s (fst x) && (i =? snd x)) (flat_map slots ps)
  | Node (Apply _ g) call => (g <? f) || ((g =? f) && decreases order call ps)
  | _ => true
  end.

Definition admits_equation (f : symbol) (order : list nat) (e : equation) : bool :=
  let ps := patterns e in
  let numbers := map snd (flat_map slots ps) in
  (lhs e == Node (Apply (sort_of (rhs e)) f) (map term_of ps)) &&
  well_sorted declared (lhs e) && well_sorted declared (rhs e) &&
  forallb (constructed f) ps &&
  all2 Nat.eqb numbers (seq 0 (length numbers)) &&
  is_bound_at [] (rhs e) &&
  everywhere (suits_right_side f order ps) (rhs e).

Definition disjoint (e e' : equation) : bool := negb (all2 overlap (patterns e) (patterns e')).

Definition admits (f : symbol) (d : declaration) : bool :=
  forallb is_object (argument_sorts d) &&
  match role_of d with
  | Uninterpreted => true
  | FreeVariable =>
      match argument_sorts d, result_sort d with
      | [], (Nat | Ind) | [Nat], Ind => true
      | _, _ => false
      end
  | Defined equations order =>
      forallb (fun place => place <? length (argument_sorts d)) order &&
      forallb (admits_equation f order) equations &&
      pairwise disjoint equations
  end.

End Admission.

Definition check_signature (Sigma : signature) : result unit :=
  match find (fun '(f, d) => negb (admits (nth_error Sigma) f d)) (numbered Sigma) with
  | Some (f, _) => Fail (BadDeclaration f)
  | None => Ok tt
  end.

(** * Identity

    It could see that a pattern keeps individuals apart, so the two never stand side by side. *)

Definition every_equation (test : equation -> bool) : signature -> bool :=
  forallb (fun d => forallb test (equations_of (Some d))).

Definition no_individual_patterns : signature -> bool :=
  every_equation (fun e =>
    forallb (fun p => match p with Built _ _ => false | _ => true end) (patterns e)).

Definition lacks_identity : term -> bool :=
  every_head (fun h => match h with Equals _ => false | _ => true end).

Definition no_identity (Sigma : signature) (S : sequent) : bool :=
  every_equation (fun e => lacks_identity (rhs e)) Sigma &&
  forallb (fun A => lacks_identity (snd A)) S.

(** * Total functions

    An index with any other symbol is open, and a link at it cannot be unrolled.
    Truth does not depend on it, and no theorem here speaks of it. *)

(** Every tuple of so many numbers matches some row. In each column it is enough to try 0, and
    the successor of each numeral that stands there. *)
Fixpoint covers (columns : nat) (rows : list (list pattern)) : bool :=
  match columns with
  | 0 => match rows with [] => false | _ => true end
  | S columns =>
      let successor row := match row with Exactly k :: _ => [N.succ k] | _ => [] end in
      let rest k row :=
        match row with p :: ps => if overlap p (Exactly k) then [ps] else [] | [] => [] end in
      forallb (fun k => covers columns (flat_map (rest k) rows)) (0%N :: flat_map successor rows)
  end.

Definition uses_only (functions : list symbol) : term -> bool :=
  every_head (fun h =>
    match h with Apply _ f => existsb (Nat.eqb f) functions | Free _ _ => false | _ => true end).

Definition is_total (earlier : list symbol) (f : symbol) (d : declaration) : bool :=
  match role_of d with
  | Defined equations _ =>
      forallb (sort_eqb Nat) (result_sort d :: argument_sorts d) &&
      forallb (fun e => uses_only (f :: earlier) (rhs e)) equations &&
      covers (length (argument_sorts d)) (map patterns equations)
  | _ => false
  end.

Definition total_functions (Sigma : signature) : list symbol :=
  fold_left (fun total '(f, d) => if is_total total f d then f :: total else total)
    (numbered Sigma) [].
