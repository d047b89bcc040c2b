(** What comparing, substituting and normalising terms does to their values. *)

From Coq Require Export FunctionalExtensionality PropExtensionality.
From Silk Require Export Basics Normalize.

Section Facts.
Context {D : Type}.
Implicit Types (M : structure D) (a : assignment D) (inner below bound : list (value D)).

Lemma cast_sort M s v : value_sort (cast M s v) = s.
Proof. now destruct s. Qed.

Lemma cast_same M s v : value_sort v = s -> cast M s v = v.
Proof. intros <-. now destruct v. Qed.

Lemma eval_sort M a bound t : value_sort (eval M a bound t) = sort_of t.
Proof. destruct t as [[] ts | [] s A]; cbn; auto using cast_sort. Qed.

Lemma cast_eval M a bound s t : sort_of t = s -> cast M s (eval M a bound t) = eval M a bound t.
Proof. intros <-. apply cast_same, eval_sort. Qed.

Lemma eval_bind M M' a a' bound bound' q s A B :
  (forall v, value_sort v = s -> eval M a (v :: bound) A = eval M' a' (v :: bound') B) ->
  eval M a bound (Bind q s A) = eval M' a' bound' (Bind q s B).
Proof.
  intro same. destruct q; cbn; f_equal; apply propositional_extensionality; split.
  - intros H v sorted. rewrite <- same; auto.
  - intros H v sorted. rewrite same; auto.
  - intros (v & sorted & H). exists v. rewrite <- same; auto.
  - intros (v & sorted & H). exists v. rewrite same; auto.
Qed.

Lemma eval_node M a bound h ts :
  eval M a bound (node h ts) = operation M a bound h (map (eval M a bound) ts).
Proof.
  destruct h; try easy. destruct ts as [|[[] us|] [|]]; try easy. cbn. f_equal. lia.
Qed.

(** A value depends only on what the heads in the term mean. *)
Lemma eval_agree M M' a a' t :
  (forall h ts bound, part (Node h ts) t ->
     operation M a bound h (map (eval M a bound) ts) =
     operation M' a' bound h (map (eval M a bound) ts)) ->
  forall bound, eval M a bound t = eval M' a' bound t.
Proof.
  induction t as [h ts IH | q s A IH] using term_induction; intros same bound.
  - cbn [eval]. rewrite same by constructor. f_equal.
    apply map_ext_in. eauto using part_argument.
  - apply eval_bind. auto using part_body.
Qed.

(** * Bound variables *)

Lemma binders_length s inner : binders s (map value_sort inner) = length (of_sort s inner).
Proof.
  unfold binders, of_sort. induction inner; cbn; [easy|]. destruct (sort_eqb _ _); cbn; auto.
Qed.

Lemma pick_app s i inner below :
  pick i (of_sort s (inner ++ below)) =
  if i <? binders s (map value_sort inner) then pick i (of_sort s inner)
  else pick (i - binders s (map value_sort inner)) (of_sort s below).
Proof.
  rewrite binders_length. unfold pick, of_sort. rewrite filter_app.
  destruct (Nat.ltb_spec i (length (filter (fun v => sort_eqb s (value_sort v)) inner)));
    auto using app_nth1, app_nth2.
Qed.

Lemma eval_bound_at M a below t : forall inner,
  is_bound_at (map value_sort inner) t = true -> eval M a (inner ++ below) t = eval M a inner t.
Proof.
  induction t as [h ts IH | q s A IH] using term_induction; intros inner H; cbn [is_bound_at] in H.
  - apply andb_prop in H as [root parts]. cbn [eval].
    rewrite (map_ext_in _ (eval M a inner)) by eauto using forallb_in.
    destruct h; try easy. cbn [operation]. now rewrite pick_app, root.
  - apply eval_bind. intros v <-. now apply (IH (v :: inner)).
Qed.

Lemma eval_closed M a bound t : is_bound_at [] t = true -> eval M a bound t = eval M a [] t.
Proof. apply (eval_bound_at M a bound t []). Qed.

(** * Substitution *)

(** To know what [change] does to values, it is enough to know it for one node. *)
Lemma eval_change M image a a' below below' :
  (forall inner h ts,
     eval M a (inner ++ below) (image (map value_sort inner) h ts) =
     operation M a' (inner ++ below') h (map (eval M a (inner ++ below)) ts)) ->
  forall t, eval M a below (change image [] t) = eval M a' below' t.
Proof.
  intros one t.
  enough (H : forall inner, eval M a (inner ++ below) (change image (map value_sort inner) t) =
                            eval M a' (inner ++ below') t) by apply (H []).
  induction t as [h ts IH | q s A IH] using term_induction; intro inner; cbn [change].
  - rewrite one, map_map. cbn [eval]. f_equal. apply map_ext_in. auto.
  - apply eval_bind. intros v <-. apply (IH (v :: inner)).
Qed.

Lemma eval_instantiate M a A t : is_bound_at [] t = true ->
  eval M a [] (instantiate A t) = eval M a [eval M a [] t] A.
Proof.
  intro closed. apply eval_change. intros inner h ts.
  destruct h; try now rewrite eval_node.
  destruct (_ && _) eqn:hit.
  - equalities. subst. cbn [operation]. rewrite pick_app, Nat.ltb_irrefl, Nat.sub_diag.
    cbn. rewrite eval_sort, sort_eqb_refl. cbn. rewrite cast_eval; auto using eval_closed.
  - rewrite eval_node. cbn [operation]. rewrite !pick_app.
    destruct (Nat.ltb_spec i (binders s (map value_sort inner))); [easy|].
    cbn. rewrite eval_sort. destruct (sort_eqb s (sort_of t)); [|easy].
    apply Nat.eqb_neq in hit. destruct (i - _) as [|[|]] eqn:?; easy || lia.
Qed.

Lemma eval_shift M a more below t :
  eval M a (more ++ below) (shift (map value_sort more) t) = eval M a below t.
Proof.
  unfold shift. destruct (map value_sort more) eqn:sorts; [now destruct more|].
  rewrite <- sorts. clear sorts. apply eval_change. intros inner h ts.
  destruct h; rewrite eval_node; try easy. cbn [operation]. f_equal.
  destruct (i <? _) eqn:near; rewrite (pick_app _ _ inner), (pick_app _ _ inner), near; [easy|].
  apply Nat.ltb_ge in near.
  rewrite pick_app, !(proj2 (Nat.ltb_ge _ _)) by lia. f_equal. lia.
Qed.

Definition filled M a bound (values : list term) : assignment D :=
  {| parameter := parameter a; free := free a;
     slot s i := match if_sorted s (nth_error values i) with
                 | Some t => eval M a bound t
                 | None => slot a s i
                 end |}.

Lemma eval_fill M a bound values t :
  eval M a bound (fill values t) = eval M (filled M a bound values) bound t.
Proof.
  apply eval_change. intros inner h ts. destruct h; try now rewrite eval_node.
  cbn [operation filled slot]. destruct (if_sorted _ _) eqn:found; [|easy].
  apply if_sorted_some in found as [_ ?]. now rewrite eval_shift, cast_eval.
Qed.

(** * Rewriting *)

Lemma unfold_root_sound M Sigma t next : is_model M Sigma ->
  unfold_root (nth_error Sigma) t = Some next ->
  forall a bound, eval M a bound next = eval M a bound t.
Proof.
  intros model H a bound. destruct t as [[] ts|]; try easy.
  specialize (model f). unfold obeys in model. cbn [unfold_root] in H.
  induction (equations_of _) as [|e others IH]; [easy|]. cbn [first_instance] in H.
  destruct (_ == _) eqn:applies; [|auto with datatypes].
  injection H as <-. equalities. rewrite <- applies at 2. rewrite !eval_fill.
  symmetry. auto with datatypes.
Qed.

Theorem normalize_sound M Sigma : is_model M Sigma -> forall fuel t normal,
  normalize (nth_error Sigma) fuel t = Ok normal ->
  forall a bound, eval M a bound normal = eval M a bound t.
Proof.
  intro model. induction fuel as [|fuel IH]; intros t normal H a bound; [easy|].
  cbn [normalize] in H. destruct t as [h ts | q s A].
  - destruct (map_result _ ts) as [us|] eqn:parts; [|easy].
    transitivity (eval M a bound (node h us)).
    + destruct (unfold_root _ _) eqn:?; succeeded; [|easy].
      erewrite IH by eassumption. eauto using unfold_root_sound.
    + rewrite eval_node. cbn [eval]. f_equal. clear H. revert us parts.
      induction ts; intros us parts; cbn in parts; succeeded; cbn; f_equal; eauto.
  - succeeded. apply eval_bind. eauto.
Qed.

End Facts.
