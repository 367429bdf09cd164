#lang racket
;; Code that is compiled once a variable has a value still sees later assignments.
(module counter racket
  (provide n step bump!)
  (define n 1)
  (define step add1)
  (define (bump!) (set! n (add1 n)) (set! step sub1)))
(require 'counter)
(define (uses x) (list (+ x n) (step x) (eq? x n)))
(bump!)
(uses 2)

(parameterize ([current-namespace (make-base-namespace)])
  (for/last ([form '((struct s (a)) (define (f v) (s-a v)) (struct s (a)) (f (s 1)))]) (eval form)))
