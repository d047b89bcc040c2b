(* The rules of LK. A sequent is read as a contradiction between its left side and the negations
   of its right side, so weakening and contraction need no rule. *)
Require Coq.Logic.Classical_Prop.

Section Rules.
  Context {A B : Prop} {T : Type} {F : T -> Prop}.

  Definition by_contradiction : (~ A -> False) -> A := Classical_Prop.NNPP A.
  Definition cut_on (C : Prop) (p : ~ C -> False) (q : C -> False) : False := p q.
  Definition rewrite_l (C : Prop) (h : C) (p : C -> False) : False := p h.
  Definition rewrite_r (C : Prop) (h : ~ C) (p : ~ C -> False) : False := p h.
  Definition not_l (h : ~ A) (p : ~ A -> False) : False := p h.
  Definition not_r (h : ~ ~ A) (p : A -> False) : False := h p.
  Definition and_l (h : A /\ B) (p : A -> B -> False) : False := and_ind p h.
  Definition and_r (h : ~ (A /\ B)) (p : ~ A -> False) (q : ~ B -> False) : False :=
    p (fun a => q (fun b => h (conj a b))).
  Definition or_l (h : A \/ B) (p : A -> False) (q : B -> False) : False := or_ind p q h.
  Definition or_r (h : ~ (A \/ B)) (p : ~ A -> ~ B -> False) : False :=
    p (fun a => h (or_introl a)) (fun b => h (or_intror b)).
  Definition imp_l (h : A -> B) (p : ~ A -> False) (q : B -> False) : False := p (fun a => q (h a)).
  Definition imp_r (h : ~ (A -> B)) (p : A -> ~ B -> False) : False :=
    h (fun a => Classical_Prop.NNPP B (p a)).
  Definition all_l (h : forall x, F x) (t : T) (p : F t -> False) : False := p (h t).
  Definition all_r (h : ~ (forall x, F x)) (p : forall x, ~ F x -> False) : False :=
    h (fun x => Classical_Prop.NNPP (F x) (p x)).
  Definition ex_l (h : exists x, F x) (p : forall x, F x -> False) : False := ex_ind p h.
  Definition ex_r (h : ~ (exists x, F x)) (t : T) (p : ~ F t -> False) : False :=
    p (fun a => h (ex_intro F t a)).

  (* The eigenvariable is z(i), for a schematic variable z. *)
  Definition all_r_at (h : ~ (forall x, F x)) (i : (nat -> T) -> nat)
    (p : forall z, ~ F (z (i z)) -> False) : False := all_r h (fun x => p (fun _ => x)).
  Definition ex_l_at (h : exists x, F x) (i : (nat -> T) -> nat)
    (p : forall z, F (z (i z)) -> False) : False := ex_l h (fun x => p (fun _ => x)).

  (* The right side of a link. *)
  Definition neither (p : ~ A) (q : ~ B) : ~ (A \/ B) := or_ind p q.
End Rules.

(* The goal tells what is assumed false, so no formula is left for Coq to guess. *)
Arguments by_contradiction {A} & _.
