#lang racket
;; The core of Egison's pattern matching (Egi and Nishiwaki, APLAS 2018), as a big-step semantics
;; and a type system. It covers the calculus that Kawata transcribed into Coq, and adds what that
;; lacks to define a multiset matcher: functions, recursion, and matchers as values.
;;
;; Collections are finite here. A program that Egison stops with an error has no derivation.
(require redex/reduction-semantics)
(provide Egison eval infers checks inhabits
         unordered-pair unordered-pair-program list-matcher multiset-matcher)

(define-language Egison
  (e ::= x integer boolean
     (lambda (x ...) e) (rec x (lambda (x ...) e)) (app e e ...)
     (if e e e) (op e e) (the τ e)
     (tuple e ...) (coll e ...) (data c e ...)
     something (matcher φ ...) (match-all e e [p e]))
  (op ::= + = ++)
  ;; A clause: the patterns that it handles, their next matchers, and their next targets.
  (φ ::= [pp e [dp e] ...])
  (p ::= wild (var x) (val e) (con c p ...) (tuple p ...) (and p ...) (or p ...) (not p))
  (pp ::= $ (val x) (con c pp ...))
  (dp ::= wild (var x) (tuple dp ...) (data c dp ...) (coll) (:: dp dp))

  (v ::= integer boolean (tuple v ...) (coll v ...) (data c v ...) something (closure ρ e))
  ;; The first binding of a name wins, so an environment is extended at the front.
  (ρ Δ ::= ((x v) ...))
  ;; An atom is a pattern, a matcher and a target. A state is a stack of them, the environment
  ;; of the match, and the bindings made so far.
  (A ::= (p v v))
  (S ::= ((A ...) ρ Δ))
  (pp-result ::= ((p ...) Δ) fail)
  (dp-result ::= Δ fail)

  ;; A matcher's type gives its targets' type, and for each pattern constructor that it
  ;; understands, the types of the matchers for the arguments. There, self is the whole type.
  (τ μ ::= Int Bool (-> (τ ...) τ) (Tuple τ ...) (Coll τ) (Data c τ ...) (Matcher τ (c μ ...) ...) self)
  (Γ ::= ((x τ) ...))

  (c ::= variable)
  (x ::= variable-not-otherwise-mentioned))

(define-metafunction Egison
  [(lookup () x) fail]
  [(lookup ((x any) _ ...) x) any]
  [(lookup (_ any ...) x) (lookup (any ...) x)])

(define-metafunction Egison
  [(extend (any_old ...) (any_new ...)) (any_new ... any_old ...)])

;; ---------------------------------------------------------------------------------------------
;; Evaluation

(define-judgment-form Egison
  #:mode (eval I I O)

  [(where v (lookup ρ x))
   ---------------------- "variable"
   (eval ρ x v)]

  [------------------------ "integer"
   (eval ρ integer integer)]

  [------------------------ "boolean"
   (eval ρ boolean boolean)]

  [---------------------------------------------------------- "lambda"
   (eval ρ (lambda (x ...) e) (closure ρ (lambda (x ...) e)))]

  [------------------------------------------ "rec"
   (eval ρ (rec x e) (closure ρ (rec x e)))]

  [(eval ρ e_f v_f)
   (eval ρ e_arg v_arg) ...
   (where (ρ_body e_body) (enter v_f (v_arg ...)))
   (eval ρ_body e_body v)
   ------------------------------ "application"
   (eval ρ (app e_f e_arg ...) v)]

  [(eval ρ e_test boolean)
   (eval ρ (branch boolean e_then e_else) v)
   ------------------------------------ "if"
   (eval ρ (if e_test e_then e_else) v)]

  [(eval ρ e_1 v_1)
   (eval ρ e_2 v_2)
   (where v (δ op v_1 v_2))
   ----------------------- "operator"
   (eval ρ (op e_1 e_2) v)]

  [(eval ρ e v)
   -------------------- "the"
   (eval ρ (the τ e) v)]

  [(eval ρ e v) ...
   ------------------------------------ "tuple"
   (eval ρ (tuple e ...) (tuple v ...))]

  [(eval ρ e v) ...
   ---------------------------------- "collection"
   (eval ρ (coll e ...) (coll v ...))]

  [(eval ρ e v) ...
   -------------------------------------- "data"
   (eval ρ (data c e ...) (data c v ...))]

  [---------------------------- "something"
   (eval ρ something something)]

  [---------------------------------------------------- "matcher"
   (eval ρ (matcher φ ...) (closure ρ (matcher φ ...)))]

  [(eval ρ e_target v_target)
   (eval ρ e_matcher v_matcher)
   (search (((((p v_matcher v_target)) ρ ()))) (Δ ...))
   (eval (extend ρ Δ) e_body v) ...
   --------------------------------------------------------------- "match-all"
   (eval ρ (match-all e_target e_matcher [p e_body]) (coll v ...))])

(define-metafunction Egison
  [(enter (closure ρ (lambda (x ..._n) e)) (v ..._n))
   ((extend ρ ((x v) ...)) e)]
  [(enter (closure ρ (rec x e)) (v ...))
   (enter (closure (extend ρ ((x (closure ρ (rec x e))))) e) (v ...))]
  [(enter _ _) fail])

(define-metafunction Egison
  [(branch #t e _) e]
  [(branch #f _ e) e])

(define-metafunction Egison
  [(δ + integer_1 integer_2) ,(+ (term integer_1) (term integer_2))]
  [(δ = v v) #t]
  [(δ = _ _) #f]
  [(δ ++ (coll v_1 ...) (coll v_2 ...)) (coll v_1 ... v_2 ...)]
  [(δ _ _ _) fail])

;; ---------------------------------------------------------------------------------------------
;; Matching states

;; The fair order: a queue of lists of states. A state's successors and its siblings both go to
;; the back.
(define-judgment-form Egison
  #:mode (search I O)

  [-------------- "done"
   (search () ())]

  [(search ((S ...) ...) (Δ ...))
   --------------------------------- "exhausted"
   (search (() (S ...) ...) (Δ ...))]

  [(search ((S ...) ... (S_sibling ...)) (Δ_later ...))
   ----------------------------------------------------------------- "finished"
   (search (((() ρ Δ) S_sibling ...) (S ...) ...) (Δ Δ_later ...))]

  [(step S_first (S_next ...))
   (search ((S ...) ... (S_next ...) (S_sibling ...)) (Δ ...))
   ------------------------------------------------------- "unfinished"
   (search ((S_first S_sibling ...) (S ...) ...) (Δ ...))])

(define-judgment-form Egison
  #:mode (step I O)
  [(atom (extend ρ Δ) A ((A_new ...) ...) Δ_new)
   ------------------------------------------------------------------------------------ "step"
   (step ((A A_rest ...) ρ Δ) (((A_new ... A_rest ...) ρ (extend Δ Δ_new)) ...))])

;; ---------------------------------------------------------------------------------------------
;; Matching atoms

;; An atom gives alternatives, each a list of atoms, and new bindings.
(define-judgment-form Egison
  #:mode (atom I I O O)

  [--------------------------------------------- "bind"
   (atom ρ ((var x) something v) (()) ((x v)))]

  [----------------------------------- "ignore"
   (atom ρ (wild something v) (()) ())]

  [(eval ρ e v_expected)
   -------------------------------------------------------------------- "compare"
   (atom ρ ((val e) something v) (provided (δ = v_expected v)) ())]

  [------------------------------------------------------ "and"
   (atom ρ ((and p ...) v_m v) (((p v_m v) ...)) ())]

  [----------------------------------------------------- "or"
   (atom ρ ((or p ...) v_m v) (((p v_m v)) ...) ())]

  [(search (((((p v_m v)) ρ ()))) (Δ ...))
   ----------------------------------------------------- "not"
   (atom ρ ((not p) v_m v) (provided (none? Δ ...)) ())]

  [----------------------------------------------------------------------------------- "parts"
   (atom ρ ((tuple p ..._n) (tuple v_m ..._n) (tuple v ..._n)) (((p v_m v) ...)) ())]

  [------------------------------------------------------------------------------- "plain-parts"
   (atom ρ ((tuple p ..._n) something (tuple v ..._n)) (((p something v) ...)) ())]

  [(where #t (leaf? p))
   -------------------------------------------------------- "whole"
   (atom ρ (p (tuple v_m ...) v) (((p something v))) ())]

  [(where #f (connective? p))
   (first-clause ρ p (φ ...) [pp e_matchers [dp e] ...] ((p_hole ...) Δ_pp))
   (first-case v ([dp e] ...) e_targets Δ_dp)
   (eval ρ_m e_matchers v_matchers)
   (eval (extend (extend ρ_m Δ_pp) Δ_dp) e_targets (coll v_targets ...))
   (where ((A ...) ...) ((atoms (p_hole ...) v_matchers v_targets) ...))
   -------------------------------------------------------------- "clause"
   (atom ρ (p (closure ρ_m (matcher φ ...)) v) ((A ...) ...) ())])

(define-metafunction Egison
  [(provided #t) (())]
  [(provided #f) ()])

(define-metafunction Egison
  [(none?) #t]
  [(none? _ ...) #f])

(define-metafunction Egison
  [(leaf? wild) #t]
  [(leaf? (var _)) #t]
  [(leaf? (val _)) #t]
  [(leaf? _) #f])

(define-metafunction Egison
  [(connective? (and _ ...)) #t]
  [(connective? (or _ ...)) #t]
  [(connective? (not _)) #t]
  [(connective? _) #f])

;; A single hole takes its matcher and its target whole, even if they are tuples.
(define-metafunction Egison
  [(atoms (p) v_m v) ((p v_m v))]
  [(atoms (p ..._n) (tuple v_m ..._n) (tuple v ..._n)) ((p v_m v) ...)]
  [(atoms _ _ _) fail])

(define-judgment-form Egison
  #:mode (first-clause I I I O O)

  [(pp-match ρ pp p ((p_hole ...) Δ))
   ------------------------------------------------------------------------------------------ "this-clause"
   (first-clause ρ p ([pp e_m [dp e] ...] φ ...) [pp e_m [dp e] ...] ((p_hole ...) Δ))]

  [(pp-match ρ pp p fail)
   (first-clause ρ p (φ ...) φ_chosen pp-result)
   ------------------------------------------------------------------------ "later-clause"
   (first-clause ρ p ([pp e_m [dp e] ...] φ ...) φ_chosen pp-result)])

(define-judgment-form Egison
  #:mode (first-case I I O O)

  [(dp-match dp v Δ)
   ------------------------------------------------- "this-case"
   (first-case v ([dp e] [dp_2 e_2] ...) e Δ)]

  [(dp-match dp v fail)
   (first-case v ([dp_2 e_2] ...) e_chosen Δ)
   -------------------------------------------------- "later-case"
   (first-case v ([dp e] [dp_2 e_2] ...) e_chosen Δ)])

;; ---------------------------------------------------------------------------------------------
;; Primitive patterns. Both judgments answer fail for a mismatch at any depth.

(define-judgment-form Egison
  #:mode (pp-match I I I O)

  [------------------------- "pp-hole"
   (pp-match ρ $ p ((p) ()))]

  [(eval ρ e v)
   ------------------------------------------ "pp-value"
   (pp-match ρ (val x) (val e) (() ((x v))))]

  [(pp-match ρ pp p pp-result) ...
   ------------------------------------------------------------------------- "pp-constructor"
   (pp-match ρ (con c pp ..._n) (con c p ..._n) (all-holes pp-result ...))]

  [(where #f (same-head? pp p))
   ---------------------- "pp-fail"
   (pp-match ρ pp p fail)])

(define-metafunction Egison
  [(same-head? $ _) #t]
  [(same-head? (val _) (val _)) #t]
  [(same-head? (con c _ ..._n) (con c _ ..._n)) #t]
  [(same-head? _ _) #f])

(define-metafunction Egison
  [(all-holes ((p ...) Δ) ...) ((p ... ...) (all-bindings Δ ...))]
  [(all-holes _ ...) fail])

(define-judgment-form Egison
  #:mode (dp-match I I O)

  [---------------------------- "dp-variable"
   (dp-match (var x) v ((x v)))]

  [(where ((dp_part v_part) ...) (components dp v))
   (dp-match dp_part v_part dp-result) ...
   -------------------------------------------- "dp-components"
   (dp-match dp v (all-bindings dp-result ...))]

  [(where fail (components dp v))
   -------------------- "dp-fail"
   (dp-match dp v fail)])

(define-metafunction Egison
  [(components (var _) _) #f]
  [(components wild _) ()]
  [(components (tuple dp ..._n) (tuple v ..._n)) ((dp v) ...)]
  [(components (data c dp ..._n) (data c v ..._n)) ((dp v) ...)]
  [(components (coll) (coll)) ()]
  [(components (:: dp_1 dp_2) (coll v_1 v_2 ...)) ((dp_1 v_1) (dp_2 (coll v_2 ...)))]
  [(components _ _) fail])

(define-metafunction Egison
  [(all-bindings (any ...) ...) (any ... ...)]
  [(all-bindings _ ...) fail])

;; ---------------------------------------------------------------------------------------------
;; Types. The aim is that a typed program meets none of Egison's errors: some clause and some
;; data pattern always fit, no constructor reaches something, tuples have the right length, and
;; a value pattern's variables are bound when it is evaluated. soundness.rkt tests that.

(define-judgment-form Egison
  #:mode (infers I I O)

  [(where τ (lookup Γ x))
   -------------- "t-variable"
   (infers Γ x τ)]

  [---------------------- "t-integer"
   (infers Γ integer Int)]

  [----------------------- "t-boolean"
   (infers Γ boolean Bool)]

  [(checks Γ e τ)
   ---------------------- "t-the"
   (infers Γ (the τ e) τ)]

  [(infers Γ e_f (-> (τ_arg ..._n) τ))
   (checks Γ e_arg τ_arg) ...
   ---------------------------------- "t-application"
   (infers Γ (app e_f e_arg ..._n) τ)]

  [(checks Γ e_1 Int) (checks Γ e_2 Int)
   -------------------------- "t-add"
   (infers Γ (+ e_1 e_2) Int)]

  [(infers Γ e_1 τ) (checks Γ e_2 τ)
   --------------------------- "t-equal"
   (infers Γ (= e_1 e_2) Bool)]

  [(infers Γ e τ) ...
   -------------------------------------- "t-tuple"
   (infers Γ (tuple e ...) (Tuple τ ...))]

  [(infers Γ e τ) (checks Γ e_more τ) ...
   --------------------------------------- "t-collection"
   (infers Γ (coll e e_more ...) (Coll τ))]

  [(infers Γ e τ) ...
   ---------------------------------------- "t-data"
   (infers Γ (data c e ...) (Data c τ ...))]

  [(binds-in-match Γ e_target e_matcher p Γ_body)
   (infers Γ_body e τ)
   ---------------------------------------------------------- "t-match-all"
   (infers Γ (match-all e_target e_matcher [p e]) (Coll τ))])

(define-judgment-form Egison
  #:mode (checks I I I)

  [(infers Γ e τ)
   -------------- "c-inferred"
   (checks Γ e τ)]

  [(checks (extend Γ ((x τ_arg) ...)) e τ)
   --------------------------------------------------- "c-lambda"
   (checks Γ (lambda (x ..._n) e) (-> (τ_arg ..._n) τ))]

  [(checks (extend Γ ((x τ))) e τ)
   ---------------------- "c-rec"
   (checks Γ (rec x e) τ)]

  [(checks Γ e_test Bool) (checks Γ e_then τ) (checks Γ e_else τ)
   -------------------------------------- "c-if"
   (checks Γ (if e_test e_then e_else) τ)]

  [(checks Γ e_1 (Coll τ)) (checks Γ e_2 (Coll τ))
   -------------------------------- "c-append"
   (checks Γ (++ e_1 e_2) (Coll τ))]

  [(checks Γ e τ) ...
   ------------------------------------------ "c-tuple"
   (checks Γ (tuple e ..._n) (Tuple τ ..._n))]

  [(checks Γ e τ) ...
   -------------------------------- "c-collection"
   (checks Γ (coll e ...) (Coll τ))]

  [(binds-in-match Γ e_target e_matcher p Γ_body)
   (checks Γ_body e τ)
   --------------------------------------------------------- "c-match-all"
   (checks Γ (match-all e_target e_matcher [p e]) (Coll τ))]

  [-------------------------------- "c-something"
   (checks Γ something (Matcher τ))]

  ;; Every constructor has a general clause, so only variables, wildcards and values are left
  ;; for the last one, whose next matcher therefore needs no constructors.
  [(where (Matcher τ (c μ_arg ...) ...) μ)
   (where (#t ...) ((covers? (φ ...) c (μ_arg ...)) ...))
   (clause-checks Γ φ μ) ...
   (clause-checks Γ [$ e_m [dp e] ...] (Matcher τ))
   --------------------------------------------------- "c-matcher"
   (checks Γ (matcher φ ... [$ e_m [dp e] ...]) μ)])

(define-judgment-form Egison
  #:mode (binds-in-match I I I I O)
  [(infers Γ e_matcher μ)
   (where τ (target μ))
   (checks Γ e_target τ)
   (binds Γ p μ Γ_body)
   ---------------------------------------------- "t-match"
   (binds-in-match Γ e_target e_matcher p Γ_body)])

;; A pattern, under a matcher of type μ, extends the environment from left to right.
(define-judgment-form Egison
  #:mode (binds I I I O)

  [------------------ "p-wild"
   (binds Γ wild μ Γ)]

  [(where τ (target μ))
   -------------------------------------- "p-variable"
   (binds Γ (var x) μ (extend Γ ((x τ))))]

  [(where τ (target μ)) (checks Γ e τ)
   --------------------- "p-value"
   (binds Γ (val e) μ Γ)]

  [(where (μ_arg ..._n) (arguments μ c))
   (all-bind Γ ((p μ_arg) ...) Γ_out)
   --------------------------------- "p-constructor"
   (binds Γ (con c p ..._n) μ Γ_out)]

  [(all-bind Γ ((p μ) ...) Γ_out)
   ----------------------------------------------- "p-tuple"
   (binds Γ (tuple p ..._n) (Tuple μ ..._n) Γ_out)]

  [(all-bind Γ ((p μ) ...) Γ_out)
   ----------------------------- "p-and"
   (binds Γ (and p ...) μ Γ_out)]

  [------------------ "p-never"
   (binds Γ (or) μ Γ)]

  [(binds Γ p μ Γ_out)
   (binds Γ p_other μ Γ_other) ...
   (where (#t ...) ((same? Γ_other Γ_out) ...))
   ------------------------------------ "p-or"
   (binds Γ (or p p_other ...) μ Γ_out)]

  [(binds Γ p μ Γ_inside)
   --------------------- "p-not"
   (binds Γ (not p) μ Γ)])

(define-judgment-form Egison
  #:mode (all-bind I I O)

  [----------------- "no-patterns"
   (all-bind Γ () Γ)]

  [(binds Γ p μ Γ_next)
   (all-bind Γ_next ((p_rest μ_rest) ...) Γ_out)
   ------------------------------------------------ "next-pattern"
   (all-bind Γ ((p μ) (p_rest μ_rest) ...) Γ_out)])

(define-judgment-form Egison
  #:mode (clause-checks I I I)
  [(where ((x τ_value) ... ($ μ_hole) ...) (leaves pp μ))
   (checks Γ e_m (bundle μ_hole ...))
   (where τ_next (target (bundle μ_hole ...)))
   (where (_ ... dp_last) (dp ...))
   (where #t (irrefutable? dp_last))
   (where (Γ_dp ...) ((data-bindings dp (target μ)) ...))
   (where Γ_pp (extend Γ ((x τ_value) ...)))
   (checks (extend Γ_pp Γ_dp) e (Coll τ_next)) ...
   ---------------------------------------- "t-clause"
   (clause-checks Γ [pp e_m [dp e] ...] μ)])

;; The values and holes of a pp, in order. "t-clause" wants the values first: one that came after
;; a hole would be evaluated before that hole had bound its variables.
(define-metafunction Egison
  [(leaves $ μ) (($ μ))]
  [(leaves (val x) μ) ((x (target μ)))]
  [(leaves (con c pp ..._n) μ)
   (all-bindings (leaves pp μ_arg) ...)
   (where (μ_arg ..._n) (arguments μ c))]
  [(leaves _ _) fail])

(define-metafunction Egison
  [(data-bindings wild _) ()]
  [(data-bindings (var x) τ) ((x τ))]
  [(data-bindings (tuple dp ..._n) (Tuple τ ..._n)) (all-bindings (data-bindings dp τ) ...)]
  [(data-bindings (data c dp ..._n) (Data c τ ..._n)) (all-bindings (data-bindings dp τ) ...)]
  [(data-bindings (coll) (Coll _)) ()]
  [(data-bindings (:: dp_1 dp_2) (Coll τ)) (all-bindings (data-bindings dp_1 τ) (data-bindings dp_2 (Coll τ)))]
  [(data-bindings _ _) fail])

(define-metafunction Egison
  [(irrefutable? (tuple dp ...)) #t (where (#t ...) ((irrefutable? dp) ...))]
  [(irrefutable? (data _ dp ...)) #t (where (#t ...) ((irrefutable? dp) ...))]
  [(irrefutable? dp) (leaf? dp)])

(define-metafunction Egison
  [(covers? ([(con c $ ..._n) _ ...] _ ...) c (_ ..._n)) #t]
  [(covers? (_ φ ...) c (μ ...)) (covers? (φ ...) c (μ ...))]
  [(covers? () _ _) #f])

(define-metafunction Egison
  [(arguments μ c)
   ((unfold μ_arg μ) ...)
   (where (Matcher _ any ...) μ)
   (where (μ_arg ...) (signature c any ...))]
  [(arguments _ _) fail])

(define-metafunction Egison
  [(signature c (c μ ...) _ ...) (μ ...)]
  [(signature c _ any ...) (signature c any ...)]
  [(signature c) fail])

(define-metafunction Egison
  [(unfold self μ) μ]
  [(unfold μ _) μ])

(define-metafunction Egison
  [(target (Matcher τ _ ...)) τ]
  [(target (Tuple μ ...)) (Tuple τ ...) (where (τ ...) ((target μ) ...))]
  [(target _) fail])

(define-metafunction Egison
  [(bundle τ) τ]
  [(bundle τ ...) (Tuple τ ...)])

(define-metafunction Egison
  [(same? any any) #t]
  [(same? _ _) #f])

;; The type of a result. Of a closure it asks only that it is of the right kind.
(define-judgment-form Egison
  #:mode (inhabits I I)
  [(inhabits integer Int)]
  [(inhabits boolean Bool)]
  [(inhabits (tuple v ..._n) (Tuple τ ..._n)) (inhabits v τ) ...]
  [(inhabits (coll v ...) (Coll τ)) (inhabits v τ) ...]
  [(inhabits (data c v ..._n) (Data c τ ..._n)) (inhabits v τ) ...]
  [(inhabits (closure ρ (lambda (x ..._n) e)) (-> (τ_arg ..._n) τ))]
  [(inhabits (closure ρ (rec x e)) τ) (inhabits (closure ρ e) τ)]
  [(inhabits something (Matcher τ))]
  [(inhabits (closure ρ (matcher φ ...)) (Matcher τ (c μ ...) ...))])

;; ---------------------------------------------------------------------------------------------
;; Matchers

(define-term unordered-pair
  (matcher [(con pair $ $) (tuple something something)
                           [(tuple (var x) (var y)) (coll (tuple x y) (tuple y x))]]
           [$ something [(var t) (coll t)]]))

(define-term unordered-pair-program
  (match-all (tuple 1 2) unordered-pair [(con pair (var a) (var b)) (tuple a b)]))

(define-term list-matcher
  (rec list
    (lambda (a)
      (matcher [(con nil) (tuple) [(coll) (coll (tuple))] [wild (coll)]]
               [(con cons $ $) (tuple a (app list a))
                               [(:: (var x) (var r)) (coll (tuple x r))]
                               [wild (coll)]]
               [(con join $ $) (tuple (app list a) (app list a))
                               [(var t) (++ (coll (tuple (coll) t))
                                            (match-all t (app list a)
                                                       [(con cons (var x) (con join (var h) (var r)))
                                                        (tuple (++ (coll x) h) r)]))]]
               [(val y) (tuple) [(var t) (if (= y t) (coll (tuple)) (coll))]]
               [$ something [(var t) (coll t)]]))))

(define-term multiset-matcher
  (rec multiset
    (lambda (a)
      (matcher [(con nil) (tuple) [(coll) (coll (tuple))] [wild (coll)]]
               [(con cons $ $) (tuple a (app multiset a))
                               [(:: (var x) (var r))
                                (++ (coll (tuple x r))
                                    (match-all r (app multiset a)
                                               [(con cons (var y) (var s)) (tuple y (++ (coll x) s))]))]
                               [wild (coll)]]
               [$ something [(var t) (coll t)]]))))

(module+ test
  (define-syntax-rule (test-value e result ...)
    (test-equal (judgment-holds (eval () e v) v) (term (result ...))))

  (test-value unordered-pair-program (coll (tuple 1 2) (tuple 2 1)))
  (test-value (match-all (coll 1 2 3) (app multiset-matcher something)
                         [(con cons (var x) (var r)) (tuple x r)])
              (coll (tuple 1 (coll 2 3)) (tuple 2 (coll 1 3)) (tuple 3 (coll 1 2))))

  ;; A pattern's binding hides the environment's.
  (test-value (app (lambda (x) (match-all 1 something [(var x) x])) 7) (coll 1))
  ;; A single hole takes a tuple whole.
  (test-value (match-all (tuple 1 2) unordered-pair [(var t) t]) (coll (tuple 1 2)))
  ;; A mismatch below the outermost constructor moves on to the next clause or case.
  (test-value (match-all (tuple 1 (coll 2))
                         (matcher [(con k (val y)) (tuple) [wild (coll)]]
                                  [(con k $) something [(tuple wild (coll)) (coll)] [(tuple (var n) wild) (coll n)]])
                         [(con k (var n)) n])
              (coll 1))
  ;; Next matchers come from where the matcher was made, and may be tuples of matchers.
  (test-value (app (lambda (m) (app (lambda (a) (match-all (tuple 1 1) m [(tuple (var x) (val x)) x])) 0))
                   (app (lambda (a) (matcher [$ a [(var t) (coll t)]])) (tuple something something)))
              (coll 1))
  ;; The search is fair: the shorter branch answers first.
  (test-value (match-all (tuple 1 2) something
                         [(or (and wild wild (tuple (var x) wild)) (tuple wild (var x))) x])
              (coll 2 1))
  ;; Errors have no value.
  (test-value x)
  (test-value (match-all 1 something [(con nil) 0]))
  (test-value (match-all (tuple 1 2 3) something [(tuple wild wild) 0]))

  (test-judgment-holds
   (infers ()
           (match-all (tuple 1 2)
                      (the (Matcher (Tuple Int Int) (pair (Matcher Int) (Matcher Int))) unordered-pair)
                      [(con pair (var a) (var b)) (tuple a b)])
           (Coll (Tuple Int Int))))
  (test-judgment-holds
   (checks () multiset-matcher (-> ((Matcher Int)) (Matcher (Coll Int) (nil) (cons (Matcher Int) self)))))
  (test-equal (judgment-holds (checks () (matcher) (Matcher Int))) #f)
  (test-results))
