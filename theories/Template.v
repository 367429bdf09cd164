(** * Templates: what [term] builds *)

From Reduct Require Export Computation.

Definition procedure : Type := list term -> comp term.

Inductive template : Type :=
| TLit (t : term)
| TVar (x : string)
| TCons (head tail : template)
| TRepeat (steps : list string) (item tail : template)  (** [(item ... . tail)] *)
| TSplice (items tail : template)
| TFlatten (lists : template)                           (** for a second ellipsis *)
| TPlug (outer inner : template)
| TCall (metafunction : string) (args : template)
| TAsk (judgment : string) (args : template)
| TSubstitute (L : language) (args : template)
| TLet (x : string) (definition body : template)
| TEscape (uses : list string) (code : procedure).      (** Racket code, translated *)

Notation TNil := (TLit Nil).

Definition variable (x : string) (b : bindings) : comp term :=
  match lookup x b with Some v => Return (value_term v) | None => Raise "unbound variable" end.

Definition values_of (xs : list string) (b : bindings) : comp (list term) :=
  for_each (fun x => variable x b) xs.

(** ** Ellipses *)

Definition sequence (x : string) (b : bindings) : option (list value) :=
  match lookup x b with
  | Some (VSeq items) => Some items
  | Some (VTerm t) => option_map (map VTerm) (to_list t)
  | _ => None
  end.

(** The bindings of each repetition; [None] unless the variables hold sequences of one length. *)
Fixpoint rows (steps : list string) (b : bindings) : option (list bindings) :=
  match steps with
  | [] => None
  | [x] => option_map (map (fun v => (Var x, v) :: b)) (sequence x b)
  | x :: steps =>
      match sequence x b, rows steps b with
      | Some vs, Some others =>
          if Nat.eqb (length vs) (length others)
          then Some (map (fun e => (Var x, fst e) :: snd e) (combine vs others))
          else None
      | _, _ => None
      end
  end.

(** ** Plugging *)

Fixpoint reveal_holes (t : term) : term :=
  match t with
  | HiddenHole => Hole
  | Cons a d => Cons (reveal_holes a) (reveal_holes d)
  | _ => t
  end.

(** A context that was stored inside another has had its hole hidden, and gets it back here. *)
Definition fill (outer inner : term) : term :=
  match term_context outer with
  | Some C => plug C inner
  | None => plug_term (reveal_holes outer) inner
  end.

Definition known_context (t : template) (b : bindings) : option context :=
  match t with
  | TVar x => match lookup x b with Some (VContext C) => Some C | _ => None end
  | _ => None
  end.

(** ** Substitution *)

Fixpoint substitution_table (pairs : term) : option (list (string * term)) :=
  match pairs with
  | Nil => Some []
  | Cons (Cons (Sym x) (Cons t Nil)) rest => option_map (cons (x, t)) (substitution_table rest)
  | _ => None
  end.

(** The arguments are [(t x u)] or [(t (x u) ...)]. *)
Definition call_substitute (L : language) (args : term) : comp term :=
  match args with
  | Cons t (Cons (Sym x) (Cons u Nil)) => Return (substitute L t [(x, u)])
  | Cons t pairs =>
      or_raise "substitute: bad arguments" (option_map (substitute L t) (substitution_table pairs))
  | _ => Raise "substitute: bad arguments"
  end.

Fixpoint build (t : template) (b : bindings) : comp term :=
  match t with
  | TLit t => Return t
  | TVar x => variable x b
  | TCons a d => let* a := build a b in let* d := build d b in Return (Cons a d)
  | TRepeat steps item d =>
      let* each := or_raise "the sequences under an ellipsis differ in length" (rows steps b) in
      let* items := for_each (build item) each in
      let* d := build d b in Return (prepend items d)
  | TSplice a d =>
      let* a := build a b in let* items := items_of a in
      let* d := build d b in Return (prepend items d)
  | TFlatten t =>
      let* t := build t b in let* lists := items_of t in
      let* items := for_all items_of lists in Return (of_list items)
  | TPlug outer inner =>
      match known_context outer b with
      | Some C => let* u := build inner b in Return (plug C u)
      | None => let* t := build outer b in let* u := build inner b in Return (fill t u)
      end
  | TCall f args => let* args := build args b in call f args
  | TAsk j args =>
      let* args := build args b in let* outputs := call j args in
      Return (Bool (negb (term_eqb outputs Nil)))
  | TSubstitute L args => let* args := build args b in call_substitute L args
  | TLet x t body => let* t := build t b in build body ((Var x, VTerm t) :: b)
  | TEscape uses code => let* args := values_of uses b in code args
  end.
