(** * What it means to match

    The matching and decomposition judgments of Klein, McCarthy, Jaconette and Findler, "A
    Semantics for Context-Sensitive Reduction Semantics" (2011), for all of Redex's patterns.

    The paper's two judgments have parallel rules, so here they are one, told apart by a focus.
    Where the paper merges bindings as it goes, these rules concatenate them and ask for
    consistency wherever a scope ends: at a production, a side condition and the whole pattern. *)

From Reduct Require Export Pattern.

(** [None] for a plain match; [Some (C, u)] when the term is taken apart as [plug C u]. *)
Definition focus : Set := option (context * term).

Definition within (wrap : context -> context) (f : focus) : focus :=
  match f with Some (C, u) => Some (wrap C, u) | None => None end.

Definition in_head (tail : term) (C : context) : context := InHead C tail.

(** Of two parts of a term at most one holds the hole. [left] and [right] put a part's context
    back into the whole. *)
Inductive joins (left right : context -> context) : focus -> focus -> focus -> Prop :=
| joins_neither : joins left right None None None
| joins_left C u : joins left right (Some (C, u)) None (Some (left C, u))
| joins_right C u : joins left right None (Some (C, u)) (Some (right C, u)).

(** A name stands for the context where there is one. *)
Definition named (t : term) (f : focus) : value :=
  match f with Some (C, _) => VContext C | None => VTerm t end.

Section Judgments.
  Variable G : grammar.

  Inductive fits : pattern -> term -> focus -> bindings -> Prop :=
  | fits_literal t : fits (PLit t) t None []
  | fits_class c t : in_class G c t = true -> fits (PClass c) t None []
  | fits_hole t : is_hole t = true -> fits PHole t None []
  | fits_focus t : fits PHole t (Some (Here, t)) []
  | fits_nonterminal n p t f b :
      In p (productions G n) -> fits p t f b -> consistent G b = true ->
      fits (PNt n) t f []
  | fits_bind x p t f b :
      fits p t f b -> fits (PBind x p) t f ((x, named t f) :: b)
  | fits_cons p q a d f1 f2 f b1 b2 :
      fits p a f1 b1 -> fits q d f2 b2 -> joins (in_head d) (InTail a) f1 f2 f ->
      fits (PCons p q) (Cons a d) f (b1 ++ b2)
  | fits_repeat count p q t f rows b :
      repeats p q t f rows b -> fits (PRepeat count p q) t f (collect count p rows ++ b)
  | fits_in_hole p q t C u f b1 b2 :
      fits p t (Some (C, u)) b1 -> fits q u f b2 ->
      fits (PInHole p q) t (within (compose C) f) (b1 ++ b2)
  | fits_hide p t b : fits p t None b -> fits (PHide p) t None b
  | fits_side p condition t f b :
      fits p t f b -> consistent G b = true -> satisfied G condition b = true ->
      fits (PSide p condition) t f b
  | fits_unordered items t spots f b :
      places t = Some spots -> shares items spots f b -> fits (PUnordered items) t f b

  (** [(p ... . q)], with the bindings of each repetition and those of the tail. *)
  with repeats : pattern -> pattern -> term -> focus -> list bindings -> bindings -> Prop :=
  | repeats_done p q t f b : fits q t f b -> repeats p q t f [] b
  | repeats_more p q a d f1 f2 f row rows b :
      fits p a f1 row -> repeats p q d f2 rows b -> joins (in_head d) (InTail a) f1 f2 f ->
      repeats p q (Cons a d) f (row :: rows) b

  (** Each pattern of a bag takes any one item; the ellipsis takes the others, in their order. *)
  with shares : bag -> list (context * term) -> focus -> bindings -> Prop :=
  | shares_nil : shares BNil [] None []
  | shares_repeat count p spots rows :
      length spots = length rows ->
      (forall spot row, In (spot, row) (combine spots rows) -> fits p (snd spot) None row) ->
      shares (BRepeat count p) spots None (collect count p rows)
  | shares_cons p rest before C a after f1 f2 f b1 b2 :
      fits p a f1 b1 -> shares rest (before ++ after) f2 b2 -> joins (compose C) id f1 f2 f ->
      shares (BCons p rest) (before ++ (C, a) :: after) f (b1 ++ b2).

  (** The paper's [G ⊢ t : p | b]. *)
  Definition matches (p : pattern) (t : term) (b : bindings) : Prop :=
    fits p t None b /\ consistent G b = true.

  (** The paper's [G ⊢ t = C[u] : p | b]. *)
  Definition decomposes (p : pattern) (t : term) (C : context) (u : term) (b : bindings) : Prop :=
    fits p t (Some (C, u)) b /\ consistent G b = true.

  (** The non-terminal [n] produces [t], or the context of the focus. *)
  Definition derives (n : nonterminal) (t : term) (f : focus) : Prop := fits (PNt n) t f [].
End Judgments.
