#lang racket
(require redex/reduction-semantics rackunit data/enumerate (only-in reduct/egison unordered))
(random-seed 1)

(define-language L
  (e ::= x natural (λ (x) e) (e e))
  (E ::= hole (E e) (e E))
  (wide ::= leaf (wide wide wide wide wide ...))
  (odd ::= (side-condition natural_1 (odd? (term natural_1))))
  (x ::= variable-not-otherwise-mentioned))

(define-syntax-rule (check-all-match pattern ...)
  (begin (check-true (for/and ([i 100]) (redex-match? L pattern (generate-term L pattern (modulo i 6))))) ...))
(check-all-match
 (odd ...) (e_1 e_1) (x_!_1 ...) ((x_1 ...) (x_1 e) ...) ((e ..._n) (odd ..._n)) ((x ..._!_1) (e ..._!_1))
 (((x_1 ..._k) ..._n) ((x_1 ..._k) ..._n)) (in-hole E (λ (x) x)) (cross e) any (variable-prefix tmp) (variable-except a b c)
 (side-condition (natural_1 natural_2) (< (term natural_1) (term natural_2))) (unordered 1 2 x ...))

(define (height t) (if (pair? t) (+ 1 (apply max (map height t))) 0))
(define (sample n make) (remove-duplicates (for/list ([i n]) (make))))
(check-equal? (apply max (map height (sample 300 (λ () (generate-term L wide 3))))) 3)
(check-true (< (length (flatten (generate-term L wide 1000000))) 100000))

;; Atoms vary, and most variables are bound.
(check-true (> (length (sample 300 (λ () (generate-term L x 1)))) 20))
(check-true (> (length (sample 300 (λ () (generate-term L natural 1)))) 20))
(check-not-false (ormap negative? (sample 100 (λ () (generate-term L integer 1)))))
(check-not-false (ormap inexact? (sample 100 (λ () (generate-term L real 1)))))
(define (uses t scope)
  (match t
    [`(λ (,x) ,body) (uses body (cons x scope))]
    [(list f a) (append (uses f scope) (uses a scope))]
    [(? symbol?) (list (memq t scope))]
    [_ '()]))
(define all-uses (append-map (λ (t) (uses t '())) (sample 300 (λ () (generate-term L e 5)))))
(check-true (> (count values all-uses) (* 0.6 (length all-uses))))

;; A seed repeats the terms, and a generator keeps the closures of its side conditions.
(define (seeded) (random-seed 7) (sample 5 (generate-thunk)))
(define (generate-thunk) (λ () (generate-term L e 4)))
(check-equal? (seeded) (seeded))
(define (above n) (generate-term L (side-condition natural_1 (> (term natural_1) n))))
(check-equal? (map (λ (g n) (> (g 3) n)) (list (above 5) (above 1)) '(5 1)) '(#t #t))

;; Enumeration
(define first-terms (enum->list (redex-enum L e) 2000))
(check-false (check-duplicates first-terms))
(check-not-false (member '(λ (a) a) first-terms))
(define omega '((λ (x) (x x)) (λ (y) (y y))))
(check-equal? (from-nat (redex-enum L e) (redex-index L e omega)) omega)
(check-equal? (enum-count (redex-enum L (boolean_!_ boolean_!_))) 2)
(check-equal? (enum-count (redex-enum L (unordered 1 2 3))) 6)
(check-true (redex-match? L (e_1 e_1 x_!_ x_!_) (generate-term L (e_1 e_1 x_!_ x_!_) #:i-th (expt 10 30))))
