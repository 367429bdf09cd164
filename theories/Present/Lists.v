(** * Lists in step

    [Forall3] to [Forall6] go on where [Forall] and [Forall2] stop: an ellipsis over several
    variables relates their lists item by item.

    The [lift] functions map a proof through a connective. They are transparent, so that Coq
    accepts a recursive call under them. *)

From Coq Require Export List.
Import ListNotations.

Inductive Forall3 {A B C} (R : A -> B -> C -> Prop)
    : list A -> list B -> list C -> Prop :=
| Forall3_nil : Forall3 R [] [] []
| Forall3_cons a b c la lb lc :
    R a b c -> Forall3 R la lb lc ->
    Forall3 R (a :: la) (b :: lb) (c :: lc).

Inductive Forall4 {A B C D} (R : A -> B -> C -> D -> Prop)
    : list A -> list B -> list C -> list D -> Prop :=
| Forall4_nil : Forall4 R [] [] [] []
| Forall4_cons a b c d la lb lc ld :
    R a b c d -> Forall4 R la lb lc ld ->
    Forall4 R (a :: la) (b :: lb) (c :: lc) (d :: ld).

Inductive Forall5 {A B C D E} (R : A -> B -> C -> D -> E -> Prop)
    : list A -> list B -> list C -> list D -> list E -> Prop :=
| Forall5_nil : Forall5 R [] [] [] [] []
| Forall5_cons a b c d e la lb lc ld le :
    R a b c d e -> Forall5 R la lb lc ld le ->
    Forall5 R (a :: la) (b :: lb) (c :: lc) (d :: ld) (e :: le).

Inductive Forall6 {A B C D E F} (R : A -> B -> C -> D -> E -> F -> Prop)
    : list A -> list B -> list C -> list D -> list E -> list F -> Prop :=
| Forall6_nil : Forall6 R [] [] [] [] [] []
| Forall6_cons a b c d e f la lb lc ld le lf :
    R a b c d e f -> Forall6 R la lb lc ld le lf ->
    Forall6 R (a :: la) (b :: lb) (c :: lc) (d :: ld) (e :: le) (f :: lf).

#[global] Hint Constructors Forall3 Forall4 Forall5 Forall6 : core.

Definition and_lift {P Q P' Q' : Prop} (H : P /\ Q) (f : P -> P') (g : Q -> Q') : P' /\ Q' :=
  let (p, q) := H in conj (f p) (g q).
Arguments and_lift {P Q P' Q'} & H f g.

Definition ex_lift {A} {P Q : A -> Prop} (H : ex P) (f : forall a, P a -> Q a) : ex Q :=
  let (a, p) := H in ex_intro Q a (f a p).
Arguments ex_lift {A P Q} & H f.

Lemma Forall_lift {A} {P Q : A -> Prop} {la} :
  Forall P la -> (forall a, P a -> Q a) ->
  Forall Q la.
Proof. intros H lift. induction H; constructor; auto. Defined.
Arguments Forall_lift {A P Q la} & _ _.

Lemma Forall2_lift {A B} {P Q : A -> B -> Prop} {la lb} :
  Forall2 P la lb -> (forall a b, P a b -> Q a b) ->
  Forall2 Q la lb.
Proof. intros H lift. induction H; constructor; auto. Defined.
Arguments Forall2_lift {A B P Q la lb} & _ _.

Lemma Forall3_lift {A B C} {P Q : A -> B -> C -> Prop} {la lb lc} :
  Forall3 P la lb lc -> (forall a b c, P a b c -> Q a b c) ->
  Forall3 Q la lb lc.
Proof. intros H lift. induction H; constructor; auto. Defined.
Arguments Forall3_lift {A B C P Q la lb lc} & _ _.

Lemma Forall4_lift {A B C D} {P Q : A -> B -> C -> D -> Prop} {la lb lc ld} :
  Forall4 P la lb lc ld -> (forall a b c d, P a b c d -> Q a b c d) ->
  Forall4 Q la lb lc ld.
Proof. intros H lift. induction H; constructor; auto. Defined.
Arguments Forall4_lift {A B C D P Q la lb lc ld} & _ _.

Lemma Forall5_lift {A B C D E} {P Q : A -> B -> C -> D -> E -> Prop} {la lb lc ld le} :
  Forall5 P la lb lc ld le -> (forall a b c d e, P a b c d e -> Q a b c d e) ->
  Forall5 Q la lb lc ld le.
Proof. intros H lift. induction H; constructor; auto. Defined.
Arguments Forall5_lift {A B C D E P Q la lb lc ld le} & _ _.

Lemma Forall6_lift {A B C D E F} {P Q : A -> B -> C -> D -> E -> F -> Prop} {la lb lc ld le lf} :
  Forall6 P la lb lc ld le lf -> (forall a b c d e f, P a b c d e f -> Q a b c d e f) ->
  Forall6 Q la lb lc ld le lf.
Proof. intros H lift. induction H; constructor; auto. Defined.
Arguments Forall6_lift {A B C D E F P Q la lb lc ld le lf} & _ _.

(** ** Two lists as one list of pairs *)

Local Ltac by_pairs :=
  intros; split;
  [ induction 1; simpl; intuition auto
  | repeat match goal with l : list _ |- _ => revert l end;
    let l := fresh "l" in let H := fresh "H" in
    intros l; induction l; intros [|] * [? H]; try discriminate; inversion_clear H; auto ].

Lemma Forall2_pairs {A B} (R : A -> B -> Prop) : forall la lb,
  Forall2 R la lb <->
  length la = length lb /\ Forall (fun r => R (fst r) (snd r)) (combine la lb).
Proof. by_pairs. Qed.

Lemma Forall3_pairs {A B C} (R : A -> B -> C -> Prop) : forall la lb lc,
  Forall3 R la lb lc <->
  length la = length lb /\ Forall2 (fun r => R (fst r) (snd r)) (combine la lb) lc.
Proof. by_pairs. Qed.

Lemma Forall4_pairs {A B C D} (R : A -> B -> C -> D -> Prop) : forall la lb lc ld,
  Forall4 R la lb lc ld <->
  length la = length lb /\ Forall3 (fun r => R (fst r) (snd r)) (combine la lb) lc ld.
Proof. by_pairs. Qed.

Lemma Forall5_pairs {A B C D E} (R : A -> B -> C -> D -> E -> Prop) : forall la lb lc ld le,
  Forall5 R la lb lc ld le <->
  length la = length lb /\ Forall4 (fun r => R (fst r) (snd r)) (combine la lb) lc ld le.
Proof. by_pairs. Qed.

Lemma Forall6_pairs {A B C D E F} (R : A -> B -> C -> D -> E -> F -> Prop) : forall la lb lc ld le lf,
  Forall6 R la lb lc ld le lf <->
  length la = length lb /\ Forall5 (fun r => R (fst r) (snd r)) (combine la lb) lc ld le lf.
Proof. by_pairs. Qed.
