(** * Computations

    Metafunctions, judgments, relations and the Racket functions of a model all call one another,
    and need not terminate. Each is therefore a [comp]: a tree that names its calls and leaves
    them for [perform] to answer. One function, [Rule.eval], ties the knot with fuel, and one
    theorem says for all of them that more fuel never changes an answer. *)

From Reduct Require Export Binding.

Inductive comp (A : Type) : Type :=
| Return (a : A)
| Raise (message : string)
| Call (name : string) (args : term) (next : term -> comp A)
| Match (L : language) (p : pattern) (t : term) (earlier : bindings) (next : list bindings -> comp A).
Arguments Return {A}.
Arguments Raise {A}.
Arguments Call {A}.
Arguments Match {A}.

Fixpoint andthen {A B} (c : comp A) (k : A -> comp B) : comp B :=
  match c with
  | Return a => k a
  | Raise message => Raise message
  | Call name args next => Call name args (fun v => andthen (next v) k)
  | Match L p t b next => Match L p t b (fun bs => andthen (next bs) k)
  end.

Notation "'let*' x := c 'in' d" := (andthen c (fun x => d))
  (at level 200, x name, c at level 200, right associativity).

Definition call (name : string) (args : term) : comp term := Call name args Return.

Definition for_each {A B} (f : A -> comp B) : list A -> comp (list B) :=
  fix loop l :=
    match l with
    | [] => Return []
    | a :: l => let* b := f a in let* bs := loop l in Return (b :: bs)
    end.

Definition for_all {A B} (f : A -> comp (list B)) : list A -> comp (list B) :=
  fix loop l :=
    match l with
    | [] => Return []
    | a :: l => let* bs := f a in let* rest := loop l in Return (bs ++ rest)
    end.

Definition or_raise {A} (message : string) (a : option A) : comp A :=
  match a with Some a => Return a | None => Raise message end.

Definition items_of (t : term) : comp (list term) := or_raise "expected a list" (to_list t).

Definition truthy (t : term) : bool := match t with Bool false => false | _ => true end.

Inductive result (A : Type) : Type := Done (a : A) | Failed (message : string) | OutOfFuel.
Arguments Done {A}.
Arguments Failed {A}.
Arguments OutOfFuel {A}.

Definition answers : Type := string -> term -> result term.

(** ** Side conditions

    The matcher wants a yes or a no, but a side condition may not answer. So we match twice,
    once trusting and once doubting the silent ones, and go on only if that made no difference. *)

(** A side condition is called with its variables, as an association list. *)
Definition bindings_term (b : bindings) : term :=
  of_list (flat_map (fun e => match fst e with
                              | Var x => [Cons (Sym x) (value_term (snd e))]
                              | Mismatch _ => []
                              end) b).

Definition judged (silent : bool) (ask : answers) (L : language) (earlier : bindings) : grammar :=
  configure L (equivalent L) (fun name b =>
    match ask name (bindings_term (b ++ earlier)) with Done v => truthy v | _ => silent end).

Fixpoint value_eqb (v w : value) : bool :=
  match v, w with
  | VTerm t, VTerm u => term_eqb t u
  | VContext C, VContext D => context_eqb C D
  | VSeq vs, VSeq ws =>
      (fix each vs ws :=
         match vs, ws with
         | [], [] => true
         | v :: vs, w :: ws => value_eqb v w &&& each vs ws
         | _, _ => false
         end) vs ws
  | _, _ => false
  end.

Fixpoint bindings_eqb (b c : bindings) : bool :=
  match b, c with
  | [], [] => true
  | (Var x, v) :: b, (Var y, w) :: c | (Mismatch x, v) :: b, (Mismatch y, w) :: c =>
      string_eqb x y &&& value_eqb v w &&& bindings_eqb b c
  | _, _ => false
  end.

Definition listed (bs : list bindings) (b : bindings) : bool := any (bindings_eqb b) bs.

Definition needs_answers (L : language) (p : pattern) : bool := conditional L ||| has_condition p.

(** The order of the matches is taken from a third run, which does not depend on the answers. *)
Definition settle (ask : answers) (L : language) (p : pattern) (t : term) (earlier : bindings)
    : option (list bindings) :=
  if needs_answers L p then
    match match_all (judged true ask L earlier) p t with
    | [] => Some []
    | possible =>
        let sure := match_all (judged false ask L earlier) p t in
        if all (listed sure) possible
        then Some (filter (listed sure) (match_all (configure L (equivalent L) (fun _ _ => true)) p t))
        else None
    end
  else Some (match_all L p t).

Fixpoint perform {A} (ask : answers) (c : comp A) : result A :=
  match c with
  | Return a => Done a
  | Raise message => Failed message
  | Call name args next =>
      match ask name args with
      | Done v => perform ask (next v)
      | Failed message => Failed message
      | OutOfFuel => OutOfFuel
      end
  | Match L p t earlier next =>
      match settle ask L p t earlier with Some bs => perform ask (next bs) | None => OutOfFuel end
  end.
