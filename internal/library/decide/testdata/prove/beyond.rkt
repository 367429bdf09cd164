#lang racket
;; What is not regular: sometimes proved, sometimes refuted, and otherwise named.
(require redex/reduction-semantics reduct/decide)

(define-language L
  (e ::= x v (e e) (+ e e))
  (v ::= natural (λ (x_!_1 ...) e))
  (big ::= (side-condition natural_1 (> (term natural_1) 1000)))
  (E ::= hole (E e) (v E) (+ E e) (+ v E))
  (Left ::= hole (in-hole Left (hole e)))
  (Right ::= hole (Right e))
  (Counting ::= hole (in-hole (f hole) (in-hole Counting (g hole))))
  (x ::= variable-not-otherwise-mentioned))

(define (show verdict)
  (writeln (cond [(counterexample? verdict) (list 'refuted (counterexample-term verdict))]
                 [(undecided? verdict) (list 'undecided (car (string-split (undecided-reason verdict) " at ")))]
                 [else verdict])))

(show (prove-subset L (v_1 v_2) e))
(show (prove-subset L (λ (x ...) e) v))
(show (prove-subset L big natural))
(show (prove-subset L natural big))
(show (prove-disjoint L big natural))
(show (prove-disjoint L (e_1 e_1) (e_!_1 e_!_1)))
(show (prove-subset L (in-hole Left 0) (in-hole Right 0)))
(show (prove-subset L (in-hole Right 0) (in-hole Left 0)))
(show (prove-subset L (in-hole Counting 0) (in-hole Counting 0)))
(show (parameterize ([decide-work-limit 10]) (prove-subset L (v ...) (e ...))))

(define add
  (reduction-relation
   L
   (--> (in-hole E (+ natural_1 natural_2)) (in-hole E 0) (side-condition (even? (term natural_1))))
   (--> (in-hole E (+ natural_1 natural_2)) (in-hole E 1) (side-condition (odd? (term natural_1))))))
(show (prove-deterministic add e))
(show (prove-progress add (+ natural_1 natural_2)))
(show (prove-progress add (+ v natural)))
(show (prove-progress add (+ (side-condition v (pair? (term v))) 0) #:unless (+ (λ (x ...) e) e_2)))

;; One rule can be enough for two results.
(define pick (reduction-relation L (--> (e_1 ... natural e_2 ...) natural)))
(show (prove-deterministic pick (e ...)))
(show (prove-deterministic pick (x ... natural)))
(define pick-later (reduction-relation L (--> (all e ...) e_2 (where (e_1 ... e_2 e_3 ...) (e ...)))))
(show (prove-deterministic pick-later any))

;; Outside its domain a relation takes no step.
(show (prove-progress (reduction-relation L #:domain v (--> any 0)) e))

(define-judgment-form L
  #:mode (steps I O)
  [(steps (+ natural_1 natural_2) 0)]
  [(steps (+ 0 e) e)])
(show (prove-deterministic steps e))

(show (with-handlers ([exn:fail? exn-message]) (prove-progress add expr_1)))

(test-proved (prove-disjoint L x v))
(test-proved (prove-disjoint L e v))
(test-proved (prove-disjoint L big natural))
(test-results)
