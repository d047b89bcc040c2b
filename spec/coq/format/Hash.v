(** "The statement hash" of spec/format.md, for any hash function. *)

From Silk Require Export Reach.

Definition low_byte (k : N) : byte :=
  match Byte.of_N k with Some b => b | None => x00 end.

Fixpoint digits (count : nat) (k : N) : bytes :=
  match count with
  | 0 => []
  | S count => let (high, low) := N.div_eucl k 256 in low_byte low :: digits count high
  end.

Definition u64 (i : nat) : bytes := digits 8 (N.of_nat i).
Definition counted (parts : list bytes) : bytes := u64 (length parts) ++ joined parts.
Definition sorted (parts : list bytes) : bytes := counted (ByBytes.sort parts).
Definition spelled (name : bytes) : bytes := digits 1 (N.of_nat (length name)) ++ name.

Definition sort_code (s : sort) : byte := match s with Nat => x00 | Ind => x01 | Formula => x02 end.
Definition role_code (r : role) : byte :=
  match r with Uninterpreted => x00 | FreeVariable => x01 | Defined _ _ => x02 end.

Definition on_side (wanted : side) (S : sequent) : list term :=
  flat_map (fun A => match wanted, fst A with Left, Left | Right, Right => [snd A] | _, _ => [] end) S.

(** The formulas of a claim, and the sides of its equations. *)
Definition terms_of (c : claim) : list term :=
  map snd (formulas c) ++ flat_map sides (signature_of c).

Section Encoding.
Variables (hash : bytes -> bytes) (c : claim).

Definition name_of (f : symbol) : bytes :=
  match nth_error (symbols c) f with Some (name, _) => name | None => [] end.

Definition root_bytes (t : term) : bytes :=
  match t with
  | Node Zero _ => [x04]
  | Node (Plus k) _ => x05 :: digits 8 k
  | Node (Param i) _ => x06 :: u64 i
  | Node (Bound s i) _ => x07 :: sort_code s :: u64 i
  | Node (Slot s i) _ => x08 :: sort_code s :: u64 i
  | Node (Free _ f | Apply _ f) _ => x09 :: spelled (name_of f)
  | Node Top _ => [x0a]
  | Node Bottom _ => [x0b]
  | Node Not _ => [x0c]
  | Node And _ => [x0d]
  | Node Or _ => [x0e]
  | Node Implies _ => [x0f]
  | Bind Universal s _ => [x10; sort_code s]
  | Bind Existential s _ => [x11; sort_code s]
  | Node (Equals s) _ => [x35; sort_code s]
  end.

Definition as_child (encoded : bytes) : bytes :=
  match skipn 255 encoded with [] => encoded | _ => xff :: hash encoded end.

Fixpoint encoding (t : term) : bytes :=
  root_bytes t ++
  match t with
  | Node _ ts => flat_map (fun u => as_child (encoding u)) ts
  | Bind _ _ body => as_child (encoding body)
  end.

Definition digest (t : term) : bytes := hash (encoding t).

Definition equation_digests (d : declaration) : list bytes :=
  map (fun e => digest (lhs e) ++ digest (rhs e)) (equations_of (Some d)).

Definition described (x : bytes * declaration) : bytes :=
  let (name, d) := x in
  joined [ spelled name; [role_code (role_of d)];
           counted (map (fun s => [sort_code s]) (argument_sorts d)); [sort_code (result_sort d)];
           sorted (equation_digests d) ].

(** The bytes that the statement hash is the hash of. *)
Definition covered : bytes :=
  joined [ ascii "silk statement 1";
           sorted (map digest (on_side Left (formulas c)));
           sorted (map digest (on_side Right (formulas c)));
           counted (map described (symbols c)) ].

(** The finitely many strings whose hashes can enter the statement hash. *)
Definition is_hashed (text : bytes) : Prop :=
  text = covered \/ exists t u, In t (terms_of c) /\ part u t /\ text = encoding u.

End Encoding.

(** * Which claims have a hash *)

Definition fits_u64 (k : N) : bool := N.ltb k 0x10000000000000000.
Definition countable {A} (xs : list A) : bool := fits_u64 (N.of_nat (length xs)).

Definition head_fits (h : head) : bool :=
  match h with
  | Plus k => fits_u64 k
  | Param i | Bound _ i | Slot _ i => fits_u64 (N.of_nat i)
  | _ => true
  end.

Definition symbol_fits (x : bytes * declaration) : bool :=
  N.ltb (N.of_nat (length (fst x))) 256 &&
  countable (argument_sorts (snd x)) && countable (equations_of (Some (snd x))).

(** The claim of an accepted certificate can fail this only by a numeral of more than 64 bits. The
    rest is checked all the same, so that no theorem rests on the reader or on [reached]. *)
Definition hashable (c : claim) : bool :=
  let Sigma := signature_of c in
  forallb (fun t => well_sorted (nth_error Sigma) t && every_head head_fits t) (terms_of c) &&
  pairwise (fun x y => negb (same_bytes x y)) (map fst (symbols c)) &&
  forallb symbol_fits (symbols c) && countable (symbols c) &&
  countable (on_side Left (formulas c)) && countable (on_side Right (formulas c)).

Definition statement_hash (hash : bytes -> bytes) (c : claim) : result bytes :=
  require hashable c else Unhashable; Ok (hash (covered hash c)).

(** No string that is hashed for one claim collides with one that is hashed for the other. *)
Definition no_collision (hash : bytes -> bytes) (c d : claim) : Prop :=
  forall x y, is_hashed hash c x -> is_hashed hash d y -> hash x = hash y -> x = y.
