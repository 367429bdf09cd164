;; Test suites, their traversal, and rackunit/text-ui. A suite's body runs each time the suite is
;; traversed, with the test cases and checks in it handed to the traversal instead of being run.

(define-struct rackunit-test-case (name action))
(define-struct rackunit-test-suite (name tests before after))
(define test-case? rackunit-test-case?)
(define test-suite? rackunit-test-suite?)
(define make-test-case make-rackunit-test-case)

(define-struct test-result (test-case-name))
(define-struct (test-success test-result) (result))
(define-struct (test-failure test-result) (result))
(define-struct (test-error test-result) (result))

;; body receives procedures to call with a test, and with the value of one of its expressions, in
;; which only suites and lists of them count.
(define (build-suite name body #:before [before void] #:after [after void])
  (unless (string? name) (raise-argument-error 'test-suite "string?" name))
  (define (tests down up here seed)
    (define (visit test) (set! seed (foldts-test-suite down up here seed test)))
    (define (search v) (cond [(test-suite? v) (visit v)] [(list? v) (for-each search v)]))
    (parameterize ([current-test-case-around (lambda (thunk) (visit (make-test-case (current-test-name) thunk)))]
                   [current-check-around (lambda (thunk) (visit (make-test-case #f thunk)))])
      (body visit search))
    seed)
  (make-rackunit-test-suite name tests before after))

(define (make-test-suite name tests #:before [before void] #:after [after void])
  (build-suite name (lambda (visit search) (for-each visit tests)) #:before before #:after after))

(define-syntax (test-suite stx)
  (let loop ([form stx] [options '()])
    (syntax-case form ()
      [(head name keyword thunk . more)
       (keyword? (syntax-e #'keyword))
       (loop #'(head name . more) (list* #'keyword #'thunk options))]
      [(_ name test ...)
       #`(build-suite name (lambda (visit search) (search test) ... (void)) #,@options)])))

(define-syntax-rule (define-test-suite name test ...)
  (define name (test-suite (symbol->string 'name) test ...)))

(define-syntax-rule (define/provide-test-suite name test ...)
  (begin (provide name) (define-test-suite name test ...)))

(define-syntax-rule (delay-test test ...)
  (parameterize ([current-test-case-around (lambda (thunk) (make-test-case (current-test-name) thunk))]
                 [current-check-around (lambda (thunk) (make-test-case #f thunk))])
    test ...))

(define-syntax-rule (around first body ... last)
  (dynamic-wind (lambda () first) (lambda () body ...) (lambda () last)))
(define-syntax-rule (before first body ...) (around first body ... (void)))
(define-syntax-rule (after body ... last) (around (void) body ... last))

(define (foldts-test-suite down up here seed test)
  (match test
    [(rackunit-test-case name action) (here test name action seed)]
    [(rackunit-test-suite name tests before after)
     (up test name before after seed (tests down up here (down test name before after seed)))]
    [_ (raise-argument-error 'foldts-test-suite "(or/c test-case? test-suite?)" test)]))

(define (run-test-case name action)
  (with-handlers ([exn:test:check? (lambda (e) (test-failure name e))]
                  [(lambda (e) #t) (lambda (e) (test-error name e))])
    (test-success name (action))))

(define (fold-test-results combine seed test
                           #:run [run run-test-case]
                           #:fdown [down (lambda (name seed) seed)]
                           #:fup [up (lambda (name seed) seed)])
  (foldts-test-suite
   (lambda (suite name before after seed) (before) (down name seed))
   (lambda (suite name before after seed inner) (after) (up name inner))
   (lambda (test name action seed)
     (apply combine (append (call-with-values (lambda () (run name action)) list) (list seed))))
   seed test))

(define (run-test test) (reverse (fold-test-results cons '() test)))

;; Returns the number of tests that did not succeed.
(define (run-tests test [verbosity 'normal])
  (unless (or (test-case? test) (test-suite? test))
    (raise-argument-error 'run-tests "(or/c test-case? test-suite?)" test))
  (define quiet? (eq? verbosity 'quiet))
  (define path '())
  (define outcomes '())
  (define inside-test? (make-parameter #f))
  (define (run name action)
    (define title (string-join (reverse (if name (cons name path) path)) " > "))
    (define nested? (inside-test?))
    (define outcome (parameterize ([inside-test? #t]) (run-reported-test title action quiet?)))
    ;; Racket counts no test case inside another of a suite. Here one counts if it goes wrong.
    (unless (and nested? (eq? outcome 'success))
      (test-log! (eq? outcome 'success))
      (set! outcomes (cons outcome outcomes))))
  (fold-test-results void (void) test
                     #:run run
                     #:fdown (lambda (name _) (set! path (cons name path)))
                     #:fup (lambda (name _) (set! path (cdr path))))
  (define (tally kind) (count (lambda (outcome) (eq? outcome kind)) outcomes))
  (define unsuccessful (- (length outcomes) (tally 'success)))
  (unless quiet?
    (fprintf (if (zero? unsuccessful) (current-output-port) (current-error-port))
             "~a success(es) ~a failure(s) ~a error(s) ~a test(s) run\n"
             (tally 'success) (tally 'failure) (tally 'error) (length outcomes)))
  unsuccessful)

(define-syntax-rule (test-suite* name (case-name body ...) ...) (test-suite name (test-case case-name body ...) ...))

(define-syntax-rule (define-shortcut (name parameter ...) check)
  (define-syntax-rule (name case-name parameter ...) (test-case case-name check)))

(define ((test-suite-test-case-around here) thunk) (here (make-test-case (current-test-name) thunk) (current-test-name) thunk #f))
(define ((test-suite-check-around here) thunk) (here (make-test-case #f thunk) #f thunk #f))
