#lang racket/base
(require redex/reduction-semantics)
(provide (all-defined-out))

(define-language Λ
  (e ::= x v (e e) (+ e e))
  (v ::= (λ (x τ) e) number)
  (τ ::= num (→ τ τ))
  (Γ ::= · (x τ Γ))
  (E ::= hole (E e) (v E) (+ E e) (+ v E))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (λ (x τ) e #:refers-to x))
(define-extended-language Λ? Λ (e ::= .... (amb e e)))

(define-metafunction Λ
  lookup : Γ x -> τ or #f
  [(lookup (x τ Γ) x) τ]
  [(lookup (x_1 τ Γ) x_2) any (where any (lookup Γ x_2))]
  [(lookup · x) #f])
(define-metafunction Λ
  [(depth (x τ Γ)) ,(add1 (term (depth Γ)))]
  [(depth ·) 0])

(define-judgment-form Λ
  #:mode (⊢ I I O)
  [---- "num" (⊢ Γ number num)]
  [(where τ (lookup Γ x)) ---- "var" (⊢ Γ x τ)]
  [(⊢ (x τ_1 Γ) e τ_2) ---- "abs" (⊢ Γ (λ (x τ_1) e) (→ τ_1 τ_2))]
  [(⊢ Γ e_1 (→ τ_1 τ_2)) (⊢ Γ e_2 τ_1) ---- "app" (⊢ Γ (e_1 e_2) τ_2)])
(define-relation Λ
  value ⊆ e
  [(value v)])

(define step
  (reduction-relation
   Λ
   (--> (in-hole E ((λ (x τ) e) v)) (in-hole E (substitute e x v)) "β")
   (--> (in-hole E (+ number_1 number_2)) (in-hole E number) "δ" (where number ,(+ (term number_1) (term number_2))))))
