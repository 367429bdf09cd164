(** * The words of a readable presentation

    Everything that an export's [Readable.v] mentions, beyond the model's own definitions. *)

From Reduct Require Export Semantics Syntax Present.Lists.

(** ** Contexts

    [<( (vs … [E] es …) )>] is the context [(v ... E e ...)]: brackets mark the way to the hole. *)

Fixpoint InTails (items : list term) (C : context) : context :=
  match items with [] => C | a :: items => InTail a (InTails items C) end.

Notation "items … d" := (prepend items d)
  (in custom terms at level 1, items custom term at level 0, d custom terms at level 1, only parsing).

Declare Custom Entry context.
Declare Custom Entry contexts.
Notation "<( C )>" := C (C custom context at level 0, only parsing).
Notation "C" := C (in custom context at level 0, C constr at level 0, only parsing).
Notation "{ C }" := C (in custom context at level 0, C constr, only parsing).
Notation "( items" := items
  (in custom context at level 0, items custom contexts at level 1, only parsing).
Notation "[ C ] d" := (InHead C d)
  (in custom contexts at level 1, C custom context at level 0, d custom terms at level 1,
   only parsing).
Notation "a C" := (InTail a C)
  (in custom contexts at level 1, a custom term at level 0, C custom contexts at level 1,
   only parsing).
Notation "items … C" := (InTails items C)
  (in custom contexts at level 1, items custom term at level 0, C custom contexts at level 1,
   only parsing).

(** ** Patterns *)

(** [t] is in a built-in class, such as [Number]. *)
Definition Is (L : language) (c : class) (t : term) : Prop := in_class L c t = true.

(** What a repeated name asks for: alpha-equivalence, where the language has binding forms. *)
Definition Equiv (L : language) (t u : term) : Prop := equivalent L t u = true.

(** What [_!_] asks for. *)
Definition Differ (L : language) (ts : list term) : Prop := all_differ (equivalent L) ts = true.

(** The third list holds the first one's items, in any places, among those of the second. *)
Inductive Shuffle : list term -> list term -> list term -> Prop :=
| shuffle_none rest : Shuffle [] rest rest
| shuffle_one a picked rest before after :
    Shuffle picked rest (before ++ after) -> Shuffle (a :: picked) rest (before ++ a :: after).

(** Before a pattern takes a binding form in [t] apart, its binders get names that occur neither
    in [t] nor in [others]. That gives [u]. *)
Definition Opens (L : language) (how : plan) (others t u : term) : Prop := freshen L how others t = u.

(** ** Templates and premises *)

(** The metafunction [f], as it runs: contracts are checked, and the call ends. *)
Definition Calls (P : program) (f : string) (args result : term) : Prop :=
  Yields P (call f args) result.

(** A judgment used as a boolean. *)
Definition Asks (P : program) (j : string) (args answer : term) : Prop :=
  exists outputs, Calls P j args outputs /\ answer = Bool (negb (term_eqb outputs Nil)).

(** The arguments are [(t x u)] or [(t (x u) ...)]. *)
Definition Substitutes (L : language) (args result : term) : Prop :=
  call_substitute L args = Return result.

Definition Truthy (t : term) : Prop := truthy t = true.

Definition fresh_for (ts : list term) (like : string) : term :=
  Sym (variable_not_in (flat_map symbols ts) like).

Definition all_fresh_for (ts : list term) (like : string) (n : nat) : list term :=
  map Sym (variables_not_in (flat_map symbols ts) (repeat like n)).

Definition count_term (n : nat) : term := Int (Z.of_nat n).

(** ** The embedded definitions that non-terminals agree with *)

Definition Member (L : language) (n : nonterminal) (t : term) : Prop := derives L n t None.

Definition MemberContext (L : language) (n : nonterminal) (C : context) : Prop :=
  forall u, derives L n (plug C u) (Some (C, u)).
