;; Boundaries inside a module.

(begin-for-syntax
  ;; The contracted free variables that forms start with, as [id contract], and the other forms.
  (define (free-variables forms)
    (syntax-case forms ()
      [(#:freevar id c . more) (free-variables #'(#:freevars ([id c]) . more))]
      [(#:freevars clauses . more)
       (let-values ([(free body) (free-variables #'more)]) (values (append (syntax->list #'clauses) free) body))]
      [_ (values '() forms)]))

  ;; Gives each mention of the ids in stx a scope, and so a binding, of its own.
  (define (marking ids mark stx)
    (let walk ([s stx])
      (cond [(identifier? s) (if (member s ids bound-identifier=?) (mark s) s)]
            [(syntax? s) (datum->syntax s (walk (syntax-e s)) s s)]
            [(pair? s) (cons (walk (car s)) (walk (cdr s)))]
            [else s]))))

(define-syntax-rule (across id inner c positive negative) (contract c inner positive negative 'id (quote-syntax id)))

(define-syntax (with-contract stx)
  (syntax-case stx ()
    [(_ name #:result c . more) #'(with-contract name #:results (c) . more)]
    [(_ name #:results (c ...) . more)
     (let-values ([(free body) (free-variables #'more)])
       (with-syntax ([(result ...) (generate-temporaries #'(c ...))] [([id id/c] ...) free])
         #`(let-values ([(result ...) (let ([id (across id id id/c (current-contract-region) '(region name))] ...) . #,body)])
             (values (contract c result '(region name) (current-contract-region) #f #f) ...))))]
    [(_ name ([out out/c] ...) . more)
     (let*-values ([(free body) (free-variables #'more)] [(mark) (make-syntax-introducer)])
       (with-syntax ([([id id/c] ...) free])
         (define (inside s) (marking (syntax->list #'(id ... out ...)) mark s))
         (with-syntax ([(inner-id ...) (inside #'(id ...))] [(inner-out ...) (inside #'(out ...))])
           #`(begin (define inner-id (across id id id/c (current-contract-region) '(region name))) ...
                    #,@(inside body)
                    (define out (across out inner-out out/c '(region name) (current-contract-region))) ...))))]))

(define-syntax (define-module-boundary-contract stx)
  (syntax-case stx ()
    [(_ id original c . options)
     (let ([option (lambda (keyword otherwise)
                     (cond [(memf (lambda (s) (eq? (syntax-e s) keyword)) (syntax->list #'options)) => cadr] [else otherwise]))])
       #`(begin
           (define checked
             (delay (contract c original #,(option '#:pos-source #'(current-contract-region)) (current-contract-region)
                              '#,(option '#:name-for-blame #'id) #,(option '#:srcloc #`(quote-syntax #,stx)))))
           (define-syntax (id use) (syntax-case use () [(_ . arguments) #'((force checked) . arguments)] [_ #'(force checked)]))))]))
