(** * Tactics for the routine goals

    - [redex] runs the model to prove a goal about given terms.
    - [invert], [invert_decomposition] and [invert_step] take a hypothesis apart. *)

From Coq Require Export DecidableClass.
From Reduct Require Import Present.Equations.
From Reduct Require Export Present.Vocabulary.
From Reduct Require Check.

(** Any number of steps. *)
Notation multi := (clos_refl_trans_1n term).

(** [Agreement.v] has an instance for each readable predicate, with its embedded form. *)
Class Embeds (readable embedded : Prop) : Prop := embeds : readable <-> embedded.
#[global] Hint Mode Embeds ! - : typeclass_instances.

#[global] Instance derives_embeds P name t v : Embeds (Derives P name t v) (Derives P name t v).
Proof. easy. Qed.
#[global] Instance reduces_embeds P d t v : Embeds (Reduces P d t v) (Derives P (name_of d) t v).
Proof. easy. Qed.
#[global] Instance calls_embeds P name t v : Embeds (Calls P name t v) (Calls P name t v).
Proof. easy. Qed.

(** ** Checkers *)

Section Checkers.
  Variable P : program.

  Definition outcome {A} (c : comp A) : option A :=
    match perform (eval P Check.ample_fuel) c with Done a => Some a | _ => None end.

  Lemma outcome_yields {A} (c : comp A) a : outcome c = Some a -> Yields P c a.
  Proof.
    unfold outcome. generalize Check.ample_fuel. intros fuel H. exists fuel.
    destruct (perform _ c); congruence.
  Qed.

  Definition is_linked : bool := all (fun d => all (rule_linked P) (rules_of d)) P.

  Definition outputs (name : string) (t : term) : option (list term) :=
    match defined P name with
    | Some (Relation _ _ _ _) => if is_linked then outcome (results_of name t) else None
    | _ => None
    end.

  Lemma outputs_exact name t found :
    outputs name t = Some found -> forall v, In v found <-> Derives P name t v.
  Proof.
    unfold outputs. destruct (defined P name) as [[]|] eqn:D; try easy.
    destruct is_linked eqn:linked; [intros Y%outcome_yields|easy].
    destruct (defined_name _ _ _ D) as [<- _]. exact (judgment_exact P linked _ _ _ _ _ _ D Y).
  Qed.

  Definition is_output (name : string) (t v : term) : option bool :=
    option_map (any (term_eqb v)) (outputs name t).

  Lemma is_output_spec name t v answer :
    is_output name t v = Some answer -> if answer then Derives P name t v else ~ Derives P name t v.
  Proof.
    unfold is_output. destruct (outputs name t) as [found|] eqn:E; [intros [= <-]|easy].
    pose proof (SearchFacts.any_eqb _ term_eqb_eq v found) as A. rewrite (outputs_exact _ _ _ E) in A.
    destruct (any _ found); rewrite <- A; easy.
  Qed.

  Lemma no_outputs name t : outputs name t = Some [] -> forall v, ~ Derives P name t v.
  Proof. now intros E v ?%(outputs_exact _ _ _ E). Qed.

  (** Searches the reduction graph, breadth first. *)
  Fixpoint reaches (name : string) (goal : term) (fuel : nat) (todo seen : list term) : bool :=
    match fuel, todo with
    | S fuel, t :: todo =>
        term_eqb t goal |||
        if any (term_eqb t) seen then reaches name goal fuel todo seen else
        match outputs name t with
        | Some next => reaches name goal fuel (todo ++ next) (t :: seen)
        | None => false
        end
    | _, _ => false
    end.

  Lemma reaches_sound (R : term -> term -> Prop) name t goal :
    (forall t u, Embeds (R t u) (Derives P name t u)) ->
    reaches name goal Check.ample_fuel [t] [] = true -> multi R t goal.
  Proof.
    intros E. enough (forall fuel todo seen, reaches name goal fuel todo seen = true ->
                        exists u, In u todo /\ multi R u goal) as H
      by (now intros (? & [<-|[]] & ?)%H).
    induction fuel as [|fuel IH]; intros [|u todo] seen; try easy. cbn [reaches].
    intros [->%term_eqb_eq|H]%or_true; [exists goal; split; [now left|constructor]|].
    destruct (any _ seen); [apply IH in H as (w & ? & ?); exists w; simpl; auto|].
    destruct (outputs name u) eqn:O; [|easy]. apply IH in H as (w & [?|S]%in_app_iff & ?).
    - exists w. simpl. auto.
    - exists u. split; [now left|]. apply (outputs_exact _ _ _ O), E in S. econstructor; eassumption.
  Qed.

  (** Follows the first reduct until there is none. *)
  Fixpoint settles_at (name : string) (fuel : nat) (t : term) : term :=
    match fuel, outputs name t with S fuel, Some (u :: _) => settles_at name fuel u | _, _ => t end.

  Definition returned (name : string) (t v : term) : option bool :=
    option_map (term_eqb v) (outcome (call name t)).

  Lemma returned_spec name t v answer :
    returned name t v = Some answer -> if answer then Calls P name t v else ~ Calls P name t v.
  Proof.
    unfold returned. destruct (outcome _) as [u|] eqn:Y; [apply outcome_yields in Y; intros [= <-]|easy].
    destruct (term_eqb v u) eqn:E; [now apply term_eqb_eq in E as ->|].
    intros <-%(yields_unique _ _ _ _ Y). now rewrite term_eqb_refl in E.
  Qed.
End Checkers.

#[global] Instance matches_decidable G p t : Decidable (exists b, matches G p t b) :=
  {| Decidable_witness := matchb G p t; Decidable_spec := matchb_spec G p t |}.

#[global] Instance member_decidable (L : language) n t : Decidable (Member L n t) :=
  {| Decidable_witness := matchb L (PNt n) t;
     Decidable_spec := iff_trans (matchb_spec L (PNt n) t) (iff_sym (member_matches L n t)) |}.

(** ** Running the model *)

Ltac embedded_form Q := lazymatch type of (_ : Embeds Q _) with Embeds _ ?E => E end.

Local Ltac computed := vm_compute; reflexivity.

(** Gives the unknown parts of [v] their values in one of the terms [found]. *)
Local Ltac one_of_these v found :=
  lazymatch found with ?u :: ?rest => first [unify v u|one_of_these v rest] end.

Local Ltac run_embedded :=
  lazymatch goal with
  | |- Derives ?P ?name ?t ?v =>
      tryif has_evar v
      then lazymatch eval vm_compute in (outputs P name t) with Some ?found => one_of_these v found end
      else idtac;
      apply (is_output_spec P name t v true); computed
  | |- ~ Derives ?P ?name ?t ?v =>
      first [apply (no_outputs P name t); computed|apply (is_output_spec P name t v false); computed]
  | |- Calls ?P ?name ?t ?v =>
      tryif has_evar v
      then lazymatch eval vm_compute in (outcome P (call name t)) with Some ?u => unify v u end
      else idtac;
      apply (returned_spec P name t v true); computed
  | |- ~ Calls ?P ?name ?t ?v => apply (returned_spec P name t v false); computed
  end.

Local Ltac run_steps R t u :=
  let H := constr:(fun a b => (_ : Embeds (R a b) _)) in
  lazymatch type of H with
  | forall a b, Embeds _ (Derives ?P ?name a b) =>
      tryif has_evar u
      then let last := eval vm_compute in (settles_at P name Check.ample_fuel t) in unify u last
      else idtac;
      apply (reaches_sound P R name t u H); computed
  end.

(** Proves, of given terms: that one is in a non-terminal or matches a pattern; a step, or many; a
    call of a metafunction; a judgment. Or the negation of one of these, or a conjunction of them.
    A result may be left to an [exists]. *)
Ltac redex :=
  lazymatch goal with
  | |- _ /\ _ => split; [redex|]; redex
  | |- exists b, matches _ _ _ b => apply (Decidable_sound _ _); computed
  | |- exists _, _ => eexists; redex
  | |- matches ?G ?p ?t ?b => apply match_all_spec; vm_compute; auto 20; fail "no such match"
  | |- multi ?R ?t ?u => run_steps R t u
  | |- ReducesMany ?P ?d ?t ?u => run_steps (Reduces P d) t u
  | |- ~ ?Q =>
      first [ apply (Decidable_complete_alt Q _); computed
            | refine (proj2 (not_iff_compat (_ : Embeds Q _)) _); run_embedded
            | fail 1 "running the model does not refute" Q ]
  | |- forall _, _ => intro; redex
  | |- ?Q =>
      first [ apply (Decidable_sound Q _); computed
            | refine (proj2 (_ : Embeds Q _) _); run_embedded
            | fail 1 "running the model does not prove" Q ]
  end.

(** ** Plugging *)

Lemma plug_injective C t u : plug C t = plug C u -> t = u.
Proof. induction C; simpl; [easy|intros [=]; auto..]. Qed.

Lemma compose_here C : compose C Here = C.
Proof. induction C; simpl; congruence. Qed.

Lemma compose_assoc C D E : compose (compose C D) E = compose C (compose D E).
Proof. induction C; simpl; congruence. Qed.

Lemma prepend_app l k t : prepend (l ++ k) t = prepend l (prepend k t).
Proof. induction l; simpl; congruence. Qed.

Lemma symbols_plug x C t : In x (symbols (plug C t)) <-> In x (symbols (plug C Hole)) \/ In x (symbols t).
Proof.
  assert (onto : forall t known, symbols_onto t known = symbols t ++ known).
  { clear. unfold symbols. induction t; intros; simpl; auto.
    now rewrite IHt1, IHt2, (IHt1 (symbols_onto _ _)), app_assoc. }
  induction C; simpl; [tauto|unfold symbols in *; simpl..];
    rewrite (onto _ (symbols_onto _ _)), (onto _ (symbols_onto _ _)), !in_app_iff; tauto.
Qed.

(** ** Inversion *)

Local Ltac constructed t := first [is_constructor t|lazymatch t with ?f _ => constructed f end].

(** Closes the goal if a hypothesis puts a given term in a non-terminal that does not have it. *)
Ltac refute_membership :=
  match goal with
  | H : ?Q ?t |- _ =>
      lazymatch type of t with term => idtac end;
      lazymatch Q with _ _ => fail | _ => assert_fails (idtac; match t with context [?x] => is_var x end) end;
      contradict H; apply (Decidable_complete_alt (Q t) _); computed
  end.

(** Works through equations between terms: discards the goal if one is absurd, and substitutes. *)
Ltac simplify_terms :=
  repeat match goal with
         | H : ?t = ?t :> term |- _ => clear H
         | H : Cons _ _ = Cons _ _ |- _ => (discriminate H || injection H; clear H; intros)
         | H : _ = _ :> term |- _ =>
             first [ discriminate H
                   | progress cbn [plug prepend of_list] in H
                   | rewrite plug_compose in H
                   | rewrite plug_InTails in H ]
         | H : prepend ?l _ = ?t |- _ => is_var l; constructed t; destruct l
         | H : ?t = prepend _ _ |- _ => constructed t; symmetry in H
         | H : Forall _ (_ :: _) |- _ => apply Forall_cons_iff in H as [? ?]
         | H : Forall _ [] |- _ => clear H
         | _ => progress subst
         end.

Ltac invert H := inversion H; clear H; simplify_terms; try refute_membership.

(** From [plug E t = u], where [u] starts with a constructor, finds what the outermost frame of [E] can be. *)
Ltac invert_decomposition :=
  match goal with
  | H : plug ?E _ = ?u, K : _ ?E |- _ => is_var E; constructed u; invert K
  | H : ?u = plug ?E _, K : _ ?E |- _ => is_var E; constructed u; invert K
  end.

(** One goal for each rule and each place in the term where the rule could have applied. *)
Ltac invert_step H := invert H; repeat invert_decomposition; cbn [plug InTails prepend].
