#lang racket
;; A branch that binds no name sees none of those that its neighbours bind.
(require redex/reduction-semantics)

(define-language L
  (e ::= x (app e e) (case e [(tag x ...) e] ...))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (case e [(tag x ...) e_body #:refers-to (shadow x ...)] ...))

(define (same? a b) (alpha-equivalent? L a b))
(test-equal (term (substitute (case s [(tag) a] [(tag a) a] [(tag b) a]) a z) #:lang L)
            '(case s [(tag) z] [(tag a) a] [(tag b) z])
            #:equiv same?)
(test-equal (same? '(case s [(tag a) a] [(tag) a]) '(case s [(tag b) b] [(tag) b])) #f)
(test-equal (same? '(case s [(tag a) a] [(tag) a]) '(case s [(tag b) b] [(tag) a])) #t)
(test-results)
