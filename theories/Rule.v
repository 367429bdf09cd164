(** * Rules, and how they run

    A reduction rule, a clause of a metafunction and an inference rule are one thing: a pattern,
    premises and a template. A relation or a judgment gives the results of all its rules; a
    metafunction gives that of the first rule that has any. [Semantics] says what they mean. *)

From Reduct Require Export Template.
From Reduct Require Search.

(** A pattern, with the binding forms that it may take apart. *)
Record lhs : Set := Opening { opens : plan; lhs_pattern : pattern }.
Coercion as_is (p : pattern) : lhs := Opening Keep p.

Inductive premise : Type :=
| Where (p : lhs) (t : template)
| StrictWhere (p : lhs) (t : template)
| Provided (t : template)
| Judge (judgment : string) (inputs : template) (outputs : lhs)
| Each (steps gathered : list string) (p : premise)  (** a premise under an ellipsis *)
| Fresh (x like : string)
| FreshList (x like : string) (as_long_as : template)
| Guess (p : lhs).  (** any term that matches: how a rule without modes starts *)

Record rule : Type := Rule {
  rule_name : string;
  rule_language : language;
  rule_lhs : lhs;
  rule_premises : list premise;
  rule_rhs : template
}.

(** Each list has alternatives: a pattern, and a template that must not build [#f].
    An empty list checks nothing. [ensures] sees [(result . input)]. *)
Record contract : Type := Contract {
  requires : list (pattern * template);
  ensures : list (pattern * template)
}.

Definition unchecked : contract := Contract [] [].

(** A judgment takes the list of its inputs, and its results are lists of outputs. *)
Inductive definition : Type :=
| Relation (name : string) (L : language) (c : contract) (rules : list rule)
| Metafunction (name : string) (L : language) (c : contract) (clauses : list rule)
| Function (name : string) (code : procedure).

Notation Judgment := Relation (only parsing).

Definition name_of (d : definition) : string :=
  match d with Relation name _ _ _ | Metafunction name _ _ _ | Function name _ => name end.

Definition program : Type := list definition.

Definition defined (P : program) (name : string) : option definition :=
  find (fun d => string_eqb name (name_of d)) P.

(** ** Premises *)

Definition opened (L : language) (p : lhs) (b : bindings) (t : term) : term :=
  match opens p with Keep => t | how => freshen L how (bindings_term b) t end.

(** Variables that are bound already must keep their values. *)
Definition agrees (L : language) (b new : bindings) : bool :=
  all (fun e => match fst e with
                | Var x => match lookup x b with
                           | Some v => equivalent_values (equivalent L) v (snd e)
                           | None => true
                           end
                | Mismatch _ => true
                end) new.

Definition bind_pattern (L : language) (p : lhs) (b : bindings) (t : term) : comp (list bindings) :=
  Match L (lhs_pattern p) (opened L p b t) b (fun found => Return (map (app b) (filter (agrees L b) found))).

Definition gather (xs : list string) (each : list bindings) : bindings :=
  map (fun x => (Var x, VSeq (map (fun b => match lookup x b with Some v => v | None => VSeq [] end) each))) xs.

Fixpoint choices {A} (options : list (list A)) : list (list A) :=
  match options with
  | [] => [[]]
  | first :: rest => let others := choices rest in flat_map (fun a => map (cons a) others) first
  end.

(** The options for each item, up to the first item that has none. *)
Definition options_for {A B} (f : A -> comp (list B)) : list A -> comp (list (list B)) :=
  fix loop l :=
    match l with
    | [] => Return []
    | a :: l => let* bs := f a in
                match bs with [] => Return [[]] | _ => let* rest := loop l in Return (bs :: rest) end
    end.

Definition names_in (b : bindings) : list string := flat_map (fun e => symbols (value_term (snd e))) b.

Definition fresh_variable (x like : string) (b : bindings) : bindings :=
  [(Var x, VTerm (Sym (variable_not_in (names_in b) like)))].

Definition fresh_variables (x like : string) (n : nat) (b : bindings) : bindings :=
  [(Var x, VSeq (map (fun y => VTerm (Sym y)) (variables_not_in (names_in b) (repeat like n))))].

Fixpoint satisfy (L : language) (p : premise) (b : bindings) : comp (list bindings) :=
  match p with
  | Where p t => let* t := build t b in bind_pattern L p b t
  | StrictWhere p t =>
      let* t := build t b in let* found := bind_pattern L p b t in
      match found with [] => Raise "where/error: no match" | _ => Return found end
  | Provided t => let* t := build t b in Return (if truthy t then [b] else [])
  | Judge j inputs p =>
      let* inputs := build inputs b in let* outputs := call j inputs in
      let* outputs := items_of outputs in for_all (bind_pattern L p b) outputs
  | Each steps xs p =>
      match rows steps b with
      | Some each =>
          let* found := options_for (satisfy L p) each in
          Return (map (fun chosen => b ++ gather xs chosen) (choices found))
      | None => Return []
      end
  | Fresh x like => Return [fresh_variable x like b ++ b]
  | FreshList x like t =>
      let* t := build t b in let* items := items_of t in
      Return [fresh_variables x like (length items) b ++ b]
  | Guess _ => Raise "a judgment without modes cannot run"
  end.

Fixpoint satisfy_all (L : language) (ps : list premise) (b : bindings) : comp (list bindings) :=
  match ps with
  | [] => Return [b]
  | p :: ps => let* found := satisfy L p b in for_all (satisfy_all L ps) found
  end.

(** ** Definitions *)

Definition solutions (t : term) (r : rule) : comp (list bindings) :=
  let* found := bind_pattern (rule_language r) (rule_lhs r) [] t in
  for_all (satisfy_all (rule_language r) (rule_premises r)) found.

Definition fire (t : term) (r : rule) : comp (list term) :=
  let* found := solutions t r in for_each (build (rule_rhs r)) found.

Fixpoint meets (L : language) (alternatives : list (pattern * template)) (t : term) : comp bool :=
  match alternatives with
  | [] => Return false
  | (p, condition) :: rest =>
      let* values := fire t (Rule "" L p [] condition) in
      if any truthy values then Return true else meets L rest t
  end.

Definition insist (L : language) (alternatives : list (pattern * template)) (name complaint : string)
    (t : term) : comp unit :=
  match alternatives with
  | [] => Return tt
  | _ => let* ok := meets L alternatives t in if ok then Return tt else Raise (String.append name complaint)
  end.

Definition all_results (rules : list rule) (t : term) : comp (list term) :=
  let* found := for_all (fire t) rules in Return (Search.distinct term_eqb found).

Fixpoint first_result (name : string) (L : language) (clauses : list rule) (args : term) : comp term :=
  match clauses with
  | [] => Raise (String.append name ": no clause matches")
  | clause :: rest =>
      let* found := fire args clause in
      match found with
      | [] => first_result name L rest args
      | v :: others =>
          if all (equivalent L v) others then Return v
          else Raise (String.append name ": a clause matches in several ways, with different results")
      end
  end.

Definition invoke (d : definition) (t : term) : comp term :=
  match d with
  | Relation name L c rules =>
      let* _ := insist L (requires c) name ": the input is not in the domain" t in
      let* found := all_results rules t in
      let* _ := for_each (fun v => insist L (ensures c) name ": a result breaks the contract" (Cons v t)) found in
      Return (of_list found)
  | Metafunction name L c clauses =>
      let* _ := insist L (requires c) name ": the input is not in the domain" t in
      let* v := first_result name L clauses t in
      let* _ := insist L (ensures c) name ": a result breaks the contract" (Cons v t) in
      Return v
  | Function _ code => let* args := items_of t in code args
  end.

(** The fuel bounds the depth of calls. *)
Fixpoint eval (P : program) (fuel : nat) (name : string) (t : term) : result term :=
  match fuel with
  | O => OutOfFuel
  | S fuel =>
      match defined P name with
      | Some d => perform (eval P fuel) (invoke d t)
      | None => Failed (String.append name ": undefined")
      end
  end.

(** The reducts of a term, or the lists of outputs of a judgment. *)
Definition results_of (name : string) (t : term) : comp (list term) :=
  let* found := call name t in items_of found.

Definition step (P : program) (fuel : nat) (d : definition) (t : term) : result (list term) :=
  perform (eval P fuel) (results_of (name_of d) t).
