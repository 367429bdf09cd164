#lang racket
;; Each of these fails, and says why in short.
(require redex/reduction-semantics "model.rkt")

(test-equal (judgment-holds (types () (+ 1 #t) t)) #t)
(test-judgment-holds (types () 1 bool))
(test-match L e (term (if 1 2)))
(test-->> step (term (+ 1 (if (+ 1 1) 2 3))) 3)
(test-->> step (term (+ 1 1)) 3)
(displayln (with-handlers ([exn:fail? exn-message]) (term (result (num -> 3)))))

;; A rule with an effect is not run again.
(define noisy (reduction-relation L (--> number 0 (side-condition (begin (displayln "tried") #f)))))
(test--> noisy 1 0)
