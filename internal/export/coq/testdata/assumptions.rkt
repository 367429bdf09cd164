#lang racket
(require redex/reduction-semantics)

(define-language L (n ::= number))
(define count 0)
(define (half n) (/ n 2))
(define (tick n) (set! count (+ count (half n))) count)

(define-metafunction L [(next n) ,(tick (term n))])
(define-metafunction L [(root n) ,(sqrt (term n))])
(define-metafunction L [(halve n) ,(half (term n))])
(define-metafunction L [(indirect n) (next n)])

(term (indirect 2))
(term (halve 3))
(term (halve 3.0))
(redex-match? L any (vector))
(redex-match? L any (range 5000))

(define-metafunction L [(unique any) ,(set->list (list->set (term any)))])
(term (unique (c a b a)))
