#lang racket
(require redex/reduction-semantics reduct/rewrite rackunit)

(define-language L
  (e ::= x v (e e) (λ x e) (let ((x e) ...) e) (letrec x e e) (sum e ...) (op string e) (op string e e) loop)
  (v ::= number string (box v))
  (x y ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (λ x e #:refers-to x)
  (let ((x e) ...) e_body #:refers-to (shadow x ...))
  (letrec x e_1 #:refers-to x e_2 #:refers-to x))

(define-metafunction L
  [(twice e) (e e)])

(define calls 0)

(define-rewrite-system s L
  #:ac (sum 0)
  (--> ((λ x e_1) e_2) (substitute e_1 x e_2))
  (--> (let ((x e_1) (y e_2)) e_3) (substitute (substitute e_3 x e_1) y e_2))
  (--> (letrec x e_1 e_2) e_2 (not-free x e_2))
  (--> (sum number_1 number_2) ,(+ (term number_1) (term number_2)))
  (--> loop loop)
  (--> (op "value?" v) "yes")
  (--> (op "value?" _) "no")
  (--> (op "same?" e e) "yes")
  (--> (op "first" e _) e)
  (--> (op "big?" number) "yes" (side-condition (> (term number) 9)))
  (--> (op "twice" (λ x e)) (λ x (twice e)))
  (--> (op "expand" e) (λ z (e z)))
  (--> (op "count" e) ,(begin (set! calls (+ calls 1)) (term e)))
  (--> (op "factorial" 0) 1)
  (--> (op "factorial" number) ,(* (term number) (normalize s (term (op "factorial" ,(- (term number) 1))))))
  (--> (op "fail" _) ,(error "failed")))

(define-syntax-rule (check-normal from to) (check-equal? (normalize s (term from)) (term to)))

;; Binders keep their names unless they would capture.
(check-normal (λ a (λ a ((λ b b) a))) (λ a (λ a a)))
(check-normal ((λ a (λ b (a b))) b) (λ b1 (b b1)))
(check-normal (λ b ((λ a (λ b (a b))) b)) (λ b (λ b1 (b b1))))
(check-normal (op "expand" z) (λ z1 (z z1)))
(check-normal (λ a (let ((a 1) (b a)) (a b))) (λ a (1 a)))
(check-normal (let ((a 1)) ((λ b b) a)) (let ((a 1)) a))
(check-normal (letrec f (λ a (f a)) (op "first" g f)) g)
(check-normal (letrec f (λ a (f a)) f) (letrec f (λ a (f a)) f))

;; A variable's non-terminal is a condition on the normal form.
(check-normal (op "value?" (box ((λ a a) 1))) "yes")
(check-normal (op "value?" (box a)) "no")
(check-normal (op "same?" (λ a a) (λ b ((λ c c) b))) "yes")
(check-normal ((op "big?" (sum 5 5)) (op "big?" 1)) ("yes" (op "big?" 1)))
(check-normal (sum 1 a 0 (sum 2 b) 3) (sum 6 a b))
(check-equal? (normalize s (cons 'sum (range 100))) 4950)

;; What is not needed is not evaluated, and what is needed twice is evaluated once.
(check-normal (op "first" 1 loop) 1)
(check-normal ((λ a (a a)) (op "count" b)) (b b))
(check-equal? calls 1)

;; Escapes may see bound variables, call their own system, and fail.
(check-true (convertible? s (term (op "twice" (λ a (f a)))) (term (λ b ((f b) (f b))))))
(check-normal (op "factorial" 20) 2432902008176640000)
(check-exn #rx"failed" (λ () (normalize s (term (f (op "value?" (op "fail" 1)))))))
(check-normal (op "first" 1 2) 1)

(check-true (rewrite-system? s))
(check-exn exn:fail:contract? (λ () (normalize 's 1)))

(define (scaled factor)
  (define-rewrite-system local L (--> (op "scale" number) ,(* factor (term number))))
  (normalize local (term (op "scale" 2))))
(check-equal? (map scaled '(2 3)) '(4 6))

(define deep (for/fold ([t 'a]) ([_ 100000]) (list 'f t)))
(check-true (equal? (normalize s (term ((λ a ,deep) a))) deep))
