;; racket/generic. An interface is a structure type property whose value is a vector of methods,
;; with #f for each one that the type leaves out. The struct form fills it in from #:methods.

(define (raise-not-instance name predicate v position)
  (raise (exn:fail:contract
          (format "~a: contract violation:\n  expected: ~a\n  given: ~e\n  argument position: ~a~a"
                  name predicate v position (case position [(1) "st"] [(2) "nd"] [(3) "rd"] [else "th"]))
          (current-continuation-marks))))

(begin-for-syntax
  ;; The method signatures, and an association list from each keyword to what follows it.
  (define (split-options items)
    (let loop ([items items] [methods '()] [options '()])
      (cond
        [(null? items) (values (reverse methods) (reverse options))]
        [(eq? (syntax-e (car items)) '#:derive-property)
         (loop (cdddr items) methods (cons (list '#:derive-property (cadr items) (caddr items)) options))]
        [(keyword? (syntax-e (car items)))
         (loop (cddr items) methods (cons (cons (syntax-e (car items)) (cadr items)) options))]
        [else (loop (cdr items) (cons (car items) methods) options)])))

  ;; Where the instance stands among a method's positional arguments.
  (define (self-position self signature)
    (let loop ([formals (cdr (syntax-e signature))] [i 0])
      (syntax-case formals ()
        [(keyword _ . more) (keyword? (syntax-e #'keyword)) (loop #'more i)]
        [(id . more) (if (and (identifier? #'id) (free-identifier=? #'id self)) i (loop #'more (add1 i)))]
        [_ (raise-syntax-error 'define-generics
                               (format "did not find ~a among the required arguments" (syntax-e self))
                               signature)]))))

(define (make-method name predicate-name index position table-of fallbacks)
  (define (select arguments)
    (when (<= (length arguments) position) (apply raise-arity-error name (arity-at-least (add1 position)) arguments))
    (define self (list-ref arguments position))
    (define table (or (table-of self) (raise-not-instance name predicate-name self (add1 position))))
    (or (vector-ref table index) (vector-ref (fallbacks) index) (raise-support-error name self)))
  (procedure-rename
   (make-keyword-procedure
    (lambda (keywords values . arguments) (keyword-apply (select arguments) keywords values arguments))
    (lambda arguments (apply (select arguments) arguments)))
   name))

(define-syntax (define-generics stx)
  (syntax-case stx ()
    [(_ name item ...)
     (let*-values ([(signatures options) (split-options (syntax->list #'(item ...)))]
                   [(option) (lambda (key) (cond [(assq key options) => cdr] [else #'()]))])
       (with-syntax ([gen (format-id #'name "gen:~a" #'name)]
                     [name? (format-id #'name "~a?" #'name)]
                     [name/c (format-id #'name "~a/c" #'name)]
                     [((method . _) ...) signatures]
                     [(index ...) (build-list (length signatures) values)]
                     [(position ...) (map (lambda (s) (self-position #'name s)) signatures)]
                     [([fast? fast ...] ...) (option '#:fast-defaults)]
                     [([default? default ...] ...) (option '#:defaults)]
                     [(fallback ...) (option '#:fallbacks)]
                     [((_ derived derivation) ...) (filter (lambda (o) (eq? (car o) '#:derive-property)) options)]
                     [(defined? ...) (if (identifier? (option '#:defined-predicate)) (list (option '#:defined-predicate)) '())]
                     [(defined-table ...) (if (identifier? (option '#:defined-table)) (list (option '#:defined-table)) '())])
         (with-syntax ([(fast-table ...) (generate-temporaries #'(fast? ...))]
                       [(default-table ...) (generate-temporaries #'(default? ...))])
           #`(begin
               ;; At the top level, a name that a macro introduces must be defined before it is mentioned.
               #,@(if (eq? (syntax-local-context) 'top-level)
                      #'((define instance? #f) (define own-table #f) (define fallbacks #f)
                         (define fast-table #f) ... (define default-table #f) ...)
                      '())
               (define-syntax gen (make-generic-info (quote-syntax (property own-table method ...))))
               (define-syntax-rule (name/c clause (... ...)) (instance-contract '(name/c) gen clause (... ...)))
               (define (table-of v)
                 (cond [(fast? v) fast-table] ...
                       [(instance? v) (own-table v)]
                       [(default? v) default-table] ...
                       [else #f]))
               (define (name? v) (and (table-of v) #t))
               (define method (make-method 'method 'name? index position table-of (lambda () fallbacks))) ...
               (define-values (property instance? own-table)
                 (make-struct-type-property 'name #f (list (cons derived (lambda (table) derivation)) ...)))
               (define (implemented v)
                 (for/hasheq ([key '(method ...)] [m (table-of v)]) (values key (and m #t))))
               (define (defined? v . keys) (andmap (lambda (key) (hash-ref (implemented v) key)) keys)) ...
               (define (defined-table v) (implemented v)) ...
               (define fast-table (method-table gen fast ...)) ...
               (define default-table (method-table gen default ...)) ...
               (define fallbacks (method-table gen fallback ...))))))]))

(define-syntax-rule (make-generic-struct-type-property gen definition ...)
  (let-values ([(property has? value)
                (make-struct-type-property 'gen #f (list (cons (interface-property gen) (lambda (v) (method-table gen definition ...)))))])
    property))

;; An instance whose methods pass through procedures. redirections pairs each with the method's index.
(define (redirect-methods chaperone? own-table v redirections properties)
  (define (redirect self table)
    (for/vector ([method table] [i (in-naturals)])
      (cond [(and method (assv i redirections)) => (lambda (entry) ((cdr entry) method))] [else method])))
  (redirect-struct v (hasheq own-table redirect) chaperone? properties))

(define-syntax redirect-generics
  (syntax-rules ()
    [(_ chaperone? gen v [method redirect] ...) (redirect-generics chaperone? gen v [method redirect] ... #:properties '())]
    [(_ chaperone? gen v [method redirect] ... #:properties properties)
     (redirect-methods chaperone? (interface-accessor gen) v (list (cons (method-index gen method) redirect) ...) properties)]))
(define-syntax-rule (chaperone-generics part ...) (redirect-generics #t part ...))
(define-syntax-rule (impersonate-generics part ...) (redirect-generics #f part ...))

(define-syntax-rule (generic-instance/c gen [method c] ...) (instance-contract '(generic-instance/c gen) gen [method c] ...))
(define-syntax-rule (instance-contract head gen [method c] ...)
  (methods-contract head (interface-accessor gen) '(method ...) (list (method-index gen method) ...) (list c ...)))

(define (methods-contract head own-table names indices contracts)
  (define (instance? v) (and (own-table v #f) #t))
  (build-contract (append head (map (lambda (name c) (list name (contract-name c))) names contracts)) instance?
                  (lambda (b)
                    (define checks (map (lambda (name c) (contract-checker c b (format "method ~a" name))) names contracts))
                    (lambda (v)
                      (unless (instance? v) (blame-mismatch b "an instance of the interface" v))
                      (redirect-methods #t own-table v (map cons indices checks) '())))))
