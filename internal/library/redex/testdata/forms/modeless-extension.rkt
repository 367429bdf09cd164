#lang racket
;; An extension of a modeless judgment leaves the premises of inherited rules as they are.
(require redex/reduction-semantics)

(define-language L (e ::= x (app e e) (case e)) (x ::= variable-not-otherwise-mentioned))
(define-judgment-form L
  [--- "variable" (simple x)]
  [(simple e_1) (simple e_2) --- "call" (simple (app e_1 e_2))])
(define-extended-judgment-form L simple #:contract (fair e)
  [--- "case" (fair (case e))])
(define (call judgment)
  (derivation '(fair (app a a)) "call" (make-list 2 (derivation `(,judgment a) "variable" '()))))
(list (judgment-holds fair (call 'simple)) (judgment-holds fair (call 'fair)))
