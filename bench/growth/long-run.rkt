#lang racket/base
;; Many steps, each with a new term, a new call and a fresh name. Memory should not grow.
(require redex/reduction-semantics "../workloads/timed.rkt")

(define-language L
  (e ::= x (fun x e) (count natural e))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (fun x e #:refers-to x))
(define-metafunction L
  less : natural -> natural
  [(less natural) ,(- (term natural) 1)])
(define down
  (reduction-relation L
    (--> (count natural (fun x e)) (count (less natural) (fun x e)) (side-condition (> (term natural) 0)))))
(timed (λ () (length (apply-reduction-relation* down `(count ,(size 200000) (fun a a))))))
