(** The verifier: from the bytes of a file to what they prove. *)

From Silk Require Export Envelope Hash.

(** In the order of "Extensions" in spec/calculus.md. *)
Inductive extension :=
| BaseLink | LemmaLink | FurtherParameters | CopyStep | TruthAxioms | Equality | OpenLink.

(** The groups that cl_LKE closes. *)
Definition lemmas (steps : list step) : list nat :=
  let follow '(opened, in_focus, found) s :=
    match s with
    | Ax1R _ => (S opened, opened, found)
    | Focus target => (opened, target, found)
    | ClLke => (opened, in_focus, in_focus :: found)
    | _ => (opened, in_focus, found)
    end in
  snd (fold_left follow steps (0, 0, [])).

Definition has_leaf (test : leaf -> bool) (s : step) : bool :=
  match s with Ax1R l | Ax2R l | AxL l => test l | _ => false end.

Definition is_open_link (total : list symbol) (l : leaf) : bool :=
  match l with
  | Link _ sigma | SelfLink sigma => negb (forallb (uses_only total) (indices sigma))
  | _ => false
  end.

Definition has_open_link (c : certificate) : bool :=
  if open_links (options_of c)
  then existsb (has_leaf (is_open_link (total_functions (map snd (declarations c))))) (steps_of c)
  else false.

Definition extensions_in (c : certificate) : list extension :=
  let some_step test := existsb test (steps_of c) in
  let some_leaf test := some_step (has_leaf test) in
  let closed_by_lke := lemmas (steps_of c) in
  map fst (filter snd
    [ (BaseLink,
       some_step (fun s => match s with Ax1R (Link _ _) | Ax2R (Link _ _) => true | _ => false end));
      (LemmaLink, some_leaf (fun l => match l with Link g _ => among g closed_by_lke | _ => false end));
      (FurtherParameters, makes_further_parameters c);
      (CopyStep, some_step (fun s => match s with Copy _ => true | _ => false end));
      (TruthAxioms, some_leaf (fun l => match l with TopRight | BottomLeft => true | _ => false end));
      (Equality, makes_identity (options_of c));
      (OpenLink, has_open_link c) ]).

Definition inferences_in (c : certificate) : nat :=
  let add count s :=
    match s with
    | Shelve | Unshelve _ | Focus _ => count
    | ClBc _ | ClLke => if is_lk (kind_of c) then count else S count
    | _ => S count
    end in
  fold_left add (steps_of c) 0.

Record verified := {
  source : certificate;
  claim_of : claim;
  hash_of : bytes;
  inferences : nat;
  extensions : list extension }.

Definition naming (c : certificate) (why : fault) : fault :=
  match why with
  | BadDeclaration f => AboutSymbol (nth f (map fst (declarations c)) []) why
  | _ => why
  end.

(** [hash] stands for BLAKE3, and the fuel bounds the depth of rewriting. *)
Definition verify (hash : bytes -> bytes) (fuel : nat) (file : bytes) : result verified :=
  let* c := read_certificate hash file in
  match check (options_of c) fuel (map snd (declarations c)) (steps_of c) with
  | Fail why => Fail (naming c why)
  | Ok statement =>
      let claimed := claim_from (declarations c) statement in
      let* pin := statement_hash hash claimed in
      Ok {| source := c; claim_of := claimed; hash_of := pin;
            inferences := inferences_in c; extensions := extensions_in c |}
  end.
