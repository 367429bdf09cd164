#lang racket
(provide (except-out (all-from-out racket) #%module-begin #%app) (rename-out [begin-with-banner #%module-begin] [reversed #%app]))
(define-syntax-rule (begin-with-banner form ...) (#%module-begin (displayln "banner") form ...))
(define-syntax-rule (reversed operand ... f) (f operand ...))
