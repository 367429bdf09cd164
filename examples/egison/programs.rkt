#lang racket
;; A grammar of small Egison programs, for redex-check to draw from. Terms drawn from the whole
;; calculus are almost never typed. These often are, and the others go wrong in the ways that the
;; types should exclude: unbound variables, missing clauses and cases, and tuples of the wrong length.
(require redex/reduction-semantics "egison.rkt")
(provide Programs library type-of values-of)

(define-extended-language Programs Egison
  (program ::=
           (match-all numbers (app List something) [list-p (tuple a b r)])
           (match-all numbers (app Multiset something) [bag-p (tuple a b r)])
           (match-all (tuple numbers numbers) (tuple (app Multiset something) (app List something))
                      [(tuple bag-p list-p) (tuple a b r)])
           (match-all (tuple digit digit)
                      (the (Matcher (Tuple Int Int) (pair (Matcher Int) (Matcher Int)))
                           (matcher clause ... pair-clause last-clause))
                      [pair-p (tuple a b)]))
  (digit ::= 1 2 3)
  (numbers ::= (coll digit ...) (coll digit digit) (coll digit digit digit) (coll 1 2 digit))
  (sum ::= digit a b (+ sum 1) (+ a b) (+ a 1) fresh)

  (number-p ::= wild (var a) (var b) (var fresh) (val sum) (and number-p (var b))
            (or number-p number-p) (not number-p))
  (bag-p ::= wild (var r) (con nil) (con cons (var a) bag-p) (con cons number-p bag-p)
         (con cons (var a) (con cons number-p bag-p)) (or bag-p bag-p) (and bag-p bag-p) (not bag-p))
  (list-p ::= wild (var r) (val r) (con nil) (con cons number-p list-p) (con join list-p list-p)
          (con join wild (con cons (var b) list-p)) (or list-p list-p) (not list-p) (con snoc wild wild))
  (pair-p ::= wild (con pair number-p number-p) (con pair number-p (val fresh))
          (con pair (var fresh) (val fresh)) (val (tuple sum sum)) (or pair-p pair-p) (and pair-p pair-p))

  (clause ::= pair-clause
          [(con pair (val y) $) something [(tuple (var m) (var n)) (if (= y m) (coll n) (coll n m))]]
          [(con pair $ (val y)) something [(tuple (var m) wild) (coll m y)]]
          [(val y) (tuple) [(var t) (if (= y t) (coll (tuple) (tuple)) (coll))]])
  (pair-clause ::=
               [(con pair $ $) (tuple something something) [(tuple (var m) (var n)) (coll way way)]]
               [(con pair $ $) (tuple something something) [(tuple (var m) (var n)) (coll way ...)]]
               [(con pair $ $) (tuple something something) [(var t) (coll t)]]
               [(con pair $ $) (tuple something something) [(tuple (var m) (coll)) (coll)]])
  (way ::= (tuple m n) (tuple n m) (tuple m m) (tuple a n) (tuple m n m))
  (last-clause ::= [$ something [(var t) (coll t)]] [$ something [(var t) (coll t t)]] [(val y) (tuple) [wild (coll)]]))

;; What the programs can use, with types.
(define-term library
  ((List (-> ((Matcher Int)) (Matcher (Coll Int) (nil) (cons (Matcher Int) self) (join self self))) list-matcher)
   (Multiset (-> ((Matcher Int)) (Matcher (Coll Int) (nil) (cons (Matcher Int) self))) multiset-matcher)
   (a Int 1)
   (b Int 2)
   (r (Coll Int) (coll))))

;; The program's type, or #f.
(define (type-of program)
  (redex-let Egison ([((x τ _) ...) (term library)])
    (define types (judgment-holds (infers ((x τ) ...) ,program τ_result) τ_result))
    (and (pair? types) (first types))))

(define (values-of program)
  (redex-let Egison ([((x _ e) ...) (term library)])
    (judgment-holds (eval () (app (lambda (x ...) ,program) e ...) v) v)))
