(** * What translated Racket code runs on

    Every Racket value is a term. Procedures, sets, hash tables and the like are tagged pairs, which
    no list pattern matches. *)

From Coq Require Import Ascii QArith Qreduction.
From Reduct Require Export Rule.
Local Close Scope Q_scope.
Local Open Scope string_scope.
Local Open Scope list_scope.

Notation Tagged kind parts := (Cons (Cons (Opaque kind) parts) (Opaque "")).

Definition Void : term := Opaque "#<void>".

Definition is_tagged (t : term) : bool :=
  match t with Cons _ d => term_eqb d (Opaque "") | _ => false end.

Definition untag (kind : string) (t : term) : option term :=
  match t with
  | Cons (Cons k parts) _ => if is_tagged t &&& term_eqb k (Opaque kind) then Some parts else None
  | _ => None
  end.

Definition unpair (t : term) : option (term * term) :=
  match t with Cons a d => if is_tagged t then None else Some (a, d) | _ => None end.

Definition bad_arguments {A} : comp A := Raise "wrong arguments for a Racket procedure".

Definition expect {A} (a : option A) : comp A := match a with Some a => Return a | None => bad_arguments end.

Definition as_list (t : term) : option (list term) := to_list t.

Definition contents (kind : string) (t : term) : comp (list term) :=
  let* parts := expect (untag kind t) in items_of parts.

(** ** Procedures *)

(** A procedure as a value: a function of the program, and its first arguments. *)
Definition closure (name : string) (captured : list term) : term :=
  Tagged "procedure" (Cons (Sym name) (of_list captured)).

Definition call_function (name : string) (captured : list term) : procedure := fun args =>
  call name (of_list (captured ++ args)).

Definition call_value (f : term) : procedure := fun args =>
  match untag "procedure" f with
  | Some (Cons (Sym name) captured) => let* captured := items_of captured in call_function name captured args
  | _ => Raise "not a procedure"
  end.

(** A Racket procedure whose first argument is a procedure. *)
Definition higher_order : Type := procedure -> procedure.

Definition first_class (h : higher_order) : procedure := fun args =>
  match args with f :: args => h (call_value f) args | [] => bad_arguments end.

Definition multiple (results : list term) : term :=
  match results with [v] => v | _ => Tagged "values" (of_list results) end.

Definition received (v : term) : list term :=
  match option_map to_list (untag "values" v) with Some (Some results) => results | _ => [v] end.

Definition nth_value (n : nat) (v : term) : term := nth n (received v) Void.

(** [takes 2 (fun a b => ...)] is [(λ (a b) ...)]. *)
Fixpoint curried (n : nat) (A : Type) : Type := match n with O => A | S n => term -> curried n A end.

Fixpoint takes (n : nat) : curried n (comp term) -> procedure :=
  match n with
  | O => fun body args => match args with [] => body | _ => bad_arguments end
  | S n => fun body args => match args with a :: args => takes n (body a) args | [] => bad_arguments end
  end.

(** The code of a [closure], whose first arguments are the variables that it captured. *)
Fixpoint capturing (n : nat) : curried n procedure -> procedure :=
  match n with
  | O => fun code => code
  | S n => fun code args => match args with a :: args => capturing n (code a) args | [] => bad_arguments end
  end.

(** The last parameter gets the list of the remaining arguments. *)
Fixpoint takes_at_least (n : nat) : curried n (term -> comp term) -> procedure :=
  match n with
  | O => fun body args => body (of_list args)
  | S n => fun body args => match args with a :: args => takes_at_least n (body a) args | [] => bad_arguments end
  end.

(** [case-lambda]. Each case says how many arguments it takes, and whether it takes more. *)
Definition by_arity (cases : list (nat * bool * procedure)) : procedure := fun args =>
  let fits (c : nat * bool * procedure) := (if snd (fst c) then Nat.leb else Nat.eqb) (fst (fst c)) (length args) in
  let* chosen := expect (find fits cases) in snd chosen args.

(** An optional parameter is an item of those remaining arguments. *)
Definition optional (remaining : term) (index : nat) (default : comp term) : comp term :=
  let* args := items_of remaining in match nth_error args index with Some a => Return a | None => default end.

Definition after_optional (remaining : term) (count : nat) : term :=
  match to_list remaining with Some args => of_list (skipn count args) | None => Nil end.

(** Keyword arguments come first, as one association list. *)
Definition keywords (given : list (string * term)) : term :=
  Tagged "keywords" (of_list (map (fun e => Cons (Keyword (fst e)) (snd e)) given)).

Definition takes_keywords (code : term -> procedure) : procedure := fun args =>
  match untag "keywords" (hd Nil args) with Some given => code given (tl args) | None => code Nil args end.

Fixpoint keyword (given : term) (name : string) (default : comp term) : comp term :=
  match given with
  | Cons (Cons k v) others => if term_eqb k (Keyword name) then Return v else keyword others name default
  | _ => default
  end.

Definition unary (f : term -> comp term) : procedure := fun args =>
  match args with [a] => f a | _ => bad_arguments end.

Definition binary (f : term -> term -> comp term) : procedure := fun args =>
  match args with [a; b] => f a b | _ => bad_arguments end.

Definition predicate (test : term -> bool) : procedure := unary (fun a => Return (Bool (test a))).

Definition on_list (f : list term -> comp term) : procedure :=
  unary (fun l => let* items := expect (as_list l) in f items).

Definition fold_with {A B} (f : B -> A -> comp B) : list A -> B -> comp B :=
  fix loop l b := match l with [] => Return b | a :: l => let* b := f b a in loop l b end.

Definition select (test : term -> comp bool) : list term -> comp (list term) :=
  for_all (fun a => let* keep := test a in Return (if keep then [a] else [])).

Definition passes (f : procedure) (a : term) : comp bool := let* v := f [a] in Return (truthy v).

(** The first items of some lists, then their second items, and so on. *)
Fixpoint side_by_side (lists : list term) : comp (list (list term)) :=
  match lists with
  | [] => bad_arguments
  | [l] => let* items := expect (as_list l) in Return (map (fun a => [a]) items)
  | l :: lists =>
      let* items := expect (as_list l) in let* others := side_by_side lists in
      if Nat.eqb (length items) (length others)
      then Return (map (fun e => fst e :: snd e) (combine items others)) else bad_arguments
  end.

(** ** Exact numbers *)

Definition as_number (t : term) : comp Q :=
  match t with
  | Int n => Return (n # 1)%Q
  | Rat n d => Return (n # d)%Q
  | Float _ => Raise "this procedure takes only exact numbers in Coq models"
  | _ => bad_arguments
  end.

Definition of_number (q : Q) : term :=
  match Qden q with
  | xH => Int (Qnum q)
  | _ => let q := Qred q in match Qden q with xH => Int (Qnum q) | d => Rat (Qnum q) d end
  end.

Definition as_integer (t : term) : comp Z := match t with Int n => Return n | _ => bad_arguments end.

Definition as_index (t : term) : comp nat :=
  let* n := as_integer t in if Z.ltb n 0 then bad_arguments else Return (Z.to_nat n).

Definition of_index (n : nat) : term := Int (Z.of_nat n).

Definition numeric (f : list Q -> comp Q) : procedure := fun args =>
  let* qs := for_each as_number args in let* q := f qs in Return (of_number q).

Definition on_number (f : Q -> term) : procedure := unary (fun a => let* q := as_number a in Return (f q)).

Definition on_integer (f : Z -> term) : procedure := unary (fun a => let* n := as_integer a in Return (f n)).

Definition integral (f : Z -> Z -> Z) (unit : Z) : procedure := fun args =>
  let* ns := for_each as_integer args in Return (Int (fold_left f ns unit)).

Definition division (f : Z -> Z -> Z) : procedure := binary (fun a b =>
  match a, b with _, Int 0 => Raise "division by zero" | Int m, Int n => Return (Int (f m n)) | _, _ => bad_arguments end).

(** Racket's comparisons hold of each argument and the next. *)
Definition chain {A} (read : term -> comp A) (order : A -> A -> comparison) (wanted : comparison -> bool)
    : procedure := fun args =>
  let* items := for_each read args in
  Return (Bool (all (fun e => wanted (order (fst e) (snd e))) (combine items (tl items)))).

Definition less (c : comparison) : bool := match c with Lt => true | _ => false end.
Definition same (c : comparison) : bool := match c with Eq => true | _ => false end.
Definition more (c : comparison) : bool := match c with Gt => true | _ => false end.

(** ** Text *)

Definition as_string (t : term) : comp string := match t with Str s => Return s | _ => bad_arguments end.
Definition as_symbol (t : term) : comp string := match t with Sym s => Return s | _ => bad_arguments end.

Definition joined (parts : list string) : string := String.concat "" parts.

(** The characters of UTF-8 text, each as a string. *)
Fixpoint characters (s : string) : list string :=
  match s with
  | String.EmptyString => []
  | String.String c rest =>
      let later := characters rest in
      match rest with
      | String.String (Ascii _ _ _ _ _ _ false true) _ => String.String c (hd "" later) :: tl later
      | _ => String.String c "" :: later
      end
  end.

Definition code_point (character : string) : N :=
  let append_bits code byte := (code * 64 + byte mod 64)%N in
  match map N_of_ascii (String.list_ascii_of_string character) with
  | [] => 0
  | [byte] => byte
  | first :: others => fold_left append_bits others (first mod 2 ^ N.of_nat (6 - length others))%N
  end.

Definition character (code : N) : string :=
  let later shift := (128 + N.shiftr code shift mod 64)%N in
  String.string_of_list_ascii (map ascii_of_N
    (if code <? 128 then [code]
     else if code <? 2048 then [192 + code / 64; later 0]
     else if code <? 65536 then [224 + code / 4096; later 6; later 0]
     else [240 + code / 262144; later 12; later 6; later 0])%N).

Definition as_char (t : term) : comp N := match t with Char c => Return c | _ => bad_arguments end.

Definition signed (n : Z) : string := joined [if Z.ltb n 0 then "-" else ""; numeral (Z.abs_N n)].

Definition cannot_print {A} : comp A := Raise "this value has no printed form in Coq models".

(** [display], or with [quoted] [write], which gives up on text that could need escapes. *)
Fixpoint printed (quoted : bool) (t : term) : comp string :=
  let text (special : list string) s :=
    if quoted &&& any (fun c => among special c ||| String.ltb c " ") (characters s)
    then cannot_print else Return s in
  match t with
  | Nil => Return "()"
  | Float _ => cannot_print
  | Char c => if quoted then cannot_print else Return (character c)
  | Cons a d =>
      if is_tagged t then cannot_print else
      let* first := printed quoted a in let* rest := printed quoted d in
      Return (joined match d with
                     | Nil => ["("; first; ")"]
                     | Cons _ _ => ["("; first; " "; String.substring 1 (String.length rest) rest]
                     | _ => ["("; first; " . "; rest; ")"]
                     end)
  | Sym s => text (characters " ()[]{}"",'`;|\") s
  | Str s => let* s := text [""""; "\"] s in Return (if quoted then joined [""""; s; """"] else s)
  | Int n => Return (signed n)
  | Rat n d => Return (joined [signed n; "/"; numeral (Npos d)])
  | Bool b => Return (if b then "#t" else "#f")
  | Keyword s => Return (joined ["#:"; s])
  | Opaque s => if string_eqb s "" then cannot_print else Return s
  | Hole | HiddenHole => Return "#<hole>"
  end.

(** [directive] says that a tilde came just before. *)
Fixpoint formatted (directive : bool) (form : list string) (args : list term) : comp (list string) :=
  match form with
  | [] => match args, directive with [], false => Return [] | _, _ => bad_arguments end
  | c :: rest =>
      let emit s args := let* others := formatted false rest args in Return (s :: others) in
      if negb directive then if string_eqb c "~" then formatted true rest args else emit c args
      else if string_eqb c "~" then emit c args
      else if among ["n"; "%"] c then emit (String.String "010" "") args
      else if among ["a"; "A"; "s"; "S"] c
      then let* a := expect (hd_error args) in let* s := printed (among ["s"; "S"] c) a in emit s (tl args)
      else cannot_print
  end.

(** ** Sets and hash tables

    Their entries are kept in order, so that equal ones are equal terms. *)

Definition rank (t : term) : N * Q * string :=
  match t with
  | Int n => (0%N, (n # 1)%Q, "") | Rat n d => (0%N, (n # d)%Q, "")
  | Float n => (1%N, (Z.of_N n # 1)%Q, "") | Char n => (2%N, (Z.of_N n # 1)%Q, "")
  | Sym s => (3%N, 0%Q, s) | Str s => (4%N, 0%Q, s) | Keyword s => (5%N, 0%Q, s) | Opaque s => (6%N, 0%Q, s)
  | Bool false => (7%N, 0%Q, "") | Bool true => (8%N, 0%Q, "") | Hole | HiddenHole => (9%N, 0%Q, "")
  | Nil => (10%N, 0%Q, "") | Cons _ _ => (11%N, 0%Q, "")
  end.

Fixpoint order (t u : term) : comparison :=
  match t, u with
  | Cons a d, Cons b e => match order a b with Eq => order d e | c => c end
  | _, _ =>
      let '(k, p, s) := rank t in let '(l, q, r) := rank u in
      match N.compare k l, Qcompare p q with Eq, Eq => String.compare s r | Eq, c | c, _ => c end
  end.

Fixpoint insert (key : term -> term) (entry : term) (entries : list term) : list term :=
  match entries with
  | [] => [entry]
  | e :: rest =>
      match order (key entry) (key e) with
      | Lt => entry :: entries
      | Eq => entry :: rest
      | Gt => e :: insert key entry rest
      end
  end.

Definition key_of (entry : term) : term := match entry with Cons k _ => k | _ => entry end.
Definition value_of (entry : term) : term := match entry with Cons _ v => v | _ => entry end.

Definition set_of (items : list term) : term := Tagged "set" (of_list (fold_right (insert id) [] items)).

(** Of two entries for one key the first counts. *)
Definition hash_of (entries : list term) : term :=
  Tagged "hash" (of_list (fold_right (insert key_of) [] entries)).

Definition vector_of (items : list term) : term := Tagged "vector" (of_list items).

Definition bytes_of (items : list term) : term := Tagged "bytes" (of_list items).

Definition has (items : list term) (a : term) : bool := any (equal a) items.

Definition entry_for (k : term) : list term -> option term := find (fun e => equal k (key_of e)).

(** ** Redex's forms in Racket code *)

Definition build_with (t : template) (xs : list string) : procedure := fun values =>
  build t (combine (map Var xs) (map VTerm values)).

(** A side condition of a pattern, as a procedure of the variables that it uses. *)
Definition side_condition (name : string) (uses : list string) (code : procedure) : definition :=
  Function name (fun table =>
    let* args := for_each (fun x => expect (option_map value_of (entry_for (Sym x) table))) uses in code args).

(** The values of [xs] in each distinct match. *)
Definition matches_of (L : language) (p : lhs) (xs : list string) (t : term) : comp (list (list term)) :=
  let* found := bind_pattern L p [] t in let* found := for_each (values_of xs) found in
  Return (Search.distinct (fun v w => term_eqb (of_list v) (of_list w)) found).

Definition redex_test (L : language) (p : lhs) : procedure := unary (fun t =>
  let* found := bind_pattern L p [] t in Return (Bool match found with [] => false | _ => true end)).

Definition redex_match (L : language) (p : lhs) (xs : list string) : procedure := unary (fun t =>
  let* found := matches_of L p xs t in
  let binds vs := of_list (map (fun e => Tagged "bind" (Cons (Sym (fst e)) (snd e))) (combine xs vs)) in
  Return match found with [] => Bool false | _ => of_list (map (fun vs => Tagged "match" (binds vs)) found) end).

Definition redex_let (L : language) (p : lhs) (xs : list string) : procedure := unary (fun t =>
  let* found := matches_of L p xs t in
  match found with [vs] => Return (multiple vs) | _ => Raise "redex-let: not exactly one match" end).

Definition case : Type := lhs * list string * procedure.

Definition term_match (L : language) (cases : list case) : procedure := unary (fun t =>
  let* results := for_all (fun '(p, xs, body) => let* found := matches_of L p xs t in for_each body found) cases in
  Return (of_list results)).

Fixpoint term_match_single (L : language) (cases : list case) (args : list term) : comp term :=
  match cases, args with
  | (p, xs, body) :: cases, [t] =>
      let* found := matches_of L p xs t in
      match found with
      | [] => term_match_single L cases args
      | [vs] => body vs
      | _ => Raise "term-match/single: several matches"
      end
  | _, _ => Raise "term-match/single: no match"
  end.

Definition judgment_matches (L : language) (j : string) (p : lhs) (xs : list string) (inputs : term)
    : comp (list (list term)) :=
  let* outputs := results_of j inputs in for_all (matches_of L p xs) outputs.

Definition judgment_holds (L : language) (j : string) (p : lhs) : procedure := unary (fun inputs =>
  let* found := judgment_matches L j p [] inputs in Return (Bool match found with [] => false | _ => true end)).

(** Redex sorts the answers by their written form. *)
Definition by_writing (t : term) (sorted : list (string * term)) : list (string * term) :=
  let text := match printed true t with Return s => s | _ => "" end in
  let (before, after) := partition (fun e => String.ltb (fst e) text) sorted in before ++ (text, t) :: after.

Definition judgment_answers (L : language) (j : string) (p : lhs) (xs : list string) (body : procedure)
    : procedure := unary (fun inputs =>
  let* found := judgment_matches L j p xs inputs in let* results := for_each body found in
  Return (of_list (map snd (fold_right by_writing [] results)))).

Definition alpha_test (L : language) : procedure := binary (fun t u => Return (Bool (equivalent L t u))).

Definition in_domain (L : language) (domain : list (pattern * template)) : procedure := unary (fun args =>
  let* ok := meets L domain args in Return (Bool ok)).

(** A [fresh] clause that says which names to start from. The other arguments are the terms to avoid. *)
Definition fresh_like : procedure := takes_at_least 1 (fun like others =>
  let new := map Sym (variables_not_in (symbols others) (symbols like)) in
  Return match like with Sym _ => hd Nil new | _ => of_list new end).

Definition relation_value (name : string) : term := Tagged "relation" (Sym name).

Definition namer_name (relation : string) : string := String.append relation " with names".

(** Lists the steps of a relation, each with the name of its rule. *)
Definition namer (d : definition) : definition :=
  Function (namer_name (name_of d)) (unary (fun t =>
    let name r := if string_eqb (rule_name r) "" then Bool false else Str (rule_name r) in
    let steps r := let* found := fire t r in Return (map (fun u => of_list [name r; u]) found) in
    let* _ := call (name_of d) t in
    let* found := for_all steps match d with Relation _ _ _ rules => rules | _ => [] end in
    Return (of_list (rev found)))).

Definition explorer_name (relation : string) : string := String.append relation " to the end".

(** Finds the irreducible terms that a relation reaches. Its arguments are the terms to visit,
    those visited, and the results so far. *)
Definition explorer (L : language) (relation : string) : definition :=
  Function (explorer_name relation) (fun args =>
    let continue := call_function (explorer_name relation) [] in
    match args with
    | [Cons t pending; seen; found] =>
        let key := match forms L with [] => t | _ => nameless L t end in
        let* visited := items_of seen in
        if has visited key then continue [pending; seen; found] else
          let* next := results_of relation t in
          continue [prepend next pending; Cons key seen; match next with [] => Cons t found | _ => found end]
    | [_; _; found] => Return found
    | _ => bad_arguments
    end).

Definition normal_forms (relation : string) (t : term) : comp term :=
  call_function (explorer_name relation) [] [of_list [t]; Nil; Nil].
