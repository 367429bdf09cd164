#lang racket
;; (show e ...) writes the results of each expression, or the kind of its error.
(provide show)
(define-syntax-rule (show e ...)
  (begin (writeln (with-handlers ([exn:fail:contract:blame? (lambda (x) 'blame)]
                                  [exn:fail:contract? (lambda (x) 'contract)])
                    (call-with-values (lambda () e) list)))
         ...))
