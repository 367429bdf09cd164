#lang racket
;; Five slips that no test in this file would notice.
(require redex/reduction-semantics)

(define-language L
  (e ::= x v (e e) (pair e e) (fst e))
  (v ::= number (λ x e) (pair v v))
  (stream ::= (more number stream)) ; finds empty-nonterminal
  (E ::= hole (E e) (v E) (pair E e) (pair v E) (fst E))
  (x ::= variable-not-otherwise-mentioned))

(define-metafunction L
  size : e -> natural ; finds missing-case
  [(size x) 1]
  [(size number) 1]
  [(size (λ x e)) ,(+ 1 (term (size e)))]
  [(size (e_1 e_2)) ,(+ (term (size e_1)) (term (size e_2)))]
  [(size (pair e_1 e_2)) ,(+ (term (size e_1)) (term (size e_2)))])

(define-metafunction L
  kind : e -> any
  [(kind v) value]
  [(kind (λ x e)) function] ; finds unreachable
  [(kind e) other])

(define-metafunction L
  twice : e -> v
  [(twice e) (pair e e)]) ; finds outside-range

(define step
  (reduction-relation
   L #:domain e
   (--> (in-hole E (fst (pair v_1 v_2))) (in-hole E v_1) "first")
   (--> (in-hole E (snd (pair v_1 v_2) v_3)) (in-hole E v_2) "second"))) ; finds unreachable
