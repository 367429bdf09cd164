#lang racket/base
;; A macro's helper, whose templates use the run-time instance of the counter.
(require "counter.rkt" (for-template racket/base "counter.rkt"))
(provide both-counts)
(define (both-counts) #`(list #,(next!) (next!)))
(module shapes racket/base (provide (struct-out shape)) (struct shape (sides)))
