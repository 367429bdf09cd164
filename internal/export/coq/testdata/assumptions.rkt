#lang racket
(require redex/reduction-semantics)

(define-language L (n ::= number))
(define count 0)
(define (half n) (/ n 2))
(define (tick n) (set! count (+ count (half n))) count)
(define scale (make-parameter 1))

(define-metafunction L [(next n) ,(tick (term n))])
(define-metafunction L [(sine n) ,(sin (term n))])
(define-metafunction L [(scaled n) ,(* (scale) (term n))])
(define-metafunction L [(indirect 0) 0] [(indirect n) (next n)])
(define-metafunction L [(outer n) (indirect n)])

(term (indirect 2))
(term (outer 2)) ; which finds the call above remembered
(term (outer 0)) ; which never comes to the assumption
(parameterize ([scale 2]) (term (scaled 1)))
(redex-match? L any (box 1))
(redex-match? L any (range 5000))
