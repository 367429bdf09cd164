#lang racket/base
(provide show)

;; Prints each expression with its results, or with what it raises.
(define-syntax-rule (show e ...) (begin (report 'e (lambda () e)) ...))

(define (report form thunk)
  (define text (format "~s" form))
  (printf "~a\n  " (substring text 0 (min 70 (string-length text))))
  (with-handlers ([exn? (lambda (e) (printf "~a ~s\n" (object-name e) (exn-message e)))]
                  [void (lambda (v) (printf "raised ~s\n" v))])
    (writeln (call-with-values thunk list))))
