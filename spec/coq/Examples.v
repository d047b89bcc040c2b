(** The checker at work, by computation: it accepts the paper's examples, and rejects the
    derivations that the paper's rules let through. *)

From Silk Require Import Basics SiLK Theorems.

Definition zero := Node Zero [].
Definition s t := node (Plus 1) [t].
Definition k := Node (Slot Nat 0) [].
Definition x := Node (Bound Ind 0) [].
Definition implies A B := Node Implies [A; B].
Definition declare r arguments result :=
  {| role_of := r; argument_sorts := arguments; result_sort := result |}.
Notation "l ≡ r" := {| lhs := l; rhs := r |} (at level 70).

Definition version_1 := {| open_links := false; makes_identity := false |}.

(** * The language *)

Definition a := Node (Apply Ind 0) [].
Definition f t := Node (Apply Ind 1) [t].
Definition P t := Node (Apply Formula 2) [t].
Definition alpha := Node (Free Ind 3) [].
Definition iter i t := Node (Apply Ind 4) [i; t].
Definition double i := Node (Apply Nat 5) [i].
Definition pow2 i := Node (Apply Nat 6) [i].
Definition numeral i := Node (Apply Ind 7) [i].
Definition add t u := Node (Apply Ind 8) [t; u].

Definition Sigma : signature :=
  let u i := Node (Slot Ind i) [] in
  [ declare Uninterpreted [] Ind;
    declare Uninterpreted [Ind] Ind;
    declare Uninterpreted [Ind] Formula;
    declare FreeVariable [] Ind;
    declare (Defined [iter zero (u 0) ≡ u 0; iter (s k) (u 1) ≡ f (iter k (u 1))] [0]) [Nat; Ind] Ind;
    declare (Defined [double zero ≡ zero; double (s k) ≡ s (s (double k))] [0]) [Nat] Nat;
    declare (Defined [pow2 zero ≡ s zero; pow2 (s k) ≡ double (pow2 k)] [0]) [Nat] Nat;
    declare (Defined [numeral zero ≡ a; numeral (s k) ≡ f (numeral k)] [0]) [Nat] Ind;
    declare (Defined [add (u 0) (f (u 1)) ≡ f (add (u 0) (u 1))] [1]) [Ind; Ind] Ind ].

Example definitions_have_a_model : exists D (M : structure D), is_model M Sigma.
Proof. now apply model_existence. Qed.

Definition Step := Bind Universal Ind (implies (P x) (P (f x))).
Definition carries t u : sequent := [(Left, P t); (Left, Step); (Right, P u)].

(** From Γ ⊢ P(t) and P(f(t)) ⊢ P(f(t)) to Step, Γ ⊢ P(goal). *)
Definition use_step t goal :=
  [ Rho2 (ImpliesLeft (implies (P t) (P (f t))));
    Rho1 (ForallLeft Step t);
    Rho1 (Rewrite Right (P goal) (P (f t))) ].

(** A schema for P(start), Step ⊢ P(term n), where term(n + 1) rewrites to f(term n). *)
Definition schema start (term : term -> term) :=
  [ Ax1R (Identity (P start));
    Rho1 (Rewrite Right (P (term zero)) (P start));
    Rho1 (Weaken Left Step);
    ClBc (Invariant (carries start (term n)));
    AxL (SelfLink (at_indices [n]));
    Br;
    AxL (Identity (P (f (term n)))) ] ++
  use_step (term n) (term (s n)) ++ [Rho1 (Contract Left Step); ClSc].

(** * The paper's examples *)

(** Its proof schema, whose addition matches on the uninterpreted f. *)
Example shift_is_accepted :
  check version_1 20 Sigma (schema (add alpha a) (fun i => add alpha (numeral i))) =
  Ok (carries (add alpha a) (add alpha (numeral n))).
Proof. vm_compute. reflexivity. Qed.

(** Its first SiLK proof. *)
Definition iterate := schema a (fun i => iter i a).

Example iterate_is_accepted : check version_1 20 Sigma iterate = Ok (carries a (iter n a)).
Proof. vm_compute. reflexivity. Qed.

(** Its second, where one link turns n applications of f into 2^n. *)
Definition exponential :=
  iterate ++ [Ax1R (Identity (P a)); Ax2R (Identity (P (f a)))] ++
  use_step a (iter (pow2 zero) a) ++
  [ ClBc (Invariant (carries a (iter (pow2 n) a))); AxL (Link 0 (at_indices [pow2 (s n)])); ClSc ].

Example exponential_is_accepted :
  check version_1 20 Sigma exponential = Ok (carries a (iter (pow2 n) a)).
Proof. vm_compute. reflexivity. Qed.

Example exponential_is_true D (M : structure D) :
  is_model M Sigma -> valid M (carries a (iter (pow2 n) a)).
Proof. apply (soundness _ _ _ _ _ exponential_is_accepted). Qed.

(** * What the rules as printed would allow *)

Example forall_right_on_a_term_is_rejected :
  check version_1 20 Sigma [Ax1R (Identity (P a)); Rho1 (ForallRight (Bind Universal Ind (P x)) a)] =
  Fail (AtStep 1 NotAnEigenvariable).
Proof. vm_compute. reflexivity. Qed.

Definition base_case :=
  [ Ax1R (Identity (P (numeral zero)));
    ClBc (Invariant [(Left, P (numeral zero)); (Right, P (numeral n))]) ].

Example self_link_not_smaller_is_rejected :
  check version_1 20 Sigma (base_case ++ [AxL (SelfLink (at_indices [s n])); ClSc]) =
  Fail (AtStep 2 SelfLinkNotAtN).
Proof. vm_compute. reflexivity. Qed.

Example cl_lke_claims_only_the_base_sequent :
  check version_1 20 Sigma (base_case ++ [ClLke]) = Ok [(Left, P (numeral zero)); (Right, P (numeral zero))].
Proof. vm_compute. reflexivity. Qed.

Example liar_is_rejected :
  let liar := Node (Apply Formula 0) [k] in
  check_signature [declare (Defined [liar ≡ Node Not [liar]] [0]) [Nat] Formula] =
  Fail (BadDeclaration 0).
Proof. vm_compute. reflexivity. Qed.

(** * Open links *)

(** From the schema for n to ∀k, by a link at an eigenvariable. *)
Definition with_m := Sigma ++ [declare FreeVariable [] Nat].
Definition m := Node (Free Nat 9) [].
Definition Always := Bind Universal Nat (P (iter (Node (Bound Nat 0) []) a)).
Definition generalized : sequent := [(Left, P a); (Left, Step); (Right, Always)].
Definition generalize :=
  iterate ++
  [Ax1R (Link 0 (at_indices [m])); Rho1 (ForallRight Always m); ClBc (Plain generalized); ClLke].

Example open_link_is_accepted :
  check {| open_links := true; makes_identity := false |} 20 with_m generalize = Ok generalized.
Proof. vm_compute. reflexivity. Qed.

Example open_link_is_rejected_in_version_1 :
  check version_1 20 with_m generalize = Fail (AtStep (length iterate) NotAnIndex).
Proof. vm_compute. reflexivity. Qed.

(** * Identity *)

Definition version_2 := {| open_links := true; makes_identity := true |}.
Definition equals t u := Node (Equals (sort_of t)) [t; u].
Definition top := Node Top [].
Definition bottom := Node Bottom [].
Definition b := Node (Apply Ind 1) [].
Definition constant := declare Uninterpreted [] Ind.

Example symmetry_is_accepted :
  let claim := [(Left, equals a b); (Right, equals b a)] in
  check version_2 20 [constant; constant]
    [ Ax1R (Reflexivity (equals a a));
      Rho1 (Weaken Left (equals a b));
      Rho1 (ReplaceEquals Right (equals b a) (equals a b) (Bind Universal Ind (equals x a)));
      ClBc (Plain claim); ClLke ] = Ok claim.
Proof. vm_compute. reflexivity. Qed.

(** * Why identity allows no pattern on individuals *)

(** The steps pass all other checks, and yet the statement is false in a structure that obeys
    every definition that it reaches. *)
Definition would_be_unsound (declarations : signature) (steps : list step) : Prop :=
  exists S, derive version_2 20 declarations steps = Ok S /\
  exists D (M : structure D),
    (forall g, reaches declarations S g -> obeys M declarations g) /\ ~ valid M S.

(** An assumption about two uninterpreted symbols, which holds if there is one individual. *)
Definition point : structure unit := {| inhabitant := tt; meaning _ _ := Individual tt |}.

Lemma refuting_is_unsound d0 d1 rest steps A :
  derive version_2 20 (d0 :: d1 :: rest) steps = Ok [(Left, A)] ->
  equations_of (Some d0) = [] -> equations_of (Some d1) = [] ->
  every_head (fun h => match h with Apply _ g => g <? 2 | _ => true end) A = true ->
  (forall values, holds point values A) -> would_be_unsound (d0 :: d1 :: rest) steps.
Proof.
  intros derived none0 none1 first_two true_there. exists [(Left, A)]. split; [easy|].
  exists unit, point. split.
  - intros g reached. unfold obeys.
    enough (equations_of (nth_error (d0 :: d1 :: rest) g) = []) as -> by easy.
    induction reached as [side B g [[= _ <-]|[]] (r & ts & inside) | g e h _ IH member _].
    + apply (everywhere_part _ _ _ first_two) in inside. now destruct g as [|[|]].
    + now rewrite IH in member.
  - intro H. destruct (H {| parameter _ := 0; free _ _ _ := Number 0; slot _ _ := Number 0 |})
      as (B & [|[]] & _); [|easy].
    now intros B [[= <-]|[]].
Qed.

(** The identity ⊢, where A(t) rewrites to ⊤ and A(u) to ⊥. *)
Definition separate (A : term -> term) (t u identity : term) :=
  [ Ax1R TopRight;
    Rho1 (Rewrite Right (A t) top);
    Rho1 (Weaken Left identity);
    Rho1 (ReplaceEquals Right (A u) identity (Bind Universal Ind (A x)));
    Rho1 (Rewrite Right bottom (A u));
    Ax2R BottomLeft;
    Rho2 (Cut bottom) ].

(** D(a) := ⊤ and D(b) := ⊥ give a = b ⊢. *)
Definition is_a t := Node (Apply Formula 2) [t].
Definition two_constants :=
  [constant; constant; declare (Defined [is_a a ≡ top; is_a b ≡ bottom] []) [Ind] Formula].
Definition constants_differ :=
  separate is_a a b (equals a b) ++ [ClBc (Plain [(Left, equals a b)]); ClLke].

Example constants_differ_is_unsound : would_be_unsound two_constants constants_differ.
Proof. now apply refuting_is_unsound with (A := equals a b). Qed.

Example constants_differ_is_rejected o :
  check o 20 two_constants constants_differ = Fail PatternBesideIdentity.
Proof. destruct o as [[] []]; vm_compute; reflexivity. Qed.

(** size(a) := 0 and size(op(x, y)) := size(x) + 1 give ∀x. op(a, x) = x ⊢. *)
Definition op t u := Node (Apply Ind 1) [t; u].
Definition size t := Node (Apply Nat 2) [t].
Definition is_zero i := Node (Apply Formula 3) [i].
Definition Neutral := Bind Universal Ind (equals (op a x) x).
Definition monoid :=
  let u i := Node (Slot Ind i) [] in
  [ constant;
    declare Uninterpreted [Ind; Ind] Ind;
    declare (Defined [size a ≡ zero; size (op (u 0) (u 1)) ≡ s (size (u 0))] [0]) [Ind] Nat;
    declare (Defined [is_zero zero ≡ top; is_zero (s k) ≡ bottom] []) [Nat] Formula ].
Definition nothing_is_neutral :=
  separate (fun t => is_zero (size t)) a (op a a) (equals (op a a) a) ++
  [Rho1 (ForallLeft Neutral a); ClBc (Plain [(Left, Neutral)]); ClLke].

Example nothing_is_neutral_is_unsound : would_be_unsound monoid nothing_is_neutral.
Proof.
  apply refuting_is_unsound with (A := Neutral); try reflexivity. now intros values [|[]|].
Qed.

Example nothing_is_neutral_is_rejected o :
  check o 20 monoid nothing_is_neutral = Fail PatternBesideIdentity.
Proof. destruct o as [[] []]; vm_compute; reflexivity. Qed.
