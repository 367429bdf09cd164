#lang racket
;; Delimited control. The base language has reset alone; one extension adds Danvy and Filinski's
;; shift, and another replaces that rule by Felleisen's control, which leaves out one delimiter.
(require redex/reduction-semantics)
(provide Delimited shift-step control-step)

(define-language Core
  (e ::= v x (e e) (+ e e) (reset e))
  (v ::= integer (λ (x) e))
  (M ::= hole (M e) (v M) (+ M e) (+ v M)) ; up to the nearest reset
  (E ::= M (in-hole M (reset E)))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (λ (x) e #:refers-to x))

(define-extended-language Delimited Core
  (e ::= .... (capture x e))
  #:binding-forms
  (capture x e #:refers-to x))

(define core
  (reduction-relation
   Core
   (--> ((λ (x) e) v) (substitute e x v) "β")
   (--> (+ integer_1 integer_2) ,(+ (term integer_1) (term integer_2)) "+")
   (--> (reset v) v "return")))

(define shift
  (extend-reduction-relation
   core Delimited
   (--> (reset (in-hole M (capture x e)))
        (reset (substitute e x (λ (x_arg) (reset (in-hole M x_arg)))))
        (fresh x_arg)
        "capture")))

(define control
  (extend-reduction-relation
   shift Delimited
   (--> (reset (in-hole M (capture x e)))
        (reset (substitute e x (λ (x_arg) (in-hole M x_arg))))
        (fresh x_arg)
        "capture")))

(define shift-step (context-closure shift Delimited E))
(define control-step (context-closure control Delimited E))

;; The second capture runs inside the continuation of the first.
(define-term nested (reset (+ (capture k (+ 100 (k 1))) (capture j 2))))

(module+ test
  (for ([step (list shift-step control-step)])
    (test-->> step (term (+ 1 (reset (+ 10 (capture k 5))))) 6)
    (test-->> step (term (+ 1 (reset (+ 10 (capture k (k (k 5))))))) 26)
    (test-->> step (term (reset (+ 1 (reset (+ 10 (capture k 0)))))) 1))
  (test-->> shift-step (term nested) 102)
  (test-->> control-step (term nested) 2)
  (test-equal (reduction-relation->rule-names control) '(β + return capture))
  (test-results))

(module+ main
  (apply-reduction-relation* shift-step (term nested))
  (apply-reduction-relation* control-step (term nested)))
