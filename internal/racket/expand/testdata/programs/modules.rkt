#lang racket/base
(require "parts/shapes.rkt" (prefix-in s: (only-in "parts/shapes.rkt" [area size] square)) (submod "parts/shapes.rkt" extra)
         (rename-in (except-in racket/string string-trim) [string-join glue]) racket/include
         (for-syntax racket/base "parts/helper.rkt") "parts/postfix.rkt" "parts/old.ss")
(list (area (square 2)) (s:size (s:square 3)) (p:area (square 4)) revealed (tell) bonus (last '(1 2)) (glue '("a" "b")) eldest)
(add! 5)
total
(define-syntax (m stx) (doubled #`#,at-compile-time))
(m)
(define here 1)
(include "parts/included.rktl")
included
(module alone racket/base (provide here) (define here 'alone))
(require (rename-in 'alone [here there]))
there
(let () (local-require (only-in racket/math sqr)) (sqr 3))
(module+ main (displayln (list "main sees" here)))
(module+ main (require (prefix-in alone: (submod ".." alone))) alone:here (define included 'shadowed) included)
(module* unused #f (displayln "never runs"))
"the body ends first"
(require racket/require racket/require-syntax racket/lazy-require)
(require (filtered-in (λ (name) (and (equal? name "sgn") "sign")) racket/math) (multi-in racket (bool function)))
(define-require-syntax (just stx) (syntax-case stx () [(_ name path) #'(only-in path name)]))
(require (just set-count racket/set))
(lazy-require ["parts/shapes.rkt" ([square later-square])])
(list (sign -2) (xor #t #f) (identity 1) (set-count '(1)) (area (later-square 5)))
(require "parts/short.rkt")
(list (pairs a 1 b 2) known (cell-content (make-cell 1)))
