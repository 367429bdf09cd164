#lang racket
;; How rackunit counts in odd cases. (test-log) is the pair of failures and tests that raco test reports.
(require rackunit rackunit/text-ui rackunit/log redex/reduction-semantics)

(define-syntax-rule (counted form ...) (begin (begin form (println (test-log))) ...))
(define-check (check-both a b) (check-true a) (check-true b))
(define suite
  (test-suite "outer" #:before (λ () (displayln "before")) #:after (λ () (displayln "after"))
    (test-case "case" (check-true #t) (test-case "nested" (check-true #t)))
    (test-suite "inner" (for ([i 3]) (check-eq? i i)))
    (for/list ([i 2]) (test-suite "generated" (check-both #t #t)))
    (delay-test (test-case "never run" (fail)))))

(counted (test-case "a" (check-true #t) (test-case "b" (check-true #t) (check-true #t)) (test-begin (check-true #t)))
         (run-tests suite) (run-tests suite 'verbose) (run-tests (make-test-suite "twice" (list suite suite)) 'quiet)
         (test-case "around a run" (run-tests (test-suite "empty")))
         (map test-result-test-case-name (run-test suite))
         (test-case "outer" (test-case "inner" (fail)) (displayln "goes on"))
         (run-tests (test-suite "bad" (check-true #f) (test-case "error" (error "x")) (test-case "raise" (raise 1)) (check-true #t)))
         (check-equal? (car 1) 2) (check-equal? 1 1 'not-a-message) (check-exn exn:fail? (λ () (check-true #f)))
         (check-true (begin (check-both #t #t) #t)) (for-each check-both '(#t #t) '(#t #f))
         (test-case "Redex inside" (test-equal 1 1) (test-predicate odd? 1)) (test-results)
         (parameterize ([test-log-enabled? #f]) (check-true #t) (test-equal 1 1))
         (parameterize ([current-check-around (λ (check) (displayln "around") (check))]) (check-true #t))
         (thread-wait (thread (λ () (check-true #t)))))

(define (announce test name action seed) (displayln name) (action))
(parameterize ([current-test-case-around (test-suite-test-case-around announce)] [current-check-around (test-suite-check-around announce)])
  (void (test-case "announced" (check-true #t)) (check-true #t)))
(define-syntax (is-check stx) #`#,(check-transformer? (syntax-local-value (cadr (syntax-e stx)))))
(list (is-check check-both) (is-check test-case))
