;; The older spellings of the mzscheme language.

(define-syntax mz-if
  (syntax-rules ()
    [(_ test then) (if test then (void))]
    [(_ test then else) (if test then else)]))

;; Every field is mutable, and any inspector but the current one makes the type transparent.
(define-syntax (mz-define-struct form)
  (syntax-case form ()
    [(_ name fields) #'(define-struct name fields #:mutable)]
    [(_ name fields inspector) #'(define-struct name fields #:mutable #:transparent)]))

(define-syntax-rule (require-for-syntax spec ...) (require (for-syntax spec ...)))

(define (make-hash-table . flags) (if (memq 'equal flags) (make-hash) (make-hasheq)))
(define hash-table? hash?)
(define hash-table-get hash-ref)
(define hash-table-put! hash-set!)
(define hash-table-remove! hash-remove!)
(define hash-table-map hash-map)
(define hash-table-for-each hash-for-each)
(define hash-table-count hash-count)
(define hash-table-copy hash-copy)
(define hash-table-iterate-first hash-iterate-first)
(define hash-table-iterate-next hash-iterate-next)
(define hash-table-iterate-key hash-iterate-key)
(define hash-table-iterate-value hash-iterate-value)
(define (make-immutable-hash-table entries . flags)
  (if (memq 'equal flags) (make-immutable-hash entries) (make-immutable-hasheq entries)))

(define list-immutable list)

(define-syntax-rule (require-for-template spec ...) (require (for-template spec ...)))
(define-syntax-rule (require-for-label spec ...) (require (for-label spec ...)))
(define-syntax-rule (provide-for-syntax spec ...) (provide (for-syntax spec ...)))
(define-syntax-rule (provide-for-label spec ...) (provide (for-label spec ...)))

(define (make-namespace [contents 'initial])
  (define namespace (make-base-empty-namespace))
  (unless (eq? contents 'empty) (namespace-require 'mzscheme namespace))
  namespace)

(define (namespace-transformer-require spec) (namespace-require (list 'for-syntax spec)))
