(** * More fuel never changes an answer *)

From Coq Require Import PeanoNat Lia.
From Reduct Require Import MatcherFacts MatchingFacts.
From Reduct Require Export Semantics.

Local Opaque match_all.

Lemma value_eqb_eq : forall v w, value_eqb v w = true <-> v = w.
Proof.
  fix IH 1. intros [t|C|vs] [u|D|ws]; try (split; discriminate); simpl.
  - rewrite term_eqb_eq. split; congruence.
  - rewrite context_eqb_eq. split; congruence.
  - revert ws. induction vs as [|v vs IHvs]; intros [|w ws]; try (clear; easy).
    rewrite and_true, (IH v w), IHvs. intuition congruence.
Qed.

Lemma bindings_eqb_eq b c : bindings_eqb b c = true <-> b = c.
Proof.
  revert c; induction b as [|[[x|x] v] b IH]; intros [|[[y|y] w] c]; try easy; simpl;
    rewrite !and_true, string_eqb_eq, value_eqb_eq, IH; intuition congruence.
Qed.

Lemma listed_spec bs b : listed bs b = true <-> In b bs.
Proof.
  unfold listed. rewrite any_spec. split.
  - now intros (c & ? & ->%bindings_eqb_eq).
  - exists b. now rewrite bindings_eqb_eq.
Qed.

Definition refines (ask ask' : answers) : Prop :=
  forall name t, ask name t <> OutOfFuel -> ask' name t = ask name t.

Section Settling.
  Variables (L : language) (p : pattern) (t : term) (earlier : bindings).

  Let found silent ask := match_all (judged silent ask L earlier) p t.
  Let candidates := match_all (configure L (equivalent L) (fun _ _ => true)) p t.

  Lemma configure_monotone (f g : string -> bindings -> bool) :
    (forall c b, f c b = true -> g c b = true) ->
    incl (match_all (configure L (equivalent L) f) p t) (match_all (configure L (equivalent L) g) p t).
  Proof.
    intros H b. rewrite !match_all_spec. apply matches_monotone. split; auto. intros n. apply incl_refl.
  Qed.

  Lemma sure_is_possible ask : incl (found false ask) (found true ask).
  Proof. apply configure_monotone. intros c b. now destruct (ask _ _). Qed.

  Lemma sure_grows ask ask' : refines ask ask' -> incl (found false ask) (found false ask').
  Proof.
    intros R. apply configure_monotone. intros c b H. rewrite R; [easy|]. intros E. now rewrite E in H.
  Qed.

  Lemma possible_shrinks ask ask' : refines ask ask' -> incl (found true ask') (found true ask).
  Proof.
    intros R. apply configure_monotone. intros c b H.
    destruct (ask _ _) eqn:E; try easy. rewrite R, E in H; congruence.
  Qed.

  Lemma settle_spec ask bs : needs_answers L p = true ->
    settle ask L p t earlier = Some bs <->
    incl (found true ask) (found false ask) /\ bs = filter (listed (found false ask)) candidates.
  Proof.
    intros N. unfold settle. rewrite N. fold (found true ask) (found false ask) candidates.
    assert (A : all (listed (found false ask)) (found true ask) = true <-> incl (found true ask) (found false ask)).
    { rewrite all_spec. split; intros H b I; [apply (proj1 (listed_spec _ _))|apply (proj2 (listed_spec _ _))]; exact (H b I). }
    pose proof (sure_is_possible ask) as S. destruct (found true ask).
    - apply incl_l_nil in S as ->. replace (filter _ _) with (@nil bindings) by now induction candidates.
      split; [now intros [= <-]|now intros [_ ->]].
    - rewrite <- A. destruct (all _ _); intuition congruence.
  Qed.

  Lemma settled_stays ask ask' : refines ask ask' -> incl (found true ask) (found false ask) ->
    incl (found true ask') (found false ask).
  Proof. intros R. apply incl_tran. now apply possible_shrinks. Qed.

  Lemma settle_monotone ask ask' bs :
    refines ask ask' -> settle ask L p t earlier = Some bs -> settle ask' L p t earlier = Some bs.
  Proof.
    intros R. destruct (needs_answers L p) eqn:N; [|unfold settle; now rewrite N].
    rewrite !settle_spec by easy. intros [S ->].
    pose proof (settled_stays _ _ R S) as T. pose proof (sure_grows _ _ R) as G.
    split; [exact (incl_tran T G)|]. apply filter_ext. intros b. apply eq_true_iff_eq.
    rewrite !listed_spec. split; [apply G|apply (incl_tran (sure_is_possible ask') T)].
  Qed.

  Lemma settle_sure ask bs b : needs_answers L p = true -> settle ask L p t earlier = Some bs ->
    In b bs <-> matches (judged false ask L earlier) p t b.
  Proof.
    intros N [_ ->]%(settle_spec _ _ N). rewrite filter_In, listed_spec, <- match_all_spec.
    split; [easy|]. intros H. split; [|easy]. revert b H. now apply configure_monotone.
  Qed.
End Settling.

Lemma perform_monotone {A} ask ask' (c : comp A) :
  refines ask ask' -> perform ask c <> OutOfFuel -> perform ask' c = perform ask c.
Proof.
  intros R. induction c as [a|m|name args next IH|L p t b next IH]; simpl; auto.
  - specialize (R name args). destruct (ask name args); [rewrite R by easy; auto..|easy].
  - destruct (settle ask L p t b) eqn:E; [|easy]. rewrite (settle_monotone _ _ _ _ _ _ _ R E). auto.
Qed.

(** This holds of every metafunction, judgment, relation and function, for results and for errors. *)
Theorem eval_monotone P n m name t :
  n <= m -> eval P n name t <> OutOfFuel -> eval P m name t = eval P n name t.
Proof.
  revert m name t. induction n as [|n IH]; intros [|m] name t H; try easy.
  simpl. destruct (defined P name); [|easy]. apply perform_monotone. intros ? ?. apply IH. lia.
Qed.

Lemma eval_refines P n m : n <= m -> refines (eval P n) (eval P m).
Proof. intros H name t. now apply eval_monotone. Qed.

Lemma perform_more {A} P n m (c : comp A) a :
  n <= m -> perform (eval P n) c = Done a -> perform (eval P m) c = Done a.
Proof. intros H E. rewrite (perform_monotone (eval P n)); [easy|now apply eval_refines|congruence]. Qed.

Lemma perform_andthen {A B} ask (c : comp A) (k : A -> comp B) b :
  perform ask (andthen c k) = Done b <-> exists a, perform ask c = Done a /\ perform ask (k a) = Done b.
Proof.
  induction c as [a|m|name args next IH|L p t e next IH]; simpl.
  - split; [eauto|now intros (? & [= ->] & ?)].
  - split; [easy|now intros (? & [=] & _)].
  - destruct (ask name args); [apply IH|split; [easy|now intros (? & [=] & _)]..].
  - destruct (settle _ _ _ _ _); [apply IH|split; [easy|now intros (? & [=] & _)]].
Qed.

Lemma perform_call ask name t : perform ask (call name t) = ask name t.
Proof. simpl. now destruct (ask name t). Qed.

Lemma perform_items ask t items : perform ask (items_of t) = Done items <-> t = of_list items.
Proof. rewrite <- to_list_spec. unfold items_of. destruct (to_list t); simpl; split; congruence. Qed.

Lemma perform_for_each {A B} ask (f : A -> comp B) l bs :
  perform ask (for_each f l) = Done bs -> Forall2 (fun a b => perform ask (f a) = Done b) l bs.
Proof.
  revert bs; induction l as [|a l IH]; simpl; [now intros ? [= <-]|].
  intros ? (b & ? & (bs & ? & [= <-])%perform_andthen)%perform_andthen. auto.
Qed.

Section Yields.
  Variable P : program.

  Theorem yields_unique {A} (c : comp A) a b : Yields P c a -> Yields P c b -> a = b.
  Proof.
    intros [n Hn] [m Hm]. apply (perform_more _ _ (n + m)) in Hn, Hm; try lia. congruence.
  Qed.

  Lemma yields_return {A} (a b : A) : Yields P (Return a) b <-> a = b.
  Proof. split; [now intros [_ [= ->]]|intros ->; now exists 0]. Qed.

  Lemma yields_andthen {A B} (c : comp A) (k : A -> comp B) b :
    Yields P (andthen c k) b <-> exists a, Yields P c a /\ Yields P (k a) b.
  Proof.
    split.
    - intros [n (a & ? & ?)%perform_andthen]. exists a. split; now exists n.
    - intros (a & [n ?] & [m ?]). exists (n + m). apply perform_andthen. exists a.
      split; eapply perform_more; try eassumption; lia.
  Qed.

  Lemma settle_exact n L p t earlier bs b :
    settle (eval P n) L p t earlier = Some bs -> In b bs <-> Matches P L p t earlier b.
  Proof.
    unfold Matches. destruct (needs_answers L p) eqn:N; intros S.
    - split; [intros H; exists n; now apply (settle_sure _ _ _ _ _ bs)|]. intros [m H].
      apply (settle_monotone _ _ _ _ _ (eval P (n + m))) in S; [|apply eval_refines; lia].
      apply (settle_sure _ _ _ _ _ _ _ N S). rewrite <- match_all_spec in *.
      revert b H. apply sure_grows, eval_refines. lia.
    - unfold settle in S. rewrite N in S. injection S as <-. apply match_all_spec.
  Qed.
End Yields.
