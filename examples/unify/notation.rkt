#lang racket
;; The terms of a model, unified up to beta and eta.
(require redex/reduction-semantics reduct/unify)

(define-language Arith
  (e ::= x number (λ (x τ) e) (e e) (+ e e) (let (x e) e))
  (τ ::= num (τ -> τ))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (λ (x τ) e #:refers-to x)
  (let (x e_1) e_2 #:refers-to x))

(define-lambda-notation arith Arith #:abstraction (λ (x τ) e) #:application (e e))

(define (unify . equations) (ho-unify equations #:notation arith))

(module+ test
  ;; Beta and eta hold.
  (test-equal (unify '(((λ (n num) (+ n n)) 1) (+ ?A ?A))) '(ok ((?A 1))))
  (test-equal (unify '((λ (n num) (f n)) ?F)) '(ok ((?F f))))

  ;; An unknown depends on the variables that it is applied to, and on no others.
  (test-equal (unify '((let (a 1) (?Body a)) (let (b ?V) (+ b 2))))
              '(ok ((?Body (λ (x _) (+ x 2))) (?V 1))))
  (test-equal (unify '((let (a 1) ?Body) (let (b 1) (+ b 2)))) '(fail 1))

  ;; (?F 1) = (+ 1 1) has four solutions, so it waits for a hint.
  (test-equal (unify '((?F 1) (+ 1 1))) '(suspended))
  (test-equal (unify '((?F 1) (+ 1 1)) '(?F (λ (n num) (+ n ?K))))
              '(ok ((?F (λ (n num) (+ n 1))) (?K 1)))))
