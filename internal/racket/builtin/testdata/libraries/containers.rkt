#lang racket
(require "outcome.rkt" racket/random)

(random-seed 7)
(show (for/list ([n 6]) (random-sample '(a b c d e) n #:replacement? #f)) (random-sample (in-range 40) 4 #:replacement? #f)
      (random-sample (vector 1 2 3 4) 2 #:replacement? #f))

(define stencil (stencil-vector 5 'a "b"))
(show stencil (stencil-vector 0) (stencil-vector-ref stencil 1) (stencil-vector-length stencil) (stencil-vector-update stencil 1 10 'x 'y)
      (equal? stencil (stencil-vector 5 'a "b")) (stencil-vector 1) (stencil-vector-mask-width))

(define methods
  (vector-immutable (λ (d k [failure #f]) (* k 2)) #f #f #f #f (λ (d) 2) (λ (d) 0) (λ (d i) (and (= i 0) 1)) (λ (d i) i) (λ (d i) (* i 2))))
(struct evens () #:property prop:dict methods)
(struct checked-evens () #:property prop:dict/contract (list methods (vector-immutable number? number? number? #f #f #f)))
(show (dict? (evens)) (dict-ref (evens) 4) (dict->list (evens)) (dict-count (checked-evens)) (dict-keys (checked-evens)))
