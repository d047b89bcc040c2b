(** Normal forms under the equations, innermost first. Compare kernel/src/store/normalize.rs. *)

From Silk Require Export Terms.

(** What stands in the term where the pattern has its variables, from left to right. *)
Fixpoint values_in (pattern t : term) : list term :=
  match pattern with
  | Node (Slot _ _) _ => [t]
  | Node (Plus k) [variable] =>
      let (base, count) := split_plus t in values_in variable (plus (count - k) base)
  | Node _ ps => flat_map2 values_in ps (children t)
  | Bind _ _ _ => []
  end.

(** An equation applies to a term if its left side, filled with those values, is the term. *)
Fixpoint first_instance (equations : list equation) (t : term) : option term :=
  match equations with
  | [] => None
  | e :: others =>
      let values := values_in (lhs e) t in
      if fill values (lhs e) == t then Some (fill values (rhs e)) else first_instance others t
  end.

Section Normalize.
Variable declared : symbol -> option declaration.

Definition unfold_root (t : term) : option term :=
  match t with
  | Node (Apply _ f) _ => first_instance (equations_of (declared f)) t
  | _ => None
  end.

(** The fuel bounds the depth of the recursion. *)
Fixpoint normalize (fuel : nat) (t : term) : result term :=
  match fuel with
  | 0 => Fail OutOfFuel
  | S fuel =>
      match t with
      | Bind q s A => let* A := normalize fuel A in Ok (Bind q s A)
      | Node h ts =>
          let* ts := map_result (normalize fuel) ts in
          match unfold_root (node h ts) with
          | Some next => normalize fuel next
          | None => Ok (node h ts)
          end
      end
  end.

End Normalize.
