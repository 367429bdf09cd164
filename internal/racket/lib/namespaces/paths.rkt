;; Names of modules as values.

(struct resolved-module-path (name) #:transparent)
(define (make-resolved-module-path name) (resolved-module-path name))

(define (module-path? v)
  (or (symbol? v)
      (path? v)
      (and (string? v) (relative-path? v))
      (and (list? v) (pair? v) (pair? (cdr v)) (memq (car v) '(quote lib file planet submod)) #t)))

(define (variable-reference->module-source reference)
  (let ([name (#%module-name reference)])
    (if (and name (null? (cdr name))) (car name) name)))

(define (variable-reference->resolved-module-path reference)
  (let ([name (variable-reference->module-source reference)])
    (and name (resolved-module-path name))))

(define (submodule-path parts)
  (if (null? (cdr parts)) (car parts) (cons 'submod parts)))

(define-syntax-rule (quote-module-path name ...)
  (submodule-path (append (#%module-name (#%variable-reference)) '(name ...))))

(define-syntax-rule (quote-module-name) (variable-reference->module-source (#%variable-reference)))

(define-syntax-rule (define-runtime-module-path name path)
  (define name (resolved-module-path (#%resolve-module (quote-syntax path)))))

(define-syntax-rule (define-runtime-module-path-index name path)
  (define name (resolved-module-path (#%resolve-module (datum->syntax #f path (quote-syntax path))))))

(define-syntax-rule (runtime-require path) (begin))
