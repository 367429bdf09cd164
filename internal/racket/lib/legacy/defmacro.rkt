;; compatibility/defmacro: macros on plain data, without hygiene.

;; A list that the macro passes on unchanged gets its own syntax back, with its position.
(define ((on-data procedure) form)
  (define originals (make-hasheq))
  (define (unwrap s)
    (define datum (if (syntax? s) (syntax-e s) s))
    (define plain
      (cond [(pair? datum) (cons (unwrap (car datum)) (unwrap (cdr datum)))]
            [(vector? datum) (vector-map unwrap datum)]
            [else (if (syntax? s) (syntax->datum s) s)]))
    (when (and (syntax? s) (pair? plain)) (hash-set! originals plain s))
    plain)
  (define (wrap v)
    (cond [(hash-ref originals v #f)]
          [(pair? v) (cons (wrap (car v)) (wrap (cdr v)))]
          [else v]))
  (define operands (and (pair? (syntax-e form)) (cdr (unwrap form))))
  (unless (and (list? operands) (procedure-arity-includes? procedure (length operands)))
    (raise-syntax-error #f "bad form" form))
  (datum->syntax form (wrap (apply procedure operands)) form))

(define-syntax define-macro
  (syntax-rules ()
    [(_ (name . formals) body ...) (define-macro name (lambda formals body ...))]
    [(_ name procedure) (define-syntax name (on-data procedure))]))

(define-syntax-rule (defmacro name formals body ...) (define-macro name (lambda formals body ...)))
