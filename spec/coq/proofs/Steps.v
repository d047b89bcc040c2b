(** The induction behind SiLK. Take any property "this sequent holds where n is k" that leaves and the
    rules of LK keep. Each step keeps an invariant of the collection, and so the statement has the
    property at every k. SiLKSound.v takes truth for it, and Unrolling.v provability in LK. *)

From Silk Require Export Basics SiLK.

Section Steps.
Variables (declared : symbol -> option declaration) (may_index : term -> bool) (fuel : nat).
Variable true_at : nat -> sequent -> Prop.

Definition always (T : sequent) : Prop := forall k, true_at k T.

Definition claims_ok (known : list (nat * sequent)) : Prop :=
  Forall (fun entry => always (snd entry)) known.

Record kept_by_rules : Prop := {
  by_leaf : forall known own l R k, leaf_sequent declared may_index known own l = Ok R ->
    claims_ok known -> (forall T, own = Some T -> true_at k T) -> true_at k R;
  by_unary : forall rule P R k, unary declared fuel rule P = Ok R -> true_at k P -> true_at k R;
  by_binary : forall rule P Q R k, binary rule P Q = Ok R -> true_at k P -> true_at k Q -> true_at k R;
  by_order : forall P Q k, same_sequent P Q = true -> true_at k P <-> true_at k Q;
  by_zero : forall T R, substitute declared may_index T (at_indices [Node Zero []]) = Ok R ->
    true_at 0 R -> true_at 0 T;
  by_successor : forall T R k, substitute declared may_index T (at_indices [Node (Plus 1) [n]]) = Ok R ->
    true_at k R -> true_at (S k) T }.

Hypothesis kept : kept_by_rules.

(** * What is known of each part of a collection *)

Definition base_ok (b : base) : Prop :=
  (forall R, base_sequent declared may_index b = Ok R -> always R) /\
  (forall T, b = Invariant T -> true_at 0 T).

(** A step case is true at each k where its invariant is. *)
Definition component_ok (p : component) : Prop :=
  match p with
  | OpenBase proved => always proved
  | ClosedBase b => base_ok b
  | StepCase T proved => base_ok (Invariant T) /\ forall k, true_at k T -> true_at k proved
  end.

Definition group_ok (g : group) : Prop :=
  Forall component_ok (stack g) /\ Forall (fun entry => component_ok (snd entry)) (shelf g).

Definition collection_ok (c : collection) : Prop :=
  Forall group_ok (open_groups c) /\ claims_ok (claims c).

Definition stack_sound (rule : list component -> result (list component)) : Prop :=
  forall before after, rule before = Ok after ->
  Forall component_ok before -> Forall component_ok after.

Definition group_sound (rule : group -> result group) : Prop :=
  forall before after, rule before = Ok after -> group_ok before -> group_ok after.

Definition closing_sound (rule : component -> result sequent) : Prop :=
  forall only claim, rule only = Ok claim -> component_ok only -> always claim.

Ltac premises :=
  repeat match goal with
  | H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H; destruct H
  | H : component_ok (StepCase _ _) |- _ => destruct H
  end.

Ltac on_pairs rule := unfold rule; intros before after ? ?; succeeded; premises.

(** * The rules *)

Lemma ax2_r_sound known l : claims_ok known -> stack_sound (ax2_r declared may_index known l).
Proof.
  intro. on_pairs ax2_r. constructor; [|easy]. intro k. eapply (by_leaf kept); eauto. easy.
Qed.

Lemma ax_l_sound known l : claims_ok known -> stack_sound (ax_l declared may_index known l).
Proof.
  intro. on_pairs ax_l. constructor; [split|]; try easy.
  intros k ?. eapply (by_leaf kept); eauto. now intros ? [= <-].
Qed.

Lemma rho1_sound rule : stack_sound (rho1 declared fuel rule).
Proof.
  pose proof (by_unary kept rule) as sound.
  on_pairs rho1; constructor; cbn in *; unfold always in *; eauto.
Qed.

Lemma rho2_sound rule : stack_sound (rho2 rule).
Proof.
  pose proof (by_binary kept rule) as sound.
  on_pairs rho2; constructor; cbn in *; unfold always in *; eauto.
  split; [easy|]. intros k hypothesis. eapply sound; eauto.
  erewrite (by_order kept) in hypothesis by eassumption. auto.
Qed.

Lemma cc_r_sound : stack_sound cc_r.
Proof. on_pairs cc_r; now constructor. Qed.

Lemma cc_l_sound : stack_sound cc_l.
Proof. on_pairs cc_l. now constructor. Qed.

Lemma br_sound : stack_sound br.
Proof. on_pairs br; now repeat apply Forall_cons. Qed.

Lemma cl_bc_sound b : stack_sound (cl_bc declared may_index b).
Proof.
  intros [|[proved| |] rest] after H ok; try easy. cbn in H. premises.
  destruct (base_sequent _ _ b) as [needed|] eqn:instance; succeeded.
  assert (proof : always needed) by (intro; erewrite (by_order kept) by eassumption; auto).
  constructor; [split | easy].
  - intros R. rewrite instance. now intros [= <-].
  - intros T ->. now apply (by_zero kept _ _ instance).
Qed.

Lemma cl_lke_sound : closing_sound (cl_lke declared may_index).
Proof. intros [] claim H ok; try easy. now apply ok. Qed.

(** Here is the induction. *)
Lemma cl_sc_sound : closing_sound (cl_sc declared may_index).
Proof.
  unfold cl_sc. intros only claim H ok. succeeded. destruct ok as [[_ base] step].
  intro k. induction k as [|k hypothesis]; [auto|].
  eapply (by_successor kept); [eassumption|].
  erewrite (by_order kept) by eassumption. auto.
Qed.

Lemma copy_sound place : group_sound (copy place).
Proof.
  unfold copy. intros g after H [on_stack on_shelf]. succeeded. split; [constructor|]; try easy.
  apply (proj1 (Forall_forall _ _) on_shelf (place, _)). now apply lookup_in.
Qed.

Lemma shelve_sound : group_sound shelve.
Proof. unfold shelve. intros g after H []. succeeded. premises. now split; [|constructor]. Qed.

Lemma unshelve_sound place : group_sound (unshelve place).
Proof.
  unfold unshelve. intros g after H [on_stack on_shelf]. succeeded.
  eapply take_forall in on_shelf as []; [|eassumption]. now split; [constructor|].
Qed.

(** * The collection *)

Definition collection_sound (rule : collection -> result collection) (c : collection) : Prop :=
  forall after, rule c = Ok after -> collection_ok c -> collection_ok after.

Lemma on_group_sound rule c : group_sound rule -> collection_sound (on_group rule) c.
Proof.
  unfold collection_sound, on_group, collection_ok, open_groups. intros sound after H [].
  succeeded. premises. cbn. eauto.
Qed.

Lemma on_stack_sound rule c : stack_sound rule -> collection_sound (on_stack rule) c.
Proof. intro sound. apply on_group_sound. intros g after H []. succeeded. split; cbn; eauto. Qed.

Lemma close_sound rule c : closing_sound rule -> collection_sound (close rule) c.
Proof.
  unfold collection_sound, close, collection_ok, open_groups. intros sound after H [groups ?].
  destruct (focus c) as [g|]; [|easy]. apply Forall_cons_iff in groups as [[pairs _] ?].
  cbn in H. succeeded. premises. split; [easy | constructor]; eauto.
Qed.

Lemma ax1_r_sound l c : collection_sound (ax1_r declared may_index l) c.
Proof.
  unfold ax1_r. intros after H []. succeeded. repeat split; try easy.
  constructor; [split|]; cbn; try easy. eapply ax2_r_sound; eauto.
Qed.

Lemma refocus_sound target c : collection_sound (refocus target) c.
Proof.
  unfold refocus. intros after H [groups ?]. succeeded.
  eapply take_forall in groups as []; [|eassumption]. now split; [constructor|].
Qed.

Lemma perform_sound s c after :
  perform declared may_index fuel s c = Ok after -> collection_ok c -> collection_ok after.
Proof.
  intros H ok. pose proof (proj2 ok). revert after H ok.
  change (collection_sound (fun _ => perform declared may_index fuel s c) c).
  destruct s;
    apply ax1_r_sound || apply refocus_sound || apply on_stack_sound || apply on_group_sound ||
    apply close_sound;
    auto using ax2_r_sound, ax_l_sound, rho1_sound, rho2_sound, cc_r_sound, cc_l_sound, br_sound,
      cl_bc_sound, cl_lke_sound, cl_sc_sound, copy_sound, shelve_sound, unshelve_sound.
Qed.

Lemma run_sound steps : forall done c after,
  run declared may_index fuel done steps c = Ok after -> collection_ok c -> collection_ok after.
Proof. induction steps; cbn; intros; succeeded; eauto using perform_sound. Qed.

Lemma finish_sound c claim : finish declared c = Ok claim -> collection_ok c -> always claim.
Proof.
  unfold finish, collection_ok, claims_ok. intros H [_ ?]. succeeded. now premises.
Qed.

Theorem statement_always steps c claim :
  run declared may_index fuel 0 steps empty = Ok c -> finish declared c = Ok claim -> always claim.
Proof. intros. eapply finish_sound; [eassumption|]. eapply run_sound; eauto. split; constructor. Qed.

End Steps.
