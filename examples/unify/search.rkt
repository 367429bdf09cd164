#lang racket
;; Rules written for checking, run in other directions.
(require redex/reduction-semantics reduct/unify)

(define-language Stlc
  (e ::= x (λ (x) e) (e e) (pair e e) (fst e) (snd e))
  (τ ::= a b (τ → τ) (τ × τ))
  (Γ ::= ∅ (x τ Γ))
  (x ::= variable-not-otherwise-mentioned))

(define-judgment-form Stlc
  #:mode (binds I I I)
  [(binds (x τ Γ) x τ) "here"]
  [(binds (x_1 τ_1 Γ) x τ) (where (x_!_1 x_!_1) (x_1 x)) (binds Γ x τ) "there"])

;; No mode fits "app", which must guess τ_1, so Redex can only check a derivation that it is given.
(define-judgment-form Stlc
  #:contract (types Γ e τ)
  [(binds Γ x τ)
   ------------- "var"
   (types Γ x τ)]
  [(types (x τ_1 Γ) e τ_2)
   ------------------------------- "abs"
   (types Γ (λ (x) e) (τ_1 → τ_2))]
  [(types Γ e_1 (τ_1 → τ_2)) (types Γ e_2 τ_1)
   ------------------------------------------- "app"
   (types Γ (e_1 e_2) τ_2)]
  [(types Γ e_1 τ_1) (types Γ e_2 τ_2)
   ------------------------------------ "pair"
   (types Γ (pair e_1 e_2) (τ_1 × τ_2))]
  [(types Γ e (τ_1 × τ_2))
   ----------------------- "fst"
   (types Γ (fst e) τ_1)]
  [(types Γ e (τ_1 × τ_2))
   ----------------------- "snd"
   (types Γ (snd e) τ_2)])

(define (first-bindings answers) (second (stream-first answers)))

(module+ test
  ;; Infer a principal type.
  (test-equal (first-bindings (search-judgment (types ∅ (λ (f) (λ (y) (f (f y)))) ?T)))
              '((?T ((?H1 → ?H1) → (?H1 → ?H1)))))

  ;; An empty stream means no.
  (test-equal (stream->list (search-judgment (types ∅ (λ (f) (f f)) ?T))) '())

  ;; Find a term of a type.
  (test-equal (first-bindings (search-judgment (types (p (a × b) ∅) ?E (b × a))))
              '((?E (pair (snd p) (fst p)))))

  ;; There is no closed term of type a, but no bounded search shows that.
  (test-equal (stream->list (search-judgment (types ∅ ?E a) #:depth 4)) '((limit-reached)))

  ;; Each answer comes with a derivation that Redex accepts.
  (match-define (list 'ok _ _ proof) (stream-first (search-judgment (types (y a ∅) ((λ (z) z) y) ?T))))
  (test-equal (judgment-holds types proof) #t))
