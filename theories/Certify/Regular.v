(** * Patterns as a regular tree grammar

    A node stands for a set of terms, and [forms] says how those are made: each is an atom, or a
    pair of terms of two other nodes. [(in-hole E p)] is the grammar of [E] with [p] at the hole.
    Where a pattern is not regular, its forms cover too much, and are marked as inexact.

    internal/export/certify/regular.go follows this file case by case. *)

From Reduct Require Export Names Proofs.Decidable.

Inductive node : Set :=
| Matching (p : pattern)
| Plugged (p : pattern) (inner : node)  (** a context of [p] around a term of [inner] *)
| Either (a b : node)
| NoTerm.

Lemma node_eq_dec (a b : node) : {a = b} + {a <> b}.
Proof. decide equality; apply pattern_eq_dec. Defined.

Inductive form (N : Set) : Set := Exactly (t : term) | AtomIn (c : class) | PairOf (head tail : N).
Arguments Exactly {N}.
Arguments AtomIn {N}.
Arguments PairOf {N}.

Definition is_atom (t : term) : bool := match t with Cons _ _ => false | _ => true end.

(** No name is repeated, and none has [_!_]. *)
Fixpoint unconstrained (xs : list binder) : bool :=
  match xs with
  | [] => true
  | Var x :: xs =>
      all (fun y => match y with Var y => negb (string_eqb x y) | _ => true end) xs &&& unconstrained xs
  | Mismatch _ :: _ => false
  end.

Definition linear (p : pattern) : bool := unconstrained (binders p).

Lemma linear_consistent G p t f b : linear p = true -> fits G p t f b -> consistent G b = true.
Proof.
  unfold linear, consistent. intros L E%fits_binders. rewrite <- E in L. clear E. revert L.
  induction b as [|[[x|x] v] b IH]; simpl; try easy. intros [new ?]%and_true.
  replace (lookup x b) with (@None value); [auto|]. clear - new.
  induction b as [|[[y|y] w] b IH]; simpl in *; auto. destruct (string_eqb x y); now auto.
Qed.

Section Regular.
  Variable G : grammar.

  Fixpoint has (n : node) (t : term) : Prop :=
    match n with
    | Matching p => exists b, fits G p t None b
    | Plugged p inner => exists C u b, fits G p t (Some (C, u)) b /\ has inner u
    | Either a b => has a t \/ has b t
    | NoTerm => False
    end.

  Definition made {N : Set} (has : N -> term -> Prop) (f : form N) (t : term) : Prop :=
    match f with
    | Exactly u => t = u
    | AtomIn c => is_atom t = true /\ in_class G c t = true
    | PairOf h d => exists a b, t = Cons a b /\ has h a /\ has d b
    end.

  (** One step towards the forms of a node, and whether it is exact. *)
  Inductive step : Set := Like (exact : bool) (n : node) | Form (f : form node).

  Definition anything : node := Matching PAny.

  Definition pairs_around (p q : pattern) (k : node) : list step :=
    (if holds_hole (contextual G) p then [Form (PairOf (Plugged p k) (Matching q))] else []) ++
    (if holds_hole (contextual G) q then [Form (PairOf (Matching p) (Plugged q k))] else []).

  Definition steps (n : node) : list step :=
    match n with
    | Matching p =>
        match p with
        | PLit t => [Form (Exactly t)]
        | PClass Any => [Form (AtomIn Any); Form (PairOf anything anything)]
        | PClass c => [Form (AtomIn c)]
        | PHole => [Form (Exactly Hole); Form (Exactly HiddenHole)]
        | PNt n => map (fun p => Like (linear p) (Matching p)) (productions G n)
        | PBind _ p | PHide p => [Like true (Matching p)]
        | PCons p q => [Form (PairOf (Matching p) (Matching q))]
        | PRepeat _ item q => [Like true (Matching q); Form (PairOf (Matching item) (Matching p))]
        | PInHole p q => [Like true (Plugged p (Matching q))]
        | PSide p _ => [Like false (Matching p)]
        | PUnordered _ => [Like false anything]
        end
    | Plugged p k =>
        match p with
        | PLit _ | PClass _ | PHide _ => []
        | PHole => [Like true k]
        | PNt n =>
            if contextual G n then map (fun p => Like (linear p) (Plugged p k)) (productions G n) else []
        | PBind _ p => [Like true (Plugged p k)]
        | PCons p q => pairs_around p q k
        | PRepeat _ item q => Like true (Plugged q k) :: pairs_around item p k
        | PInHole p q => [Like true (Plugged p (Plugged q k))]
        | PSide p _ => [Like false (Plugged p k)]
        | PUnordered _ => [Like false anything]
        end
    | Either a b => [Like true a; Like true b]
    | NoTerm => []
    end.

  Definition takes (s : step) (t : term) : Prop :=
    match s with Like _ n => has n t | Form f => made has f t end.

  Definition is_exact (s : step) : bool := match s with Like exact _ => exact | Form _ => true end.

  Lemma has_anything t : has anything t.
  Proof. exists []. now constructor. Qed.

  Lemma holder p t s b : fits G p t (Some s) b -> holds_hole (contextual G) p = true.
  Proof. now intros H%(proj1 (fits_holds_hole G)). Qed.

  Lemma pairs_around_cover p q k a d f1 f2 C u b1 b2 :
    fits G p a f1 b1 -> fits G q d f2 b2 -> joins (in_head d) (InTail a) f1 f2 (Some (C, u)) -> has k u ->
    Exists (fun s => takes s (Cons a d)) (pairs_around p q k).
  Proof.
    intros H1 H2 J K. apply Exists_app. inversion J; subst;
      [left; rewrite (holder _ _ _ _ H1)|right; rewrite (holder _ _ _ _ H2)]; left; exists a, d; simpl; eauto 9.
  Qed.

  Lemma steps_cover n t : has n t -> Exists (fun s => takes s t) (steps n).
  Proof.
    destruct n as [p|p k|a b|]; simpl; [intros [b H]|intros (C & u & b & H & K)|intros []; auto|easy];
      inversion H; subst; try (left; simpl; now eauto 7 using has_anything).
    - destruct c, t; try discriminate; try (now left). right; left. repeat eexists; now constructor.
    - destruct t; try discriminate; [now left|now right; left].
    - apply Exists_map, Exists_exists. simpl. eauto.
    - inversion H2; subst. left. exists a, d. simpl. eauto.
    - inversion H0 as [|? ? a d ? ? ? ? ? ? ? ? J]; subst; [left; simpl; eauto|].
      inversion J; subst. right; left. exists a, d. simpl. eauto 6 with fits.
    - destruct f as [[]|]; [easy|]. left. simpl. eauto 7.
    - left. apply has_anything.
    - rewrite (holder _ _ _ _ H : contextual G _ = true). apply Exists_map, Exists_exists. simpl. eauto 7.
    - eauto using pairs_around_cover.
    - inversion H0; subst; [left; simpl; eauto|right; eauto using pairs_around_cover with fits].
    - destruct f as [[D v]|]; [|easy]. match goal with E : within _ _ = _ |- _ => injection E as <- <- end.
      left. simpl. eauto 11.
    - left. apply has_anything.
  Qed.

  Lemma pairs_around_exact p q k t (Q : Prop) :
    (forall a d f1 f2 C u b1 b2, t = Cons a d -> fits G p a f1 b1 -> fits G q d f2 b2 ->
       joins (in_head d) (InTail a) f1 f2 (Some (C, u)) -> has k u -> Q) ->
    Forall (fun s => is_exact s = true -> takes s t -> Q) (pairs_around p q k).
  Proof.
    intros H. apply Forall_app. split; destruct (holds_hole _ _); repeat constructor; simpl; intros; unpack;
      eapply H; eauto; constructor.
  Qed.

  Lemma repeat_more count p q a d f1 f2 f b1 b2 :
    fits G p a f1 b1 -> fits G (PRepeat count p q) d f2 b2 -> joins (in_head d) (InTail a) f1 f2 f ->
    exists b, fits G (PRepeat count p q) (Cons a d) f b.
  Proof. inversion 2; eauto with fits. Qed.

  Lemma steps_exact n t : Forall (fun s => is_exact s = true -> takes s t -> has n t) (steps n).
  Proof.
    destruct n as [[|[]| | | | | | | | |]|[] k|a b|]; cbn [steps]; try destruct (contextual G _);
      repeat apply Forall_cons; try apply Forall_nil; try apply pairs_around_exact;
      try (apply Forall_map, Forall_forall); simpl; intros; try discriminate; unpack;
      eauto 6 using linear_consistent, repeat_more with fits.
    - eexists. eapply (fits_in_hole G _ _ _ _ _ None); eassumption.
    - eauto 9 using linear_consistent with fits.
    - eauto 7 with fits.
    - destruct (repeat_more _ _ _ _ _ _ _ _ _ _ H0 H1 H2). eauto.
    - do 3 eexists. split; [eapply (fits_in_hole G _ _ _ _ _ (Some (_, _)))|]; eassumption.
  Qed.

  (** Steps past the names and the like at the top of a node, so that equal sets look equal. *)
  Fixpoint simplest (fuel : nat) (n : node) : node :=
    match fuel, steps n with S fuel, [Like true m] => simplest fuel m | _, _ => n end.

  Lemma simplest_has fuel t : forall n, has (simplest fuel n) t <-> has n t.
  Proof.
    induction fuel as [|fuel IH]; intros n; [easy|]. simpl.
    generalize (steps_cover n t) (steps_exact n t). destruct (steps n) as [|[[] m|] []]; try easy.
    rewrite IH, Exists_cons, Exists_nil. intros ? ?%Forall_inv. simpl in *. tauto.
  Qed.

  Definition relabel {N M : Set} (f : N -> M) (x : form N) : form M :=
    match x with Exactly t => Exactly t | AtomIn c => AtomIn c | PairOf a d => PairOf (f a) (f d) end.

  Definition step_limit : nat := 500.

  Fixpoint forms_within (fuel : nat) (exact : bool) (n : node) : list (bool * form node) :=
    match fuel with
    | O => [(false, AtomIn Any); (false, PairOf anything anything)]
    | S fuel =>
        flat_map (fun s => match s with
                           | Like e m => forms_within fuel (exact &&& e) m
                           | Form f => [(exact, relabel (simplest step_limit) f)]
                           end) (steps n)
    end.

  Definition forms : node -> list (bool * form node) := forms_within step_limit true.

  Lemma made_simplest fuel f t : made has (relabel (simplest fuel) f) t <-> made has f t.
  Proof. destruct f; try easy. simpl. now setoid_rewrite simplest_has. Qed.

  Theorem forms_cover n t : has n t -> exists x, In x (forms n) /\ made has (snd x) t.
  Proof.
    unfold forms. generalize true. revert n. induction step_limit as [|fuel IH] at 1; intros n exact H.
    - apply Exists_exists. destruct t; try (now left). right; left. repeat eexists; now constructor.
    - apply steps_cover, Exists_exists in H as (s & ? & T). cbn [forms_within]. setoid_rewrite in_flat_map.
      destruct s as [e m|f].
      + destruct (IH m (exact &&& e) T) as (x & ? & ?). eauto.
      + eexists. split; [exists (Form f); split; [easy|now left]|now apply made_simplest].
  Qed.

  Theorem forms_exact n f t : In (true, f) (forms n) -> made has f t -> has n t.
  Proof.
    intros H M. enough (E : forall fuel exact n, In (true, f) (forms_within fuel exact n) ->
                                                 exact = true /\ has n t) by apply (E _ _ _ H).
    clear n H. induction fuel as [|fuel IH]; intros exact n; [now intros [|[|[]]]|].
    intros (s & I & H)%in_flat_map. pose proof (proj1 (Forall_forall _ _) (steps_exact n t) s I) as E.
    destruct s as [e m|g].
    - apply IH in H as [[]%and_true ?]. auto.
    - destruct H as [H|[]]. apply pair_equal_spec in H as [-> <-]. apply made_simplest in M. auto.
  Qed.

  (** Exact steps lead from [n] to [part], whose terms are therefore in [n] whatever they are. *)
  Fixpoint includes (fuel : nat) (part n : node) : bool :=
    if node_eq_dec part n then true else
    match fuel with
    | O => false
    | S fuel => any (fun s => match s with Like true m => includes fuel part m | _ => false end) (steps n)
    end.

  Lemma includes_has fuel part t : has part t -> forall n, includes fuel part n = true -> has n t.
  Proof.
    intros H. induction fuel as [|fuel IH]; intros n; simpl; destruct (node_eq_dec part n) as [<-|]; try easy.
    intros ([[] m|] & I & ?)%any_spec; try easy.
    apply (proj1 (Forall_forall _ _) (steps_exact n t) _ I); simpl; auto.
  Qed.

  (** ** Unions

      Patterns with the same context share its grammar. *)

  Fixpoint share (c : pattern) (k : node) (n : node) : node :=
    match n with
    | Either (Plugged d inner as first) rest =>
        if pattern_eq_dec c d then Either (Plugged d (Either k inner)) rest else Either first (share c k rest)
    | Either first rest => Either first (share c k rest)
    | _ => Either (Plugged c k) n
    end.

  Lemma share_has c k t n : has (share c k n) t -> has (Plugged c k) t \/ has n t.
  Proof.
    induction n as [| |[|d inner| |] _ rest IH|]; try destruct (pattern_eq_dec c d) as [<-|] eqn:E;
      cbn [share]; rewrite ?E; simpl in *; try tauto.
    intros; unpack; eauto 8.
  Qed.

  Definition add_pattern (p : pattern) (n : node) : node :=
    match simplest step_limit (Matching p) with
    | Plugged c k => share c k n
    | m => Either m n
    end.

  Definition union (ps : list pattern) : node := fold_right add_pattern NoTerm (filter linear ps).

  Lemma union_has t ps : has (union ps) t -> Exists (fun p => exists b, matches G p t b) ps.
  Proof.
    unfold union. induction ps as [|p ps IH]; [easy|]. simpl. destruct (linear p) eqn:L; [|auto].
    intros H. assert (has (simplest step_limit (Matching p)) t \/
                      has (fold_right add_pattern NoTerm (filter linear ps)) t) as [[b F]%simplest_has|].
    - revert H. cbn [fold_right]. unfold add_pattern at 1. destruct (simplest _ _); auto using share_has.
    - left. exists b. split; eauto using linear_consistent.
    - auto.
  Qed.
End Regular.
