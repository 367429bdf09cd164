(** * When readable non-terminals agree with a grammar

    An export shows that each constructor is a production, and that each production is a
    constructor. The rest of the argument is here. *)

From Coq Require Export DecidableClass.
From Reduct Require Export Present.PatternFacts Proofs.MatcherFacts.

(** [Forall], unfolded: on a given list it computes to a conjunction. *)
Fixpoint All {A} (P : A -> Prop) (l : list A) : Prop :=
  match l with [] => True | a :: l => P a /\ All P l end.

Lemma All_spec {A} (P : A -> Prop) l : All P l <-> forall a, In a l -> P a.
Proof. induction l; simpl; intuition (subst; auto). Qed.

Lemma All_in {A} {P : A -> Prop} {l a} : All P l -> In a l -> P a.
Proof. intros H. now apply All_spec. Qed.

Lemma entry_in {A} n (table : list (nonterminal * A)) a : entry n table = Some a -> In (n, a) table.
Proof.
  induction table as [|[m b] table IH]; simpl; [easy|].
  destruct (Pos.eqb_spec n m); [intros [= ->]; subst|]; auto.
Qed.

Definition accepts {A} (e : nonterminal * (A -> Prop)) : A -> Prop := snd e.

(** ** Each constructor is a production *)

Definition faithful (V : view) : Prop :=
  All (fun e => forall t, accepts e t -> Member (viewed V) (fst e) t) (terms V) /\
  All (fun e => forall C, accepts e C -> MemberContext (viewed V) (fst e) C) (contexts V).

Lemma faithful_sound V : faithful V -> sound (viewed V) (reading_of V).
Proof.
  intros [T C] n t [[D u]|]; simpl; unfold term_of_kind, context_of_kind;
    destruct (entry n _) eqn:E; try easy; apply entry_in in E.
  - intros [-> H]. exact (All_in C E _ H u).
  - exact (All_in T E t).
Qed.

(** The view in which each non-terminal stands for itself. *)
Definition embedded (L : language) (strict : bool) (holders : list nonterminal) : view :=
  View L strict [] (map (fun n => (n, MemberContext L n)) holders).

Section Production.
  Variables (L : language) (strict : bool) (holders : list nonterminal).
  Let V := embedded L strict holders.
  Hypothesis V_compares : compares V.
  Variables (n : nonterminal) (k : nat).
  Let p := nth k (productions L n) (PSide PHole "").

  Lemma production_derives around t f :
    plain V around p = true ->
    (exists b, means L (reading_of V) p t f b /\ consistent L b = true) -> derives L n t f.
  Proof.
    intros ok (b & ? & ?). apply (produces_sound L (reading_of V)).
    - apply (faithful_sound V). split; [easy|]. apply All_spec. now intros ? (? & <- & _)%in_map_iff.
    - exists p, b. split; [|easy].
      destruct (nth_in_or_default k (productions L n) (PSide PHole "")) as [|E]; [easy|].
      unfold p in ok. now rewrite E in ok.
  Qed.

  Theorem term_production t :
    plain V false p = true -> holds (term_scope V p) (eq t) -> Member L n t.
  Proof. intros ok H. now apply (production_derives _ _ _ ok), (term_scope_spec V). Qed.

  Theorem context_production C :
    plain V true p = true -> holds (context_scope V p) (eq C) -> MemberContext L n C.
  Proof. intros ok H u. now apply (production_derives _ _ _ ok), (context_scope_spec V). Qed.
End Production.

(** ** Each production is a constructor *)

Definition holed_productions (V : view) (n : nonterminal) : list pattern :=
  filter (holed V) (productions (viewed V) n).

Definition closed (V : view) : Prop :=
  All (fun e => All (fun p => forall t, holds (term_scope V p) (eq t) -> accepts e t)
                  (productions (viewed V) (fst e))) (terms V) /\
  All (fun e => All (fun p => forall C, holds (context_scope V p) (eq C) -> accepts e C)
                  (holed_productions V (fst e))) (contexts V).

(** The part that is checked by computation. *)
Definition well_formed (V : view) : bool :=
  negb (conditional (viewed V)) &&&
  all (fun e => all (plain V false) (productions (viewed V) (fst e))) (terms V) &&&
  all (fun e => all (plain V true) (holed_productions V (fst e))) (contexts V) &&&
  all (fun n => is_context V n ||| negb (any (holed V) (productions (viewed V) n)))
    (nonterminals (viewed V)).

Record presents (V : view) : Prop := Presents {
  presents_compares : compares V;
  presents_unconditional : conditional (viewed V) = false;
  presents_reading : forall n t f, reading_of V n t f <-> derives (viewed V) n t f
}.

Theorem view_agrees V : compares V -> well_formed V = true -> faithful V -> closed V -> presents V.
Proof.
  intros cmp ok S%faithful_sound [T C]. unfold well_formed in ok.
  rewrite !and_true, negb_true_iff, !all_spec in ok. destruct ok as [[[unconditional Tok] Cok] holders].
  split; [easy..|]. intros n t f. split; [apply S|]. revert n t f.
  apply derives_least. intros n t f H. pose proof (produces_sound _ _ S _ _ _ H) as D.
  destruct H as (p & b & Hp & M & ok). destruct f as [[E u]|]; simpl.
  - pose proof (proj1 (hole_needs_holed V) _ _ _ _ M) as hole.
    assert (Hh : In p (holed_productions V n)) by now apply filter_In.
    generalize (holders n (nonterminals_complete _ _ _ Hp)).
    rewrite (proj2 (any_spec _ _)) by eauto. unfold is_context, context_of_kind.
    destruct (entry n _) eqn:F; [intros _; apply entry_in in F|easy].
    destruct (proj2 (context_scope_spec V cmp p t E u (proj1 (all_spec _ _) (Cok _ F) _ Hh))); [eauto|].
    split; [easy|]. now apply (All_in (All_in C F) Hh).
  - unfold term_of_kind. destruct (entry n _) eqn:F; [apply entry_in in F|exact D].
    apply (All_in (All_in T F) Hp), term_scope_spec; eauto.
    exact (proj1 (all_spec _ _) (Tok _ F) _ Hp).
Qed.

(** ** What agreement gives *)

Lemma member_matches (L : language) n t : Member L n t <-> exists b, matches L (PNt n) t b.
Proof. split; [now exists []|]. intros (b & H & _). now inversion H; subst. Qed.

Section Agreement.
  Variables (V : view) (V_presents : presents V) (n : nonterminal).

  Theorem term_agrees t : term_of_kind V n t <-> Member (viewed V) n t.
  Proof. exact (presents_reading V V_presents n t None). Qed.

  Theorem context_agrees C : context_of_kind V n C <-> MemberContext (viewed V) n C.
  Proof.
    split; [intros H u|intros H; specialize (H Hole)];
      [now apply V_presents|now apply V_presents in H as []].
  Qed.

  Theorem decomposition_agrees t C u :
    decomposes (viewed V) (PNt n) t C u [] <-> t = plug C u /\ context_of_kind V n C.
  Proof. rewrite (presents_reading V V_presents n t (Some (C, u))). now split; [intros []|]. Qed.

  Definition term_decidable t : Decidable (term_of_kind V n t).
  Proof.
    exists (matchb (viewed V) (PNt n) t).
    abstract now rewrite term_agrees, member_matches, matchb_spec.
  Defined.

  Definition context_decidable C : Decidable (context_of_kind V n C).
  Proof.
    exists (any (fun r => context_eqb (fst (fst r)) C) (decompose_all (viewed V) (PNt n) (plug C Hole))).
    abstract (rewrite any_spec; split;
      [ intros ([[D u] b] & [H _]%decompose_all_spec & <-%context_eqb_eq); inversion H; subst;
        now apply V_presents in H as []
      | intros H; exists (C, Hole, []);
        now rewrite decompose_all_spec, decomposition_agrees, context_eqb_eq ]).
  Defined.
End Agreement.
