;; Units are linked through tables of cells, one table for
;; each signature. An import is a macro that reads a cell, so units may depend on each other.

(struct unit-value (imports exports start) #:reflection-name 'unit)
(define unit? unit-value?)

;; A signature's key is its name followed by those of the signatures that it extends; a tagged
;; one's key is the same with the tag paired to each.
(define (satisfies? key wanted) (member (car wanted) key))
(define (new-cells) (make-hasheq))
(define (cell-ref cells name)
  (or (hash-ref cells name #f)
      (raise (exn:fail:contract:variable (format "~a: undefined;\n cannot use before initialization" name)
                                         (current-continuation-marks) name))))

;; Returns the cells for each wanted key from offers, an association list of keys and cells.
(define (connect who wanted offers)
  (for/list ([key wanted])
    (match (assf (lambda (offered) (satisfies? offered key)) offers)
      [#f (raise-arguments-error who "no unit supplies a signature that is needed" "signature" (car key))]
      [(cons _ cells) cells])))

;; start returns the cells of each export, and a procedure that takes the offers and runs the body.
(define (prepare who u)
  (unless (unit? u) (raise-argument-error who "unit?" u))
  (define-values (exported run) ((unit-value-start u)))
  (values (map cons (unit-value-exports u) exported)
          (lambda (offers) (apply run (connect who (unit-value-imports u) offers)))))

;; A link is (unit (name . key)-list name-list): what it binds, and what it is given, or #f for everything.
(define (compound imports exports links)
  (define (start)
    (define-values (offers runs) (for/lists (offers runs) ([link links]) (prepare 'compound-unit (first link))))
    (define inner
      (append* (for/list ([link links] [offered offers])
                 (for/list ([binding (second link)] [cells (connect 'compound-unit (map cdr (second link)) offered)])
                   (list* (car binding) (cdr binding) cells)))))
    (define (named names table)
      (for/list ([name names])
        (match name
          [(list 'tag tag name) (match (assq name table) [(list* _ key cells) (cons (map (curry cons tag) key) cells)])]
          [_ (cdr (assq name table))])))
    (values (if (andmap symbol? exports) (map cdr (named exports inner)) (connect 'compound-unit exports (append* offers)))
            (lambda given
              (define outer (map (lambda (binding cells) (list* (car binding) (cdr binding) cells)) imports given))
              (for/last ([link links] [run runs])
                (run (if (third link) (named (third link) (append inner outer)) (append (append* offers) (map cdr outer))))))))
  (define bindings (append-map second links))
  (unit-value (map cdr imports) (map (lambda (e) (if (symbol? e) (cdr (assq e bindings)) e)) exports) start))

(begin-for-syntax
  ;; definitions are those that the signature adds where it is imported, which mention its names by their symbols.
  (struct signature (key names definitions))
  ;; What define-unit binds: a macro for the unit, which knows its import and export specifications.
  (struct known (variable imports exports)
    #:property prop:procedure
    (lambda (u stx) (syntax-case stx () [(_ . more) #`(#,(known-variable u) . more)] [_ (known-variable u)])))

  (define (lookup id ok? what)
    (define v (and (identifier? id) (syntax-local-value id (lambda () #f))))
    (if (ok? v) v (raise-syntax-error 'unit (format "expected the name of a ~a" what) id)))
  (define (head-is? stx name) (syntax-case stx () [(head . _) (eq? (syntax-e #'head) name)] [_ #f]))
  (define (operands stx) (cdr (syntax->list stx)))

  (define (key-of spec)
    (cond [(identifier? spec) (signature-key (lookup spec signature? "signature"))]
          [(head-is? spec 'tag) (map (lambda (k) (cons (syntax-e (car (operands spec))) k)) (key-of (cadr (operands spec))))]
          [(head-is? spec 'prefix) (key-of (cadr (operands spec)))]
          [else (key-of (car (operands spec)))]))

  ;; Each identifier that a specification binds, with its name in the signature.
  (define (bindings-of spec)
    (define (listed? binding) (memq (syntax-e (car binding)) (map syntax-e (cdr (operands spec)))))
    (cond [(identifier? spec)
           (map (lambda (name) (list (datum->syntax spec name spec) name)) (signature-names (lookup spec signature? "signature")))]
          [(head-is? spec 'tag) (bindings-of (cadr (operands spec)))]
          [(head-is? spec 'prefix)
           (for/list ([b (bindings-of (cadr (operands spec)))]) (cons (format-id (car b) "~a~a" (car (operands spec)) (car b)) (cdr b)))]
          [(head-is? spec 'only) (filter listed? (bindings-of (car (operands spec))))]
          [(head-is? spec 'except) (filter-not listed? (bindings-of (car (operands spec))))]
          [(head-is? spec 'rename)
           (define renamings (map syntax->list (cdr (operands spec))))
           (for/list ([b (bindings-of (car (operands spec)))])
             (cons (car (or (findf (lambda (r) (eq? (syntax-e (cadr r)) (syntax-e (car b)))) renamings) b)) (cdr b)))]
          [else (raise-syntax-error 'unit "bad signature specification" spec)]))

  ;; The definitions that come with a specification, as if they were written where its signature's name is.
  (define (definitions-of spec)
    (cond [(identifier? spec) (syntax->list (datum->syntax spec (signature-definitions (lookup spec signature? "signature")) spec))]
          [(head-is? spec 'tag) (definitions-of (cadr (operands spec)))]
          [(null? (definitions-of ((if (head-is? spec 'prefix) cadr car) (operands spec)))) '()]
          [else (raise-syntax-error 'unit "renaming or selecting from a signature with definitions is not supported by reduct" spec)]))

  ;; Returns a variable for each specification's cells, and (variable identifier name) for each binding.
  (define (wiring specs)
    (define variables (generate-temporaries specs))
    (list variables (append-map (lambda (v spec) (map (curry cons v) (bindings-of spec))) variables (syntax->list specs))))

  (define (keys-of specs) #`'#,(map key-of (syntax->list specs)))

  ;; The specifications of a known unit, as if they were written where its name is.
  (define (specs-of id part) (datum->syntax id (syntax->datum (part (lookup id known? "unit made by define-unit")))))
  (define (units-of stx) (if (head-is? stx 'link) (operands stx) (list stx))))

(define-syntax (define-signature stx)
  ;; Each element gives a list of variables and a list of definitions.
  (define (parts-of element)
    (syntax-case element ()
      [id (identifier? #'id) (list (list (syntax-e #'id)) '())]
      [(_ spec) (head-is? element 'open) (list (map (compose syntax-e car) (bindings-of #'spec)) (definitions-of #'spec))]
      [(_ [id contract] ...) (head-is? element 'contracted) (list (syntax->datum #'(id ...)) '())]
      [(_ name (field ...) option ...) (head-is? element 'struct) (apply struct-parts (syntax->datum #'(name (field ...) (option ...))))]
      [_ (or (head-is? element 'define-values) (head-is? element 'define-syntaxes)) (list '() (list element))]
      [_ (raise-syntax-error #f "this kind of element is not supported by reduct" stx element)]))
  (define (struct-parts name fields options)
    (define (named pattern . more) (apply format-symbol pattern name more))
    (define (own field) (if (pair? field) (car field) field))
    (define (given keyword) (cond [(memq keyword options) => cadr] [else #f]))
    (define make (and (not (memq '#:omit-constructor options)) (or (given '#:constructor-name) (given '#:extra-constructor-name) name)))
    (define accessors (map (lambda (field) (named "~a-~a" (own field))) fields))
    (define mutators (map (lambda (field) (and (or (pair? field) (memq '#:mutable options)) (named "set-~a-~a!" (own field)))) fields))
    (list (filter values (list* (named "struct:~a") make (named "~a?") (append accessors mutators))) '()))
  (define (define-as name key inherited inherited-definitions elements)
    (define parts (map parts-of (syntax->list elements)))
    #`(define-syntax #,name
        (signature '#,(cons (syntax-e name) key) '#,(append inherited (append-map first parts))
                   '#,(append inherited-definitions (append-map second parts)))))
  (syntax-case stx ()
    [(_ name elements) (define-as #'name '() '() '() #'elements)]
    [(_ name _ parent elements) (define-as #'name (key-of #'parent) (map cadr (bindings-of #'parent)) (definitions-of #'parent) #'elements)]))

(define-syntax (unit stx)
  (syntax-case stx ()
    [(_ imports exports first . body) (head-is? #'first 'init-depend) #'(unit imports exports . body)]
    [(_ (_ in ...) (_ out ...) body ...)
     (with-syntax ([((in-cells ...) ([source in-id in-name] ...)) (wiring #'(in ...))]
                   [((out-cells ...) ([target out-id out-name] ...)) (wiring #'(out ...))])
       #`(unit-value
          #,(keys-of #'(in ...)) #,(keys-of #'(out ...))
          (lambda ()
            (let ([out-cells (new-cells)] ...)
              (values (list out-cells ...)
                      (lambda (in-cells ...)
                        (define-import in-id (cell-ref source 'in-name)) ...
                        #,@(append-map definitions-of (syntax->list #'(in ...)))
                        (let ()
                          ;; A cell holds a thunk, so an export can be used as soon as it is defined.
                          (hash-set! target 'out-name (lambda () out-id)) ...
                          (unit-body body ...))))))))]))

(define-syntax-rule (define-import id thunk)
  (define-syntax (id stx) (syntax-case stx () [(_ . arguments) #'((thunk) . arguments)] [_ #'(thunk)])))

;; A body may end in a definition.
(define-syntax (unit-body stx)
  (syntax-case stx ()
    [(_ form ... (head . more))
     (and (identifier? #'head) (regexp-match? #rx"^(define|struct$)" (symbol->string (syntax-e #'head))))
     #'(begin form ... (head . more) (void))]
    [(_ form ...) #'(begin (void) form ...)]))

(define-syntax-rule (define-known name imports exports expression)
  (begin (define variable expression)
         (define-syntax name (known (quote-syntax variable) (quote-syntax imports) (quote-syntax exports)))))

(define-syntax-rule (define-unit name (import in ...) (export out ...) body ...)
  (define-known name (in ...) (out ...) (unit (import in ...) (export out ...) body ...)))
(define-syntax-rule (define-unit-binding name u (import in ...) (export out ...) dependency ...)
  (define-known name (in ...) (out ...) u))
(define-syntax-rule (unit-from-context spec) (unit (import) (export spec)))
(define-syntax-rule (define-unit-from-context name spec) (define-unit name (import) (export spec)))

;; Runs a unit on imports from the context, and returns its offers and a thunk for its results.
(define-syntax (run-in-context stx)
  (syntax-case stx ()
    [(_ who u (in ...))
     #'(let-values ([(offers run) (prepare 'who u)])
         (define context
           (append (let-values ([(offers run) (prepare 'who (unit-from-context in))]) (run '()) offers) ...))
         (cons offers (call-with-values (lambda () (run context)) list)))]))

(define-syntax invoke-unit
  (syntax-rules ()
    [(_ u) (invoke-unit u (import))]
    [(_ u (_ in ...)) (apply values (cdr (run-in-context invoke-unit u (in ...))))]))

(define-syntax (define-values/invoke-unit stx)
  (syntax-case stx ()
    [(_ u (_ in ...) (_ out ...))
     (with-syntax ([((cells ...) ([source id name] ...)) (wiring #'(out ...))])
       #`(begin
           (define-values (id ...)
             (let-values ([(cells ...) (apply values (connect 'define-values/invoke-unit #,(keys-of #'(out ...))
                                                              (car (run-in-context define-values/invoke-unit u (in ...)))))])
               (values ((cell-ref source 'name)) ...)))
           #,@(append-map definitions-of (syntax->list #'(out ...)))))]))

(begin-for-syntax
  (define (binding-of stx)
    (syntax-case stx ()
      [(name _ spec) (eq? (syntax-e (cadr (syntax->list stx))) ':) #`(cons 'name '#,(key-of #'spec))]
      [_ #`(cons #f '#,(key-of stx))]))
  (define (spec-of stx) (syntax-case stx () [(_ colon spec) (eq? (syntax-e #'colon) ':) #'spec] [_ stx]))

  ;; The imports that linked units do not supply to each other, and all their exports.
  (define (inferred units)
    (define (all part) (append-map (lambda (u) (syntax->list (specs-of u part))) units))
    (define exports (all known-exports))
    (define (supplied? spec) (ormap (lambda (out) (member (car (key-of spec)) (key-of out))) exports))
    (values (remove-duplicates (filter-not supplied? (all known-imports)) #:key key-of) exports)))

(define-syntax (compound-unit stx)
  (syntax-case stx ()
    [(_ (_ in ...) (_ out ...) (_ [(bound ...) u given ...] ...))
     (with-syntax ([(in ...) (map binding-of (syntax->list #'(in ...)))]
                   [((bound ...) ...) (map (lambda (b) (map binding-of (syntax->list b))) (syntax->list #'((bound ...) ...)))])
       #'(compound (list in ...) '(out ...) (list (list u (list bound ...) '(given ...)) ...)))]))

(define-syntax (compound-unit/infer stx)
  (define (link-of stx)
    (syntax-case stx ()
      [(bound u . _) #`(list u (list #,@(map binding-of (syntax->list #'bound))) #f)]
      [u #'(list u '() #f)]))
  (define (export-of out) (if (and (identifier? out) (not (signature? (syntax-local-value out (lambda () #f))))) out (key-of out)))
  (syntax-case stx ()
    [(_ (_ in ...) (_ out ...) (_ link ...))
     #`(compound (list #,@(map binding-of (syntax->list #'(in ...))))
                 '#,(map export-of (syntax->list #'(out ...)))
                 (list #,@(map link-of (syntax->list #'(link ...)))))]))

(define-syntax (define-compound stx)
  (syntax-case stx ()
    [(_ form name (import in ...) (export out ...) (link clause ...))
     (let* ([bound (append-map (lambda (c) (syntax-case c () [((b ...) . _) (syntax->list #'(b ...))] [_ '()])) (syntax->list #'(clause ...)))]
            [exported (lambda (out) (spec-of (or (findf (lambda (b) (head-is? b (syntax-e out))) bound) out)))])
       #`(define-known name #,(map spec-of (syntax->list #'(in ...))) #,(map exported (syntax->list #'(out ...)))
           (form (import in ...) (export out ...) (link clause ...))))]))
(define-syntax-rule (define-compound-unit name . parts) (define-compound compound-unit name . parts))
(define-syntax-rule (define-compound-unit/infer name . parts) (define-compound compound-unit/infer name . parts))

(define-syntax (invoke-unit/infer stx)
  (syntax-case stx ()
    [(_ units)
     (let-values ([(imports exports) (inferred (units-of #'units))])
       #`(invoke-unit (compound-unit/infer (import #,@imports) (export) (link #,@(units-of #'units))) (import #,@imports)))]))

(define-syntax (define-values/invoke-unit/infer stx)
  (define (expand units chosen)
    (let-values ([(imports exports) (inferred (units-of units))])
      (with-syntax ([(in ...) imports] [(out ...) (or chosen exports)] [(u ...) (units-of units)])
        #'(define-values/invoke-unit (compound-unit/infer (import in ...) (export out ...) (link u ...)) (import in ...) (export out ...)))))
  (syntax-case stx ()
    [(_ units) (expand #'units #f)]
    [(_ exports units) (expand #'units (operands #'exports))]))

(define-syntax (provide-signature-elements stx)
  #`(provide #,@(map car (append-map bindings-of (operands stx)))))
