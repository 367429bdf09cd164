;; Rare operations on procedures: arity masks, and errors with realms.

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
(define raise-arity-error* (in-realm raise-arity-error))
(define raise-arity-mask-error* (in-realm raise-arity-mask-error))
(define raise-result-arity-error* (in-realm raise-result-arity-error))
(define (assert-unreachable) (raise (exn:fail:contract "assert-unreachable: unreachable code reached" (current-continuation-marks))))

;; The methods of gen:equal-mode+hash as those of gen:equal+hash. equal-always? never calls them in the other mode.
(define (in-equal-mode same? code)
  (define (hash v recur) (code v recur #t))
  (list (lambda (a b recur) (same? a b recur #t)) hash hash))
