#lang racket
(require redex/reduction-semantics)
(provide (all-defined-out))

(define-language L
  (e ::= x v (e e) (+ e e) (if e e e) (let ([x_!_1 e] ...) e))
  (v ::= number boolean (lambda (x t) e))
  (t ::= num bool (t -> t))
  (G ::= ((x t) ...))
  (E ::= hole (E e) (v E) (+ E e) (+ v E) (if E e e))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (lambda (x t) e #:refers-to x))

(define step
  (reduction-relation
   L #:domain e
   (--> (in-hole E ((lambda (x t) e) v)) (in-hole E (substitute e x v)) "beta")
   (--> (in-hole E (+ number_1 number_2)) (in-hole E ,(+ (term number_1) (term number_2))) "add"
        (side-condition (< (term number_1) 100)))
   (--> (in-hole E (if #t e_1 e_2)) (in-hole E e_1) "if-true")
   (--> (in-hole E (if #f e_1 e_2)) (in-hole E e_2) "if-false")))

(define-metafunction L
  lookup : G x -> t or #f
  [(lookup ((x t) any ...) x) t]
  [(lookup (any_1 any ...) x) (lookup (any ...) x)]
  [(lookup () x) #f])

(define-metafunction L
  result : t -> t
  [(result (t_1 -> t_2)) t_2])

(define-judgment-form L
  #:mode (types I I O)
  #:contract (types G e t)
  [(types G number num) "number"]
  [(types G boolean bool) "boolean"]
  [(where t (lookup G x))
   ---- "variable"
   (types G x t)]
  [(types ((x t_1) any ...) e t_2)
   ---- "lambda"
   (types (any ...) (lambda (x t_1) e) (t_1 -> t_2))]
  [(types G e_1 (t_1 -> t_2))
   (types G e_2 t_1)
   ---- "apply"
   (types G (e_1 e_2) t_2)]
  [(types G e num) ...
   ---- "add"
   (types G (+ e ...) num)])
