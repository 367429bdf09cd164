#lang racket/load
(module m racket/base (provide x) (define x 1))
(require (quote m))
(define y (+ x 1))
(define y (* y 10))
(displayln y)
