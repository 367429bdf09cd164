#lang racket
;; Definitions given to eval one at a time, as at a prompt, and given again.
(require redex/reduction-semantics)
(define-namespace-anchor here)
(for ([form '((define-language L (n ::= z (s n)))
              (define-metafunction L [(size z) 0] [(size (s n)) ,(add1 (term (size n)))])
              (define-judgment-form L #:mode (half I O) [(half z z)] [(half n_1 n_2) --- (half (s (s n_1)) (s n_2))])
              (define-term two (s (s z)))
              (writeln (judgment-holds (half two n) (size n)))
              (define-language L (n ::= natural))
              (define-metafunction L [(size n) n])
              (writeln (list (term (size 4)) (redex-match? L n 'z))))])
  (eval form (namespace-anchor->namespace here)))
