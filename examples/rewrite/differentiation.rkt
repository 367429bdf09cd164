#lang racket
;; Symbolic differentiation. (D f) is the derivative of the function f, and the rules look under
;; its binder. The first of them is a closedness test: a body that does not mention x is constant.
(require redex/reduction-semantics reduct/rewrite)

(define-language Calculus
  (e ::= x number (+ e e) (* e e) (sin e) (cos e) (exp e) (at f e))
  (f ::= (λ x e) (D f))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (λ x e #:refers-to x))

(define-rewrite-system calculus Calculus
  #:ac (+ 0)
  #:ac (* 1)

  (--> (at (λ x e_1) e_2) (substitute e_1 x e_2) "beta")

  (--> (D (λ x e)) (λ x 0) (not-free x e) "constant")
  (--> (D (λ x x)) (λ x 1) "identity")
  (--> (D (λ x (sin e))) (λ x (* (cos e) (at (D (λ x e)) x))))
  (--> (D (λ x (cos e))) (λ x (* -1 (* (sin e) (at (D (λ x e)) x)))))
  (--> (D (λ x (exp e))) (λ x (* (exp e) (at (D (λ x e)) x))))
  ;; With a unit, any term is a sum. The conditions ask for one that really has two parts.
  (--> (D (λ x (+ e_1 e_2)))
       (λ x (+ (at (D (λ x e_1)) x) (at (D (λ x e_2)) x)))
       (not-convertible e_1 0) (not-convertible e_2 0) "sum")
  (--> (D (λ x (* e_1 e_2)))
       (λ x (+ (* (at (D (λ x e_1)) x) e_2) (* e_1 (at (D (λ x e_2)) x))))
       (not-convertible e_1 1) (not-convertible e_2 1) "product")

  (--> (* 0 e) 0)
  (--> (+ number_1 number_2) ,(+ (term number_1) (term number_2)))
  (--> (* number_1 number_2) ,(* (term number_1) (term number_2))))

(module+ test
  (default-language Calculus)
  (define-syntax-rule (test-derivative function derivative)
    (test-equal (convertible? calculus (term (D function)) (term derivative)) #t))

  (test-equal (normalize calculus (term (D (λ t (sin a))))) (term (λ t 0)))
  (test-equal (normalize calculus (term (D (λ t (* t t))))) (term (λ t (+ t t))))
  ;; The test is made modulo the rules: t is written here, but vanishes.
  (test-equal (normalize calculus (term (D (λ t (exp (* t 0)))))) (term (λ t 0)))
  (test-equal (normalize calculus (term (at (D (λ t (+ (* t (* t t)) (* 5 t)))) 2))) 17)
  (test-derivative (λ t (sin (* a t))) (λ t (* a (cos (* t a)))))
  (test-derivative (D (λ t (sin t))) (λ t (* -1 (sin t))))
  ;; The free x of the function is not the x of the rules.
  (test-derivative (λ y (* x y)) (λ z x))
  (test-results))
