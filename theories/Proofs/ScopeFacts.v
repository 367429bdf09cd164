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

Lemma form_recognised G fs p t b : context_free G = true -> has_condition p = false ->
  fits (binding_language G fs) p t None b -> consistent G b = true -> matchb G p t = true.
Proof. intros free plain H ?. apply matchb_spec. exists b. split; [|easy]. eapply fits_bare; [easy|exact H|easy]. Qed.

(** ** Equations *)

Fixpoint resolved_list (items : list resolved) : resolved :=
  match items with [] => Atom Nil | a :: items => Pair a (resolved_list items) end.

Lemma resolve_list L scope a items : starts_no_form L a ->
  resolve L scope (of_list (a :: items)) = resolved_list (map (resolve L scope) (a :: items)).
Proof.
  intros H. unfold resolve. simpl. unfold role_of. rewrite form_of_none by easy. simpl. f_equal.
  induction items; simpl; now f_equal.
Qed.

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

(** ** Swapping two names

    To open a form is to swap its binder with a fresh name, and a swap is its own inverse. *)

Definition swap (x y z : string) : string := if string_eqb z x then y else if string_eqb z y then x else z.

Fixpoint map_symbols (f : string -> string) (t : term) : term :=
  match t with Sym x => Sym (f x) | Cons a d => Cons (map_symbols f a) (map_symbols f d) | _ => t end.

Ltac compare_names :=
  repeat match goal with |- context [string_eqb ?x ?y] =>
    lazymatch x with context [string_eqb] => fail | _ => destruct (string_eqb_spec x y) end end.

Lemma swap_involutive x y z : swap x y (swap x y z) = z.
Proof. unfold swap. compare_names; congruence. Qed.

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
