(** * Racket's pure procedures

    The exporter reads this file to learn what it can translate: each definition of type
    [procedure] or [higher_order] follows a comment with the Racket names that it stands for.
    Use them qualified, as in [Racket.length], since many hide a name of Coq's. *)

From Coq Require Import QArith Qabs Qround.
From Reduct Require Import Host Floating.
From Reduct Require Search.
Local Close Scope Q_scope.
Local Open Scope string_scope.
Local Open Scope list_scope.

Local Notation return_list items := (Return (of_list items)).

Local Definition given {A} (a : option A) : bool := match a with Some _ => true | None => false end.
Local Definition or_false (a : option term) : term := match a with Some a => a | None => Bool false end.
Local Definition with_list (f : term -> list term -> comp term) :=
  binary (fun a l => let* items := expect (as_list l) in f a items).
Local Definition list_and (f : list term -> term -> comp term) :=
  binary (fun l a => let* items := expect (as_list l) in f items a).
Local Definition at_index (f : nat -> list term -> list term) :=
  list_and (fun items n => let* n := as_index n in
    if Nat.leb n (length items) then return_list (f n items) else bad_arguments).
Local Definition item (n : nat) := on_list (fun items => expect (nth_error items n)).
Local Definition path (steps : list (term * term -> term)) :=
  unary (fold_with (fun t side => expect (option_map side (unpair t))) steps).
Local Definition class (c : class) := predicate (in_class (make_grammar [] []) c).
Local Definition tagged (kind : string) := predicate (fun t => given (untag kind t)).

(** ** Kinds of value *)

(* not false? *)
Definition is_false : procedure := predicate (fun t => negb (truthy t)).
(* equal? match-equal? eqv? eq? symbol=? boolean=? char=? *)
Definition is_equal : procedure := binary (fun a b => Return (Bool (equal a b))).
(* boolean? *)
Definition is_boolean : procedure := class Boolean.
(* symbol? *)
Definition is_symbol : procedure := class Symbol.
(* string? *)
Definition is_string : procedure := class Text.
(* number? real? *)
Definition is_number : procedure := class Number.
(* flonum? inexact? *)
Definition is_flonum : procedure := predicate is_float.
(* rational? *)
Definition is_rational : procedure := predicate (fun t => given (exact_value t)).
(* integer? *)
Definition is_integer : procedure :=
  predicate (fun t => match option_map of_number (exact_value t) with Some (Int _) => true | _ => false end).
(* exact-integer? fixnum? *)
Definition is_exact_integer : procedure := class Integer.
(* exact-nonnegative-integer? natural? natural-number/c *)
Definition is_natural : procedure := class Natural.
(* exact-positive-integer? *)
Definition is_positive_integer : procedure :=
  predicate (fun t => match t with Int (Zpos _) => true | _ => false end).
(* char? *)
Definition is_char : procedure := predicate (fun t => match t with Char _ => true | _ => false end).
(* keyword? *)
Definition is_keyword : procedure := predicate (fun t => match t with Keyword _ => true | _ => false end).
(* null? empty? *)
Definition is_null : procedure := predicate (term_eqb Nil).
(* pair? cons? *)
Definition is_pair : procedure := predicate (fun t => given (unpair t)).
(* list? *)
Definition is_list : procedure := predicate (fun t => given (as_list t)).
(* void? *)
Definition is_void : procedure := predicate (term_eqb Void).
(* procedure? *)
Definition is_procedure : procedure := tagged "procedure".
(* set? *)
Definition is_set : procedure := tagged "set".
(* hash? *)
Definition is_hash : procedure := tagged "hash".
(* vector? *)
Definition is_vector : procedure := tagged "vector".
(* bytes? *)
Definition is_bytes : procedure := tagged "bytes".

(** ** Control *)

(* void check-sequence *)
Definition void : procedure := fun _ => Return Void.
(* values identity in-hash *)
Definition values : procedure := fun args => Return (multiple args).
(* error match-error raise raise-argument-error raise-arguments-error raise-user-error raise-type-error raise-syntax-error raise-mismatch-error raise-result-error *)
Definition error : procedure := fun _ => Raise "the model's Racket code raised an error".
(* display displayln print println printf eprintf fprintf newline write writeln pretty-print pretty-write pretty-display flush-output *)
Definition output : procedure := void.
(* xor *)
Definition xor : procedure :=
  binary (fun a b => Return (if truthy a then if truthy b then Bool false else a else b)).
(* apply *)
Definition apply : higher_order := fun f args =>
  let* rest := expect (as_list (last args (Bool false))) in f (removelast args ++ rest).

(** ** Numbers *)

Local Definition from_left (f : term -> term -> comp term) (unit : term) : procedure := fun args =>
  match args with [] => Return unit | [a] => f unit a | a :: others => fold_with f others a end.
Local Definition rounding (to_integer : Q -> Z) := unary (rounded to_integer).
Local Definition ordered (wanted : comparison -> bool) : procedure := fun args =>
  let* found := for_each (fun e => compared (fst e) (snd e)) (combine args (tl args)) in
  Return (Bool (all (fun c => match c with Some c => wanted c | None => false end) found)).
Local Definition sign_is (wanted : comparison -> bool) := unary (fun a => ordered wanted [a; Int 0]).

(* + fl+ fx+ *)
Definition add : procedure := from_left sum (Int 0).
(* * fl* fx* *)
Definition multiply : procedure := from_left product (Int 1).
(* - fl- fx- *)
Definition subtract : procedure := from_left difference (Int 0).
(* / fl/ *)
Definition divide : procedure := from_left ratio (Int 1).
(* max flmax *)
Definition max : procedure := fun args => let* a := expect (hd_error args) in fold_with (extreme more) args a.
(* min flmin *)
Definition min : procedure := fun args => let* a := expect (hd_error args) in fold_with (extreme less) args a.
(* expt *)
Definition expt : procedure := binary (fun a b => let* q := as_number a in let* n := as_integer b in
  if Z.eqb (Qnum q) 0 &&& Z.ltb n 0 then Raise "division by zero" else Return (of_number (Qpower q n))).
(* sqrt flsqrt *)
Definition sqrt : procedure := unary square_root.
(* add1 *)
Definition add1 : procedure := unary (sum (Int 1)).
(* sub1 *)
Definition sub1 : procedure := unary (sum (Int (-1))).
(* abs flabs *)
Definition abs : procedure := unary (on_either Qabs SpecFloat.SFabs).
(* sqr *)
Definition sqr : procedure := unary (fun a => product a a).
(* floor *)
Definition floor : procedure := rounding Qfloor.
(* ceiling *)
Definition ceiling : procedure := rounding Qceiling.
(* truncate *)
Definition truncate : procedure := rounding (fun q => Z.quot (Qnum q) (Zpos (Qden q))).
(* round *)
Definition round : procedure := rounding (fun q =>
  let up := Qfloor (q + (1 # 2)) in if Z.odd up &&& Qeq_bool (inject_Z up) (q + (1 # 2)) then Z.pred up else up).
(* numerator *)
Definition numerator : procedure := on_number (fun q => Int (Qnum q)).
(* denominator *)
Definition denominator : procedure := on_number (fun q => Int (Zpos (Qden q))).
(* inexact->exact fl->exact-integer fl->fx *)
Definition exact : procedure := unary (fun a => expect (option_map of_number (exact_value a))).
(* exact->inexact real->double-flonum ->fl *)
Definition inexact : procedure := unary (fun a => let* x := as_float a in Return (encode x)).
(* zero? *)
Definition is_zero : procedure := sign_is same.
(* positive? *)
Definition is_positive : procedure := sign_is more.
(* negative? *)
Definition is_negative : procedure := sign_is less.
(* even? *)
Definition is_even : procedure := on_integer (fun n => Bool (Z.even n)).
(* odd? *)
Definition is_odd : procedure := on_integer (fun n => Bool (Z.odd n)).
(* quotient *)
Definition quotient : procedure := division Z.quot.
(* remainder *)
Definition remainder : procedure := division Z.rem.
(* modulo *)
Definition modulo : procedure := division Z.modulo.
(* gcd *)
Definition gcd : procedure := integral Z.gcd 0.
(* lcm *)
Definition lcm : procedure := integral Z.lcm 1.
(* bitwise-and *)
Definition bitwise_and : procedure := integral Z.land (-1).
(* bitwise-ior *)
Definition bitwise_ior : procedure := integral Z.lor 0.
(* bitwise-xor *)
Definition bitwise_xor : procedure := integral Z.lxor 0.
(* bitwise-not *)
Definition bitwise_not : procedure := on_integer (fun n => Int (Z.lnot n)).
(* arithmetic-shift *)
Definition arithmetic_shift : procedure := binary (fun a b =>
  let* m := as_integer a in let* n := as_integer b in Return (Int (Z.shiftl m n))).
(* = fl= fx= *)
Definition eq : procedure := ordered same.
(* < fl< fx< *)
Definition lt : procedure := ordered less.
(* > fl> fx> *)
Definition gt : procedure := ordered more.
(* <= fl<= fx<= *)
Definition le : procedure := ordered (fun c => negb (more c)).
(* >= fl>= fx>= *)
Definition ge : procedure := ordered (fun c => negb (less c)).

(** ** Symbols and strings *)

(* symbol->string *)
Definition symbol_to_string : procedure := unary (fun a => let* s := as_symbol a in Return (Str s)).
(* string->symbol *)
Definition string_to_symbol : procedure := unary (fun a => let* s := as_string a in Return (Sym s)).
(* number->string *)
Definition number_to_string : procedure := unary (fun a =>
  let* _ := as_number a in let* s := printed false a in Return (Str s)).
(* string-append *)
Definition string_append : procedure :=
  fun args => let* parts := for_each as_string args in Return (Str (joined parts)).
(* string-length *)
Definition string_length : procedure :=
  unary (fun a => let* s := as_string a in Return (of_index (length (characters s)))).
(* substring *)
Definition substring : procedure := fun args =>
  let* s := as_string (hd Nil args) in let* bounds := for_each as_index (tl args) in
  let text := characters s in
  match bounds ++ [length text] with
  | from :: to :: _ =>
      if Nat.leb from to &&& Nat.leb to (length text)
      then Return (Str (joined (skipn from (firstn to text)))) else bad_arguments
  | _ => bad_arguments
  end.
(* string->list in-string *)
Definition string_to_list : procedure := unary (fun a =>
  let* s := as_string a in return_list (map (fun c => Char (code_point c)) (characters s))).
(* string->bytes/utf-8 *)
Definition string_to_bytes : procedure := unary (fun a => let* s := as_string a in
  Return (bytes_of (map (fun c => Int (Z.of_N (Ascii.N_of_ascii c))) (String.list_ascii_of_string s)))).
(* list->string *)
Definition list_to_string : procedure := on_list (fun items =>
  let* codes := for_each as_char items in Return (Str (joined (map character codes)))).
(* string-ref *)
Definition string_ref : procedure := binary (fun a i => let* s := as_string a in let* i := as_index i in
  expect (option_map (fun c => Char (code_point c)) (nth_error (characters s) i))).
(* char->integer *)
Definition char_to_integer : procedure := unary (fun a => let* c := as_char a in Return (Int (Z.of_N c))).
(* integer->char *)
Definition integer_to_char : procedure := on_integer (fun n => Char (Z.to_N n)).
(* string->number *)
Definition string_to_number : procedure := unary (fun a => let* s := as_string a in
  let negative := String.prefix "-" s in
  match number_of (if negative then joined (tl (characters s)) else s) with
  | Some n => Return (Int (if negative then - Z.of_N n else Z.of_N n))
  | None =>
      if among (characters "0123456789+-.#") (hd "" (characters s)) &&& negb (among ["+"; "-"; "."] s)
      then Raise "string->number reads only whole numbers in Coq models" else Return (Bool false)
  end).
(* string-join *)
Definition string_join : procedure := takes_at_least 1 (fun l remaining =>
  let* between := optional remaining 0 (Return (Str " ")) in let* between := as_string between in
  let* items := items_of l in let* parts := for_each as_string items in Return (Str (String.concat between parts))).
(* string-contains? *)
Definition string_contains : procedure := binary (fun a b =>
  let* s := as_string a in let* p := as_string b in Return (Bool (given (String.index 0 p s)))).
(* string-prefix? *)
Definition has_prefix : procedure := binary (fun a b =>
  let* s := as_string a in let* p := as_string b in Return (Bool (String.prefix p s))).
(* string=? *)
Definition string_eq : procedure := chain as_string String.compare same.
(* string<? *)
Definition string_lt : procedure := chain as_string String.compare less.
(* string>? *)
Definition string_gt : procedure := chain as_string String.compare more.
(* string<=? *)
Definition string_le : procedure := chain as_string String.compare (fun c => negb (more c)).
(* string>=? *)
Definition string_ge : procedure := chain as_string String.compare (fun c => negb (less c)).
(* symbol<? *)
Definition symbol_lt : procedure := chain as_symbol String.compare less.
(* format *)
Definition format : procedure := fun args =>
  let* form := as_string (hd Nil args) in
  let* parts := formatted false (characters form) (tl args) in Return (Str (joined parts)).
(* ~a *)
Definition displayed : procedure :=
  fun args => let* parts := for_each (printed false) args in Return (Str (joined parts)).

(** ** Lists *)

(* cons *)
Definition make_pair : procedure := binary (fun a d => Return (Cons a d)).
(* list *)
Definition list_of : procedure := fun args => return_list args.
(* list* *)
Definition list_onto : procedure := fun args => Return (prepend (removelast args) (last args Nil)).
(* car unsafe-car *)
Definition car : procedure := path [fst].
(* cdr unsafe-cdr *)
Definition cdr : procedure := path [snd].
(* caar *)
Definition caar : procedure := path [fst; fst].
(* cadr *)
Definition cadr : procedure := path [snd; fst].
(* cdar *)
Definition cdar : procedure := path [fst; snd].
(* cddr *)
Definition cddr : procedure := path [snd; snd].
(* caadr *)
Definition caadr : procedure := path [snd; fst; fst].
(* cadar *)
Definition cadar : procedure := path [fst; snd; fst].
(* caddr *)
Definition caddr : procedure := path [snd; snd; fst].
(* cdddr *)
Definition cdddr : procedure := path [snd; snd; snd].
(* cadddr *)
Definition cadddr : procedure := path [snd; snd; snd; fst].
(* first *)
Definition first : procedure := item 0.
(* second *)
Definition second : procedure := item 1.
(* third *)
Definition third : procedure := item 2.
(* fourth *)
Definition fourth : procedure := item 3.
(* fifth *)
Definition fifth : procedure := item 4.
(* rest *)
Definition rest : procedure :=
  on_list (fun items => match items with _ :: items => return_list items | [] => bad_arguments end).
(* list-ref *)
Definition list_ref : procedure :=
  list_and (fun items n => let* n := as_index n in expect (nth_error items n)).
(* list-set *)
Definition list_set : procedure := fun args =>
  match args with
  | [l; n; v] => let* _ := list_ref [l; n] in at_index (fun n items => firstn n items ++ v :: skipn (S n) items) [l; n]
  | _ => bad_arguments
  end.
(* take *)
Definition take : procedure := at_index (@firstn _).
(* drop list-tail *)
Definition drop : procedure :=
  binary (fun l n => let* n := as_index n in path (repeat snd n) [l]).
(* take-right *)
Definition take_right : procedure := at_index (fun n items => skipn (length items - n) items).
(* drop-right *)
Definition drop_right : procedure := at_index (fun n items => firstn (length items - n) items).
(* split-at *)
Definition split_at : procedure :=
  fun args => let* front := take args in let* back := drop args in values [front; back].
(* append *)
Definition append : procedure := fun args =>
  let* items := for_all (fun l => expect (as_list l)) (removelast args) in Return (prepend items (last args Nil)).
(* append* *)
Definition append_all : procedure := apply append.
(* reverse reverse-fresh *)
Definition reverse : procedure := on_list (fun items => return_list (rev_append items [])).
(* make-list *)
Definition make_list : procedure := binary (fun n a => let* n := as_index n in return_list (repeat a n)).
(* range in-range *)
Definition range : procedure := fun args =>
  let* bounds := for_each as_number args in
  let* stride := match bounds with
                 | [to] => Return (0, to, 1)%Q
                 | [from; to] => Return (from, to, 1%Q)
                 | [from; to; by_] => Return (from, to, by_)
                 | _ => bad_arguments
                 end in
  let '(from, to, by_) := stride in
  return_list (map (fun i => of_number (from + by_ * inject_Z (Z.of_nat i))) (seq 0 (Z.to_nat (Qceiling ((to - from) / by_))))).
(* build-list *)
Definition build_list : procedure := binary (fun n f =>
  let* n := as_index n in let* items := for_each (fun i => call_value f [of_index i]) (seq 0 n) in return_list items).

Local Fixpoint atoms (t : term) : list term :=
  match t with Nil => [] | Cons a d => if is_tagged t then [t] else atoms a ++ atoms d | _ => [t] end.
Local Fixpoint from_first (test : term -> comp bool) (items : list term) : comp (list term) :=
  match items with
  | [] => Return []
  | a :: others => let* found := test a in if found then Return items else from_first test others
  end.
Local Definition tail_from test items :=
  let* tail := from_first test items in Return match tail with [] => Bool false | _ => of_list tail end.
Local Definition equal_to (a b : term) : comp bool := Return (equal a b).

(* flatten *)
Definition flatten : procedure := unary (fun t => return_list (atoms t)).
(* member memq memv *)
Definition member : procedure := with_list (fun a => tail_from (equal_to a)).
(* assoc assq assv *)
Definition associated : procedure := with_list (fun k entries => Return (or_false (entry_for k entries))).
(* index-of *)
Definition index_of : procedure := list_and (fun items a => let* tail := from_first (equal_to a) items in
  Return match tail with [] => Bool false | _ => of_index (length items - length tail) end).
(* remove remq remv *)
Definition remove : procedure := with_list (fun a items => let* tail := from_first (equal_to a) items in
  return_list (firstn (length items - length tail) items ++ tl tail)).
(* remove* remq* remv* *)
Definition remove_all : procedure := with_list (fun gone items =>
  let* gone := expect (as_list gone) in return_list (filter (fun a => negb (has gone a)) items)).
(* remove-duplicates *)
Definition remove_duplicates : procedure :=
  on_list (fun items => return_list (rev (Search.distinct equal (rev items)))).
(* check-duplicates *)
Definition check_duplicates : procedure := on_list (fun items =>
  Return (or_false (option_map snd (find (fun e => has (firstn (fst e) items) (snd e)) (combine (seq 0 (length items)) items))))).
(* index-where *)
Definition index_where : procedure := list_and (fun items f => let* tail := from_first (passes (call_value f)) items in
  Return match tail with [] => Bool false | _ => of_index (length items - length tail) end).
(* dropf *)
Definition dropf : procedure := list_and (fun items f =>
  let* tail := from_first (fun a => let* v := passes (call_value f) a in Return (negb v)) items in return_list tail).
(* takef *)
Definition takef : procedure := binary (fun l f => let* tail := dropf [l; f] in let* tail := items_of tail in
  drop_right [l; of_index (length tail)]).
(* list-update *)
Definition list_update : procedure := takes 3 (fun l n f =>
  let* old := list_ref [l; n] in let* new := call_value f [old] in list_set [l; n; new]).
(* sort *)
Definition sort : procedure := list_and (fun items before =>
  let place sorted a :=
    let* tail := from_first (fun b => let* v := call_value before [a; b] in Return (truthy v)) sorted in
    Return (firstn (length sorted - length tail) sorted ++ a :: tail) in
  let* sorted := fold_with place items [] in return_list sorted).

Local Definition mapped (f : procedure) (lists : list term) :=
  let* each := side_by_side lists in for_each f each.

(* append-map *)
Definition append_map : higher_order := fun f lists => let* results := mapped f lists in append results.
(* filter-map *)
Definition filter_map : higher_order :=
  fun f lists => let* results := mapped f lists in return_list (filter truthy results).
(* count *)
Definition count : higher_order := fun f lists =>
  let* results := mapped f lists in Return (of_index (length (filter truthy results))).
(* for-each *)
Definition do_each : higher_order := fun f lists => let* _ := mapped f lists in Return Void.
(* andmap *)
Definition andmap : higher_order := fun f lists => let* each := side_by_side lists in
  fold_with (fun so_far args => if truthy so_far then f args else Return so_far) each (Bool true).
(* ormap *)
Definition ormap : higher_order := fun f lists => let* each := side_by_side lists in
  fold_with (fun so_far args => if truthy so_far then Return so_far else f args) each (Bool false).
(* foldl *)
Definition foldl : higher_order := fun f args => let* each := side_by_side (tl args) in
  fold_with (fun so_far items => f (items ++ [so_far])) each (hd Nil args).
(* foldr *)
Definition foldr : higher_order := fun f args => let* each := side_by_side (tl args) in
  fold_with (fun so_far items => f (items ++ [so_far])) (rev each) (hd Nil args).
(* memf *)
Definition memf : higher_order := fun f => on_list (tail_from (passes f)).
(* findf *)
Definition findf : higher_order := fun f => on_list (fun items =>
  let* tail := from_first (passes f) items in Return (or_false (hd_error tail))).
(* assf *)
Definition assf : higher_order := fun f => findf (fun args => f (map key_of args)).
(* filter-not *)
Definition filter_not : higher_order := fun f => on_list (fun items =>
  let* kept := select (fun a => let* v := passes f a in Return (negb v)) items in return_list kept).

(** ** Sets. Racket lets a list stand for one. *)

Local Definition members (s : term) :=
  match as_list s with Some items => Return items | None => contents "set" s end.
Local Definition like (s : term) (items : list term) :=
  match as_list s with Some _ => of_list items | None => set_of items end.
Local Definition add_new (items : list term) (a : term) := if has items a then items else a :: items.
Local Definition set_operation (f : list term -> list term -> list term) : procedure := fun args =>
  let* sets := for_each members args in
  match args, sets with s :: _, items :: others => Return (like s (fold_left f others items)) | _, _ => bad_arguments end.
Local Definition set_and (f : term -> list term -> term -> term) :=
  binary (fun s a => let* items := members s in Return (f s items a)).

(* set seteq seteqv *)
Definition set : procedure := fun args => Return (set_of args).
(* list->set list->seteq *)
Definition list_to_set : procedure := on_list set.
(* set->list in-set in-list *)
Definition set_to_list : procedure := unary (fun s => let* items := members s in return_list items).
(* set-count *)
Definition set_count : procedure :=
  unary (fun s => let* items := members s in Return (of_index (length items))).
(* set-empty? *)
Definition is_empty_set : procedure := unary (fun s => let* items := members s in is_null [of_list items]).
(* set-member? *)
Definition set_member : procedure := set_and (fun _ items a => Bool (has items a)).
(* set-add *)
Definition set_add : procedure := set_and (fun s items a => like s (add_new items a)).
(* set-remove *)
Definition set_remove : procedure :=
  set_and (fun s items a => like s (filter (fun b => negb (equal a b)) items)).
(* set-union *)
Definition set_union : procedure := set_operation (fun items others => fold_left add_new others items).
(* set-intersect *)
Definition set_intersect : procedure := set_operation (fun items others => rev (filter (has others) items)).
(* set-subtract *)
Definition set_subtract : procedure :=
  set_operation (fun items others => rev (filter (fun a => negb (has others a)) items)).
(* subset? *)
Definition is_subset : procedure := binary (fun s r =>
  let* items := members s in let* others := members r in Return (Bool (all (has others) items))).
(* set=? *)
Definition set_eq : procedure := fun args =>
  let* forth := is_subset args in if truthy forth then is_subset (rev args) else Return forth.

(** ** Immutable hash tables *)

Local Fixpoint paired (args : list term) : comp (list term) :=
  match args with
  | [] => Return []
  | k :: v :: args => let* entries := paired args in Return (entries ++ [Cons k v])
  | _ => bad_arguments
  end.
Local Definition on_hash (f : list term -> procedure) : procedure := fun args =>
  let* entries := contents "hash" (hd Nil args) in f entries (tl args).

(* hash hasheq hasheqv *)
Definition hash : procedure := fun args => let* entries := paired args in Return (hash_of entries).
(* hash-set hash-set* *)
Definition hash_set : procedure :=
  on_hash (fun entries args => let* new := paired args in Return (hash_of (new ++ entries))).
(* hash-remove *)
Definition hash_remove : procedure := on_hash (fun entries =>
  unary (fun k => Return (hash_of (filter (fun e => negb (equal k (key_of e))) entries)))).
(* hash-has-key? *)
Definition hash_has_key : procedure :=
  on_hash (fun entries => predicate (fun k => given (entry_for k entries))).
(* hash-ref *)
Definition hash_ref : procedure := on_hash (fun entries args =>
  match entry_for (hd Nil args) entries, tl args with
  | Some entry, _ => Return (value_of entry)
  | None, [default] => if given (untag "procedure" default) then call_value default [] else Return default
  | None, _ => Raise "hash-ref: no value found for key"
  end).
(* hash-update *)
Definition hash_update : procedure := takes_at_least 3 (fun h k f default =>
  let* default := items_of default in let* old := hash_ref (h :: k :: default) in
  let* new := call_value f [old] in hash_set [h; k; new]).
(* make-immutable-hash make-immutable-hasheq *)
Definition list_to_hash : procedure := takes_at_least 0 (fun remaining =>
  let* l := optional remaining 0 (Return Nil) in let* entries := items_of l in Return (hash_of (rev entries))).
(* hash-count *)
Definition hash_count : procedure := on_hash (fun entries _ => Return (of_index (length entries))).
(* hash-keys in-hash-keys *)
Definition hash_keys : procedure := on_hash (fun entries _ => return_list (map key_of entries)).
(* hash-values in-hash-values *)
Definition hash_values : procedure := on_hash (fun entries _ => return_list (map value_of entries)).
(* hash->list *)
Definition hash_to_list : procedure := on_hash (fun entries _ => return_list entries).

(** ** Vectors and byte strings that nothing changes *)

(* list->vector *)
Definition list_to_vector : procedure := on_list (fun items => Return (vector_of items)).
(* vector->list in-vector *)
Definition vector_to_list : procedure := unary (fun v => expect (untag "vector" v)).
(* list->bytes *)
Definition list_to_bytes : procedure := on_list (fun items => Return (bytes_of items)).
(* bytes->list in-bytes *)
Definition bytes_to_list : procedure := unary (fun v => expect (untag "bytes" v)).

(** ** What [for] loops expand to. A position in a sequence is the list of what remains. *)

(* sequence-start *)
Definition sequence_start : procedure := binary (fun s _ =>
  match s, untag "hash" s with
  | Int _, _ => range [s]
  | Str _, _ => string_to_list [s]
  | _, Some _ => on_hash (fun entries _ => return_list (map (fun e => multiple [key_of e; value_of e]) entries)) [s]
  | _, None => match untag "vector" s, untag "bytes" s with
               | Some items, _ | _, Some items => Return items
               | _, _ => set_to_list [s]
               end
  end).
(* sequence-more? *)
Definition sequence_more : procedure := predicate (fun t => negb (term_eqb Nil t)).
(* sequence-first *)
Definition sequence_first : procedure := car.
(* sequence-rest *)
Definition sequence_rest : procedure := cdr.

(** ** Redex's procedures *)

Local Definition on_relation (f : string -> term -> comp term) := binary (fun r t =>
  match untag "relation" r with Some (Sym name) => f name t | _ => bad_arguments end).

(* variable-not-in *)
Definition variable_not_in : procedure := binary (fun t x =>
  let* x := as_symbol x in Return (Sym (Names.variable_not_in (symbols t) x))).
(* variables-not-in *)
Definition variables_not_in : procedure := with_list (fun t xs =>
  let* xs := for_each as_symbol xs in return_list (map Sym (Names.variables_not_in (symbols t) xs))).
(* plug *)
Definition plug : procedure := binary (fun C t => Return (fill C t)).
(* apply-reduction-relation *)
Definition apply_reduction_relation : procedure := on_relation (fun name t =>
  let* reducts := results_of name t in return_list (rev reducts)).
(* apply-reduction-relation/tag-with-names *)
Definition named_steps : procedure := on_relation (fun name t => call_function (namer_name name) [] [t]).
(* apply-reduction-relation* *)
Definition apply_reduction_relation_many : procedure := on_relation normal_forms.

(** [redex/tut-subst] knows the binders [(λ (x type) ... e)] and [(λ x ... e)]. *)
Local Definition parameter_name (p : term) := match p with Cons x (Cons _ Nil) => Some x | _ => None end.
Local Definition lambda_parts (untyped : bool) (t : term) : option (list term * term) :=
  match to_list t with
  | Some (head :: (_ :: _) as parts) =>
      let parameters := removelast parts in
      if term_eqb head (Sym "λ") &&&
         (all (fun p => given (parameter_name p)) parameters
          ||| untyped &&& all (fun p => match p with Sym _ => true | _ => false end) parameters)
      then Some (parameters, last parts Nil) else None
  | _ => None
  end.
Local Fixpoint free_variables (is_variable : procedure) (depth : nat) (t : term) : comp (list term) :=
  match depth, lambda_parts false t with
  | O, _ => Return []
  | S depth, Some (parameters, body) =>
      let* free := free_variables is_variable depth body in
      Return (filter (fun x => negb (has (map key_of parameters) x)) free)
  | S depth, None =>
      let* found := passes is_variable t in
      if found then Return [t]
      else match to_list t with Some items => for_all (free_variables is_variable depth) items | None => Return [] end
  end.
(** [meaning] and [renaming] are association lists; the second has the binders that could capture. *)
Local Fixpoint replace_free (is_variable : procedure) (renaming : list term) (depth : nat)
    (meaning : list term) (t : term) : comp term :=
  match depth, lambda_parts true t with
  | O, _ => Return t
  | S depth, Some (parameters, body) =>
      let new x := match entry_for x renaming with Some e => value_of e | None => x end in
      let* body := replace_free is_variable renaming depth
                     (map (fun p => Cons (key_of p) (new (key_of p))) parameters ++ meaning) body in
      return_list (Sym "λ" :: map (fun p => match p with Cons x d => Cons (new x) d | _ => new p end) parameters ++ [body])
  | S depth, None =>
      let* found := passes is_variable t in
      if found then Return match entry_for t meaning with Some e => value_of e | None => t end
      else match to_list t with
           | Some items => let* items := for_each (replace_free is_variable renaming depth meaning) items in return_list items
           | None => Return t
           end
  end.
Local Definition association (keys values : list term) :=
  map (fun e => Cons (fst e) (snd e)) (combine keys values).

(* fvs *)
Definition fvs : higher_order := fun is_variable => unary (fun t =>
  let* free := free_variables is_variable (S (height t)) t in set free).
(* subst/proc *)
Definition subst_proc : higher_order := fun is_variable => takes 3 (fun xs us body =>
  let* free := fvs is_variable [us] in let* free := members free in
  let* new := variables_not_in [Cons xs body; of_list free] in
  let* new := items_of new in let* keys := items_of xs in let* replacements := items_of us in
  replace_free is_variable (association free new) (S (height body)) (rev (association keys replacements)) body).

(* match-bindings *)
Definition match_bindings : procedure := unary (fun m => expect (untag "match" m)).
(* bind-name *)
Definition bind_name : procedure := unary (fun b => expect (option_map key_of (untag "bind" b))).
(* bind-exp *)
Definition bind_exp : procedure := unary (fun b => expect (option_map value_of (untag "bind" b))).

(** ** These come last, because the code above uses Coq's functions of the same names *)

(* last *)
Definition last : procedure := on_list (fun items => expect (hd_error (rev items))).
(* length *)
Definition length : procedure := on_list (fun items => Return (of_index (length items))).
(* filter *)
Definition filter : higher_order :=
  fun f => on_list (fun items => let* kept := select (passes f) items in return_list kept).
(* partition *)
Definition partition : higher_order :=
  fun f args => let* yes := filter f args in let* no := filter_not f args in values [yes; no].
(* map *)
Definition map : higher_order := fun f lists => let* results := mapped f lists in return_list results.
