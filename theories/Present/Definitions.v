(** * When readable relations and metafunctions agree with their rules *)

From Reduct Require Export Present.RuleFormulaFacts.

Definition judgments : Type := string -> term -> term -> Prop.

Section Induction.
  Variables (P : program) (J K : judgments).
  Hypothesis weaker : forall j t v, J j t v -> K j t v.

  (** These are transparent, for the sake of [Derives_induction]. *)
  Lemma Holds_lift L : forall p b c, Holds P J L p b c -> Holds P K L p b c.
  Proof.
    fix lift 4. destruct 1 as [| | | |? ? ? ? ? ? R F| | |]; econstructor; try eassumption; [auto|].
    exact (Forall2_lift F (lift _)).
  Defined.

  Lemma HoldAll_lift L ps b c : HoldAll P J L ps b c -> HoldAll P K L ps b c.
  Proof. induction 1; econstructor; [apply Holds_lift|]; eassumption. Defined.

  Lemma Fires_lift r t v : Fires P J r t v -> Fires P K r t v.
  Proof. destruct 1. econstructor; [|apply HoldAll_lift|]; eassumption. Defined.

  Lemma Solves_lift r t b : Solves P J r t b -> Solves P K r t b.
  Proof. intros (c & ? & ?%HoldAll_lift). now exists c. Qed.
End Induction.

Theorem Derives_induction P (J : judgments) :
  (forall name L c rules r t v, defined P name = Some (Relation name L c rules) -> In r rules ->
     Derives P name t v -> Fires P J r t v -> J name t v) ->
  forall name t v, Derives P name t v -> J name t v.
Proof.
  intros closed. fix IH 4. intros name t v D. generalize D. destruct D as [name L c rules r t v E Hr F].
  intros D. exact (closed _ _ _ _ _ _ _ E Hr D (Fires_lift P _ J IH r t v F)).
Qed.

(** ** Relations and judgments *)

(** The readable predicates, by the names that the program knows. Others stay embedded. *)
Definition readable_judgments : Type := list (string * (term -> term -> Prop)).

Definition judged_by (P : program) (table : readable_judgments) : judgments := fun name =>
  match assoc name table with Some Q => Q | None => Derives P name end.

Definition relates (e : string * (term -> term -> Prop)) : term -> term -> Prop := snd e.

(** These hand the items of a list to a predicate that takes them one by one. *)
Definition next_item (t : term) (K : term -> term -> Prop) : Prop :=
  match t with Cons a d => K a d | _ => False end.

Definition no_item (t : term) (K : Prop) : Prop := match t with Nil => K | _ => False end.

Lemma next_item_inv t K : next_item t K -> exists a d, t = Cons a d /\ K a d.
Proof. destruct t; simpl; now eauto. Qed.

Lemma no_item_inv t K : no_item t K -> t = Nil /\ K.
Proof. now destruct t. Qed.

Ltac spread_out H :=
  repeat lazymatch type of H with
         | next_item _ _ => apply next_item_inv in H as (? & ? & -> & H)
         | no_item _ _ => apply no_item_inv in H as [-> H]
         end.

Definition rules_named (P : program) (name : string) : list rule :=
  match defined P name with Some (Relation _ _ _ rules) => rules | _ => [] end.

(** Each constructor is a rule. *)
Theorem rule_derives P name k r t v :
  nth_error (rules_named P name) k = Some r -> Fires P (Derives P) r t v -> Derives P name t v.
Proof.
  unfold rules_named. intros H%nth_error_In F. destruct (defined P name) as [[]|] eqn:E; try easy.
  destruct (defined_name _ _ _ E) as [<- _]. econstructor; eassumption.
Qed.

Lemma assoc_in {A} x (table : list (string * A)) a : assoc x table = Some a -> In (x, a) table.
Proof.
  induction table as [|[y b] table IH]; simpl; [easy|].
  destruct (string_eqb x y) eqn:E; [apply string_eqb_eq in E; intros [= ->]; subst|]; auto.
Qed.

Definition judges_as (P : program) (J : judgments) : Prop :=
  forall name t v, J name t v <-> Derives P name t v.

Theorem judgments_agree P table :
  All (fun e => forall t v, relates e t v -> Derives P (fst e) t v) table ->
  All (fun e => All (fun r => forall t v, Fires P (judged_by P table) r t v -> relates e t v)
                  (rules_named P (fst e))) table ->
  judges_as P (judged_by P table).
Proof.
  intros sound closed name t v. split.
  - unfold judged_by. destruct (assoc name table) eqn:E; [|easy]. exact (All_in sound (assoc_in _ _ _ E) t v).
  - revert name t v. apply Derives_induction. intros name L c rules r t v E Hr D F.
    unfold judged_by. destruct (assoc name table) eqn:A; [|easy].
    generalize (All_in closed (assoc_in _ _ _ A)). unfold rules_named. simpl. rewrite E.
    intros H. exact (All_in H Hr t v F).
Qed.

(** ** Metafunctions *)

Inductive turn : Set := Head | Tail.

(** At the end of the path, [t] plainly does not fit [p]. Nothing else of [t] is looked at, so this
    computes even if the rest of it is unknown. *)
Fixpoint clashes (path : list turn) (p : pattern) (t : term) {struct p} : bool :=
  match p, path, t with
  | PBind _ p, _, _ => clashes path p t
  | PCons p _, Head :: path, Cons a _ => clashes path p a
  | PCons _ q, Tail :: path, Cons _ d => clashes path q d
  | PCons _ _, [], Cons _ _ | PClass Any, _, _ => false
  | PCons _ _, [], _ | PClass _, [], Cons _ _ => true
  | PLit u, [], _ => negb (term_eqb u t)
  | _, _, _ => false
  end.

Lemma clashes_sound G p t f b : fits G p t f b -> forall path, clashes path p t = false.
Proof.
  induction 1 as [t|c t| | | | | | | | | |]; intros [|[] path]; simpl; auto;
    try (now rewrite term_eqb_refl); now destruct c, t.
Qed.

Section Metafunctions.
  Variables (P : program) (V : view) (J : judgments).
  Hypotheses (V_presents : presents V) (J_judges : judges_as P J).

  Theorem clauses_agree clauses t v :
    All (fun r => rule_language r = viewed V) clauses -> all (plain_rule V) clauses = true ->
    first_takes_to P V J clauses t v <-> Selects P t v clauses.
  Proof.
    assert (to := fun j t v => proj1 (J_judges j t v)). assert (from := fun j t v => proj2 (J_judges j t v)).
    induction clauses as [|r rest IH]; [easy|]. intros [E Es] [ok oks]%and_true. cbn [first_takes_to].
    rewrite takes_to_exact, applies_to_exact, IH by easy. split.
    - intros [F|[N S]]; [left; exact (Fires_lift _ _ _ to _ _ _ F)|right; eauto using Solves_lift].
    - inversion_clear 1 as [? ? F|? ? N S]; [left; exact (Fires_lift _ _ _ from _ _ _ F)|right].
      split; [|easy]. intros [b H]. apply (N b). eauto using Solves_lift.
  Qed.

  (** Clause [length why] takes [t] to [v]. Of each clause before it, [why] has the path to a clash,
      or else the formula says that it does not apply. *)
  Fixpoint chosen (clauses : list rule) (why : list (option (list turn))) (t v : term) : Prop :=
    match clauses, why with
    | [], _ => False
    | r :: _, [] => takes_to P V J true r t v
    | r :: rest, None :: why => ~ applies_to P V J true r t /\ chosen rest why t v
    | r :: rest, Some path :: why =>
        match rule_lhs r with
        | Opening Keep p => if clashes path p t then chosen rest why t v else False
        | _ => False
        end
    end.

  Theorem chosen_selects clauses :
    All (fun r => rule_language r = viewed V) clauses -> all (plain_rule V) clauses = true ->
    forall why t v, chosen clauses why t v -> Selects P t v clauses.
  Proof.
    induction clauses as [|r rest IH]; [easy|]. intros same ok why t v H.
    apply (clauses_agree _ _ _ same ok). destruct same as [E Es]. apply and_true in ok as [ok oks].
    destruct why as [|reason why]; [now left|right]. rewrite clauses_agree by easy.
    destruct reason as [path|]; [|destruct H; eauto]. cbn [chosen] in H. rewrite applies_to_exact by easy.
    unfold Solves, Extends. destruct (rule_lhs r) as [[] p]; try easy.
    destruct (clashes path p t) eqn:C; [split; [|eauto]|easy]. intros (? & ? & (? & M & _) & _).
    unfold Matches in M. destruct (needs_answers _ _); [destruct M as [? M]|];
      destruct M as [F _]; apply clashes_sound with (path := path) in F; cbn in F; congruence.
  Qed.
End Metafunctions.
