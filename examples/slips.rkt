#lang racket
;; A model with a slip that its test does not notice, for `reduct check` to find.
(require redex/reduction-semantics)

(define-language Pairs
  (e ::= natural (pair e e) (fst e)))

(define-metafunction Pairs
  size : e -> natural
  [(size natural) 1]
  [(size (pair e_1 e_2)) ,(+ (term (size e_1)) (term (size e_2)))])

(module+ test
  (test-equal (term (size (pair 1 (pair 2 3)))) 3))
