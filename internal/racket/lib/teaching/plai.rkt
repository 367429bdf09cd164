;; #lang plai, in which course work is often written: variant types, and tests that print their outcome.

(define-syntax (plai-module-begin stx)
  (syntax-case stx ()
    [(_ form ...) #`(#%module-begin (provide #,(datum->syntax stx '(all-defined-out))) form ...)]))

(define ((field-guard variant . contracts) . fields+name)
  (define fields (drop-right fields+name 1))
  (for ([value fields] [contract contracts])
    (define wanted (contract))
    (unless (contract-first-order-passes? wanted value)
      (raise-argument-error variant (format "~a" (contract-name wanted)) value)))
  (apply values fields))

;; A field's contract is delayed, since it may mention a type that is defined later.
(define-syntax (define-type stx)
  (syntax-case stx ()
    [(_ type #:immutable variant ...) #'(define-type type variant ...)]
    [(_ type [variant (field contract) ...] ...)
     (with-syntax ([type? (format-id #'type "~a?" #'type)]
                   [(variant? ...) (map (lambda (v) (format-id v "~a?" v)) (syntax->list #'(variant ...)))]
                   [(make ...) (map (lambda (v) (format-id v "make-~a" v)) (syntax->list #'(variant ...)))])
       #'(begin
           (struct variant (field ...) #:transparent #:mutable #:extra-constructor-name make
             #:guard (field-guard 'variant (lambda () contract) ...))
           ...
           (define (type? v) (or (variant? v) ...))))]))

(define-syntax type-case
  (syntax-rules (else)
    [(_ type subject [variant (field ...) body ...] ... [else otherwise ...])
     (match subject [(variant field ...) body ...] ... [_ otherwise ...])]
    [(_ type subject clause ...)
     (let ([value subject])
       (type-case type value clause ... [else (raise-argument-error 'type-case (format "~a?" 'type) value)]))]))

;; test/exn accepts only the errors that the program raises itself.
(struct exn:plai exn:fail ())

(define (plai-error . arguments)
  (define message (with-handlers ([exn:fail? exn-message]) (apply error arguments)))
  (raise (exn:plai message (current-continuation-marks))))

(define quiet? #f)
(define halting? #f)
(define (print-only-errors [on? #t]) (set! quiet? on?))
(define (halt-on-errors [on? #t]) (set! halting? on?))
(define test-inexact-epsilon (make-parameter 0.01))

;; judge takes the value or the exception, and returns whether it is right and what was expected.
(define (report expression line compute judge)
  (define outcome (with-handlers ([exn:fail? values]) (compute)))
  (define-values (right? expected) (judge outcome))
  (define given (if (exn? outcome) (exn-message outcome) outcome))
  (unless (and right? quiet?)
    (fprintf (if right? (current-output-port) (current-error-port))
             "~a ~s at line ~a\n  expected: ~v\n  given: ~v\n\n"
             (cond [right? "good"] [(exn? outcome) "exception"] [else "bad"]) expression line expected given))
  (when (and halting? (not right?)) (error 'test "failed: ~s" expression)))

(define ((is expected) outcome)
  (values (or (equal? outcome expected)
              (and (real? outcome) (real? expected) (inexact? (+ outcome expected))
                   (< (abs (- outcome expected)) (test-inexact-epsilon))))
          expected))

(define ((satisfies predicate text) outcome) (values (and (not (exn? outcome)) (predicate outcome)) text))

(define ((raises has? wanted) outcome) (values (and (exn:plai? outcome) (has? (exn-message outcome) wanted)) wanted))

(define-for-syntax (testing stx judge)
  (define expression (cadr (syntax->list stx)))
  #`(report '#,expression #,(syntax-line stx) (lambda () #,expression) (lambda (outcome) (#,judge outcome))))

(define-syntax (test stx) (syntax-case stx () [(_ _ expected) (testing stx #'(is expected))]))
(define-syntax (test/pred stx) (syntax-case stx () [(_ _ predicate) (testing stx #'(satisfies predicate 'predicate))]))
(define-syntax (test/exn stx) (syntax-case stx () [(_ _ part) (testing stx #'(raises string-contains? part))]))
(define-syntax (test/regexp stx)
  (syntax-case stx () [(_ _ pattern) (testing stx #'(raises (lambda (message rx) (regexp-match? rx message)) pattern))]))
