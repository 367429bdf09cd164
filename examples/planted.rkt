#lang racket/base
;; A typed calculus of pairs with a slip in one rule: "second" gives the first part.
(require redex/reduction-semantics)

(define-language Pairs
  (e ::= x natural (λ (x τ) e) (e e) (pair e e) (first e) (second e))
  (v ::= natural (λ (x τ) e) (pair v v))
  (τ ::= nat (τ → τ) (τ × τ))
  (Γ ::= ((x τ) ...))
  (E ::= hole (E e) (v E) (pair E e) (pair v E) (first E) (second E))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (λ (x τ) e #:refers-to x))

(define step
  (reduction-relation
   Pairs
   (--> (in-hole E ((λ (x τ) e) v)) (in-hole E (substitute e x v)) "call")
   (--> (in-hole E (first (pair v_1 v_2))) (in-hole E v_1) "first")
   (--> (in-hole E (second (pair v_1 v_2))) (in-hole E v_1) "second")))

(define-metafunction Pairs
  [(lookup ((x τ) _ ...) x) τ]
  [(lookup (_ any ...) x) (lookup (any ...) x)]
  [(lookup () x) #f])

(define-judgment-form Pairs
  #:mode (types I I O)
  [(types Γ natural nat) "number"]
  [(types Γ x τ) (where τ (lookup Γ x)) "variable"]
  [(types (any ...) (λ (x τ_1) e) (τ_1 → τ_2)) (types ((x τ_1) any ...) e τ_2) "function"]
  [(types Γ (e_1 e_2) τ_2) (types Γ e_1 (τ_1 → τ_2)) (types Γ e_2 τ_1) "call"]
  [(types Γ (pair e_1 e_2) (τ_1 × τ_2)) (types Γ e_1 τ_1) (types Γ e_2 τ_2) "pair"]
  [(types Γ (first e) τ_1) (types Γ e (τ_1 × τ_2)) "first"]
  [(types Γ (second e) τ_2) (types Γ e (τ_1 × τ_2)) "second"])

(module+ test
  (redex-check Pairs #:satisfying (types () e τ)
               (for/and ([next (apply-reduction-relation step (term e))])
                 (equal? (judgment-holds (types () ,next τ_next) τ_next) (term (τ))))))
