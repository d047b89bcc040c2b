(** From records to the arguments of [check]: "Records" in spec/format.md. *)

From Coq Require Import FMapPositive.
From Silk Require Export SiLK Values.
Local Open Scope N_scope.

(** Things that are numbered from 0 as they come. *)
Record table (A : Type) := { entry_count : N; entries : PositiveMap.t A }.
Arguments entry_count {A}. Arguments entries {A}.

Definition no_entries {A} : table A := {| entry_count := 0; entries := PositiveMap.empty A |}.

Definition extend {A} (t : table A) (x : A) : table A :=
  {| entry_count := N.succ (entry_count t);
     entries := PositiveMap.add (N.succ_pos (entry_count t)) x (entries t) |}.

Definition entry {A} (t : table A) (i : N) (what : flaw) : reader A :=
  match PositiveMap.find (N.succ_pos i) (entries t) with Some x => give x | None => refuse what end.

Inductive kind := SiLKProof | LKProof.

Definition is_lk (k : kind) : bool := match k with LKProof => true | SiLKProof => false end.

(** * Fields *)

Section Fields.
Variables (known : table declaration) (made : table term).

Definition a_declared_symbol : reader (symbol * declaration) :=
  read f <- a_number; read d <- entry known f NoSuchSymbol; give (N.to_nat f, d).

Definition a_symbol : reader symbol := read found <- a_declared_symbol; give (fst found).

Definition a_term : reader term :=
  read distance <- below (entry_count made) NoSuchTerm;
  entry made (entry_count made - 1 - distance) NoSuchTerm.

Definition a_substitution : reader substitution :=
  read ts <- list_of a_term;
  read free <- list_of (pair_of a_symbol a_term);
  read renamings <- list_of (pair_of a_symbol a_symbol);
  give {| indices := ts; terms := free; schematic := renamings |}.

Definition a_sequent : reader sequent :=
  read antecedent <- list_of (pair_of (give Left) a_term);
  read succedent <- list_of (pair_of (give Right) a_term);
  give (antecedent ++ succedent).

Definition an_equation : reader equation :=
  read l <- a_term; read r <- a_term; give {| lhs := l; rhs := r |}.

(** * Term records *)

(** [d] declares the symbol at the root, if there is one. *)
Definition sorted_term (d : option declaration) (t : term) : reader term :=
  expect root_is_sorted (fun _ => d) t else IllSorted;
  give match t with Node (Plus k) [u] => plus k u | _ => t end.

Definition a_node (h : head) (arity : nat) : reader term :=
  read ts <- items a_term arity []; sorted_term None (Node h ts).

Definition a_binder (q : quantifier) : reader term :=
  read s <- a_sort; read body <- a_term; sorted_term None (Bind q s body).

Definition term_record (code : N) : reader term :=
  match code with
  | 4 => a_node Zero 0
  | 5 => read k <- a_number; a_node (Plus k) 1
  | 6 => read i <- a_word; a_node (Param i) 0
  | 7 => read s <- a_sort; read i <- a_word; a_node (Bound s i) 0
  | 8 => read s <- a_sort; read i <- a_word; a_node (Slot s i) 0
  | 9 =>
      read found <- a_declared_symbol; read ts <- list_of a_term;
      let (f, d) := found : symbol * declaration in
      let s := result_sort d in
      sorted_term (Some d) (Node (if is_variable d then Free s f else Apply s f) ts)
  | 10 => a_node Top 0
  | 11 => a_node Bottom 0
  | 12 => a_node Not 1
  | 13 => a_node And 2
  | 14 => a_node Or 2
  | 15 => a_node Implies 2
  | 16 => a_binder Universal
  | 17 => a_binder Existential
  | 53 => read s <- a_sort; a_node (Equals s) 2
  | _ => refuse NoSuchCode
  end.

(** * Steps *)

Variable may_place : N -> bool.

Definition a_leaf (fields : reader leaf) : reader step :=
  read place <- below 3 NoSuchPlace;
  expect may_place place else NotInLK;
  read l <- fields; give match place with 0 => Ax1R l | 1 => Ax2R l | _ => AxL l end.

Definition on_one (rule : term -> unary_rule) : reader step := read A <- a_term; give (Rho1 (rule A)).
Definition on_two (rule : term -> term -> unary_rule) : reader step := read A <- a_term; on_one (rule A).
Definition joining (rule : term -> binary_rule) : reader step := read A <- a_term; give (Rho2 (rule A)).

Definition step_record (code : N) : reader step :=
  match code with
  | 18 => a_leaf (read A <- a_term; give (Identity A))
  | 19 => a_leaf (give TopRight)
  | 20 => a_leaf (give BottomLeft)
  | 21 => a_leaf (read target <- a_word; read sigma <- a_substitution; give (Link target sigma))
  | 22 => a_leaf (read sigma <- a_substitution; give (SelfLink sigma))
  | 23 => on_one (Weaken Left)
  | 24 => on_one (Weaken Right)
  | 25 => on_one (Contract Left)
  | 26 => on_one (Contract Right)
  | 27 => joining Cut
  | 28 => on_one NotLeft
  | 29 => on_one NotRight
  | 30 => on_one AndLeft
  | 31 => joining AndRight
  | 32 => joining OrLeft
  | 33 => on_one OrRight
  | 34 => joining ImpliesLeft
  | 35 => on_one ImpliesRight
  | 36 => on_two ForallLeft
  | 37 => on_two ForallRight
  | 38 => on_two ExistsLeft
  | 39 => on_two ExistsRight
  | 40 => on_two (Rewrite Left)
  | 41 => on_two (Rewrite Right)
  | 42 => give CcR
  | 43 => give CcL
  | 44 => give Br
  | 45 => read T <- a_sequent; give (ClBc (Plain T))
  | 46 => read T <- a_sequent; give (ClBc (Invariant T))
  | 47 => give ClLke
  | 48 => give ClSc
  | 49 => read place <- a_word; give (Copy place)
  | 50 => give Shelve
  | 51 => read place <- a_word; give (Unshelve place)
  | 52 => read target <- a_word; give (Focus target)
  | 54 => a_leaf (read A <- a_term; give (Reflexivity A))
  | 55 => read A <- a_term; on_two (ReplaceEquals Left A)
  | 56 => read A <- a_term; on_two (ReplaceEquals Right A)
  | _ => refuse NoSuchCode
  end.

End Fields.

(** * The stream of records *)

Record symbols_read := {
  known : table declaration; (* without their equations *)
  latest_symbols : list (bytes * declaration);
  awaits_equations : bool }.

Record terms_read := { made : table term; has_further_parameters : bool; has_identity : bool }.

(** What the records so far have made. The lists have the latest first. *)
Record contents := { vocabulary : symbols_read; store : terms_read; latest_steps : list step }.

Definition no_contents : contents :=
  {| vocabulary := {| known := no_entries; latest_symbols := []; awaits_equations := false |};
     store := {| made := no_entries; has_further_parameters := false; has_identity := false |};
     latest_steps := [] |}.

Definition declare_record (v : symbols_read) : reader symbols_read :=
  expect negb (awaits_equations v) else EquationsAwaited;
  read name <- a_name;
  read r <- one_of [Uninterpreted; FreeVariable; Defined [] []] NoSuchRole;
  read arguments <- list_of a_sort; read s <- a_sort;
  let d := {| role_of := r; argument_sorts := arguments; result_sort := s |} in
  give {| known := extend (known v) d; latest_symbols := (name, d) :: latest_symbols v;
          awaits_equations := match r with Defined _ _ => true | _ => false end |}.

Definition with_role (d : declaration) (r : role) : declaration :=
  {| role_of := r; argument_sorts := argument_sorts d; result_sort := result_sort d |}.

Definition define_record (v : symbols_read) (made : table term) : reader symbols_read :=
  match awaits_equations v, latest_symbols v with
  | true, (name, d) :: earlier =>
      read equations <- list_of (an_equation made); read order <- list_of a_word;
      give {| known := known v; awaits_equations := false;
              latest_symbols := (name, with_role d (Defined equations order)) :: earlier |}
  | _, _ => refuse NoEquationsAwaited
  end.

Definition remember (t : term) (s : terms_read) : terms_read :=
  {| made := extend (made s) t;
     has_further_parameters :=
       match t with Node (Param (S _)) _ => true | _ => has_further_parameters s end;
     has_identity := match t with Node (Equals _) _ => true | _ => has_identity s end |}.

Definition suits_lk (code : N) : bool :=
  match code with 6 | 21 | 22 | 42 | 43 | 44 | 46 | 48 | 52 => false | _ => true end.

Section Stream.
Variables (version : N) (k : kind).

(** The fields of a record with this code, which follows one with the code [previous]. *)
Definition fields (previous code : N) (c : contents) : reader contents :=
  let (v, s, steps) := c in
  expect (code <? 53) || (2 <=? version) else NoSuchCode;
  expect negb (is_lk k) || suits_lk code else NotInLK;
  match code with
  | 0 =>
      expect negb (awaits_equations v) else EquationsAwaited;
      fun rest => require same_bytes rest (ascii "KLiS") else Malformed BadEnd; Ok (c, [])
  | 1 => read v <- declare_record v; give (Build_contents v s steps)
  | 2 => read v <- define_record v (made s); give (Build_contents v s steps)
  | 3 =>
      expect (previous =? 47) || (previous =? 48) else StrayLabel;
      read names <- pair_of a_name (list_of a_name); give c
  | _ =>
      if (code <=? 17) || (code =? 53) then
        read t <- term_record (known v) (made s) code; give (Build_contents v (remember t s) steps)
      else
        expect negb (awaits_equations v) else EquationsAwaited;
        let may_place place := negb (is_lk k) || (place =? match steps with [] => 0 | _ => 1 end) in
        read next <- step_record (known v) (made s) may_place code;
        give (Build_contents v s (next :: steps))
  end.

(** Each record takes a byte, so the input itself is fuel enough. *)
Fixpoint records (fuel : bytes) (previous : N) (c : contents) (input : bytes) : result contents :=
  match fuel with
  | [] => Fail (Malformed EndsTooSoon)
  | _ :: fuel =>
      match (read code <- a_number; pair_of (give code) (fields previous code c)) input with
      | Ok ((0, c), _) => Ok c
      | Ok ((code, c), rest) => records fuel code c rest
      | Fail why => Fail (AtRecord (size input) why)
      end
  end.

End Stream.
