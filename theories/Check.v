(** * The statements of exported tests

    Each says that a computation yields what reduct's engine did, up to alpha-equivalence, the
    numbers in generated names, and the order and repetition of results. *)

From Reduct Require Export Semantics Host.

(** The engine's [substitute] renames every binder, and ours only those that could capture. That shows
    where the result is no longer a binding form. *)
Fixpoint unnumbered (t : term) : term :=
  match t with
  | Sym x => Sym (stem x)
  | Cons a d => Cons (unnumbered a) (unnumbered d)
  | _ => t
  end.

Definition alike (L : language) (t u : term) : bool :=
  equal t u ||| term_eqb (unnumbered (nameless L t)) (unnumbered (nameless L u)).

Definition all_alike (L : language) (expected found : list term) : bool :=
  all (fun t => any (alike L t) found) expected &&& all (fun t => any (alike L t) expected) found.

Section Statements.
  Variable P : program.

  Definition Confirms {A} (c : comp A) (right : A -> bool) : Prop :=
    exists a, Yields P c a /\ right a = true.

  Definition is_match (L : language) (p : lhs) (t : term) (expected : bool) : Prop :=
    Confirms (redex_test L p [t]) (term_eqb (Bool expected)).

  (** Each match is the list of the values of [xs]. *)
  Definition has_matches (L : language) (p : lhs) (xs : list string) (t : term) (expected : list term) : Prop :=
    Confirms (matches_of L p xs t) (fun found => all_alike L expected (map of_list found)).

  Definition returns (L : language) (f : definition) (args expected : term) : Prop :=
    Confirms (call (name_of f) args) (alike L expected).

  (** The reducts of a term, or the lists of outputs of a judgment. *)
  Definition has_results (L : language) (d : definition) (t : term) (expected : list term) : Prop :=
    Confirms (results_of (name_of d) t) (all_alike L expected).

  Definition has_normal_forms (L : language) (d : definition) (t : term) (expected : list term) : Prop :=
    Confirms (andthen (normal_forms (name_of d) t) items_of) (all_alike L expected).

  (** Deeper than the calls of any test that the exporter keeps. *)
  Definition ample_fuel : nat := Pos.to_nat 100000.

  Definition confirm {A} (c : comp A) (right : A -> bool) : bool :=
    match perform (eval P ample_fuel) c with Done a => right a | _ => false end.

  Lemma confirm_sound {A} (c : comp A) right : confirm c right = true -> Confirms c right.
  Proof.
    unfold confirm. generalize ample_fuel. intros fuel H.
    destruct (perform _ c) as [a| |] eqn:E; [|discriminate..]. exists a. split; [now exists fuel|easy].
  Qed.
End Statements.

(** The computation runs once, at [Qed]. *)
Ltac by_computation :=
  lazy beta delta [is_match has_matches returns has_results has_normal_forms];
  apply confirm_sound; vm_cast_no_check (@eq_refl bool true).
