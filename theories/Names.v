(** * Fresh names *)

From Coq Require Import Ascii Decimal DecimalString.
From Reduct Require Export Term.
Local Infix "^^" := String.append (at level 60, right associativity).

Definition among (names : list string) (x : string) : bool := any (string_eqb x) names.

Fixpoint assoc {A} (x : string) (table : list (string * A)) : option A :=
  match table with
  | [] => None
  | (y, a) :: table => if string_eqb x y then Some a else assoc x table
  end.

Fixpoint symbols_onto (t : term) (known : list string) : list string :=
  match t with
  | Sym x => x :: known
  | Cons a d => symbols_onto a (symbols_onto d known)
  | _ => known
  end.

Definition symbols (t : term) : list string := symbols_onto t [].

Definition numeral (n : N) : string := NilZero.string_of_uint (N.to_uint n).

Definition number_of (digits : string) : option N :=
  option_map N.of_uint (NilZero.uint_of_string digits).

Fixpoint first_number (free : N -> bool) (tries : nat) (n : N) : N :=
  match tries with
  | O => n
  | S tries => if free n then n else first_number free tries (N.succ n)
  end.

(** The candidate if it is new, and else a name that is longer than all those in use. The
    searches below always find a new one; with this last check nobody has to prove so. *)
Definition surely_new (used : list string) (candidate : string) : string :=
  if among used candidate then fold_right String.append "'"%string used else candidate.

(** ** The names that renamed binders get, such as [x«7»]

    Redex numbers them from a counter, and some models need a name to differ even from those that
    the rule cannot see. A function has no counter, so the search for a free number starts from a
    hash instead: calls with different arguments all but surely pick different names. *)

Definition mix (h n : N) : N := N.land (h + N.shiftl h 7 + N.shiftr h 13 + n + 1) 1073741823.

Fixpoint hash_text (h : N) (s : string) : N :=
  match s with String.EmptyString => h | String.String c s => hash_text (mix h (N_of_ascii c)) s end.

Fixpoint hash_term (h : N) (t : term) : N :=
  match t with
  | Cons a d => hash_term (hash_term (mix h 1) a) d
  | Sym s | Str s => hash_text (mix h 2) s
  | Int n | Rat n _ => mix (mix h (Z.abs_N n)) (Z.to_N (Z.sgn n + 4))
  | Bool true => mix h 6
  | _ => mix h 0
  end.

Fixpoint stem (x : string) : string :=
  match x with
  | String.EmptyString => x
  | String.String c rest => if String.prefix "«" x then ""%string else String.String c (stem rest)
  end.

(** The first name in use decides where the search starts. *)
Definition fresh_name (used : list string) (x : string) : string :=
  let numbered n := stem x ^^ "«" ^^ numeral n ^^ "»" in
  let start := hash_text 0 (hd ""%string used) in
  surely_new used (numbered (first_number (fun n => negb (among used (numbered n))) (length used) start)).

Definition renaming : Set := list (string * string).

Fixpoint fresh_names (used xs : list string) : renaming :=
  match xs with
  | [] => []
  | x :: xs => let y := fresh_name used x in (x, y) :: fresh_names (y :: used) xs
  end.

Definition renamed (names : renaming) (x : string) : string :=
  match assoc x names with Some y => y | None => x end.

(** ** The names that Redex's [variable-not-in] picks: [x], [x1], [x2], ... *)

Definition is_digit (c : ascii) : bool := N.leb 48 (N_of_ascii c) &&& N.leb (N_of_ascii c) 57.

(** ["x12"] gives [("x", "12")]. *)
Fixpoint split_digits (x : string) : string * string :=
  match x with
  | String.EmptyString => (x, x)
  | String.String c rest =>
      match split_digits rest with
      | (String.EmptyString, digits) =>
          if is_digit c then (""%string, x) else (String.String c "", digits)
      | (front, digits) => (String.String c front, digits)
      end
  end.

(** The number counts as taken if it ends any symbol that starts like [x]. *)
Definition variable_not_in (used : list string) (x : string) : string :=
  if among used x then
    let front := match fst (split_digits x) with String.EmptyString => x | front => front end in
    let suffix y := if String.prefix front y then number_of (snd (split_digits y)) else None in
    let taken := flat_map (fun y => match suffix y with Some n => [n] | None => [] end) used in
    surely_new used
      (front ^^ numeral (first_number (fun n => negb (any (N.eqb n) taken)) (length taken) 1))
  else x.

Fixpoint variables_not_in (used xs : list string) : list string :=
  match xs with
  | [] => []
  | x :: xs => let y := variable_not_in used x in y :: variables_not_in (y :: used) xs
  end.
