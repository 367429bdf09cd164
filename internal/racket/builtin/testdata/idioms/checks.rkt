#lang racket
;; Checks that a model defines for itself.
(require rackunit rackunit/text-ui)

(define-syntax (check-steps stx)
  (syntax-case stx ()
    [(_ from to)
     #`(with-default-check-info*
        (list (make-check-name 'check-steps) (make-check-expression '#,stx)
              (make-check-location (list 'model #,(syntax-line stx) #,(syntax-column stx) #f #f)))
        (λ () (with-check-info* (list (make-check-info 'start from)) (λ () (check-equal? (add1 from) to)))))]))

(define/provide-test-suite steps
  (test-false "stuck" (zero? 1))
  (test-not-false "value" (memq 'v '(v)))
  (test-not-exn "total" (λ () (check-steps 1 2)))
  (test-case "wrong" (check-steps 1 3)))

(run-tests steps 'quiet)
(for*/list ([result (fold-test-results cons '() steps)] #:when (test-failure? result))
  (for/list ([info (exn:test:check-stack (test-failure-result result))])
    (if (memq (check-info-name info) '(name start)) (check-info-value info) (check-info-name info))))
