(** * The formula of a template, a premise and a rule

    internal/export/present/rule.go follows this file case by case. *)

From Reduct Require Export Present.Patterns.
Local Open Scope formula_scope.

Definition is_list (s : sort) : bool := match s with OfList _ => true | _ => false end.

(** An ellipsis steps through one list at least, and through lists only. *)
Definition steppable (sg : signature) : bool :=
  match sg with [] => false | _ => all (fun x => is_list (snd x)) sg end.

Definition env_terms (e : env) : list term := map (fun x => as_term (snd x)) e.

Definition env_term (e : env) : term :=
  of_list (flat_map (fun x => match fst x with
                              | Var y => [Cons (Sym y) (as_term (snd x))]
                              | Mismatch _ => []
                              end) e).

(** The number of items in the lists that a pattern matches, where it has no ellipsis. *)
Fixpoint arity (p : pattern) : option nat :=
  match p with PLit Nil => Some 0 | PCons _ q => option_map S (arity q) | _ => None end.

Fixpoint any_list (n : nat) : formula term :=
  match n with O => ret Nil | S n => some (fun a => d <- any_list n;; ret (Cons a d)) end.

Definition such {A} (R : A -> Prop) : formula A := some (fun a => given (R a) (ret a)).

Section Rules.
  Variable P : program.

  (** What has no readable form stays as it is embedded. *)
  Definition as_embedded (t : template) (e : env) : formula term := such (Builds P t (erase e)).

  (** [v] is what [t] builds, with no variable for the result of a last call. *)
  Definition builds_with (of : template -> formula term) (t : template) (v : term) : Prop :=
    match t with
    | TCall f args => holds (of args) (fun args => Calls P f args v)
    | _ => holds (of t) (eq v)
    end.

  Definition whole_list (item : template) (cols : env) : option (list term) :=
    match item, cols with
    | TVar x, [(Var y, Typed (OfList OfTerm) l)] => if string_eqb x y then Some l else None
    | _, _ => None
    end.

  Definition context_in (t : template) (e : env) : option context :=
    match t with
    | TVar x => match find_var x e with Some (Typed OfContext C) => Some C | _ => None end
    | _ => None
    end.

  Fixpoint template_formula (t : template) (e : env) {struct t} : formula term :=
    match t with
    | TLit u => ret u
    | TVar x => match find_var x e with Some v => ret (as_term v) | None => absurd end
    | TCons a d => a <- template_formula a e;; d <- template_formula d e;; ret (Cons a d)
    | TRepeat steps item d =>
        match select steps e with
        | Some cols =>
            if steppable (signature_of cols) then
              l <- match whole_list item cols with
                   | Some l => ret l
                   | None => such (fun l => along l cols (fun v row =>
                               builds_with (fun t => template_formula t (row ++ e)) item v))
                   end;;
              d <- template_formula d e;; ret (prepend l d)
            else as_embedded t e
        | None => as_embedded t e
        end
    | TSplice a d =>
        a <- template_formula a e;; l <- such (fun l => a = of_list l);;
        d <- template_formula d e;; ret (prepend l d)
    | TFlatten t =>
        t <- template_formula t e;; ls <- such (fun ls => t = of_list (map of_list ls));;
        ret (of_list (concat ls))
    | TPlug outer inner =>
        match context_in outer e with
        | Some C => u <- template_formula inner e;; ret (plug C u)
        | None => t <- template_formula outer e;; u <- template_formula inner e;; ret (fill t u)
        end
    | TCall f args => args <- template_formula args e;; such (Calls P f args)
    | TAsk j args => args <- template_formula args e;; such (Asks P j args)
    | TSubstitute L args => args <- template_formula args e;; such (Substitutes L args)
    | TLet x t body => t <- template_formula t e;; template_formula body ((Var x, Typed OfTerm t) :: e)
    | TEscape uses code =>
        match select uses e with Some vs => such (Yields P (code (env_terms vs))) | None => absurd end
    end.

  Definition builds_as (t : template) (e : env) : term -> Prop :=
    builds_with (fun t => template_formula t e) t.

  Variables (V : view) (J : string -> term -> term -> Prop).

  Fixpoint agreement {A} (e new : env) (rest : formula A) : formula A :=
    match new with
    | [] => rest
    | (Var x, w) :: new =>
        match find_var x e with
        | Some v => given (same V v w) (agreement e new rest)
        | None => agreement e new rest
        end
    | _ :: new => agreement e new rest
    end.

  (** A term that, once opened, is [t]. Arguments get a variable each if [spread]. *)
  Definition unopened (spread : bool) (p : lhs) (e : env) (t : term) : formula term :=
    match opens p with
    | Keep => ret t
    | how =>
        raw <- match spread, arity (lhs_pattern p) with true, Some n => any_list n | _, _ => some ret end;;
        given (Opens (viewed V) how (env_term e) raw t) (ret raw)
    end.

  (** A term that matches [p] with the variables [new], after those of [e]. *)
  Definition matched (spread : bool) (p : lhs) (e new : env) : formula term :=
    t <- term_formula V (lhs_pattern p) new;;
    consistency V new (agreement e new (unopened spread p e t)).

  Definition lhs_of (p : premise) : option lhs :=
    match p with Where p _ | StrictWhere p _ | Judge _ _ p | Guess p => Some p | _ => None end.

  Definition premise_slots (p : premise) : signature :=
    match lhs_of p with Some p => slots V false (lhs_pattern p) | None => [] end.

  (** A premise that only adds the variables of its pattern. The result is its last conjunct. *)
  Definition condition (p : premise) (e new : env) : formula Prop :=
    match p with
    | Where p t | StrictWhere p t => v <- matched false p e new;; ret (builds_as t e v)
    | Provided t => v <- template_formula t e;; ret (Truthy v)
    | Judge j t p => i <- template_formula t e;; o <- matched true p e new;; ret (J j i o)
    | Guess p => _ <- matched false p e new;; ret True
    | _ => absurd
    end.

  Definition premise_formula (p : premise) (e : env) : formula env :=
    match p with
    | Each steps xs p =>
        new <- declare (deeper (premise_slots p));;
        match select steps e, select xs new with
        | Some cols, Some gathered =>
            given (each_row (cols ++ new) (fun row => cut (signature_of cols) row (fun row new =>
                     holds (condition p (row ++ e) new) (fun last => last))))
              (ret (e ++ gathered))
        | _, _ => absurd
        end
    | Fresh x like =>
        y <- such (fun y => y = fresh_for (env_terms e) like);; ret ((Var x, Typed OfTerm y) :: e)
    | FreshList x like t =>
        t <- template_formula t e;; l <- such (fun l => t = of_list l);;
        ys <- such (fun ys => ys = all_fresh_for (env_terms e) like (length l));;
        ret ((Var x, Typed (OfList OfTerm) ys) :: e)
    | _ => new <- declare (premise_slots p);; last <- condition p e new;; given last (ret (e ++ new))
    end.

  Fixpoint premises_formula (ps : list premise) (e : env) : formula env :=
    match ps with [] => ret e | p :: ps => e <- premise_formula p e;; premises_formula ps e end.

  (** An input to which the rule applies, and the variables that it then has. *)
  Definition solution_formula (spread : bool) (r : rule) : formula (term * env) :=
    e <- declare (slots V false (lhs_pattern (rule_lhs r)));;
    t <- matched spread (rule_lhs r) [] e;;
    e <- premises_formula (rule_premises r) e;; ret (t, e).

  Definition applies_to (spread : bool) (r : rule) (t : term) : Prop :=
    holds (solution_formula spread r) (fun s => t = fst s).

  Definition takes_to (spread : bool) (r : rule) (t v : term) : Prop :=
    holds (solution_formula spread r) (fun s =>
      holds (template_formula (rule_rhs r) (snd s)) (fun u => t = fst s /\ v = u)).

  Fixpoint first_takes_to (clauses : list rule) (t v : term) : Prop :=
    match clauses with
    | [] => False
    | r :: rest => takes_to true r t v \/ ~ applies_to true r t /\ first_takes_to rest t v
    end.

  (** ** The rules that have a formula *)

  Definition plain_lhs (p : lhs) : bool :=
    negb (has_condition (lhs_pattern p)) &&& plain V false (lhs_pattern p).

  Definition plain_condition (p : premise) : bool :=
    match lhs_of p, p with Some p, _ => plain_lhs p | _, Provided _ => true | _, _ => false end.

  Definition absent {A} (e : list (binder * A)) (x : string) : bool :=
    match find_var x e with Some _ => false | None => true end.

  (** The variables after a premise, if it has a formula. *)
  Definition extension (p : premise) (sg : signature) : option signature :=
    match p with
    | Each steps xs p =>
        match select steps sg, select xs (deeper (premise_slots p)) with
        | Some cols, Some gathered =>
            if steppable cols &&& plain_condition p &&& all (absent sg) xs
            then Some (sg ++ gathered) else None
        | _, _ => None
        end
    | Fresh x _ => Some ((Var x, OfTerm) :: sg)
    | FreshList x _ _ => Some ((Var x, OfList OfTerm) :: sg)
    | _ => if plain_condition p then Some (sg ++ premise_slots p) else None
    end.

  Fixpoint plain_premises (ps : list premise) (sg : signature) : bool :=
    match ps with
    | [] => true
    | p :: ps => match extension p sg with Some sg => plain_premises ps sg | None => false end
    end.

  Definition plain_rule (r : rule) : bool :=
    plain_lhs (rule_lhs r) &&&
    plain_premises (rule_premises r) (slots V false (lhs_pattern (rule_lhs r))).
End Rules.
