(** * Checking what [prove-subset], [prove-disjoint] and [prove-progress] found

    The exporter searches, and writes down an invariant over numbered nodes. The checkers here
    confirm that it is one; an induction on terms then gives the claim.

    For inclusion, a fact says of a node that each of its terms lies in all the nodes of one of
    some profiles. For disjointness, the invariant lists pairs of nodes with no term in common. *)

From Coq Require Import FMapPositive.
From Reduct Require Export Semantics.
From Reduct Require Import Certify.Regular Proofs.SearchFacts.

(** ** The claims *)

Definition Fits (G : grammar) (p : pattern) (t : term) : Prop := exists b, matches G p t b.

Definition Covers (G : grammar) (p : pattern) (qs : list pattern) : Prop :=
  forall t, Fits G p t -> Exists (fun q => Fits G q t) qs.

Definition Subset (G : grammar) (p q : pattern) : Prop := forall t, Fits G p t -> Fits G q t.

Definition Disjoint (G : grammar) (p q : pattern) : Prop := forall t, Fits G p t -> ~ Fits G q t.

(** Its premises only choose fresh names, and so cannot fail. *)
Definition unconditional (r : rule) : bool :=
  all (fun p => match p with Fresh _ _ => true | _ => false end) (rule_premises r).

(** Each term of [p] is final, or matches a rule that has no condition. *)
Definition Progress (G : grammar) (d : definition) (p : pattern) (final : list pattern) : Prop :=
  forall t, Fits G p t ->
    Exists (fun q => Fits G q t) final \/
    exists r, In r (rules_of d) /\ unconditional r = true /\ Fits G (lhs_pattern (rule_lhs r)) t.

(** ** Certificates *)

Definition profile : Set := list positive.

(** For each pair among the forms of [about], [uses] names a fact about the head, and for each
    profile of that, a fact about the tail. *)
Record fact : Set := Fact {
  about : positive;
  around : list positive;  (** nodes that plainly include it *)
  profiles : list profile;
  uses : list (positive * list positive)
}.

Record numbering : Set := Numbering {
  names : list string;              (** the symbols that matter, beside the grammar's literals *)
  other : string;                   (** stands for all the others *)
  right_node : positive;            (** the left side of the claim is node 1 *)
  children : list (list positive)   (** for node 1, 2, ...: the parts of its pairs, in order *)
}.

Definition numbered {A} (l : list A) : PositiveMap.t A :=
  snd (fold_left (fun s a => (Pos.succ (fst s), PositiveMap.add (fst s) a (snd s))) l
         (1%positive, PositiveMap.empty A)).

Definition all_entries {A} (test : positive -> A -> bool) (m : PositiveMap.t A) : bool :=
  all (fun e => test (fst e) (snd e)) (PositiveMap.elements m).

Lemma all_entries_spec {A} test (m : PositiveMap.t A) i a :
  all_entries test m = true -> PositiveMap.find i m = Some a -> test i a = true.
Proof. intros H E%PositiveMap.elements_correct. exact (proj1 (all_spec _ _) H _ E). Qed.

Fixpoint all_with {A H} (test : A -> H -> bool) (l : list A) (hints : list H) : bool :=
  match l, hints with
  | [], _ => true
  | a :: l, h :: hints => test a h &&& all_with test l hints
  | _, [] => false
  end.

Lemma all_with_spec {A H} (test : A -> H -> bool) a l : forall hints,
  all_with test l hints = true -> In a l -> exists h, test a h = true.
Proof. induction l; intros [|h hints]; simpl; try easy. intros []%and_true [->|]; eauto. Qed.

Definition listed_in (s : profile) (i : positive) : bool := any (Pos.eqb i) s.

Lemma listed_in_spec s i : listed_in s i = true <-> In i s.
Proof. apply any_eqb, Pos.eqb_eq. Qed.

Lemma forms_eq_dec (l k : list (bool * form node)) : {l = k} + {l <> k}.
Proof.
  apply list_eq_dec. decide equality; [|apply bool_dec].
  decide equality; auto using term_eq_dec, class_eq_dec, node_eq_dec.
Defined.

Lemma term_parts_ind (P : term -> Prop) :
  (forall t, (forall a d, t = Cons a d -> P a /\ P d) -> P t) -> forall t, P t.
Proof. intros H. induction t; apply H; try discriminate. now intros ? ? [= <- <-]. Qed.

Section Checker.
  Variables (G : grammar) (N : numbering) (left right : node).

  (** ** Numbering the nodes

      Nothing is proved of how the table is filled: [table_ok] checks it. *)

  Definition table : Type := PositiveMap.t (node * list (bool * form positive)).

  Definition note (i : positive) (n : node) (T : table) : table :=
    if PositiveMap.mem i T then T else PositiveMap.add i (n, []) T.

  Fixpoint number_forms (fs : list (bool * form node)) (numbers : list positive) (T : table)
      : list (bool * form positive) * table :=
    match fs, numbers with
    | (e, PairOf a d) :: fs, i :: j :: numbers =>
        let (rest, T) := number_forms fs numbers (note i a (note j d T)) in ((e, PairOf i j) :: rest, T)
    | (e, f) :: fs, _ =>
        let (rest, T) := number_forms fs numbers T in ((e, relabel (fun _ => 1%positive) f) :: rest, T)
    | [], _ => ([], T)
    end.

  Definition node_in (T : table) (i : positive) : node :=
    match PositiveMap.find i T with Some e => fst e | None => NoTerm end.

  Fixpoint fill_table (i : positive) (rows : list (list positive)) (T : table) : table :=
    match rows with
    | [] => T
    | numbers :: rows =>
        let n := node_in T i in
        let (fs, T) := number_forms (forms G n) numbers T in
        fill_table (Pos.succ i) rows (PositiveMap.add i (n, fs) T)
    end.

  Definition the_table : table :=
    fill_table 1 (children N) (note 1 left (note (right_node N) right (PositiveMap.empty _))).

  Variable T : table.

  Definition forms_in (i : positive) : list (bool * form positive) :=
    match PositiveMap.find i T with Some e => snd e | None => [] end.

  Definition known_names : list string := literals G ++ names N.

  Definition table_ok : bool :=
    (if node_eq_dec (node_in T 1) left then true else false) &&&
    (if node_eq_dec (node_in T (right_node N)) right then true else false) &&&
    negb (among known_names (other N)) &&&
    all_entries (fun _ e =>
      if forms_eq_dec (forms G (fst e)) (map (fun x => (fst x, relabel (node_in T) (snd x))) (snd e))
      then true else false) T.

  Hypothesis T_ok : table_ok = true.

  Let holds (i : positive) : term -> Prop := has G (node_in T i).

  Lemma table_facts :
    node_in T 1 = left /\ node_in T (right_node N) = right /\ among known_names (other N) = false /\
    forall i, forms G (node_in T i) = map (fun x => (fst x, relabel (node_in T) (snd x))) (forms_in i).
  Proof.
    unfold table_ok in T_ok. rewrite !and_true, negb_true_iff in T_ok. destruct T_ok as [[[L R] ?] F].
    destruct (node_eq_dec _ left), (node_eq_dec _ right); try discriminate. repeat split; auto.
    intros i. unfold node_in at 1, forms_in. destruct (PositiveMap.find i T) eqn:E; [|reflexivity].
    apply (all_entries_spec _ _ _ _ F) in E. now destruct (forms_eq_dec _ _).
  Qed.

  Lemma holds_cover i t : holds i t -> exists e f, In (e, f) (forms_in i) /\ made G holds f t.
  Proof.
    intros (x & H & M)%forms_cover. destruct table_facts as (_ & _ & _ & E). rewrite E in H.
    apply in_map_iff in H as ([e f] & <- & ?). exists e, f. now destruct f.
  Qed.

  Lemma holds_exact i f t : In (true, f) (forms_in i) -> made G holds f t -> holds i t.
  Proof.
    intros H M. apply (forms_exact G _ (relabel (node_in T) f)); [|now destruct f].
    destruct table_facts as (_ & _ & _ & ->). apply in_map_iff. now exists (true, f).
  Qed.

  (** ** Atoms

      Finitely many samples stand for all atoms, as far as a tame class can tell. *)

  Definition sample (t : term) : term :=
    match t with
    | Sym x => if among known_names x then t else Sym (other N)
    | Int n => if Z.leb 0 n then Int 0 else Int (-1)
    | Rat _ _ | Float _ => Float 0
    | Str _ => Str ""
    | Bool _ => t
    | _ => Nil
    end.

  Definition samples : list term :=
    [Nil; Int 0; Int (-1); Float 0; Str ""; Bool true; Bool false; Sym (other N)] ++ map Sym known_names.

  Definition tame (c : class) : bool :=
    match c with SymbolPrefix _ => false | SymbolExcept xs => all (among known_names) xs | _ => true end.

  Definition only_itself (s : term) : bool :=
    match s with Sym x => among known_names x | Bool _ => true | _ => false end.

  Lemma among_spec xs x : among xs x = true <-> In x xs.
  Proof. apply any_eqb, string_eqb_eq. Qed.

  Lemma sample_listed t : In (sample t) samples.
  Proof.
    destruct t as [| |x|n| | | |[]| | | | |]; cbn [sample];
      try destruct (among known_names x) eqn:E; try destruct (Z.leb 0 n); try (simpl; tauto).
    apply in_or_app. right. now apply in_map, among_spec.
  Qed.

  Lemma sample_tame c t : tame c = true -> in_class G c (sample t) = in_class G c t.
  Proof.
    intros tamed. destruct table_facts as (_ & _ & new & _).
    assert (outside : forall xs x, incl xs known_names -> among known_names x = false ->
                                   any (string_eqb x) xs = false).
    { intros xs x I. rewrite <- !not_true_iff_false. intros H ?%among_spec%I%among_spec. auto. }
    destruct t as [| |x|n| | | | | | | | |]; try (now destruct c); cbn [sample].
    - destruct (among known_names x) eqn:E; [easy|]. destruct c; try easy; simpl; rewrite !outside; auto;
        try apply incl_appl, incl_refl; intros y Y; apply among_spec, (proj1 (all_spec _ _) tamed _ Y).
    - destruct (Z.leb 0 n) eqn:E, c; simpl; now rewrite ?E.
  Qed.

  Lemma sample_itself t : only_itself (sample t) = true -> sample t = t.
  Proof.
    destruct table_facts as (_ & _ & new & _). destruct t as [| |x|n| | | | | | | | |]; try easy; simpl.
    - destruct (among known_names x); simpl; congruence.
    - now destruct (Z.leb 0 n).
  Qed.

  Definition may_be (c : class) (s : term) : bool := in_class G (if tame c then c else Symbol) s.

  Lemma may_be_sample c t : in_class G c t = true -> may_be c (sample t) = true.
  Proof.
    unfold may_be. destruct (tame c) eqn:E; rewrite sample_tame by easy; [easy|]. now destruct c, t.
  Qed.

  (** ** Inclusion *)

  Section Inclusion.
    Variable facts : PositiveMap.t fact.

    Definition profiles_of (i a : positive) : list profile :=
      match PositiveMap.find i facts with
      | Some f => if Pos.eqb (about f) a then map (app (a :: around f)) (profiles f) else [[a]]
      | None => [[a]]
      end.

    (** Some profile of [f] has only nodes with an exact form that passes the test. *)
    Definition settled (f : fact) (test : form positive -> bool) : bool :=
      any (all (fun r => any (fun x : bool * _ => fst x &&& test (snd x)) (forms_in r))) (profiles f).

    Definition of_term (t : term) (g : form positive) : bool :=
      match g with Exactly u => term_eqb t u | AtomIn c => is_atom t &&& in_class G c t | _ => false end.

    Definition of_sample (c : class) (s : term) (g : form positive) : bool :=
      match g with
      | Exactly u => term_eqb s u &&& only_itself s
      | AtomIn d => if class_eq_dec c d then true else in_class G d s &&& tame d
      | _ => false
      end.

    Definition of_pair (heads tails : profile) (g : form positive) : bool :=
      match g with PairOf h d => listed_in heads h &&& listed_in tails d | _ => false end.

    Definition pairs_of (i : positive) : list (positive * positive) :=
      flat_map (fun x => match snd x with PairOf h d => [(h, d)] | _ => [] end) (forms_in i).

    Definition profiles_ok (f : fact) : bool :=
      all (fun x => match snd x with
                    | Exactly t => settled f (of_term t)
                    | AtomIn c => all (fun s => settled f (of_sample c s)) (filter (may_be c) samples)
                    | PairOf _ _ => true
                    end) (forms_in (about f)) &&&
      all_with (fun pair hint =>
        all_with (fun heads j =>
          all (fun tails => settled f (of_pair heads tails)) (profiles_of j (snd pair)))
          (profiles_of (fst hint) (fst pair)) (snd hint)) (pairs_of (about f)) (uses f).

    Definition fact_ok (f : fact) : bool :=
      all (fun r => includes G step_limit (node_in T (about f)) (node_in T r)) (around f) &&&
      match profiles f with [[]] => true | _ => profiles_ok f end.

    Definition inclusion_ok : bool :=
      all_entries (fun _ => fact_ok) facts &&& all (fun s => listed_in s (right_node N)) (profiles_of 1 1).

    Let inside (t : term) (ss : list profile) : Prop := exists s, In s ss /\ forall r, In r s -> holds r t.

    Lemma settled_inside f test t :
      settled f test = true -> (forall g, test g = true -> made G holds g t) -> inside t (profiles f).
    Proof.
      intros (s & ? & A)%any_spec sure. exists s. split; [easy|]. intros r R.
      apply (proj1 (all_spec _ _) A), any_spec in R as ([[] g] & ? & ?); [|easy]. eauto using holds_exact.
    Qed.

    Lemma profiles_inside t :
      all_entries (fun _ => fact_ok) facts = true -> forall i a, holds a t -> inside t (profiles_of i a).
    Proof.
      intros ok. induction t as [t IH] using term_parts_ind. intros i a H.
      assert (inside t [[a]]) by (exists [a]; simpl; intuition congruence). unfold profiles_of.
      destruct (PositiveMap.find i facts) as [f|] eqn:F; [|easy].
      destruct (Pos.eqb_spec (about f) a) as [<-|]; [|easy].
      apply (all_entries_spec _ _ _ _ ok), and_true in F as [included F]. rewrite all_spec in included.
      enough (inside t (profiles f)) as (s & ? & ?).
      { eexists. split; [apply in_map; eassumption|]. intros r [[<-|R%included]|]%in_app_or; auto.
        exact (includes_has G _ _ t H _ R). }
      assert (profiles f = [[]] \/ profiles_ok f = true) as [->|[atoms pairs]%and_true];
        [now destruct (profiles f) as [|[|] [|]]; auto|exists []; simpl; tauto|].
      destruct (holds_cover _ _ H) as (e & g & I & M). pose proof (proj1 (all_spec _ _) atoms _ I) as A.
      destruct g as [u|c|h d]; cbn [snd made] in A, M.
      - subst u. apply (settled_inside _ _ _ A). intros []; simpl; now rewrite ?term_eqb_eq, ?and_true.
      - destruct M as [? C]. eapply settled_inside.
        { apply (proj1 (all_spec _ _) A (sample t)), filter_In. auto using sample_listed, may_be_sample. }
        intros [u|d|]; cbn [of_sample made]; [| |easy].
        + now intros [<-%term_eqb_eq ?%sample_itself]%and_true.
        + destruct (class_eq_dec c d) as [<-|]; [easy|]. intros []%and_true. now rewrite <- sample_tame.
      - destruct M as (x & y & -> & X & Y). destruct (IH x y eq_refl) as [IHx IHy].
        apply (all_with_spec _ (h, d)) in pairs as ([j js] & pairs);
          [|apply in_flat_map; exists (e, PairOf h d); simpl; auto].
        destruct (IHx j h X) as (heads & Ih & ?). apply (all_with_spec _ heads) in pairs as (k & pairs); [|easy].
        destruct (IHy k d Y) as (tails & It & ?). apply (settled_inside _ _ _ (proj1 (all_spec _ _) pairs _ It)).
        intros []; try discriminate. intros [?%listed_in_spec ?%listed_in_spec]%and_true. exists x, y. auto.
    Qed.

    Lemma inclusion_sound t : inclusion_ok = true -> has G left t -> has G right t.
    Proof.
      intros [ok root]%and_true. destruct table_facts as (<- & <- & _).
      intros (s & I & inside_all)%(profiles_inside t ok 1%positive).
      apply inside_all, listed_in_spec, (proj1 (all_spec _ _) root _ I).
    Qed.
  End Inclusion.

  (** ** Disjointness *)

  Section Disjointness.
    Variable apart : PositiveMap.t profile.  (** for each node, some that share no term with it *)

    Definition are_apart (i j : positive) : bool :=
      match PositiveMap.find i apart with Some s => listed_in s j | None => false end.

    Definition forms_apart (f g : form positive) : bool :=
      match f, g with
      | PairOf a b, PairOf c d => are_apart a c ||| are_apart b d
      | PairOf _ _, Exactly t | Exactly t, PairOf _ _ => is_atom t
      | PairOf _ _, AtomIn _ | AtomIn _, PairOf _ _ => true
      | Exactly t, Exactly u => negb (term_eqb t u)
      | Exactly t, AtomIn c | AtomIn c, Exactly t => negb (in_class G c t)
      | AtomIn c, AtomIn d => all (fun s => negb (may_be c s &&& may_be d s)) samples
      end.

    Definition disjointness_ok : bool :=
      all_entries (fun i => all (fun j =>
        all (fun f => all (fun g => forms_apart (snd f) (snd g)) (forms_in j)) (forms_in i))) apart &&&
      are_apart 1 (right_node N).

    Lemma disjointness_sound t : disjointness_ok = true -> has G left t -> ~ has G right t.
    Proof.
      intros [ok root]%and_true. destruct table_facts as (<- & <- & _). revert root.
      generalize 1%positive (right_node N). induction t as [t IH] using term_parts_ind.
      intros i j A (? & f & F & Mf)%holds_cover (? & g & Gg & Mg)%holds_cover. unfold are_apart in A.
      destruct (PositiveMap.find i apart) eqn:E; [|easy]. apply (all_entries_spec _ _ _ _ ok) in E.
      apply listed_in_spec, (proj1 (all_spec _ _) E) in A.
      apply (proj1 (all_spec _ _) A) in F. apply (proj1 (all_spec _ _) F) in Gg. clear A E F.
      destruct f as [|c|], g as [|d|]; cbn [snd forms_apart made] in *; unpack; try discriminate;
        rewrite ?term_eqb_refl, ?negb_true_iff in Gg; try congruence.
      - apply (fun H => proj1 (all_spec _ _) H _ (sample_listed t)) in Gg.
        cbv beta in Gg. now rewrite !may_be_sample in Gg.
      - match goal with E : Cons _ _ = Cons _ _ |- _ => injection E as -> -> end.
        destruct (IH _ _ eq_refl) as [IHa IHd]. apply or_true in Gg as [A|A]; [eapply IHa|eapply IHd]; eauto.
    Qed.
  End Disjointness.
End Checker.

(** ** The checkers *)

Definition check_covers (G : grammar) (p : pattern) (qs : list pattern) (N : numbering)
    (facts : list fact) : bool :=
  let left := simplest G step_limit (Matching p) in let right := union G qs in
  let T := the_table G N left right in
  table_ok G N left right T &&& inclusion_ok G N T (numbered facts).

Definition check_disjoint (G : grammar) (p q : pattern) (N : numbering) (apart : list profile) : bool :=
  let T := the_table G N (Matching p) (Matching q) in
  table_ok G N (Matching p) (Matching q) T &&& disjointness_ok G N T (numbered apart).

Theorem covers_certified N facts G p qs : check_covers G p qs N facts = true -> Covers G p qs.
Proof.
  intros [table_good ok]%and_true t (b & F & _).
  apply union_has, (inclusion_sound _ _ _ _ _ table_good _ t ok), simplest_has. now exists b.
Qed.

Theorem subset_certified N facts G p q : check_covers G p [q] N facts = true -> Subset G p q.
Proof. intros C%covers_certified t H%C. inversion H as [|? ? none]; [easy|inversion none]. Qed.

Theorem progress_certified N facts G d p final :
  check_covers G p (final ++ map (fun r => lhs_pattern (rule_lhs r)) (filter unconditional (rules_of d)))
    N facts = true ->
  Progress G d p final.
Proof.
  intros C%covers_certified t [|(r & []%filter_In & ?)%Exists_map%Exists_exists]%C%Exists_app; eauto.
Qed.

Theorem disjoint_certified N apart G p q : check_disjoint G p q N apart = true -> Disjoint G p q.
Proof.
  intros [table_good ok]%and_true t (b & F & _) (c & F' & _).
  apply (disjointness_sound _ _ _ _ _ table_good _ t ok); [now exists b|now exists c].
Qed.
