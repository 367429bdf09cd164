(** * The formula of a pattern means what the pattern does *)

From Coq Require Import Znat.
From Reduct Require Export Present.Patterns.
Local Open Scope formula_scope.

(** Proves an equivalence that only rearranges [exists] and [/\]. *)
Ltac rearranged :=
  split; intros; unpack;
  repeat match goal with |- exists _, _ => eexists | |- _ /\ _ => split end; eauto.

(** [F] gives [a] for some variables of signature [sg], whose values are [b]. *)
Definition described {A} (sg : signature) (F : env -> formula A) (a : A) (b : bindings) : Prop :=
  exists e, signature_of e = sg /\ b = erase e /\ gives (F e) a.

Lemma described_nil {A} (F : env -> formula A) a b : described [] F a b <-> gives (F []) a /\ b = [].
Proof. split; [now intros ([|] & ? & ? & ?)|now exists []]. Qed.

Lemma described_cons {A} x s sg (F : env -> formula A) a b :
  described ((x, s) :: sg) F a b <->
  exists v b1, described sg (fun e => F ((x, Typed s v) :: e)) a b1 /\ b = (x, inject s v) :: b1.
Proof.
  split.
  - intros ([|[y [r v]] e] & [= -> -> <-] & -> & ?). exists v, (erase e). split; [now exists e|easy].
  - intros (v & ? & (e & <- & -> & ?) & ->). now exists ((x, Typed s v) :: e).
Qed.

Lemma described_in_turn {A B X} sg sh F G (join : A -> B -> X) x b :
  described (sg ++ sh) (in_turn sg F G join) x b <->
  exists a c b1 b2, described sg F a b1 /\ described sh G c b2 /\ x = join a c /\ b = b1 ++ b2.
Proof.
  unfold in_turn. split.
  - intros (? & (e & f & -> & <- & <-)%signature_app & -> & H). rewrite cut_app in H.
    destruct H as (a & ? & c & ? & <-). exists a, c, (erase e), (erase f).
    rewrite erase_app. unfold described. repeat eexists; eauto.
  - intros (a & c & ? & ? & (e & <- & -> & ?) & (f & <- & -> & ?) & -> & ->). exists (e ++ f).
    rewrite cut_app, erase_app. simpl. split; [apply map_app|eauto 7].
Qed.

Lemma plug_InTails items C u : plug (InTails items C) u = prepend items (plug C u).
Proof. induction items; simpl; congruence. Qed.

Lemma places_items t : forall spots, places t = Some spots -> t = of_list (map snd spots).
Proof.
  induction t as [|a _ d IH| | | | | | | | | | |]; simpl; intros spots H; try discriminate.
  - now injection H as <-.
  - destruct (places d); [injection H as <-|discriminate]. simpl. rewrite map_map.
    now rewrite (IH _ eq_refl) at 1.
Qed.

Lemma items_places l : exists spots, places (of_list l) = Some spots /\ map snd spots = l.
Proof.
  induction l as [|a l (spots & E & <-)]; [now exists []|]. unfold of_list in *. simpl. rewrite E.
  eexists. split; [reflexivity|]. simpl. now rewrite map_map.
Qed.

Section Exact.
  Variable V : view.
  Local Notation M := (means (viewed V) (reading_of V)).
  Local Notation bag_M := (bag_means (viewed V) (reading_of V)).

  Lemma slots_binders :
    (forall p around, map fst (slots V around p) = binders p) /\
    (forall items, map fst (bag_slots V items) = bag_binders items).
  Proof.
    assert (R : forall count sg, map fst (repeat_slots count sg) = count_binders count ++ map fst sg).
    { intros [] sg; unfold repeat_slots, deeper; simpl; now rewrite map_map. }
    apply pattern_mutind; simpl; intros; try destruct (around &&& _);
      rewrite ?map_app, ?R; congruence.
  Qed.

  Lemma hole_needs_holed :
    (forall p t s b, M p t (Some s) b -> holed V p = true) /\
    (forall items spots s b, bag_M items spots (Some s) b -> bag_holds_hole (is_context V) items = true).
  Proof.
    apply pattern_mutind; simpl; try (intros; unpack; (discriminate || now eauto 2)).
    - intros n t [C u] b [[_ H] _]. revert H. unfold is_context, context_of_kind. now destruct entry.
    - intros p Hp q Hq t s b (a & d & f1 & f2 & ? & ? & _ & ? & ? & J & _).
      apply or_true. inversion J; subst; eauto.
    - intros _ p Hp q Hq t s b (rows & b2 & H & _). apply or_true. revert t s H.
      induction rows; simpl; intros t s; [eauto|]. intros (? & ? & ? & ? & _ & ? & ? & J).
      inversion J; subst; eauto.
    - intros p _ q Hq t s b (C & u & [s2|] & ? & ? & _ & ? & ? & _); [eauto|easy].
    - intros p Hp q Hq spots s b (? & ? & ? & ? & f1 & f2 & ? & ? & _ & ? & ? & J & _).
      apply or_true. inversion J; subst; eauto.
  Qed.

  Lemma no_hole p t s b : holed V p = false -> ~ M p t (Some s) b.
  Proof. intros E H%hole_needs_holed. congruence. Qed.

  Definition term_exact (p : pattern) : Prop :=
    forall t b, M p t None b <-> described (slots V false p) (term_formula V p) t b.

  Definition context_exact (p : pattern) : Prop :=
    forall t C u b,
      M p t (Some (C, u)) b <-> t = plug C u /\ described (slots V true p) (context_formula V p) C b.

  Definition bag_exact (items : bag) : Prop :=
    forall spots b,
      bag_M items spots None b <->
      exists r, described (bag_slots V items) (bag_formula V items) r b /\
                Shuffle (fst r) (snd r) (map snd spots).

  (** ** Leaves *)

  Definition passes (l : leaf) (t : term) : Prop := match l with Test Q => Q t | _ => True end.

  Lemma one_term_gives l t u : gives (one_term l t) u <-> passes l t /\ t = u.
  Proof. destruct l; simpl; tauto. Qed.

  Lemma all_terms_gives l ts us : gives (all_terms l ts) us <-> Forall (passes l) ts /\ ts = us.
  Proof. destruct l; simpl; try tauto; rewrite Forall_forall; simpl; tauto. Qed.

  Lemma leaf_formula p : is_leaf V p = true ->
    slots V false p = [] /\ forall e, term_formula V p e = some (one_term (leaf_of V p)).
  Proof. now induction p. Qed.

  Lemma leaf_gives p e t : is_leaf V p = true -> gives (term_formula V p e) t <-> passes (leaf_of V p) t.
  Proof.
    intros [_ ->]%leaf_formula. cbn [gives some]. setoid_rewrite one_term_gives. rearranged.
  Qed.

  Lemma bind_gives x p y t e u :
    gives (term_formula V (PBind x p) ((y, Typed OfTerm t) :: e)) u <->
    t = u /\ gives (term_formula V p e) u.
  Proof.
    simpl. destruct (is_leaf V p) eqn:E; [rewrite one_term_gives, leaf_gives by easy|simpl];
      rearranged.
  Qed.

  (** ** Ellipses *)

  Lemma items_formula_gives p cols l :
    signature_of cols = deeper (slots V false p) ->
    gives (items_formula V p (term_formula V p) cols) l <->
    along l cols (fun t row => holds (term_formula V p row) (eq t)).
  Proof.
    assert (general : gives (any_items (term_formula V p) cols) l <->
                      along l cols (fun t row => holds (term_formula V p row) (eq t))).
    { simpl. rearranged. }
    unfold items_formula. destruct (is_leaf V p) eqn:E.
    - rewrite (proj1 (leaf_formula p E)). destruct cols; [intros _|easy]. cbn [gives some along].
      setoid_rewrite all_terms_gives. setoid_rewrite Forall_forall. setoid_rewrite holds_eq.
      setoid_rewrite (fun t => leaf_gives p [] t E). split; [now intros (? & ? & <-)|eauto].
    - intros _. destruct p as [| | | |x q| | | | | |]; try exact general.
      destruct cols as [|[y [[| | |[]] k]] [|]]; try exact general.
      destruct (is_leaf V q) eqn:Eq; [|exact general]. rewrite all_terms_gives. cbn [along].
      rewrite (Forall2_iff _ (fun t u => u = t /\ passes (leaf_of V q) t)).
      + clear. split; [intros [F ->]; induction F; auto|].
        induction 1 as [|? ? ? ? [-> ?] _ [? ->]]; auto.
      + intros t u. now rewrite holds_eq, bind_gives, leaf_gives.
  Qed.

  Definition repetition (count : option binder) (p : pattern) (l : list term) (b : bindings) : Prop :=
    exists rows, Forall2 (fun t => M p t None) l rows /\ b = collect count p rows.

  Lemma items_exact p l b : term_exact p ->
    repetition None p l b <->
    described (deeper (slots V false p)) (items_formula V p (term_formula V p)) l b.
  Proof.
    intros Hp.
    assert (C : forall rows cols, signature_of cols = deeper (slots V false p) -> stacks rows cols ->
                  collect None p (map erase rows) = erase cols).
    { intros rows cols E%(f_equal (map fst)) <-%stacks_columns. unfold signature_of, deeper in E.
      rewrite !map_map in E. now rewrite (E : map fst cols = map fst _), (proj1 slots_binders). }
    split.
    - intros (rows & F & ->).
      assert (exists es, rows = map erase es /\ Forall (fun e => signature_of e = slots V false p) es /\
                Forall2 (fun t e => holds (term_formula V p e) (eq t)) l es)
        as (es & -> & (cols & E & S)%stacks_exist & ?).
      { induction F as [|t ? l ? (e & ? & -> & ?%holds_eq)%Hp _ (es & -> & ? & ?)];
          [exists []|exists (e :: es)]; auto. }
      exists cols. rewrite items_formula_gives, along_spec by easy. eauto 6.
    - intros (cols & E & -> & (es & S & F)%(items_formula_gives _ _ _ E)%along_spec).
      exists (map erase es). split; [|symmetry; auto]. apply (stacks_signature _ _ _ E) in S.
      induction F as [|t e ? ? ?%holds_eq]; inversion_clear S; constructor; auto.
      apply Hp. now exists e.
  Qed.

  Lemma repetition_exact count p l b : term_exact p ->
    repetition count p l b <->
    described (repeat_slots count (slots V false p))
      (counted count (items_formula V p (term_formula V p))) l b.
  Proof.
    intros Hp. destruct count as [x|]; [|now apply items_exact].
    unfold repeat_slots; cbn [count_binders map app]. rewrite described_cons. split.
    - intros (rows & F & ->).
      destruct (proj1 (items_exact p l (collect None p rows) Hp)) as (e & ? & ? & ?); [now exists rows|].
      exists (length rows), (collect None p rows). split; [|easy]. exists e. simpl.
      eauto 7 using Forall2_same_length.
    - intros (n & ? & (e & ? & -> & k & ? & <- & ->) & ->).
      destruct (proj2 (items_exact p l (erase e) Hp)) as (rows & F & ->); [now exists e|].
      exists rows. now rewrite (Forall2_same_length _ _ _ F).
  Qed.

  Lemma repeated_prepend p q f b : f = None \/ holed V p = false -> forall rows t,
    repeated (M p) (M q) rows t f b <->
    exists l d f2, Forall2 (fun a => M p a None) l rows /\ M q d f2 b /\
                   t = prepend l d /\ f = within (InTails l) f2.
  Proof.
    intros E rows. revert f E. induction rows as [|row rows IH]; intros f E t; simpl; split.
    - exists [], t, f. now destruct f as [[]|].
    - intros (l & d & f2 & F & ? & -> & ->). inversion F. now destruct f2 as [[]|].
    - intros (a & d & f1 & f2 & -> & Ha & H & J).
      assert (f1 = None /\ f = within (InTail a) f2 /\ (f2 = None \/ holed V p = false)) as (-> & -> & E2).
      { destruct J, E; auto; try easy. now apply no_hole in Ha. }
      apply (IH _ E2) in H as (l & d2 & f3 & ? & ? & -> & ->).
      exists (a :: l), d2, f3. destruct f3 as [[]|]; auto.
    - intros (? & d & f2 & F & ? & -> & ->). inversion_clear F as [|a ? l] in E.
      exists a, (prepend l d), None, (within (InTails l) f2). rewrite IH.
      + repeat split; eauto 7. destruct f2 as [[]|]; constructor.
      + destruct f2 as [[]|], E; now auto.
  Qed.

  (** ** Each form of pattern *)

  Lemma bind_term_exact x p : term_exact p -> term_exact (PBind x p).
  Proof.
    intros Hp t b. cbn [means slots]. rewrite described_cons. red in Hp. setoid_rewrite Hp.
    unfold described. setoid_rewrite bind_gives. split; intros; unpack; eauto 9.
  Qed.

  Lemma bind_context_exact x p : context_exact p -> context_exact (PBind x p).
  Proof.
    assert (E : forall C e D, gives (context_formula V (PBind x p) ((x, Typed OfContext C) :: e)) D <->
                              C = D /\ gives (context_formula V p e) D).
    { intros. cbn [context_formula]. set (c := context_formula V p e).
      destruct p; cbn [gives after given ret]; subst c; simpl; rearranged. }
    intros Hp t C u b. cbn [means slots]. rewrite described_cons. red in Hp. setoid_rewrite Hp.
    unfold described. setoid_rewrite E. split; intros; unpack; eauto 10.
  Qed.

  Lemma cons_term_exact p q : term_exact p -> term_exact q -> term_exact (PCons p q).
  Proof.
    intros Hp Hq t b. etransitivity; [|symmetry; apply described_in_turn]. split.
    - intros (a & d & f1 & f2 & b1 & b2 & -> & H1 & H2 & J & ->). inversion J; subst.
      apply Hp in H1. apply Hq in H2. eauto 9.
    - intros (a & d & b1 & b2 & ?%Hp & ?%Hq & -> & ->). repeat eexists; eauto with fits.
  Qed.

  Lemma head_context_exact p q :
    holed V p = true -> holed V q = false -> context_exact p -> term_exact q -> context_exact (PCons p q).
  Proof.
    intros Ep Eq Hp Hq t C u b. unfold described. cbn [slots context_formula]. rewrite Ep.
    setoid_rewrite (described_in_turn _ _ _ _ InHead). split.
    - intros (a & d & f1 & f2 & b1 & b2 & -> & H1 & H2 & J & ->).
      inversion J; subst; [|now apply no_hole in H2]. apply Hp in H1 as [-> ?]. apply Hq in H2.
      split; [easy|eauto 9].
    - intros (-> & D & d & b1 & b2 & ? & ?%Hq & -> & ->).
      exists (plug D u), d, (Some (D, u)), None, b1, b2. rewrite (Hp _ _ _ _). repeat split; auto; constructor.
  Qed.

  Lemma tail_context_exact p q :
    holed V p = false -> term_exact p -> context_exact q -> context_exact (PCons p q).
  Proof.
    intros Ep Hp Hq t C u b. unfold described. cbn [slots context_formula]. rewrite Ep.
    setoid_rewrite (described_in_turn _ _ _ _ InTail). split.
    - intros (a & d & f1 & f2 & b1 & b2 & -> & H1 & H2 & J & ->).
      inversion J; subst; [now apply no_hole in H1|]. apply Hq in H2 as [-> ?]. apply Hp in H1.
      split; [easy|eauto 9].
    - intros (-> & a & D & b1 & b2 & ?%Hp & ? & -> & ->).
      exists a, (plug D u), None, (Some (D, u)), b1, b2. rewrite (Hq _ _ _ _). auto 7 with fits.
  Qed.

  Lemma repeat_term_exact count p q : term_exact p -> term_exact q -> term_exact (PRepeat count p q).
  Proof.
    intros Hp Hq t b. etransitivity; [|symmetry; apply described_in_turn].
    setoid_rewrite <- (fun l b => repetition_exact count p l b Hp). unfold repetition. split.
    - intros (rows & b2 & (l & d & [[]|] & ? & H & ? & ?)%repeated_prepend & ->); auto; try easy.
      apply Hq in H. eauto 10.
    - intros (l & d & ? & b2 & (rows & ? & ->) & ?%Hq & -> & ->). exists rows, b2.
      rewrite repeated_prepend by auto. split; [now exists l, d, None|easy].
  Qed.

  Lemma repeat_context_exact count p q :
    holed V p = false -> term_exact p -> context_exact q -> context_exact (PRepeat count p q).
  Proof.
    intros E Hp Hq t C u b. setoid_rewrite (described_in_turn _ _ _ _ InTails).
    setoid_rewrite <- (fun l b => repetition_exact count p l b Hp). unfold repetition. split.
    - intros (rows & b2 & (l & d & [[D v]|] & ? & H & -> & [= -> ->])%repeated_prepend & ->); auto.
      apply Hq in H as [-> ?]. rewrite plug_InTails. eauto 11.
    - intros (-> & l & D & ? & b2 & (rows & ? & ->) & ? & -> & ->). exists rows, b2.
      rewrite repeated_prepend, plug_InTails by auto. split; [|easy].
      exists l, (plug D u), (Some (D, u)). now rewrite (Hq _ _ _ _).
  Qed.

  Lemma in_hole_term_exact p q : context_exact p -> term_exact q -> term_exact (PInHole p q).
  Proof.
    intros Hp Hq t b. etransitivity; [|symmetry; apply described_in_turn]. split.
    - intros (C & u & [[]|] & b1 & b2 & []%Hp & H2 & [=] & ->). apply Hq in H2. eauto 9.
    - intros (C & u & b1 & b2 & ? & ?%Hq & -> & ->). exists C, u, None, b1, b2. now rewrite (Hp _ _ _ _).
  Qed.

  Lemma in_hole_context_exact p q : context_exact p -> context_exact q -> context_exact (PInHole p q).
  Proof.
    intros Hp Hq t C u b. setoid_rewrite (described_in_turn _ _ _ _ compose). split.
    - intros (C1 & v & [[C2 w]|] & b1 & b2 & [-> ?]%Hp & H2 & [= -> ->] & ->). apply Hq in H2 as [-> ?].
      rewrite plug_compose. eauto 10.
    - intros (-> & C1 & C2 & b1 & b2 & ? & ? & -> & ->). exists C1, (plug C2 u), (Some (C2, u)), b1, b2.
      now rewrite (Hp _ _ _ _), (Hq _ _ _ _), plug_compose.
  Qed.

  Lemma unordered_exact items : bag_exact items -> term_exact (PUnordered items).
  Proof.
    intros H t b. red in H. cbn [means]. setoid_rewrite H. split.
    - intros (spots & ->%places_items & r & (e & ? & ? & ?) & ?). exists e. simpl. eauto 8.
    - intros (e & ? & ? & r & ? & l & ? & <-). destruct (items_places l) as (spots & ? & <-).
      unfold described. eauto 9.
  Qed.

  Lemma bag_nil_exact : bag_exact BNil.
  Proof.
    intros spots b. setoid_rewrite described_nil. simpl. split.
    - intros (-> & _ & ->). exists ([], []). repeat constructor.
    - intros (? & [<- ->] & S). inversion S. now destruct spots.
  Qed.

  Lemma bag_repeat_exact count p : term_exact p -> bag_exact (BRepeat count p).
  Proof.
    intros Hp spots b. transitivity (repetition count p (map snd spots) b).
    { unfold repetition. setoid_rewrite Forall2_map_left. simpl. rearranged. }
    rewrite repetition_exact by easy. split.
    - intros (e & ? & ? & ?). exists ([], map snd spots). split; [exists e; simpl; eauto|constructor].
    - intros (? & (e & ? & ? & l & ? & <-) & S). inversion S; simpl in *; subst. now exists e.
  Qed.

  Lemma bag_cons_exact p rest : term_exact p -> bag_exact rest -> bag_exact (BCons p rest).
  Proof.
    intros Hp Hrest spots b. setoid_rewrite (described_in_turn _ _ _ _ (fun a r => (a :: fst r, snd r))).
    split.
    - intros (before & C & a & after & f1 & f2 & b1 & b2 & -> & H1 & H2 & J & ->). inversion J; subst.
      apply Hp in H1. apply Hrest in H2 as (r & ? & S). exists (a :: fst r, snd r).
      split; [eauto 9|]. rewrite map_app in *. now constructor.
    - intros (? & (a & r & b1 & b2 & ?%Hp & ? & -> & ->) & S). inversion S as [|? ? ? l k S' E1 E2 E]; subst.
      apply eq_sym, map_eq_app in E as (before & [|[C a'] after] & -> & <- & [= -> <-]).
      exists before, C, a, after, None, None, b1, b2. rewrite (Hrest _ _), map_app. eauto 9 with fits.
  Qed.

  Lemma never_context p :
    holed V p = false -> (forall e, context_formula V p e = absurd) -> context_exact p.
  Proof.
    intros E F t C u b. split; [now intros ?%no_hole|]. intros (_ & e & _ & _ & H). now rewrite F in H.
  Qed.

  Lemma leaf_exact p : (forall t b, M p t None b <-> passes (leaf_of V p) t /\ b = []) ->
    is_leaf V p = true -> term_exact p.
  Proof. intros H E t b. now rewrite (proj1 (leaf_formula p E)), described_nil, leaf_gives. Qed.

  Theorem formula_exact p :
    (plain V false p = true -> term_exact p) /\ (plain V true p = true -> context_exact p).
  Proof.
    induction p as [u|c| |n|x p [Tp Cp]|p [Tp Cp] q [Tq Cq]|count p [Tp Cp] q [Tq Cq]|p [Tp Cp] q [Tq Cq]
                   |p [Tp Cp]|p _ c|items H| |count p [Tp _]|p [Tp _] rest H]
      using pattern_mut with (P0 := fun items => bag_plain V items = true -> bag_exact items);
      cbn [plain bag_plain negb]; rewrite ?and_true, ?negb_true_iff.
    - split; intros _; [|now apply never_context]. intros t b. rewrite described_nil. simpl. tauto.
    - split; intros _; [|now apply never_context]. apply leaf_exact; destruct c; simpl; unfold Is; try easy;
        intuition.
    - split; intros _; [apply leaf_exact; simpl; now intuition|].
      intros t C u b. rewrite described_nil. simpl. split; intros; unpack; try easy; auto.
      now injection H as -> ->.
    - split; intros _; [now apply leaf_exact|]. intros t C u b. rewrite described_nil. simpl.
      split; intros; unpack; eauto.
    - auto using bind_term_exact, bind_context_exact.
    - split; [intuition auto using cons_term_exact|].
      destruct (holed V p) eqn:E; rewrite ?and_true, ?negb_true_iff;
        intuition auto using head_context_exact, tail_context_exact.
    - intuition auto using repeat_term_exact, repeat_context_exact.
    - intuition auto using in_hole_term_exact, in_hole_context_exact.
    - split; intros ?%Tp; [|now apply never_context]. intros t b. rewrite <- (H t b). simpl. tauto.
    - easy.
    - split; [auto using unordered_exact|]. intros []. now apply never_context.
    - auto using bag_nil_exact.
    - auto using bag_repeat_exact.
    - intuition auto using bag_cons_exact.
  Qed.

  (** ** Repeated names *)

  Record compares : Prop := Compares {
    compares_strictly : strict V = true -> equivalent (viewed V) = term_eqb;
    compares_integers : forall m n, equivalent (viewed V) (Int m) (Int n) = Z.eqb m n
  }.

  Hypothesis V_compares : compares.

  Lemma same_spec v w : same V v w <-> Alike (viewed V) v w.
  Proof.
    destruct V_compares as [S I].
    assert (T : forall t u, (if strict V then t = u else Equiv (viewed V) t u) <-> Equiv (viewed V) t u).
    { intros. destruct (strict V); [|easy]. unfold Equiv. now rewrite S, term_eqb_eq. }
    destruct v as [[| | |[]] l], w as [[| | |[]] k]; try reflexivity; unfold Alike.
    - apply T.
    - simpl. unfold count_term. now rewrite I, Z.eqb_eq, Nat2Z.inj_iff.
    - transitivity (Forall2 (Equiv (viewed V)) l k).
      + simpl. destruct (strict V); [|easy]. rewrite <- (Forall2_iff _ _ _ _ T).
        split; [intros <-; induction l; auto|induction 1; congruence].
      + revert k. induction l as [|a l IH]; intros [|b k]; try easy.
        etransitivity; [|symmetry; apply and_true]. rewrite <- (IH k). split; [now inversion 1|now constructor].
  Qed.

  Lemma typed_leaves_spec v : typed_leaves v = leaves (value_of v).
  Proof. destruct v as [[| | |[]] l]; try easy. simpl. induction l; simpl; congruence. Qed.

  Lemma mismatched_terms_spec x e : mismatched_terms x e = mismatched x (erase e).
  Proof. induction e as [|[[y|y] v] e IH]; simpl; now rewrite ?IH, ?typed_leaves_spec. Qed.

  Lemma consistency_gives {A} (rest : formula A) a e :
    gives (consistency V e rest) a <-> consistent (viewed V) (erase e) = true /\ gives rest a.
  Proof.
    unfold consistent. induction e as [|[[x|x] v] e IH]; simpl; [tauto| |].
    - rewrite lookup_erase. destruct (find_var x e); simpl; [|easy].
      rewrite and_true, IH, same_spec. unfold Alike. tauto.
    - rewrite and_true, IH, typed_leaves_spec, mismatched_terms_spec. unfold Differ. tauto.
  Qed.

  Lemma scope_gives {A} sg (F : env -> formula A) a :
    gives (scope_formula V sg F) a <-> exists b, described sg F a b /\ consistent (viewed V) b = true.
  Proof.
    simpl. setoid_rewrite consistency_gives. unfold described. simpl. split; intros; unpack; eauto 8.
  Qed.

  Lemma term_scope_spec p t : plain V false p = true ->
    holds (term_scope V p) (eq t) <-> exists b, M p t None b /\ consistent (viewed V) b = true.
  Proof.
    intros H%formula_exact. unfold term_scope. rewrite holds_eq, scope_gives. red in H.
    now setoid_rewrite H.
  Qed.

  Lemma context_scope_spec p t C u : plain V true p = true ->
    t = plug C u /\ holds (context_scope V p) (eq C) <->
    exists b, M p t (Some (C, u)) b /\ consistent (viewed V) b = true.
  Proof.
    intros H%formula_exact. unfold context_scope. rewrite holds_eq, scope_gives. red in H.
    setoid_rewrite H. split; intros; unpack; eauto.
  Qed.
End Exact.
