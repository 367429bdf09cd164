;; mzlib/match, whose patterns are translated to today's. In them a list stands for itself.

(define-for-syntax (repeats? s) (and (identifier? s) (regexp-match? #px"^([.]{3}|___|([.]{2}|__)\\d+)$" (symbol->string (syntax-e s)))))

(define-for-syntax (translate s)
  (define (each patterns) (map translate (syntax->list patterns)))
  (syntax-case* s (quote quasiquote ? = $ and or not) (lambda (a b) (eq? (syntax-e a) (syntax-e b)))
    [(quote datum) s]
    [(quasiquote template) #`(quasiquote #,(translate-quasi #'template))]
    [(? test p ...) #`(? test #,@(each #'(p ...)))]
    [(= view p) #`(app view #,(translate #'p))]
    [($ type p ...) #`(struct type #,(each #'(p ...)))]
    [(and p ...) #`(and #,@(each #'(p ...)))]
    [(or p ...) #`(or #,@(each #'(p ...)))]
    [(not p ...) #`(not #,@(each #'(p ...)))]
    [(p dots rest ...) (repeats? #'dots) #`(list #,@(each s))]
    [(p . rest) #`(cons #,(translate #'p) #,(translate #'rest))]
    [() #''()]
    [#(p ...) #`(vector #,@(each #'(p ...)))]
    [#&p #`(box #,(translate #'p))]
    [_ s]))

(define-for-syntax (translate-quasi s)
  (syntax-case s ()
    [(escape p) (memq (syntax-e #'escape) '(unquote unquote-splicing)) #`(escape #,(translate #'p))]
    [(first . rest) #`(#,(translate-quasi #'first) . #,(translate-quasi #'rest))]
    [#(p ...) (list->vector (map translate-quasi (syntax->list #'(p ...))))]
    [_ s]))

(define-match-expander old (lambda (form) (syntax-case form () [(_ p) (translate #'p)])))

(define-syntax-rule (old-match value [p . body] ...) (match value [(old p) . body] ...))
(define-syntax-rule (old-match-lambda [p . body] ...) (match-lambda [(old p) . body] ...))
(define-syntax-rule (old-match-lambda* [p . body] ...) (match-lambda* [(old p) . body] ...))
(define-syntax-rule (old-match-let* ([p value] ...) . body) (match-let* ([(old p) value] ...) . body))
(define-syntax-rule (old-match-letrec ([p value] ...) . body) (match-letrec ([(old p) value] ...) . body))
(define-syntax-rule (old-match-define p value) (match-define (old p) value))
(define-syntax old-match-let
  (syntax-rules ()
    [(_ ([p value] ...) . body) (match-let ([(old p) value] ...) . body)]
    [(_ loop ([p value] ...) . body) (letrec ([loop (old-match-lambda* [(p ...) . body])]) (loop value ...))]))
