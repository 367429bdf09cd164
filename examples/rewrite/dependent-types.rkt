#lang racket
;; Vectors whose type gives their length. The typing judgment is ordinary Redex, and its conversion
;; is a rewrite system: beta, eta, and an addition that is associative and commutative.
;; For brevity Type has the type Type.
(require redex/reduction-semantics reduct/rewrite)

(define-language Dependent
  (e A B ::= x Type (Π (x A) B) (λ (x A) e) (e e)
     Nat zero (succ e) (+ e e)
     (Vec e) nil (cons e e) (append e e))
  (x ::= variable-not-otherwise-mentioned)
  (Γ ::= ∅ (x : A Γ))
  #:binding-forms
  (Π (x A) B #:refers-to x)
  (λ (x A) e #:refers-to x))

(define-rewrite-system conversion Dependent
  #:ac (+ zero)
  (--> ((λ (x A) e_1) e_2) (substitute e_1 x e_2) "beta")
  (--> (λ (x A) (e x)) e (not-free x e) "eta")
  (--> (+ (succ e_1) e_2) (succ (+ e_1 e_2)))
  (--> (append nil e) e)
  (--> (append (cons e_1 e_2) e_3) (cons e_1 (append e_2 e_3))))

(define-metafunction Dependent
  lookup : Γ x -> A or #f
  [(lookup (x : A Γ) x) A]
  [(lookup (_ : _ Γ) x) (lookup Γ x)]
  [(lookup ∅ x) #f])

(define-metafunction Dependent
  normal : e -> e
  [(normal e) ,(normalize conversion (term e))])

(define-judgment-form Dependent
  #:mode (infer I I O)
  [(where A (lookup Γ x))
   ---------------------- "variable"
   (infer Γ x (normal A))]
  [(infer Γ Type Type)]
  [(infer Γ Nat Type)]
  [(check Γ A Type) (check (x : A Γ) B Type)
   ----------------------------------------- "product"
   (infer Γ (Π (x A) B) Type)]
  [(check Γ A Type) (infer (x : A Γ) e B)
   ---------------------------------------------- "abstraction"
   (infer Γ (λ (x A) e) (normal (Π (x A) B)))]
  [(infer Γ e_1 (Π (x A) B)) (check Γ e_2 A)
   ------------------------------------------------- "application"
   (infer Γ (e_1 e_2) (normal (substitute B x e_2)))]
  [(infer Γ zero Nat)]
  [(check Γ e Nat)
   ----------------------
   (infer Γ (succ e) Nat)]
  [(check Γ e_1 Nat) (check Γ e_2 Nat)
   -----------------------------------
   (infer Γ (+ e_1 e_2) Nat)]
  [(check Γ e Nat)
   ----------------------
   (infer Γ (Vec e) Type)]
  [(infer Γ nil (Vec zero))]
  [(check Γ e_1 Nat) (infer Γ e_2 (Vec e_n))
   -----------------------------------------
   (infer Γ (cons e_1 e_2) (Vec (succ e_n)))]
  [(infer Γ e_1 (Vec e_m)) (infer Γ e_2 (Vec e_n))
   -------------------------------------------------------
   (infer Γ (append e_1 e_2) (normal (Vec (+ e_m e_n))))])

(define-judgment-form Dependent
  #:mode (check I I I)
  [(infer Γ e A) (side-condition ,(convertible? conversion (term A) (term B)))
   --------------------------------------------------------------------------- "conversion"
   (check Γ e B)])

(module+ test
  (define-term swap (λ (m Nat) (λ (n Nat) (λ (u (Vec m)) (λ (v (Vec n)) (append v (cons zero u)))))))
  (define (swap-gives? length)
    (judgment-holds
     (check ∅ swap (Π (m Nat) (Π (n Nat) (Π (u (Vec m)) (Π (v (Vec n)) (Vec ,length))))))))

  ;; The length comes out as n + (1 + m), and no lemma is needed to read it as 1 + (m + n).
  (test-equal (swap-gives? (term (succ (+ m n)))) #t)
  (test-equal (swap-gives? (term (+ m n))) #f)
  (test-equal (judgment-holds (infer ∅ ((((swap zero) (succ zero)) nil) (cons zero nil)) A) A)
              (term ((Vec (succ (succ zero))))))
  (test-equal (judgment-holds (infer ∅ (((swap zero) zero) (cons zero nil)) A) A) '())
  (test-equal (term (normal ((((swap zero) zero) nil) nil))) (term (cons zero nil)))
  (test-equal (convertible? conversion (term (λ (y Nat) (f y))) (term f)) #t)
  (test-results))
