#lang racket
;; Each form that has a readable presentation. readable.v proves things about it.
(require redex/reduction-semantics reduct/egison reduct/decide)

(define-language L
  (e ::= x v (e e ...) (if e e e) (let ([x e] ...) e) (+ e e))
  (v ::= integer boolean (λ (x_!_ ...) e) (cont (hide-hole E)))
  (E ::= hole (v ... E e ...) (if E e e) (+ E e) (+ v E) (let ([x v] ... [x E] [x e] ...) e))
  (P ::= E (in-hole P (prompt E)))
  (square ::= ((any ..._n) (any ..._n)))
  (x ::= variable-not-otherwise-mentioned))

(define step
  (reduction-relation
   L
   (--> (in-hole E (if #t e_1 e_2)) (in-hole E e_1) "true")
   (--> (in-hole E (if #f e_1 e_2)) (in-hole E e_2) "false")
   (--> (in-hole E (+ integer_1 integer_2)) (in-hole E ,(+ (term integer_1) (term integer_2))) "add")
   (--> (in-hole E ((λ (x ..._n) e) v ..._n)) (in-hole E (let ([x v] ...) e)) "call")
   (--> (in-hole E ((cont E_1) v)) (in-hole E_1 v) "throw")))

(define-metafunction L
  lookup : x ((x v) ...) -> v or none
  [(lookup x ()) none]
  [(lookup x ((x v) (x_1 v_1) ...)) v]
  [(lookup x ((x_0 v_0) (x_1 v_1) ...)) (lookup x ((x_1 v_1) ...))])

(define-metafunction L
  [(reshape ((any ...) ...) (name whole (x_1 ... x_1 ...)))
   (any ... ... ((size (any ...)) ...) ,@(term whole))]
  [(reshape (any_1 ..._!_1) (any_2 ..._!_1)) (even any_3) (where (any_3 _ ...) (any_1 ...))]
  [(reshape any ...) none])

(define-metafunction L
  [(size (any ...)) ,(length (term (any ...)))])

(define-judgment-form L
  #:mode (even I)
  [-------- "ind"
   (even z)]
  [(odd any)
   -------------- "next"
   (even (s any))])

(define-judgment-form L
  #:mode (odd I)
  [(odd (s any)) (even any)])

(define-judgment-form L
  #:mode (mirror O I)
  [(mirror integer integer)]
  [(mirror (any_2 ...) (any_1 ...)) (mirror any_2 any_1) ...])

(define-language Plain)

(define-judgment-form Plain
  [(below natural_1 natural_2) (side-condition ,(< (term natural_1) (term natural_2)))]
  [(below natural_1 natural_3) (below natural_1 natural_2) (below natural_2 natural_3)])

(define-relation L
  [(all-same any_1 ...) (where 1 (size (any_1 ...)))]
  [(all-same any any any_1 ...) (all-same any any_1 ...)])

(define talk
  (reduction-relation
   L
   (--> (unordered (send x v) (receive x) any ...) ((got v) any ...) "meet")
   (--> (new v ...) (x (x_1 v) ...) (fresh x) (fresh ((x_1 ...) (v ...))) "new")))

(define-language Bound
  (e ::= x (e e) (λ x e))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (λ x e #:refers-to x))

(define-judgment-form Bound
  #:mode (body I O)
  [(body (λ x e) e)]
  [(body (e e) e_1) (body e (λ x e_1))])

(define-language Guarded
  (small ::= (side-condition natural_1 (< (term natural_1) 9))))

(test-proved (prove-subset L v e))
(test-proved (prove-subset Guarded small integer))
(test-proved (prove-disjoint L v (+ e e)))
(test-proved (prove-progress step (if boolean e e)))
(test-proved (prove-deterministic step (if boolean e e)))
