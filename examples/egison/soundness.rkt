#lang racket
;; Type soundness, tested: a typed program has exactly one value, which has its type. Recursion
;; can loop, so the only recursive functions in these programs are the list and multiset matchers.
(require redex/reduction-semantics "egison.rkt" "programs.rkt")

(define (sound? program type)
  (match (values-of program)
    [(list value) (judgment-holds (inhabits ,value ,type))]
    [_ #f]))

(module+ test
  (random-seed 1)
  (for ([entry (term library)])
    (test-equal (judgment-holds (checks () ,(third entry) ,(second entry))) #t))

  (define typed 0)
  (test-equal (redex-check Programs program #:ad-hoc
                           (let ([type (type-of (term program))])
                             (when type (set! typed (+ typed 1)))
                             (or (not type) (sound? (term program) type)))
                           #:attempts 1500 #:attempt-size (λ (_) 4) #:print? #f)
              #t)
  ;; The property was not vacuous.
  (test-predicate (λ (n) (> n 500)) typed)
  (test-results))
