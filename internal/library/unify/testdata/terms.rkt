#lang racket
(require redex/reduction-semantics reduct/unify)

(test-equal (ho-unify '()) '(ok ()))
(test-equal (ho-unify '(((f 1 2) (?X 2))) #:policy 'approximate) '(ok ((?X (f 1)))))
(test-equal (ho-unify '((a a) ((f 1 2) (?X 2))) #:policy 'strict) '(fail 2))
(test-equal (ho-unify '(((f 1 2) (?X 2)))) '(suspended))
(test-equal (ho-unify '(((λ (a b) (?F b a)) g))) '(ok ((?F (lambda (x) (lambda (y) (g y x)))))))
(test-equal (ho-unify '(((f "s" 1.5 #t) (f ?B ?A #t)))) '(ok ((?A 1.5) (?B "s"))))
;; Neither a constant nor an unknown of the problem is captured by a name in the answer.
(test-equal (ho-unify '((?F (lambda (a) (x a a))))) '(ok ((?F (lambda (y) (x y y))))))
(test-equal (ho-unify '((?H1 (f ?X)))) '(ok ((?H1 (f ?H2)) (?X ?H2))))
;; An unknown that reduction discards is still listed.
(test-equal (ho-unify '((((lambda (x) a) ?X) a))) '(ok ((?X ?H1))))

(define-language Many
  (e ::= x v (e e ...) (fst e) (record (x e) ...) (nu x e) (letrec ((x e) ...) e))
  (v ::= (fun ((x τ) ...) e) succ)
  (τ ::= int bool)
  (x ::= (variable-prefix v))
  #:binding-forms
  (nu x e #:refers-to x)
  (letrec ((x e_x) ...) #:refers-to (shadow x ...) e #:refers-to (shadow x ...)))
(define-lambda-notation many Many #:application (e_0 e_1 ...) #:abstraction (fun ((x τ) ...) e))
(define (unify a b) (ho-unify `((,a ,b)) #:notation many #:policy 'approximate))

(test-equal (lambda-notation? many) #t)
(test-equal (unify '((fun ((va int) (vb bool)) (vf vb va)) v1 v2) '?X) '(ok ((?X (vf v2 v1)))))
(test-equal (unify '(fun ((va int) (vb bool)) va) '?X) '(ok ((?X (fun ((va int)) (fun ((vb bool)) va))))))
(test-equal (unify '((fun ((va int)) (fun ((vb int)) va)) vb) '?X) '(ok ((?X (fun ((vb1 int)) vb)))))
;; succ is a term, and fst only a keyword.
(test-equal (unify '(fun ((va int)) (succ va)) '?X) '(ok ((?X succ))))
(test-equal (unify '(fun ((va int)) (fst va)) '?X) '(ok ((?X (fun ((va int)) (fst va))))))
(test-equal (unify '(?F v1) '(succ v1)) '(ok ((?F succ))))
(test-equal (unify '(?F v1) '(fst v1)) '(fail 1))
(test-equal (unify '(record (?L v1)) '(record (vl ?V))) '(ok ((?L vl) (?V v1))))
(test-equal (unify '(record (vl v1)) '(record (vl v1) (vk v2))) '(fail 1))
(test-equal (unify '(vf) 'vf) '(fail 1))
;; Other binders hold up to alpha, and never shrink.
(test-equal (unify '(nu va (vf va)) '?X) '(ok ((?X (nu va (vf va))))))
(test-equal (unify '(nu va (?P va)) '(nu vb (fst vb))) '(ok ((?P (fun ((v _)) (fst v))))))
(test-equal (unify '(letrec ((va vb) (vb (?F va))) va) '(letrec ((vc vd) (vd (succ vc))) vc)) '(ok ((?F succ))))
(test-equal (unify '(letrec ((va vb) (vb va)) va) '(letrec ((vc vd) (vd vc)) vd)) '(fail 1))
