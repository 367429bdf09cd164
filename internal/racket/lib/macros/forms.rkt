;; Forms that are easily said in terms of syntax-case.

(define-syntax with-syntax*
  (syntax-rules ()
    [(_ () body ...) (let () body ...)]
    [(_ (first more ...) body ...) (with-syntax (first) (with-syntax* (more ...) body ...))]))

(define-syntax-rule (syntax-id-rules (literal ...) [pattern template] ...)
  (make-set!-transformer
   (lambda (use) (syntax-case use (literal ...) [pattern (syntax/loc use template)] ...))))

(define-syntax-rule (quote-syntax/prune id) (quote-syntax id))

(define-syntax-rule (define-syntax-parameter name value)
  (define-syntax name (#%make-syntax-parameter value)))

(define-syntax-rule (define-rename-transformer-parameter name value)
  (define-syntax-parameter name value))

(define (make-variable-like-transformer reference [setter #f])
  (define (read-form id) (if (procedure? reference) (reference id) reference))
  (make-set!-transformer
   (lambda (use)
     (syntax-case use (set!)
       [(set! id value)
        (cond [(procedure? setter) (setter use)]
              [setter #`(#,setter value)]
              [else (raise-syntax-error #f "cannot mutate identifier" use #'id)])]
       [(id . operands) (datum->syntax use (cons #'(#%expression id) #'operands) use)]
       [id (read-form #'id)]))))

(define-for-syntax ((postponing-errors postpone?) form)
  (syntax-case form ()
    [(_ e)
     (with-handlers ([postpone? (lambda (error) #`(raise '#,error))])
       (let-values ([(visible opaque) (syntax-local-expand-expression #'e)]) opaque))]))

(define-syntax convert-compile-time-error* (postponing-errors (lambda (error) #t)))
(define-syntax convert-syntax-error* (postponing-errors exn:fail:syntax?))
(define-syntax-rule (convert-compile-time-error e) (#%expression (convert-compile-time-error* e)))
(define-syntax-rule (convert-syntax-error e) (#%expression (convert-syntax-error* e)))

(define-syntax-rule (phase1-eval e)
  (let-syntax ([computed (lambda (use) #`(quote #,e))]) (computed)))

(define-for-syntax ((located describe) form)
  (syntax-case form ()
    [(_) #`(#,describe (quote-syntax #,form))]
    [(_ place) #`(#,describe (quote-syntax place))]))

(define (srcloc-of s)
  (srcloc (syntax-source s) (syntax-line s) (syntax-column s) (syntax-position s) (syntax-span s)))

(define-syntax quote-line-number (located #'syntax-line))
(define-syntax quote-column-number (located #'syntax-column))
(define-syntax quote-source-file (located #'syntax-source))
(define-syntax quote-srcloc (located #'srcloc-of))
(define-syntax quote-srcloc-string
  (located #'(lambda (s) (format "~a:~a:~a" (syntax-source s) (syntax-line s) (syntax-column s)))))

(define-syntax (block form)
  (syntax-case form ()
    [(_) #'(void)]
    [(_ step ... last)
     #'(let () step ... (value-or-void last))]))

(define-syntax (value-or-void form)
  (syntax-case form ()
    [(_ last)
     (syntax-case (local-expand #'last (syntax-local-context) #f) (begin define-values define-syntaxes)
       [(begin step ... last) #'(begin step ... (value-or-void last))]
       [(define-values . parts) #'(begin (define-values . parts) (void))]
       [(define-syntaxes . parts) #'(begin (define-syntaxes . parts) (void))]
       [expression #'expression])]))

(define-syntax define-require-syntax
  (syntax-rules ()
    [(_ (name . formals) body ...) (define-require-syntax name (lambda formals body ...))]
    [(_ name procedure) (define-syntax name (#%make-spec-macro procedure))]))

(define-syntax-rule (define-provide-syntax . parts) (define-require-syntax . parts))

(define-syntax-rule (begin-encourage-inline form ...) (begin form ...))
(define-syntax-rule (define-inline header body ...) (define header body ...))
