#lang racket/base
;; (report expr ...) prints the values of each expression, or the whole message of its error, without folders.
(provide report)

(define local-parts '([#px"[^ \n(\"]*/(?=[\\w-]+[.]rkt)" ""] [#px"\\s+([(]?[\\w-]+[.]rkt)\\s+(?=\\w+[)])" " \\1 "] [#px"from: \\s+" "from: "]))

(define (run thunk)
  (with-handlers ([exn:fail? (λ (e) (displayln (regexp-replaces (exn-message e) local-parts)))])
    (println (call-with-values thunk (case-lambda [(v) v] [vs (cons 'values vs)])))))

(define-syntax-rule (report expr ...) (begin (run (λ () expr)) ...))
