;; Forms that name a module, or reach into one, at run time.

(define (module-path? v)
  (define (relative? text) (regexp-match? #px"^[-+\\w.%]+(/[-+\\w.%]+)*$" text))
  (match v
    [(? symbol?) (regexp-match? #px"^[-+\\w%]+(/[-+\\w%]+)*$" (symbol->string v))]
    [(? string?) (relative? v)]
    [(list 'quote (? symbol?)) #t]
    [(list 'file (? path-string? (? string?))) #t]
    [(list 'lib (? string? (? relative?)) ..1) #t]
    [(list 'planet _ ..1) #t]
    [(list 'submod (or "." ".." (? module-path?)) (or ".." (? symbol?)) ...) #t]
    [_ (path? v)]))

(define-syntax-rule (index-from-here path)
  (module-path-index-join path (variable-reference->module-path-index (#%variable-reference))))

(define (name-within here submodules)
  (resolved-module-path-name
   (module-path-index-resolve (module-path-index-join (list* 'submod "." submodules) here))))

(define (name->path name)
  (cond [(pair? name) (list* 'submod (name->path (car name)) (cdr name))]
        [(symbol? name) (list 'quote name)]
        [else name]))

(define-syntax-rule (quote-module-name submodule ...)
  (let ([here (variable-reference->resolved-module-path (#%variable-reference))])
    (if here (name-within here '(submodule ...)) 'top-level)))

(define-syntax-rule (quote-module-path submodule ...)
  (let ([name (quote-module-name submodule ...)])
    (if (eq? name 'top-level) name (name->path name))))

(define-syntax-rule (define-runtime-module-path name path)
  (define name (module-path-index-resolve (index-from-here 'path))))

(define-syntax-rule (define-runtime-module-path-index name path) (define name (index-from-here path)))

(define-syntax-rule (runtime-require path) (begin))

(define (dynamic-require/expose path name)
  (dynamic-require path #f)
  (eval name (module->namespace path)))

(define-syntax-rule (require/expose path (name ...))
  (begin (require (only-in path))
         (define-values (name ...)
           (parameterize ([current-namespace (variable-reference->empty-namespace (#%variable-reference))])
             (values (dynamic-require/expose (index-from-here 'path) 'name) ...)))))

(define (on-first-call reference path name)
  (define target (delay (#%require-from reference path name)))
  (procedure-rename
   (make-keyword-procedure
    (lambda (keywords given . arguments) (keyword-apply (force target) keywords given arguments)))
   name))

(define-syntax define-lazily
  (syntax-rules ()
    [(_ path (original local)) (define local (on-first-call (#%variable-reference) 'path 'original))]
    [(_ path name) (define-lazily path (name name))]))

(define-syntax-rule (require-lazily path import ...) (begin (define-lazily path import) ...))
(define-syntax-rule (lazy-require [path (import ...)] ...) (begin (require-lazily path import ...) ...))

;; The module is loaded at once, which only costs time.
(define-syntax-rule (lazy-require-syntax [path (import ...)] ...)
  (require (only-in path import ...) ...))

(define (check-module-form form expected source)
  (syntax-case (and (not (eof-object? form)) form) ()
    [(head name . rest)
     (and (eq? (syntax-e #'head) 'module) (identifier? #'name))
     (datum->syntax form (list* (namespace-module-identifier) #'name #'rest) form form)]
    [_ (and source
            (error 'load-handler "expected a `module' declaration, but found ~a\n  file: ~a"
                   (if (eof-object? form) "end-of-file" "something else") source))]))
