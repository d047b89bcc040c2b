(** Patterns, in a structure whose individuals are trees. There a value shows how it was built,
    so that it can be matched, and has a size, so that recursion ends. *)

From Silk Require Export Substitution Define.

Inductive tree (D : Type) := Leaf (d : D) | Branch (f : symbol) (parts : list (value (tree D))).
Arguments Leaf {D}. Arguments Branch {D}.

Lemma pattern_induction (P : pattern -> Prop) :
  (forall k, P (Exactly k)) -> (forall k i, P (AtLeast k i)) -> (forall i, P (Anything i)) ->
  (forall f ps, Forall P ps -> P (Built f ps)) -> forall p, P p.
Proof.
  intros ? ? ? built. fix IH 1. intros [| | |f ps]; [clear IH; auto .. |].
  apply built. induction ps; constructor; [apply IH | assumption].
Qed.

Lemma eval_plus {D} (M : structure D) a bound k t : sort_of t = Nat ->
  eval M a bound (plus k t) = Number (number (eval M a bound t) + N.to_nat k).
Proof.
  intro sorted. unfold plus. destruct (N.eqb_spec k 0) as [->|]; [|now rewrite eval_node].
  rewrite Nat.add_0_r. symmetry. now apply (cast_eval M a bound Nat).
Qed.

(** * The lexicographic order on lists of one length *)

Fixpoint lexicographic (xs ys : list nat) : bool :=
  match xs, ys with
  | x :: xs, y :: ys => (length xs =? length ys) && ((x <? y) || ((x =? y) && lexicographic xs ys))
  | _, _ => false
  end.

Lemma lexicographic_wf : well_founded (fun xs ys => lexicographic xs ys = true).
Proof.
  intro ys. remember (length ys) as k eqn:len. revert ys len.
  induction k as [|k shorter]; intros [|y ys] len; try discriminate; [constructor; now intros [] |].
  injection len as len. revert ys len. induction y as [y lower] using lt_wf_ind. intros ys len.
  induction (shorter ys len) as [ys _ later]. constructor. intros [|x xs] H; [discriminate|].
  cbn [lexicographic] in H. apply andb_prop in H as [? H]. apply orb_prop in H as [|]; equalities.
  - apply lower; congruence.
  - subst x. apply later; congruence.
Qed.

(** * Matching *)

Section Matching.
Context {D : Type}.
Notation value := (value (tree D)).

Definition size_by (tree_size : tree D -> nat) (v : value) : nat :=
  match v with Number k => k | Individual t => tree_size t | Truth _ => 0 end.

Fixpoint tree_size (t : tree D) : nat :=
  match t with Leaf _ => 0 | Branch _ vs => S (list_sum (map (size_by tree_size) vs)) end.

Definition size : value -> nat := size_by tree_size.

Definition sizes (order : list nat) (vs : list value) : list nat :=
  map (fun place => size (pick place vs)) order.

Fixpoint fits (p : pattern) (v : value) : bool :=
  match p, v with
  | Exactly k, Number j => j =? N.to_nat k
  | AtLeast k _, Number j => N.to_nat k <=? j
  | Anything _, Individual _ => true
  | Built f ps, Individual (Branch g vs) => (f =? g) && all2 fits ps vs
  | _, _ => false
  end.

(** The value of each variable of a pattern that fits. *)
Fixpoint bindings (p : pattern) (v : value) : list (nat * value) :=
  match p, v with
  | AtLeast k i, Number j => [(i, Number (j - N.to_nat k))]
  | Anything i, _ => [(i, v)]
  | Built _ ps, Individual (Branch _ vs) => flat_map2 bindings ps vs
  | _, _ => []
  end.

Lemma bindings_keys p : forall v, fits p v = true -> map fst (bindings p v) = map snd (slots p).
Proof.
  induction p as [| | |f ps IH] using pattern_induction; intros [|[|g vs]|] H; try easy.
  cbn in *. apply andb_prop in H as [_ H]. revert vs H.
  induction IH; intros [|v vs] ?; try easy. cbn in *. succeeded. rewrite !map_app. f_equal; auto.
Qed.

Lemma fits_overlap p : forall q v, fits p v = true -> fits q v = true -> overlap p q = true.
Proof.
  induction p as [| | |f ps IH] using pattern_induction;
    intros [| | |g qs] [|[|h vs]|] P Q; try easy; cbn in *;
    rewrite ?N.eqb_eq, ?N.leb_le, ?Nat.eqb_eq, ?Nat.leb_le in *; try lia.
  apply andb_prop in P as [? P], Q as [? Q]. equalities. subst. rewrite Nat.eqb_refl.
  revert qs vs P Q. induction IH; intros [|q qs] [|v vs] ? ?; try easy.
  cbn in *. succeeded. apply andb_true_intro. eauto.
Qed.

Variable T : structure (tree D).

(** The value of a pattern. *)
Fixpoint instance (a : assignment (tree D)) (p : pattern) : value :=
  match p with
  | Exactly k => Number (N.to_nat k)
  | AtLeast k i => Number (number (slot a Nat i) + N.to_nat k)
  | Anything i => cast T Ind (slot a Ind i)
  | Built f ps => Individual (Branch f (map (instance a) ps))
  end.

Lemma fits_instance a p : fits p (instance a p) = true.
Proof.
  induction p as [| | |f ps IH] using pattern_induction; cbn; rewrite ?Nat.eqb_refl; try easy.
  - apply Nat.leb_le. lia.
  - induction IH; cbn in *; auto using andb_true_intro.
Qed.

Lemma bindings_instance a p :
  bindings p (instance a p) = map (fun '(s, i) => (i, cast T s (slot a s i))) (slots p).
Proof.
  induction p as [| | |f ps IH] using pattern_induction; cbn; try easy.
  - now rewrite Nat.add_sub.
  - induction IH; cbn; [easy|]. rewrite map_app. now f_equal.
Qed.

Lemma instance_bindings a p : forall v, fits p v = true ->
  (forall s i w, In (i, w) (bindings p v) -> slot a s i = w) -> instance a p = v.
Proof.
  induction p as [| | |f ps IH] using pattern_induction; intros [|t|] H bound; try easy; cbn in *.
  - equalities. now subst.
  - apply Nat.leb_le in H. erewrite bound by now left. cbn. f_equal. lia.
  - now erewrite bound by now left.
  - destruct t as [|g vs]; [easy|]. apply andb_prop in H as [? H]. equalities. subst.
    do 2 f_equal. revert vs H bound. induction IH; intros [|v vs] ? ?; try easy.
    cbn in *. succeeded. f_equal; auto using in_or_app.
Qed.

(** * Recursive calls are smaller *)

Variable declared : symbol -> option declaration.
Hypothesis freely :
  forall f vs, is_constructor declared f = true -> meaning T f vs = Individual (Branch f vs).

Lemma eval_pattern f a bound p :
  constructed declared f p = true -> eval T a bound (term_of p) = instance a p.
Proof.
  induction p as [| | |g ps IH] using pattern_induction; cbn [term_of constructed]; intro H;
    rewrite ?eval_plus; try easy.
  succeeded. cbn. rewrite freely, map_map by easy. cbn. do 2 f_equal.
  rewrite Forall_forall in IH. apply map_ext_in. eauto using forallb_in.
Qed.

Lemma size_split_plus a bound t base j : split_plus t = (base, j) -> sort_of base = Nat ->
  size (eval T a bound t) = number (eval T a bound base) + N.to_nat j.
Proof.
  intros H sorted.
  assert (t = Node (Plus j) [base] \/ (t = base /\ j = 0%N)) as [-> | [-> ->]].
  { destruct t as [[] [|? []]|]; inversion H; auto. }
  - easy.
  - now rewrite <- (cast_eval T a bound Nat) by easy.
Qed.

Lemma inside_smaller f a bound t p : constructed declared f p = true -> inside t p = true ->
  size (eval T a bound t) < size (instance a p).
Proof.
  induction p as [| | |g ps IH] using pattern_induction; cbn [inside constructed];
    destruct (split_plus t) as [base j] eqn:split; intros built H; try easy.
  1-2: equalities; subst; rewrite (size_split_plus _ _ _ _ _ split) by easy; cbn; lia.
  apply andb_prop in built as [_ built]. apply existsb_exists in H as (q & member & H).
  apply (fun H => forallb_in _ _ _ H member) in built.
  apply Nat.le_lt_trans with (size (instance a q)).
  - apply orb_prop in H as [H|H].
    + equalities. subst. now erewrite eval_pattern by eassumption.
    + rewrite Forall_forall in IH. auto using Nat.lt_le_incl.
  - apply in_split in member as (before & after & ->).
    cbn [instance size size_by tree_size]. rewrite !map_app, list_sum_app. cbn. unfold size. lia.
Qed.

Lemma decreases_smaller f a bound call ps order :
  forallb (constructed declared f) ps = true -> decreases order call ps = true ->
  lexicographic (sizes order (map (eval T a bound) call)) (sizes order (map (instance a) ps)) = true.
Proof.
  intro built. unfold sizes, pick. induction order as [|place order IH]; [easy|]. cbn [decreases].
  destruct (nth_error call place) as [t|] eqn:argument; [|easy].
  destruct (nth_error ps place) as [p|] eqn:pattern; [|easy].
  pose proof (forallb_in _ _ _ built (nth_error_In _ _ pattern)).
  cbn [map lexicographic]. rewrite !map_length, Nat.eqb_refl.
  rewrite (nth_error_nth _ _ _ (map_nth_error _ _ _ argument)).
  rewrite (nth_error_nth _ _ _ (map_nth_error _ _ _ pattern)).
  destruct (t == _) eqn:same; intro smaller; apply orb_true_intro.
  - right. equalities. subst. erewrite eval_pattern, Nat.eqb_refl by eassumption. auto.
  - left. apply Nat.ltb_lt. eauto using inside_smaller.
Qed.

End Matching.
