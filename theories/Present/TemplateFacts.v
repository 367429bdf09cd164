(** * The formula of a template means what the template builds *)

From Coq Require Import PeanoNat.
From Reduct Require Export Present.Rules Present.PatternFacts Proofs.RuleFacts.

Lemma such_gives {A} (R : A -> Prop) a : gives (such R) a <-> R a.
Proof. simpl. rearranged. Qed.

Lemma select_cons {A} x xs (e : list (binder * A)) found :
  select (x :: xs) e = Some found ->
  exists v rest, find_var x e = Some v /\ select xs e = Some rest /\ found = (Var x, v) :: rest.
Proof. simpl. destruct (find_var x e), (select xs e); intros [= <-]; eauto. Qed.

(** ** The rows that an ellipsis steps through *)

Definition after_rows (e : env) (rs : list env) : list bindings := map (fun r => erase (r ++ e)) rs.

Lemma one_more_column x s e (l : list (type_of s)) rest each :
  length l = length rest /\
  each = map (fun r => (x, fst r) :: snd r) (combine (map (inject s) l) (after_rows e rest)) <->
  exists rs, Forall3 (fun row a r => row = (x, Typed s a) :: r) rs l rest /\ each = after_rows e rs.
Proof.
  split.
  - intros [E ->]. revert rest E. induction l as [|a l IH]; intros [|r rest] [=]; [now exists []|].
    destruct (IH rest) as (rs & ? & F); [easy|]. exists (((x, Typed s a) :: r) :: rs).
    split; [auto|]. simpl. now rewrite F.
  - intros (rs & F & ->). induction F as [|? ? ? ? ? ? -> _ [? ?]]; simpl; [easy|]. split; now f_equal.
Qed.

Lemma rows_stacks e steps : forall cols each,
  select steps e = Some cols -> steppable (signature_of cols) = true ->
  rows steps (erase e) = Some each <-> exists rs, stacks rs cols /\ each = after_rows e rs.
Proof.
  induction steps as [|x steps IH]; [now intros ? ? [= <-]|].
  intros ? each ([[| | |s] l] & cols & F & S & ->)%select_cons ok; try easy.
  assert (Q : sequence x (erase e) = Some (map (inject s) l)) by (unfold sequence; now rewrite lookup_erase, F).
  transitivity (exists rest, stacks rest cols /\ length l = length rest /\
    each = map (fun r => (Var x, fst r) :: snd r) (combine (map (inject s) l) (after_rows e rest))).
  2: { setoid_rewrite one_more_column. simpl. rearranged. }
  cbn [rows]. rewrite Q. destruct steps as [|y steps].
  - injection S as <-. simpl. clear. split.
    + intros [= <-]. exists (map (fun _ => []) l). rewrite map_length.
      split; [|split; [easy|]]; induction l; simpl; f_equal; auto.
    + intros (rest & N & E & ->). f_equal. revert l E.
      induction N; intros [|] [=]; subst; simpl; f_equal; auto.
  - assert (ok' : steppable (signature_of cols) = true).
    { apply select_cons in S as (? & ? & _ & _ & ->). exact ok. }
    specialize (fun each => IH cols each S ok'). split.
    + destruct (rows (y :: steps) _) as [others|]; [|easy].
      destruct (proj1 (IH others) eq_refl) as (rest & ? & ->). unfold after_rows at 1. rewrite !map_length.
      destruct (Nat.eqb _ _) eqn:E; [apply Nat.eqb_eq in E|easy]. intros [= <-]. eauto.
    + intros (rest & ? & E & ->). rewrite (proj2 (IH (after_rows e rest))) by eauto.
      unfold after_rows at 1. rewrite !map_length. now rewrite (proj2 (Nat.eqb_eq _ _)).
Qed.

Section Templates.
  Variable P : program.

  Lemma yields_raise {A} message (a : A) : Yields P (Raise message) a <-> False.
  Proof. split; [now intros []|easy]. Qed.

  Lemma yields_or_raise {A} message (o : option A) a : Yields P (or_raise message o) a <-> o = Some a.
  Proof. destruct o; simpl; rewrite ?yields_return, ?yields_raise; intuition congruence. Qed.

  Lemma yields_items t l : Yields P (items_of t) l <-> t = of_list l.
  Proof. unfold items_of. now rewrite yields_or_raise, to_list_spec. Qed.

  Lemma yields_for_each {A B} (f : A -> comp B) l : forall k,
    Yields P (for_each f l) k <-> Forall2 (fun a => Yields P (f a)) l k.
  Proof.
    induction l as [|a l IH]; intros k; simpl.
    - rewrite yields_return. split; [now intros <-|now inversion 1].
    - do 2 setoid_rewrite yields_andthen. setoid_rewrite yields_return. setoid_rewrite IH.
      split; [intros; unpack; auto|inversion 1; eauto].
  Qed.

  Lemma yields_flattened ts : forall l,
    Yields P (for_all items_of ts) l <-> exists ls, ts = map of_list ls /\ l = concat ls.
  Proof.
    induction ts as [|t ts IH]; intros l; simpl.
    - rewrite yields_return. split; [now exists []|now intros ([|] & ? & ?)].
    - do 2 setoid_rewrite yields_andthen. setoid_rewrite yields_return. setoid_rewrite IH.
      setoid_rewrite yields_items. split.
      + intros (k & -> & ? & (ls & -> & ->) & <-). now exists (k :: ls).
      + intros ([|k ls] & [= -> ->] & ->). eauto 7.
  Qed.

  Lemma yields_substitution L args v : Yields P (call_substitute L args) v <-> Substitutes L args v.
  Proof.
    assert (exists message o, call_substitute L args = or_raise message o) as (message & o & E).
    { unfold call_substitute.
      repeat match goal with |- context [match ?t with _ => _ end] => is_var t; destruct t end;
        eauto; try (now eexists _, None). now eexists "", (Some _). }
    unfold Substitutes. rewrite E, yields_or_raise. destruct o; simpl; intuition congruence.
  Qed.

  Lemma yields_variable x e v :
    Yields P (variable x (erase e)) v <-> exists w, find_var x e = Some w /\ as_term w = v.
  Proof.
    unfold variable. rewrite lookup_erase. destruct (find_var x e); simpl.
    - rewrite yields_return, as_term_spec. split; [eauto|now intros (? & [= <-] & ?)].
    - rewrite yields_raise. split; [easy|now intros (? & ? & _)].
  Qed.

  Lemma yields_values e xs : forall ts,
    Yields P (values_of xs (erase e)) ts <-> exists vs, select xs e = Some vs /\ ts = env_terms vs.
  Proof.
    unfold values_of. setoid_rewrite yields_for_each. induction xs as [|x xs IH]; intros ts; split.
    - inversion 1. now exists [].
    - intros (? & [= <-] & ->). constructor.
    - inversion_clear 1 as [|? ? ? ? Y rest].
      apply yields_variable in Y as (w & F & <-). apply IH in rest as (vs & S & ->).
      simpl. rewrite F, S. eauto.
    - intros (? & (w & vs & ? & ? & ->)%select_cons & ->). constructor; [apply yields_variable|apply IH]; eauto.
  Qed.

  Lemma known_context_erase t e : known_context t (erase e) = context_in t e.
  Proof. destruct t; try easy. simpl. rewrite lookup_erase. now destruct (find_var x e) as [[[] ?]|]. Qed.

  Lemma builds_as_gives t e v : builds_as P t e v <-> gives (template_formula P t e) v.
  Proof.
    destruct t; try apply holds_eq. unfold builds_as, builds_with. rewrite holds_gives. simpl. rearranged.
  Qed.

  Lemma whole_list_along item cols l k e : whole_list item cols = Some l ->
    along k cols (fun v row => builds_as P item (row ++ e) v) <-> l = k.
  Proof.
    destruct item; try easy. destruct cols as [|[[y|] [[| | |[]] ?]] [|]]; try easy. simpl.
    unfold builds_as. simpl. destruct (string_eqb x y); intros [= ->]. simpl.
    split; [induction 1; congruence|intros <-; induction l; auto].
  Qed.

  Lemma repeat_builds steps item cols e l :
    (forall e v, gives (template_formula P item e) v <-> Builds P item (erase e) v) ->
    select steps e = Some cols -> steppable (signature_of cols) = true ->
    along l cols (fun v row => builds_as P item (row ++ e) v) <->
    exists each, rows steps (erase e) = Some each /\ Yields P (for_each (build item) each) l.
  Proof.
    intros IH S ok. rewrite along_spec. setoid_rewrite (fun each => rows_stacks e steps cols each S ok).
    assert (E : forall rs, Forall2 (fun v row => builds_as P item (row ++ e) v) l rs <->
                           Yields P (for_each (build item) (after_rows e rs)) l).
    { intros rs. unfold after_rows. rewrite yields_for_each, Forall2_map_left, Forall2_flip.
      apply Forall2_iff. intros. rewrite builds_as_gives. apply IH. }
    setoid_rewrite E. split; intros; unpack; eauto.
  Qed.

  Ltac in_sequence := unfold Builds in *; cbn [build template_formula];
    repeat setoid_rewrite yields_andthen; repeat setoid_rewrite yields_return.

  Theorem template_exact t : forall e v, gives (template_formula P t e) v <-> Builds P t (erase e) v.
  Proof.
    induction t as [u|x|a IHa d IHd|steps item IHi d IHd|a IHa d IHd|t IH|a IHa d IHd|f t IH|j t IH
                   |L t IH|x a IHa d IHd|uses code]; intros e v.
    - now in_sequence.
    - in_sequence. rewrite yields_variable. destruct (find_var x e); simpl; split; try easy; eauto;
        now intros (? & [= <-] & ?).
    - in_sequence. simpl. now setoid_rewrite IHa; setoid_rewrite IHd.
    - cbn [template_formula]. destruct (select steps e) as [cols|] eqn:S; [|apply such_gives].
      destruct (steppable _) eqn:ok; [|apply such_gives].
      transitivity (exists l, along l cols (fun v row => builds_as P item (row ++ e) v) /\
                     exists u, gives (template_formula P d e) u /\ prepend l u = v).
      + destruct (whole_list item cols) eqn:W; [|cbn [gives after ret]; now setoid_rewrite such_gives].
        now setoid_rewrite (fun k => whole_list_along _ _ _ k e W).
      + setoid_rewrite (fun l => repeat_builds _ _ _ _ l IHi S ok). setoid_rewrite IHd. in_sequence.
        setoid_rewrite yields_or_raise. split; intros; unpack; eauto 8.
    - in_sequence. cbn [gives after ret]. setoid_rewrite such_gives. setoid_rewrite yields_items.
      now setoid_rewrite IHa; setoid_rewrite IHd.
    - in_sequence. cbn [gives after ret]. setoid_rewrite such_gives. setoid_rewrite yields_items.
      setoid_rewrite yields_flattened. setoid_rewrite IH. split; intros; unpack; eauto 10.
    - unfold Builds. cbn [build template_formula]. rewrite known_context_erase.
      destruct (context_in a e); in_sequence; simpl; try setoid_rewrite IHa; now setoid_rewrite IHd.
    - in_sequence. cbn [gives after]. setoid_rewrite such_gives. now setoid_rewrite IH.
    - unfold Builds in *. cbn [build template_formula gives after]. do 2 setoid_rewrite yields_andthen.
      setoid_rewrite yields_return. setoid_rewrite such_gives. setoid_rewrite IH.
      unfold Asks, Calls. split; intros; unpack; eauto.
    - in_sequence. cbn [gives after]. setoid_rewrite such_gives. setoid_rewrite yields_substitution.
      now setoid_rewrite IH.
    - in_sequence. simpl. now setoid_rewrite IHa; setoid_rewrite IHd.
    - in_sequence. setoid_rewrite yields_values. destruct (select uses e); rewrite ?such_gives; split;
        try easy; eauto; now intros (? & (? & [= <-] & ->) & ?).
  Qed.
End Templates.
