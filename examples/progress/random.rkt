#lang racket
;; Ten thousand random terms for each of five seeds. Whether they find the stuck term is luck, and
;; a run that prints #t shows nothing about the terms that it did not try.
(require redex/reduction-semantics "control.rkt")

(define (progresses? t)
  (or (redex-match? Control answer t)
      (pair? (apply-reduction-relation step t))))

(for ([seed (in-range 1 6)])
  (random-seed seed)
  (println (redex-check Control e #:ad-hoc (progresses? (term e)) #:attempts 10000 #:print? #f)))
