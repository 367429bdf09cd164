#lang racket/base
(provide next! (struct-out token))
(define count 0)
(define (next!) (set! count (add1 count)) count)
(struct token (text))
