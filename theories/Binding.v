(** * Binding forms

    Terms keep their names, as in Redex. [resolve] reads a language's binding forms to say of
    each symbol in a term whether it binds, is bound or is free. Everything else is a plain
    traversal of the result: alpha-equivalence forgets the bound names, freshening changes them,
    and substitution replaces the free ones. *)

From Reduct Require Export Matcher Names.

(** ** Declarations *)

(** What a form does with one of its parts. *)
Inductive use : Set :=
| Fixed     (** a literal *)
| Subterm
| Binds     (** the form binds the names that this part offers *)
| Exports.  (** the form offers them to the form around it *)

(** [(λ (x ...) e #:refers-to (shadow x ...))] is
    [SList [SFixed; SRepeat (SPart "x" Binds) 0 SFixed; SRefers ["x"] (SPart "e" Subterm)]].
    A list of parts stands for all the names they offer, of which earlier ones hide later ones. *)
Inductive shape : Set :=
| SPart (name : string) (u : use)
| SCons (head tail : shape)
| SRepeat (item : shape) (after : nat) (tail : shape)  (** [after] items follow the repetitions *)
| SChain (name : string) (imports exports : list string)  (** [#:...bind] *)
    (item : shape) (after : nat) (tail : shape)
| SRefers (parts : list string) (s : shape).

Notation SFixed := (SPart "" Fixed).
Definition SList (items : list shape) : shape := fold_right SCons SFixed items.

Record form : Set := Form { form_pattern : pattern; form_shape : shape; form_exports : list string }.

Record scoping : Type := Scoping { scoping_grammar : grammar; forms : list form }.

(** ** One form *)

(** The names that each part offers; a part under an ellipsis has an entry for each repetition. *)
Definition offers : Set := list (string * list string).

Definition offered (o : offers) (parts : list string) : list string :=
  flat_map (fun x => flat_map (fun e => if string_eqb x (fst e) then snd e else []) o) parts.

Fixpoint part_names (s : shape) : list string :=
  match s with
  | SPart x _ => [x]
  | SCons a d | SRepeat a _ d => part_names a ++ part_names d
  | SChain x _ _ a _ d => x :: part_names a ++ part_names d
  | SRefers _ s => part_names s
  end.

Fixpoint longer (n : nat) (t : term) : bool :=
  match t, n with Cons _ d, S n => longer n d | Cons _ _, O => true | _, _ => false end.

(** Folds over the items of [t] but the last [after], which go to [finish] as a list. *)
Definition repetitions {A} (after : nat) (step : term -> A -> A) (finish : term -> A) : term -> A :=
  fix loop t :=
    match t with Cons a d => if longer after t then step a (loop d) else finish t | _ => finish t end.

(** How to read the parts of a term: the use of each, and the names that come into scope there. *)
Inductive role : Set := RPart (u : use) (imported : list string) | RCons (head tail : role).

Section Shape.
  Variable exported : term -> list string.

  (** Whether a form further out binds what this one exports. If none does, those names are free. *)
  Variable claimed : bool.

  Definition effective (u : use) : use :=
    match u with Exports => if claimed then Binds else Subterm | _ => u end.

  Fixpoint shape_offers (s : shape) (t : term) : offers :=
    match s with
    | SPart x u => match effective u with Binds => [(x, exported t)] | _ => [] end
    | SCons s r => match t with Cons a d => shape_offers s a ++ shape_offers r d | _ => [] end
    | SRepeat s after r => repetitions after (fun a o => shape_offers s a ++ o) (shape_offers r) t
    | SChain x _ exports s after r =>
        let link a rest := offered ((x, rest) :: shape_offers s a) exports in
        (x, repetitions after link (fun _ => []) t)
        :: repetitions after (fun _ o => o) (shape_offers r) t
    | SRefers _ s => shape_offers s t
    end.

  (** Inside a repetition, the names of its parts mean the parts of that repetition. *)
  Definition narrow (o : offers) (s : shape) (t : term) : offers :=
    shape_offers s t ++ filter (fun e => negb (among (part_names s) (fst e))) o.

  Fixpoint shape_role (s : shape) (o : offers) (imported : list string) (t : term) : role :=
    match s with
    | SPart _ u => RPart (effective u) imported
    | SCons s r =>
        match t with
        | Cons a d => RCons (shape_role s o imported a) (shape_role r o imported d)
        | _ => RPart Fixed []
        end
    | SRepeat s after r =>
        repetitions after (fun a => RCons (shape_role s (narrow o s a) imported a))
          (shape_role r o imported) t
    | SChain x imports exports s after r =>
        (* Each link gives what it exports, and its role once told what the earlier links import. *)
        let link a (rest : list string * (list string -> role)) :=
          let own := (x, fst rest) :: shape_offers s a in
          (offered own exports,
           fun earlier => RCons (shape_role s own earlier a) (snd rest (offered own imports ++ earlier))) in
        snd (repetitions after link (fun t => ([], fun _ => shape_role r o imported t)) t) imported
    | SRefers parts s => shape_role s o (offered o parts ++ imported) t
    end.
End Shape.

(** ** Whole terms *)

Inductive resolved : Set :=
| Atom (t : term)
| Free (x : string)
| Binder (x : string)
| Bound (x : string) (index : nat)  (** de Bruijn's *)
| Pair (head tail : resolved).

Fixpoint position (x : string) (scope : list string) : option nat :=
  match scope with
  | [] => None
  | y :: scope => if string_eqb x y then Some O else option_map S (position x scope)
  end.

Definition occurrence (scope : list string) (x : string) : resolved :=
  match position x scope with Some i => Bound x i | None => Free x end.

Fixpoint plain_role (t : term) : role :=
  match t with Cons _ d => RCons (RPart Subterm []) (plain_role d) | _ => RPart Subterm [] end.

Fixpoint height (t : term) : nat :=
  match t with Cons a d => Nat.max (S (height a)) (height d) | _ => O end.

Fixpoint rebuild (bound : string -> string) (free : string -> term) (r : resolved) : term :=
  match r with
  | Atom t => t
  | Free x => free x
  | Binder x | Bound x _ => Sym (bound x)
  | Pair a d => Cons (rebuild bound free a) (rebuild bound free d)
  end.

Fixpoint free_in (r : resolved) : list string :=
  match r with Free x => [x] | Pair a d => free_in a ++ free_in d | _ => [] end.

Fixpoint binders_in (r : resolved) : list string :=
  match r with Binder x => [x] | Pair a d => binders_in a ++ binders_in d | _ => [] end.

Fixpoint forget_names (r : resolved) : term :=
  match r with
  | Atom t => hide_holes t
  | Free x => Sym x
  | Binder _ => Opaque "binder"
  | Bound _ i => Cons (Opaque "bound") (Int (Z.of_nat i))
  | Pair a d => Cons (forget_names a) (forget_names d)
  end.

Definition replacement (table : list (string * term)) (x : string) : term :=
  match assoc x table with Some t => t | None => Sym x end.

(** Where a pattern may take binding forms apart, so that they must be freshened first. *)
Inductive plan : Set :=
| Keep
| Open (inside : plan)     (** this term, if it is a binding form *)
| Both (head tail : plan)
| Along (item : plan)      (** each item of this list *)
| Everywhere.

Section Terms.
  Variable L : scoping.

  Definition is_literal (x : string) : bool := among (literals (scoping_grammar L)) x.

  Definition form_of (t : term) : option form :=
    find (fun f => matchb (scoping_grammar L) (form_pattern f) t) (forms L).

  Fixpoint exported_within (depth : nat) (t : term) : list string :=
    match t, depth with
    | Sym x, _ => if is_literal x then [] else [x]
    | Cons _ _, S depth =>
        match form_of t with
        | Some f => offered (shape_offers (exported_within depth) true (form_shape f) t) (form_exports f)
        | None => []
        end
    | _, _ => []
    end.

  (** The names that a term offers when it stands where a form expects a binder. *)
  Definition exported (t : term) : list string := exported_within (height t) t.

  Definition role_of (claimed : bool) (t : term) : role :=
    match form_of t with
    | Some f =>
        shape_role exported claimed (form_shape f) (shape_offers exported claimed (form_shape f) t) [] t
    | None => plain_role t
    end.

  Fixpoint resolve_as (r : role) (scope : list string) (t : term) {struct t} : resolved :=
    let scope := match r with RPart _ imported => imported ++ scope | _ => scope end in
    match t, r with
    | _, RPart Fixed _ => Atom t
    | Sym x, RPart Binds _ => if is_literal x then Free x else Binder x
    | Sym x, _ => occurrence scope x
    | Cons a d, _ =>
        match match r with
              | RPart Binds _ => role_of true t
              | RPart _ _ => role_of false t
              | _ => r
              end with
        | RCons ra rd => Pair (resolve_as ra scope a) (resolve_as rd scope d)
        | _ => Atom t
        end
    | _, _ => Atom t
    end.

  Definition resolve : list string -> term -> resolved := resolve_as (RPart Subterm []).

  (** Literals count as free, unless they are the fixed parts of a binding form. *)
  Definition free_symbols (t : term) : list string := free_in (resolve [] t).

  Definition nameless (t : term) : term := forget_names (resolve [] t).

  Definition alpha_equivalent (t u : term) : Prop := nameless t = nameless u.

  Definition alpha_eqb (t u : term) : bool := term_eqb (nameless t) (nameless u).

  (** The binders that could capture a free symbol of a replacement. *)
  Definition captors (r : resolved) (table : list (string * term)) : list string :=
    filter (among (flat_map (fun e => free_symbols (snd e)) table)) (binders_in r).

  (** Simultaneous substitution. Only the captors are renamed. *)
  Definition substitute (t : term) (table : list (string * term)) : term :=
    let r := resolve [] t in
    let used := symbols t ++ flat_map (fun e => symbols (snd e)) table ++ literals (scoping_grammar L) in
    rebuild (renamed (fresh_names used (captors r table))) (replacement table) r.

  (** ** Freshening

      These functions take the names in use and return them with those that they have added. *)

  Definition bound_by (t : term) : list string :=
    match form_of t with
    | Some f => flat_map snd (shape_offers exported false (form_shape f) t)
    | None => []
    end.

  Definition open_form (used : list string) (t : term) : term * list string :=
    match fresh_names used (bound_by t) with
    | [] => (t, used)
    | names => (rebuild (renamed names) Sym (resolve [] t), map snd names ++ used)
    end.

  Definition freshener : Type := list string -> term -> term * list string.

  Definition in_pair (head tail : freshener) : freshener := fun used t =>
    match t with
    | Cons a d => let (a, used) := head used a in let (d, used) := tail used d in (Cons a d, used)
    | _ => (t, used)
    end.

  Definition in_items (item : freshener) : freshener :=
    fix loop used t :=
      match t with
      | Cons a d => let (a, used) := item used a in let (d, used) := loop used d in (Cons a d, used)
      | _ => (t, used)
      end.

  Fixpoint open_all (depth : nat) (used : list string) (t : term) : term * list string :=
    match depth with
    | O => (t, used)
    | S depth => let (t, used) := open_form used t in in_items (open_all depth) used t
    end.

  Fixpoint follow (p : plan) (used : list string) (t : term) : term * list string :=
    match p with
    | Keep => (t, used)
    | Open p => let (t, used) := open_form used t in follow p used t
    | Both p q => in_pair (follow p) (follow q) used t
    | Along p => in_items (follow p) used t
    | Everywhere => open_all (height t) used t
    end.

  Definition in_use (others t : term) : list string :=
    numeral (hash_term 0 (Cons others t)) :: symbols t ++ symbols others ++ literals (scoping_grammar L).

  (** The new names occur neither in [t] nor in [others]. *)
  Definition freshen (p : plan) (others t : term) : term :=
    fst (follow p (in_use others t) t).
End Terms.

(** ** Languages *)

Fixpoint has_condition (p : pattern) : bool :=
  match p with
  | PLit _ | PClass _ | PHole | PNt _ => false
  | PSide _ _ => true
  | PBind _ p | PHide p => has_condition p
  | PCons p q | PRepeat _ p q | PInHole p q => has_condition p ||| has_condition q
  | PUnordered items => bag_has_condition items
  end
with bag_has_condition (items : bag) : bool :=
  match items with
  | BNil => false
  | BRepeat _ p => has_condition p
  | BCons p rest => has_condition p ||| bag_has_condition rest
  end.

Record language : Type := {
  grammar_of :> grammar;
  scoping_of :> scoping;
  conditional : bool  (** whether a production has a side condition *)
}.

Definition language_with (same : term -> term -> bool) (G : grammar) (fs : list form) : language :=
  {| grammar_of := configure G same (fun _ _ => true);
     scoping_of := Scoping G fs;
     conditional := any (fun n => any has_condition (productions G n)) (nonterminals G) |}.

(** Without binding forms, the terms of a repeated name are compared by [same]. *)
Definition plain_language (same : term -> term -> bool) (G : grammar) : language :=
  language_with same G [].

Definition binding_language (G : grammar) (fs : list form) : language :=
  language_with (alpha_eqb (Scoping G fs)) G fs.
