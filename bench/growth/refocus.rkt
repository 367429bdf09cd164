#lang racket/base
;; A whole run under a context that grows as deep as the size.
(require redex/reduction-semantics "../workloads/lambda.rkt" "../workloads/timed.rkt")

(define-term sum (fix (λ (f (int → int)) (λ (n int) (if0 n 0 (+ n (f (- n 1))))))))
(timed (λ () (apply-reduction-relation* step (term (sum ,(size 10000))))))
