;; Rare operations on procedures: arity masks, errors with realms, chaperones and impersonators.

(define (mask->arity mask)
  (let loop ([mask mask] [n 0])
    (cond [(zero? mask) '()]
          [(= mask -1) (list (arity-at-least n))]
          [else (append (if (odd? mask) (list n) '()) (loop (arithmetic-shift mask -1) (add1 n)))])))

(define (procedure-reduce-arity-mask f mask [name #f] [realm #f]) (procedure-reduce-arity f (mask->arity mask) name))
(define (procedure-reduce-keyword-arity-mask f mask required allowed [name #f] [realm #f])
  (procedure-reduce-keyword-arity f (mask->arity mask) required allowed))
(define (raise-arity-mask-error who mask . arguments) (apply raise-arity-error who (mask->arity mask) arguments))
(define (normalized-arity? v) (and (procedure-arity? v) (equal? v (normalize-arity v))))
(define (procedure-specialize f) f)
(define (procedure->method f) f)
(define (procedure-result-arity f) #f)
(define (procedure-realm f) 'racket)
(define (procedure-closure-contents-eq? f g) (eq? f g))

(define ((in-realm raise-it) who realm . details) (apply raise-it who details))
(define raise-argument-error* (in-realm raise-argument-error))
(define raise-arguments-error* (in-realm raise-arguments-error))
(define raise-result-error* (in-realm raise-result-error))
(define raise-range-error* (in-realm raise-range-error))
(define raise-arity-error* (in-realm raise-arity-error))
(define raise-arity-mask-error* (in-realm raise-arity-mask-error))
(define (raise-result-arity-error who expected detail . results)
  (raise (exn:fail:contract:arity
          (format "~aresult arity mismatch;\n expected number of values not received\n  expected: ~a\n  received: ~a~a~a"
                  (if who (format "~a: " who) "") expected (length results) (or detail "")
                  (if (null? results) "" (string-append* "\n  arguments...:" (map (lambda (v) (format "\n   ~e" v)) results))))
          (current-continuation-marks))))
(define raise-result-arity-error* (in-realm raise-result-arity-error))
(define (error-message->adjusted-string name name-realm message realm) (if name (format "~a: ~a" name message) message))
(define (error-contract->adjusted-string text realm) text)
(define (assert-unreachable) (raise (exn:fail:contract "assert-unreachable: unreachable code reached" (current-continuation-marks))))

;; The wrappers that have been made, each with what it wraps.
(struct layer (original chaperone? properties))
(define layers (make-weak-hasheq))
(define (layer-of v) (hash-ref layers v #f))

(define (impersonator? v) (and (layer-of v) #t))
(define (chaperone? v) (and (layer-of v) (layer-chaperone? (layer-of v))))
(define ((derived-from? through?) a b)
  (let loop ([a a] [b b])
    (cond [(eq? a b) #t]
          [(through? a) (loop (layer-original (layer-of a)) b)]
          [(eq? through? impersonator?) (equal?/recur a b loop)]
          [else (equal-always?/recur a b loop)])))
(define chaperone-of? (derived-from? chaperone?))
(define impersonator-of? (derived-from? impersonator?))

(struct impersonator-property (name))
(define (make-impersonator-property name)
  (define property (impersonator-property name))
  (define (entry v)
    (match (layer-of v)
      [#f #f]
      [(layer original _ properties) (or (assq property properties) (entry original))]))
  (values property
          (lambda (v) (and (entry v) #t))
          (lambda (v [failure (lambda () (raise-argument-error (format-symbol "~a-accessor" name) (format "~a?" name) v))])
            (cond [(entry v) => cdr] [(procedure? failure) (failure)] [else failure]))))

(define ((interposing who chaperone?) f wrapper . properties)
  (define (checked what new old)
    (unless (= (length new) (length old))
      (raise-arguments-error who "wrapper returned the wrong number of values" "expected" (length old) "received" (length new)))
    (for ([new new] [old old] #:when chaperone? #:unless (chaperone-of? new old))
      (raise-arguments-error '|procedure chaperone|
                             (format "non-chaperone result; received ~a that is not a chaperone of the original ~a"
                                     (if (eq? what 'argument) "an argument" "a result") what)
                             "original" old "received" new))
    new)
  (define (call keywords given . arguments)
    (define answers (call-with-values (lambda () (keyword-apply wrapper keywords given arguments)) list))
    (define-values (extras new) (split-at answers (max 0 (- (length answers) (length arguments)))))
    (define (run) (keyword-apply f keywords (if (null? keywords) '() (last extras)) (checked 'argument new arguments)))
    (if (and (pair? extras) (procedure? (car extras)))
        (let ([results (call-with-values run list)])
          (apply values (checked 'result (call-with-values (lambda () (apply (car extras) results)) list) results)))
        (run)))
  (define-values (required allowed) (procedure-keywords f))
  (define general (if wrapper (make-keyword-procedure call) f))
  (define wrapped
    (procedure-reduce-keyword-arity (procedure-rename general (or (object-name f) 'procedure)) (procedure-arity f) required allowed))
  (hash-set! layers wrapped (layer f chaperone? (for/list ([entry (in-slice 2 properties)]) (apply cons entry))))
  wrapped)
(define chaperone-procedure (interposing 'chaperone-procedure #t))
(define impersonate-procedure (interposing 'impersonate-procedure #f))

;; The methods of gen:equal-mode+hash as those of gen:equal+hash. equal-always? never calls them in the other mode.
(define (in-equal-mode same? code)
  (define (hash v recur) (code v recur #t))
  (list (lambda (a b recur) (same? a b recur #t)) hash hash))
