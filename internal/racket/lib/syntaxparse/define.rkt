;; The forms that are shorthand for syntax-parse.

(define-syntax-rule (syntax-parser . clauses)
  (lambda (input) (syntax-parse input . clauses)))

(define-syntax-rule (define-syntax-parser name . clauses)
  (define-syntax name (syntax-parser . clauses)))

(define-syntax-rule (define-syntax-parse-rule (name . operands) directive ... template)
  (define-syntax-parser name [((~var _ id) . operands) directive ... (syntax/loc this-syntax template)]))

(define-syntax-rule (define-simple-macro . parts)
  (define-syntax-parse-rule . parts))

(define-syntax-class (static accepts? [wanted #f])
  #:description wanted
  #:attributes (value)
  (pattern name:id
           #:attr value (syntax-local-value #'name (lambda () #f))
           #:when (accepts? (attribute value))))

(define (name-of form) (syntax-case form () [(head . _) (name-of #'head)] [_ (and (identifier? form) form)]))

(define-syntax-class (expr/c expected #:arg? [argument? #t] #:positive [positive #f] #:negative [negative #f]
                             #:name [name #f] #:macro [macro #f] #:context [context #f] #:phase [phase #f])
  #:description "expression"
  #:attributes (c)
  (pattern e:expr #:with c #`((contract (-> #,expected any) values 'macro 'use '#,(or macro (name-of (or context (current-syntax-context)))) #f) e)))

(define-literal-set kernel-literals
  (begin begin0 define-values define-syntaxes begin-for-syntax set! let-values letrec-values #%plain-lambda
   case-lambda if quote quote-syntax letrec-syntaxes+values with-continuation-mark #%expression #%plain-app
   #%top #%datum #%variable-reference module module* #%provide #%require #%declare #%plain-module-begin))

(struct expander (procedure) #:property prop:pattern-expander (lambda (self) (expander-procedure self)))
(define (pattern-expander procedure) (expander procedure))

(define (syntax-parse-state-update! key update . default)
  (syntax-parse-state-set! key (update (apply syntax-parse-state-ref key default))))
(define (syntax-parse-state-cons! key v [default '()])
  (syntax-parse-state-update! key (lambda (earlier) (cons v earlier)) default))

(define (syntax-parse-track-literals form #:introduce? [introduce? #t])
  (define literals (syntax-parse-state-ref 'literals '()))
  (syntax-property form 'disappeared-use
                   (if (and introduce? (syntax-transforming?)) (map syntax-local-introduce literals) literals)))
