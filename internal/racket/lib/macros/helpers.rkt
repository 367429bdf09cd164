;; Helpers for transformers: syntax/kerncase, define, name, struct, context, transformer and their like.

(define (kernel-form-identifier-list)
  (syntax->list
   (quote-syntax (begin begin0 define-values define-syntaxes begin-for-syntax set! let-values letrec-values #%plain-lambda
                  case-lambda if quote letrec-syntaxes+values with-continuation-mark #%expression #%plain-app #%top #%datum
                  #%variable-reference module module* #%provide #%require #%declare))))

;; The literals take the context of the use, so that the patterns there can name them.
(define-for-syntax (kernel-case form input extras clauses)
  (define names (list* #'quote-syntax #'#%plain-module-begin (kernel-form-identifier-list)))
  #`(syntax-case #,input (#,@(map (lambda (id) (datum->syntax form (syntax-e id))) names) #,@extras) #,@clauses))

(define-syntax (kernel-syntax-case form)
  (syntax-case form () [(_ input phase . clauses) (kernel-case form #'input '() #'clauses)]))
(define-syntax (kernel-syntax-case* form)
  (syntax-case form () [(_ input phase extras . clauses) (kernel-case form #'input #'extras #'clauses)]))

(define (normalize-definition/mk-rhs form lambda-id [check-context? #t] [options? #f] [body-optional? #f])
  (when (and check-context? (eq? (syntax-local-context) 'expression))
    (raise-syntax-error #f "not allowed in an expression context" form))
  (syntax-case form ()
    [(_ id value) (identifier? #'id) (values #'id values #'value)]
    [(_ id) (identifier? #'id) (raise-syntax-error #f "bad syntax (missing expression after identifier)" form)]
    [(_ id . _) (identifier? #'id) (raise-syntax-error #f "bad syntax (multiple expressions after identifier)" form)]
    [(_ (head . formals) body0 body ...)
     (let peel ([head #'head] [wrap (lambda (body) (quasisyntax/loc form (#,lambda-id formals . #,body)))])
       (syntax-case head ()
         [(inner . formals) (peel #'inner (lambda (body) (quasisyntax/loc form (#,lambda-id formals #,(wrap body)))))]
         [id (identifier? #'id) (values #'id wrap #'(body0 body ...))]
         [_ (raise-syntax-error #f "bad syntax (not an identifier for procedure name, and not a nested procedure form)" form head)]))]
    [(_ (head . formals)) (raise-syntax-error #f "bad syntax (no expressions for procedure body)" form)]
    [_ (raise-syntax-error #f "bad syntax" form)]))

(define (normalize-definition form lambda-id [check-context? #t] [options? #f])
  (define-values (id wrap body) (normalize-definition/mk-rhs form lambda-id check-context? options?))
  (values id (wrap body)))

(define (syntax-local-infer-name form [use-local? #t])
  (define own (syntax-property form 'inferred-name))
  (cond [(symbol? own) own]
        [(identifier? own) (syntax-e own)]
        [(and (not (void? own)) use-local? (syntax-local-name))]
        [(syntax-line form) (string->symbol (source-location->string form))]
        [else #f]))

(define (build-struct-names name fields omit-accessors? omit-mutators? [source #f]
                            #:constructor-name [constructor (format-id name "make-~a" name #:source source)])
  (define (named pattern . parts) (apply format-id name pattern name parts #:source source))
  (list* (named "struct:~a") constructor (named "~a?")
         (append-map (lambda (field)
                       (append (if omit-accessors? '() (list (named "~a-~a" field)))
                               (if omit-mutators? '() (list (named "set-~a-~a!" field)))))
                     fields)))

(define (struct-declaration-info? v) (struct-info? v))

(struct liberal-context () #:property prop:liberal-define-context #t)
(define (build-expand-context v) (cons v (let ([outer (syntax-local-context)]) (if (list? outer) outer '()))))
(define (generate-expand-context [liberal? #f]) (build-expand-context (if liberal? (liberal-context) (gensym 'internal-define))))

(define (internal-definition-context-track context form)
  (syntax-property form 'disappeared-binding (internal-definition-context-binding-identifiers context)))

(define (flatten-begin form) (cdr (syntax->list form)))
(define (flatten-all-begins form)
  (syntax-case form (begin)
    [(begin part ...) (append-map flatten-all-begins (syntax->list #'(part ...)))]
    [_ (list form)]))

(define (local-apply-transformer transformer form context [contexts '()])
  (syntax-local-apply-transformer (if (set!-transformer? transformer) (set!-transformer-procedure transformer) transformer)
                                  #f context contexts form))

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

(define ((make-expression-transformer transformer) form)
  (if (eq? (syntax-local-context) 'expression) (transformer form) (quasisyntax/loc form (#%expression #,form))))

;; The text of a list of forms, laid out by their lines and columns.
(define (syntax->string forms)
  (define out (open-output-string))
  (define items (syntax->list forms))
  (define margin (or (and (pair? items) (syntax-column (car items))) 0))
  (define line (and (pair? items) (syntax-line (car items))))
  (define column margin)
  (define (emit text) (write-string text out) (set! column (+ column (string-length text))))
  (define (move-to s)
    (when (and line (syntax-line s))
      (when (> (syntax-line s) line)
        (write-string (make-string (- (syntax-line s) line) #\newline) out)
        (set!-values (line column) (values (syntax-line s) margin)))
      (emit (make-string (max 0 (- (syntax-column s) column)) #\space))))
  (define (show-rest rest)
    (cond [(pair? rest) (show (car rest)) (show-rest (cdr rest))]
          [(syntax? rest) (emit " . ") (show rest)]))
  (define (show s)
    (move-to s)
    (match (syntax-e s)
      [(list (app syntax-e (and name (or 'quote 'quasiquote 'unquote 'unquote-splicing 'syntax))) quoted)
       #:when (memv (syntax-span (car (syntax-e s))) '(1 2))
       (emit (case name [(quote) "'"] [(quasiquote) "`"] [(unquote) ","] [(unquote-splicing) ",@"] [else "#'"]))
       (show quoted)]
      [(? pair? parts)
       (define brackets (case (syntax-property s 'paren-shape) [(#\[) "[]"] [(#\{) "{}"] [else "()"]))
       (emit (substring brackets 0 1)) (show-rest parts) (emit (substring brackets 1))]
      [_ (emit (format "~s" (syntax->datum s)))]))
  (for-each show items)
  (get-output-string out))

;; syntax/datum is syntax-case and its templates, on plain data.
(define-syntax-rule (datum-case input literals [pattern fender ... result] ...)
  (syntax-case* (#%datum->exact-syntax input) literals same-spelling? [pattern fender ... result] ...))
(define (same-spelling? a b) (eq? (syntax-e a) (syntax-e b)))
(define-syntax-rule (with-datum ([pattern value] ...) . body) (with-syntax ([pattern (#%datum->exact-syntax value)] ...) . body))
(define-syntax-rule (define/with-datum pattern value) (define/with-syntax pattern (#%datum->exact-syntax value)))
(define-syntax (datum form)
  (syntax-case form ()
    [(_ name) (and (identifier? #'name) (syntax-pattern-variable? (syntax-local-value #'name (lambda () #f))))
     #'(as-datum (attribute name))]
    [(_ template) #'(syntax->datum (syntax template))]))
(define (as-datum v) (if (syntax? v) (syntax->datum v) v))
