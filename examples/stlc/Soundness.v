(** * Progress and preservation for stlc.rkt

    The model's typing rule for λ gives the binder a fresh name, as Redex does. We first show that
    the choice of name does not matter, by relating [types] to the textbook rules, [typed]. From
    there on the proof is the usual one. *)

From Coq Require Import Lia.
From Reduct Require Import ScopeFacts.
Require Import Agreement.
Import Readable.Stlc.

Notation L := Model.Stlc.language.
Notation name x := (is_literal L x = false).
#[local] Hint Constructors is_τ is_e is_v is_Γ is_E : core.

(** ** The grammar *)

Lemma is_x_name x : name x -> is_x (Sym x).
Proof. constructor. now apply negb_true_iff. Qed.

Lemma is_x_inv t : is_x t -> exists x, t = Sym x /\ name x.
Proof. intros [[] H]; try discriminate. apply negb_true_iff in H. eauto. Qed.

Lemma is_e_bool b : is_v (Bool b).
Proof. now constructor. Qed.
#[local] Hint Resolve is_x_name is_e_bool : core.

Ltac classes :=
  repeat match goal with
         | H : is_x _ |- _ => apply is_x_inv in H as (? & H & ?); try discriminate H
         | H : Is _ Boolean ?t |- _ => destruct t; try discriminate H; clear H
         end; simplify_terms.

Lemma expression_ind (P : term -> Prop) :
  (forall x, name x -> P (Sym x)) -> (forall b, P (Bool b)) ->
  (forall x τ e, name x -> is_τ τ -> is_e e -> P e -> P <{ ("λ" ({Sym x} τ) e) }>) ->
  (forall e1 e2, is_e e1 -> is_e e2 -> P e1 -> P e2 -> P <{ (e1 e2) }>) ->
  (forall e1 e2 e3, is_e e1 -> is_e e2 -> is_e e3 -> P e1 -> P e2 -> P e3 -> P <{ ("if" e1 e2 e3) }>) ->
  forall e, is_e e -> P e.
Proof. intros ? ? ? ? ?. apply (is_e_mut P P); intros; classes; auto. Qed.

(** ** Scope *)

Definition names := Forall (fun x => name x).

Lemma resolve_literal scope x : names scope -> is_literal L x = true -> resolve L scope (Sym x) = Free x.
Proof. intros N ?. apply occurrence_free. intros I. apply (proj1 (Forall_forall _ _) N) in I. congruence. Qed.

Lemma resolve_plain scope a items : a <> Sym "λ" ->
  resolve L scope (of_list (a :: items)) = resolved_list (map (resolve L scope) (a :: items)).
Proof. intros. apply resolve_list. repeat constructor. simpl. congruence. Qed.

Lemma resolve_app scope e1 e2 : is_e e1 ->
  resolve L scope <{ (e1 e2) }> = resolved_list [resolve L scope e1; resolve L scope e2].
Proof. intros H. apply (resolve_plain scope e1 [e2]). intros ->. revert H. change (~ is_e "λ"). redex. Qed.

Lemma resolve_if scope e1 e2 e3 : names scope ->
  resolve L scope <{ ("if" e1 e2 e3) }> = resolved_list (Free "if" :: map (resolve L scope) [e1; e2; e3]).
Proof. intros. rewrite <- (resolve_literal scope) by easy. now apply (resolve_plain scope "if" [e1; e2; e3]). Qed.

Lemma λ_is_a_form x τ e : name x -> is_τ τ -> is_e e -> form_of L <{ ("λ" ({Sym x} τ) e) }> = hd_error (forms L).
Proof.
  intros X%is_x_name%Stlc_is_x_agrees T%Stlc_is_τ_agrees E%Stlc_is_e_agrees.
  eapply first_form; [reflexivity..|fits_by_parts|reflexivity].
Qed.

Lemma resolve_λ scope x τ e : name x -> is_τ τ -> is_e e ->
  resolve L scope <{ ("λ" ({Sym x} τ) e) }> =
  resolved_list [Atom "λ"; resolved_list [Binder x; resolve L scope τ]; resolve L (x :: scope) e].
Proof.
  intros X T E. unfold resolve. cbn [resolve_as]. unfold role_of. rewrite λ_is_a_form by easy.
  cbn -[is_literal]. repeat replace (is_literal _ x) with false. now rewrite !resolve_imported.
Qed.

Lemma type_literals τ : is_τ τ -> forall z, In z (symbols τ) -> is_literal L z = true.
Proof.
  induction 1; intros z; rewrite ?symbols_cons, ?in_app_iff; cbn [symbols symbols_onto In];
    intuition (subst; auto).
Qed.

Lemma resolve_type scope τ : is_τ τ -> names scope ->
  forget_names (resolve L scope τ) = τ /\ fixed_in (resolve L scope τ) = [].
Proof.
  intros T N. induction T as [|τ σ T [Fτ Xτ] _ [Fσ Xσ]]; [now rewrite resolve_literal|].
  change <{ (τ "→" σ) }> with (of_list [τ; Sym "→"; σ]). rewrite resolve_plain by (intros ->; inversion T).
  cbn [map resolved_list forget_names fixed_in]. now rewrite Fτ, Fσ, Xτ, Xσ, resolve_literal.
Qed.

Lemma type_closed scope τ z : is_τ τ -> In z (free_in (resolve L scope τ)) -> is_literal L z = true.
Proof. intros T H%free_in_symbols. eauto using type_literals. Qed.

Lemma equivalent_types τ σ : Equiv L τ σ -> is_τ τ -> is_τ σ -> τ = σ.
Proof.
  intros E%(alpha_eqb_spec L) T S. unfold alpha_equivalent, nameless in E.
  now rewrite (proj1 (resolve_type [] τ T (Forall_nil _))), (proj1 (resolve_type [] σ S (Forall_nil _))) in E.
Qed.

Lemma only_λ_is_fixed e : is_e e -> forall scope z, names scope -> In z (fixed_in (resolve L scope e)) -> z = "λ".
Proof.
  induction 1 as [x|b|x τ e ? T ? IH|e1 e2|e1 e2 e3] using expression_ind; intros scope z N;
    rewrite ?resolve_λ, ?resolve_app, ?resolve_if by easy; cbn [map resolved_list fixed_in].
  - change (resolve L scope x) with (occurrence scope x). unfold occurrence. now destruct position.
  - easy.
  - rewrite (proj2 (resolve_type scope τ T N)), !app_nil_r. intros [<-|I]; [easy|]. revert I. apply IH. now constructor.
  - rewrite !in_app_iff. intuition eauto; easy.
  - rewrite !in_app_iff. intuition eauto; easy.
Qed.

Lemma swap_type x y τ : name x -> name y -> is_τ τ -> map_symbols (swap x y) τ = τ.
Proof. intros X Y T. apply map_symbols_fixed. intros z Z%(type_literals τ T). now apply (swap_literal L). Qed.

Notation opening := (Both Keep (Both (Open Keep) Keep)).

(** The rule "abs" swaps the binder with a name that is new to the body. *)
Lemma open_λ Γ x τ e : name x -> is_τ τ -> is_e e -> exists y, name y /\ ~ In y (symbols e) /\
  freshen L opening Nil <{ (Γ ("λ" ({Sym x} τ) e)) }> = <{ (Γ ("λ" ({Sym y} τ) {map_symbols (swap x y) e})) }>.
Proof.
  intros X T E. rewrite freshen_second. set (t := <{ ("λ" ({Sym x} τ) e) }>).
  set (used := in_use _ _ _). destruct (fresh_for_freshening L Nil <{ (Γ t) }> x) as (Y & new & U). fold used in Y, new, U.
  assert (within : incl (symbols t) (symbols <{ (Γ t) }>)) by (rewrite (symbols_cons Γ), (symbols_cons t); auto with datatypes).
  exists (fresh_name used x). split; [easy|]. split.
  { contradict new. apply within. unfold t. rewrite !symbols_cons, !in_app_iff. auto. }
  rewrite (open_form_swaps L used t x); unfold t.
  - cbn [map_symbols]. now rewrite (swap_literal L _ _ "λ"), swap_type, swap_left.
  - unfold bound_by. rewrite λ_is_a_form by easy. cbn -[is_literal]. now replace (is_literal _ x) with false.
  - exact (incl_tran within U).
  - unfold free_symbols. rewrite resolve_λ by easy. cbn [resolved_list free_in app]. rewrite !app_nil_r.
    intros [I|I]%in_app_or; [apply type_closed in I|apply (free_outside_scope L [x] e) in I]; simpl; auto; congruence.
  - assert (is_e t) as F by (unfold t; auto). intros I.
    rewrite (only_λ_is_fixed t F [] x (Forall_nil _) I) in X. discriminate X.
Qed.

Lemma open_other Γ e : is_e e -> (exists x τ b, e = <{ ("λ" ({Sym x} τ) b) }> /\ name x /\ is_τ τ /\ is_e b)
  \/ freshen L opening Nil <{ (Γ e) }> = <{ (Γ e) }> /\ forall rest, e <> Cons "λ" rest.
Proof.
  assert (N : ~ is_e "λ") by redex.
  induction 1 using expression_ind; [right..|left; eauto 8|right|right]; (split; [|intros ? [=]; subst; easy]);
    rewrite freshen_second, open_form_none; try easy; apply form_of_none; repeat constructor; simpl; congruence.
Qed.

(** ** The textbook rules *)

Fixpoint find (Γ : term) (x : string) : option term :=
  match Γ with
  | Cons (Sym y) (Cons τ (Cons Γ Nil)) => if string_eqb y x then Some τ else find Γ x
  | _ => None
  end.

Inductive typed (Γ : term) : term -> term -> Prop :=
| typed_bool b : typed Γ (Bool b) "bool"
| typed_var x τ : name x -> is_τ τ -> find Γ x = Some τ -> typed Γ (Sym x) τ
| typed_abs x τ e σ : name x -> is_τ τ -> typed <{ ({Sym x} τ Γ) }> e σ -> typed Γ <{ ("λ" ({Sym x} τ) e) }> <{ (τ "→" σ) }>
| typed_app e1 e2 τ σ : typed Γ e1 <{ (τ "→" σ) }> -> typed Γ e2 τ -> typed Γ <{ (e1 e2) }> σ
| typed_if e1 e2 e3 τ : typed Γ e1 "bool" -> typed Γ e2 τ -> typed Γ e3 τ -> typed Γ <{ ("if" e1 e2 e3) }> τ.
#[local] Hint Constructors typed : core.

Lemma typed_e Γ e τ : typed Γ e τ -> is_e e.
Proof. induction 1; auto. Qed.

Lemma typed_τ Γ e τ : typed Γ e τ -> is_τ τ.
Proof. induction 1 as [| | |? ? ? ? ? _ IH|]; auto. now inversion IH. Qed.
#[local] Hint Resolve typed_e typed_τ : core.

Lemma typed_swap x y Γ e τ : name x -> name y -> typed Γ e τ -> forall Δ,
  (forall z σ, In z (symbols e) -> find Γ z = Some σ -> find Δ (swap x y z) = Some σ) ->
  typed Δ (map_symbols (swap x y) e) τ.
Proof.
  intros X Y. assert (N : forall z, name z -> name (swap x y z)) by (intros; unfold swap; now compare_names).
  induction 1 as [| |Γ w τ e σ ? ? _ IH| |]; intros Δ; rewrite ?symbols_cons; intros F; cbn [map_symbols];
    rewrite ?(swap_literal L _ _ "λ"), ?(swap_literal L _ _ "if") by easy.
  - auto.
  - constructor; auto. apply F; simpl; auto.
  - rewrite swap_type by easy. constructor; auto. apply IH. intros z ρ Z. cbn [find].
    destruct (string_eqb_spec w z), (string_eqb_spec (swap x y w) (swap x y z)) as [?%swap_injective|];
      try congruence. apply F. rewrite !in_app_iff. auto.
  - econstructor; auto 8 using in_or_app.
  - constructor; auto 12 using in_or_app.
Qed.

Lemma weakening Γ e τ : typed "∅" e τ -> typed Γ e τ.
Proof.
  intros H. rewrite <- (map_symbols_fixed (swap "a" "a") e) by (intros; unfold swap; now compare_names).
  now apply (typed_swap _ _ "∅").
Qed.

Lemma binder_is_arbitrary x y τ Γ e σ : name x -> name y -> ~ In y (symbols e) ->
  typed <{ ({Sym x} τ Γ) }> e σ <-> typed <{ ({Sym y} τ Γ) }> (map_symbols (swap x y) e) σ.
Proof.
  intros X Y new. split; intros H; [|rewrite <- (map_swap_involutive x y e)]; apply (typed_swap x y _ _ _ X Y H).
  - intros z ρ Z. cbn [find]. unfold swap. compare_names; subst; tauto.
  - rewrite symbols_map. intros ? ρ (z & <- & Z)%in_map_iff. rewrite swap_involutive.
    cbn [find]. unfold swap. compare_names; subst; tauto.
Qed.

(** ** The model's rules agree with them *)

Lemma binds_find Γ t τ : binds Γ t τ -> forall x, t = Sym x -> find Γ x = Some τ.
Proof.
  induction 1; intros ? ->; classes; repeat match goal with H : Sym _ = Sym _ |- _ => injection H as -> end; cbn [find].
  - match goal with H : Equiv _ (Sym ?y) (Sym ?z) |- _ => now rewrite (H : string_eqb y z = true) end.
  - match goal with H : Differ _ _ |- _ => apply differ_symbols in H as -> end. auto.
Qed.

Lemma find_binds Γ x τ : is_Γ Γ -> name x -> is_τ τ -> find Γ x = Some τ -> binds Γ (Sym x) τ.
Proof.
  intros G X T. induction G as [|y σ Γ (z & -> & Z)%is_x_inv]; [easy|]. cbn [find]. destruct (string_eqb z x) eqn:E.
  - intros [= ->]. now apply binds_here; auto.
  - intros F. eapply binds_there; try reflexivity; auto. now apply differ_symbols.
Qed.

Lemma types_typed Γ e τ : types Γ e τ -> is_e e -> typed Γ e τ.
Proof.
  induction 1; intros E; classes;
    repeat match goal with H : Equiv _ _ _ |- _ => apply equivalent_types in H; [subst|easy..] end;
    eauto using binds_find.
  match goal with H : Opens _ _ _ <{ (?Δ ?t) }> _ |- _ =>
    unfold Opens in H; destruct (open_other Δ t E) as [(z & σ & b & -> & Z & S & B)|[same other]];
      [destruct (open_λ Δ z σ b Z S B) as (y & Y & new & same)|]; rewrite same in H; injection H; intros; subst end.
  - constructor; auto. eapply binder_is_arbitrary; eauto.
  - now edestruct other.
Qed.

Lemma typed_types n : forall Γ e τ, height e < n -> is_Γ Γ -> typed Γ e τ -> types Γ e τ.
Proof.
  assert (R : forall τ, Equiv L τ τ) by (intros; apply term_eqb_refl).
  induction n as [|n IH]; [lia|]. intros Γ e τ H G T.
  destruct T as [| |x τ e σ X T B|e1 e2 τ σ|e1 e2 e3 τ]; cbn [height] in H.
  - now apply types_bool.
  - apply types_var; auto using find_binds.
  - destruct (open_λ Γ x τ e) as (y & Y & new & opens); eauto. apply (binder_is_arbitrary x y) in B; auto.
    eapply types_abs; try exact opens; eauto. apply IH; auto. rewrite height_map. lia.
  - eapply types_app; try apply (R τ); try apply IH; eauto; lia.
  - eapply types_if; try apply (R τ); try apply IH; eauto; lia.
Qed.

(** ** Substitution *)

Lemma typed_free Γ e τ : typed Γ e τ -> forall scope z, names scope ->
  (forall x, find Γ x <> None -> In x scope) -> In z (free_in (resolve L scope e)) -> is_literal L z = true.
Proof.
  induction 1 as [|Γ x|Γ x τ e σ ? ? ? IH| |]; intros scope z N D;
    rewrite ?resolve_λ, ?resolve_app, ?resolve_if by eauto; cbn [map resolved_list free_in app]; rewrite ?app_nil_r.
  - easy.
  - intros I. apply (free_outside_scope _ _ _ _ I). apply free_in_symbols in I as [<-|[]]. apply D. congruence.
  - intros [I|I]%in_app_or; [eauto using type_closed|]. revert I. apply IH; [now constructor|].
    intros y. cbn [find In]. compare_names; auto.
  - intros [I|I]%in_app_or; eauto.
  - intros [<-|[I|[I|I]%in_app_or]%in_app_or]; eauto.
Qed.

Lemma typed_replace x v Γ e τ : name x -> typed Γ e τ -> forall scope Δ, names scope ->
  (forall z σ, find Γ z = Some σ -> if among scope z ||| negb (string_eqb z x) then find Δ z = Some σ else typed "∅" v σ) ->
  typed Δ (rebuild id (replacement [(x, v)]) (resolve L scope e)) τ.
Proof.
  intros X. induction 1 as [|Γ z τ ? ? F|Γ y τ e σ ? T ? IH| |]; intros scope Δ N D;
    rewrite ?resolve_λ, ?resolve_app, ?resolve_if by eauto; cbn [map resolved_list rebuild].
  - constructor.
  - apply D in F. change (resolve L scope z) with (occurrence scope z). rewrite rebuild_occurrence.
    unfold replacement, id. cbn [assoc]. destruct (among scope z), (string_eqb z x); auto using weakening.
  - rewrite (replace_nothing L scope τ) by (intros I%type_closed; congruence).
    constructor; auto. apply IH; [now constructor|]. intros z ρ. specialize (D z ρ).
    unfold among, id in *. cbn [find any]. destruct (string_eqb_spec y z), (string_eqb_spec z y); auto; congruence.
  - eauto.
  - unfold replacement at 1. cbn [assoc]. destruct (string_eqb_spec "if" x) as [<-|]; [easy|auto].
Qed.

Lemma substitution x τ e v σ : name x -> typed <{ ({Sym x} τ "∅") }> e σ -> typed "∅" v τ ->
  typed "∅" (substitute L e [(x, v)]) σ.
Proof.
  intros X E V. rewrite substitute_closed.
  - apply (typed_replace x v _ _ _ X E); [constructor|]. intros z ρ. cbn [find among any]. compare_names; simpl; congruence.
  - intros ? [<-|[]] z. apply (typed_free _ _ _ V); [constructor|easy].
Qed.

(** ** The theorems *)

Lemma typed_plug E e e' : is_E E -> (forall σ, typed "∅" e σ -> typed "∅" e' σ) ->
  forall τ, typed "∅" (plug E e) τ -> typed "∅" (plug E e') τ.
Proof. intros C H. induction C; cbn [plug]; auto; inversion 1; subst; eauto. Qed.

Theorem preservation e e' τ : is_e e -> types "∅" e τ -> step e e' -> is_e e' /\ types "∅" e' τ.
Proof.
  intros E T%types_typed S; [|easy]. enough (typed "∅" e' τ) by eauto using typed_types.
  destruct S; revert τ T; apply typed_plug; try easy; intros σ T; invert T; try easy.
  classes. match goal with H : typed _ (Cons (Sym "λ") _) _ |- _ => invert H end.
  match goal with H : Substitutes _ _ _ |- _ => injection H as <- end. eauto using substitution.
Qed.

Lemma step_inside F e e' : is_E F -> step e e' -> step (plug F e) (plug F e').
Proof.
  intros C. assert (forall E, is_E E -> is_E (compose F E)) by (induction C; simpl; auto).
  destruct 1; rewrite <- !plug_compose; econstructor; now eauto.
Qed.

Lemma canonical v τ : is_v v -> typed "∅" v τ ->
  (τ = "bool" /\ exists b, v = Bool b) \/ exists x σ e ρ, v = <{ ("λ" ({Sym x} σ) e) }> /\ τ = <{ (σ "→" ρ) }> /\ name x /\ is_τ σ /\ is_e e.
Proof. intros [] T; classes; invert T; eauto 12. Qed.

Theorem progress e τ : is_e e -> types "∅" e τ -> is_v e \/ exists e', step e e'.
Proof.
  intros E T%types_typed; [clear E|easy]. remember (Sym "∅") as Γ.
  induction T as [| | |Γ e1 e2 τ σ T1 IH1 T2 IH2|Γ e1 e2 e3 τ T1 IH1 T2 _ T3 _]; subst; [eauto 6; easy..|right|right].
  - destruct (IH1 eq_refl) as [V1|[e1' S]]; [|eexists; apply (step_inside <( ([Here] e2) )>); eauto].
    destruct (IH2 eq_refl) as [V2|[e2' S]]; [|eexists; apply (step_inside <( (e1 [Here]) )>); eauto].
    destruct (canonical _ _ V1 T1) as [[[=] _]|(x & ρ & e & ? & -> & _ & ? & ? & ?)].
    eexists. apply (step_beta Here); auto. reflexivity.
  - destruct (IH1 eq_refl) as [V1|[e1' S]]; [|eexists; apply (step_inside <( ("if" [Here] e2 e3) )>); eauto].
    destruct (canonical _ _ V1 T1) as [[_ [[] ->]]|(? & ? & ? & ? & _ & [=] & _)]; eexists.
    + apply (step_then Here); eauto.
    + apply (step_else Here); eauto.
Qed.

Print Assumptions progress.
Print Assumptions preservation.
