#lang racket
;; Environments as immutable tables, counts in a mutable one, and sets of names.
(define names (for/list ([i 200]) (string->symbol (format "x~a" i))))
(define counts (make-hash))
(define (trial seed)
  (define env (for/fold ([env (hash)]) ([name (in-list names)] [i (in-naturals seed)]) (hash-set env name i)))
  (define odd (for/set ([(name value) (in-hash env)] #:when (odd? value)) name))
  (for/sum ([name (in-list names)])
    (hash-update! counts (list name (modulo seed 5)) add1 0)
    (if (set-member? odd name) (hash-ref env name) 0)))
(define start (current-inexact-milliseconds))
(displayln (for/sum ([seed (in-range 3000)]) (trial seed)))
(eprintf "~a\n" (- (current-inexact-milliseconds) start))
