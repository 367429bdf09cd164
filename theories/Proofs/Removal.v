(** * Removing productions as they are used

    Soldevila et al., "Redex -> Coq: towards a theory of decidability of Redex's reduction
    semantics", make matching terminate with a judgment that sets a production aside once it is
    used, until some of the term is consumed. It agrees with the original judgment on grammars
    without left recursion. On the others it is still sound. *)

From Coq Require Import Relations.
From Reduct Require Export Proofs.MatchingFacts.

Definition production : Set := nonterminal * pattern.

(** An empty context consumes nothing. *)
Definition after (C : context) (used : list production) : list production :=
  match C with Here => used | _ => [] end.

Section Removal.
  Variable G : grammar.

  Inductive fits_without : list production -> pattern -> term -> focus -> bindings -> Prop :=
  | without_literal used t : fits_without used (PLit t) t None []
  | without_class used c t : in_class G c t = true -> fits_without used (PClass c) t None []
  | without_hole used t : is_hole t = true -> fits_without used PHole t None []
  | without_focus used t : fits_without used PHole t (Some (Here, t)) []
  | without_nonterminal used n p t f b :
      In p (productions G n) -> ~ In (n, p) used ->
      fits_without ((n, p) :: used) p t f b -> consistent G b = true ->
      fits_without used (PNt n) t f []
  | without_bind used x p t f b :
      fits_without used p t f b -> fits_without used (PBind x p) t f ((x, named t f) :: b)
  | without_cons used p q a d f1 f2 f b1 b2 :
      fits_without [] p a f1 b1 -> fits_without [] q d f2 b2 ->
      joins (in_head d) (InTail a) f1 f2 f ->
      fits_without used (PCons p q) (Cons a d) f (b1 ++ b2)
  | without_repeat used count p q t f rows b :
      repeats_without used p q t f rows b ->
      fits_without used (PRepeat count p q) t f (collect count p rows ++ b)
  | without_in_hole used p q t C u f b1 b2 :
      fits_without used p t (Some (C, u)) b1 -> fits_without (after C used) q u f b2 ->
      fits_without used (PInHole p q) t (within (compose C) f) (b1 ++ b2)
  | without_hide used p t b : fits_without used p t None b -> fits_without used (PHide p) t None b
  | without_side used p condition t f b :
      fits_without used p t f b -> consistent G b = true -> satisfied G condition b = true ->
      fits_without used (PSide p condition) t f b
  | without_unordered used items t spots f b :
      places t = Some spots -> shares_without items spots f b ->
      fits_without used (PUnordered items) t f b

  with repeats_without
      : list production -> pattern -> pattern -> term -> focus -> list bindings -> bindings -> Prop :=
  | without_done used p q t f b : fits_without used q t f b -> repeats_without used p q t f [] b
  | without_more used p q a d f1 f2 f row rows b :
      fits_without [] p a f1 row -> repeats_without [] p q d f2 rows b ->
      joins (in_head d) (InTail a) f1 f2 f ->
      repeats_without used p q (Cons a d) f (row :: rows) b

  with shares_without : bag -> list (context * term) -> focus -> bindings -> Prop :=
  | without_nil : shares_without BNil [] None []
  | without_rest count p spots rows :
      length spots = length rows ->
      (forall spot row, In (spot, row) (combine spots rows) ->
                        fits_without [] p (snd spot) None row) ->
      shares_without (BRepeat count p) spots None (collect count p rows)
  | without_item p rest before C a after f1 f2 f b1 b2 :
      fits_without [] p a f1 b1 -> shares_without rest (before ++ after) f2 b2 ->
      joins (compose C) id f1 f2 f ->
      shares_without (BCons p rest) (before ++ (C, a) :: after) f (b1 ++ b2).

  Scheme fits_without_min := Minimality for fits_without Sort Prop
    with repeats_without_min := Minimality for repeats_without Sort Prop
    with shares_without_min := Minimality for shares_without Sort Prop.

  (** Matching the first pattern may go on to the second with nothing consumed. *)
  Inductive leads_to : pattern -> pattern -> Prop :=
  | leads_production n p : In p (productions G n) -> leads_to (PNt n) p
  | leads_bind x p : leads_to (PBind x p) p
  | leads_tail count p q : leads_to (PRepeat count p q) q
  | leads_outer p q : leads_to (PInHole p q) p
  | leads_inner p q t u b : fits G p t (Some (Here, u)) b -> leads_to (PInHole p q) q
  | leads_hide p : leads_to (PHide p) p
  | leads_side p condition : leads_to (PSide p condition) p.

  Definition left_recursive : Prop := exists p, clos_trans _ leads_to p p.

  Theorem removal_sound used p t f b : fits_without used p t f b -> fits G p t f b.
  Proof.
    revert used p t f b.
    apply (fits_without_min (fun _ => fits G) (fun _ => repeats G) (shares G)); eauto with fits.
  Qed.

  (** Each production that was set aside has led to [p]. *)
  Let led (used : list production) (p : pattern) : Prop :=
    forall n q, In (n, q) used -> clos_refl_trans _ leads_to q p.

  Let led_nil p : led [] p.
  Proof. easy. Qed.

  Let led_step used p q : led used p -> leads_to p q -> led used q.
  Proof. intros L S n r H. eapply rt_trans; [eapply L, H|apply rt_step, S]. Qed.

  Local Hint Constructors fits_without repeats_without shares_without leads_to : fits.

  Lemma removal_complete p t f b :
    ~ left_recursive -> fits G p t f b -> forall used, led used p -> fits_without used p t f b.
  Proof.
    intros acyclic. revert p t f b.
    apply (fits_min G (fun p t f b => forall used, led used p -> fits_without used p t f b)
             (fun p q t f rows b => forall used, led used q -> repeats_without used p q t f rows b)
             shares_without);
      try (intros; econstructor; now eauto with fits).
    - intros n p t f b Hp _ IH ? used L. apply without_nonterminal with p b; auto.
      + intros again%L. apply acyclic. exists p. eapply clos_rt_t; [exact again|].
        auto using t_step with fits.
      + apply IH. intros k q [[= -> ->]|earlier]; [apply rt_refl|].
        eapply led_step; eauto with fits.
    - intros p q t C **. apply without_in_hole with u; [|destruct C]; simpl; eauto with fits.
  Qed.

  Theorem removal_agrees p t f b :
    ~ left_recursive -> fits_without [] p t f b <-> fits G p t f b.
  Proof. split; [apply removal_sound|auto using removal_complete]. Qed.
End Removal.
