;; Values that stand in for those of the graphics libraries, made from the descriptions in facts.txt.

(define made (make-hash))
(define (stand-in name description) (hash-ref! made (cons name description) (lambda () (make name description))))
(define (type-named name)
  (match (graphics-fact name)
    [(and description (cons (or 'class 'interface) _)) (stand-in name description)]
    [_ (stand-in name '(class))]))

(define (make name description)
  (match description
    [(list 'constant kind) (result kind)]
    [(list 'parameter kind) (make-parameter (result kind) #f name)]
    ['(procedure '#f) #:when (string-suffix? (symbol->string name) "?") (predicate name)]
    [(cons 'procedure kinds) (answering name kinds)]
    ['(mixin) (procedure-rename (lambda (parent) (extended name parent '())) name)]
    [(cons 'interface supertypes) (make-interface name (map type-named supertypes) '())]
    [(cons 'class supertypes)
     (define-values (parents interfaces) (partition class? (map type-named supertypes)))
     (extended name (for/fold ([nearest object%]) ([c parents]) (if (subclass? c nearest) c nearest)) interfaces supertypes)]))

(define (extended name parent interfaces [supertypes '()])
  (make-stand-in-class name parent interfaces (lambda (method) (lambda (object) (stand-in-method (cons name supertypes) method)))))

(define (stand-in-method types name)
  (match (graphics-fact (format-symbol ".~a" name))
    [#f (answering name '(void))]
    [owners (answering name (cdr (or (ormap (lambda (type) (assq type owners)) types) (car owners))))]))

(define (answering name kinds)
  (define (answer . _)
    (graphics-note name)
    (apply values (map result kinds)))
  (procedure-rename (make-keyword-procedure answer) name))

;; A predicate is true of the placeholders of its kind. One for colours, styles and the like is true of their names too.
(define ((predicate name) v . more)
  (define kind (string-trim (symbol->string name) "?" #:left? #f))
  (cond [(graphics-placeholder? v) (equal? (~a v) (~a (graphics-placeholder kind)))]
        [else (and (regexp-match? #rx"(color|mode|place|style)$" kind) (or (string? v) (symbol? v)))]))

(define (result kind)
  (match kind
    ['void (void)]
    [(list 'quote v) v]
    [(cons 'list kinds) (map result kinds)]
    [(list 'thunk kind) (lambda () (result kind))]
    [(list 'object name)
     (define type (type-named name))
     (make-object (if (class? type) type
                      (hash-ref! made name (lambda () (extended name object% (list type) (cdr (graphics-fact name)))))))]
    [(or 'element 'content 'pre-content 'block 'paragraph 'pre-flow 'pre-part 'style) (stand-in-document kind)]
    [_ (graphics-placeholder kind)]))

;; The forms that define names.

(define-syntax-rule (stand-in-define-code name option ...)
  (define-syntax-rule (name . operands) ((stand-in 'name '(procedure pict)))))

(define-syntax-rule (define-procedures [name kind] ...) (begin (define name (stand-in 'name '(procedure kind))) ...))

(define-syntax (stand-in-define-cite stx)
  (syntax-case stx ()
    [(_ cite citet bibliography . options)
     (with-syntax ([(other ...) (let loop ([options (syntax->list #'options)])
                                  (match options
                                    [(list* (app syntax-e (or '#:cite-author '#:cite-year)) name more) (cons name (loop more))]
                                    [(list* _ _ more) (loop more)]
                                    [_ '()]))])
       #'(define-procedures [cite element] [citet element] [bibliography part] [other element] ...))]))

(define-syntax-rule (stand-in-define-footnote note section option ...) (define-procedures [note element] [section part]))
