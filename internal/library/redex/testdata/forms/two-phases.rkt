#lang racket
;; A macro may run a model. That instance counts its own tests.
(module model racket
  (require redex/reduction-semantics)
  (provide L sum)
  (define-language L (e ::= natural (+ e e)))
  (define sum (reduction-relation L (--> (+ natural_1 natural_2) ,(+ (term natural_1) (term natural_2)))))
  (test--> sum '(+ 1 1) 2))
(require redex/reduction-semantics 'model (for-syntax redex/reduction-semantics 'model))

(define-syntax (step-now form)
  #`'#,(apply-reduction-relation sum (cadr (syntax->datum form))))
(test-equal (step-now (+ 1 2)) '(3))
(test-results)
