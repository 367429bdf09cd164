(** * The matcher is sound and complete

    For every grammar, left-recursive or not. [run] finds what a pattern [means] under whatever
    reading its oracle answers for. [descend] answers for the grammar's own reading unless it gives
    up; [tabulate] does so on all subterms, because its tables are sound and closed. *)

From Reduct Require Import Search Proofs.SearchFacts.
From Reduct Require Export Matcher Proofs.Meaning.

Lemma focus_eqb_eq f g : focus_eqb f g = true <-> f = g.
Proof.
  destruct f as [[C t]|], g as [[D u]|]; simpl; rewrite ?and_true, ?context_eqb_eq, ?term_eqb_eq;
    intuition congruence.
Qed.

Lemma fact_eqb_eq x y : fact_eqb x y = true <-> x = y.
Proof.
  destruct x, y. unfold fact_eqb; simpl. rewrite and_true, Pos.eqb_eq, focus_eqb_eq.
  intuition congruence.
Qed.

Lemma suits_whole f : suits Whole f = true <-> f = None.
Proof. now destruct f. Qed.

Lemma suits_within m wrap f : suits m (within wrap f) = suits m f.
Proof. now destruct m, f as [[]|]. Qed.

(** ** Pruning loses nothing *)

Lemma anywhere_plug test C u : test u = true -> anywhere test (plug C u) = true.
Proof.
  intros H. induction C; [destruct u|..]; simpl; rewrite ?or_true; auto.
Qed.

Lemma fits_plausible G p t f b : fits G p t f b -> plausible G p t = true.
Proof.
  revert p t f b.
  apply (fits_min G (fun p t _ _ => plausible G p t = true)
    (fun p q t _ _ _ => plausible_repeat (plausible G p) (plausible G q) t = true)
    (fun _ _ _ _ => True)); auto.
  - apply term_eqb_refl.
  - now intros [] [].
  - intros. now apply and_true.
  - intros * E%fits_splits ? _ ?. simpl in E; subst. apply and_true. auto using anywhere_plug.
  - intros p q [] **; apply or_true; auto.
  - intros. apply or_true. right. now apply and_true.
Qed.

(** ** One pattern, given an oracle *)

Section Run.
  Variables (G : grammar) (R : reading) (ask : oracle) (gave_up : Prop).

  (** In each mode, [s] finds the part of [P] that suits the mode. *)
  Definition yields {A} (s : mode -> search (focus * A)) (P : focus -> A -> Prop) : Prop :=
    forall m, finds gave_up (s m) (fun r => suits m (fst r) = true /\ P (fst r) (snd r)).

  Definition answers (ask : oracle) (R : reading) : Prop :=
    forall n m t, finds gave_up (ask n m t) (fun f => suits m f = true /\ R n t f).

  Lemma beside_yields {A B X} left right in_left in_right l r (pair : A -> B -> X) P Q :
    yields l P -> yields r Q ->
    (forall s a, P (Some s) a -> in_left tt = true) ->
    (forall s b, Q (Some s) b -> in_right tt = true) ->
    yields (fun m => beside m left right in_left in_right l r pair)
      (fun f x => exists f1 f2 a b, P f1 a /\ Q f2 b /\ joins left right f1 f2 f /\ x = pair a b).
  Proof.
    intros Hl Hr Pl Qr [|wanted]; eapply finds_iff.
    - apply finds_both; [apply Hl|apply Hr].
    - intros [f x]. cbn [fst snd]. split.
      + intros ([f1 a] & [f2 b] & [E1%suits_whole ?] & [E2%suits_whole ?] & ?). unpack.
        split; eauto 9 with fits.
      + intros (->%suits_whole & f1 & f2 & a & b & ? & ? & J & ->). inversion J; subst.
        now exists (None, a), (None, b).
    - apply finds_either; apply finds_if, finds_both; (apply Hl || apply Hr).
    - intros [f x]. cbn [fst snd]. split.
      + intros [(_ & [[[]|] a] & [[[]|] b] & H)|(_ & [[[]|] a] & [[[]|] b] & H)];
          simpl in H; unpack; try easy; split; eauto 9 with fits.
      + intros (S & f1 & f2 & a & b & ? & ? & J & ->).
        destruct J as [|C u|C u]; [discriminate|left|right]; (split; [eauto|]).
        * now exists (Some (C, u), a), (None, b).
        * now exists (None, a), (Some (C, u), b).
  Qed.

  Lemma run_repeat_yields in_item in_tail room item tail P Q :
    (forall t, yields (item t) (P t)) -> (forall t, yields (tail t) (Q t)) ->
    (forall t s b, P t (Some s) b -> in_item tt = true) ->
    (forall rows t s b, repeated P Q rows t (Some s) b -> in_item tt ||| in_tail tt = true) ->
    (forall rows t f b, repeated P Q rows t f b -> room t = true) ->
    forall t, yields (run_repeat in_item in_tail room item tail t)
                (fun f x => repeated P Q (fst x) t f (snd x)).
  Proof.
    intros Hitem Htail Hi Ht Hroom t.
    induction t as [|a _ d IH| | | | | | | | | | |]; intros m;
      (eapply finds_iff; [apply finds_either; [apply finds_each, Htail|]|]).
    3: apply finds_pruned; [apply (beside_yields _ _ _ _ _ _ _ _ _ (Hitem a) IH); [apply Hi|intros ? ?; apply Ht]|].
    3: intros ? (_ & ? & ? & ? & ? & _ & H & _); exact (Hroom _ _ _ _ H).
    all: try now apply (finds_nothing _ (fun _ => False)).
    all: intros [f [rows b]]; cbn [fst snd]; split; [intros H; unpack; simpl; easy || eauto 9|].
    all: intros [S H]; destruct rows as [|row rows]; [left; now exists (f, b)|].
    all: destruct H as (a' & d' & f1 & f2 & [= <- <-] & H).
    right. split; [easy|]. now exists f1, f2, row, (rows, b).
  Qed.

  Hypothesis R_sound : sound G R.
  Hypothesis ask_answers : answers ask R.

  Lemma means_holds_hole p t s b : means G R p t (Some s) b -> holds_hole (contextual G) p = true.
  Proof. intros H%means_fits; [|easy]. now apply (proj1 (fits_holds_hole G)) in H. Qed.

  Lemma bag_means_holds_hole items spots s b :
    bag_means G R items spots (Some s) b -> bag_holds_hole (contextual G) items = true.
  Proof. intros H%bag_means_shares; [|easy]. now apply (fits_holds_hole G) in H. Qed.

  Lemma means_plausible p t f b : means G R p t f b -> plausible G p t = true.
  Proof. eauto using fits_plausible, means_fits. Qed.

  Let runs p := forall t, yields (run G ask p t) (means G R p t).
  Let runs_bag items := forall spots, yields (run_bag G ask items spots) (bag_means G R items spots).

  (** Leaves the difference between what a search is known to find and what it should. *)
  Ltac by_search rule :=
    eapply finds_iff; [rule|intros [f b]; cbn [fst snd means bag_means]; split; intros found].

  Ltac no_result := apply finds_nothing; intros [[[]|] b] found; simpl in found; now unpack.

  Lemma run_literal u : runs (PLit u).
  Proof.
    intros t m. by_search ltac:(apply finds_if, finds_only);
      rewrite and_true, term_eqb_eq in *; now unpack.
  Qed.

  Lemma run_class c : runs (PClass c).
  Proof. intros t m. by_search ltac:(apply finds_if, finds_only); rewrite and_true in *; now unpack. Qed.

  Lemma run_hole : runs PHole.
  Proof. intros t [|wanted]; by_search ltac:(apply finds_if, finds_only); unpack; easy || auto. Qed.

  Lemma run_nonterminal n : runs (PNt n).
  Proof. intros t m. by_search ltac:(apply finds_each, ask_answers); unpack; eauto. Qed.

  Lemma run_bind x p : runs p -> runs (PBind x p).
  Proof.
    intros Hp t m. by_search ltac:(apply finds_each, Hp); unpack; [eauto|now eexists (_, _); eauto].
  Qed.

  Lemma run_cons p q : runs p -> runs q -> runs (PCons p q).
  Proof.
    intros Hp Hq [|a d| | | | | | | | | | |] m; try no_result.
    by_search ltac:(apply beside_yields; [apply Hp|apply Hq|apply means_holds_hole..]).
    - unpack. repeat eexists; eauto.
    - destruct found as (? & ? & ? & ? & ? & ? & ? & [= <- <-] & ?). eauto 9.
  Qed.

  Lemma run_ellipsis count p q : runs p -> runs q -> runs (PRepeat count p q).
  Proof.
    intros Hp Hq t m.
    assert (Htail : forall u, yields (fun m => if plausible G q u then run G ask q u m else nothing) (means G R q u)).
    { intros u n. apply finds_pruned; [apply Hq|intros r [_ H]; eapply means_plausible, H]. }
    by_search ltac:(apply finds_each, run_repeat_yields; [apply Hp|apply Htail|apply means_holds_hole| |]).
    - intros rows u s b H. apply (means_holds_hole (PRepeat None p q) u s (collect None p rows ++ b)).
      simpl. eauto.
    - intros rows [] f b H; try reflexivity.
      destruct rows; [eapply means_plausible, H|now destruct H as (? & ? & ? & ? & ? & _)].
    - unpack. eauto.
    - destruct found as (? & rows & b2 & ? & ->). now exists (f, (rows, b2)).
  Qed.

  Lemma run_in_hole p q : runs p -> runs q -> runs (PInHole p q).
  Proof.
    intros Hp Hq t m.
    by_search ltac:(eapply finds_bind with (Q := fun outer r =>
      exists C u, fst outer = Some (C, u) /\ exists inner,
        (suits m (fst inner) = true /\ means G R q u (fst inner) (snd inner)) /\
        r = (within (compose C) (fst inner), snd outer ++ snd inner)); [apply Hp|]).
    - intros [[[C u]|] b1]; [|no_result]. eapply finds_iff; [apply finds_each, Hq|].
      split; [simpl; eauto|now intros (? & ? & [= <- <-] & ?)].
    - unpack. rewrite suits_within. eauto 10.
    - destruct found as (S & C & u & f2 & b1 & b2 & ? & ? & -> & ->). rewrite suits_within in S.
      exists (Some (C, u), b1). split; [simpl; eauto using means_plausible|].
      exists C, u. split; [easy|]. now exists (f2, b2).
  Qed.

  Lemma run_hide p : runs p -> runs (PHide p).
  Proof.
    intros Hp t [|wanted]; [|no_result]. by_search ltac:(apply Hp); rewrite suits_whole in *; tauto.
  Qed.

  Lemma run_side p condition : runs p -> runs (PSide p condition).
  Proof. intros Hp t m. by_search ltac:(apply finds_such_that, Hp); rewrite and_true in *; tauto. Qed.

  Lemma run_unordered items : runs_bag items -> runs (PUnordered items).
  Proof.
    intros H t m. change (run G ask _ t m)
      with match places t with Some spots => run_bag G ask items spots m | None => nothing end.
    cbn [means]. destruct (places t) as [spots|]; [|no_result].
    by_search ltac:(apply H); [unpack; eauto|now destruct found as (? & ? & [= <-] & ?)].
  Qed.

  Lemma run_bag_nil : runs_bag BNil.
  Proof.
    intros [|spot spots] [|wanted]; try no_result. by_search ltac:(apply finds_only); now unpack.
  Qed.

  Lemma run_bag_repeat count p : runs p -> runs_bag (BRepeat count p).
  Proof.
    intros Hp spots [|wanted]; [|no_result].
    by_search ltac:(apply finds_each, finds_traverse with (Q := fun s => means G R p (snd s) None));
      [|unpack; eauto..].
    intros spot. eapply finds_iff; [apply finds_each, Hp|]. intros b. split.
    - now intros ([f ?] & [E%suits_whole ?] & ->); unpack.
    - now exists (None, b).
  Qed.

  Lemma run_bag_cons p rest : runs p -> runs_bag rest -> runs_bag (BCons p rest).
  Proof.
    intros Hp Hrest spots m.
    by_search ltac:(apply finds_gather; intros s; apply beside_yields;
                    [apply Hp|apply Hrest|apply means_holds_hole|apply bag_means_holds_hole]).
    - destruct found as ([[C a] others] & ?%selections_spec & ?). unpack.
      split; [easy|]. do 8 eexists. eauto 6.
    - destruct found as (? & before & C & a & after & ?). unpack.
      exists (C, a, before ++ after). rewrite selections_spec. simpl. split; eauto 10.
  Qed.

  Lemma run_yields p : runs p.
  Proof.
    apply (pattern_mut runs runs_bag);
      auto using run_literal, run_class, run_hole, run_nonterminal, run_bind, run_cons, run_ellipsis,
        run_in_hole, run_hide, run_side, run_unordered, run_bag_nil, run_bag_repeat, run_bag_cons.
  Qed.

  Lemma run_scope_yields p t :
    yields (run_scope G ask p t) (fun f b => means G R p t f b /\ consistent G b = true).
  Proof.
    intros m. apply finds_pruned; [|intros r (_ & H & _); eapply means_plausible, H].
    eapply finds_iff; [apply finds_such_that, run_yields|]. simpl. tauto.
  Qed.

  Lemma first_fit_finds t ps :
    finds gave_up (first_fit G ask ps t)
      (fun f => f = None /\ exists p b, In p ps /\ means G R p t None b /\ consistent G b = true).
  Proof.
    induction ps as [|p ps IH]; [firstorder|]. simpl first_fit.
    generalize (run_scope_yields p t Whole).
    destruct (run_scope _ _ _ _ _) as [[|[f b] l]|]; intros H; [| |exact H].
    - eapply finds_iff; [exact IH|]. intros f. split; [firstorder|].
      intros (-> & q & b & [<-|?] & ?); [now destruct (proj2 (H (None, b)))|eauto].
    - destruct (proj1 (H (f, b))) as [E%suits_whole ?]; [now left|]. unpack.
      intros g. simpl. intuition eauto 7.
  Qed.

  Lemma expand_answers : answers (expand G ask) (produces G R).
  Proof.
    intros n [|wanted] t.
    - eapply finds_iff; [apply first_fit_finds|]. intros f. rewrite suits_whole. now split; intros [->].
    - unfold expand.
      generalize (finds_gather gave_up _ _ (productions G n)
                    (fun p => finds_each _ fst _ _ (run_scope_yields p t (Around wanted)))).
      destruct (gather _ _); [|easy]. intros H f. rewrite (in_distinct _ focus_eqb_eq), (H f). split.
      + intros. unpack. unfold produces. eauto 6.
      + intros (? & p & b & ? & ?). exists p. split; [easy|]. now exists (f, b).
  Qed.
End Run.

(** ** The two oracles *)

Section Oracles.
  Variable G : grammar.

  Lemma descend_answers depth : answers True (descend G depth) (derives G).
  Proof.
    induction depth as [|depth IH]; intros n m t; [exact I|].
    eapply finds_iff; [now apply (expand_answers G (derives G))|].
    intros f. simpl. now rewrite derives_produces.
  Qed.

  Definition listed (known : table) : reading := fun n t f => In (n, f) (known t).

  Lemma consult_answers known : answers False (consult known) (listed known).
  Proof.
    intros n m t f. rewrite (in_distinct _ focus_eqb_eq), in_map_iff. split.
    - now intros ([k g] & <- & [? [<-%Pos.eqb_eq ?]%and_true]%filter_In).
    - intros []. exists (n, f). rewrite filter_In. simpl. now rewrite Pos.eqb_refl.
  Qed.

  Lemma in_results {A} (s : search A) P : finds False s P -> forall a, In a (results s) <-> P a.
  Proof. now destruct s. Qed.

  Lemma consequences_spec known t n f :
    sound G (listed known) ->
    In (n, f) (consequences G known t) <-> produces G (listed known) n t f.
  Proof.
    intros S. pose proof (fun n m => in_results _ _
      (expand_answers G _ _ _ S (consult_answers known) n m t)) as E.
    unfold consequences. rewrite in_flat_map. split.
    - now intros (k & _ & (g & [= -> ->] & [?%E|?%E]%in_app_iff)%in_map_iff).
    - intros H. exists n. split; [destruct H; unpack; eauto using nonterminals_complete|].
      apply in_map, in_app_iff. destruct f as [[]|]; [right|left]; now apply E.
  Qed.

  Lemma splits_complete C u : In (Some (C, u)) (splits (plug C u)).
  Proof.
    induction C; [destruct u; now left|right; apply in_app_iff..]; [left|right];
      exact (in_map _ _ _ IHC).
  Qed.

  Lemma extend_sound below t facts :
    sound G (listed below) -> Forall (fun x => derives G (fst x) t (snd x)) facts ->
    sound G (listed (extend below t facts)).
  Proof.
    intros S F n u f. unfold listed, extend. destruct (term_eqb u t) eqn:E; [|apply S].
    apply term_eqb_eq in E as ->. apply (proj1 (Forall_forall _ _) F (n, f)).
  Qed.

  Lemma settle_spec below t :
    sound G (listed below) ->
    let known := listed (settle G below t) in
    sound G known /\ forall n f, produces G known n t f -> known n t f.
  Proof.
    intros S. unfold settle. set (step := fun facts => consequences _ _ _).
    set (rounds := Datatypes.S _).
    destruct (saturate_spec _ fact_eqb_eq step (fun x => derives G (fst x) t (snd x)))
      with (rounds := rounds) (known := @nil fact)
           (pending := list_prod (nonterminals G) (None :: splits t)) as [true_facts closed].
    - intros facts F%(extend_sound below); [|exact S]. apply Forall_forall. intros [n f] H.
      apply (produces_sound G _ F), (consequences_spec _ t n f F), H.
    - constructor.
    - intros [n f] H. right. apply in_prod.
      + apply derives_iff in H. unpack. eauto using nonterminals_complete.
      + apply fits_splits in H. destruct f as [[C u]|]; simpl in *; [subst|]; auto using splits_complete.
    - unfold fact. rewrite prod_length. apply le_n.
    - apply (extend_sound below _ _ S) in true_facts. split; [exact true_facts|].
      intros n f H. unfold listed, extend. rewrite term_eqb_refl.
      exact (closed _ (proj2 (consequences_spec _ t n f true_facts) H)).
  Qed.

  Fixpoint subterm (u t : term) : Prop :=
    u = t \/ match t with Cons a d => subterm u a \/ subterm u d | _ => False end.

  Lemma subterm_refl t : subterm t t.
  Proof. now destruct t; left. Qed.

  Lemma subterm_parts t a d : subterm (Cons a d) t -> subterm a t /\ subterm d t.
  Proof.
    induction t; simpl; intros [H|H]; try easy; [|tauto].
    injection H as <- <-. auto 6 using subterm_refl.
  Qed.

  Definition exact_within (t : term) (known : table) : Prop :=
    sound G (listed known) /\ forall n u f, subterm u t -> derives G n u f -> listed known n u f.

  Lemma settle_exact below t :
    sound G (listed below) ->
    (forall n u f, subterm u t -> u <> t -> derives G n u f -> listed below n u f) ->
    exact_within t (settle G below t).
  Proof.
    intros S complete. destruct (settle_spec below t S) as [S' closed]. split; [exact S'|].
    intros n u f Hu H. revert n u f H Hu.
    apply (derives_least_on G _ (fun u => subterm u t) (subterm_parts t)). intros n u f Hu H.
    destruct (term_eq_dec u t) as [->|differs]; [auto|].
    unfold listed, settle, extend. destruct (term_eqb u t) eqn:E; [now apply term_eqb_eq in E|].
    apply complete; auto. eapply produces_sound; eauto.
  Qed.

  Lemma tabulate_exact t : exact_within t (tabulate G t).
  Proof.
    induction t as [|a [Sa Ca] d [Sd Cd]| | | | | | | | | | |]; apply settle_exact;
      try easy; try (simpl; tauto).
    - intros n u f [H|H]%in_app_iff; auto.
    - intros n u f [|[]] **; [easy|apply in_app_iff..]; [left; now apply Ca|right; now apply Cd].
  Qed.

  Lemma solve_spec p t m f b :
    In (f, b) (solve G p t m) <-> suits m f = true /\ fits G p t f b /\ consistent G b = true.
  Proof.
    unfold solve.
    generalize (run_scope_yields G (derives G) _ _ (fun _ _ _ H => H)
                  (descend_answers (patience G)) p t m).
    destruct (run_scope _ _ _ _ _); intros H.
    - now rewrite (H (f, b)), (fits_means G (derives G)).
    - destruct (tabulate_exact t) as [S complete].
      rewrite (in_results _ _ (run_scope_yields G _ _ _ S (consult_answers _) p t m)). simpl.
      intuition eauto using means_fits.
      apply (fits_means_on G _ _ (subterm_parts t)); auto using subterm_refl.
      intros. apply complete; [easy|]. eapply produces_sound; eauto.
  Qed.
End Oracles.

(** ** Main theorems *)

Theorem match_all_spec G p t b : In b (match_all G p t) <-> matches G p t b.
Proof.
  unfold match_all. rewrite in_map_iff. split.
  - now intros ([f ?] & <- & [->%suits_whole ?]%solve_spec).
  - exists (None, b). now rewrite solve_spec.
Qed.

Theorem decompose_all_spec G p t C u b :
  In (C, u, b) (decompose_all G p t) <-> decomposes G p t C u b.
Proof.
  unfold decompose_all. rewrite in_flat_map. split.
  - intros ([[s|] ?] & [_ F]%solve_spec & H); [|easy]. now destruct H as [[= -> <-]|[]].
  - exists (Some (C, u), b). rewrite solve_spec. simpl. auto.
Qed.

Theorem matchb_spec G p t : matchb G p t = true <-> exists b, matches G p t b.
Proof.
  transitivity (exists b, In b (match_all G p t)); [|split; intros [b H%match_all_spec]; eauto].
  unfold matchb, match_all. destruct (solve G p t Whole); simpl; firstorder (easy || eauto).
Qed.

Theorem matches_dec G p t : {b | matches G p t b} + {forall b, ~ matches G p t b}.
Proof.
  destruct (match_all G p t) as [|b l] eqn:E; [right; intros b|left; exists b];
    rewrite <- match_all_spec, E; simpl; auto.
Defined.
