#lang racket
;; The asynchronous pi-calculus, without restriction. A system is a multiset of processes, so no
;; rule has to spell out where in it the sender and the receiver stand.
(require redex/reduction-semantics reduct/egison)
(provide Pi step)

(define-language Pi
  (P Q ::= (send x y) (receive x y P) (serve x y P) (par P ...))
  (system ::= (P ...))
  (x y z ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (receive x y P #:refers-to y)
  (serve x y P #:refers-to y))

(define step
  (reduction-relation
   Pi
   #:domain system
   (--> (unordered (send x z) (receive x y P) Q ...) ((substitute P y z) Q ...) "communicate")
   (--> (unordered (send x z) (serve x y P) Q ...) ((substitute P y z) (serve x y P) Q ...) "serve")
   (--> (unordered (par P ...) Q ...) (P ... Q ...) "spawn")))

(module+ test
  (default-language Pi)

  ;; Two senders race for one receiver.
  (test--> step
           (term ((send a one) (receive a v (send out v)) (send a two)))
           (term ((send out one) (send a two)))
           (term ((send out two) (send a one))))

  ;; A channel's name travels, and is then used.
  (test-->> step
            (term ((receive a reply (send reply done))
                   (par (receive b v (send out v)) (send a b))))
            (term ((send out done))))

  ;; A server outlives its request.
  (test-->> step
            (term ((serve echo k (send k k)) (send echo c)))
            (term ((send c c) (serve echo k (send k k)))))

  (test--> step (term ((send a b) (receive b v (par)))))
  (test-results))
