(** The bytes that the statement hash covers can be read back in only one way. Each lemma says so of
    one part, with any bytes after it. *)

From Silk Require Export ClaimSound.

Lemma joined_concat parts : joined parts = concat parts.
Proof.
  unfold joined, rev'. rewrite <- rev_alt. change (concat parts) with (rev [] ++ concat parts).
  generalize (@nil byte). induction parts as [|p parts IH]; intro done; cbn.
  - now rewrite app_nil_r.
  - now rewrite IH, rev_append_rev, rev_app_distr, rev_involutive, app_assoc.
Qed.

Lemma same_length_unique {A} (x : list A) : forall y r r',
  length x = length y -> x ++ r = y ++ r' -> x = y /\ r = r'.
Proof.
  induction x as [|a x IH]; intros [|b y] r r' [=] E; [easy|].
  injection E as -> E. apply IH in E as [-> ->]; easy.
Qed.

Lemma low_byte_value k : (k < 256)%N -> Byte.to_N (low_byte k) = k.
Proof.
  unfold low_byte. destruct (Byte.of_N k) eqn:E; intro.
  - now apply Byte.to_of_N.
  - apply Byte.of_N_None_iff in E. lia.
Qed.

Lemma digits_unique count : forall k j r r',
  (k < 256 ^ N.of_nat count)%N -> (j < 256 ^ N.of_nat count)%N ->
  digits count k ++ r = digits count j ++ r' -> k = j /\ r = r'.
Proof.
  induction count as [|count IH]; intros k j r r'; [cbn; intros; split; lia || easy|].
  rewrite Nat2N.inj_succ, N.pow_succ_r'. cbn [digits].
  pose proof (N.div_eucl_spec k 256) as K. pose proof (N.mod_lt k 256) as K'.
  pose proof (N.div_eucl_spec j 256) as J. pose proof (N.mod_lt j 256) as J'.
  unfold N.modulo in *. destruct (N.div_eucl k 256), (N.div_eucl j 256). cbn [snd] in *.
  intros ? ? [= low%(f_equal Byte.to_N) high]. rewrite !low_byte_value in low by lia.
  apply IH in high as []; [split; [lia | easy] | lia ..].
Qed.

Lemma numeral_unique k j r r' : fits_u64 k = true -> fits_u64 j = true ->
  digits 8 k ++ r = digits 8 j ++ r' -> k = j /\ r = r'.
Proof. intros K%N.ltb_lt J%N.ltb_lt. now apply digits_unique. Qed.

Lemma u64_unique i j r r' : fits_u64 (N.of_nat i) = true -> fits_u64 (N.of_nat j) = true ->
  u64 i ++ r = u64 j ++ r' -> i = j /\ r = r'.
Proof. intros I J [?%Nat2N.inj ?]%numeral_unique; easy. Qed.

Definition is_short (name : bytes) : Prop := (N.of_nat (length name) < 256)%N.

Lemma spelled_unique x y r r' : is_short x -> is_short y ->
  spelled x ++ r = spelled y ++ r' -> x = y /\ r = r'.
Proof.
  unfold spelled. rewrite <- !app_assoc. intros X Y [?%Nat2N.inj ?]%digits_unique; try easy.
  now apply same_length_unique.
Qed.

Lemma sort_code_unique s r : sort_code s = sort_code r -> s = r.
Proof. now destruct s, r. Qed.

Lemma Forall2_eq {A} (xs ys : list A) : Forall2 eq xs ys -> xs = ys.
Proof. induction 1; congruence. Qed.

Section Lists.
Context {A : Type} (f g : A -> bytes) (R : A -> A -> Prop).

Definition tells_apart (xs ys : list A) : Prop :=
  forall x y r r', In x xs -> In y ys -> f x ++ r = g y ++ r' -> R x y /\ r = r'.

Lemma sequence_unique xs : forall ys r r', length xs = length ys -> tells_apart xs ys ->
  flat_map f xs ++ r = flat_map g ys ++ r' -> Forall2 R xs ys /\ r = r'.
Proof.
  unfold tells_apart. induction xs as [|x xs IH]; intros [|y ys] r r' [=] one; [easy|].
  cbn. rewrite <- !app_assoc. intros [? E]%one; [|now left ..].
  apply IH in E as []; auto. intros. apply one; auto with datatypes.
Qed.

Lemma counted_unique xs ys r r' : countable xs = true -> countable ys = true -> tells_apart xs ys ->
  counted (map f xs) ++ r = counted (map g ys) ++ r' -> Forall2 R xs ys /\ r = r'.
Proof.
  unfold counted. rewrite !joined_concat, <- !flat_map_concat_map, !map_length, <- !app_assoc.
  intros X Y one []%u64_unique; try easy. now apply sequence_unique.
Qed.

End Lists.

Lemma sorted_unique {A} (f g : A -> bytes) xs ys r r' :
  countable xs = true -> countable ys = true -> tells_apart f g eq xs ys ->
  sorted (map f xs) ++ r = sorted (map g ys) ++ r' -> Permutation xs ys /\ r = r'.
Proof.
  unfold sorted, countable. intros X Y one.
  destruct (Permutation_map_inv f _ (Permutation_sym (ByBytes.Permuted_sort (map f xs))))
    as (us & -> & U).
  destruct (Permutation_map_inv g _ (Permutation_sym (ByBytes.Permuted_sort (map g ys))))
    as (vs & -> & V).
  intros [<-%Forall2_eq ?]%(counted_unique f g eq).
  - now rewrite U, V.
  - unfold countable. now rewrite <- U.
  - unfold countable. now rewrite <- V.
  - intros x y ? ?. rewrite <- U, <- V. apply one.
Qed.

Lemma same_bytes_refl x : same_bytes x x = true.
Proof. induction x; [easy|]. apply andb_true_intro. auto using Byte.byte_dec_lb. Qed.

Lemma distinct_names names : pairwise (fun x y => negb (same_bytes x y)) names = true -> NoDup names.
Proof.
  induction names as [|x names IH]; constructor; cbn [pairwise] in *; succeeded; [|auto].
  intro again. eapply forallb_in in again; [|eassumption]. cbv beta in again.
  now rewrite same_bytes_refl in again.
Qed.

(** The same name, role and sorts. *)
Definition same_header (x y : bytes * declaration) : Prop :=
  fst x = fst y /\ role_code (role_of (snd x)) = role_code (role_of (snd y)) /\
  argument_sorts (snd x) = argument_sorts (snd y) /\ result_sort (snd x) = result_sort (snd y).

Lemma symbol_fits_spec c x : hashable c = true -> In x (symbols c) ->
  is_short (fst x) /\ countable (argument_sorts (snd x)) = true /\
  countable (equations_of (Some (snd x))) = true.
Proof.
  unfold hashable. rewrite !andb_true_iff. intros H member.
  apply (forallb_in symbol_fits) in member; [|apply H]. unfold symbol_fits in member. now equalities.
Qed.

Section TwoClaims.
Variables (hash : bytes -> bytes) (c d : claim).
Hypothesis hash_length : forall text, length (hash text) = 32.
Hypotheses (c_hashable : hashable c = true) (d_hashable : hashable d = true).

(** * The outer layer, where terms stand as digests of a fixed length *)

Lemma digests_unique n xs ys r r' : countable xs = true -> countable ys = true ->
  Forall (fun x => length x = n) xs -> Forall (fun y => length y = n) ys ->
  sorted xs ++ r = sorted ys ++ r' -> Permutation xs ys /\ r = r'.
Proof.
  rewrite !Forall_forall. intros ? ? X Y. rewrite <- (map_id xs), <- (map_id ys) at 1.
  apply sorted_unique; try easy. intros x y ? ? ? ?. apply same_length_unique. now rewrite X, Y.
Qed.

Definition same_description (x y : bytes * declaration) : Prop :=
  same_header x y /\ Permutation (equation_digests hash c (snd x)) (equation_digests hash d (snd y)).

Lemma described_unique :
  tells_apart (described hash c) (described hash d) same_description (symbols c) (symbols d).
Proof.
  intros [name x] [name' y] r r' (? & ? & ?)%(symbol_fits_spec _ _ c_hashable)
    (? & ? & ?)%(symbol_fits_spec _ _ d_hashable).
  unfold described. rewrite !joined_concat. cbn [concat fst snd] in *. rewrite <- !app_assoc.
  intros [-> E]%spelled_unique; try easy.
  apply same_length_unique in E as [[= roles] E]; [|easy].
  apply (counted_unique _ _ eq) in E as [arguments%Forall2_eq E]; try easy.
  2: { now intros ? ? ? ? _ _ [= ?%sort_code_unique ?]. }
  apply same_length_unique in E as [[= result%sort_code_unique] E]; [|easy].
  apply (digests_unique 64) in E as []; [easy | ..]; unfold equation_digests, countable, digest;
    rewrite ?map_length; try easy;
    apply Forall_map, Forall_forall; intros; now rewrite app_length, !hash_length.
Qed.

Definition same_digests (at_side : side) : Prop :=
  Permutation (map (digest hash c) (on_side at_side (formulas c)))
              (map (digest hash d) (on_side at_side (formulas d))).

Lemma covered_unique : covered hash c = covered hash d ->
  (forall at_side, same_digests at_side) /\ Forall2 same_description (symbols c) (symbols d).
Proof.
  pose proof described_unique. pose proof c_hashable as C. pose proof d_hashable as D.
  unfold hashable in C, D. rewrite !andb_true_iff in C, D.
  unfold covered. rewrite !joined_concat. cbn [concat]. intros E%app_inv_head.
  assert (lengths : forall e ts, Forall (fun x => length x = 32) (map (digest hash e) ts))
    by (intros; apply Forall_map, Forall_forall; intros; apply hash_length).
  apply (digests_unique 32) in E as [left E]; [apply (digests_unique 32) in E as [right E] | ..];
    try apply lengths; try (unfold countable; rewrite map_length; apply C || apply D).
  apply (counted_unique _ _ same_description) in E as [? _]; try easy. split; [now intros [] | easy].
Qed.

(** * Terms, once the symbols are known to be the same *)

Hypothesis headers : Forall2 same_header (symbols c) (symbols d).

Lemma name_unique f g x y r r' :
  nth_error (signature_of c) f = Some x -> nth_error (signature_of d) g = Some y ->
  spelled (name_of c f) ++ r = spelled (name_of d g) ++ r' ->
  f = g /\ r = r' /\ is_variable x = is_variable y /\
  argument_sorts x = argument_sorts y /\ result_sort x = result_sort y.
Proof.
  unfold signature_of, name_of. rewrite !nth_error_map.
  destruct (nth_error (symbols c) f) as [[name ?]|] eqn:F; intros [= ->].
  destruct (nth_error (symbols d) g) as [[name' ?]|] eqn:G; intros [= ->].
  intros [<- ->]%spelled_unique.
  2: apply nth_error_In, (symbol_fits_spec _ _ c_hashable) in F; apply F.
  2: apply nth_error_In, (symbol_fits_spec _ _ d_hashable) in G; apply G.
  assert (exists z, nth_error (symbols d) f = Some z /\ same_header (name, x) z) as (z & Z & same).
  { clear G. revert F. generalize f. induction headers; intros [|i] F; try easy; cbn in *; [|auto].
    injection F as ->. eauto. }
  assert (f = g) as <-.
  { apply (NoDup_nth_error (map fst (symbols d))).
    - apply distinct_names. unfold hashable in d_hashable. now rewrite !andb_true_iff in d_hashable.
    - apply nth_error_Some. now rewrite nth_error_map, Z.
    - rewrite !nth_error_map, Z, G. cbn. now rewrite <- (proj1 same). }
  rewrite G in Z. injection Z as <-. destruct same as (_ & roles & ? & ?). repeat split; try easy.
  unfold is_variable. cbn in roles. now destruct (role_of x), (role_of y).
Qed.

Definition occurs (e : claim) (u : term) : Prop := exists t, In t (terms_of e) /\ part u t.

Lemma part_trans u t v : part u t -> part t v -> part u v.
Proof. induction 2; eauto using part. Qed.

Lemma child_occurs e t u : occurs e t -> In u (children t) -> occurs e u.
Proof.
  intros (whole & ? & ?) child. exists whole. split; [easy|]. apply (part_trans _ t); [|easy].
  destruct t; [|destruct child as [<-|[]]]; eauto using part.
Qed.

Lemma occurs_spec e t : hashable e = true -> occurs e t ->
  root_is_sorted (nth_error (signature_of e)) t = true /\
  match t with Node h _ => head_fits h | _ => true end = true.
Proof.
  intros H (whole & [sorted fits]%(hashable_term _ _ H) & inside).
  split; [apply (everywhere_part _ _ _ sorted inside) | apply (everywhere_part _ _ _ fits inside)].
Qed.

Definition arity (e : claim) (h : head) : nat :=
  match h with
  | Plus _ | Not => 1
  | Equals _ | And | Or | Implies => 2
  | Free _ f | Apply _ f =>
      match nth_error (signature_of e) f with Some x => length (argument_sorts x) | None => 0 end
  | _ => 0
  end.

Lemma all2_length {A B} (test : A -> B -> bool) xs : forall ys,
  all2 test xs ys = true -> length ys = length xs.
Proof. induction xs; intros [] H; try easy. cbn in *. succeeded. auto. Qed.

Lemma sorted_arity e h ts :
  root_is_sorted (nth_error (signature_of e)) (Node h ts) = true -> length ts = arity e h.
Proof.
  rewrite <- (map_length sort_of). destruct h; cbn [root_is_sorted arity children];
    try destruct (nth_error _ _); try easy; rewrite ?andb_true_iff;
    (intros [_ H] || intro H); now apply all2_length in H.
Qed.

Definition same_root (t u : term) : Prop :=
  match t, u with
  | Node h _, Node g _ => h = g /\ arity c h = arity d g
  | Bind q s _, Bind p r _ => q = p /\ s = r
  | _, _ => False
  end.

Local Opaque digits u64 spelled.

Lemma root_unique t u r r' : occurs c t -> occurs d u ->
  root_bytes c t ++ r = root_bytes d u ++ r' -> same_root t u /\ r = r'.
Proof.
  intros [T T']%(occurs_spec _ _ c_hashable) [U U']%(occurs_spec _ _ d_hashable).
  destruct t as [[] ts | [] s A], u as [[] us | [] s' B]; cbn [root_bytes app]; try discriminate;
    intros [=]; cbn [same_root arity head_fits] in *;
    repeat match goal with
    | E : sort_code _ = sort_code _ |- _ => apply sort_code_unique in E
    | E : u64 _ ++ _ = _ |- _ => apply u64_unique in E as []; [|assumption ..]
    | E : digits _ _ ++ _ = _ |- _ => apply numeral_unique in E as []; [|assumption ..]
    end; subst; try (repeat split; reflexivity).
  all: cbn [root_is_sorted] in T, U;
    destruct (nth_error (signature_of c) _) eqn:F; [|easy];
    destruct (nth_error (signature_of d) _) eqn:G; [|easy];
    edestruct name_unique as (? & ? & variable & ? & ?); [eassumption ..|];
    rewrite variable in T; destruct (is_variable _); try discriminate;
    equalities; repeat split; congruence.
Qed.

Lemma encoding_unfolds e t :
  encoding hash e t = root_bytes e t ++ flat_map (fun u => as_child hash (encoding hash e u)) (children t).
Proof. destruct t; cbn [encoding children flat_map]; now rewrite ?app_nil_r. Qed.

Lemma starts_with_a_code e t r r' : encoding hash e t ++ r <> xff :: r'.
Proof. now destruct t as [[] | []]. Qed.

Hypothesis apart : no_collision hash c d.

Lemma same_digest_same_encoding t u : occurs c t -> occurs d u ->
  digest hash c t = digest hash d u -> encoding hash c t ++ [] = encoding hash d u ++ [].
Proof. intros (? & ? & ?) (? & ? & ?) E. f_equal. apply apart; [right; eauto .. | easy]. Qed.

Definition reads_back (t : term) : Prop := forall u r r', occurs c t -> occurs d u ->
  encoding hash c t ++ r = encoding hash d u ++ r' -> t = u /\ r = r'.

Lemma child_unique t u r r' : reads_back t -> occurs c t -> occurs d u ->
  as_child hash (encoding hash c t) ++ r = as_child hash (encoding hash d u) ++ r' -> t = u /\ r = r'.
Proof.
  intros unique T U. unfold as_child. do 2 destruct (skipn _ _); intro E.
  - auto.
  - now apply starts_with_a_code in E.
  - symmetry in E. now apply starts_with_a_code in E.
  - injection E as E. apply same_length_unique in E as [E ?]; [|now rewrite !hash_length].
    now apply same_digest_same_encoding, unique in E.
Qed.

Lemma encoding_unique t : reads_back t.
Proof.
  enough (step : forall t, (forall u, In u (children t) -> reads_back u) -> reads_back t).
  { induction t using term_induction; apply step; [easy | now intros ? [<-|[]]]. }
  clear t. intros t IH u r r' T U. rewrite !encoding_unfolds, <- !app_assoc.
  intros [root E]%root_unique; try easy.
  apply (sequence_unique _ _ eq) in E as [same%Forall2_eq ->].
  - destruct t, u, root; cbn in same; split; congruence.
  - destruct t, u, root; [|easy]. apply occurs_spec in T as [?%sorted_arity _], U as [?%sorted_arity _];
      try easy. cbn. congruence.
  - intros x y ? ? X Y. apply child_unique; eauto using child_occurs.
Qed.

Lemma digest_unique t u : In t (terms_of c) -> In u (terms_of d) ->
  digest hash c t = digest hash d u -> t = u.
Proof.
  intros T U E. assert (occurs c t /\ occurs d u) as [] by (split; eexists; eauto using part).
  now apply same_digest_same_encoding, encoding_unique in E.
Qed.

End TwoClaims.

Lemma permutation_of_images {A B} (f g : A -> B) xs ys :
  (forall x y, In x xs -> In y ys -> f x = g y -> x = y) ->
  Permutation (map f xs) (map g ys) -> Permutation xs ys.
Proof.
  intros one (zs & E & Z)%Permutation_map_inv. rewrite Z. setoid_rewrite Z in one. clear Z.
  replace zs with xs; [easy|]. revert zs one E.
  induction xs as [|x xs IH]; intros [|z zs] one [=]; f_equal; auto with datatypes.
Qed.

Lemma by_sides S :
  Permutation S (map (pair Left) (on_side Left S) ++ map (pair Right) (on_side Right S)).
Proof. induction S as [|[[] A] S IH]; cbn; auto using Permutation_cons_app. Qed.

Lemma on_side_is_term c at_side A : In A (on_side at_side (formulas c)) -> In A (terms_of c).
Proof.
  intros (x & X%formula_is_term & H)%in_flat_map.
  destruct at_side, (fst x); try easy; now destruct H as [<-|[]].
Qed.

Lemma Forall2_weaken {A B} (P Q : A -> B -> Prop) xs ys :
  Forall2 P xs ys -> (forall x y, In x xs -> In y ys -> P x y -> Q x y) -> Forall2 Q xs ys.
Proof. induction 1; constructor; auto with datatypes. Qed.

Theorem same_hash_same_claim hash c d :
  (forall text, length (hash text) = 32) -> hashable c = true -> hashable d = true ->
  no_collision hash c d -> hash (covered hash c) = hash (covered hash d) -> same_claim c d.
Proof.
  intros hash_length C D apart E. apply apart in E; [|now left ..].
  apply covered_unique in E as [digests descriptions]; try easy.
  assert (headers : Forall2 same_header (symbols c) (symbols d))
    by (apply (Forall2_weaken _ _ _ _ descriptions); now intros ? ? _ _ []).
  pose proof (digest_unique hash c d hash_length C D headers apart) as unique. split.
  - apply (Forall2_weaken _ _ _ _ descriptions). intros x y X Y [(? & roles & ? & ?) equations].
    apply permutation_of_images in equations.
    + repeat split; try easy. now destruct x as [? [[] ? ?]], y as [? [[] ? ?]].
    + intros [l r] [l' r'] []%(sides_are_terms c x _ X) []%(sides_are_terms d y _ Y) []%same_length_unique.
      * f_equal; auto.
      * unfold digest. now rewrite !hash_length.
  - rewrite (by_sides (formulas c)), (by_sides (formulas d)).
    apply Permutation_app; apply Permutation_map; (eapply permutation_of_images; [|apply digests]);
      eauto using on_side_is_term.
Qed.
