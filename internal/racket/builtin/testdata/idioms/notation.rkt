#lang racket
;; The macros with which models give themselves a notation.
(require racket/require racket/stxparam syntax/macro-testing
         (subtract-in racket/list racket/base)
         (for-meta 1 racket/base racket/syntax racket/sequence racket/stxparam-exptime syntax/parse))

(module language racket/base
  (provide (combine-out #%module-begin #%app #%datum +) (rename-out [interaction #%top-interaction]))
  (define-syntax-rule (interaction . form) (#%top-interaction . (list 'result form))))
(define-namespace-anchor here)
(eval '(#%top-interaction . (+ 1 2)) (namespace-anchor->namespace here))

(begin-for-syntax
  (struct operator (arity))
  (define-syntax-class rule
    (pattern (left (~literal =>) right (~optional (~seq #:name name:identifier) #:defaults ([name #'anonymous]))))))

(define-syntax plus (operator 2))
(define-syntax (arity-of stx)
  (syntax-parse stx [(_ (~var op (static operator? "an operator"))) #`#,(operator-arity (attribute op.value))]))
(arity-of plus)
(with-handlers ([exn:fail? (λ (e) (regexp-match* #rx"expected an operator" (exn-message e)))])
  (convert-compile-time-error (arity-of car)))

(define-syntax (rules stx)
  (syntax-parse stx
    [(_ r:rule ...)
     (define/with-syntax table (generate-temporary 'table))
     (define/with-syntax (label ...) (for/list ([name (in-syntax #'(r.name ...))]) (format-symbol "E-~a" name)))
     (syntax-track-origin
      (quasisyntax/loc stx
        (let ([table (list (~@ 'label '(r.left r.right)) ...)])
          (list* (unsyntax (syntax-line stx)) (unsyntax-splicing (list (syntax-local-phase-level) #'table)))))
      stx (car (syntax-e stx)))]))
(rules [a => b #:name beta] [c => d])

(define-syntax (with-it stx)
  (syntax-case stx ()
    [(_ value body) (with-syntax ([it (syntax-local-introduce #'it)]) (syntax/loc stx (let ([it value]) body)))]))
(with-it 20 (+ it 1))

(define-syntax-parameter depth 0)
(define-syntax (current-depth stx) (quasisyntax (unsyntax (syntax-parameter-value #'depth))))
(list (current-depth) (syntax-parameterize ([depth 2]) (current-depth)))

(define-syntax (defined-names stx)
  (define context (syntax-local-make-definition-context))
  (syntax-case (local-expand (cadr (syntax-e stx)) (list (gensym)) (list #'define-values) context) ()
    [(_ (name ...) _)
     (begin (syntax-local-bind-syntaxes (syntax->list #'(name ...)) #f context)
            #`'#,(for/list ([id (in-syntax #'(name ...))])
                   (list id (identifier-binding (internal-definition-context-introduce context id)))))]))
(defined-names (define (step e) e))

(let* ([stx (quote-syntax (λ (x) x))]
       [place (srcloc (syntax-source stx) (syntax-line stx) (syntax-column stx) (syntax-position stx) (syntax-span stx))])
  (list (srcloc? place) (file-name-from-path (srcloc-source place)) (cddr (vector->list (struct->vector place)))))
(parameterize ([current-namespace (make-base-namespace)])
  (list (syntax->datum (expand '(if (and) (let ([x 1]) x) 2)))
        (and (memq 'car (namespace-mapped-symbols)) #t)))
(let ([self (#%variable-reference)])
  (list (file-name-from-path (variable-reference->module-source self))
        (file-name-from-path (resolved-module-path-name (variable-reference->resolved-module-path self)))))
