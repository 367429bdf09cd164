#lang racket
(require redex/reduction-semantics rackunit (only-in reduct/egison unordered) "../../../../bench/workloads/lambda.rkt")
(random-seed 1)

(define (sample n make) (for/list ([i n]) (make)))
(define (variety terms) (length (remove-duplicates terms)))

;; Well-typed terms are varied, and use every rule.
(define typed (sample 200 (λ () (generate-term Lam #:satisfying (types () e τ) 4))))
(check-true (for/and ([use typed]) (match use [`(types () ,e ,τ) (equal? (judgment-holds (types () ,e τ) τ) (list τ))] [_ #f])))
(check-true (> (variety (map third typed)) 150))
(check-true (> (variety (map fourth typed)) 10))
(check-true (subset? '(λ fix if0 + - *) (flatten typed)))
(check-true (for/and ([i 20]) (and (generate-term Lam #:satisfying (types () e ((int → int) → int)) 3) #t)))

(define-language L
  (n ::= z (s n))
  (e ::= natural (+ e ...))
  (E ::= hole (+ natural ... E e ...))
  (x ::= variable-not-otherwise-mentioned))

(define-judgment-form L #:mode (sum I I O)
  [(sum z n n)]
  [(sum (s n_1) n_2 (s n_3)) (sum n_1 n_2 n_3)])
(define-judgment-form L #:mode (sums I O)
  [(sums ((x_!_ n_1 n_2) ...) (n_3 ... end)) (sum n_1 n_2 n_3) ...])
(define-judgment-form L #:mode (step I O)
  [(step (in-hole E (+ natural_1 natural_2)) (in-hole E ,(+ (term natural_1) (term natural_2))))
   (side-condition ,(odd? (term natural_1)))])
(define-judgment-form L #:mode (has I O O)
  [(has (unordered (x n) _ ...) x n)])
(define-judgment-form L
  [(at-most z n)]
  [(at-most (s n_1) (s n_2)) (at-most n_1 n_2)])
(define-relation L
  [(below z (s n))]
  [(below (s n_1) (s n_2)) (below n_1 n_2)])
(define-metafunction L
  [(kind z) none]
  [(kind (s z)) one]
  [(kind n) many])
(define-metafunction L
  [(sign integer) positive (side-condition (> (term integer) 0))]
  [(sign integer) other])

(define-syntax-rule (check-generated (use ...) holds?)
  (let ([found (sample 40 (λ () (generate-term L #:satisfying use ... 4)))])
    (check-true (andmap holds? found))
    (check-true (> (variety found) 2))))

(check-generated ((sums any_1 any_2)) (match-lambda [`(sums ,a ,b) (equal? (judgment-holds (sums ,a any) any) (list b))]))
(check-generated ((step e_1 e_2)) (match-lambda [`(step ,a ,b) (and (member b (judgment-holds (step ,a e) e)) #t)]))
(check-generated ((has any x n)) (match-lambda [`(has ,a ,x ,n) (and (member (list x n) a) #t)]))
(check-generated ((at-most n_1 n_2)) (match-lambda [`(at-most ,a ,b) (<= (length (flatten a)) (length (flatten b)))]))
(check-generated ((below n_1 n_2)) (match-lambda [`(below ,a ,b) (term (below ,a ,b))]))
(check-generated ((kind n) = many) (match-lambda [`((kind ,n) = many) (> (length (flatten n)) 2)]))
(check-generated ((sign integer) = other) (match-lambda [`((sign ,i) = other) (<= i 0)]))
(check-false (generate-term L #:satisfying (sum (s n_1) n_2 z) 4))

(define next (redex-generator L (sum n_1 n_2 (s (s z))) 3))
(check-equal? (variety (sample 3 next)) 3)
(check-false (next))

;; A shrunk counterexample still satisfies the judgment, with the outputs that it has now.
(check-equal? (redex-check L #:satisfying (sum n_1 n_2 n_3) (< (length (flatten (term n_1))) 3) #:print? #f)
              (counterexample '(sum (s (s z)) z (s (s z)))))
(check-equal? (redex-check L #:satisfying (at-most n_1 n_2) (equal? (term n_1) 'z) #:print? #f)
              (counterexample '(at-most (s z) (s z))))
(check-equal? (redex-check L #:satisfying (kind n) = any (not (eq? (term any) 'many)) #:print? #f)
              (counterexample '((kind (s (s z))) = many)))
(check-equal? (redex-check Lam #:satisfying (types () e τ) (not (memq 'if0 (flatten (term e)))) #:print? #f)
              (counterexample '(types () (if0 0 0 0) int)))
