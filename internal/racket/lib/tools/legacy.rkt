;; Forms of mzlib/etc and the SRFIs that older models use.

(define-syntax-rule (opt-lambda formals body ...) (lambda formals body ...))
(define-syntax-rule (recur name bindings body ...) (let name bindings body ...))
(define-syntax-rule (begin-with-definitions form ...) (let () form ...))

(define-syntax rec
  (syntax-rules ()
    [(_ (name . formals) body ...) (letrec ([name (lambda formals body ...)]) name)]
    [(_ name value) (letrec ([name value]) name)]))

(define-syntax evcase
  (syntax-rules (else)
    [(_ key) (void key)]
    [(_ key [else body ...]) (begin key body ...)]
    [(_ key [value body ...] clause ...) (let ([v key]) (if (eqv? v value) (begin body ...) (evcase v clause ...)))]))

(define (loop-until start done? next f)
  (unless (done? start)
    (f start)
    (loop-until (next start) done? next f)))

(define-syntax-rule (receive formals value body ...) (call-with-values (lambda () value) (lambda formals body ...)))

(define-syntax and-let*
  (syntax-rules ()
    [(_ ()) #t]
    [(_ () body ...) (let () body ...)]
    [(_ ([name value])) value]
    [(_ ([test])) test]
    [(_ (name)) name]
    [(_ ([name value] clause ...) body ...) (let ([name value]) (and name (and-let* (clause ...) body ...)))]
    [(_ ([test] clause ...) body ...) (and test (and-let* (clause ...) body ...))]
    [(_ (name clause ...) body ...) (and name (and-let* (clause ...) body ...))]))

;; cut, or cute if the operands that are not slots should be evaluated at once.
(define-for-syntax ((partial-application early?) stx)
  (define (spelt? s name) (eq? (syntax-e s) name))
  (define all (cdr (syntax->list stx)))
  (define rest? (spelt? (last all) '<...>))
  (define parts (if rest? (drop-right all 1) all))
  (define temporaries (generate-temporaries parts))
  (define (slot? part) (spelt? part '<>))
  #`(let #,(for/list ([part parts] [t temporaries] #:when (and early? (not (slot? part)))) #`[#,t #,part])
      (lambda (#,@(for/list ([part parts] [t temporaries] #:when (slot? part)) t) . #,(if rest? #'more '()))
        (apply #,@(for/list ([part parts] [t temporaries]) (if (or early? (slot? part)) t part))
               #,(if rest? #'more #''())))))

(define-syntax cut (partial-application #f))
(define-syntax cute (partial-application #t))
