#lang racket/base
(require redex/reduction-semantics)

(define-language L
  (n ::= z (s n))
  (e ::= n (id e) (+ e ...))
  (E ::= hole (+ n ... E e ...))
  (x ::= variable-not-otherwise-mentioned))

(define samples
  '(z 2 3 () (s (s z)) (z (s z)) ((s z) (s z)) (a a) (a b) (a b c) ((a z) (b (s z))) ((a b) (c)) ((a b) (c d))
    (id z) (+ z (+ (id z) (id z))) (1 2 3) (+ (s z) (id (s z)))))

(define-judgment-form L #:mode (sum I O)
  [(sum (z n) n) "zero"]
  [(sum ((s n_1) n_2) (s n_3)) (sum (n_1 n_2) n_3) "next"])

(define-judgment-form L #:mode (unzip I O)
  [(unzip ((x n) ...) ((x ...) (n ...)))])

(define-judgment-form L #:mode (join I O)
  [(join ((x_1 ...) (x_2 ...)) (x_1 ... x_2 ...))])

(define-judgment-form L #:mode (flat I O)
  [(flat ((x ..._n) ...) (x ... ... ,@(list 'end) last))])

(define-judgment-form L #:mode (even-halves I O)
  [(even-halves (any_1 ..._n any_2 ..._n) ((any_1 any_2) ...))]
  [(even-halves (any_1 ..._!_n any_2 ..._!_n) (any_2 ...))])

(define-judgment-form L #:mode (step I O)
  [(step (in-hole E (id n)) (in-hole E n)) (where (+ e ...) (in-hole E n))])

(define-metafunction L
  [(twice z) z]
  [(twice (s n)) (s (s (twice n)))])

(define-judgment-form L #:mode (double I O)
  [(double n (twice n))])

(define-judgment-form L #:mode (doubles I O)
  [(doubles (n ...) (n_2 ...)) (double n n_2) ...])

(define-metafunction L
  [(sameness x x) same]
  [(sameness x_1 x_2) different])

(define-judgment-form L #:mode (compare I O)
  [(compare (x_1 x_2) (sameness x_1 x_2))])

(define-judgment-form L #:mode (distinct I O)
  [(distinct (name any (x_!_ ...)) any)])

(define-judgment-form L #:mode (successor I O)
  [(successor (side-condition natural (even? (term natural))) ,(+ (term natural) 1)) "add"])
