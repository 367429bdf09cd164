(** * What each search combinator finds *)

From Coq Require Import Lia.
From Reduct Require Import Term Search.

Section Finds.
  (** What is known when a search gives up: [True] if it may, [False] if it may not. *)
  Variable gave_up : Prop.

  Definition finds {A} (s : search A) (P : A -> Prop) : Prop :=
    match s with Some l => forall a, In a l <-> P a | None => gave_up end.

  Lemma finds_iff {A} s (P Q : A -> Prop) : finds s P -> (forall a, P a <-> Q a) -> finds s Q.
  Proof. destruct s; simpl; [|easy]. intros H E a. now rewrite H. Qed.

  Lemma finds_nothing {A} (P : A -> Prop) : (forall a, ~ P a) -> finds nothing P.
  Proof. firstorder. Qed.

  Lemma finds_only {A} (a : A) : finds (only a) (eq a).
  Proof. simpl. tauto. Qed.

  Lemma finds_if {A} (c : bool) s (P : A -> Prop) :
    finds s P -> finds (if c then s else nothing) (fun a => c = true /\ P a).
  Proof. destruct c; intros H; [eapply finds_iff; [exact H|]|]; now simpl. Qed.

  (** A test that every result implies can only save time. *)
  Lemma finds_pruned {A} (c : bool) s (P : A -> Prop) :
    finds s P -> (forall a, P a -> c = true) -> finds (if c then s else nothing) P.
  Proof. intros H Hc. eapply finds_iff; [apply finds_if, H|firstorder]. Qed.

  Lemma finds_each {A B} (f : A -> B) s P :
    finds s P -> finds (each f s) (fun b => exists a, P a /\ b = f a).
  Proof. destruct s; simpl; [|easy]. intros H b. rewrite in_map_iff. firstorder. Qed.

  Lemma finds_such_that {A} (test : A -> bool) s P :
    finds s P -> finds (such_that test s) (fun a => P a /\ test a = true).
  Proof. destruct s; simpl; [|easy]. intros H a. now rewrite filter_In, H. Qed.

  Lemma finds_either {A} (s : search A) r P Q :
    finds s P -> finds (r tt) Q -> finds (either s r) (fun a => P a \/ Q a).
  Proof.
    unfold either. destruct s as [[|x l]|], (r tt); try easy; intros HP HQ a;
      now rewrite <- (HP a), <- (HQ a), <- in_app_iff.
  Qed.

  Lemma finds_gather {A B} (f : A -> search B) Q l :
    (forall a, finds (f a) (Q a)) -> finds (gather f l) (fun b => exists a, In a l /\ Q a b).
  Proof.
    intros H. induction l as [|a l IH]; [firstorder|].
    eapply finds_iff; [apply finds_either; [apply H|exact IH]|].
    simpl. firstorder congruence.
  Qed.

  Lemma finds_bind {A B} s (f : A -> search B) P Q :
    finds s P -> (forall a, finds (f a) (Q a)) ->
    finds (bind s f) (fun b => exists a, P a /\ Q a b).
  Proof.
    destruct s; [|easy]. intros HP HQ. eapply finds_iff; [apply finds_gather, HQ|firstorder].
  Qed.

  Lemma finds_both {A B X} s r (pair : A -> B -> X) P Q :
    finds s P -> finds (r tt) Q ->
    finds (both s r pair) (fun x => exists a b, P a /\ Q b /\ x = pair a b).
  Proof.
    unfold both. destruct s as [[|a l]|]; [firstorder| |easy].
    destruct (r tt); [|easy]. intros HP HQ x. rewrite in_flat_map. split.
    - intros (a' & Ha%HP & (b & <- & Hb%HQ)%in_map_iff). eauto.
    - intros (a' & b & Ha%HP & Hb%HQ & ->). eauto using in_map.
  Qed.

  Lemma finds_traverse {A B} (f : A -> search B) Q l :
    (forall a, finds (f a) (Q a)) -> finds (traverse f l) (Forall2 Q l).
  Proof.
    intros H. induction l as [|a l IH]; eapply finds_iff.
    - apply finds_only.
    - split; [now intros <-|now inversion 1].
    - apply finds_both; [apply H|exact IH].
    - split; [intros (b & k & ? & ? & ->); auto|inversion 1; eauto].
  Qed.
End Finds.

Lemma selections_spec {A} (l : list A) a rest :
  In (a, rest) (selections l) <->
  exists before after, l = before ++ a :: after /\ rest = before ++ after.
Proof.
  split.
  - revert rest; induction l as [|x l IH]; simpl; [easy|].
    intros rest [[= -> ->]|([y k] & [= -> <-] & (before & after & -> & ->)%IH)%in_map_iff].
    + now exists [], rest.
    + now exists (x :: before), after.
  - intros (before & after & -> & ->). induction before as [|x before IH]; simpl; [now left|].
    right. exact (in_map (fun s => (fst s, x :: snd s)) _ _ IH).
Qed.

Lemma Forall2_combine {A B} (R : A -> B -> Prop) l k :
  Forall2 R l k <-> length l = length k /\ forall a b, In (a, b) (combine l k) -> R a b.
Proof.
  split.
  - induction 1 as [|? ? ? ? ? ? [? ?]]; simpl; [easy|]. split; [congruence|].
    intros a b [[= <- <-]|?]; auto.
  - revert k; induction l; intros [|b k] [E H]; try discriminate; simpl in *; auto 7.
Qed.

Section Sets.
  Context {A : Type} (eqb : A -> A -> bool).
  Hypothesis eqb_eq : forall a b, eqb a b = true <-> a = b.

  Lemma any_eqb a l : any (eqb a) l = true <-> In a l.
  Proof.
    rewrite any_spec. split; [now intros (b & H & ->%eqb_eq)|]. exists a. now rewrite eqb_eq.
  Qed.

  Lemma in_distinct a l : In a (distinct eqb l) <-> In a l.
  Proof.
    induction l as [|b l IH]; simpl; [easy|]. destruct (any _ _) eqn:E; simpl; rewrite IH; [|easy].
    apply any_eqb in E. intuition congruence.
  Qed.

  Variables (step : list A -> list A) (true_of : A -> Prop).
  Hypothesis step_sound : forall known, Forall true_of known -> Forall true_of (step known).

  (** [pending] holds what may still be added, so its length bounds the rounds. *)
  Lemma saturate_spec rounds : forall known pending,
    Forall true_of known -> (forall a, true_of a -> In a known \/ In a pending) ->
    length pending < rounds ->
    let result := saturate eqb step rounds known in
    Forall true_of result /\ incl (step result) result.
  Proof.
    induction rounds as [|rounds IH]; intros known pending sound cover bound; [lia|]. simpl.
    set (new := filter _ _).
    assert (Hnew : forall a, In a new <-> In a (step known) /\ any (eqb a) known = false).
    { intros a. unfold new. now rewrite filter_In, negb_true_iff. }
    assert (new_sound : Forall true_of new).
    { eapply incl_Forall; [apply incl_filter|auto]. }
    destruct new as [|a new].
    - split; [assumption|]. intros a Ha. apply any_eqb.
      destruct (any _ _) eqn:E; [reflexivity|]. now destruct (proj2 (Hnew a)).
    - destruct (cover a (Forall_inv new_sound)) as [old%any_eqb|(l & k & ->)%in_split].
      { destruct (proj1 (Hnew a)); [now left|congruence]. }
      apply IH with (pending := l ++ k).
      + now apply (Forall_app _ (a :: new)).
      + intros b Hb%cover. simpl. rewrite !in_app_iff in *. simpl in Hb. tauto.
      + rewrite app_length in *. simpl in bound. lia.
  Qed.
End Sets.
