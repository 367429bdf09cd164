#lang racket
;; Terms and recursion far deeper than one stack segment.
(require redex/reduction-semantics)

(define-language L
  (e ::= z x (s e) (pred e) (fun x e))
  (distinct ::= z (tag (x_!_ ...) distinct))
  (E ::= hole (s E))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (fun x e #:refers-to x))

(define depth 60000)
(define (nest wrap bottom) (for/fold ([t bottom]) ([i depth]) (wrap i t)))
(define (successors bottom) (nest (λ (_ t) `(s ,t)) bottom))

(define-metafunction L
  count : e -> natural
  [(count (s e)) ,(+ 1 (term (count e)))]
  [(count e) 0])
(define-judgment-form L
  #:mode (bottom I O)
  [(bottom z z)]
  [(bottom (s e) e_0) (bottom e e_0)]
  [(bottom (fun x e) e_0) (bottom e e_0)])
(define step (reduction-relation L (--> (in-hole E (pred (s e))) (in-hole E e))))

(test-equal (term (count ,(successors 'z))) depth)
(test-equal (judgment-holds (bottom ,(successors 'z) e) e) '(z))
(test--> step (successors '(pred (s z))) (successors 'z))
(test-equal (term (substitute ,(successors 'a) a z) #:lang L) (successors 'z))
(test-equal (alpha-equivalent? L `(fun a ,(successors 'a)) `(fun b ,(successors 'b))) #t)
(test-equal (redex-match? L distinct (nest (λ (_ t) `(tag (a b) ,t)) 'z)) #t)
(test-equal (redex-match? L distinct (nest (λ (_ t) `(tag (a b) ,t)) '(tag (a a) z))) #f)

;; Opening each of these binders would take hours if it searched the whole body.
(define binders (nest (λ (i t) `(fun ,(string->symbol (format "x~a" i)) ,t)) 'z))
(test-equal (judgment-holds (bottom ,binders e) e) '(z))
