#lang racket
;; The same question, decided for terms of every size.
(require redex/reduction-semantics reduct/decide "control.rkt")

(prove-progress step e #:unless answer)

(test-proved (prove-progress mended-step e #:unless answer))
(test-proved (prove-deterministic mended-step e))
(test-results)
