(** The checker at work, by computation: it accepts the paper's examples, and rejects the
    derivations that the paper's rules let through. *)

From Silk Require Import SiLK Theorems.

Definition zero := Node Zero [].
Definition s t := node (Plus 1) [t].
Definition k := Node (Slot Nat 0) [].
Definition x := Node (Bound Ind 0) [].
Definition implies A B := Node Implies [A; B].
Definition declare r arguments result :=
  {| role_of := r; argument_sorts := arguments; result_sort := result |}.
Notation "l ≡ r" := {| lhs := l; rhs := r |} (at level 70).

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
  check 20 Sigma (schema (add alpha a) (fun i => add alpha (numeral i))) =
  Ok (carries (add alpha a) (add alpha (numeral n))).
Proof. vm_compute. reflexivity. Qed.

(** Its first SiLK proof. *)
Definition iterate := schema a (fun i => iter i a).

Example iterate_is_accepted : check 20 Sigma iterate = Ok (carries a (iter n a)).
Proof. vm_compute. reflexivity. Qed.

(** Its second, where one link turns n applications of f into 2^n. *)
Definition exponential :=
  iterate ++ [Ax1R (Identity (P a)); Ax2R (Identity (P (f a)))] ++
  use_step a (iter (pow2 zero) a) ++
  [ ClBc (Invariant (carries a (iter (pow2 n) a))); AxL (Link 0 (at_indices [pow2 (s n)])); ClSc ].

Example exponential_is_accepted : check 20 Sigma exponential = Ok (carries a (iter (pow2 n) a)).
Proof. vm_compute. reflexivity. Qed.

Example exponential_is_true D (M : structure D) :
  is_model M Sigma -> valid M (carries a (iter (pow2 n) a)).
Proof. apply (soundness _ _ _ _ exponential_is_accepted). Qed.

(** * What the rules as printed would allow *)

Example forall_right_on_a_term_is_rejected :
  check 20 Sigma [Ax1R (Identity (P a)); Rho1 (ForallRight (Bind Universal Ind (P x)) a)] =
  Fail (AtStep 1 NotAnEigenvariable).
Proof. vm_compute. reflexivity. Qed.

Definition base_case :=
  [ Ax1R (Identity (P (numeral zero)));
    ClBc (Invariant [(Left, P (numeral zero)); (Right, P (numeral n))]) ].

Example self_link_not_smaller_is_rejected :
  check 20 Sigma (base_case ++ [AxL (SelfLink (at_indices [s n])); ClSc]) =
  Fail (AtStep 2 SelfLinkNotAtN).
Proof. vm_compute. reflexivity. Qed.

Example cl_lke_claims_only_the_base_sequent :
  check 20 Sigma (base_case ++ [ClLke]) = Ok [(Left, P (numeral zero)); (Right, P (numeral zero))].
Proof. vm_compute. reflexivity. Qed.

Example liar_is_rejected :
  let liar := Node (Apply Formula 0) [k] in
  check_signature [declare (Defined [liar ≡ Node Not [liar]] [0]) [Nat] Formula] =
  Fail (BadDeclaration 0).
Proof. vm_compute. reflexivity. Qed.
