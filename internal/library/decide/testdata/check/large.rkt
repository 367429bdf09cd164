#lang racket
;; The search for an argument of the second clause has a state for each of 2^24 runs of digits.
(require redex/reduction-semantics)

(define-language L
  (d ::= 0 1))

(define-metafunction L
  digit : (d ... d d d d d d d d d d d d d d d d d d d d d d d d d) -> d
  [(digit (_ ... 0 _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _)) 0]
  [(digit (_ ... 1 _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ _)) 1]) ; finds undecided
