(** * Searches that may give up

    A search lists all its results, or is [None] if any part of it gave up. *)

From Reduct Require Import Term.

Definition search (A : Type) : Type := option (list A).

Notation nothing := (Some []).
Notation only a := (Some [a]).

Section Combinators.
  Context {A B X : Type}.

  Definition each (f : A -> B) (s : search A) : search B :=
    match s with Some l => Some (map f l) | None => None end.

  Definition such_that (test : A -> bool) (s : search A) : search A :=
    match s with Some l => Some (filter test l) | None => None end.

  (** The second search is delayed, so that giving up is immediate. *)
  Definition either (s : search B) (r : unit -> search B) : search B :=
    match s with
    | Some [] => r tt
    | Some l => match r tt with Some k => Some (l ++ k) | None => None end
    | None => None
    end.

  Definition gather (f : A -> search B) : list A -> search B :=
    fix loop l := match l with [] => nothing | a :: l => either (f a) (fun _ => loop l) end.

  Definition bind (s : search A) (f : A -> search B) : search B :=
    match s with Some l => gather f l | None => None end.

  (** All pairs of results. The second search runs once, and only if the first found something. *)
  Definition both (s : search A) (r : unit -> search B) (pair : A -> B -> X) : search X :=
    match s with
    | Some [] => nothing
    | Some l =>
        match r tt with Some k => Some (flat_map (fun a => map (pair a) k) l) | None => None end
    | None => None
    end.
End Combinators.

(** One result for each item, in every way. *)
Definition traverse {A B} (f : A -> search B) : list A -> search (list B) :=
  fix loop l := match l with [] => only [] | a :: l => both (f a) (fun _ => loop l) cons end.

(** Every way to take one item out of a list. *)
Fixpoint selections {A} (l : list A) : list (A * list A) :=
  match l with
  | [] => []
  | a :: l => (a, l) :: map (fun s => (fst s, a :: snd s)) (selections l)
  end.

Section Sets.
  Context {A : Type} (eqb : A -> A -> bool).

  Fixpoint distinct (l : list A) : list A :=
    match l with [] => [] | a :: l => if any (eqb a) l then distinct l else a :: distinct l end.

  (** Adds what [step] finds until it finds nothing new. *)
  Fixpoint saturate (step : list A -> list A) (rounds : nat) (known : list A) : list A :=
    match rounds with
    | O => known
    | S rounds =>
        match filter (fun a => negb (any (eqb a) known)) (step known) with
        | [] => known
        | new => saturate step rounds (new ++ known)
        end
    end.
End Sets.
