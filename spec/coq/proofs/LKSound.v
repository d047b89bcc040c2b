(** Each rule of LK keeps truth, at each value of n. *)

From Coq Require Export Classical_Prop.
From Silk Require Export Substitution LK.

Lemma without_spec formulas : forall S rest,
  without formulas S = Ok rest -> Permutation S (formulas ++ rest).
Proof.
  induction formulas as [|x others IH]; cbn; intros S rest H; succeeded; [easy|].
  match goal with H : take _ _ = _ |- _ => apply take_spec in H as [same ->] end.
  replace p with x; [auto|].
  destruct x as [[] ?], p as [[] ?]; cbn in same; equalities; now subst.
Qed.

Lemma same_sequent_spec S T : same_sequent S T = true -> Permutation T S.
Proof.
  unfold same_sequent. destruct (without S T) as [[]|] eqn:H; try easy.
  apply without_spec in H. now rewrite app_nil_r in H.
Qed.

Section Soundness.
Context {D : Type} (M : structure D).

(** A sequent is true if a formula on its left fails, or one on its right holds. *)
Definition signed (a : assignment D) (x : side * term) : Prop :=
  match fst x with Left => ~ holds M a (snd x) | Right => holds M a (snd x) end.

Definition satisfies (a : assignment D) (S : sequent) : Prop := Exists (signed a) S.

(** True whenever n is k. No rule of LK changes n, so all of them can be used under the
    induction hypothesis. *)
Definition true_at (k : nat) (S : sequent) : Prop := forall a, parameter a 0 = k -> satisfies a S.

Lemma always_true_valid S : (forall k, true_at k S) -> valid M S.
Proof.
  intros H a antecedent. destruct (proj1 (Exists_exists _ _) (H _ a eq_refl)) as ([[] A] & ? & sign).
  - now destruct sign; apply antecedent.
  - eauto.
Qed.

Lemma same_sequent_sound S T k : same_sequent S T = true -> true_at k S <-> true_at k T.
Proof.
  intro same. apply same_sequent_spec in same. unfold true_at, satisfies.
  split; intros H a ?; [rewrite same | rewrite <- same]; auto.
Qed.

Lemma without_sound formulas S rest a : without formulas S = Ok rest ->
  satisfies a S -> satisfies a formulas \/ satisfies a rest.
Proof. intro H. unfold satisfies. now rewrite (without_spec _ _ _ H), Exists_app. Qed.

Definition sound1 (rule : sequent -> result sequent) : Prop :=
  forall S R k, rule S = Ok R -> true_at k S -> true_at k R.

Definition sound2 (rule : sequent -> sequent -> result sequent) : Prop :=
  forall S T R k, rule S T = Ok R -> true_at k S -> true_at k T -> true_at k R.

Lemma replace_sound auxiliary principal S R k :
  replace auxiliary principal S = Ok R -> true_at k S ->
  (forall a, satisfies a auxiliary -> signed a principal) -> true_at k R.
Proof.
  unfold replace. intros H premise follows a n. succeeded.
  edestruct without_sound; eauto; [left | right]; auto.
Qed.

Lemma join_sound x y principal S T R k :
  join x y principal S T = Ok R -> true_at k S -> true_at k T ->
  (forall a, satisfies a [x] -> satisfies a [y] -> satisfies a principal) -> true_at k R.
Proof.
  unfold join. intros H first second follows a n. succeeded. unfold satisfies. rewrite !Exists_app.
  edestruct (without_sound [x]); eauto. edestruct (without_sound [y]); eauto.
  left. now apply follows.
Qed.

(** Once the contexts are out of the way, a propositional rule is a tautology. *)
Ltac tautology :=
  intro; unfold satisfies; rewrite ?Exists_cons, ?Exists_nil; unfold signed, holds; cbn; tauto.

Ltac propositional rule :=
  unfold sound1, sound2, rule, operand, operands; intros; equalities; subst;
  (eapply replace_sound + eapply join_sound); try eassumption; tautology.

Lemma contract_sound at_side A : sound1 (contract at_side A).
Proof. destruct at_side; propositional contract. Qed.
Lemma not_left_sound F : sound1 (not_left F).
Proof. propositional not_left. Qed.
Lemma not_right_sound F : sound1 (not_right F).
Proof. propositional not_right. Qed.
Lemma and_left_sound F : sound1 (and_left F).
Proof. propositional and_left. Qed.
Lemma or_right_sound F : sound1 (or_right F).
Proof. propositional or_right. Qed.
Lemma implies_right_sound F : sound1 (implies_right F).
Proof. propositional implies_right. Qed.
Lemma cut_sound A : sound2 (cut A).
Proof. propositional cut. Qed.
Lemma and_right_sound F : sound2 (and_right F).
Proof. propositional and_right. Qed.
Lemma or_left_sound F : sound2 (or_left F).
Proof. propositional or_left. Qed.
Lemma implies_left_sound F : sound2 (implies_left F).
Proof. propositional implies_left. Qed.

Theorem binary_sound rule : sound2 (binary rule).
Proof.
  destruct rule; cbn; auto using cut_sound, and_right_sound, or_left_sound, implies_left_sound.
Qed.

Lemma weaken_sound declared at_side A : sound1 (weaken declared at_side A).
Proof. unfold weaken. intros S R k H premise a n. succeeded. right. now apply premise. Qed.

(** * Quantifiers *)

Lemma quantify_spec declared at_side Q F t S R : quantify declared at_side Q F t S = Ok R ->
  exists A, F = Bind Q (sort_of t) A /\ is_bound_at [] t = true /\
            replace [(at_side, instantiate A t)] (at_side, F) S = Ok R.
Proof.
  unfold quantify. intro. equalities.
  match goal with H : closed _ _ t = true |- _ => apply closed_spec in H as (? & ? & _) end.
  subst. eauto.
Qed.

Ltac witness :=
  intros S R k H premise; apply quantify_spec in H as (A & -> & closed & H);
  eapply replace_sound; eauto; intro a; unfold satisfies; rewrite Exists_cons, Exists_nil;
  unfold signed, holds; cbn [fst snd]; rewrite eval_instantiate by assumption; cbn;
  intuition eauto using eval_sort.

Lemma forall_left_sound declared F t : sound1 (forall_left declared F t).
Proof. witness. Qed.
Lemma exists_right_sound declared F t : sound1 (exists_right declared F t).
Proof. witness. Qed.

(** A schematic variable gets the one value at every index. *)
Definition with_variable (a : assignment D) (x : symbol) (v : value D) : assignment D :=
  {| parameter := parameter a; slot := slot a;
     free s y vs := if x =? y then v else free a s y vs |}.

Lemma eval_lacks a x v t bound :
  lacks x t = true -> eval M (with_variable a x v) bound t = eval M a bound t.
Proof.
  intro H. apply eval_agree. intros h ts ? inside. apply (everywhere_part _ _ _ H) in inside.
  destruct h; try easy. cbn. now destruct (x =? _).
Qed.

(** With an eigenvariable, the premise speaks of every value of its sort. *)
Lemma eigenvariable_sound declared at_side Q F t S C R k :
  quantify declared at_side Q F t S = Ok C -> require_fresh t C = Ok R -> true_at k S ->
  (forall a s A, F = Bind Q s A ->
     (forall v, value_sort v = s ->
        match at_side with Left => ~ truth (eval M a [v] A) | Right => truth (eval M a [v] A) end) ->
     signed a (at_side, F)) ->
  true_at k R.
Proof.
  intros H fresh premise follows a n. apply quantify_spec in H as (A & -> & closed & H).
  destruct t as [[] ts|]; try easy. unfold require_fresh in fresh. unfold replace in H.
  destruct (without _ S) as [context|] eqn:rest; [|easy]. injection H as <-.
  destruct (forallb _ _) eqn:absent; [|easy]. injection fresh as <-.
  apply andb_prop in absent as [not_in_A not_in_context].
  destruct (classic (satisfies a context)) as [|context_fails]; [now right | left].
  eapply follows; [easy|]. intros v sorted.
  destruct (without_sound _ _ _ _ rest (premise (with_variable a x v) n)) as [H|H].
  - apply Exists_cons in H as [H|H]; [|easy]. unfold signed, holds in H. cbn [fst snd] in H.
    rewrite eval_instantiate, eval_lacks in H by assumption.
    cbn in H. now rewrite Nat.eqb_refl, cast_same in H.
  - destruct context_fails. apply Exists_exists in H as (B & member & H).
    apply Exists_exists. exists B. split; [easy|]. unfold signed, holds in *.
    now rewrite eval_lacks in H by apply (forallb_in _ _ _ not_in_context member).
Qed.

Lemma forall_right_sound declared F v : sound1 (forall_right declared F v).
Proof.
  unfold forall_right. intros S R k H premise. succeeded. eapply eigenvariable_sound; eauto.
  now intros a s A ->.
Qed.

Lemma exists_left_sound declared F v : sound1 (exists_left declared F v).
Proof.
  unfold exists_left. intros S R k H premise. succeeded. eapply eigenvariable_sound; eauto.
  intros a s A -> none (w & ? & ?). now apply (none w).
Qed.

(** * The equations *)

Lemma rewrite_sound Sigma fuel at_side new old :
  is_model M Sigma -> sound1 (rewrite (nth_error Sigma) fuel at_side new old).
Proof.
  unfold rewrite. intros model S R k H premise. equalities. subst.
  eapply replace_sound; eauto. intros a H. apply Exists_cons in H as [H|H]; [|easy].
  unfold signed, holds in *. cbn [fst snd] in *.
  erewrite <- (normalize_sound M Sigma model fuel new), (normalize_sound M Sigma model fuel old);
    eauto.
Qed.

(** * Identity *)

Lemma replace_equals_sound declared at_side new identity places :
  sound1 (replace_equals declared at_side new identity places).
Proof.
  intros S R k H premise a n. specialize (premise a n). unfold replace_equals in H.
  destruct identity as [[] [|u [|v []]]|], places as [|[] r A]; try discriminate H.
  destruct (sort_eqb _ _); [|easy]. destruct (_ && _) eqn:are_closed; [|easy].
  apply andb_prop in are_closed
    as [[_ (_ & ? & _)%closed_spec]%andb_prop (_ & ? & _)%closed_spec].
  destruct (if new == _ then _ else _) as [old|] eqn:chosen; [|easy].
  destruct (without _ S) as [context|] eqn:rest; [|easy]. injection H as <-.
  destruct (classic (eval M a [] u = eval M a [] v)) as [same|]; [right | now left].
  assert (alike : eval M a [] new = eval M a [] old).
  { clear rest. equalities; subst; now rewrite !eval_instantiate, same. }
  destruct (without_sound _ _ _ _ rest premise) as [taken|]; [left | now right].
  unfold satisfies in taken. rewrite !Exists_cons, Exists_nil in taken.
  destruct taken as [differ | [taken|[]]]; [now destruct differ|].
  unfold signed, holds in *. cbn [fst snd] in *. now rewrite alike.
Qed.

Theorem unary_sound Sigma fuel rule : is_model M Sigma -> sound1 (unary (nth_error Sigma) fuel rule).
Proof.
  destruct rule; cbn;
    auto using weaken_sound, contract_sound, not_left_sound, not_right_sound, and_left_sound,
      or_right_sound, implies_right_sound, forall_left_sound, exists_right_sound,
      forall_right_sound, exists_left_sound, rewrite_sound, replace_equals_sound.
Qed.

End Soundness.
