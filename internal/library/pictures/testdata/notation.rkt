#lang racket
(require redex pict)

(define-language L
  (e ::= x n (λ (x ...) e) (e e ...) (side-condition (neg n_1) (> (term n_1) 0)))
  (tau ::= int (-> tau tau))
  (E ::= hole (E e ...))
  (n ::= integer)
  (x y ::= variable-not-otherwise-mentioned))

(define-extended-language M L
  (e ::= .... (pair e e) "text"))

(define-metafunction L
  size : e ... -> n or #f
  [(size x_!_1 x_!_1) 2]
  [(size (name whole (e_1 e_′ ..._k)) _) ,(* 2 (+ (term (size e_1)) 1)) (where/hidden any whole)]
  [(size e_1^a) n (where n (size e_1^a e_1^a)) (side-condition (not (member (term n) '(1 2))))])

(define-judgment-form L
  #:mode (⊢ I I O)
  #:contract (⊢ any e tau)
  [(⊢ any e_i tau_i) ... (side-condition (size e))
   ---- "app"
   (⊢ any (e e_i ...) int)])

(define-judgment-form L
  #:mode (steps I O)
  [(steps e e)])

(define basic
  (reduction-relation
   L
   (==> ((λ (x) e) e_2) (substitute e x y) (fresh y) β)
   (--> (in-hole E (neg n)) ,(let ([m (term n)]) (- m)) (judgment-holds (steps n n)))
   with
   [(--> (in-hole E a) (in-hole E b)) (==> a b)]))

(define anywhere (compatible-closure (reduction-relation M (--> (pair e_1 e_2) e_1 first)) M e))

;; Never called: its rewriters count all the same, but for the one with a local variable.
(define (figure sign)
  (with-compound-rewriters
   (['steps (λ (lws) (list "" (third lws) (hbl-append (text " ⇓") (text "s" '(subscript . roman)) (blank 4)) (fourth lws) ""))]
    ['neg (λ (lws) (list sign (third lws)))]
    ['-> (λ (lws) (list (first lws) (third lws) (just-after " ⊸ " (third lws)) (fourth lws) (fifth lws)))]
    ['pair (λ (lws) (list (standard-fish 10 10)))])
   (render-language L)))

(define (with-integers thunk) (with-atomic-rewriter 'int "ℤ" (thunk)))
