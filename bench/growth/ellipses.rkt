#lang racket/base
;; One match of a pattern that has a cubic number of them.
(require redex/reduction-semantics "../workloads/timed.rkt")

(define-language L (n ::= natural))
(define numbers (for/list ([i (in-range (size 100000))]) (modulo i 7)))
(timed (λ () (redex-match? L (_ ... n_1 _ ... n_2 _ ... n_1 _ ...) numbers)))
