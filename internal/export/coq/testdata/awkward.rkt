#lang racket
;; Awkward names, atoms and shapes, all of which have a readable form.
(require redex/reduction-semantics)

(define-language term
  (t ::= 1.5 -3 2/3 "s" #\a #:k () (t ... t ...) (name y (t t)) ((t ..._1) ..._2)
     (variable-prefix q) (variable-except a b) (hide-hole hole))
  (S O I ::= (S S) (in-hole context 1) nil)
  (context ::= (cross t)))

(define-language B
  (e ::= x (e e) (λ (x ...) e))
  (C ::= hole (λ (x ...) C) (C e))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (λ (x ...) e #:refers-to (shadow x ...)))

(define bool
  (reduction-relation
   B
   (--> (in-hole C (in-hole (name k (hole e)) (λ () e_1))) (C k (in-hole k e_1)) "rec")
   (--> ((in-hole C x) (in-hole C x)) x "ind")
   (--> ((in-hole C x) ...) ((in-hole C 1) ...))
   (--> ((x_!_1 ...) ...) 1)
   (--> (((x ...) ...) ((x ...) ...)) (x ... ...) (where (λ (x_1) e) (length)) (where/error natural 1))))

(define-metafunction B
  [(length) (λ (a) a)])

(define-metafunction B
  map : any ... -> any #:pre #t
  [(map) 0]
  [(map e ...) (map (length) e ...) (where #t (d))]
  [(map 1 2) 3 (judgment-holds (t1 1 any))])

(define-judgment-form B
  #:mode (d)
  [(d)])

(define-judgment-form B
  #:mode (t1 I O)
  [(t1 (e ...) ((x e_1) ...)) (t1 e (λ (x) e_1)) ... (d)])
