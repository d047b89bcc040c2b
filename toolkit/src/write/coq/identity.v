(* The rules for identity, which is Coq's own equality. F marks the places that change. *)
Section Identity.
  Context {T : Type} {s t : T}.

  Definition subst_l (e : s = t) (F : T -> Prop) (h : F s) (p : F t -> False) : False :=
    p (eq_ind s F h t e).
  Definition subst_r (e : s = t) (F : T -> Prop) (h : ~ F s) (p : ~ F t -> False) : False :=
    p (eq_ind s (fun x => ~ F x) h t e).
End Identity.
