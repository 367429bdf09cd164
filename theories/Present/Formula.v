(** * Formulas that compute to what a person would write

    A [formula A] picks some variables, assumes some things of them, and results in an [A].
    [holds c K] says so as a flat chain, [exists x, P x /\ exists y, Q x y /\ K (f x y)], which is
    the readable form. [gives c a] says the same in the form that suits proofs by induction. *)

From Coq Require Export Setoid.
From Reduct Require Export Present.Typed.

Record formula (A : Type) : Type := Formula {
  holds : (A -> Prop) -> Prop;
  gives : A -> Prop;
  holds_gives : forall K, holds K <-> exists a, gives a /\ K a
}.
Arguments holds {A}.
Arguments gives {A}.

Section Combinators.
  Context {A : Type}.

  Definition ret (a : A) : formula A.
  Proof. refine (Formula A (fun K => K a) (eq a) _). abstract (firstorder congruence). Defined.

  Definition absurd : formula A.
  Proof. refine (Formula A (fun _ => False) (fun _ => False) _). abstract firstorder. Defined.

  Definition given (P : Prop) (c : formula A) : formula A.
  Proof.
    refine (Formula A (fun K => P /\ holds c K) (fun a => P /\ gives c a) _).
    abstract (intros K; rewrite holds_gives; firstorder).
  Defined.

  Definition some {T : Type} (c : T -> formula A) : formula A.
  Proof.
    refine (Formula A (fun K => exists x, holds (c x) K) (fun a => exists x, gives (c x) a) _).
    abstract (intros K; setoid_rewrite holds_gives; firstorder).
  Defined.

  Definition after {T : Type} (c : formula T) (k : T -> formula A) : formula A.
  Proof.
    refine (Formula A (fun K => holds c (fun x => holds (k x) K))
              (fun a => exists x, gives c x /\ gives (k x) a) _).
    abstract (intros K; rewrite holds_gives; setoid_rewrite holds_gives; firstorder).
  Defined.
End Combinators.

Definition declare (sg : signature) : formula env :=
  Formula env (exists_env sg) (fun e => signature_of e = sg) (exists_env_spec sg).

Declare Scope formula_scope.
Notation "x <- c ;; d" := (after c (fun x => d))
  (at level 100, c at next level, right associativity) : formula_scope.

Lemma holds_eq {A} (c : formula A) a : holds c (eq a) <-> gives c a.
Proof. rewrite holds_gives. firstorder congruence. Qed.

Lemma Forall2_iff {A B} (P Q : A -> B -> Prop) l k :
  (forall a b, P a b <-> Q a b) -> Forall2 P l k <-> Forall2 Q l k.
Proof. intros E. split; intros H; apply (Forall2_lift H), E. Qed.

Lemma Forall2_map_right {A B C} (P : A -> C -> Prop) (f : B -> C) l k :
  Forall2 P l (map f k) <-> Forall2 (fun a b => P a (f b)) l k.
Proof. split; [revert l; induction k; inversion_clear 1|induction 1]; simpl; auto. Qed.

Lemma Forall2_map_left {A B C} (P : C -> B -> Prop) (f : A -> C) l k :
  Forall2 P (map f l) k <-> Forall2 (fun a => P (f a)) l k.
Proof. split; [revert k; induction l; inversion_clear 1|induction 1]; simpl; auto. Qed.

Lemma Forall2_flip {A B} (P : A -> B -> Prop) l k : Forall2 P l k <-> Forall2 (fun b a => P a b) k l.
Proof. split; induction 1; auto. Qed.

Lemma Forall2_same_length {A B} (P : A -> B -> Prop) l k : Forall2 P l k -> length l = length k.
Proof. induction 1; simpl; congruence. Qed.
