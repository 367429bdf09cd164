(* Uses the presentation of readable.rkt as a person would. *)
Require Import Agreement Certificates.
Import L.

(* Running the model. *)

Example member : is_e <{ ("let" (("a" 1)) ("+" "a" "b")) }> /\ ~ is_v <{ ("λ" ("a" "a") 1) }>.
Proof. redex. Qed.

Example frames : is_E <( ("+" 1 [Here]) )> /\ ~ is_E <( ("+" "a" [Here]) )>.
Proof. redex. Qed.

Example left_recursion : is_P <( ("prompt" [("+" 1 [("prompt" [Here])])]) )>.
Proof. redex. Qed.

Example matching :
  (exists b, matches language <[ ("a":L.x … "b":L.v) ]> <{ ("p" "q" 1) }> b) /\
  ~ exists b, matches language <[ ("a":L.x "a":L.x) ]> <{ ("p" "q") }> b.
Proof. redex. Qed.

Example one_step : step <{ ("+" 1 ("+" 2 3)) }> <{ ("+" 1 5) }> /\ ~ step <{ ("+" 1 2) }> 4%Z.
Proof. redex. Qed.

Example some_step : exists t, step <{ ("if" true 1 2) }> t /\ is_v t.
Proof. redex. Qed.

Example no_step : forall t, ~ step <{ ("+" 1 true) }> t.
Proof. redex. Qed.

Example many_steps :
  multi step <{ ("+" ("if" false 1 2) ("+" 2 3)) }> 7%Z /\
  ReducesMany program Model.step <{ ("+" 1 ("+" 2 3)) }> <{ ("+" 1 5) }> /\
  exists t, multi step <{ ("+" 1 ("+" 2 3)) }> t /\ is_v t.
Proof. redex. Qed.

Example calls : lookup "b" <{ (("a" 1) ("b" 2)) }> 2%Z /\ ~ lookup "b" Nil 2%Z /\ exists n, size Nil n.
Proof. redex. Qed.

Example judgments : even <{ ("s" ("s" "z")) }> /\ ~ odd "z" /\ exists t, mirror t <{ (1 (2)) }>.
Proof. redex. Qed.

Example in_any_order : talk <{ (("receive" "c") 1 ("send" "c" 2)) }> <{ (("got" 2) 1) }>.
Proof. redex. Qed.

Example false_claims : True.
Proof.
  Fail assert (step <{ ("+" 1 2) }> 4%Z) by redex.
  Fail assert (~ is_e 1%Z) by redex.
  Fail assert (multi step <{ ("+" 1 2) }> 4%Z) by redex.
  exact I.
Qed.

Example by_decision t : is_v t \/ ~ is_v t.
Proof. decide (is_v t); auto. Qed.

(* Constructors, induction and inversion. *)

Example by_rule e1 e2 : is_e e1 -> is_e e2 -> step <{ ("if" true e1 e2) }> e1.
Proof. apply (step_true Here), E_hole. Qed.

Example without_modes : below 1%Z 3%Z -> below 3%Z 5%Z -> below 1%Z 5%Z.
Proof. intros. now apply (below_2 1%Z 5%Z 3%Z). Qed.

Example induction_sees_through_Forall t u : mirror t u -> t = u.
Proof. induction 1 as [|ts us _ IH]; [easy|]. f_equal. induction IH; congruence. Qed.

Example mutual_induction t : even t -> t <> <{ ("s" "z") }>.
Proof. apply (even_mut (fun t => t <> <{ ("s" "z") }>) (fun t => t <> "z")); congruence. Qed.

Example inversion_of_a_step e1 e2 t : step <{ ("if" true e1 e2) }> t -> t = e1.
Proof. intros H. now invert_step H. Qed.

Example clause_inversion x t : lookup x Nil t -> t = "none".
Proof. intros H%lookup_inversion. now invert H. Qed.

Example clause_equation x : is_x x -> lookup x Nil "none".
Proof.
  intros H. apply lookup_equation; [now apply lookup_1| |right; eexists; reflexivity].
  exists x. split; [easy|]. exists []. now split.
Qed.

(* Certificates. *)

Check v_subset_e : Checker.Subset language <[ "v":L.v ]> <[ "e":L.e ]>.
Check small_subset_pattern.
Check v_disjoint_pattern.
Check step_progress.

Definition everything :=
  (inversion_of_a_step, many_steps, clause_equation, L_is_P_agrees, step_agrees, body_agrees,
   reshape_graph_agrees, v_subset_e, v_disjoint_pattern, step_progress).
Print Assumptions everything.
