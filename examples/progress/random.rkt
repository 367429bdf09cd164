#lang racket
;; The question of prove.rkt, put to terms drawn from the grammar. So few are stuck that most runs
;; of 10,000 miss the slip, and a miss shows nothing about the terms that were not drawn.
(require redex/reduction-semantics "control.rkt")

(define (progresses? relation t)
  (or (redex-match? Control answer t)
      (pair? (apply-reduction-relation relation t))))

(module+ main
  (for ([seed (in-range 1 6)])
    (random-seed seed)
    (define stuck (for/sum ([_ 10000]) (if (progresses? step (generate-term Control e 5)) 0 1)))
    (printf "seed ~a: ~a of 10000 terms are stuck\n" seed stuck)))

(module+ test
  (redex-check Control e (progresses? mended-step (term e))))
