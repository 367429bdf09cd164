#lang racket
;; Seeing a model. Under reduct run, each call in the main submodule writes a page or a picture.
(require redex pict)

(define-language L
  (e ::= v x (e e) (+ e e))
  (v ::= number (λ (x τ) e))
  (τ σ ::= num (→ τ τ))
  (C ::= hole (C e) (e C) (+ C e) (+ e C))
  (Γ ::= ∅ (bind Γ x τ))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (λ (x τ) e #:refers-to x))

(define step
  (reduction-relation
   L
   (--> (in-hole C ((λ (x τ) e_1) e_2)) (in-hole C (substitute e_1 x e_2)) "β")
   (--> (in-hole C (+ number_1 number_2)) (in-hole C ,(+ (term number_1) (term number_2))) "add")))

(define-metafunction L
  lookup : Γ x -> τ or #f
  [(lookup ∅ x) #f]
  [(lookup (bind Γ x τ) x) τ]
  [(lookup (bind Γ x_′ τ) x) (lookup Γ x)])

(define-judgment-form L
  #:mode (types I I O)
  #:contract (types Γ e τ)
  [(where τ (lookup Γ x))
   ---------------------- "var"
   (types Γ x τ)]
  [-------------------- "num"
   (types Γ number num)]
  [(types Γ e_1 num) (types Γ e_2 num)
   ----------------------------------- "plus"
   (types Γ (+ e_1 e_2) num)]
  [(types (bind Γ x σ) e τ)
   ------------------------------- "abs"
   (types Γ (λ (x σ) e) (→ σ τ))]
  [(types Γ e_1 (→ σ τ)) (types Γ e_2 σ)
   ------------------------------------- "app"
   (types Γ (e_1 e_2) τ)])

(define-term double ((λ (n num) (+ n n)) (+ 1 2)))

(define (well-typed? e) (judgment-holds (types ∅ ,e τ)))

(define-syntax-rule (with-notation body)
  (with-atomic-rewriter 'number "n"
    (with-compound-rewriters
     (['types (match-lambda [(list _ _ Γ e τ _) (list "" Γ " ⊢ " e " : " τ "")])]
      ['bind (match-lambda [(list _ _ Γ x τ _) (list "" Γ ", " x ":" τ "")])]
      ['→ (match-lambda [(list _ _ from to _) (list "(" from " → " to ")")])])
     body)))

(module+ test
  (test-->> step #:pred well-typed? (term double) 6)
  (test-results))

(module+ main
  (traces step (term double) #:pred well-typed?)
  (stepper step (term double))
  (show-derivations (build-derivations (types ∅ double τ)))
  (with-notation
   (vl-append 20
              (render-language L)
              (render-reduction-relation step)
              (render-metafunction lookup #:contract? #t)
              (render-judgment-form types))))
