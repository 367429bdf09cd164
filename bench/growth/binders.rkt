#lang racket/base
;; Typing a tower of binders with different names, each used just below the next.
(require redex/reduction-semantics "../workloads/lambda.rkt" "../workloads/timed.rkt")

(define (name i) (string->symbol (format "x~a" i)))
(define tower
  (for/fold ([body 0]) ([i (in-range (size 2000))])
    `((λ (,(name i) int) (+ ,(name i) ,body)) 1)))
(timed (λ () (judgment-holds (types () ,tower τ) τ)))
