;; test-engine/racket-tests. A check only registers itself; (test) runs those that have.

(define pending '())

;; Each check is a procedure that returns #f, or what went wrong.
(define (register! where check) (set! pending (cons (cons where check) pending)))

(define-for-syntax (registration stx check)
  #`(register! #,(format "~a:~a:~a" (syntax-source stx) (syntax-line stx) (syntax-column stx)) (lambda () #,check)))

(define (differs actual expected same? relation)
  (and (not (same? actual expected)) (format "the value ~e ~a ~e" actual relation expected)))

(define ((within? tolerance) a b)
  (match* (a b)
    [((? number?) (? number?)) (<= (magnitude (- a b)) tolerance)]
    [((cons a1 a2) (cons b1 b2)) (and ((within? tolerance) a1 b1) ((within? tolerance) a2 b2))]
    [((? vector?) (? vector?)) ((within? tolerance) (vector->list a) (vector->list b))]
    [((? struct?) (? struct?)) ((within? tolerance) (struct->vector a) (struct->vector b))]
    [(_ _) (equal? a b)]))

(define (expect-error thunk [message #f])
  (with-handlers ([exn:fail? (lambda (e) (and message (differs (exn-message e) message equal? "is not the message")))])
    (format "the value ~e was returned instead of an error" (thunk))))

(define-syntax-rule (define-checks [(name . operands) check] ...)
  (begin (define-syntax (name stx) (syntax-case stx () [(_ . operands) (registration stx #'check)])) ...))

(define-checks
  [(check-expect actual expected) (differs actual expected equal? "differs from")]
  [(check-within actual expected tolerance) (differs actual expected (within? tolerance) "is not near")]
  [(check-member-of actual . choices) (differs actual (list . choices) member "is none of")]
  [(check-range actual low high) (differs actual (list low high) (lambda (v range) (<= (car range) v (cadr range))) "is outside")]
  [(check-satisfied actual holds?) (differs actual 'holds? (lambda (v _) (holds? v)) "does not satisfy")]
  [(check-error actual . message) (expect-error (lambda () actual) . message)])

(define (run-pending)
  (define checks (reverse pending))
  (set! pending '())
  (define failures
    (for*/list ([check checks]
                [problem (in-value (with-handlers ([exn:fail? exn-message]) ((cdr check))))]
                #:when problem)
      (format "~a: ~a" (car check) problem)))
  (cond
    [(pair? failures)
     (printf "Ran ~a test~a.\n~a of them failed.\n" (length checks) (if (null? (cdr checks)) "" "s") (length failures))
     (for-each displayln failures)]
    [else (case (length checks)
            [(0) (void)]
            [(1) (displayln "The test passed!")]
            [(2) (displayln "Both tests passed!")]
            [else (printf "All ~a tests passed!\n" (length checks))])]))

(define-syntax-rule (test) (run-pending))
