#lang racket
;; Places where a shortcut of the engine could show. Racket passes these tests too.
(require redex/reduction-semantics)

;; Clauses share one search for their redexes, even those that use nothing of what it finds.
(define-language Parity
  (even ::= (side-condition natural_1 (even? (term natural_1))))
  (odd ::= (side-condition natural_1 (odd? (term natural_1))))
  (E ::= hole (s E)))
(define-metafunction Parity
  [(parity (in-hole E (n even))) "even"]
  [(parity (in-hole E (n odd))) "odd"])
(test-equal (term ((parity (s (n 3))) (parity (s (n 4))))) '("odd" "even"))
(define-judgment-form Parity #:mode (has I O)
  [(has (in-hole E (n even)) "even")]
  [(has (in-hole E (n odd)) "odd")])
(test-equal (judgment-holds (has (s (n 3)) any) any) '("odd"))

;; Without caching, a side condition in a grammar is asked again each time.
(define names (make-parameter '(a)))
(define-language Named
  (x ::= (side-condition variable_1 (memq (term variable_1) (names))))
  (e ::= x (f e))
  (E ::= hole (g x E)))
(define finish (reduction-relation Named (--> (in-hole E z) done)))
(define (answers)
  (list (redex-match? Named x 'a) (redex-match? Named e '(f a)) (apply-reduction-relation finish '(g a z))))
(test-equal (answers) '(#t #t (done)))
(parameterize ([caching-enabled? #f])
  (test-equal (parameterize ([names '(b)]) (answers)) '(#f #f ()))
  (test-equal (answers) '(#t #t (done)))
  (test-equal (parameterize ([names '(b)]) (answers)) '(#f #f ())))

;; redex-match? renames binders before it compares them.
(define-language Lambda
  (e ::= x (λ (x) e) (e e))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (λ (x) e #:refers-to x))
(test-equal (redex-match? Lambda (λ (x) x) '(λ (a) a)) #t)
(test-equal (redex-match? Lambda (λ (x) (λ (x) e)) '(λ (a) (λ (a) a))) #f)
(test-equal (redex-match? Lambda ((λ (x) e) x) '((λ (a) a) a)) #f)
(test-equal (redex-match? Lambda (λ (x_!_1) (λ (x_!_1) e)) '(λ (a) (λ (a) a))) #t)
(test-equal (redex-match? Lambda (side-condition (λ (x) e) (eq? (term x) 'a)) '(λ (a) a)) #f)

;; A language inside a function is made anew only if it depends on the call.
(define (small? n bound)
  (define-language Base (n ::= natural))
  (define-extended-language Bounded Base (s ::= (side-condition n_1 (< (term n_1) bound))))
  (define-extended-language Listed Bounded (l ::= (s ...)))
  (redex-match? Listed l (list n)))
(test-equal (for/list ([bound 4]) (small? 1 bound)) '(#f #f #t #t))

;; A cache takes no room until it is filled.
(set-cache-size! 1000000000)
(define calls 0)
(define-metafunction Lambda [(counted any) ,(begin (set! calls (+ calls 1)) (term any))])
(for* ([_ 2] [i 40]) (term (counted ,i)))
(test-equal calls 40)
(set-cache-size! 63)

;; A template that rebuilds a run of entries gets it uncopied. One that reads a column still gets that.
(define-language Store
  (v ::= natural (k (hide-hole K)) (λ (x) v) x)
  (K ::= hole (f K))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (λ (x) v #:refers-to x))
(define-metafunction Store
  [(put ((x_1 v_1) ... (x v) (x_2 v_2) ...) x v_0) (((x_1 v_1) ... (x v_0) (x_2 v_2) ...) (x_1 ...) ((v_2 x_2) ...))])
(test-equal (term (put ((a 1) (b 2) (c 3)) b 0)) '(((a 1) (b 0) (c 3)) (a) ((3 c))))
(define-metafunction Store
  [(zip ((x_1 v_1) ...) ((x_1 v_2) ...)) ((v_1 v_2) ...)]
  [(zip any ...) no])
(test-equal (term ((zip ((a 1) (b 2)) ((a 3) (b 4))) (zip ((a 1)) ((b 1))) (zip () ()))) '(((1 3) (2 4)) no ()))
(define-metafunction Store
  [(closed (x v ..._n x) ...) ((x v ... x) ...)]
  [(closed any ...) no])
(test-equal (term ((closed (a 1 a)) (closed (a 1 b)))) '(((a 1 a)) no))
;; The holes of a continuation stay out of the way of a later plug, and its binders still get fresh names.
(define-metafunction Store
  [(fill (x v) ...) (in-hole ((x v) ... hole) filled)])
(test-equal (term (fill (a 1) (b (k (f hole))) (c 2))) (term ((a 1) (b (k (f hole))) (c 2) filled)))
(define-metafunction Store
  [(reopen (λ (x) v) ...) (((λ (x) v) ...) (x ...))])
(test-predicate (λ (t) (and (eq? (caadr (caar t)) (caadr t)) (not (eq? (caadr t) 'a)))) (term (reopen (λ (a) a))))
(test-results)
