#lang racket/base
(require (for-template racket/base))
(provide doubled)
(define (doubled e) #`(let ([v #,e]) (+ v v)))
