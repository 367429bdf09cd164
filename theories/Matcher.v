(** * The executable matcher

    [run] follows the structure of a pattern, and asks an oracle about non-terminals. There are
    two oracles. [descend] unfolds productions on demand, which is fast, and gives up at a fixed
    depth, which left recursion reaches at once. [tabulate] then finds the least fixed point of
    the grammar at each subterm, from the leaves up, and never gives up.

    What keeps the descent quick:
    - a non-terminal that is only matched stops at its first production that fits;
    - [plausible] looks at literals and lengths before any non-terminal is parsed, also at each
      place where an ellipsis could end;
    - a decomposition is only sought where a hole can be, and only around plausible subterms.

    [Proofs.MatcherFacts] shows that the results are exactly those of [Matching]. *)

From Coq Require Import FMapPositive.
From Reduct Require Export Matching.
From Reduct Require Import Search.

(** Plain matches, or the decompositions whose subterm is wanted. *)
Inductive mode : Set := Whole | Around (wanted : term -> bool).

Definition suits (m : mode) (f : focus) : bool :=
  match m, f with
  | Whole, None => true
  | Around wanted, Some (_, u) => wanted u
  | _, _ => false
  end.

Definition everywhere : mode := Around (fun _ => true).

Definition focus_eqb (f g : focus) : bool :=
  match f, g with
  | None, None => true
  | Some (C, t), Some (D, u) => context_eqb C D &&& term_eqb t u
  | _, _ => false
  end.

Definition oracle : Type := nonterminal -> mode -> term -> search focus.

(** Combines two parts of a term, of which either may hold the hole if its flag allows. *)
Definition beside {A B X} (m : mode) (left right : context -> context)
    (in_left in_right : unit -> bool)
    (l : mode -> search (focus * A)) (r : mode -> search (focus * B)) (pair : A -> B -> X)
    : search (focus * X) :=
  match m with
  | Whole => both (l m) (fun _ => r m) (fun x y => (None, pair (snd x) (snd y)))
  | Around _ =>
      either
        (if in_left tt
         then both (l m) (fun _ => r Whole) (fun x y => (within left (fst x), pair (snd x) (snd y)))
         else nothing)
        (fun _ =>
           if in_right tt
           then both (l Whole) (fun _ => r m)
                  (fun x y => (within right (fst y), pair (snd x) (snd y)))
           else nothing)
  end.

(** [room] is false of what is too short to follow an item. *)
Definition run_repeat (in_item in_tail : unit -> bool) (room : term -> bool)
    (item tail : term -> mode -> search (focus * bindings))
    : term -> mode -> search (focus * (list bindings * bindings)) :=
  fix loop t m :=
    either (each (fun x => (fst x, ([], snd x))) (tail t m)) (fun _ =>
      match t with
      | Cons a d =>
          if room d
          then beside m (in_head d) (InTail a) in_item (fun _ => in_item tt ||| in_tail tt)
                 (item a) (loop d) (fun row rest => (row :: fst rest, snd rest))
          else nothing
      | _ => nothing
      end).

Definition plausible_repeat (item tail : term -> bool) : term -> bool :=
  fix loop t := tail t ||| match t with Cons a d => item a &&& loop d | _ => false end.

Section Matcher.
  Variable G : grammar.

  (** False only if [t] cannot fit [p]. It does not enter non-terminals. *)
  Fixpoint plausible (p : pattern) (t : term) : bool :=
    match p with
    | PLit u => term_eqb u t
    | PClass SymbolNotMentioned => in_class G Symbol t
    | PClass c => in_class G c t
    | PHole | PNt _ => true
    | PBind _ p | PHide p | PSide p _ => plausible p t
    | PCons p q => match t with Cons a d => plausible p a &&& plausible q d | _ => false end
    | PRepeat _ p q => plausible_repeat (plausible p) (plausible q) t
    | PInHole p q => plausible p t &&& anywhere (plausible q) t
    | PUnordered _ => true
    end.

  Section Run.
    Variable ask : oracle.

    Let holds p (_ : unit) := holds_hole (contextual G) p.

    Fixpoint run (p : pattern) (t : term) (m : mode) {struct p} : search (focus * bindings) :=
      match p with
      | PLit u => if suits m None &&& term_eqb u t then only (None, []) else nothing
      | PClass c => if suits m None &&& in_class G c t then only (None, []) else nothing
      | PHole =>
          match m with
          | Whole => if is_hole t then only (None, []) else nothing
          | Around wanted => if wanted t then only (Some (Here, t), []) else nothing
          end
      | PNt n => each (fun f => (f, [])) (ask n m t)
      | PBind x p => each (fun r => (fst r, (x, named t (fst r)) :: snd r)) (run p t m)
      | PCons p q =>
          match t with
          | Cons a d =>
              beside m (in_head d) (InTail a) (holds p) (holds q) (run p a) (run q d) (@app _)
          | _ => nothing
          end
      | PRepeat count p q =>
          each (fun r => (fst r, collect count p (fst (snd r)) ++ snd (snd r)))
            (run_repeat (holds p) (holds q) (fun d => match d with Nil => plausible q Nil | _ => true end) (run p)
               (fun u m => if plausible q u then run q u m else nothing) t m)
      | PInHole p q =>
          bind (run p t (Around (plausible q))) (fun outer =>
            match fst outer with
            | Some (C, u) =>
                each (fun r => (within (compose C) (fst r), snd outer ++ snd r)) (run q u m)
            | None => nothing
            end)
      | PHide p => match m with Whole => run p t m | Around _ => nothing end
      | PSide p condition =>
          such_that (fun r => consistent G (snd r) &&& satisfied G condition (snd r)) (run p t m)
      | PUnordered items =>
          match places t with Some spots => run_bag items spots m | None => nothing end
      end
    with run_bag (items : bag) (spots : list (context * term)) (m : mode) {struct items}
        : search (focus * bindings) :=
      match items, m with
      | BNil, Whole => match spots with [] => only (None, []) | _ => nothing end
      | BRepeat count p, Whole =>
          each (fun rows => (None, collect count p rows))
            (traverse (fun spot => each snd (run p (snd spot) Whole)) spots)
      | BCons p rest, _ =>
          gather (fun s =>
            beside m (compose (fst (fst s))) id
              (holds p) (fun _ => bag_holds_hole (contextual G) rest)
              (run p (snd (fst s))) (run_bag rest (snd s)) (@app _)) (selections spots)
      | _, Around _ => nothing
      end.

    (** A pattern that is a scope of its own, so that its bindings must be consistent. *)
    Definition run_scope (p : pattern) (t : term) (m : mode) : search (focus * bindings) :=
      if plausible p t then such_that (fun r => consistent G (snd r)) (run p t m) else nothing.

    Fixpoint first_fit (ps : list pattern) (t : term) : search focus :=
      match ps with
      | [] => nothing
      | p :: ps =>
          match run_scope p t Whole with
          | Some [] => first_fit ps t
          | Some _ => only None
          | None => None
          end
      end.

    (** One unfolding of the grammar. *)
    Definition expand : oracle := fun n m t =>
      match m with
      | Whole => first_fit (productions G n) t
      | Around _ =>
          option_map (distinct focus_eqb)
            (gather (fun p => each fst (run_scope p t m)) (productions G n))
      end.
  End Run.

  Fixpoint descend (depth : nat) (n : nonterminal) (m : mode) (t : term) : search focus :=
    match depth with O => None | S depth => expand (descend depth) n m t end.

  (** ** Left recursion *)

  Definition fact : Set := nonterminal * focus.
  Definition table : Set := term -> list fact.

  Definition fact_eqb (x y : fact) : bool :=
    Pos.eqb (fst x) (fst y) &&& focus_eqb (snd x) (snd y).

  Definition consult (known : table) : oracle := fun n m t =>
    Some (distinct focus_eqb
            (map snd (filter (fun x => Pos.eqb (fst x) n &&& suits m (snd x)) (known t)))).

  Definition results {A} (s : search A) : list A := match s with Some l => l | None => [] end.

  Definition consequences (known : table) (t : term) : list fact :=
    flat_map (fun n => map (pair n) (results (expand (consult known) n Whole t)
                                     ++ results (expand (consult known) n everywhere t)))
      (nonterminals G).

  Definition extend (below : table) (t : term) (facts : list fact) : table :=
    fun u => if term_eqb u t then facts else below u.

  Fixpoint splits (t : term) : list focus :=
    Some (Here, t) ::
    match t with
    | Cons a d => map (within (in_head d)) (splits a) ++ map (within (InTail a)) (splits d)
    | _ => []
    end.

  (** Every round but the last adds one of the finitely many facts that could hold of [t]. *)
  Definition settle (below : table) (t : term) : table :=
    extend below t
      (saturate fact_eqb (fun facts => consequences (extend below t facts) t)
         (S (length (nonterminals G) * S (length (splits t)))) []).

  Fixpoint tabulate (t : term) : table :=
    settle
      match t with
      | Cons a d => let left := tabulate a in let right := tabulate d in fun u => left u ++ right u
      | _ => fun _ => []
      end t.

  (** ** Entry points *)

  Definition solve (p : pattern) (t : term) (m : mode) : list (focus * bindings) :=
    match run_scope (descend (patience G)) p t m with
    | Some found => found
    | None => results (run_scope (consult (tabulate t)) p t m)
    end.

  (** The bindings of every match. *)
  Definition match_all (p : pattern) (t : term) : list bindings := map snd (solve p t Whole).

  Definition matchb (p : pattern) (t : term) : bool :=
    match solve p t Whole with [] => false | _ => true end.

  Definition decompose_all (p : pattern) (t : term) : list (context * term * bindings) :=
    flat_map (fun r => match fst r with Some split => [(split, snd r)] | None => [] end)
      (solve p t everywhere).
End Matcher.

(** ** Building a grammar *)

Section Contextual.
  Variable rules : rule_table.

  Let among (ns : list nonterminal) : nonterminal -> bool :=
    let set := fold_right (fun n => PositiveMap.add n tt) (PositiveMap.empty unit) ns in
    fun n => PositiveMap.mem n set.

  Let holders (known : nonterminal -> bool) : list nonterminal :=
    map fst (filter (fun rule => any (holds_hole known) (snd rule)) (PositiveMap.elements rules)).

  (** Checking the fixed point once it is found is shorter than proving that it is one. *)
  Definition find_contextual : nonterminal -> bool :=
    let found :=
      among (saturate Pos.eqb (fun ns => holders (among ns)) (PositiveMap.cardinal rules) []) in
    if all found (holders found) then found else fun _ => true.

  Lemma find_contextual_closed n p :
    In p (alternatives rules n) -> holds_hole find_contextual p = true -> find_contextual n = true.
  Proof.
    unfold find_contextual, alternatives. destruct (all _ _) eqn:closed; [|reflexivity].
    destruct (PositiveMap.find n rules) as [ps|] eqn:E; [intros Hp Hhole|easy].
    apply (proj1 (all_spec _ _) closed), (in_map fst _ (n, ps)), filter_In.
    split; [now apply PositiveMap.elements_correct|]. apply any_spec; eauto.
  Qed.
End Contextual.

(** [descend] without its shortcuts. *)
Fixpoint probe (G : grammar) (depth : nat) (n : nonterminal) (m : mode) (t : term) : search focus :=
  match depth with
  | O => None
  | S depth => gather (fun p => each fst (run G (probe G depth) p t m)) (productions G n)
  end.

(** No production can take an atom apart, so a long descent into one is going round in circles.
    A wrong guess costs time and nothing else. *)
Definition looks_left_recursive (G : grammar) : bool :=
  let depth := S (length (nonterminals G)) in
  let loops n m := match probe G depth n m (Opaque "") with None => true | _ => false end in
  any (fun n => loops n Whole ||| loops n everywhere) (nonterminals G).

Definition table_of (rules : list (nonterminal * list pattern)) : rule_table :=
  fold_right (fun rule => PositiveMap.add (fst rule) (snd rule)) (PositiveMap.empty _) rules.

(** Deeper than any term that a test would hold, and still built in a millisecond. *)
Definition long_descent : nat := Pos.to_nat 50000.

(** Enough for most parts of a left-recursive grammar that are not left-recursive themselves. *)
Definition short_descent : nat := 60.

(** Repeated names must be identical and side conditions hold, until [configure] says otherwise. *)
Definition make_grammar (rules : list (nonterminal * list pattern)) (literals : list string)
    : grammar :=
  let table := table_of rules in
  let contextual := find_contextual table in
  let with_patience depth :=
    Build_grammar table literals term_eqb (fun _ _ => true) depth contextual
      (find_contextual_closed table) in
  with_patience (if looks_left_recursive (with_patience 0) then short_descent else long_descent).

Definition configure (G : grammar) (equivalent : term -> term -> bool)
    (satisfied : string -> bindings -> bool) : grammar :=
  Build_grammar (grammar_rules G) (literals G) equivalent satisfied (patience G) (contextual G)
    (contextual_closed G).
