;; syntax/stx and racket/syntax.

(define (unwrap v) (if (syntax? v) (syntax-e v) v))

(define (stx-null? v) (null? (unwrap v)))
(define (stx-pair? v) (pair? (unwrap v)))
(define (stx-car v) (car (unwrap v)))
(define (stx-cdr v) (cdr (unwrap v)))
(define (stx-list? v) (and (stx->list v) #t))
(define (stx->list v)
  (let collect ([rest (unwrap v)] [seen '()])
    (cond [(null? rest) (reverse seen)]
          [(pair? rest) (collect (unwrap (cdr rest)) (cons (car rest) seen))]
          [else #f])))
(define (stx-map f . lists) (apply map f (map stx->list lists)))
(define (module-or-top-identifier=? a b) (free-identifier=? a b))

(define (format-symbol pattern . parts)
  (define (text part)
    (let ([v (unwrap part)]) (if (keyword? v) (keyword->string v) v)))
  (string->symbol (apply format pattern (map text parts))))

(define (format-id context pattern
                   #:source [source #f] #:props [properties #f] #:cert [ignored #f]
                   #:subs? [subs? #f] #:subs-intro [subs-intro #f] . parts)
  (datum->syntax context (apply format-symbol pattern parts) source properties))

(define (generate-temporary [like 'g]) (car (generate-temporaries (list like))))

(define (wrong-syntax at #:extra [extra '()] pattern . parts)
  (define context (current-syntax-context))
  (raise-syntax-error #f (apply format pattern parts) (or context at) (and context at)))

(define (syntax-local-eval form [context #f]) (#%local-eval form context))

;; Disappeared uses matter only to DrRacket's arrows.
(define current-recorded-disappeared-uses (make-parameter #f))
(define-syntax-rule (with-disappeared-uses body ...) (let () body ...))
(define (record-disappeared-uses ids [introduce? #t]) (void))
(define (syntax-local-value/record id accepts?)
  (let ([v (syntax-local-value id (lambda () #f))]) (and (accepts? v) v)))

(define (internal-definition-context-apply context form)
  (internal-definition-context-add-scopes context (datum->syntax #f form)))

;; Certificates are gone from Racket too.
(define ((syntax-local-certifier [active? #f]) form [key #f] [introducer #f]) form)
