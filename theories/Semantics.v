(** * What rules mean

    These relations have no fuel and no order of evaluation, and ignore contracts, which can only
    stop an evaluation. [Proofs.Rule] shows that the evaluators agree with them. *)

From Coq Require Export Relation_Operators.
From Reduct Require Export Rule.

Section Semantics.
  Variable P : program.

  Definition Yields {A} (c : comp A) (a : A) : Prop := exists fuel, perform (eval P fuel) c = Done a.

  Definition Builds (t : template) (b : bindings) (v : term) : Prop := Yields (build t b) v.

  (** [matches], where a side condition holds if it evaluates to something other than [#f]. *)
  Definition Matches (L : language) (p : pattern) (t : term) (earlier b : bindings) : Prop :=
    if needs_answers L p
    then exists fuel, matches (judged false (eval P fuel) L earlier) p t b
    else matches L p t b.

  (** Matching [t] takes the bindings [b] to [b']. *)
  Definition Extends (L : language) (p : lhs) (b : bindings) (t : term) (b' : bindings) : Prop :=
    exists new, Matches L (lhs_pattern p) (opened L p b t) b new /\ agrees L b new = true /\ b' = b ++ new.

  Section Rules.
    (** What the judgments in premises say. *)
    Variable J : string -> term -> term -> Prop.

    Inductive Holds (L : language) : premise -> bindings -> bindings -> Prop :=
    | holds_where p t v b b' : Builds t b v -> Extends L p b v b' -> Holds L (Where p t) b b'
    | holds_strict_where p t v b b' :
        Builds t b v -> Extends L p b v b' -> Holds L (StrictWhere p t) b b'
    | holds_provided t v b : Builds t b v -> truthy v = true -> Holds L (Provided t) b b
    | holds_judge j t p inputs outputs b b' :
        Builds t b inputs -> J j inputs outputs -> Extends L p b outputs b' ->
        Holds L (Judge j t p) b b'
    | holds_each steps xs p each found b :
        rows steps b = Some each -> Forall2 (Holds L p) each found ->
        Holds L (Each steps xs p) b (b ++ gather xs found)
    | holds_fresh x like b : Holds L (Fresh x like) b (fresh_variable x like b ++ b)
    | holds_fresh_list x like t items b :
        Builds t b (of_list items) ->
        Holds L (FreshList x like t) b (fresh_variables x like (length items) b ++ b)
    | holds_guess p v b b' : Extends L p b v b' -> Holds L (Guess p) b b'.

    Inductive HoldAll (L : language) : list premise -> bindings -> bindings -> Prop :=
    | hold_none b : HoldAll L [] b b
    | hold_next p ps b b' b'' : Holds L p b b' -> HoldAll L ps b' b'' -> HoldAll L (p :: ps) b b''.

    (** The pattern matches and the premises hold, which leaves the bindings [b']. *)
    Definition Solves (r : rule) (t : term) (b' : bindings) : Prop :=
      exists b, Extends (rule_language r) (rule_lhs r) [] t b /\ HoldAll (rule_language r) (rule_premises r) b b'.

    Inductive Fires (r : rule) (t v : term) : Prop :=
    | fires b b' :
        Extends (rule_language r) (rule_lhs r) [] t b ->
        HoldAll (rule_language r) (rule_premises r) b b' ->
        Builds (rule_rhs r) b' v -> Fires r t v.
  End Rules.

  (** The least relation that the rules of the program's judgments and relations are closed under. *)
  Inductive Derives : string -> term -> term -> Prop :=
  | derives_by name L c rules r t v :
      defined P name = Some (Relation name L c rules) -> In r rules -> Fires Derives r t v ->
      Derives name t v.

  Definition Reduces (d : definition) : term -> term -> Prop := Derives (name_of d).

  Definition ReducesMany (d : definition) : term -> term -> Prop := clos_refl_trans_1n term (Reduces d).

  (** The first clause that applies gives the result. *)
  Inductive Selects (args v : term) : list rule -> Prop :=
  | selects_this clause rest : Fires Derives clause args v -> Selects args v (clause :: rest)
  | selects_later clause rest :
      (forall b, ~ Solves Derives clause args b) -> Selects args v rest -> Selects args v (clause :: rest).

  Definition Applies (d : definition) (args v : term) : Prop :=
    match d with Metafunction _ _ _ clauses => Selects args v clauses | _ => False end.

  (** A premise that names a judgment does name one. *)
  Fixpoint premise_linked (p : premise) : bool :=
    match p with
    | Judge j _ _ => match defined P j with Some (Relation _ _ _ _) => true | _ => false end
    | Each _ _ p => premise_linked p
    | _ => true
    end.

  Definition rules_of (d : definition) : list rule :=
    match d with Relation _ _ _ rules | Metafunction _ _ _ rules => rules | Function _ _ => [] end.

  Definition rule_linked (r : rule) : bool := all premise_linked (rule_premises r).

  Definition linked : Prop := all (fun d => all rule_linked (rules_of d)) P = true.
End Semantics.
