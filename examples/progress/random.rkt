#lang racket
;; The question of prove.rkt, put to random terms. Whether they find the stuck one is luck, and a
;; run that finds none shows nothing about the terms that it did not try.
(require redex/reduction-semantics "control.rkt")

(define (progresses? relation t)
  (or (redex-match? Control answer t)
      (pair? (apply-reduction-relation relation t))))

(module+ main
  (for ([seed (in-range 1 6)])
    (random-seed seed)
    (println (redex-check Control e #:ad-hoc (progresses? step (term e)) #:attempts 10000 #:print? #f))))

(module+ test
  (redex-check Control e (progresses? mended-step (term e))))
