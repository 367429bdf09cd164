#lang racket/base
;; (show expr ...) prints each expression with its values, or with the first line of its error.
(provide show)

(define (report source thunk)
  (printf "~s =>" source)
  (with-handlers ([exn:fail? (λ (e) (printf " error: ~a" (car (regexp-split #rx"\n" (exn-message e)))))])
    (for ([v (call-with-values thunk list)]) (printf " ~v" v)))
  (newline))

(define-syntax-rule (show expr ...) (begin (report 'expr (λ () expr)) ...))
