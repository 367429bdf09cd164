(** * Arithmetic that mixes exact and floating-point numbers

    The operations on doubles are those of Coq's specification of IEEE 754, which needs no axiom. *)

From Coq Require Import QArith SpecFloat.
From Reduct Require Import Host.
Local Close Scope Q_scope.
Local Open Scope Z_scope.

Local Notation double operation := (operation 53 1024).

Definition decode (bits : N) : spec_float :=
  let sign := N.testbit bits 63 in
  let exponent := Z.of_N (N.land (N.shiftr bits 52) 2047) in
  let fraction := N.land bits (N.ones 52) in
  if exponent =? 0 then match fraction with N0 => S754_zero sign | Npos m => S754_finite sign m (-1074) end
  else if exponent =? 2047 then match fraction with N0 => S754_infinity sign | _ => S754_nan end
  else S754_finite sign (N.succ_pos (fraction + N.ones 52)) (exponent - 1075).

(** The leading bit of a normal mantissa carries into the exponent. All NaNs are one term. *)
Definition encode (x : spec_float) : term :=
  let bits (sign : bool) exponent mantissa :=
    Float (Z.to_N (Z.shiftl (if sign then 2048 + exponent else exponent) 52 + mantissa)) in
  match x with
  | S754_zero sign => bits sign 0 0
  | S754_finite sign m e => bits sign (e + 1074) (Zpos m)
  | S754_infinity sign => bits sign 2047 0
  | S754_nan => bits false 2047 (2 ^ 51 + 1)
  end.

Definition nearest (q : Q) : spec_float :=
  let whole n := match n with Z0 => S754_zero false | Zpos m => S754_finite false m 0 | Zneg m => S754_finite true m 0 end in
  double SFdiv (whole (Qnum q)) (whole (Zpos (Qden q))).

Definition as_float (t : term) : comp spec_float :=
  match t with Float bits => Return (decode bits) | _ => let* q := as_number t in Return (nearest q) end.

(** Infinities and NaN have no exact value. *)
Definition exact_value (t : term) : option Q :=
  match t with
  | Int n => Some (n # 1)%Q
  | Rat n d => Some (n # d)%Q
  | Float bits =>
      match decode bits with
      | S754_zero _ => Some 0%Q
      | S754_finite sign m e => Some (inject_Z (cond_Zopp sign (Zpos m)) * Qpower 2 e)%Q
      | _ => None
      end
  | _ => None
  end.

Definition is_float (t : term) : bool := match t with Float _ => true | _ => false end.

Definition on_either (exact : Q -> Q) (inexact : spec_float -> spec_float) (t : term) : comp term :=
  match t with
  | Float bits => Return (encode (inexact (decode bits)))
  | _ => let* q := as_number t in Return (of_number (exact q))
  end.

Definition on_both (exact : Q -> Q -> Q) (inexact : spec_float -> spec_float -> spec_float) (a b : term) : comp term :=
  if is_float a ||| is_float b
  then let* x := as_float a in let* y := as_float b in Return (encode (inexact x y))
  else let* p := as_number a in let* q := as_number b in Return (of_number (exact p q)).

(** An exact zero is not converted: it leaves a sum as it is, and makes a product exact. *)
Definition opposite : term -> comp term := on_either Qopp SFopp.

Definition sum (a b : term) : comp term :=
  match a, b with Int 0, Float _ => Return b | Float _, Int 0 => Return a | _, _ => on_both Qplus (double SFadd) a b end.

Definition difference (a b : term) : comp term := let* b := opposite b in sum a b.

Definition product (a b : term) : comp term :=
  match a, b with Int 0, Float _ | Float _, Int 0 => Return (Int 0) | _, _ => on_both Qmult (double SFmul) a b end.

Definition ratio (a b : term) : comp term :=
  match a, b with
  | _, Int 0 => Raise "division by zero"
  | Int 0, Float _ => Return a
  | _, _ => on_both Qdiv (double SFdiv) a b
  end.

(** Nothing compares with NaN. *)
Definition compared (a b : term) : comp (option comparison) :=
  match exact_value a, exact_value b with
  | Some p, Some q => Return (Some (Qcompare p q))
  | p, q =>
      let beside_infinity t (value : option Q) := if value then Return (S754_zero false) else as_float t in
      let* x := beside_infinity a p in let* y := beside_infinity b q in Return (SFcompare x y)
  end.

Definition extreme (wanted : comparison -> bool) (a b : term) : comp term :=
  let* c := compared a b in
  match c with
  | Some c => if is_float a ||| is_float b
              then let* x := as_float (if wanted c then a else b) in Return (encode x)
              else Return (if wanted c then a else b)
  | None => Return (encode S754_nan)
  end.

Definition rounded (to_integer : Q -> Z) (t : term) : comp term :=
  match t, exact_value t with
  | Float bits, Some q => Return (encode (double binary_normalize (to_integer q) 0 (N.testbit bits 63)))
  | Float _, None => Return t
  | _, Some q => Return (Int (to_integer q))
  | _, None => bad_arguments
  end.

Definition square_root (t : term) : comp term :=
  let* c := compared t (Int 0) in
  let inexact := let* x := as_float t in Return (encode (double SFsqrt x)) in
  match c, t with
  | Some Lt, _ => Raise "there are no complex numbers in Coq models"
  | _, Float _ => inexact
  | _, _ => let* q := as_number t in
            let root := (Z.sqrt (Qnum q) # Pos.sqrt (Qden q))%Q in
            if Qeq_bool (root * root) q then Return (of_number root) else inexact
  end.
