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

(define-for-syntax ((postponing-errors postpone? with-source?) form)
  (syntax-case form ()
    [(_ e)
     (with-handlers ([postpone? (lambda (error) #`(raise '#,error))])
       (parameterize ([error-print-source-location with-source?])
         (let-values ([(visible opaque) (syntax-local-expand-expression #'e #t)]) opaque)))]))

(define-syntax convert-compile-time-error* (postponing-errors (lambda (error) #t) #t))
(define-syntax convert-syntax-error* (postponing-errors exn:fail:syntax? #f))
(define-syntax-rule (convert-compile-time-error e) (#%expression (convert-compile-time-error* e)))
(define-syntax-rule (convert-syntax-error e) (#%expression (convert-syntax-error* e)))

(define-syntax (phase1-eval form)
  (syntax-case form ()
    [(_ e option ...)
     (let ([option (lambda (key default)
                     (cond [(memf (lambda (s) (eq? (syntax-e s) key)) (syntax->list #'(option ...))) => cadr] [else default]))])
       #`(#,(if (syntax-e (option '#:catch? #'#t)) #'convert-compile-time-error #'#%expression)
          (let-syntax ([computed (lambda (use) (quoted-with (quote-syntax #,(option '#:quote #'quote)) e))]) (computed))))]))

(define (quoted-with quotation value) #`(#,quotation #,(datum->syntax #f value)))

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

(define-syntax-rule (begin-encourage-inline form ...) (begin form ...))
(define-syntax-rule (define-inline header body ...) (define header body ...))

;; Each definition and expression of the body runs under the same new parameterization.
(define-syntax (splicing-parameterize form)
  (syntax-case form ()
    [(_ bindings body ...)
     (if (eq? (syntax-local-context) 'expression)
         #'(parameterize bindings body ...)
         #'(begin (define settings (parameterize bindings (current-parameterization))) (under settings body) ...))]))

(define-syntax (under form)
  (syntax-case form ()
    [(_ settings body)
     (syntax-case (local-expand #'body (syntax-local-context) #f) (begin define-values)
       [(begin part ...) #'(begin (under settings part) ...)]
       [(define-values ids value) #'(define-values ids (call-with-parameterization settings (lambda () value)))]
       [(head . rest)
        (and (identifier? #'head)
             (member #'head (list #'define-syntaxes #'begin-for-syntax #'require #'provide #'module #'module* #'module+) free-identifier=?))
        #'(head . rest)]
       [e #'(call-with-parameterization settings (lambda () e))])]))
