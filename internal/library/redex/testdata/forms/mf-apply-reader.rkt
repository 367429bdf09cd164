#lang mf-apply racket/base
;; The language comes from a package, so this answer is worked out and is not Racket's.
(require redex/reduction-semantics)
(define-language L (n number))
(define-metafunction L [(twice n) (n n)])
(term (#{twice 1} #(twice 1)))
