(** * Notations for terms, patterns and templates

<<
    <{ ("λ" (x "int") 1 . rest) }>         a term: "λ" is a symbol; x and rest are Coq variables
    <[ ("λ" ("x":L.x …) "e_1":L.e) ]>      a pattern: "e_1":p gives p a name
    <| ("λ" ($"x" …["x"]) $"e_1") |>       a template: an ellipsis lists what it steps through
>>
    Braces hold any Coq expression. A list's tail follows a bullet, [∙], where Racket has a dot. *)

From Reduct Require Export Rule.

#[global] Open Scope string_scope.
#[global] Open Scope list_scope.
Coercion Sym : string >-> term.
Coercion Int : Z >-> term.
Coercion Bool : bool >-> term.
Coercion PLit : term >-> pattern.
Coercion TLit : term >-> template.

Declare Custom Entry term.
Declare Custom Entry terms.
Notation "<{ t }>" := t (t custom term at level 0, only parsing).
Notation "x" := x%Z (in custom term at level 0, x constr at level 0).
Notation "{ x }" := x (in custom term at level 0, x constr at level 200, only parsing).
Notation "()" := Nil (in custom term at level 0).
Notation "( items" := items (in custom term at level 0, items custom terms at level 1, only parsing).
Notation ")" := Nil (in custom terms at level 1, only parsing).
Notation "∙ t )" := t (in custom terms at level 1, t custom term at level 0, only parsing).
Notation "a d" := (Cons a d)
  (in custom terms at level 1, a custom term at level 0, d custom terms at level 1, only parsing).

(** Proper lists print as they are read. *)
Notation "<{ ( a .. z ) }>" := (Cons a .. (Cons z Nil) ..)
  (a custom term at level 0, z custom term at level 0, only printing,
   format "<{  ( '[' a  ..  z ']' )  }>").
Notation "( a .. z )" := (Cons a .. (Cons z Nil) ..)
  (in custom term at level 0, a custom term at level 0, z custom term at level 0, only printing,
   format "( '[' a  ..  z ']' )").

Declare Custom Entry pat.
Declare Custom Entry pats.
Notation "<[ p ]>" := p (p custom pat at level 1, only parsing).
Notation "x" := x%Z (in custom pat at level 0, x constr at level 0, only parsing).
Notation "{ x }" := x (in custom pat at level 0, x constr at level 200, only parsing).
Notation "()" := PNil (in custom pat at level 0, only parsing).
Notation "( items" := items (in custom pat at level 0, items custom pats at level 1, only parsing).
Notation "x : p" := (PName x p) (in custom pat at level 1, p custom pat at level 1, only parsing).
Notation ")" := PNil (in custom pats at level 1, only parsing).
Notation "∙ p )" := p (in custom pats at level 1, p custom pat at level 1, only parsing).
Notation "a d" := (PCons a d)
  (in custom pats at level 1, a custom pat at level 1, d custom pats at level 1, only parsing).
Notation "a … d" := (PRepeat None a d)
  (in custom pats at level 1, a custom pat at level 1, d custom pats at level 1, only parsing).
Notation "a …_ n d" := (PRepeat (Some n) a d)
  (in custom pats at level 1, a custom pat at level 1, n constr at level 0, d custom pats at level 1,
   only parsing).

Declare Custom Entry template.
Declare Custom Entry templates.
Notation "<| t |>" := t (t custom template at level 0, only parsing).
Notation "x" := x%Z (in custom template at level 0, x constr at level 0, only parsing).
Notation "{ x }" := x (in custom template at level 0, x constr at level 200, only parsing).
Notation "()" := TNil (in custom template at level 0, only parsing).
Notation "( items" := items
  (in custom template at level 0, items custom templates at level 1, only parsing).
Notation "$ x" := (TVar x) (in custom template at level 0, x constr at level 0, only parsing).
Notation ")" := TNil (in custom templates at level 1, only parsing).
Notation "∙ t )" := t (in custom templates at level 1, t custom template at level 0, only parsing).
Notation "a d" := (TCons a d)
  (in custom templates at level 1, a custom template at level 0, d custom templates at level 1,
   only parsing).
Notation "a … steps d" := (TRepeat steps a d)
  (in custom templates at level 1, a custom template at level 0, steps constr at level 0,
   d custom templates at level 1, only parsing).
Notation "@ a d" := (TSplice a d)
  (in custom templates at level 1, a custom template at level 0, d custom templates at level 1,
   only parsing).
