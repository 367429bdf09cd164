#lang racket
;; An inherited rule matches in the extension, but substitutes in the language that it was written for.
(require redex/reduction-semantics)

(define-language Base
  (e ::= x natural (fn x e) (e e))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (fn x e #:refers-to x))
(define-extended-language More Base
  (e ::= .... (let x e e) (neg e))
  (extra ::= none)
  #:binding-forms (let x e_1 e_2 #:refers-to x))

(define (in-more?) (and (memq 'extra (language-nts (default-language))) #t))
(define (show t) (displayln (regexp-replace* #rx"«[0-9]+»" (~s t) "«»")))

(define beta
  (reduction-relation Base
    (--> ((fn x e_1) e_2) (substitute e_1 x e_2))
    (--> 0 ,(in-more?) (side-condition (in-more?)))))
(define-metafunction Base
  [(call (fn x e_1) e_2) (substitute e_1 x e_2)])
(define-metafunction/extension call More
  [(call+ 0 e) e])
(define-judgment-form Base #:mode (step I O)
  [(step ((fn x e_1) e_2) (substitute e_1 x e_2))])
(define-extended-judgment-form More step #:mode (step+ I O))

(for ([f '((fn a (fn b (a b))) (fn a (fn b (neg a))) (fn a (let a a a)) (fn a (let z 1 a)))])
  (define t (list f 'z))
  (show (list (apply-reduction-relation (extend-reduction-relation beta More) t)
              (apply-reduction-relation (compatible-closure beta More e) t)
              (term (call+ ,f z))
              (judgment-holds (step+ ,t e) e))))
(apply-reduction-relation (extend-reduction-relation beta More) 0)

;; So a name can be captured.
(test-equal (term (call+ (fn a (let z 1 a)) z)) (term (let z 1 z)))

;; The context of a shortcut keeps its binders' names, whether or not the relation has an escape.
(define-extended-language Machine More (E ::= hole (let x E e)))
(define-syntax-rule (negation result)
  (reduction-relation Machine (==> (neg natural) result) with [(--> (in-hole E from) (in-hole E to)) (==> from to)]))
(show (apply-reduction-relation (negation 0) '(let a (neg 0) a)))
(show (apply-reduction-relation (negation ,0) '(let a (neg 0) a)))
