(* Rewriting, where computation alone cannot do it or would take too long. *)
Section Equations.
  Context {A B C D : Prop} {T U : Type} {F G : T -> Prop}.

  Lemma carry_l : (A <-> B) -> A -> B. Proof. intros [e _]; exact e. Qed.
  Lemma carry_r : (A <-> B) -> ~ A -> ~ B. Proof. intros [_ e] h b; exact (h (e b)). Qed.
  Lemma same_app {f g : T -> U} {a b : T} : f = g -> a = b -> f a = g b.
  Proof. intros [] []; reflexivity. Qed.
  Lemma same_atom : A = B -> A <-> B. Proof. intros []; apply iff_refl. Qed.
  Lemma same_not : (A <-> B) -> ~ A <-> ~ B. Proof. exact (@not_iff_compat A B). Qed.
  Lemma same_and : (A <-> B) -> (C <-> D) -> A /\ C <-> B /\ D.
  Proof. intros [] []; split; intros []; auto. Qed.
  Lemma same_or : (A <-> B) -> (C <-> D) -> A \/ C <-> B \/ D.
  Proof. intros [] []; split; intros []; auto. Qed.
  Lemma same_imp : (A <-> B) -> (C <-> D) -> (A -> C) <-> (B -> D).
  Proof. intros [] []; split; auto. Qed.
  Lemma same_all : (forall x, F x <-> G x) -> (forall x, F x) <-> (forall x, G x).
  Proof. intro e; split; intros h x; apply e, h. Qed.
  Lemma same_ex : (forall x, F x <-> G x) -> (exists x, F x) <-> (exists x, G x).
  Proof. intro e; split; intros [x h]; exists x; apply e, h. Qed.
  Lemma same_number (a b : nat) : Nat.eqb a b = true -> a = b.
  Proof. revert b; induction a; intros [] e; try discriminate e; auto. Qed.
End Equations.
