;; The r5rs language. Its pairs are mutable, so each procedure on lists is Racket's with conversions around it.

(define (to-mutable v)
  (cond [(pair? v) (mcons (to-mutable (car v)) (to-mutable (cdr v)))]
        [(vector? v) (vector-map to-mutable v)]
        [else v]))

(define (to-immutable v)
  (cond [(mpair? v) (cons (to-immutable (mcar v)) (to-immutable (mcdr v)))]
        [(vector? v) (vector-map to-immutable v)]
        [else v]))

(define-syntax (r5rs:quote form)
  (syntax-case form ()
    [(_ datum) (if (or (pair? (syntax-e #'datum)) (vector? (syntax-e #'datum))) (syntax-local-lift-expression #'(to-mutable 'datum)) #''datum)]))

(define-syntax (r5rs:quasiquote form)
  (define (build s level)
    (define (nested head inner level) #`(mlist '#,head #,(build inner level)))
    (syntax-case s (unquote unquote-splicing r5rs:quasiquote)
      [(unquote e) (if (zero? level) #'e (nested 'unquote #'e (sub1 level)))]
      [(r5rs:quasiquote e) (nested 'quasiquote #'e (add1 level))]
      [((unquote-splicing e) . rest)
       (if (zero? level)
           #`(mappend e #,(build #'rest level))
           #`(mcons #,(nested 'unquote-splicing #'e (sub1 level)) #,(build #'rest level)))]
      [(first . rest) #`(mcons #,(build #'first level) #,(build #'rest level))]
      [#(item ...) #`(r5rs:list->vector #,(build #'(item ...) level))]
      [atom #''atom]))
  (syntax-case form () [(_ template) (build #'template 0)]))

(define-syntax (r5rs:lambda form)
  (syntax-case form ()
    [(_ (x ...) . body) (syntax/loc form (lambda (x ...) . body))]
    [(_ (x ... . rest) . body) (syntax/loc form (lambda (x ... . given) (let ([rest (list->mlist given)]) . body)))]))

(define-syntax r5rs:define
  (syntax-rules ()
    [(_ (name . formals) . body) (r5rs:define name (r5rs:lambda formals . body))]
    [(_ name value) (define name value)]))

(define-syntax (r5rs:module-begin form)
  (syntax-case form ()
    [(_ body ...) #`(#%plain-module-begin #,@(map fold-case (syntax->list #'(body ...))))]))

(define-for-syntax (fold-case s)
  (define (fold datum)
    (cond [(syntax? datum) (fold-case datum)]
          [(symbol? datum) (string->symbol (string-foldcase (symbol->string datum)))]
          [(pair? datum) (cons (fold (car datum)) (fold (cdr datum)))]
          [(vector? datum) (vector-map fold datum)]
          [else datum]))
  (datum->syntax s (fold (syntax-e s)) s s))

(define-syntax (define-accessors form)
  (define (paths n) (if (zero? n) '(()) (for*/list ([step '(a d)] [rest (paths (sub1 n))]) (cons step rest))))
  #`(begin #,@(for*/list ([n '(2 3 4)] [path (paths n)])
                #`(define (#,(format-id (cadr (syntax->list form)) "r5rs:c~ar" (apply ~a path)) pair)
                    #,(foldr (lambda (step inner) #`(#,(if (eq? step 'a) #'mcar #'mcdr) #,inner)) #'pair path)))))
(define-accessors here)

(define (r5rs:apply f . operands) (apply f (append (drop-right operands 1) (mlist->list (last operands)))))
(define (r5rs:list->vector items) (list->vector (mlist->list items)))
(define (r5rs:vector->list v) (list->mlist (vector->list v)))
(define (r5rs:list->string items) (list->string (mlist->list items)))
(define (r5rs:string->list text) (list->mlist (string->list text)))
(define (r5rs:read . port) (to-mutable (parameterize ([read-case-sensitive #f]) (apply read port))))

(define ((printing print) v . port) (parameterize ([print-mpair-curly-braces #f]) (apply print v port)))
(define r5rs:write (printing write))
(define r5rs:display (printing display))

(define (scheme-report-environment version)
  (let ([namespace (make-base-empty-namespace)]) (namespace-require 'r5rs namespace) namespace))
(define null-environment scheme-report-environment)
(define interaction (delay (scheme-report-environment 5)))
(define (interaction-environment) (force interaction))
(define (r5rs:eval form environment) (eval (to-immutable form) environment))
