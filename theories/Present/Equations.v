(** * When a clause is an equation

    A call that returns has used a clause ([metafunction_sound]). The converse also needs the call
    to return: its contract must be met, and each match of the clause must give the one result.
    That is so when the clauses have no premises and match in at most one way. *)

From Reduct Require Export Present.Definitions.

Fixpoint unambiguous (p : pattern) : bool :=
  match p with
  | PLit _ | PClass _ | PHole | PNt _ => true
  | PBind _ p | PHide p | PRepeat _ p (PLit Nil) => unambiguous p
  | PCons p q => unambiguous p &&& unambiguous q
  | _ => false
  end.

Lemma unambiguous_spec G p : unambiguous p = true ->
  forall t b c, fits G p t None b -> fits G p t None c -> b = c.
Proof.
  setoid_rewrite (fun p t b => fits_means G (derives G) p t None b (fun _ _ _ => iff_refl _)).
  induction p as [| | | |x p IH|p IHp q IHq|count p IH q _| |p IH| |]; try discriminate; simpl;
    try (intros; unpack; congruence).
  - intros ok t b c (? & H1 & ->) (? & H2 & ->). f_equal. eauto.
  - intros []%and_true t b c (a & d & ? & ? & ? & ? & -> & ? & ? & J1 & ->)
      (? & ? & ? & ? & ? & ? & [= <- <-] & ? & ? & J2 & ->).
    inversion J1; inversion J2; subst. f_equal; [eapply IHp|eapply IHq]; eassumption.
  - destruct q as [[]| | | | | | | | | |]; try discriminate.
    intros ok t b c (rs & b1 & H1 & ->) (ss & b2 & H2 & ->).
    enough (rs = ss /\ b1 = b2) as [-> ->] by reflexivity. revert t ss H1 H2.
    induction rs as [|r rs IHr]; intros t [|s ss]; simpl; try (intros; now unpack).
    intros (a & d & ? & ? & -> & ? & R1 & J1) (? & ? & ? & ? & [= <- <-] & ? & R2 & J2).
    inversion J1; inversion J2; subst. destruct (IHr _ _ R1 R2) as [-> ->]. split; f_equal; eauto.
  - intros ok t b c [] []. eauto.
Qed.

Definition equational (r : rule) : bool :=
  match rule_premises r with [] => unambiguous (lhs_pattern (rule_lhs r)) | _ => false end.

Definition plain_guard (V : view) (g : pattern * template) : bool :=
  match snd g with TLit (Bool true) => plain_lhs V (fst g) | _ => false end.

Fixpoint one_of (V : view) (guards : list (pattern * template)) (t : term) : Prop :=
  match guards with
  | [] => False
  | [g] => holds (term_scope V (fst g)) (eq t)
  | g :: guards => holds (term_scope V (fst g)) (eq t) \/ one_of V guards t
  end.

(** One half of a contract is met. *)
Definition allowed (V : view) (guards : list (pattern * template)) (t : term) : Prop :=
  match guards with [] => True | _ => one_of V guards t end.

Definition contract_of (d : definition) : contract :=
  match d with Relation _ _ c _ | Metafunction _ _ c _ => c | Function _ _ => unchecked end.

Theorem call_uses_clause P d name L t v :
  linked P -> defined P name = Some (Metafunction name L (contract_of d) (rules_of d)) ->
  Calls P name t v -> Selects P t v (rules_of d).
Proof. intros K D. exact (metafunction_sound P K _ _ _ _ t v D). Qed.

Section Equations.
  Variables (P : program) (V : view).
  Hypothesis V_presents : presents V.
  Local Notation L := (viewed V).
  Hypothesis reflexive : forall t, equivalent L t t = true.

  (** Without premises and side conditions, the search for solutions ends. *)
  Lemma solutions_end name p rhs t : plain_lhs V p = true ->
    exists found, Yields P (solutions t (Rule name L p [] rhs)) found /\
                  forall b, In b found <-> matches L (lhs_pattern p) (opened L p [] t) b.
  Proof.
    intros [C%negb_true_iff _]%and_true. exists (match_all L (lhs_pattern p) (opened L p [] t)).
    split; [|apply match_all_spec]. exists 0. simpl. unfold Computation.settle, needs_answers.
    rewrite (presents_unconditional V V_presents), C.
    induction (match_all _ _ _) as [|b l IH]; [easy|]. simpl.
    replace (agrees L [] b) with true by (induction b as [|[[]] ?]; easy).
    simpl. apply perform_andthen. now exists l.
  Qed.

  Lemma solves_matches J name p rhs t b : plain_lhs V p = true ->
    Solves P J (Rule name L p [] rhs) t b <-> matches L (lhs_pattern p) (opened L p [] t) b.
  Proof.
    intros [C%negb_true_iff _]%and_true. unfold Solves, Extends, Matches, needs_answers. simpl.
    rewrite (presents_unconditional V V_presents), C. split.
    - intros (? & (new & M & _ & ->) & H). inversion H. now subst.
    - intros H. exists b. split; [|constructor]. exists b. split; [easy|]. split; [|easy].
      clear. induction b as [|[[]] ?]; easy.
  Qed.

  Lemma fire_yields r t found v : Yields P (solutions t r) found ->
    (forall b, In b found -> Builds P (rule_rhs r) b v) -> Yields P (fire t r) (map (fun _ => v) found).
  Proof.
    intros S B. apply yields_andthen. exists found. split; [easy|]. apply yields_for_each.
    clear S. induction found; constructor; [apply B|]; simpl in *; auto.
  Qed.

  Lemma meets_yields guards t :
    all (plain_guard V) guards = true -> one_of V guards t -> Yields P (meets L guards t) true.
  Proof.
    induction guards as [|[p c] guards IH]; [easy|]. intros [ok oks]%and_true H.
    destruct c as [[| | | | | | |[]| | | | |]| | | | | | | | | | |]; try discriminate.
    destruct (solutions_end "" p (TLit (Bool true)) t ok) as (found & S & E).
    cbn [meets]. apply yields_andthen. eexists. split.
    { apply (fire_yields _ _ _ (Bool true) S). intros. now apply yields_return. }
    destruct found; [apply IH; [easy|]|now apply yields_return].
    assert (~ holds (term_scope V p) (eq t)); [|destruct guards; simpl in *; tauto].
    apply and_true in ok as [_ ok]. intros (b & M & ?)%term_scope_spec; [|apply V_presents|easy].
    apply (E b). split; [|easy]. now apply (fits_means _ _ _ _ _ _ (presents_reading V V_presents)).
  Qed.

  Lemma insist_yields guards name complaint t :
    all (plain_guard V) guards = true -> allowed V guards t -> Yields P (insist L guards name complaint t) tt.
  Proof.
    destruct guards; [now exists 0|]. intros ok H. apply yields_andthen. exists true.
    split; [now apply meets_yields|now exists 0].
  Qed.

  Lemma selected_yields name t v clauses : Selects P t v clauses ->
    All (fun r => rule_language r = L) clauses ->
    all (fun r => plain_lhs V (rule_lhs r) &&& equational r) clauses = true ->
    Yields P (first_result name L clauses t) v.
  Proof.
    induction 1 as [[n ? p [|] rhs] rest [b ? X H B]|[n ? p [|] rhs] rest N _ IH]; intros [E Es];
      simpl in E; subst; intros [[ok one]%and_true oks]%and_true; try discriminate;
      destruct (solutions_end n p rhs t ok) as (found & S & F); cbn [first_result]; apply yields_andthen;
      exists (map (fun _ => v) found).
    - assert (M : matches L (lhs_pattern p) (opened L p [] t) b').
      { apply (solves_matches (Derives P) n p rhs); [easy|now exists b]. }
      split.
      + apply (fire_yields _ _ _ _ S). intros c [Hc _]%F.
        now rewrite (unambiguous_spec _ _ one _ _ _ Hc (proj1 M)).
      + apply F in M. destruct found as [|? others]; [easy|]. simpl.
        replace (all _ _) with true; [now exists 0|]. clear - reflexive.
        induction others; simpl; now rewrite ?reflexive.
    - destruct found as [|b ?]; [split; [now apply (fire_yields _ _ _ v S)|now apply IH]|].
      destruct (N b). apply solves_matches, F; simpl; auto.
  Qed.

  Theorem clause_is_equation d name t v :
    let c := contract_of d in let clauses := rules_of d in
    defined P name = Some (Metafunction name L c clauses) ->
    All (fun r => rule_language r = L) clauses ->
    all (fun r => plain_lhs V (rule_lhs r) &&& equational r) clauses &&&
      all (plain_guard V) (requires c) &&& all (plain_guard V) (ensures c) = true ->
    Selects P t v clauses -> allowed V (requires c) t -> allowed V (ensures c) (Cons v t) ->
    Calls P name t v.
  Proof.
    intros c clauses D same [[? ?]%and_true ?]%and_true S before after.
    assert (Yields P (invoke (Metafunction name L c clauses) t) v) as [fuel Y].
    { apply yields_andthen. exists tt. split; [now apply insist_yields|].
      apply yields_andthen. exists v. split; [now apply selected_yields|].
      apply yields_andthen. exists tt. split; [now apply insist_yields|now exists 0]. }
    exists (Datatypes.S fuel). rewrite perform_call. cbn [eval]. now rewrite D.
  Qed.
End Equations.

Lemma alpha_refl L t : alpha_eqb L t t = true.
Proof. apply term_eqb_refl. Qed.

Lemma equal_refl t : equal t t = true.
Proof. induction t; try apply term_eqb_refl; try easy. simpl. now rewrite IHt1. Qed.
