(** * Fresh names, alpha-equivalence and substitution *)

From Coq Require Import Lia RelationClasses.
From Reduct Require Export Binding.

Lemma among_spec names x : among names x = true <-> In x names.
Proof.
  unfold among. rewrite any_spec. split; [now intros (y & ? & ->%string_eqb_eq)|].
  exists x. now rewrite string_eqb_eq.
Qed.

Lemma string_eqb_spec x y : reflect (x = y) (string_eqb x y).
Proof. apply iff_reflect. symmetry. apply string_eqb_eq. Qed.

Lemma symbols_cons a d : symbols (Cons a d) = symbols a ++ symbols d.
Proof.
  assert (H : forall t known, symbols_onto t known = symbols t ++ known).
  { unfold symbols. induction t; intros known; simpl; auto.
    now rewrite IHt1, IHt2, (IHt1 (symbols_onto _ _)), app_assoc. }
  exact (H a (symbols d)).
Qed.

(** ** Fresh names *)

Lemma surely_new_is_new used candidate : ~ In (surely_new used candidate) used.
Proof.
  unfold surely_new. destruct (among used candidate) eqn:E; [clear E|rewrite <- among_spec; congruence].
  assert (A : forall s r, String.length (String.append s r) = String.length s + String.length r)
    by (induction s; simpl; auto).
  set (long := fold_right String.append "'"%string).
  assert (H : 0 < String.length (long used) /\ forall x, In x used -> String.length x < String.length (long used)).
  { induction used as [|y used [? IH]]; simpl; [split; [lia|easy]|].
    rewrite A. split; [lia|]. intros x [->|?%IH]; lia. }
  intros ?%H. lia.
Qed.

Theorem fresh_name_is_new used x : ~ In (fresh_name used x) used.
Proof. apply surely_new_is_new. Qed.

Theorem variable_not_in_is_new used x : ~ In (variable_not_in used x) used.
Proof.
  unfold variable_not_in. destruct (among used x) eqn:E; [apply surely_new_is_new|].
  rewrite <- among_spec. congruence.
Qed.

Lemma renamed_is_new xs : forall used x, In x xs -> ~ In (renamed (fresh_names used xs) x) used.
Proof.
  induction xs as [|y xs IH]; [easy|]. intros used x H. unfold renamed. simpl.
  destruct (string_eqb_spec x y); [apply fresh_name_is_new|].
  intros ?. apply (IH (fresh_name used y :: used) x); [destruct H; congruence|now right].
Qed.

Lemma renamed_otherwise xs : forall used x, ~ In x xs -> renamed (fresh_names used xs) x = x.
Proof.
  induction xs as [|y xs IH]; [easy|]. intros used x H. unfold renamed. simpl in *.
  destruct (string_eqb_spec x y); [intuition congruence|]. apply IH. tauto.
Qed.

(** Renaming keeps different names apart. *)
Theorem renamed_injective xs : forall used x y, In x used -> In y used ->
  renamed (fresh_names used xs) x = renamed (fresh_names used xs) y -> x = y.
Proof.
  assert (K : forall xs used z x, In z used -> renamed (fresh_names used xs) x = z -> x = z).
  { intros ys used z x Z <-. destruct (in_dec String.string_dec x ys) as [I|I].
    - now apply (renamed_is_new _ used) in I.
    - now rewrite renamed_otherwise. }
  induction xs as [|z xs IH]; [easy|]. intros used x y X Y. unfold renamed. simpl.
  pose proof (fresh_name_is_new used z) as N.
  destruct (string_eqb_spec x z), (string_eqb_spec y z); [congruence| | |apply IH; now right].
  - intros E%eq_sym%K; [congruence|now left].
  - intros E%K; [congruence|now left].
Qed.

Section Terms.
  Variable L : scoping.

  (** ** Alpha-equivalence *)

  #[global] Instance alpha_equivalence : Equivalence (alpha_equivalent L).
  Proof. unfold alpha_equivalent. split; congruence. Qed.

  Theorem alpha_eqb_spec t u : alpha_eqb L t u = true <-> alpha_equivalent L t u.
  Proof. apply term_eqb_eq. Qed.

  (** ** Substitution *)

  (** Resolving a term only labels it. *)
  Theorem resolve_faithful t : forall r scope, rebuild id Sym (resolve_as L r scope t) = t.
  Proof.
    induction t as [|a IHa d IHd|x| | | | | | | | | |]; intros [[] imported|ra rd] scope; simpl;
      unfold occurrence; repeat match goal with |- context [match ?e with _ => _ end] => destruct e end;
      simpl; now rewrite ?IHa, ?IHd.
  Qed.

  Lemma rebuild_ext f f' g g' r : (forall x, f x = f' x) -> (forall x, In x (free_in r) -> g x = g' x) ->
    rebuild f g r = rebuild f' g' r.
  Proof. intros F. induction r; simpl; intros G; f_equal; auto using in_or_app. Qed.

  Lemma rebuild_symbols r x : In x (free_in r) \/ In x (binders_in r) -> In x (symbols (rebuild id Sym r)).
  Proof. induction r; cbn [rebuild]; rewrite ?symbols_cons; simpl; rewrite ?in_app_iff; tauto. Qed.

  Lemma free_symbols_occur t : incl (free_symbols L t) (symbols t).
  Proof. intros x H. rewrite <- (resolve_faithful t (RPart Subterm []) []). apply rebuild_symbols. now left. Qed.

  Lemma binders_are_not_literals t : forall r scope x,
    In x (binders_in (resolve_as L r scope t)) -> is_literal L x = false.
  Proof.
    induction t as [|a IHa d IHd|y| | | | | | | | | |]; intros [[] imported|ra rd] scope x; simpl;
      unfold occurrence; repeat match goal with |- context [match ?e with _ => _ end] => destruct e eqn:? end;
      simpl; rewrite ?in_app_iff; intuition (subst; eauto).
  Qed.

  (** No free symbol but the language's literals. *)
  Definition closed (t : term) : Prop := forall x, In x (free_symbols L t) -> is_literal L x = true.

  (** Substituting closed terms renames nothing. *)
  Theorem substitute_closed t table : (forall e, In e table -> closed (snd e)) ->
    substitute L t table = rebuild id (replacement table) (resolve L [] t).
  Proof.
    intros C. unfold substitute. destruct (captors L _ table) as [|x ?] eqn:E; [easy|].
    assert (H : In x (captors L (resolve L [] t) table)) by (rewrite E; now left).
    apply filter_In in H as [B%binders_are_not_literals (e & I & F)%among_spec%in_flat_map].
    rewrite (C e I x F) in B. discriminate.
  Qed.

  Theorem substitute_not_free t x u : closed u -> ~ In x (free_symbols L t) -> substitute L t [(x, u)] = t.
  Proof.
    intros C H. rewrite substitute_closed by now intros e [<-|[]].
    rewrite <- (resolve_faithful t (RPart Subterm []) []) at 2. apply rebuild_ext; [easy|].
    intros y Y. unfold replacement. simpl. destruct (string_eqb_spec y x); now subst.
  Qed.

  (** Substitution renames the binders so that none is a free symbol of a replacement, and no two
      symbols of the term fall together. *)
  Theorem substitute_avoids_capture t table : exists rename,
    substitute L t table = rebuild rename (replacement table) (resolve L [] t) /\
    (forall x e, In x (binders_in (resolve L [] t)) -> In e table -> ~ In (rename x) (free_symbols L (snd e))) /\
    (forall x y, In x (symbols t) -> In y (symbols t) -> rename x = rename y -> x = y).
  Proof.
    eexists. split; [reflexivity|]. split; [|intros x y ? ?; apply renamed_injective; auto using in_or_app].
    intros x e B E F. destruct (in_dec String.string_dec x (captors L (resolve L [] t) table)) as [I|I].
    - apply free_symbols_occur in F. revert F. set (used := symbols t ++ _). intros F.
      apply (renamed_is_new _ used _ I), in_or_app. right. apply in_or_app. left. apply in_flat_map. eauto.
    - rewrite renamed_otherwise in F by easy. apply I, filter_In. rewrite among_spec, in_flat_map. eauto.
  Qed.
End Terms.
