#lang racket/base
;; `#lang twice L` reads the body as L does, and repeats it.
(module reader racket/base
  (require syntax/module-reader)
  (provide (rename-out [read-twice read] [read-syntax-twice read-syntax]) get-info)
  (define ((repeating read) . operands)
    (syntax-case (apply read operands) ()
      [(module name language (begin form ...)) #'(module name language (begin form ... form ...))]))
  (define-values (read-twice read-syntax-twice get-info)
    (make-meta-reader 'twice "language path" lang-reader-module-paths repeating repeating values)))
