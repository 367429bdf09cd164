#lang racket
(require "outcome.rkt" racket/generic)

(define-namespace-anchor here)
(parameterize ([current-namespace (namespace-anchor->namespace here)])
  (eval '(define-generics sized (size sized) (twice sized)
           #:defaults ([list? (define (size l) (length l))])
           #:fast-defaults ([number? (define (size n) n)])
           #:fallbacks [(define/generic own size) (define (twice s) (* 2 (own s)))]))
  (eval '(struct crate (n) #:methods gen:sized [(define (size c) (crate-n c))]))
  (show (eval '(list (size (crate 3)) (twice '(a b)) (size 7) (sized? 'no)))))

(define-splicing-for-clause-syntax grid (syntax-rules () [(_ a b) ([a 2] #:when #t [b 2])]))
(define-splicing-for-clause-syntax upto (syntax-rules () [(_ a) ([a 2])]))
(show (for/list (#:splice (grid x y)) (list x y)) (for/list ([z '(p q)] #:splice (upto x)) (list z x))
      (for/list (#:splice (upto x) [z '(p q)]) (list z x)) (for*/list (#:splice (upto x) [z '(p q)]) (list z x)))

(module suites racket/base
  (require rackunit rackunit/text-ui)
  (define-shortcut (test-small n) (check-true (< n 3)))
  (run-tests (test-suite* "all" ("first" (check-equal? 1 1) (check-true #t)) ("second" (check-false #f))))
  (run-tests (test-suite "short" (test-small "one" 1))))
(require 'suites)
