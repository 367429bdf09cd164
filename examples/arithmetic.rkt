#lang racket
;; The smallest useful model: a grammar, evaluation contexts, a metafunction and a reduction
;; relation. Division by zero discards the context, as an uncaught error does.
(require redex/reduction-semantics)
(provide Arithmetic step evaluate)

(define-language Arithmetic
  (e ::= v (op e e) (if e e e))
  (v ::= number boolean)
  (op ::= + - * / <)
  (E ::= hole (op E e) (op v E) (if E e e))
  (answer ::= v division-by-zero))

(define-metafunction Arithmetic
  δ : op number number -> v
  [(δ + number_1 number_2) ,(+ (term number_1) (term number_2))]
  [(δ - number_1 number_2) ,(- (term number_1) (term number_2))]
  [(δ * number_1 number_2) ,(* (term number_1) (term number_2))]
  [(δ / number_1 number_2) ,(/ (term number_1) (term number_2))]
  [(δ < number_1 number_2) ,(< (term number_1) (term number_2))])

(define-relation Arithmetic
  defined? ⊆ op × number
  [(defined? op number) (side-condition (not (and (eq? (term op) '/) (zero? (term number)))))])

(define step
  (reduction-relation
   Arithmetic
   (~> (op number_1 number_2) (δ op number_1 number_2)
       (judgment-holds (defined? op number_2))
       "δ")
   (~> (if #t e_1 e_2) e_1 "if-true")
   (~> (if #f e_1 e_2) e_2 "if-false")
   (--> (in-hole E (/ number 0)) division-by-zero "error")
   with
   [(--> (in-hole E from) (in-hole E to)) (~> from to)]))

;; The answer of a program, or 'stuck.
(define (evaluate program)
  (match (apply-reduction-relation* step program)
    [(list (? (redex-match? Arithmetic answer) answer)) answer]
    [_ 'stuck]))

(module+ test
  (test--> step (term (+ (* 2 3) (- 9 5))) (term (+ 6 (- 9 5))))
  (test-->> step (term (if (< 1 2) (/ 1 3) 0)) 1/3)
  (test-->> step (term (* 99999999999 (* 99999999999 2))) 19999999999600000000002)
  (test-equal (apply-reduction-relation/tag-with-names step (term (if #f 1 2))) '(("if-false" 2)))
  (test-equal (evaluate (term (+ 1 (/ 4 (- 2 2))))) 'division-by-zero)
  (test-equal (evaluate (term (if #t 1 (/ 1 0)))) 1)
  (test-equal (evaluate (term (+ 1 (< 1 2)))) 'stuck)
  (test-results))

(module+ main
  (evaluate (term (* (+ 1 2) (- 20 6)))))
