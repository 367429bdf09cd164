(** * The judgments, by recursion on the pattern

    [means] says what a pattern matches once someone says what the non-terminals stand for. On a
    given pattern it unfolds by computation. The grammar's own reading, [derives], is the least
    one that is closed under the productions. *)

From Reduct Require Export Proofs.MatchingFacts.
From Reduct Require Import Proofs.SearchFacts.

Definition reading : Type := nonterminal -> term -> focus -> Prop.

Section Repeated.
  Variables item tail : term -> focus -> bindings -> Prop.

  Fixpoint repeated (rows : list bindings) (t : term) (f : focus) (b : bindings) : Prop :=
    match rows with
    | [] => tail t f b
    | row :: rows =>
        exists a d f1 f2, t = Cons a d /\
          item a f1 row /\ repeated rows d f2 b /\ joins (in_head d) (InTail a) f1 f2 f
    end.
End Repeated.

Fixpoint means (G : grammar) (R : reading) (p : pattern)
    (t : term) (f : focus) (b : bindings) : Prop :=
  match p with
  | PLit u => u = t /\ f = None /\ b = []
  | PClass c => in_class G c t = true /\ f = None /\ b = []
  | PHole => (is_hole t = true /\ f = None \/ f = Some (Here, t)) /\ b = []
  | PNt n => R n t f /\ b = []
  | PBind x p => exists b1, means G R p t f b1 /\ b = (x, named t f) :: b1
  | PCons p q =>
      exists a d f1 f2 b1 b2, t = Cons a d /\ means G R p a f1 b1 /\ means G R q d f2 b2 /\
        joins (in_head d) (InTail a) f1 f2 f /\ b = b1 ++ b2
  | PRepeat count p q =>
      exists rows b2, repeated (means G R p) (means G R q) rows t f b2 /\
        b = collect count p rows ++ b2
  | PInHole p q =>
      exists C u f2 b1 b2, means G R p t (Some (C, u)) b1 /\ means G R q u f2 b2 /\
        f = within (compose C) f2 /\ b = b1 ++ b2
  | PHide p => means G R p t f b /\ f = None
  | PSide p condition =>
      means G R p t f b /\ consistent G b = true /\ satisfied G condition b = true
  | PUnordered items => exists spots, places t = Some spots /\ bag_means G R items spots f b
  end
with bag_means (G : grammar) (R : reading) (items : bag)
    (spots : list (context * term)) (f : focus) (b : bindings) : Prop :=
  match items with
  | BNil => spots = [] /\ f = None /\ b = []
  | BRepeat count p =>
      exists rows, Forall2 (fun spot => means G R p (snd spot) None) spots rows /\
        f = None /\ b = collect count p rows
  | BCons p rest =>
      exists before C a after f1 f2 b1 b2, spots = before ++ (C, a) :: after /\
        means G R p a f1 b1 /\ bag_means G R rest (before ++ after) f2 b2 /\
        joins (compose C) id f1 f2 f /\ b = b1 ++ b2
  end.

(** What one use of a production concludes. *)
Definition produces (G : grammar) (R : reading) : reading := fun n t f =>
  exists p b, In p (productions G n) /\ means G R p t f b /\ consistent G b = true.

Definition sound (G : grammar) (R : reading) : Prop := forall n t f, R n t f -> derives G n t f.

(** Takes hypotheses apart, as far as that needs no choice of names. *)
Ltac unpack :=
  repeat match goal with
         | H : exists _, _ |- _ => destruct H
         | H : _ /\ _ |- _ => destruct H
         | H : _ \/ _ |- _ => destruct H
         | H : (_, _) = (_, _) |- _ => injection H; clear H; intros
         | x : _ * _ |- _ => destruct x
         | _ => progress (subst; cbn [fst snd] in * )
         end.

Section Sound.
  Variables (G : grammar) (R : reading).
  Hypothesis R_sound : sound G R.

  Lemma repeated_repeats p q :
    (forall t f b, means G R p t f b -> fits G p t f b) ->
    (forall t f b, means G R q t f b -> fits G q t f b) ->
    forall rows t f b, repeated (means G R p) (means G R q) rows t f b -> repeats G p q t f rows b.
  Proof. induction rows; simpl; intros; unpack; eauto with fits. Qed.

  Lemma means_fits_mutual :
    (forall p t f b, means G R p t f b -> fits G p t f b) /\
    (forall items spots f b, bag_means G R items spots f b -> shares G items spots f b).
  Proof.
    apply pattern_mutind; simpl; intros; unpack; eauto using repeated_repeats with fits.
    - now apply R_sound.
    - apply Forall2_combine in H0 as []. auto with fits.
  Qed.

  Definition means_fits := proj1 means_fits_mutual.
  Definition bag_means_shares := proj2 means_fits_mutual.

  Lemma produces_sound : sound G (produces G R).
  Proof. intros n t f (p & b & ? & ?%means_fits & ?). econstructor; eauto. Qed.
End Sound.

Section Least.
  Variables (G : grammar) (R : reading) (domain : term -> Prop).
  Hypothesis domain_closed : forall a d, domain (Cons a d) -> domain a /\ domain d.
  Hypothesis R_closed : forall n t f, domain t -> produces G R n t f -> R n t f.

  Lemma domain_plug C u : domain (plug C u) -> domain u.
  Proof. induction C; simpl; [easy|intros []%domain_closed; auto..]. Qed.

  (** A reading that is closed under the productions, on some terms and their subterms, contains
      the grammar's own on those terms. *)
  Lemma fits_means_on p t f b : fits G p t f b -> domain t -> means G R p t f b.
  Proof.
    revert p t f b.
    apply (fits_min G (fun p t f b => domain t -> means G R p t f b)
      (fun p q t f rows b => domain t -> repeated (means G R p) (means G R q) rows t f b)
      (fun items spots f b => forall t, domain t -> all_in t spots -> bag_means G R items spots f b));
      simpl; eauto 6 using places_all_in.
    - intros. split; [apply R_closed|]; unfold produces; eauto 6.
    - intros * _ ? _ ? ? []%domain_closed. repeat eexists; eauto.
    - intros * E%fits_splits ? _ ? ?. simpl in E; subst. repeat eexists; eauto using domain_plug.
    - intros * _ ? _ ? ? []%domain_closed. repeat eexists; eauto.
    - intros count p spots rows ? _ IH t ? inside. exists rows. split; [|easy].
      apply Forall2_combine. split; [easy|]. intros spot row H1. apply IH; [easy|].
      apply in_combine_l, (proj1 (Forall_forall _ _) inside) in H1 as <-. eauto using domain_plug.
    - intros * _ ? _ ? ? t ? [<- ?]%all_in_remove. repeat eexists; eauto using domain_plug.
  Qed.

  Lemma derives_least_on n t f : derives G n t f -> domain t -> R n t f.
  Proof. intros H D. now apply fits_means_on in H as []. Qed.
End Least.

Theorem derives_least G (R : reading) :
  (forall n t f, produces G R n t f -> R n t f) -> forall n t f, derives G n t f -> R n t f.
Proof. intros closed n t f H. apply (derives_least_on G R (fun _ => True)); auto. Qed.

(** Any reading that agrees with the grammar's own unfolds the judgment. *)
Theorem fits_means G R p t f b :
  (forall n t f, R n t f <-> derives G n t f) -> fits G p t f b <-> means G R p t f b.
Proof.
  intros E. assert (S : sound G R) by (intros n u g; apply E).
  split; [intros H|now apply means_fits].
  apply (fits_means_on G R (fun _ => True)); auto. intros. now apply E, (produces_sound G R).
Qed.

Lemma derives_produces G n t f : produces G (derives G) n t f <-> derives G n t f.
Proof.
  split; [now apply produces_sound|].
  intros (p & b & ? & F%(fits_means G (derives G)) & ?)%derives_iff; [red; eauto|easy].
Qed.
