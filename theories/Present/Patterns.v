(** * The formula of a pattern

    [(λ (x ...) e)], given the variables [xs] and [e], has the formula
    [Forall is_x xs /\ is_e e /\ K <{ ("λ" (xs …) e) }>]. The exporter prints the same formula,
    and Coq finds the two convertible; that it means what the pattern does is proved here, once.

    internal/export/present/pattern.go follows this file case by case. *)

From Reduct Require Export Present.Formula Proofs.Meaning.
Local Open Scope formula_scope.

(** The predicates that stand for the non-terminals of a language. A non-terminal that [terms]
    leaves out stands for itself; one that [contexts] leaves out never holds the hole. *)
Record view : Type := View {
  viewed : language;
  strict : bool;  (** whether the terms of a repeated name must be identical *)
  terms : list (nonterminal * (term -> Prop));
  contexts : list (nonterminal * (context -> Prop))
}.

Fixpoint entry {A} (n : nonterminal) (table : list (nonterminal * A)) : option A :=
  match table with
  | [] => None
  | (m, a) :: table => if Pos.eqb n m then Some a else entry n table
  end.

Definition term_of_kind (V : view) (n : nonterminal) : term -> Prop :=
  match entry n (terms V) with Some Q => Q | None => Member (viewed V) n end.

Definition context_of_kind (V : view) (n : nonterminal) : context -> Prop :=
  match entry n (contexts V) with Some Q => Q | None => fun _ => False end.

Definition is_context (V : view) (n : nonterminal) : bool :=
  match entry n (contexts V) with Some _ => true | None => false end.

Definition reading_of (V : view) : reading := fun n t f =>
  match f with
  | None => term_of_kind V n t
  | Some (C, u) => t = plug C u /\ context_of_kind V n C
  end.

Notation holed V := (holds_hole (is_context V)).

Definition repeat_slots (count : option binder) (item : signature) : signature :=
  map (fun x => (x, OfCount)) (count_binders count) ++ deeper item.

(** The variables of a pattern, which is the context of an [in-hole] if [around]. *)
Fixpoint slots (V : view) (around : bool) (p : pattern) : signature :=
  match p with
  | PLit _ | PClass _ | PHole | PNt _ => []
  | PBind x p => (x, if around then OfContext else OfTerm) :: slots V around p
  | PCons p q =>
      if around &&& holed V p then slots V true p ++ slots V false q
      else slots V false p ++ slots V around q
  | PRepeat count p q => repeat_slots count (slots V false p) ++ slots V around q
  | PInHole p q => slots V true p ++ slots V around q
  | PHide p | PSide p _ => slots V false p
  | PUnordered items => bag_slots V items
  end
with bag_slots (V : view) (items : bag) : signature :=
  match items with
  | BNil => []
  | BRepeat count p => repeat_slots count (slots V false p)
  | BCons p rest => slots V false p ++ bag_slots V rest
  end.

(** There is no side condition, and a context has one place for its hole. *)
Fixpoint plain (V : view) (around : bool) (p : pattern) : bool :=
  match p with
  | PLit _ | PClass _ | PHole | PNt _ => true
  | PBind _ p => plain V around p
  | PCons p q =>
      if around &&& holed V p then negb (holed V q) &&& plain V true p &&& plain V false q
      else plain V false p &&& plain V around q
  | PRepeat _ p q => negb (around &&& holed V p) &&& plain V false p &&& plain V around q
  | PInHole p q => plain V true p &&& plain V around q
  | PHide p => plain V false p
  | PSide _ _ => false
  | PUnordered items => negb (around &&& holed V (PUnordered items)) &&& bag_plain V items
  end
with bag_plain (V : view) (items : bag) : bool :=
  match items with
  | BNil => true
  | BRepeat _ p => plain V false p
  | BCons p rest => plain V false p &&& bag_plain V rest
  end.

(** A pattern without parts is a test, or for [any] not even that. *)
Inductive leaf : Type := NoLeaf | Anything | Test (Q : term -> Prop).

Fixpoint leaf_of (V : view) (p : pattern) : leaf :=
  match p with
  | PClass Any => Anything
  | PClass c => Test (Is (viewed V) c)
  | PHole => Test (fun t => is_hole t = true)
  | PNt n => Test (term_of_kind V n)
  | PHide p => leaf_of V p
  | _ => NoLeaf
  end.

Definition tested {A} (l : leaf) (how : (term -> Prop) -> A -> Prop) (a : A) : formula A :=
  match l with Test Q => given (how Q a) (ret a) | _ => ret a end.

Definition one_term (l : leaf) : term -> formula term := tested l (fun Q => Q).
Definition all_terms (l : leaf) : list term -> formula (list term) := tested l (@Forall term).

Definition is_leaf (V : view) (p : pattern) : bool :=
  match leaf_of V p with NoLeaf => false | _ => true end.

Definition in_turn {A B X} (sg : signature) (first : env -> formula A) (second : env -> formula B)
    (join : A -> B -> X) (e : env) : formula X :=
  cut sg e (fun e1 e2 => a <- first e1;; b <- second e2;; ret (join a b)).

Definition any_items (item : env -> formula term) (cols : env) : formula (list term) :=
  some (fun l => given (along l cols (fun t row => holds (item row) (eq t))) (ret l)).

Definition items_formula (V : view) (p : pattern) (item : env -> formula term) (cols : env)
    : formula (list term) :=
  if is_leaf V p then some (all_terms (leaf_of V p)) else
  match p, cols with
  | PBind _ q, [(_, Typed (OfList OfTerm) l)] =>
      if is_leaf V q then all_terms (leaf_of V q) l else any_items item cols
  | _, _ => any_items item cols
  end.

Definition counted (count : option binder) (items : env -> formula (list term)) (e : env)
    : formula (list term) :=
  match count, e with
  | None, _ => items e
  | Some _, (_, Typed OfCount n) :: e => l <- items e;; given (length l = n) (ret l)
  | _, _ => absurd
  end.

Fixpoint term_formula (V : view) (p : pattern) (e : env) {struct p} : formula term :=
  match p with
  | PLit u => ret u
  | PClass _ | PHole | PNt _ => some (one_term (leaf_of V p))
  | PBind _ p =>
      match e with
      | (_, Typed OfTerm t) :: e =>
          if is_leaf V p then one_term (leaf_of V p) t
          else u <- term_formula V p e;; given (t = u) (ret u)
      | _ => absurd
      end
  | PCons p q => in_turn (slots V false p) (term_formula V p) (term_formula V q) Cons e
  | PRepeat count p q =>
      in_turn (repeat_slots count (slots V false p))
        (counted count (items_formula V p (term_formula V p))) (term_formula V q) prepend e
  | PInHole p q => in_turn (slots V true p) (context_formula V p) (term_formula V q) plug e
  | PHide p => term_formula V p e
  | PSide _ _ => absurd
  | PUnordered items =>
      r <- bag_formula V items e;;
      some (fun l => given (Shuffle (fst r) (snd r) l) (ret (of_list l)))
  end

with context_formula (V : view) (p : pattern) (e : env) {struct p} : formula context :=
  match p with
  | PHole => ret Here
  | PNt n => some (fun C => given (context_of_kind V n C) (ret C))
  | PBind _ p =>
      match e with
      | (_, Typed OfContext C) :: e =>
          match p with
          | PNt n => given (context_of_kind V n C) (ret C)
          | _ => D <- context_formula V p e;; given (C = D) (ret D)
          end
      | _ => absurd
      end
  | PCons p q =>
      if holed V p then in_turn (slots V true p) (context_formula V p) (term_formula V q) InHead e
      else in_turn (slots V false p) (term_formula V p) (context_formula V q) InTail e
  | PRepeat count p q =>
      in_turn (repeat_slots count (slots V false p))
        (counted count (items_formula V p (term_formula V p))) (context_formula V q) InTails e
  | PInHole p q => in_turn (slots V true p) (context_formula V p) (context_formula V q) compose e
  | _ => absurd
  end

(** The items that the patterns take, and those left to the ellipsis. *)
with bag_formula (V : view) (items : bag) (e : env) {struct items} : formula (list term * list term) :=
  match items with
  | BNil => ret ([], [])
  | BRepeat count p => l <- counted count (items_formula V p (term_formula V p)) e;; ret ([], l)
  | BCons p rest =>
      in_turn (slots V false p) (term_formula V p) (bag_formula V rest)
        (fun a r => (a :: fst r, snd r)) e
  end.

(** ** Repeated names and [_!_] *)

Definition same (V : view) (v w : typed) : Prop :=
  match v, w with
  | Typed OfTerm t, Typed OfTerm u => if strict V then t = u else Equiv (viewed V) t u
  | Typed OfCount m, Typed OfCount n => m = n
  | Typed (OfList OfTerm) l, Typed (OfList OfTerm) k =>
      if strict V then l = k else Forall2 (Equiv (viewed V)) l k
  | _, _ => Alike (viewed V) v w
  end.

Definition typed_leaves (v : typed) : list term :=
  match v with
  | Typed OfTerm t => [t]
  | Typed (OfList OfTerm) l => l
  | _ => leaves (value_of v)
  end.

Fixpoint mismatched_terms (x : string) (e : env) : list term :=
  match e with
  | [] => []
  | (Mismatch y, v) :: e =>
      if string_eqb x y then typed_leaves v ++ mismatched_terms x e else mismatched_terms x e
  | _ :: e => mismatched_terms x e
  end.

Fixpoint consistency {A} (V : view) (e : env) (rest : formula A) : formula A :=
  match e with
  | [] => rest
  | (Var x, v) :: e =>
      match find_var x e with
      | Some w => given (same V v w) (consistency V e rest)
      | None => consistency V e rest
      end
  | (Mismatch x, v) :: e =>
      given (Differ (viewed V) (typed_leaves v ++ mismatched_terms x e)) (consistency V e rest)
  end.

(** A pattern that is a scope of its own. *)
Definition scope_formula {A} (V : view) (sg : signature) (F : env -> formula A) : formula A :=
  e <- declare sg;; a <- F e;; consistency V e (ret a).

Definition term_scope (V : view) (p : pattern) : formula term :=
  scope_formula V (slots V false p) (term_formula V p).

Definition context_scope (V : view) (p : pattern) : formula context :=
  scope_formula V (slots V true p) (context_formula V p).
