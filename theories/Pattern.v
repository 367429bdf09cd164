(** * Patterns, bindings and grammars *)

From Coq Require Import FMapPositive.
From Reduct Require Export Term.

(** ** Bindings *)

(** What a pattern variable stands for. Each ellipsis above it adds one [VSeq]. *)
Inductive value : Set :=
| VTerm (t : term)
| VContext (C : context)
| VSeq (items : list value).

Fixpoint value_term (v : value) : term :=
  match v with
  | VTerm t => t
  | VContext C => context_term C
  | VSeq items => of_list (map value_term items)
  end.

(** All values of one [Var] must be equivalent; all those of one [Mismatch] ([x_!_1]), at
    whatever depth, must differ. *)
Inductive binder : Set := Var (name : string) | Mismatch (name : string).

(** One entry for each binder in the pattern, from left to right. A name that the pattern
    repeats has several entries, which [consistent] compares. *)
Definition bindings : Set := list (binder * value).

Fixpoint lookup (x : string) (b : bindings) : option value :=
  match b with
  | [] => None
  | (Var y, v) :: b => if string_eqb x y then Some v else lookup x b
  | _ :: b => lookup x b
  end.

Section Consistency.
  Variable equivalent : term -> term -> bool.

  Fixpoint equivalent_values (v w : value) : bool :=
    match v, w with
    | VSeq vs, VSeq ws =>
        (fix each vs ws :=
           match vs, ws with
           | [], [] => true
           | v :: vs, w :: ws => equivalent_values v w &&& each vs ws
           | _, _ => false
           end) vs ws
    | _, _ => equivalent (value_term v) (value_term w)
    end.

  Fixpoint leaves (v : value) : list term :=
    match v with VSeq items => flat_map leaves items | _ => [value_term v] end.

  Fixpoint mismatched (x : string) (b : bindings) : list term :=
    match b with
    | [] => []
    | (Mismatch y, v) :: b => if string_eqb x y then leaves v ++ mismatched x b else mismatched x b
    | _ :: b => mismatched x b
    end.

  Fixpoint all_differ (ts : list term) : bool :=
    match ts with [] => true | t :: ts => negb (any (equivalent t) ts) &&& all_differ ts end.

  Fixpoint consistent_by (b : bindings) : bool :=
    match b with
    | [] => true
    | (Var x, v) :: b =>
        match lookup x b with
        | Some w => equivalent_values v w &&& consistent_by b
        | None => consistent_by b
        end
    | (Mismatch x, v) :: b => all_differ (leaves v ++ mismatched x b) &&& consistent_by b
    end.
End Consistency.

(** ** Patterns *)

Inductive class : Set :=
| Any | Number | Natural | Integer | Real | Boolean | Text (** [string] *)
| Symbol                                                   (** [variable] *)
| SymbolExcept (names : list string)
| SymbolPrefix (prefix : string)
| SymbolNotMentioned.

Definition nonterminal : Set := positive.

(** [(λ (x ...) e)] is [PList [PLit (Sym "λ"); PRepeat None x PNil; e]]. *)
Inductive pattern : Set :=
| PLit (t : term)
| PClass (c : class)
| PHole
| PNt (n : nonterminal)
| PBind (x : binder) (p : pattern)
| PCons (head tail : pattern)
| PRepeat (count : option binder) (item tail : pattern)  (** [(item ..._count . tail)] *)
| PInHole (outer inner : pattern)
| PHide (p : pattern)
| PSide (p : pattern) (condition : string)               (** the grammar says what it means *)
| PUnordered (items : bag)
(** The parts of [(unordered p ...)]. The ellipsis, if there is one, comes last. *)
with bag : Set :=
| BNil
| BRepeat (count : option binder) (item : pattern)
| BCons (item : pattern) (rest : bag).

Notation PNil := (PLit Nil).
Notation PAny := (PClass Any).
Notation PName x := (PBind (Var x)).
Notation PMismatch x := (PBind (Mismatch x)).

Definition PList (items : list pattern) : pattern := fold_right PCons PNil items.

Definition count_binders (count : option binder) : list binder :=
  match count with Some x => [x] | None => [] end.

Fixpoint binders (p : pattern) : list binder :=
  match p with
  | PLit _ | PClass _ | PHole | PNt _ => []
  | PBind x p => x :: binders p
  | PCons p q | PInHole p q => binders p ++ binders q
  | PRepeat count p q => (count_binders count ++ binders p) ++ binders q
  | PHide p | PSide p _ => binders p
  | PUnordered items => bag_binders items
  end
with bag_binders (items : bag) : list binder :=
  match items with
  | BNil => []
  | BRepeat count p => count_binders count ++ binders p
  | BCons p rest => binders p ++ bag_binders rest
  end.

Definition first_value (row : bindings) : value :=
  match row with (_, v) :: _ => v | [] => VSeq [] end.

Fixpoint columns (xs : list binder) (rows : list bindings) : bindings :=
  match xs with
  | [] => []
  | x :: xs => (x, VSeq (map first_value rows)) :: columns xs (map (@tl _) rows)
  end.

(** The bindings of [p ..._count], from those of each repetition. *)
Definition collect (count : option binder) (p : pattern) (rows : list bindings) : bindings :=
  map (fun x => (x, VTerm (Int (Z.of_nat (length rows))))) (count_binders count)
  ++ columns (binders p) rows.

(** Whether a pattern can hold the hole of a decomposition, given which non-terminals can. *)
Fixpoint holds_hole (contextual : nonterminal -> bool) (p : pattern) : bool :=
  match p with
  | PLit _ | PClass _ | PHide _ => false
  | PHole => true
  | PNt n => contextual n
  | PBind _ p | PSide p _ | PInHole _ p => holds_hole contextual p
  | PCons p q | PRepeat _ p q => holds_hole contextual p ||| holds_hole contextual q
  | PUnordered items => bag_holds_hole contextual items
  end
with bag_holds_hole (contextual : nonterminal -> bool) (items : bag) : bool :=
  match items with
  | BCons p rest => holds_hole contextual p ||| bag_holds_hole contextual rest
  | _ => false
  end.

(** ** Grammars *)

Definition rule_table : Type := PositiveMap.t (list pattern).

Definition alternatives (rules : rule_table) (n : nonterminal) : list pattern :=
  match PositiveMap.find n rules with Some ps => ps | None => [] end.

(** Built by [Matcher.make_grammar]. The last three fields only guide the matcher's search:
    the judgments do not mention them. *)
Record grammar : Type := {
  grammar_rules : rule_table;
  literals : list string;             (** what [variable-not-otherwise-mentioned] excludes *)
  equivalent : term -> term -> bool;  (** how the terms of a repeated name are compared *)
  satisfied : string -> bindings -> bool;  (** the side conditions, by name *)
  patience : nat;                     (** how deep to descend before suspecting left recursion *)
  contextual : nonterminal -> bool;
  contextual_closed : forall n p,
    In p (alternatives grammar_rules n) -> holds_hole contextual p = true -> contextual n = true
}.

Definition productions (G : grammar) : nonterminal -> list pattern :=
  alternatives (grammar_rules G).

Definition nonterminals (G : grammar) : list nonterminal :=
  map fst (PositiveMap.elements (grammar_rules G)).

Lemma nonterminals_complete G n p : In p (productions G n) -> In n (nonterminals G).
Proof.
  unfold productions, alternatives. destruct (PositiveMap.find _ _) eqn:E; [intros _|easy].
  exact (in_map fst _ _ (PositiveMap.elements_correct _ _ E)).
Qed.

Definition consistent (G : grammar) : bindings -> bool := consistent_by (equivalent G).

Definition in_class (G : grammar) (c : class) (t : term) : bool :=
  match c, t with
  | Any, _ | (Number | Real), (Int _ | Rat _ _ | Float _) | Integer, Int _
  | Boolean, Bool _ | Text, Str _ | Symbol, Sym _ => true
  | Natural, Int n => Z.leb 0 n
  | SymbolExcept names, Sym s => negb (any (string_eqb s) names)
  | SymbolPrefix prefix, Sym s => String.prefix prefix s
  | SymbolNotMentioned, Sym s => negb (any (string_eqb s) (literals G))
  | _, _ => false
  end.
