#lang racket/base
(provide read-syntax)
(define (read-syntax source in) (read-string 3 in))
