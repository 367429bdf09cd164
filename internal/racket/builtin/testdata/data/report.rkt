#lang racket/base
;; (show e ...) prints the results of each expression on a line, or the message of its error.
(provide show)
(define (report thunk)
  (with-handlers ([exn:fail? (lambda (e) (printf "! ~s\n" (exn-message e)))])
    (call-with-values thunk (lambda results (for ([r results]) (printf "~v " r)) (newline)))))
(define-syntax-rule (show e ...) (begin (report (lambda () e)) ...))
