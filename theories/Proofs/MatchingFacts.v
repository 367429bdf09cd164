(** * Properties of the matching and decomposition judgments *)

From Reduct Require Export Matching.

Scheme fits_min := Minimality for fits Sort Prop
  with repeats_min := Minimality for repeats Sort Prop
  with shares_min := Minimality for shares Sort Prop.
Combined Scheme fits_mutind from fits_min, repeats_min, shares_min.

Scheme pattern_mut := Induction for pattern Sort Prop
  with bag_mut := Induction for bag Sort Prop.
Combined Scheme pattern_mutind from pattern_mut, bag_mut.

Create HintDb fits.
#[global] Hint Constructors fits repeats shares joins : fits.

Lemma derives_iff G n t f :
  derives G n t f <->
  exists p b, In p (productions G n) /\ fits G p t f b /\ consistent G b = true.
Proof. split; [inversion 1; eauto|intros (p & b & ? & ? & ?); econstructor; eauto]. Qed.

(** ** A decomposition plugs back *)

Definition splits_of (t : term) (f : focus) : Prop :=
  match f with Some (C, u) => plug C u = t | None => True end.

Definition all_in (t : term) (spots : list (context * term)) : Prop :=
  Forall (fun spot => plug (fst spot) (snd spot) = t) spots.

Lemma places_all_in t : forall spots, places t = Some spots -> all_in t spots.
Proof.
  induction t as [|a _ d IH| | | | | | | | | | |]; simpl; intros spots H; try discriminate.
  - injection H as <-. constructor.
  - destruct (places d); [injection H as <-|discriminate]. constructor; [reflexivity|].
    apply Forall_map. eapply Forall_impl; [|now apply IH]. simpl. congruence.
Qed.

Lemma all_in_remove t before C a after :
  all_in t (before ++ (C, a) :: after) -> plug C a = t /\ all_in t (before ++ after).
Proof. unfold all_in. rewrite !Forall_app, Forall_cons_iff. tauto. Qed.

Lemma fits_splits G p t f b : fits G p t f b -> splits_of t f.
Proof.
  revert p t f b.
  apply (fits_min G (fun _ t f _ => splits_of t f) (fun _ _ t f _ _ => splits_of t f)
           (fun _ spots f _ => forall t, all_in t spots -> splits_of t f));
    simpl; auto using places_all_in.
  - intros * _ ? _ ? J. destruct J; simpl in *; congruence.
  - intros p q t C u [[D v]|] * _ ? _ ?; simpl in *; [rewrite plug_compose; congruence|easy].
  - intros * _ ? _ ? J. destruct J; simpl in *; congruence.
  - intros * _ ? _ IH J t [? rest_in%IH]%all_in_remove.
    destruct J; simpl in *; [easy|rewrite plug_compose; congruence|assumption].
Qed.

Theorem decomposition_plugs_back G p t C u b : decomposes G p t C u b -> plug C u = t.
Proof. now intros [H%fits_splits _]. Qed.

(** ** Only a pattern that holds a hole decomposes *)

Lemma joins_some left right f1 f2 f :
  joins left right f1 f2 f -> f <> None -> f1 <> None \/ f2 <> None.
Proof. destruct 1; [easy|now left|now right]. Qed.

Lemma fits_holds_hole G :
  let holds := holds_hole (contextual G) in
  (forall p t f b, fits G p t f b -> f <> None -> holds p = true) /\
  (forall p q t f rows b, repeats G p q t f rows b -> f <> None -> holds p ||| holds q = true) /\
  (forall items spots f b,
     shares G items spots f b -> f <> None -> bag_holds_hole (contextual G) items = true).
Proof.
  cbv zeta. apply fits_mutind; simpl; intros; try congruence; eauto 3 using contextual_closed;
    try match goal with J : joins _ _ _ _ _ |- _ => apply joins_some in J; [|assumption] end;
    rewrite ?or_true in *; try tauto.
  now destruct f; [apply H2|].
Qed.

(** ** Bindings follow the pattern *)

Lemma columns_binders xs : forall rows, map fst (columns xs rows) = xs.
Proof. induction xs; simpl; congruence. Qed.

Lemma collect_binders count p rows :
  map fst (collect count p rows) = count_binders count ++ binders p.
Proof. destruct count; unfold collect; simpl; now rewrite columns_binders. Qed.

Theorem fits_binders G p t f b : fits G p t f b -> map fst b = binders p.
Proof.
  revert p t f b.
  apply (fits_min G (fun p _ _ b => map fst b = binders p)
           (fun _ q _ _ _ b => map fst b = binders q)
           (fun items _ _ b => map fst b = bag_binders items));
    simpl; intros; rewrite ?map_app, ?collect_binders; congruence.
Qed.

(** ** More productions and weaker side conditions give more matches *)

Record extends (G H : grammar) : Prop := {
  extends_productions : forall n, incl (productions G n) (productions H n);
  extends_literals : literals G = literals H;
  extends_equivalent : equivalent G = equivalent H;
  extends_satisfied : forall c b, satisfied G c b = true -> satisfied H c b = true
}.

Lemma fits_monotone G H p t f b : extends G H -> fits G p t f b -> fits H p t f b.
Proof.
  intros [more same_literals same_equivalent weaker]. unfold incl in more. revert p t f b.
  assert (E : consistent G = consistent H) by (unfold consistent; congruence).
  apply (fits_min G (fits H) (repeats H) (shares H)); rewrite ?E; eauto with fits.
  intros c t. unfold in_class. rewrite same_literals. apply fits_class.
Qed.

Theorem matches_monotone G H p t b : extends G H -> matches G p t b -> matches H p t b.
Proof.
  intros E [F C]. split; [eauto using fits_monotone|].
  unfold consistent. now rewrite <- (extends_equivalent _ _ E).
Qed.
