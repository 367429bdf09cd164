(** * Bindings as Coq variables

    A readable rule has a Coq variable for each pattern variable, whose type follows from the
    ellipses above it: [term], [list term], [context] and so on. An [env] is a list of such
    variables. Its spine and sorts are concrete while its values are not, so functions that look
    only at the former compute to the formula that a person would write. *)

From Reduct Require Export Present.Vocabulary.

Inductive sort : Set := OfTerm | OfContext | OfCount | OfList (item : sort).

Fixpoint type_of (s : sort) : Set :=
  match s with OfTerm => term | OfContext => context | OfCount => nat | OfList s => list (type_of s) end.

Fixpoint inject (s : sort) : type_of s -> value :=
  match s with
  | OfTerm => VTerm
  | OfContext => VContext
  | OfCount => fun n => VTerm (count_term n)
  | OfList s => fun l => VSeq (map (inject s) l)
  end.

Fixpoint term_of (s : sort) : type_of s -> term :=
  match s with
  | OfTerm => fun t => t
  | OfContext => context_term
  | OfCount => count_term
  | OfList s =>
      match s return (type_of s -> term) -> list (type_of s) -> term with
      | OfTerm => fun _ => of_list
      | _ => fun item l => of_list (map item l)
      end (term_of s)
  end.

Lemma term_of_inject s : forall x, value_term (inject s x) = term_of s x.
Proof.
  induction s as [| | |s IH]; try easy. intros l. cbn [inject value_term].
  rewrite map_map, (map_ext _ _ IH). destruct s; simpl; now rewrite ?map_id.
Qed.

Inductive typed : Set := Typed (s : sort) (x : type_of s).

Definition sort_of (v : typed) : sort := let (s, _) := v in s.
Definition value_of (v : typed) : value := let (s, x) := v in inject s x.
Definition as_term (v : typed) : term := let (s, x) := v in term_of s x.

Lemma as_term_spec v : value_term (value_of v) = as_term v.
Proof. destruct v. apply term_of_inject. Qed.

(** Equivalence of the sorts that have no simpler spelling. *)
Definition Alike (L : language) (v w : typed) : Prop :=
  equivalent_values (equivalent L) (value_of v) (value_of w) = true.

Definition env : Set := list (binder * typed).
Definition signature : Set := list (binder * sort).

Definition erase (e : env) : bindings := map (fun x => (fst x, value_of (snd x))) e.
Definition signature_of (e : env) : signature := map (fun x => (fst x, sort_of (snd x))) e.
Definition deeper (sg : signature) : signature := map (fun x => (fst x, OfList (snd x))) sg.

Lemma erase_app e f : erase (e ++ f) = erase e ++ erase f.
Proof. apply map_app. Qed.

Fixpoint find_var {A} (x : string) (e : list (binder * A)) : option A :=
  match e with
  | [] => None
  | (Var y, v) :: e => if string_eqb x y then Some v else find_var x e
  | _ :: e => find_var x e
  end.

Lemma find_var_map {A B} (f : A -> B) x e :
  find_var x (map (fun y => (fst y, f (snd y))) e) = option_map f (find_var x e).
Proof. induction e as [|[[y|y] v] e IH]; simpl; auto. now destruct (string_eqb x y). Qed.

Lemma lookup_erase x e : lookup x (erase e) = option_map value_of (find_var x e).
Proof. induction e as [|[[y|y] v] e IH]; simpl; auto. now destruct (string_eqb x y). Qed.

(** The entries of the variables [xs], if all are there. *)
Fixpoint select {A} (xs : list string) (e : list (binder * A)) : option (list (binder * A)) :=
  match xs with
  | [] => Some []
  | x :: xs =>
      match find_var x e, select xs e with
      | Some v, Some rest => Some ((Var x, v) :: rest)
      | _, _ => None
      end
  end.

Lemma select_signature xs e : select xs (signature_of e) = option_map signature_of (select xs e).
Proof.
  induction xs as [|x xs IH]; [easy|]. simpl. rewrite IH. unfold signature_of at 1.
  rewrite find_var_map. now destruct (find_var x e), (select xs e).
Qed.

Fixpoint exists_env (sg : signature) (K : env -> Prop) : Prop :=
  match sg with
  | [] => K []
  | (x, s) :: sg => exists v : type_of s, exists_env sg (fun e => K ((x, Typed s v) :: e))
  end.

Lemma exists_env_spec sg : forall K, exists_env sg K <-> exists e, signature_of e = sg /\ K e.
Proof.
  induction sg as [|[x s] sg IH]; intros K; simpl; split.
  - now exists [].
  - now intros ([|] & ? & ?).
  - intros (v & (e & <- & ?)%IH). now exists ((x, Typed s v) :: e).
  - intros ([|[y [r v]] e] & [= -> -> <-] & ?). exists v. apply IH. eauto.
Qed.

(** Cuts an environment after as many entries as [sg] has. *)
Definition cut {A} (sg : signature) (e : env) (K : env -> env -> A) : A :=
  K (firstn (length sg) e) (skipn (length sg) e).

Lemma cut_app {A} e f (K : env -> env -> A) : cut (signature_of e) (e ++ f) K = K e f.
Proof.
  unfold cut. f_equal; induction e; simpl; congruence.
Qed.

Lemma signature_app e sg sh :
  signature_of e = sg ++ sh <-> exists f g, e = f ++ g /\ signature_of f = sg /\ signature_of g = sh.
Proof. split; [apply map_eq_app|intros (f & g & -> & <- & <-); apply map_app]. Qed.

(** ** Columns and rows

    Under an ellipsis each variable is a column, and each repetition reads one row. *)

Fixpoint stacks (rows : list env) (cols : env) : Prop :=
  match cols with
  | [] => Forall (eq []) rows
  | (x, Typed (OfList s) l) :: cols =>
      exists rest, stacks rest cols /\ Forall3 (fun row a r => row = (x, Typed s a) :: r) rows l rest
  | _ => False
  end.

Fixpoint along_pairs {A} (l : list A) (cols : env) (P : A -> env -> Prop) : Prop :=
  match cols with
  | [] => Forall (fun a => P a []) l
  | (x, Typed (OfList s) k) :: cols =>
      length l = length k /\
      along_pairs (combine l k) cols (fun r row => P (fst r) ((x, Typed s (snd r)) :: row))
  | _ => False
  end.

Lemma along_pairs_spec cols : forall A (l : list A) P,
  along_pairs l cols P <-> exists rows, stacks rows cols /\ Forall2 P l rows.
Proof.
  induction cols as [|[x [[| | |s] k]] cols IH]; intros A l P; simpl;
    try (split; [easy|intros H; now decompose [ex and] H]); split.
  - induction 1 as [|a l ? _ (rows & ? & ?)]; [exists []|exists ([] :: rows)]; auto.
  - intros (rows & E & H). induction H; inversion_clear E; subst; auto.
  - intros [E (rest & S & H)%IH].
    enough (exists rows, Forall3 (fun row a r => row = (x, Typed s a) :: r) rows k rest /\
                         Forall2 P l rows) as (rows & ? & ?) by eauto.
    clear S. revert k rest E H. induction l as [|a l IHl]; intros [|b k] rest [=] F; inversion F; eauto.
    edestruct IHl as (rows & ? & ?); eauto 6.
  - intros (rows & (rest & S & H) & F). rewrite IH.
    enough (length l = length k /\
            Forall2 (fun r row => P (fst r) ((x, Typed s (snd r)) :: row)) (combine l k) rest)
      as [] by eauto.
    clear S. revert l F. induction H as [|? ? ? ? ? ? -> _ IHk]; inversion_clear 1; simpl; auto.
    edestruct IHk; eauto.
Qed.

(** Takes one more column, or gives up on there being a [Forall] with so many places. *)
Local Notation column cols none more otherwise :=
  match cols with
  | [] => none
  | (x, Typed (OfList s) k) :: rest => more (type_of s) k (fun a => (x, Typed s a)) rest
  | _ => otherwise
  end (only parsing).

(** [P] holds of each item of [l] with its row of [cols]. *)
Definition along {A} (l : list A) (cols : env) (P : A -> env -> Prop) : Prop :=
  let many := along_pairs l cols P in
  column cols (Forall (fun a => P a []) l) (fun B lb xb cols =>
  column cols (Forall2 (fun a (b : B) => P a [xb b]) l lb) (fun C lc xc cols =>
  column cols (Forall3 (fun a b (c : C) => P a [xb b; xc c]) l lb lc) (fun D ld xd cols =>
  column cols (Forall4 (fun a b c (d : D) => P a [xb b; xc c; xd d]) l lb lc ld) (fun E le xe cols =>
  column cols (Forall5 (fun a b c d (e : E) => P a [xb b; xc c; xd d; xe e]) l lb lc ld le)
    (fun F lf xf cols =>
  match cols with
  | [] => Forall6 (fun a b c d e (f : F) => P a [xb b; xc c; xd d; xe e; xf f]) l lb lc ld le lf
  | _ => many
  end) many) many) many) many) many.

Lemma along_spec {A} (l : list A) cols P :
  along l cols P <-> exists rows, stacks rows cols /\ Forall2 P l rows.
Proof.
  rewrite <- along_pairs_spec. unfold along.
  do 5 (destruct cols as [|[? [[| | |?] ?]] cols]; [shelve|reflexivity..|]).
  destruct cols; [shelve|reflexivity].
  Unshelve. all: simpl.
  all: now rewrite ?Forall6_pairs, ?Forall5_pairs, ?Forall4_pairs, ?Forall3_pairs, ?Forall2_pairs.
Qed.

Lemma stacks_signature sg : forall cols rows,
  signature_of cols = deeper sg -> stacks rows cols -> Forall (fun row => signature_of row = sg) rows.
Proof.
  induction sg as [|[x s] sg IH]; intros [|[y [r l]] cols] rows [=]; subst; simpl.
  - apply Forall_impl. now intros ? <-.
  - intros (rest & S%IH & F); [|easy].
    induction F; inversion_clear S; subst; auto.
Qed.

Lemma stacks_exist sg : forall rows,
  Forall (fun row => signature_of row = sg) rows ->
  exists cols, signature_of cols = deeper sg /\ stacks rows cols.
Proof.
  induction sg as [|[x s] sg IH]; intros rows F.
  - exists []. split; [easy|]. revert F. apply Forall_impl. now intros [|].
  - assert (exists l rest, Forall (fun row => signature_of row = sg) rest /\
              Forall3 (fun row a r => row = (x, Typed s a) :: r) rows l rest)
      as (l & rest & (cols & E & S)%IH & ?).
    { induction F as [|[|[y [r a]] row] rows [= -> -> E] _ (l & rest & ? & ?)]; eauto 6. }
    exists ((x, Typed (OfList s) l) :: cols). simpl. rewrite E. eauto.
Qed.

Lemma stacks_columns cols : forall rows,
  stacks rows cols -> columns (map fst cols) (map erase rows) = erase cols.
Proof.
  induction cols as [|[x [[| | |s] l]] cols IH]; try easy. intros rows (rest & S%IH & F). simpl.
  rewrite <- S. clear S. f_equal; [do 2 f_equal|f_equal]; induction F; subst; simpl; now f_equal.
Qed.

Lemma stacks_app d : forall c rows,
  stacks rows (c ++ d) <->
  exists rs ns, stacks rs c /\ stacks ns d /\ Forall3 (fun row r n => row = r ++ n) rows rs ns.
Proof.
  induction c as [|[x [[| | |s] l]] c IH]; intros rows; simpl;
    try (split; [easy|intros H; now decompose [ex and] H]); split.
  - exists (map (fun _ => []) rows), rows. split; [|split; [easy|]]; clear; induction rows; simpl; auto.
  - intros (rs & ns & E & S & F). enough (rows = ns) by congruence. clear S.
    induction F; inversion_clear E; subst; simpl; f_equal; auto.
  - intros (rest & (rs & ns & Sc & Sd & F)%IH & G).
    enough (exists rs', Forall3 (fun row a r => row = (x, Typed s a) :: r) rs' l rs /\
                        Forall3 (fun row r n => row = r ++ n) rows rs' ns) as (? & ? & ?) by eauto 7.
    clear Sc Sd. revert rs ns F. induction G as [|? ? ? ? ? ? -> _ IHG]; inversion_clear 1; eauto.
    edestruct IHG as (? & ? & ?); [eassumption|]. subst. eexists (_ :: _). split; constructor; eauto.
  - intros (rs & ns & (rs' & Sc & G) & Sd & F).
    enough (exists rest, Forall3 (fun row r n => row = r ++ n) rest rs' ns /\
                         Forall3 (fun row a r => row = (x, Typed s a) :: r) rows l rest)
      as (rest & ? & ?) by (exists rest; rewrite IH; eauto 6).
    clear Sc Sd. revert rows ns F. induction G as [|? ? ? ? ? ? -> _ IHG]; inversion_clear 1; eauto.
    edestruct IHG as (? & ? & ?); [eassumption|]. subst. eexists (_ :: _). split; constructor; eauto.
Qed.

(** [P] holds of each row, of which there are as many as the first column has items. *)
Definition each_row (cols : env) (P : env -> Prop) : Prop :=
  match cols with
  | (x, Typed (OfList s) l) :: cols => along l cols (fun a row => P ((x, Typed s a) :: row))
  | _ => False
  end.

Lemma each_row_spec cols P :
  cols <> [] -> each_row cols P <-> exists rows, stacks rows cols /\ Forall P rows.
Proof.
  destruct cols as [|[x [[| | |s] l]] cols]; simpl; try (now firstorder). intros _.
  rewrite along_spec. split.
  - intros (rest & S & F).
    enough (exists rows, Forall3 (fun row a r => row = (x, Typed s a) :: r) rows l rest /\ Forall P rows)
      as (? & ? & ?) by eauto.
    clear S. induction F as [|? ? ? ? ? _ (? & ? & ?)]; eauto 6.
  - intros (rows & (rest & S & G) & F). exists rest. split; [easy|]. clear S.
    induction G; inversion_clear F; subst; auto.
Qed.
