#lang racket/base
;; The simply typed λ-calculus with booleans. Soundness.v, beside this file, proves progress and
;; preservation of its Coq export.
(require redex/reduction-semantics)

(define-language Stlc
  (e ::= x v (e e) (if e e e))
  (v ::= boolean (λ (x τ) e))
  (τ ::= bool (τ → τ))
  (Γ ::= ∅ (x τ Γ))
  (E ::= hole (E e) (v E) (if E e e))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (λ (x τ) e #:refers-to x))

(define step
  (reduction-relation
   Stlc #:domain e
   (--> (in-hole E ((λ (x τ) e) v)) (in-hole E (substitute e x v)) "beta")
   (--> (in-hole E (if #t e_1 e_2)) (in-hole E e_1) "then")
   (--> (in-hole E (if #f e_1 e_2)) (in-hole E e_2) "else")))

(define-judgment-form Stlc
  #:mode (binds I I O)
  #:contract (binds Γ x τ)
  [------------------- "here"
   (binds (x τ Γ) x τ)]
  [(where (x_!_1 x_!_1) (x_1 x))
   (binds Γ x τ)
   ----------------------- "there"
   (binds (x_1 τ_1 Γ) x τ)])

(define-judgment-form Stlc
  #:mode (types I I O)
  #:contract (types Γ e τ)
  [---------------------- "bool"
   (types Γ boolean bool)]
  [(binds Γ x τ)
   ------------- "var"
   (types Γ x τ)]
  [(types (x τ_1 Γ) e τ_2)
   ----------------------------------- "abs"
   (types Γ (λ (x τ_1) e) (τ_1 → τ_2))]
  [(types Γ e_1 (τ_1 → τ_2))
   (types Γ e_2 τ_1)
   ----------------------- "app"
   (types Γ (e_1 e_2) τ_2)]
  [(types Γ e_1 bool)
   (types Γ e_2 τ)
   (types Γ e_3 τ)
   ---------------------------- "if"
   (types Γ (if e_1 e_2 e_3) τ)])

(module+ test
  (default-language Stlc)
  (define-term negate (λ (b bool) (if b #f #t)))
  (define-term twice (λ (f (bool → bool)) (λ (b bool) (f (f b)))))

  (test-equal (judgment-holds (types ∅ (twice negate) τ) τ) (term ((bool → bool))))
  (test-equal (judgment-holds (types ∅ (negate negate) τ)) #f)
  (test-->> step (term ((twice negate) #t)) #t)
  (test--> step (term ((λ (a bool) (λ (a bool) a)) #t)) (term (λ (c bool) c)))
  (test-results))
