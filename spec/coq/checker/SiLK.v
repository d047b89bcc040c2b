(** The rules of SiLK, and the checker. Compare kernel/src/rules/step.rs, silk.rs and checker.rs. *)

From Silk Require Export LK Link.

Inductive leaf :=
| Identity (A : term)
| TopRight
| BottomLeft
| Reflexivity (A : term)
| Link (target : nat) (sigma : substitution)
| SelfLink (sigma : substitution).

(** What cl_bc fixes: the base sequent itself, or the invariant. *)
Inductive base := Plain (S : sequent) | Invariant (S : sequent).

Inductive step :=
| Ax1R (l : leaf) | Ax2R (l : leaf) | AxL (l : leaf)
| Rho1 (rule : unary_rule) | Rho2 (rule : binary_rule)
| CcR | CcL | Br
| ClBc (b : base) | ClLke | ClSc
| Copy (place : nat) | Shelve | Unshelve (place : nat) | Focus (group : nat).

(** A component pair. In the paper these are (⊤ : π), (⊤ : [S]) and (ν : [S]). *)
Inductive component :=
| OpenBase (proved : sequent)
| ClosedBase (b : base)
| StepCase (invariant proved : sequent).

Record group := {
  group_number : nat;
  stack : list component;
  shelf : list (nat * component);
  shelved : nat }.

Record collection := {
  focus : option group;
  waiting : list group;
  claims : list (nat * sequent); (* of the closed groups, the latest first *)
  opened : nat }.

Definition empty := {| focus := None; waiting := []; claims := []; opened := 0 |}.

Definition n : term := Node (Param 0) [].

Section Rules.
Variable declared : symbol -> option declaration.
Variable may_index : term -> bool.
Variable fuel : nat.

Let instance := substitute declared may_index.

Definition reflexive (A : term) : result sequent :=
  match A with
  | Node (Equals _) [s; t] =>
      require closed declared Formula A else NotClosed;
      require s == t else NotReflexive; Ok [(Right, A)]
  | _ => Fail NotReflexive
  end.

(** The sequent of a leaf. There is an invariant exactly in a step case. *)
Definition leaf_sequent (known : list (nat * sequent)) (own : option sequent) (l : leaf) :=
  match l with
  | Identity A => require closed declared Formula A else NotClosed; Ok [(Left, A); (Right, A)]
  | TopRight => Ok [(Right, Node Top [])]
  | BottomLeft => Ok [(Left, Node Bottom [])]
  | Reflexivity A => reflexive A
  | Link target sigma =>
      let* claim := or_else (lookup target known) NotAClosedGroup in instance claim sigma
  | SelfLink sigma =>
      let* invariant := or_else own SelfLinkInBase in
      require hd (Node Zero []) (indices sigma) == n else SelfLinkNotAtN;
      instance invariant sigma
  end.

Definition base_sequent (b : base) : result sequent :=
  match b with
  | Plain T => instance T (at_indices [])
  | Invariant T => instance T (at_indices [Node Zero []])
  end.

Definition same_base (b c : base) : bool :=
  match b, c with
  | Plain T, Plain U | Invariant T, Invariant U => same_sequent T U
  | _, _ => false
  end.

(** * Rules on the stack of a group. Of two premises, the top one is the second. *)

Definition ax2_r known (l : leaf) (pairs : list component) :=
  let* proved := leaf_sequent known None l in Ok (OpenBase proved :: pairs).

Definition ax_l known (l : leaf) (pairs : list component) :=
  match pairs with
  | ClosedBase (Invariant T) :: rest =>
      let* proved := leaf_sequent known (Some T) l in Ok (StepCase T proved :: rest)
  | ClosedBase (Plain _) :: _ => Fail NoInvariant
  | _ => Fail WrongCase
  end.

Definition rho1 (rule : unary_rule) (pairs : list component) :=
  match pairs with
  | OpenBase P :: rest => let* R := unary declared fuel rule P in Ok (OpenBase R :: rest)
  | StepCase T P :: rest => let* R := unary declared fuel rule P in Ok (StepCase T R :: rest)
  | _ => Fail WrongCase
  end.

Definition rho2 (rule : binary_rule) (pairs : list component) :=
  match pairs with
  | OpenBase Q :: OpenBase P :: rest => let* R := binary rule P Q in Ok (OpenBase R :: rest)
  | StepCase U Q :: StepCase T P :: rest =>
      require same_sequent T U else DifferentBases;
      let* R := binary rule P Q in Ok (StepCase T R :: rest)
  | _ => Fail WrongCase
  end.

Definition cc_r (pairs : list component) :=
  match pairs with
  | OpenBase Q :: OpenBase P :: _ => require same_sequent P Q else DifferentSequents; Ok (tl pairs)
  | ClosedBase c :: ClosedBase b :: _ => require same_base b c else DifferentBases; Ok (tl pairs)
  | _ => Fail WrongCase
  end.

Definition cc_l (pairs : list component) :=
  match pairs with
  | StepCase U Q :: StepCase T P :: _ =>
      require same_sequent T U else DifferentBases;
      require same_sequent P Q else DifferentSequents; Ok (tl pairs)
  | _ => Fail WrongCase
  end.

Definition br (pairs : list component) :=
  match pairs with
  | ClosedBase b :: _ => Ok (ClosedBase b :: pairs)
  | StepCase T _ :: _ => Ok (ClosedBase (Invariant T) :: pairs)
  | _ => Fail WrongCase
  end.

Definition cl_bc (b : base) (pairs : list component) :=
  match pairs with
  | OpenBase proved :: rest =>
      let* needed := base_sequent b in
      require same_sequent needed proved else DifferentSequents; Ok (ClosedBase b :: rest)
  | _ => Fail WrongCase
  end.

(** * Rules that turn the only pair of a group into its claim *)

Definition cl_lke (only : component) : result sequent :=
  match only with ClosedBase b => base_sequent b | _ => Fail WrongCase end.

Definition cl_sc (only : component) : result sequent :=
  match only with
  | StepCase T proved =>
      let* needed := instance T (at_indices [Node (Plus 1) [n]]) in
      require same_sequent needed proved else DifferentSequents; Ok T
  | _ => Fail WrongCase
  end.

(** * The shelf *)

Definition with_stack (g : group) (pairs : list component) : group :=
  {| group_number := group_number g; stack := pairs; shelf := shelf g; shelved := shelved g |}.

Definition copy (place : nat) (g : group) : result group :=
  let* p := or_else (lookup place (shelf g)) NoSuchPair in Ok (with_stack g (p :: stack g)).

Definition shelve (g : group) : result group :=
  match stack g with
  | p :: rest =>
      Ok {| group_number := group_number g; stack := rest;
            shelf := (shelved g, p) :: shelf g; shelved := S (shelved g) |}
  | [] => Fail NoSuchPair
  end.

Definition unshelve (place : nat) (g : group) : result group :=
  let* ((_, p), rest) := or_else (take (fun entry => fst entry =? place) (shelf g)) NoSuchPair in
  Ok {| group_number := group_number g; stack := p :: stack g;
        shelf := rest; shelved := shelved g |}.

(** * The collection *)

Definition on_group (rule : group -> result group) (c : collection) : result collection :=
  let* g := or_else (focus c) NoOpenGroup in
  let* g := rule g in
  Ok {| focus := Some g; waiting := waiting c; claims := claims c; opened := opened c |}.

Definition on_stack (rule : list component -> result (list component)) :=
  on_group (fun g => let* pairs := rule (stack g) in Ok (with_stack g pairs)).

Definition close (rule : component -> result sequent) (c : collection) : result collection :=
  let* g := or_else (focus c) NoOpenGroup in
  match stack g, shelf g with
  | [only], [] =>
      let* claim := rule only in
      Ok {| focus := None; waiting := waiting c;
            claims := (group_number g, claim) :: claims c; opened := opened c |}
  | _, _ => Fail PairsLeft
  end.

Definition open_groups (c : collection) : list group :=
  match focus c with Some g => g :: waiting c | None => waiting c end.

Definition ax1_r (l : leaf) (c : collection) : result collection :=
  let* pairs := ax2_r (claims c) l [] in
  Ok {| focus := Some {| group_number := opened c; stack := pairs; shelf := []; shelved := 0 |};
        waiting := open_groups c; claims := claims c; opened := S (opened c) |}.

Definition refocus (target : nat) (c : collection) : result collection :=
  let* (g, rest) := or_else (take (fun g => group_number g =? target) (open_groups c)) NoOpenGroup in
  Ok {| focus := Some g; waiting := rest; claims := claims c; opened := opened c |}.

Definition perform (s : step) (c : collection) : result collection :=
  match s with
  | Ax1R l => ax1_r l c
  | Ax2R l => on_stack (ax2_r (claims c) l) c
  | AxL l => on_stack (ax_l (claims c) l) c
  | Rho1 rule => on_stack (rho1 rule) c
  | Rho2 rule => on_stack (rho2 rule) c
  | CcR => on_stack cc_r c
  | CcL => on_stack cc_l c
  | Br => on_stack br c
  | ClBc b => on_stack (cl_bc b) c
  | ClLke => close cl_lke c
  | ClSc => close cl_sc c
  | Copy place => on_group (copy place) c
  | Shelve => on_group shelve c
  | Unshelve place => on_group (unshelve place) c
  | Focus target => refocus target c
  end.

Fixpoint run (done : nat) (steps : list step) (c : collection) : result collection :=
  match steps with
  | [] => Ok c
  | s :: later =>
      match perform s c with
      | Ok c => run (S done) later c
      | Fail why => Fail (AtStep done why)
      end
  end.

(** The claim of the group that was closed last, if all are closed. *)
Definition finish (c : collection) : result sequent :=
  match open_groups c, claims c with
  | [], (_, claim) :: _ => require closed_sequent declared claim else NotClosed; Ok claim
  | _, _ => Fail Unfinished
  end.

End Rules.

(** What the declarations and steps do not show. The theorems hold whatever these are. *)
Record options := {
  open_links : bool;      (* An index may be open. Version 1 of the format forbids that. *)
  makes_identity : bool }. (* An identity was made, even if nothing uses it. *)

(** All of the checker but the condition on definitions beside identity. *)
Definition derive (o : options) (fuel : nat) (Sigma : signature) (steps : list step) :=
  let* _ := check_signature Sigma in
  let may_index := if open_links o then fun _ => true else uses_only (total_functions Sigma) in
  let* c := run (nth_error Sigma) may_index fuel 0 steps empty in
  finish (nth_error Sigma) c.

(** The checker: the statement that the steps prove from these declarations. *)
Definition check (o : options) (fuel : nat) (Sigma : signature) (steps : list step) :=
  let* claim := derive o fuel Sigma steps in
  require no_individual_patterns Sigma || (negb (makes_identity o) && no_identity Sigma claim)
    else PatternBesideIdentity;
  Ok claim.
