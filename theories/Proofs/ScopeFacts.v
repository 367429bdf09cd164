(** * Reasoning about [resolve], one constructor of a language at a time

    Substitution, freshening, free symbols and alpha-equivalence all go through [resolve]. These
    lemmas give its equations for the usual kind of language, whose forms start with keywords. *)

From Reduct Require Import MatcherFacts MatchingFacts.
From Reduct Require Export BindingFacts.

(** ** Which terms are binding forms *)

Definition keyword (f : form) : option term :=
  match form_pattern f with PCons (PLit k) _ => Some k | _ => None end.

(** Every form starts with a literal, and none with [a]. *)
Definition starts_no_form (L : scoping) (a : term) : Prop :=
  Forall (fun f => match keyword f with Some k => k <> a | None => False end) (forms L).

Lemma form_of_none L a d : starts_no_form L a -> form_of L (Cons a d) = None.
Proof.
  unfold starts_no_form, form_of. induction 1 as [|f fs H _ IH]; [easy|]. cbn [find].
  destruct (matchb _ _ _) eqn:E; [exfalso|easy]. apply matchb_spec in E as (b & E & _).
  unfold keyword in H. destruct (form_pattern f) as [| | | | |[] ?| | | | |]; try easy.
  inversion E as [| | | | | |? ? ? ? ? ? ? ? ? K| | | | |]. now inversion K.
Qed.

(** The productions name nothing and have no side conditions. *)
Definition context_free (G : grammar) : bool :=
  all (fun n => all (fun p => negb (has_condition p) &&& match binders p with [] => true | _ => false end)
                  (productions G n)) (nonterminals G).

(** Forms are recognised in the bare grammar, where repeated names must be identical.
    For a context-free one that makes no difference. *)
Lemma fits_bare G same test : context_free G = true -> forall p t f b,
  fits (configure G same test) p t f b -> has_condition p = false -> fits G p t f b.
Proof.
  intros free.
  apply (fits_min (configure G same test)
           (fun p t f b => has_condition p = false -> fits G p t f b)
           (fun p q t f rows b => has_condition p = false -> has_condition q = false -> repeats G p q t f rows b)
           (fun items spots f b => bag_has_condition items = false -> shares G items spots f b));
    simpl; intros;
    repeat match goal with H : _ ||| _ = false |- _ => apply orb_false_iff in H as [] end;
    try discriminate; try (econstructor; now eauto).
  match goal with I : In p _, F : fits _ p _ _ _ |- _ => rename I into production; apply fits_binders in F; rename F into names end.
  pose proof (proj1 (all_spec _ _) (proj1 (all_spec _ _) free n (nonterminals_complete G n p production)) p production) as K.
  apply and_true in K as [?%negb_true_iff K]. rewrite <- names in K. destruct b; [|easy]. econstructor; eauto.
Qed.

(** A term that fits the pattern of a language's first form is an instance of that form. *)
Lemma first_form G f fs t b : let L := binding_language G (f :: fs) in
  context_free G = true -> has_condition (form_pattern f) = false ->
  fits L (form_pattern f) t None b -> consistent G b = true -> form_of L t = Some f.
Proof.
  intros L free plain H ?. unfold form_of. simpl. rewrite (proj2 (matchb_spec _ _ _)); [easy|].
  exists b. split; [|easy]. exact (fits_bare _ _ _ free _ _ _ _ H plain).
Qed.

(** Proves that a term fits a pattern without ellipses, given that its parts are in their non-terminals. *)
Ltac fits_by_parts :=
  cbn [form_pattern];
  repeat first [eassumption|apply fits_literal|eapply fits_bind|eapply fits_cons; [| |apply joins_neither]].

(** ** Equations *)

Fixpoint resolved_list (items : list resolved) : resolved :=
  match items with [] => Atom Nil | a :: items => Pair a (resolved_list items) end.

Lemma resolve_list L scope a items : starts_no_form L a ->
  resolve L scope (of_list (a :: items)) = resolved_list (map (resolve L scope) (a :: items)).
Proof.
  intros H. unfold resolve. simpl. unfold role_of. rewrite form_of_none by easy. simpl. f_equal.
  induction items; simpl; now f_equal.
Qed.

Lemma resolve_imported L imported scope t :
  resolve_as L (RPart Subterm imported) scope t = resolve L (imported ++ scope) t.
Proof. now destruct t. Qed.

Lemma occurrence_spec scope x :
  (In x scope /\ exists i, occurrence scope x = Bound x i) \/ (~ In x scope /\ occurrence scope x = Free x).
Proof.
  unfold occurrence. induction scope as [|y scope IH]; simpl; [tauto|].
  destruct (string_eqb_spec x y); [eauto|].
  destruct (position x scope), IH as [[? [? ?]]|[? ?]]; try discriminate; simpl; [eauto|].
  right. intuition congruence.
Qed.

Lemma occurrence_free scope x : ~ In x scope -> occurrence scope x = Free x.
Proof. destruct (occurrence_spec scope x); tauto. Qed.

Lemma rebuild_occurrence bound free scope x :
  rebuild bound free (occurrence scope x) = if among scope x then Sym (bound x) else free x.
Proof.
  destruct (occurrence_spec scope x) as [[->%among_spec [? ->]]|[H ->]]; [easy|].
  rewrite <- among_spec in H. now destruct (among scope x).
Qed.

Lemma free_outside_scope L scope t x :
  In x (free_in (resolve L scope t)) -> In x scope -> is_literal L x = true.
Proof.
  unfold resolve. generalize (RPart Subterm []) as r. intros r. revert r scope x.
  assert (O : forall scope y x, In x (free_in (occurrence scope y)) -> ~ In x scope).
  { intros scope y x. destruct (occurrence_spec scope y) as [[_ [? ->]]|[? ->]]; simpl; intuition congruence. }
  induction t as [|a IHa d IHd|y| | | | | | | | | |]; intros [[] imported|ra rd] scope x; simpl;
    repeat match goal with |- context [match ?e with _ => _ end] => destruct e eqn:? end;
    simpl; rewrite ?in_app_iff; try easy;
    solve [intros ?%O ?; exfalso; auto using in_or_app|intuition (subst; eauto using in_or_app)].
Qed.

Lemma replace_nothing L scope t x u : ~ In x (free_in (resolve L scope t)) ->
  rebuild id (replacement [(x, u)]) (resolve L scope t) = t.
Proof.
  intros H. rewrite <- (resolve_faithful L t (RPart Subterm []) scope) at 2. apply rebuild_ext; [easy|].
  intros y Y. unfold replacement. simpl. destruct (string_eqb_spec y x); now subst.
Qed.

Lemma free_in_symbols L scope t x : In x (free_in (resolve L scope t)) -> In x (symbols t).
Proof. intros H. rewrite <- (resolve_faithful L t (RPart Subterm []) scope). apply rebuild_symbols. now left. Qed.

(** What [_!_] says of two names. *)
Lemma differ_symbols L x y : all_differ (alpha_eqb L) [Sym x; Sym y] = true <-> string_eqb x y = false.
Proof. cbn. now destruct (string_eqb x y). Qed.

(** ** Freshening *)

Lemma open_form_none L used t : form_of L t = None -> fst (open_form L used t) = t.
Proof. unfold open_form, bound_by. now intros ->. Qed.

(** The plan of a rule that takes its second argument apart. *)
Lemma freshen_second L others a t rest : let whole := Cons a (Cons t rest) in
  freshen L (Both Keep (Both (Open Keep) Keep)) others whole =
  Cons a (Cons (fst (open_form L (in_use L others whole) t)) rest).
Proof. unfold freshen. cbn [follow in_pair]. now destruct (open_form _ _ _). Qed.

Lemma fresh_for_freshening L others t x : let used := in_use L others t in
  is_literal L (fresh_name used x) = false /\ ~ In (fresh_name used x) (symbols t) /\ incl (symbols t) used.
Proof.
  intros used. pose proof (fresh_name_is_new used x) as N. generalize dependent (fresh_name used x). intros y.
  unfold used, in_use, is_literal, incl. cbn [In]. rewrite <- not_true_iff_false, among_spec, !in_app_iff.
  intuition auto using in_or_app.
Qed.

(** ** Swapping two names

    To open a form is to swap its binder with a fresh name, and a swap is its own inverse. *)

Definition swap (x y z : string) : string := if string_eqb z x then y else if string_eqb z y then x else z.

Fixpoint map_symbols (f : string -> string) (t : term) : term :=
  match t with Sym x => Sym (f x) | Cons a d => Cons (map_symbols f a) (map_symbols f d) | _ => t end.

(** Decides each comparison of names in the goal, innermost first. *)
Ltac compare_names :=
  repeat match goal with |- context [string_eqb ?x ?y] =>
    lazymatch constr:((x, y)) with context [string_eqb] => fail | _ => destruct (string_eqb_spec x y) end end.

Lemma swap_involutive x y z : swap x y (swap x y z) = z.
Proof. unfold swap. compare_names; congruence. Qed.

Lemma swap_left x y : swap x y x = y.
Proof. unfold swap. now compare_names. Qed.

Lemma swap_literal L x y z :
  is_literal L x = false -> is_literal L y = false -> is_literal L z = true -> swap x y z = z.
Proof. unfold swap. compare_names; congruence. Qed.

Lemma swap_injective x y z w : swap x y z = swap x y w -> z = w.
Proof. intros H%(f_equal (swap x y)). now rewrite !swap_involutive in H. Qed.

Lemma map_swap_involutive x y t : map_symbols (swap x y) (map_symbols (swap x y) t) = t.
Proof. induction t; simpl; rewrite ?swap_involutive; congruence. Qed.

Lemma map_symbols_fixed f t : (forall x, In x (symbols t) -> f x = x) -> map_symbols f t = t.
Proof.
  induction t; rewrite ?symbols_cons; simpl; intros H; f_equal; auto using in_or_app.
Qed.

Lemma symbols_map f t : symbols (map_symbols f t) = map f (symbols t).
Proof. induction t; cbn [map_symbols]; rewrite ?symbols_cons, ?map_app; now f_equal. Qed.

Lemma height_map f t : height (map_symbols f t) = height t.
Proof. induction t; cbn [map_symbols height]; congruence. Qed.

(** The symbols in the fixed parts of forms: their keywords. *)
Fixpoint fixed_in (r : resolved) : list string :=
  match r with Atom t => symbols t | Pair a d => fixed_in a ++ fixed_in d | _ => [] end.

Lemma rebuild_swap x y r : ~ In x (free_in r) -> ~ In x (fixed_in r) -> ~ In y (symbols (rebuild id Sym r)) ->
  rebuild (renamed [(x, y)]) Sym r = map_symbols (swap x y) (rebuild id Sym r).
Proof.
  induction r as [t|z|z|z i|a IHa d IHd]; cbn [rebuild]; rewrite ?symbols_cons; simpl; rewrite ?in_app_iff;
    intros; try (unfold renamed, swap, id in *; simpl; compare_names; subst; tauto).
  - symmetry. apply map_symbols_fixed. intros z ?. unfold swap. compare_names; subst; tauto.
  - f_equal; tauto.
Qed.

(** Opening a form with one binder, which is not also free in it. *)
Theorem open_form_swaps L used t x : bound_by L t = [x] -> incl (symbols t) used ->
  ~ In x (free_symbols L t) -> ~ In x (fixed_in (resolve L [] t)) ->
  fst (open_form L used t) = map_symbols (swap x (fresh_name used x)) t.
Proof.
  intros B U free fixed. unfold open_form. rewrite B. cbn [fresh_names fst].
  rewrite rebuild_swap; unfold resolve; rewrite ?resolve_faithful; auto.
  intros H%U. now apply fresh_name_is_new in H.
Qed.
