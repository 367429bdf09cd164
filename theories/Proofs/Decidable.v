(** * Equality, matching and decomposition are decidable *)

From Reduct Require Export Proofs.MatcherFacts.

Create HintDb equality.
#[local] Hint Resolve term_eq_dec String.string_dec Pos.eq_dec list_eq_dec : equality.

Theorem context_eq_dec (C D : context) : {C = D} + {C <> D}.
Proof. decide equality; auto with equality. Defined.

Lemma binder_eq_dec (x y : binder) : {x = y} + {x <> y}.
Proof. decide equality; auto with equality. Defined.

Lemma class_eq_dec (c d : class) : {c = d} + {c <> d}.
Proof. decide equality; auto with equality. Defined.

Lemma count_eq_dec (x y : option binder) : {x = y} + {x <> y}.
Proof. decide equality; apply binder_eq_dec. Defined.

#[local] Hint Resolve context_eq_dec binder_eq_dec class_eq_dec count_eq_dec : equality.

Theorem pattern_eq_dec (p q : pattern) : {p = q} + {p <> q}
with bag_eq_dec (a b : bag) : {a = b} + {a <> b}.
Proof. all: decide equality; auto with equality. Defined.

Lemma value_eq_dec (v w : value) : {v = w} + {v <> w}.
Proof. revert v w. fix value_eq_dec 1. decide equality; auto with equality. Defined.

Theorem bindings_eq_dec (b c : bindings) : {b = c} + {b <> c}.
Proof. apply list_eq_dec. decide equality; auto using value_eq_dec with equality. Defined.

Theorem matches_with_dec G p t b : {matches G p t b} + {~ matches G p t b}.
Proof.
  destruct (in_dec bindings_eq_dec b (match_all G p t)); [left|right]; now rewrite <- match_all_spec.
Defined.

Theorem decomposes_dec G p t C u b : {decomposes G p t C u b} + {~ decomposes G p t C u b}.
Proof.
  assert (result_eq_dec : forall x y : context * term * bindings, {x = y} + {x <> y}).
  { decide equality; [apply bindings_eq_dec|decide equality; auto with equality]. }
  destruct (in_dec result_eq_dec (C, u, b) (decompose_all G p t)); [left|right];
    now rewrite <- decompose_all_spec.
Defined.
