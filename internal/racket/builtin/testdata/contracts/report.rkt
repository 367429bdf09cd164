#lang racket/base
;; (report expr ...) prints the values of each expression, or the whole message of its error, without folders.
(provide report)

(define (run thunk)
  (with-handlers ([exn:fail? (λ (e) (displayln (regexp-replace* #px"[^ \n(\"]*/(?=[\\w-]+[.]rkt)" (exn-message e) "")))])
    (println (call-with-values thunk (case-lambda [(v) v] [vs (cons 'values vs)])))))

(define-syntax-rule (report expr ...) (begin (run (λ () expr)) ...))
