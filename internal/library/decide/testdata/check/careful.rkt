#lang racket
;; Findings that need a witness, and near misses for which there is none.
(require redex/reduction-semantics)

(define-language L
  (e ::= v (neg e) (sum e ...))
  (v ::= integer)
  (E ::= hole (neg E) (sum v ... E e ...))
  (Never ::= (neg Never) (sum Never e)) ; finds empty-nonterminal
  (t ::= int (list t)))

(define-metafunction L
  both : v v -> boolean ; finds missing-case
  [(both v v) #t])

;; reduct: ignore missing-case
(define-metafunction L
  inside : e -> e
  [(inside (neg e)) e])

(define-metafunction L
  first-of : e -> e ; reduct: ignore missing-case, unreachable
  [(first-of (sum e_1 e_2 ...)) e_1])

;; The contract, an earlier clause and a premise each keep a wide pattern within the range.
(define-metafunction L
  narrow : v -> integer
  [(narrow any) any])
(define-metafunction L
  only-values : e -> v
  [(only-values (any ...)) 0]
  [(only-values e) e])
(define-metafunction L
  guarded : e -> v
  [(guarded e) e (side-condition (integer? (term e)))]
  [(guarded e) 0])

;; A clause with a condition hides nothing; one whose where always holds does.
(define-metafunction L
  sign : e -> integer
  [(sign v) 1 (side-condition (positive? (term v)))]
  [(sign v) v_2 (where v_2 (narrow v))]
  [(sign 0) 0] ; finds unreachable
  [(sign (neg e)) 0 (where (list t) (narrow 1))] ; finds unreachable
  [(sign e) -1])

(define-metafunction L
  operands : e -> (v ...)
  [(operands (sum e ...)) (e ...)] ; finds outside-range
  [(operands (neg e)) (narrow 1) (side-condition (pair? (term e)))] ; finds outside-range
  [(operands e) ((guarded e))])

(define-judgment-form L
  #:mode (types I O)
  #:contract (types e t)
  [(types v int)]
  [(types (neg e) (list e))] ; finds outside-range
  [(types "text" int)]) ; finds unreachable

(define step
  (reduction-relation
   L #:domain e
   (--> (in-hole E (neg v)) (in-hole E ,(- (term v))) "neg")
   (--> (in-hole E (sum v)) (in-hole E v) "one")
   (--> (in-hole E (sum v_1 v_2 v ...)) (in-hole E (v_1 v ...)) "many"))) ; finds outside-range
