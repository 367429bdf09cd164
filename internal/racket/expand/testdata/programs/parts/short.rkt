#lang racket/base
;; syntax/parse/define brings syntax/parse along, for syntax.
(require syntax/parse/define (for-syntax racket/base))
(provide pairs known)
(define-simple-macro (pairs (~seq k:id v) ...) '((k . v) ...))
(define-syntax setting 7)
(define-syntax known (let ([n (syntax-local-value #'setting)]) (syntax-parser [_ #`#,n])))
