#lang racket/base
(provide shown)
(define hidden 1)
(define (shown #:k k) (+ hidden k))
