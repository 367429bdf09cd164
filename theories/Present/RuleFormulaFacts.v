(** * The formula of a rule means what the rule does *)

From Reduct Require Export Present.TemplateFacts Present.Languages.

(** ** Freshening keeps the length of a list *)

Fixpoint spine (t : term) : option nat :=
  match t with Nil => Some 0 | Cons _ d => option_map S (spine d) | _ => None end.

Lemma resolve_spine L bound t : forall r scope,
  spine (rebuild bound Sym (resolve_as L r scope t)) = spine t.
Proof.
  induction t; intros r scope; cbn [resolve_as]; unfold occurrence;
    repeat match goal with |- context [match ?x with _ => _ end] => destruct x end;
    simpl; now rewrite ?IHt2.
Qed.

Lemma open_form_spine L used t : spine (fst (open_form L used t)) = spine t.
Proof. unfold open_form. destruct (fresh_names _ _); [easy|apply resolve_spine]. Qed.

Lemma in_items_spine item t : forall used, spine (fst (in_items item used t)) = spine t.
Proof.
  induction t; try easy. intros used. simpl. destruct (item used t1) as [a more].
  rewrite <- (IHt2 more). now destruct (in_items item more t2).
Qed.

Lemma follow_spine L how : forall used t, spine (fst (follow L how used t)) = spine t.
Proof.
  induction how; intros used t; simpl.
  - easy.
  - rewrite <- (open_form_spine L used t). now destruct (open_form L used t).
  - destruct t; try easy. simpl. destruct (follow L how1 used t1) as [a more].
    rewrite <- (IHhow2 more t2). now destruct (follow L how2 more t2).
  - apply in_items_spine.
  - destruct (height t); [easy|]. simpl. rewrite <- (open_form_spine L used t).
    destruct (open_form L used t). apply in_items_spine.
Qed.

Lemma any_list_gives n : forall t, spine t = Some n -> gives (any_list n) t.
Proof.
  induction n; intros [| a d| | | | | | | | | | |]; simpl; try easy;
    destruct (spine d) eqn:E; intros [= <-] || easy. eauto.
Qed.

Lemma arity_spine G R p : forall n t f b, arity p = Some n -> means G R p t f b -> spine t = Some n.
Proof.
  induction p as [[]| | | | |p _ q IH| | | | |]; try easy; simpl; intros n ? f b E H; unpack; [easy|].
  destruct (arity q); [|easy]. simpl. erewrite IH; eauto.
Qed.

Lemma env_term_spec e : bindings_term (erase e) = env_term e.
Proof.
  unfold bindings_term, env_term. f_equal.
  induction e as [|[[x|x] v] e IH]; simpl; now rewrite ?IH, ?as_term_spec.
Qed.

Lemma names_in_erase e : names_in (erase e) = flat_map symbols (env_terms e).
Proof. unfold names_in. induction e; simpl; now rewrite ?IHe, ?as_term_spec. Qed.

(** ** What a premise under an ellipsis gathers *)

Lemma find_var_app {A} x (e f : list (binder * A)) : absent e x = true -> find_var x (e ++ f) = find_var x f.
Proof. unfold absent. induction e as [|[[y|y] v] e IH]; simpl; auto. now destruct (string_eqb x y). Qed.

Lemma absent_signature e x : absent (signature_of e) x = absent e x.
Proof. unfold absent, signature_of. rewrite find_var_map. now destruct (find_var x e). Qed.

Lemma absent_select x (e : env) steps : absent e x = true ->
  forall cols rs, select steps e = Some cols -> stacks rs cols -> Forall (fun r => absent r x = true) rs.
Proof.
  intros A. induction steps as [|y steps IH]; intros found rs.
  - intros [= <-]. apply Forall_impl. now intros ? <-.
  - intros ([[| | |s] l] & cols & F & S & ->)%select_cons; try easy. intros (rest & R%(IH _ _ S) & G).
    clear S. assert (E : string_eqb x y = false).
    { destruct (string_eqb x y) eqn:E; [|easy]. apply string_eqb_eq in E as ->.
      unfold absent in A. now rewrite F in A. }
    clear F. induction G; inversion_clear R; subst; constructor; auto. unfold absent. simpl. now rewrite E.
Qed.

Definition value_in (x : string) (row : env) : value :=
  match find_var x row with Some v => value_of v | None => VSeq [] end.

Lemma stacks_find x v cols : forall rs,
  stacks rs cols -> find_var x cols = Some v -> value_of v = VSeq (map (value_in x) rs).
Proof.
  induction cols as [|[y [[| | |s] l]] cols IH]; try easy. intros rs (rest & S & F).
  assert (skip : (forall a r, value_in x ((y, Typed s a) :: r) = value_in x r) ->
                 find_var x cols = Some v -> value_of v = VSeq (map (value_in x) rs)).
  { intros E ->%(IH _ S). f_equal. clear S. induction F; subst; simpl; congruence. }
  unfold value_in in *. destruct y as [y|y]; simpl in *; [destruct (string_eqb x y) eqn:E|]; auto.
  intros [= <-]. simpl. f_equal. clear - F E. induction F; subst; simpl; rewrite ?E; now f_equal.
Qed.

Lemma gather_stacks e new ns rs xs : stacks ns new -> length rs = length ns -> forall gathered,
  select xs new = Some gathered ->
  (forall x, In x xs -> absent e x = true /\ Forall (fun r => absent r x = true) rs) ->
  gather xs (map (fun p => erase ((fst p ++ e) ++ snd p)) (combine rs ns)) = erase gathered.
Proof.
  intros S E. induction xs as [|x xs IH]; [now intros ? [= <-]|].
  intros ? (v & rest & F & ? & ->)%select_cons A. simpl in A |- *. f_equal; [f_equal|auto].
  rewrite (stacks_find _ _ _ _ S F). f_equal. destruct (A x) as [Ae Ar]; [auto|]. clear - E Ae Ar.
  revert ns E. induction Ar; intros [|n ns] [=]; simpl; f_equal; auto.
  unfold value_in. rewrite lookup_erase, <- app_assoc, !find_var_app by easy. now destruct (find_var x n).
Qed.

Section Rules.
  Variables (P : program) (V : view) (J : string -> term -> term -> Prop).
  Hypothesis V_presents : presents V.
  Local Notation L := (viewed V).
  Let V_compares := presents_compares V V_presents.

  Lemma agreement_gives {A} (rest : formula A) a e new :
    gives (agreement V e new rest) a <-> agrees L (erase e) (erase new) = true /\ gives rest a.
  Proof.
    unfold agrees. induction new as [|[[x|x] w] new IH]; simpl; [tauto| |easy].
    rewrite lookup_erase. destruct (find_var x e); simpl; [|easy].
    rewrite and_true, IH, (same_spec V V_compares). unfold Alike. tauto.
  Qed.

  Lemma unopened_gives spread p e t raw :
    (forall n, arity (lhs_pattern p) = Some n -> spine t = Some n) ->
    gives (unopened V spread p e t) raw <-> opened L p (erase e) raw = t.
  Proof.
    intros A. unfold unopened, opened. rewrite env_term_spec.
    assert (E : forall how, freshen L how (env_term e) raw = t ->
      gives match spread, arity (lhs_pattern p) with true, Some n => any_list n | _, _ => some ret end raw).
    { intros how <-. destruct spread, (arity _); try now exists raw.
      apply any_list_gives. rewrite <- (A _ eq_refl). symmetry. apply follow_spine. }
    destruct (opens p); [now simpl|..]; (split; [now intros (? & _ & ? & <-)|exists raw; simpl; eauto]).
  Qed.

  Lemma plain_matches p t earlier b : plain_lhs V p = true ->
    Matches P L (lhs_pattern p) t earlier b <->
    described (slots V false (lhs_pattern p)) (term_formula V (lhs_pattern p)) t b /\ consistent L b = true.
  Proof.
    intros [C%negb_true_iff H%formula_exact]%and_true. unfold Matches, needs_answers, matches.
    rewrite (presents_unconditional V V_presents), C, <- (H t b).
    now rewrite (fits_means _ _ _ _ _ _ (presents_reading V V_presents)).
  Qed.

  Lemma matched_exact spread p e raw b : plain_lhs V p = true ->
    Extends P L p (erase e) raw b <->
    exists new, signature_of new = slots V false (lhs_pattern p) /\ b = erase (e ++ new) /\
                gives (matched V spread p e new) raw.
  Proof.
    intros ok. unfold Extends, matched. cbn [gives after].
    setoid_rewrite (fun b => plain_matches p (opened L p (erase e) raw) (erase e) b ok).
    setoid_rewrite (consistency_gives V V_compares). setoid_rewrite agreement_gives.
    setoid_rewrite erase_app.
    assert (A : forall new t, signature_of new = slots V false (lhs_pattern p) ->
                  gives (term_formula V (lhs_pattern p) new) t ->
                  gives (unopened V spread p e t) raw <-> opened L p (erase e) raw = t).
    { intros new t ? ?. apply unopened_gives. intros n E.
      apply and_true in ok as [_ X%formula_exact]. eapply (arity_spine _ _ _ _ _ _ _ E), X. now exists new. }
    split.
    - intros (? & ((new & S & -> & G) & ?) & ? & ->). exists new. repeat split; auto.
      eexists. now rewrite (A _ _ S G).
    - intros (new & S & -> & t & G & ? & ? & <-%(A _ _ S G)). exists (erase new).
      repeat split; auto. now exists new.
  Qed.

  Lemma Holds_inv p b c : Holds P J L p b c ->
    match p with
    | Where p t | StrictWhere p t => exists v, Builds P t b v /\ Extends P L p b v c
    | Provided t => exists v, Builds P t b v /\ Truthy v /\ c = b
    | Judge j t p => exists i o, Builds P t b i /\ J j i o /\ Extends P L p b o c
    | Each steps xs p =>
        exists each found,
          rows steps b = Some each /\ Forall2 (Holds P J L p) each found /\ c = b ++ gather xs found
    | Fresh x like => c = fresh_variable x like b ++ b
    | FreshList x like t =>
        exists l, Builds P t b (of_list l) /\ c = fresh_variables x like (length l) b ++ b
    | Guess p => exists v, Extends P L p b v c
    end.
  Proof. destruct 1; eauto. Qed.

  Lemma condition_exact p e b : plain_condition V p = true ->
    Holds P J L p (erase e) b <->
    exists new, signature_of new = premise_slots V p /\ b = erase (e ++ new) /\
                holds (condition P V J p e new) (fun last => last).
  Proof.
    setoid_rewrite holds_gives.
    destruct p as [p t|p t|t|j t p| | | |p]; try easy; intros ok; cbn [condition gives after ret]; split.
    1,3: intros (v & ?%template_exact%builds_as_gives & (new & ? & ? & ?)%(matched_exact false))%Holds_inv;
      eauto 9.
    1,2: intros (new & ? & ? & ? & (v & ? & <-) & B%builds_as_gives%template_exact);
      econstructor; [exact B|apply (matched_exact false); eauto].
    - intros (v & B%template_exact & ? & ->)%Holds_inv. exists []. rewrite app_nil_r. eauto 9.
    - intros ([|] & [=] & -> & ? & (v & B%template_exact & <-) & ?). rewrite app_nil_r. econstructor; eauto.
    - intros (i & o & B%template_exact & ? & (new & ? & ? & ?)%(matched_exact true))%Holds_inv;
        [|easy]. exists new. eauto 11.
    - intros (new & ? & ? & ? & (i & B%template_exact & o & ? & <-) & ?).
      econstructor; [exact B|eassumption|apply (matched_exact true); eauto].
    - intros (v & (new & ? & ? & ?)%(matched_exact false))%Holds_inv; [|easy]. eauto 9.
    - intros (new & ? & ? & ? & (v & ? & _) & _). econstructor. apply (matched_exact false); eauto.
  Qed.

  (** The repetitions of a premise, as rows of new variables beside the rows that it reads. *)
  Lemma repetitions_exact p e rs found : plain_condition V p = true ->
    Forall2 (Holds P J L p) (after_rows e rs) found <->
    exists ns, Forall (fun n => signature_of n = premise_slots V p) ns /\
      Forall2 (fun r n => holds (condition P V J p (r ++ e) n) (fun last => last)) rs ns /\
      found = map (fun x => erase ((fst x ++ e) ++ snd x)) (combine rs ns).
  Proof.
    intros ok. unfold after_rows. rewrite Forall2_map_left. split.
    - induction 1 as [|r ? ? ? (n & ? & -> & ?)%condition_exact _ (ns & ? & ? & ->)];
        [exists []|exists (n :: ns)|]; auto.
    - intros (ns & S & F & ->). induction F; inversion_clear S; constructor; auto.
      apply condition_exact; eauto.
  Qed.

  Lemma side_by_side cols new (Q : env -> env -> Prop) : steppable (signature_of cols) = true ->
    each_row (cols ++ new) (fun row => cut (signature_of cols) row Q) <->
    exists rs ns, stacks rs cols /\ stacks ns new /\ Forall2 Q rs ns.
  Proof.
    intros ok. rewrite each_row_spec by now destruct cols. setoid_rewrite stacks_app.
    assert (E : forall rs, stacks rs cols ->
                  Forall (fun r => forall n, cut (signature_of cols) (r ++ n) Q = Q r n) rs).
    { clear. revert Q. induction cols as [|[x [[| | |s] l]] cols IH]; try easy; intros Q rs.
      - apply Forall_impl. now intros ? <-.
      - intros (rest & S & F). assert (T := fun Q => IH Q _ S). clear S IH.
        induction F as [|? a ? ? ? ? -> _ IHF]; constructor.
        + exact (Forall_inv (T (fun r => Q ((x, Typed s a) :: r)))).
        + apply IHF. intros R. exact (Forall_inv_tail (T R)). }
    split.
    - intros (rows & (rs & ns & S & ? & G) & F). exists rs, ns. repeat split; auto. apply E in S. clear - S G F.
      induction G; inversion_clear F; inversion_clear S as [|? ? C]; subst; constructor; auto. now rewrite <- C.
    - intros (rs & ns & S & ? & F).
      enough (exists rows, Forall3 (fun row r n => row = r ++ n) rows rs ns /\
                Forall (fun row => cut (signature_of cols) row Q) rows) as (? & ? & ?) by eauto 8.
      apply E in S. clear - S F. induction F as [|r n ? ? ? _ IH]; [eauto|].
      apply Forall_cons_iff in S as [C (rows & ? & ?)%IH]. exists ((r ++ n) :: rows).
      split; constructor; auto. now rewrite C.
  Qed.

  Lemma each_exact steps xs p e sg b : extension V (Each steps xs p) (signature_of e) = Some sg ->
    Holds P J L (Each steps xs p) (erase e) b <->
    exists f, gives (premise_formula P V J (Each steps xs p) e) f /\ b = erase f.
  Proof.
    cbn [extension premise_formula gives after declare]. rewrite select_signature.
    destruct (select steps e) as [cols|] eqn:S; [simpl option_map; cbv iota|easy].
    destruct (select xs _) as [sorts|] eqn:X; [|easy].
    destruct (steppable (signature_of cols) &&& plain_condition V p &&& all (absent (signature_of e)) xs) eqn:ok;
      [intros [= <-]|easy]. rewrite !and_true, all_spec in ok.
    destruct ok as [[steps_ok p_ok] fresh].
    assert (G : forall rs ns new gathered Q, stacks rs cols -> stacks ns new -> Forall2 Q rs ns ->
      select xs new = Some gathered ->
      gather xs (map (fun p => erase ((fst p ++ e) ++ snd p)) (combine rs ns)) = erase gathered).
    { intros * ? ? ?%Forall2_same_length ?. apply (gather_stacks e new); auto.
      intros x A%fresh. rewrite absent_signature in A. eauto using absent_select. }
    assert (N : forall new, signature_of new = deeper (premise_slots V p) ->
                  exists gathered, select xs new = Some gathered).
    { intros new E. rewrite <- E, select_signature in X. destruct (select xs new); now eauto. }
    split.
    - intros (? & found & (rs & Sr & ->)%(rows_stacks _ _ _ _ S steps_ok) & F & ->)%Holds_inv.
      apply repetitions_exact in F as (ns & (new & E & Sn)%stacks_exist & F & ->); [|easy].
      destruct (N new E) as (gathered & Y). exists (e ++ gathered). rewrite erase_app.
      erewrite G by eassumption. split; [|easy]. exists new. rewrite Y. cbn [gives given ret].
      rewrite side_by_side by easy. eauto 9.
    - intros (f & (new & E & H) & ->). destruct (N new E) as (gathered & Y). rewrite Y in H.
      destruct H as [(rs & ns & Sr & Sn & F)%side_by_side <-]; [|easy].
      rewrite erase_app, <- (G _ _ _ _ _ Sr Sn F Y). apply holds_each with (after_rows e rs).
      + apply (rows_stacks _ _ _ _ S steps_ok). eauto.
      + apply repetitions_exact; eauto 6 using stacks_signature.
  Qed.

  Lemma premise_exact p e sg b : extension V p (signature_of e) = Some sg ->
    Holds P J L p (erase e) b <->
    exists f, gives (premise_formula P V J p e) f /\ b = erase f.
  Proof.
    assert (simple :
      (if plain_condition V p then Some (signature_of e ++ premise_slots V p) else None) = Some sg ->
      Holds P J L p (erase e) b <->
      exists f, (exists new, signature_of new = premise_slots V p /\
                   exists last, gives (condition P V J p e new) last /\ last /\ e ++ new = f) /\
                b = erase f).
    { destruct (plain_condition V p) eqn:ok; intros [= <-]. rewrite condition_exact by easy.
      setoid_rewrite holds_gives. rearranged. }
    destruct p as [| | | |steps xs p|x like|x like t|]; try exact simple; clear simple;
      [apply each_exact|intros [= <-]; simpl; unfold fresh_for, all_fresh_for; rewrite <- names_in_erase..].
    - split; [inversion_clear 1|intros; unpack; constructor]. eexists. split; [eauto 6|easy].
    - split.
      + intros (l & B%template_exact & ->)%Holds_inv. eexists. split.
        * exists (of_list l). split; [easy|]. exists l. eauto 9.
        * simpl. now rewrite map_map.
      + intros (? & (? & B%template_exact & l & ?) & ?). unpack. simpl. rewrite map_map. now constructor.
  Qed.

  Lemma premise_signature p e sg f :
    extension V p (signature_of e) = Some sg -> gives (premise_formula P V J p e) f -> signature_of f = sg.
  Proof.
    assert (A : forall new, signature_of (e ++ new) = signature_of e ++ signature_of new) by apply map_app.
    destruct p; cbn [extension premise_formula gives after ret given declare];
      try (destruct (plain_condition V _); intros [= <-] (new & <- & ? & _ & _ & <-); apply A);
      try (intros [= <-] H; now unpack).
    intros X (new & E & H). rewrite <- E, !select_signature in X.
    destruct (select steps e), (select gathered new); try easy. destruct H as [_ <-].
    simpl in X. destruct (steppable _), (plain_condition V p), (all (absent (signature_of e)) gathered); try easy.
    now injection X as <-.
  Qed.

  Lemma premises_exact ps : forall e b, plain_premises V ps (signature_of e) = true ->
    HoldAll P J L ps (erase e) b <-> exists f, gives (premises_formula P V J ps e) f /\ b = erase f.
  Proof.
    induction ps as [|p ps IH]; intros e b; cbn [plain_premises premises_formula gives ret after].
    - split; [inversion 1; eauto|intros (? & <- & ->); constructor].
    - destruct (extension V p _) as [sg|] eqn:E; [intros ok|easy]. split.
      + inversion_clear 1 as [|? ? ? ? ? first rest]. apply (premise_exact _ _ _ _ E) in first as (f & G & ->).
        apply IH in rest as (g & ? & ->); [eauto|now rewrite (premise_signature _ _ _ _ E G)].
      + intros (g & (f & G & ?) & ->). pose proof (premise_signature _ _ _ _ E G) as S.
        apply hold_next with (erase f); [apply (premise_exact _ _ _ _ E)|apply IH; rewrite ?S]; eauto.
  Qed.

  Variables (spread : bool) (r : rule).
  Hypothesis r_language : rule_language r = L.
  Hypothesis r_plain : plain_rule V r = true.

  Lemma solution_exact t b :
    Solves P J r t b <-> exists e, gives (solution_formula P V J spread r) (t, e) /\ b = erase e.
  Proof.
    apply and_true in r_plain as [lhs_ok ok]. unfold Solves. rewrite r_language.
    setoid_rewrite (fun b => matched_exact spread (rule_lhs r) [] t b lhs_ok).
    unfold solution_formula. cbn [gives after ret declare app]. split.
    - intros (? & (e & E & -> & ?) & (f & ? & ->)%premises_exact); [eauto 11|now rewrite E].
    - intros (f & (e & E & ? & ? & ? & ? & [= -> ->]) & ->). exists (erase e).
      rewrite premises_exact by now rewrite E. split; eauto.
  Qed.

  Theorem applies_to_exact t : applies_to P V J spread r t <-> exists b, Solves P J r t b.
  Proof. unfold applies_to. rewrite holds_gives. setoid_rewrite solution_exact. rearranged. Qed.

  Theorem takes_to_exact t v : takes_to P V J spread r t v <-> Fires P J r t v.
  Proof.
    transitivity (exists b, Solves P J r t b /\ Builds P (rule_rhs r) b v).
    - unfold takes_to. do 2 setoid_rewrite holds_gives. setoid_rewrite solution_exact.
      setoid_rewrite template_exact. rearranged.
    - split; [intros (? & (? & ? & ?) & ?); econstructor; eassumption|].
      intros [b b' ? ? ?]. unfold Solves. eauto.
  Qed.
End Rules.
