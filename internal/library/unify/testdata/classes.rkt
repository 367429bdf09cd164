#lang racket
(require rackunit reduct/unify)

(define (solver . declarations)
  (define classes (make-type-classes (cons '(class A B C) declarations)))
  (λ (goal #:depth [depth 50] #:policy [policy 'approximate] #:trace? [trace? #f])
    (solve-instance classes goal #:depth depth #:policy policy #:trace? trace?)))

(test-case "the clause of the paper, with a constant for the quantifier"
  (define solve
    (solver '(instance fin_fin (forall n (B (fin n))))
            '(instance nfact_dec (forall n k (A (nfact n k))))
            '(instance forall_dec (forall T P (-> (B T) (forall x (A (P x))) (A (all T (lambda (x) (P x)))))))))
  (check-equal? (solve '(A (all (fin 7) (lambda (y) (nfact y 3)))) #:policy 'strict)
                '(ok (forall_dec (fin 7) (lambda (x) (nfact x 3)) (fin_fin 7) (lambda (x) (nfact_dec x 3))) ()))
  (check-equal? (solve '(A (all (fin 7) (nfact 3))))
                '(ok (forall_dec (fin 7) (nfact 3) (fin_fin 7) (nfact_dec 3)) ())))

(test-case "priorities"
  (define b '(instance b (B t)))
  (check-equal? ((solver '(instance one (A t)) '(instance two (forall x (A x)))) '(A t)) '(ok (two t) ()))
  (check-equal? ((solver '(instance one (A t)) '(instance two (A t) #:priority 1)) '(A t)) '(ok one ()))
  (check-equal? ((solver b '(instance one (A t)) '(instance two (-> (B t) (A t)))) '(A t)) '(ok one ()))
  (check-equal? ((solver b '(instance one (A t)) '(instance two (-> (B t) (A t)) #:priority 0)) '(A t)) '(ok (two b) ()))
  (check-equal? ((solver b) '(-> (B t) (B t))) '(ok (lambda (x) x) ())))

(test-case "backtracking undoes values and links"
  (define solve
    (solver '(instance good (B (lambda (x) (g x x))))
            '(instance bad (forall F (B (lambda (x) (f (F x))))))
            '(instance c (C (g k k)))
            '(instance a (forall P (-> (B P) (C (P k)) (A P))))))
  (check-equal? (solve '(A ?P) #:policy 'delay)
                '(ok (a (lambda (x) (g x x)) good c) ((?P (lambda (x) (g x x)))))))

(test-case "hypotheses"
  (define solve
    (solver '(instance lift (forall T U (-> (forall x (-> (B (T x)) (B (U x)))) (A T U))))
            '(instance pair (forall x y (-> (B x) (B y) (B (pair x y)))))
            '(instance both (forall T (-> (-> (B T) (B T)) (B T) (C T))))))
  (check-equal? (solve '(A list (lambda (t) (pair (list t) (list t)))))
                '(ok (lift list (lambda (x) (pair (list x) (list x))) (lambda (x) (lambda (y) (pair (list x) (list x) y y)))) ()))
  (check-equal? (solve '(C t)) '(fail (C t) (B t)))
  (check-equal? (solve '(-> (forall x (-> (B x) (B (f x)))) (B k) (B (f (f k)))))
                '(ok (lambda (x) (lambda (y) (x (f k) (x k y)))) ())))

(test-case "an unknown from outside cannot mention a new variable"
  (define solve (solver '(instance same (forall x (A x x)))))
  (check-equal? (car (solve '(forall y (A y ?X)))) 'fail)
  (check-equal? (solve '(forall y (A (f y y) (?X y)))) '(ok (lambda (x) (same (f x x))) ((?X (lambda (x) (f x x)))))))

(test-case "a premise that the goal supplies is not sought"
  (check-equal? ((solver '(instance a (forall T (d (B T)) (A T d)))) '(A t given)) '(ok (a t given) ())))

(test-case "policies"
  (define solve (solver '(instance monad (B list)) '(instance a (forall M T (-> (B M) (A (M T)))))
                        '(instance c (forall M T (C (M T))))))
  (check-equal? (solve '(A (list nat))) '(ok (a list nat monad) ()))
  (check-equal? (solve '(A (list nat)) #:policy 'delay) '(ok (a list nat monad) ()))
  (check-equal? (solve '(A (list nat)) #:policy 'strict) '(fail (A (list nat))))
  (check-equal? (solve '(C (list nat)) #:policy 'delay) '(suspended)))

(test-case "the index, with unknowns in the goal"
  (define solve
    (apply solver (for/list ([n 30]) `(instance ,(string->symbol (format "i~a" n)) (A (f (g ,n ,n) k) ,n)))))
  (check-equal? (solve '(A (f ?X k) 17)) '(ok i17 ((?X (g 17 17)))))
  (check-equal? (solve '(A (f (g 4 ?X) ?Y) ?Z)) '(ok i4 ((?X 4) (?Y k) (?Z 4))))
  (check-equal? (with-output-to-string (λ () (solve '(A ?X 3) #:trace? #t))) "(A ?H1 3)\n- by i3\n"))

(test-case "limits"
  (define solve (solver '(instance loop (forall x (-> (A (s x)) (A x))))
                        '(instance z (B z)) '(instance s (forall x (-> (B x) (B (s x))))) '(instance y (B y) #:priority 5)))
  (check-equal? (solve '(A z)) '(limit-reached))
  (check-equal? (solve '(B (s z)) #:depth 1) '(limit-reached))
  (check-equal? (solve '(B (s z)) #:depth 2) '(ok (s z z) ()))
  (check-equal? (car (solve `(B ,(for/fold ([n 'z]) ([_ 60000]) `(s ,n))) #:depth 100000)) 'ok))

(test-case "a dead end under a goal that was solved is not blamed"
  (define solve
    (solver '(instance b (B one) #:priority 2)
            '(instance before (-> (C deep) (B one)) #:priority 1)
            '(instance after (-> (C deep) (B one)) #:priority 3)
            '(instance twin (forall x (A x x)))
            '(instance a (-> (B one) (B two) (A t u)))))
  (check-equal? (solve '(A t u)) '(fail (A t u) (B two)))
  (check-equal? (string-split (with-output-to-string (λ () (solve '(A t u) #:trace? #t))) "\n")
                '("(A t u)"
                  "- twin does not unify"
                  "- by a"
                  "  (B one)"
                  "  - by before"
                  "    (C deep)"
                  "    - no instance applies"
                  "  back to (B one)"
                  "  - by b"
                  "  (B two)"
                  "  - no instance applies"
                  "  back to (B one)"
                  "  - by after"
                  "    (C deep)"
                  "    - no instance applies")))
