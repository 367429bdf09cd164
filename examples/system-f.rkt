#lang racket
;; A typed lambda calculus with polymorphism. Terms and types both bind names, and the binding
;; forms give substitution and equality up to renaming for free.
(require redex/reduction-semantics)
(provide F types step)

(define-language F
  (e ::= x natural (succ e) (λ (x τ) e) (e e) (Λ α e) (inst e τ))
  (τ σ ::= nat α (→ τ τ) (∀ α τ))
  (v ::= natural (λ (x τ) e) (Λ α e))
  (E ::= hole (succ E) (E e) (v E) (inst E τ))
  (Γ ::= ((x τ) ...))
  (x α ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (λ (x τ) e #:refers-to x)
  (Λ α e #:refers-to α)
  (∀ α τ #:refers-to α))

(define-metafunction F
  lookup : Γ x -> τ or #f
  [(lookup () x) #f]
  [(lookup ((x τ) _ ...) x) τ]
  [(lookup (_ any ...) x) (lookup (any ...) x)])

(define-judgment-form F
  #:mode (types I I O)
  #:contract (types Γ e τ)

  [(where τ (lookup Γ x))
   ---------------------- "var"
   (types Γ x τ)]

  [--------------------- "nat"
   (types Γ natural nat)]

  [(types Γ e nat)
   ---------------------- "succ"
   (types Γ (succ e) nat)]

  [(types ((x σ) any ...) e τ)
   --------------------------------------- "abs"
   (types (any ...) (λ (x σ) e) (→ σ τ))]

  [(types Γ e_1 (→ σ τ)) (types Γ e_2 σ)
   ------------------------------------- "app"
   (types Γ (e_1 e_2) τ)]

  [(types Γ e τ)
   ------------------------- "gen"
   (types Γ (Λ α e) (∀ α τ))]

  [(types Γ e (∀ α τ))
   --------------------------------------- "inst"
   (types Γ (inst e σ) (substitute τ α σ))])

(define step
  (reduction-relation
   F
   #:domain e
   (--> (in-hole E ((λ (x τ) e) v)) (in-hole E (substitute e x v)) "β")
   (--> (in-hole E (inst (Λ α e) τ)) (in-hole E (substitute e α τ)) "type-β")
   (--> (in-hole E (succ natural)) (in-hole E ,(add1 (term natural))) "succ")))

(define-term Church (∀ a (→ (→ a a) (→ a a))))
(define-term two (Λ a (λ (f (→ a a)) (λ (z a) (f (f z))))))
(define-term times (λ (m Church) (λ (n Church) (Λ a (λ (f (→ a a)) ((inst m a) ((inst n a) f)))))))
(define-term four (((inst ((times two) two) nat) (λ (k nat) (succ k))) 0))

(define (types-of program) (judgment-holds (types () ,program τ) τ))

(module+ test
  (default-language F)
  (test-equal (types-of (term two)) (term (Church)))
  (test-equal (types-of (term times)) (term ((→ Church (→ Church Church)))))
  (test-equal (types-of (term (λ (x nat) (x x)))) '())
  (test-judgment-holds (types () four nat))
  (test-->> step (term four) 4)
  ;; Every term on the way has the type of the first.
  (test-->> step #:pred (λ (program) (equal? (types-of program) '(nat))) (term four) 4)
  ;; Instantiation does not capture.
  (test--> step (term (inst (Λ a (Λ b (λ (x a) x))) b)) (term (Λ c (λ (x b) x))))
  (test-results))

(module+ main
  (types-of (term four))
  (apply-reduction-relation* step (term four)))
