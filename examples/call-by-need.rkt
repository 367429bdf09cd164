#lang racket
;; The call-by-need calculus of Ariola and Felleisen. An argument is evaluated when its variable
;; is in the hole of the body, which the grammar says with an in-hole inside a context.
(require redex/reduction-semantics)
(provide Need step)

(define-language Need
  (e ::= x v (e e) (+ e e) (let x e e))
  (v ::= natural (λ (x) e))
  (a ::= v (let x e a))
  (F ::= (hole e) (+ hole e) (+ natural hole))
  (E ::= hole (E e) (+ E e) (+ natural E) (let x e E) (let x_1 E (in-hole E x_1)))
  (x ::= variable-not-otherwise-mentioned))

;; Renames the free occurrences of a variable to a name that occurs nowhere else.
(define-metafunction Need
  rename : e x x -> e
  [(rename x_1 x_1 x_2) x_2]
  [(rename (λ (x_1) e) x_1 x_2) (λ (x_1) e)]
  [(rename (λ (x) e) x_1 x_2) (λ (x) (rename e x_1 x_2))]
  [(rename (let x_1 e_1 e_2) x_1 x_2) (let x_1 (rename e_1 x_1 x_2) e_2)]
  [(rename (let x e_1 e_2) x_1 x_2) (let x (rename e_1 x_1 x_2) (rename e_2 x_1 x_2))]
  [(rename (+ e ...) x_1 x_2) (+ (rename e x_1 x_2) ...)]
  [(rename (e ...) x_1 x_2) ((rename e x_1 x_2) ...)]
  [(rename e x_1 x_2) e])

;; Programs have no let. Each one that β makes has a fresh name, so no rule can capture a variable.
(define step
  (reduction-relation
   Need
   #:domain e
   (~> ((λ (x) e_1) e_2) (let x_new e_2 (rename e_1 x x_new)) (fresh x_new) "β")
   (~> (let x v (in-hole E x)) (let x v (in-hole E v)) "need")
   (~> (+ natural_1 natural_2) ,(+ (term natural_1) (term natural_2)) "+")
   (~> (in-hole F (let x e a)) (let x e (in-hole F a)) "lift")
   (~> (let x_1 (let x_2 e a) (in-hole E x_1)) (let x_2 e (let x_1 a (in-hole E x_1))) "assoc")
   with
   [(--> (in-hole E from) (in-hole E to)) (~> from to)]))

(define-metafunction Need
  value-of : a -> v
  [(value-of v) v]
  [(value-of (let x e a)) (value-of a)])

;; The value of a program, and how many additions it took.
(define (run program [additions 0])
  (match (apply-reduction-relation/tag-with-names step program)
    ['() (list (term (value-of ,program)) additions)]
    [(list (list rule next)) (run next (if (equal? rule "+") (add1 additions) additions))]))

(define-term Ω ((λ (w) (w w)) (λ (w) (w w))))
(define-term double (λ (n) (+ n n)))

(module+ test
  ;; An argument that is never needed is never evaluated.
  (test-equal (run (term ((λ (x) 1) Ω))) '(1 0))
  ;; One that is needed twice is evaluated once.
  (test-equal (run (term (double (+ 1 2)))) '(6 2))
  (test-equal (run (term (double (double (double 1))))) '(8 3))
  (test-equal (run (term (((λ (x) (λ (y) (+ x y))) 1) ((λ (x) x) 2)))) '(3 1))
  (test-match Need (in-hole E (+ 1 2)) (term (let x (+ 1 2) (+ x x))))
  (test-no-match Need (in-hole E (+ 1 2)) (term (let x (+ 1 2) 5)))
  (test-results))

(module+ main
  (run (term (double (double (+ 10 1))))))
