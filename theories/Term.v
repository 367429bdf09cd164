(** * Terms and contexts

    A term is an S-expression, as in Redex: lists are chains of [Cons] that end in [Nil].
    A context is a term with one marked position.

    [vm_compute] evaluates arguments first, so the library spells conjunctions that should stop
    early with [&&&] and [|||], and uses [any] and [all] for [existsb] and [forallb]. *)

From Coq Require Export Bool List BinNat BinInt.
From Coq Require Import Ascii.
From Coq Require String.
Export ListNotations String.StringSyntax.
#[global] Open Scope lazy_bool_scope.

Notation string := String.string.
Bind Scope string_scope with String.string.
Delimit Scope string_scope with string.

Inductive term : Set :=
| Nil
| Cons (head tail : term)
| Sym (name : string)              (** text is UTF-8 *)
| Int (value : Z)
| Rat (num : Z) (den : positive)   (** in lowest terms, and not whole *)
| Float (bits : N)                 (** the IEEE 754 double, bit for bit *)
| Str (text : string)
| Bool (value : bool)
| Char (code : N)
| Keyword (name : string)
| Opaque (printed : string)        (** any other Racket value, known by its printed form *)
| Hole
| HiddenHole.                      (** a hole that plugging passes over *)

(** ** Lists *)

Section Quantifiers.
  Context {A : Type} (test : A -> bool).

  Fixpoint any (l : list A) : bool :=
    match l with [] => false | a :: l => test a ||| any l end.

  Fixpoint all (l : list A) : bool :=
    match l with [] => true | a :: l => test a &&& all l end.

  Lemma any_spec l : any l = true <-> exists a, In a l /\ test a = true.
  Proof. exact (existsb_exists test l). Qed.

  Lemma all_spec l : all l = true <-> forall a, In a l -> test a = true.
  Proof. exact (forallb_forall test l). Qed.
End Quantifiers.

Lemma and_true (a b : bool) : a &&& b = true <-> a = true /\ b = true.
Proof. exact (andb_true_iff a b). Qed.

Lemma or_true (a b : bool) : a ||| b = true <-> a = true \/ b = true.
Proof. exact (orb_true_iff a b). Qed.

(** [prepend [a; b] t] is [(a b . t)]. *)
Fixpoint prepend (items : list term) (tail : term) : term :=
  match items with [] => tail | a :: items => Cons a (prepend items tail) end.

Definition of_list (items : list term) : term := prepend items Nil.

Fixpoint to_list (t : term) : option (list term) :=
  match t with
  | Nil => Some []
  | Cons a d => option_map (cons a) (to_list d)
  | _ => None
  end.

Lemma to_list_spec t items : to_list t = Some items <-> t = of_list items.
Proof.
  unfold of_list; split.
  - revert items; induction t; simpl; intros items H; try discriminate.
    + now injection H as <-.
    + destruct (to_list t2); [injection H as <-|discriminate]. simpl. f_equal; auto.
  - intros ->. induction items as [|a items IH]; simpl; now rewrite ?IH.
Qed.

(** ** Equality *)

(** [Ascii.eqb] with the comparison of bits written out: symbols are compared all the time. *)
Definition ascii_eqb : ascii -> ascii -> bool := Eval cbv in Ascii.eqb.

Fixpoint string_eqb (s r : string) : bool :=
  match s, r with
  | String.EmptyString, String.EmptyString => true
  | String.String a s, String.String b r => ascii_eqb a b &&& string_eqb s r
  | _, _ => false
  end.

Lemma string_eqb_eq s r : string_eqb s r = true <-> s = r.
Proof. exact (String.eqb_eq s r). Qed.

Fixpoint term_eqb (t u : term) : bool :=
  match t with
  | Nil => match u with Nil => true | _ => false end
  | Cons a d => match u with Cons b e => term_eqb a b &&& term_eqb d e | _ => false end
  | Sym s => match u with Sym r => string_eqb s r | _ => false end
  | Int m => match u with Int n => Z.eqb m n | _ => false end
  | Rat m d => match u with Rat n e => Z.eqb m n &&& Pos.eqb d e | _ => false end
  | Float m => match u with Float n => N.eqb m n | _ => false end
  | Str s => match u with Str r => string_eqb s r | _ => false end
  | Bool a => match u with Bool b => Bool.eqb a b | _ => false end
  | Char m => match u with Char n => N.eqb m n | _ => false end
  | Keyword s => match u with Keyword r => string_eqb s r | _ => false end
  | Opaque s => match u with Opaque r => string_eqb s r | _ => false end
  | Hole => match u with Hole => true | _ => false end
  | HiddenHole => match u with HiddenHole => true | _ => false end
  end.

Lemma term_eqb_eq t u : term_eqb t u = true <-> t = u.
Proof.
  revert u; induction t; destruct u; simpl; try (split; (reflexivity || discriminate));
    rewrite ?and_true, ?IHt1, ?IHt2, ?string_eqb_eq, ?Z.eqb_eq, ?Pos.eqb_eq, ?N.eqb_eq,
      ?eqb_true_iff; intuition congruence.
Qed.

Lemma term_eqb_refl t : term_eqb t t = true.
Proof. now apply term_eqb_eq. Qed.

Theorem term_eq_dec (t u : term) : {t = u} + {t <> u}.
Proof.
  destruct (term_eqb t u) eqn:E; [left|right]; rewrite <- term_eqb_eq; congruence.
Defined.

Definition is_hole (t : term) : bool :=
  match t with Hole | HiddenHole => true | _ => false end.

(** Racket's [equal?], which does not tell the two kinds of hole apart. *)
Fixpoint equal (t u : term) : bool :=
  match t with
  | Cons a d => match u with Cons b e => equal a b &&& equal d e | _ => false end
  | Hole | HiddenHole => is_hole u
  | _ => term_eqb t u
  end.

(** ** Contexts *)

(** [(f hole 1)] is [InTail f (InHead Here (1))]. *)
Inductive context : Set :=
| Here
| InHead (inner : context) (tail : term)
| InTail (head : term) (inner : context).

Fixpoint plug (C : context) (t : term) : term :=
  match C with
  | Here => t
  | InHead C d => Cons (plug C t) d
  | InTail a C => Cons a (plug C t)
  end.

Fixpoint compose (C D : context) : context :=
  match C with
  | Here => D
  | InHead C d => InHead (compose C D) d
  | InTail a C => InTail a (compose C D)
  end.

Lemma plug_compose C D t : plug (compose C D) t = plug C (plug D t).
Proof. induction C; simpl; congruence. Qed.

(** The paths are compared first, since that is where two contexts of one term differ. *)
Fixpoint context_eqb (C D : context) : bool :=
  match C, D with
  | Here, Here => true
  | InHead C t, InHead D u | InTail t C, InTail u D => context_eqb C D &&& term_eqb t u
  | _, _ => false
  end.

Lemma context_eqb_eq C D : context_eqb C D = true <-> C = D.
Proof.
  revert D; induction C; destruct D; simpl; rewrite ?and_true, ?IHC, ?term_eqb_eq;
    intuition congruence.
Qed.

Fixpoint hide_holes (t : term) : term :=
  match t with
  | Hole => HiddenHole
  | Cons a d => Cons (hide_holes a) (hide_holes d)
  | _ => t
  end.

(** A context stored in a term remembers its own hole, because all others are hidden. *)
Fixpoint context_term (C : context) : term :=
  match C with
  | Here => Hole
  | InHead C d => Cons (context_term C) (hide_holes d)
  | InTail a C => Cons (hide_holes a) (context_term C)
  end.

(** The context around the leftmost open hole. *)
Fixpoint term_context (t : term) : option context :=
  match t with
  | Hole => Some Here
  | Cons a d =>
      match term_context a with
      | Some C => Some (InHead C d)
      | None => option_map (InTail a) (term_context d)
      end
  | _ => None
  end.

(** Redex's [plug] on a term. One with no open hole stays as it is. *)
Definition plug_term (t u : term) : term :=
  match term_context t with Some C => plug C u | None => t end.

(** The items of a proper list, each with the context that surrounds it in the list. *)
Fixpoint places (t : term) : option (list (context * term)) :=
  match t with
  | Nil => Some []
  | Cons a d =>
      option_map (fun rest => (InHead Here d, a) :: map (fun x => (InTail a (fst x), snd x)) rest)
        (places d)
  | _ => None
  end.

(** Whether some subterm passes the test. *)
Definition anywhere (test : term -> bool) : term -> bool :=
  fix search t :=
    test t ||| match t with Cons a d => search a ||| search d | _ => false end.
