#lang racket
;; Slips that Redex accepts without a word, beside things that only look like them.
(require redex/reduction-semantics)

(define-language L
  (e ::= x natural (e e) (λ x e))
  (x ::= variable-not-otherwise-mentioned))

(define-metafunction L
  depth : e -> natural
  [(depth (λ x e)) ,(add1 (term (detph e)))] ; finds unknown-function
  [(depth (e_1 e_2)) ,(max (term (depth e_1)) (term (depth e_3)))] ; finds unbound-variable
  [(depth e) 0])

(define-metafunction L
  [(swap (e_1 e_2)) (e_2 e_3)] ; finds unbound-variable
  [(swap (λ x_1 e)) (λ x_1 (swpa e))] ; finds unknown-function
  [(swap x_1) x_1 (side-condition (eq? (term x_1) (term x_2)))] ; finds unbound-variable
  [(swap (1 natural_1 e)) natural] ; finds unbound-variable
  [(swap natural_1) (λ x x) (side-condition (pair? (term (natural natural_1))))]
  [(swap e) (tagged ,(variable-not-in (term e) (term x_new)))])

(define-judgment-form L
  #:mode (small I)
  [(side-condition (< natural 10)) ; finds constant-condition
   ---
   (small natural)]
  [(side-condition ,(symbol? (term x)))
   ---
   (small x)])

(define-metafunction L
  [(body (λ x e)) e])

(define step
  (reduction-relation
   L
   (--> (e_1 e_2) (depth e_1) "measure") ; finds unextended-function
   (--> (λ x (λ x_2 e)) (body (λ x_2 e)) "peel") ; finds unextended-function
   (--> (λ x natural) (body natural) "partial")))

(define-extended-language Pairs L
  (e ::= .... (pair e e)))

(define-metafunction/extension depth Pairs
  depth* : e -> natural
  [(depth* (pair e_1 e_2)) 0])

(define more
  (extend-reduction-relation
   step Pairs
   (--> (pair e_1 e_2) (depth* e_1) "extended")
   (--> (pair natural_1 e) (depth natural_1) "old terms only")
   (--> (pair e_1 e_2) ((depth e_2)) "new terms"))) ; finds unextended-function
