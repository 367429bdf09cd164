#lang racket
;; First-class continuations. call/cc stores the evaluation context in the term, and hide-hole
;; keeps the stored hole from being taken for the place of the next step.
(require redex/reduction-semantics)
(provide Callcc step)

(define-language Callcc
  (e ::= v x (e e) (+ e e) (if0 e e e))
  (v ::= integer (λ (x) e) call/cc (cont (hide-hole E)))
  (E ::= hole (E e) (v E) (+ E e) (+ v E) (if0 E e e))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (λ (x) e #:refers-to x))

(define step
  (reduction-relation
   Callcc
   #:domain e
   (--> (in-hole E ((λ (x) e) v)) (in-hole E (substitute e x v)) "β")
   (--> (in-hole E (+ integer_1 integer_2)) (in-hole E ,(+ (term integer_1) (term integer_2))) "+")
   (--> (in-hole E (if0 0 e_1 e_2)) (in-hole E e_1) "if0-zero")
   (--> (in-hole E (if0 v e_1 e_2)) (in-hole E e_2) (side-condition (not (equal? (term v) 0))) "if0-other")
   (--> (in-hole E (call/cc v)) (in-hole E (v (cont E))) "capture")
   (--> (in-hole E_1 ((cont E_2) v)) (in-hole E_2 v) "throw")))

(module+ test
  ;; A continuation that is not used changes nothing.
  (test-->> step (term (+ 1 (call/cc (λ (k) 2)))) 3)
  ;; Throwing abandons the pending addition.
  (test-->> step (term (+ 1 (call/cc (λ (k) (+ 100 (k 2)))))) 3)
  (test--> step (term (+ 1 (call/cc (λ (k) k)))) (term (+ 1 ((λ (k) k) (cont (+ 1 hole))))))
  ;; A continuation can be entered again after call/cc has returned.
  (test-->> step (term ((call/cc (λ (k) k)) (λ (x) 7))) 7)
  ;; Applied to itself, call/cc gives a function that applies its argument to itself.
  (test-->>∃ step (term ((call/cc call/cc) (λ (x) 5))) 5)
  (test-results))

(module+ main
  (apply-reduction-relation* step (term (+ 40 (call/cc (λ (k) (if0 (k 2) 0 0)))))))
