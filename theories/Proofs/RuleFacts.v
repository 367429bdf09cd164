(** * The evaluators agree with the relations

    Whenever one of them returns at all, it lists exactly what the relation allows. *)

From Reduct Require Import SearchFacts.
From Reduct Require Export ComputationFacts.

Ltac sequenced H a Ha := apply perform_andthen in H as (a & Ha & H).

Lemma in_choices {A} (options : list (list A)) chosen :
  In chosen (choices options) <-> Forall2 (fun l a => In a l) options chosen.
Proof.
  revert chosen; induction options as [|l options IH]; intros chosen; simpl.
  - split; [now intros [<-|[]]|inversion 1; auto].
  - rewrite in_flat_map. split.
    + intros (a & ? & (rest & <- & ?%IH)%in_map_iff). auto.
    + inversion_clear 1. eexists. split; [eassumption|]. now apply in_map, IH.
Qed.

Lemma in_distinct_terms l t : In t (Search.distinct term_eqb l) <-> In t l.
Proof.
  induction l as [|a l IH]; simpl; [easy|]. destruct (any _ _) eqn:E; simpl; rewrite IH; [|easy].
  apply any_spec in E as (? & ? & <-%term_eqb_eq). intuition congruence.
Qed.

Lemma of_list_injective l k : of_list l = of_list k -> l = k.
Proof. intros H%to_list_spec. rewrite (proj2 (to_list_spec _ l)) in H; congruence. Qed.

Section Exactness.
  Variable P : program.

  Section AtFuel.
    Variable n : nat.

    (** If [c] returns a list, its items are those that satisfy [R]. *)
    Definition lists {A} (c : comp (list A)) (R : A -> Prop) : Prop :=
      forall l, perform (eval P n) c = Done l -> forall a, In a l <-> R a.

    Lemma for_all_lists {A B} (f : A -> comp (list B)) (R : A -> B -> Prop) l :
      (forall a, In a l -> lists (f a) (R a)) -> lists (for_all f l) (fun b => exists a, In a l /\ R a b).
    Proof.
      rewrite <- Forall_forall. intros F k H b. rewrite <- Exists_exists. revert k H.
      induction F as [|a l F _ IH]; simpl; intros k H; [injection H as <-; now rewrite Exists_nil|].
      sequenced H here Hh. sequenced H rest Hr. injection H as <-.
      now rewrite in_app_iff, Exists_cons, (F _ Hh), (IH _ Hr).
    Qed.

    Lemma options_for_lists {A B} (f : A -> comp (list B)) (R : A -> B -> Prop) l found :
      (forall a, lists (f a) (R a)) -> perform (eval P n) (options_for f l) = Done found ->
      forall chosen, In chosen (choices found) <-> Forall2 R l chosen.
    Proof.
      intros F H chosen. rewrite in_choices. revert found chosen H.
      induction l as [|a l IH]; cbn [options_for]; intros found chosen H.
      { injection H as <-. split; inversion 1; constructor. }
      sequenced H here Hh. pose proof (F _ _ Hh) as E. destruct here.
      - injection H as <-. split; inversion_clear 1 as [|? ? ? ? X]; [|apply E in X]; destruct X.
      - sequenced H rest Hr. injection H as <-.
        split; inversion_clear 1; constructor; solve [now apply E|now apply (IH _ _ Hr)].
    Qed.

    Lemma builds_exact t b v u : perform (eval P n) (build t b) = Done v -> Builds P t b u <-> u = v.
    Proof.
      intros H. assert (Builds P t b v) by now exists n. split; [|now intros ->].
      intros ?. eapply yields_unique; eassumption.
    Qed.

    Lemma bind_pattern_lists L p b t : lists (bind_pattern L p b t) (Extends P L p b t).
    Proof.
      intros l. simpl. destruct (settle _ _ _ _ _) eqn:S; [intros [= <-] b'|easy].
      unfold Extends. rewrite in_map_iff. split; intros (new & H); exists new;
        rewrite filter_In, (settle_exact _ _ _ _ _ _ _ new S) in *; intuition.
    Qed.

    (** The induction hypothesis of [relation_exact]. *)
    Hypothesis judgments_exact : forall j L c rules t, defined P j = Some (Relation j L c rules) ->
      lists (results_of j t) (Derives P j t).

    Lemma defined_name name d : defined P name = Some d -> name_of d = name /\ In d P.
    Proof. now intros [? ->%string_eqb_eq]%find_some. Qed.

    (** Inverts a premise whose template is known to build what [B] says. *)
    Ltac built B := inversion 1; subst;
      match goal with B' : Builds _ _ _ _ |- _ => pose proof (yields_unique _ _ _ _ B B'); clear B'; subst end.

    Lemma satisfy_lists L p : premise_linked P p = true ->
      forall b, lists (satisfy L p b) (Holds P (Derives P) L p b).
    Proof.
      induction p as [p t|p t|t|j t p|steps xs p IH|x like|x like t|p]; intros K b l H b';
        cbn [satisfy] in H; try (sequenced H v Hv; assert (B : Builds P t b v) by now exists n).
      - rewrite (bind_pattern_lists _ _ _ _ _ H). split; [econstructor; eassumption|now built B].
      - sequenced H found Hf. replace l with found by (destruct found; simpl in H; congruence).
        rewrite (bind_pattern_lists _ _ _ _ _ Hf). split; [econstructor; eassumption|now built B].
      - injection H as <-. destruct (truthy v) eqn:T; split; try easy.
        + intros [<-|[]]. econstructor; eassumption.
        + built B. now left.
        + built B. congruence.
      - simpl in K. destruct (defined P j) as [[name L' c rules| |]|] eqn:D; try easy.
        destruct (defined_name _ _ D) as [E _]. simpl in E. subst name.
        sequenced H packed Hp. sequenced H outputs Ho.
        assert (J : forall o, In o outputs <-> Derives P j v o).
        { apply (judgments_exact _ _ _ _ _ D), perform_andthen. eauto. }
        rewrite (for_all_lists _ _ _ (fun o _ => bind_pattern_lists L p b o) _ H). split.
        + intros (o & ?%J & ?). econstructor; eassumption.
        + built B. eexists. rewrite J. eauto.
      - destruct (rows steps b) as [each|] eqn:R; [|injection H as <-; split; [easy|inversion 1; congruence]].
        sequenced H found Hf. injection H as <-.
        pose proof (options_for_lists _ _ _ _ (IH K) Hf) as C.
        rewrite in_map_iff. split.
        + intros (chosen & <- & ?%C). econstructor; eassumption.
        + inversion 1; subst. eexists. split; [easy|]. apply C. congruence.
      - injection H as <-. split; [intros [<-|[]]; constructor|inversion 1; now left].
      - sequenced H items Hi. apply perform_items in Hi as ->. injection H as <-. split.
        + intros [<-|[]]. now constructor.
        + inversion 1 as [| | | | | |? ? ? others ? B'|].
          rewrite (of_list_injective _ _ (yields_unique _ _ _ _ B B')). now left.
      - easy.
    Qed.

    Lemma satisfy_all_lists L ps : all (premise_linked P) ps = true ->
      forall b, lists (satisfy_all L ps b) (HoldAll P (Derives P) L ps b).
    Proof.
      induction ps as [|p ps IH]; simpl.
      - intros _ b l [= <-] b'. split; [intros [<-|[]]; constructor|inversion 1; now left].
      - intros [K Ks]%and_true b l H b''. sequenced H found Hf.
        rewrite (for_all_lists _ _ _ (fun b' _ => IH Ks b') _ H).
        pose proof (satisfy_lists _ _ K _ _ Hf) as S.
        split; [intros (b' & ?%S & ?); econstructor; eassumption|].
        inversion 1; subst. eexists. rewrite S. eauto.
    Qed.

    Lemma solutions_lists r t : rule_linked P r = true -> lists (solutions t r) (Solves P (Derives P) r t).
    Proof.
      intros K l H b'. unfold solutions in H. sequenced H starts Hs.
      rewrite (for_all_lists _ _ _ (fun b _ => satisfy_all_lists _ _ K b) _ H).
      pose proof (bind_pattern_lists _ _ _ _ _ Hs) as S. split; intros (b & ?%S & ?); now exists b.
    Qed.

    Lemma fire_lists r t : rule_linked P r = true -> lists (fire t r) (Fires P (Derives P) r t).
    Proof.
      intros K l H v. unfold fire in H. sequenced H ends He. pose proof (solutions_lists _ _ K _ He) as E.
      transitivity (exists b', In b' ends /\ Builds P (rule_rhs r) b' v).
      - apply perform_for_each in H. rewrite <- Exists_exists. clear - H.
        induction H as [|b u ? ? Hb _ IH]; simpl; [now rewrite Exists_nil|].
        rewrite Exists_cons, IH, (builds_exact _ _ _ v Hb). intuition congruence.
      - split; [intros (b' & (b & ? & ?)%E & ?); econstructor; eassumption|].
        intros [b b' ? ? ?]. exists b'. rewrite E. unfold Solves. eauto.
    Qed.

    Lemma first_result_selects name L clauses args v : all (rule_linked P) clauses = true ->
      perform (eval P n) (first_result name L clauses args) = Done v -> Selects P args v clauses.
    Proof.
      induction clauses as [|clause rest IH]; [easy|]. intros [K Ks]%and_true H.
      cbn [first_result] in H. sequenced H found Hf. pose proof (fire_lists _ _ K _ Hf) as F.
      destruct found as [|u others].
      - apply selects_later; [|auto]. unfold fire in Hf. sequenced Hf ends He.
        apply perform_for_each in Hf. inversion Hf; subst. now intros b ?%(solutions_lists _ _ K _ He).
      - destruct (all _ others); [injection H as ->|easy]. apply selects_this, F. now left.
    Qed.
  End AtFuel.

  Hypothesis P_linked : linked P.

  Lemma defined_linked name d : defined P name = Some d -> all (rule_linked P) (rules_of d) = true.
  Proof. intros [_ H]%defined_name. exact (proj1 (all_spec _ _) P_linked _ H). Qed.

  Lemma relation_exact n : forall j L c rules t, defined P j = Some (Relation j L c rules) ->
    lists n (results_of j t) (Derives P j t).
  Proof.
    induction n as [|n IH]; [easy|]. intros j L c rules t D l H v.
    unfold results_of in H. sequenced H packed E. apply perform_items in H as ->.
    rewrite perform_call in E. cbn [eval] in E. rewrite D in E. cbn [invoke] in E.
    sequenced E u Hu. sequenced E found Hf. sequenced E us Hus. injection E as ->%of_list_injective.
    unfold all_results in Hf. sequenced Hf fired Hfired. injection Hf as <-.
    pose proof (proj1 (all_spec _ _) (defined_linked _ _ D)) as K.
    rewrite in_distinct_terms, (for_all_lists _ _ _ _ (fun r H => fire_lists n IH r t (K r H)) _ Hfired).
    split; [intros (r & ? & ?); econstructor; eassumption|].
    inversion 1 as [? ? ? ? r ? ? D']; subst. rewrite D in D'. injection D' as <- <- <-. eauto.
  Qed.

  (** The step function lists exactly the reducts. *)
  Theorem step_exact fuel name L c rules t reducts : let d := Relation name L c rules in
    defined P name = Some d -> step P fuel d t = Done reducts ->
    forall t', In t' reducts <-> Reduces P d t t'.
  Proof. intros d D. now apply (relation_exact _ _ _ _ _ _ D). Qed.

  (** The evaluator of a judgment lists exactly the outputs that have a derivation. *)
  Theorem judgment_exact name L c rules inputs found :
    defined P name = Some (Judgment name L c rules) -> Yields P (results_of name inputs) found ->
    forall outputs, In outputs found <-> Derives P name inputs outputs.
  Proof. intros D [n H]. now apply (relation_exact n _ _ _ _ _ D). Qed.

  (** A metafunction's result comes from a clause, and no earlier clause applies. *)
  Theorem metafunction_sound name L c clauses args v : let d := Metafunction name L c clauses in
    defined P name = Some d -> Yields P (call name args) v -> Applies P d args v.
  Proof.
    intros d D [[|n] E]; [easy|]. rewrite perform_call in E. cbn [eval] in E. rewrite D in E.
    cbn [invoke d] in E. sequenced E u Hu. sequenced E w Hw. sequenced E u' Hu'. injection E as ->.
    exact (first_result_selects n (relation_exact n) _ _ _ _ _ (defined_linked _ _ D) Hw).
  Qed.
End Exactness.
