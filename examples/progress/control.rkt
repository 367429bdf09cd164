#lang racket
;; A small dynamic language with exceptions, labelled breaks and equality. Every misuse throws, so
;; no term should ever be stuck. There is one slip, which random.rkt may miss and prove.rkt finds.
(require redex/reduction-semantics)
(provide Control step mended-step)

(define-language Control
  (e ::= v x (call e e) (let x e e) (seq e e) (if e e e) (while e e)
     (add e e) (less e e) (not e) (cons e e) (head e) (tail e) (same e e)
     (throw e) (catch e x e) (finally e e) (label l e) (break l e))
  (v ::= n b nil (fun x e) (pair v v))
  (n ::= integer)
  (b ::= boolean)
  (x ::= variable-not-otherwise-mentioned)
  (l ::= string) ; a label, which substitution must leave alone
  (atom ::= n b nil)
  (not-n ::= b nil (fun x e) (pair v v))
  (not-b ::= n nil (fun x e) (pair v v))
  (not-fun ::= n b nil (pair v v))
  (not-pair ::= n b nil (fun x e))

  ;; One layer that no jump cares about.
  (P ::= (call hole e) (call v hole) (let x hole e) (seq hole e) (if hole e e)
     (add hole e) (add v hole) (less hole e) (less v hole) (not hole)
     (cons hole e) (cons v hole) (head hole) (tail hole) (same hole e) (same v hole)
     (throw hole) (break l hole))
  (E ::= hole (in-hole P E) (catch E x e) (finally E e) (label l E))
  ;; What a throw passes through, and what a break passes through.
  (T ::= hole (in-hole P T) (label l T))
  (B ::= hole (in-hole P B) (catch B x e))

  (answer ::= v (in-hole T (throw v)) (in-hole B (break l v)))
  #:binding-forms
  (fun x e #:refers-to x)
  (let x e_1 e_2 #:refers-to x)
  (catch e_1 x e_2 #:refers-to x))

(define step
  (reduction-relation
   Control #:domain e
   (==> x (throw nil) "unbound")
   (==> (call (fun x e) v) (substitute e x v) "call")
   (==> (call not-fun v) (throw not-fun) "call-error")
   (==> (let x v e) (substitute e x v) "let")
   (==> (seq v e) e "seq")
   (==> (if #t e_1 e_2) e_1 "if-true")
   (==> (if #f e_1 e_2) e_2 "if-false")
   (==> (if not-b e_1 e_2) (throw not-b) "if-error")
   (==> (while e_1 e_2) (if e_1 (seq e_2 (while e_1 e_2)) nil) "while")
   (==> (add n_1 n_2) ,(+ (term n_1) (term n_2)) "add")
   (==> (add not-n v) (throw not-n) "add-left")
   (==> (add n not-n) (throw not-n) "add-right")
   (==> (less n_1 n_2) ,(< (term n_1) (term n_2)) "less")
   (==> (less not-n v) (throw not-n) "less-left")
   (==> (less n not-n) (throw not-n) "less-right")
   (==> (not v) (if v #f #t) "not")
   (==> (cons v_1 v_2) (pair v_1 v_2) "cons")
   (==> (head (pair v_1 v_2)) v_1 "head")
   (==> (head not-pair) (throw not-pair) "head-error")
   (==> (tail (pair v_1 v_2)) v_2 "tail")
   (==> (tail not-pair) (throw not-pair) "tail-error")
   (==> (same atom_1 atom_2) ,(equal? (term atom_1) (term atom_2)) "same-atoms")
   ;; Pairs are rotated until their heads are atoms, so that a comparison needs no stack.
   (==> (same (pair (pair v_1 v_2) v_3) (pair (pair v_4 v_5) v_6))
        (same (pair v_1 (pair v_2 v_3)) (pair v_4 (pair v_5 v_6))) "same-rotate")
   (==> (same (pair not-pair v_1) (pair v_2 v_3)) (if (same not-pair v_2) (same v_1 v_3) #f) "same-heads")
   (==> (same (pair (pair v_1 v_2) v_3) (pair atom v_4)) #f "same-uneven")
   (==> (same atom (pair v_1 v_2)) #f "same-atom-pair")
   (==> (same (pair v_1 v_2) atom) #f "same-pair-atom")
   (==> (same (fun x e) v) (throw (fun x e)) "same-fun-left")
   (==> (same (pair v_1 v_2) (fun x e)) (throw (fun x e)) "same-pair-fun")
   (==> (same atom (fun x e)) (throw (fun x e)) "same-fun-right")
   (==> (catch v x e) v "catch-value")
   (==> (catch (in-hole T (throw v)) x e) (let x v e) "catch-throw")
   (==> (finally v e) (seq e v) "finally-value")
   (==> (finally (in-hole T (throw v)) e) (seq e (throw v)) "finally-throw")
   (==> (finally (in-hole B (break l v)) e) (seq e (break l v)) "finally-break")
   (==> (label l v) v "label-value")
   (==> (label l_1 (in-hole B (break l_2 v))) (arrive l_1 l_2 v) "label-break")
   with
   [(--> (in-hole E from) (in-hole E to)) (==> from to)]))

(define-metafunction Control
  arrive : l l v -> e
  [(arrive l l v) v]
  [(arrive l_1 l_2 v) (break l_2 v)])

;; The slip is in the cases of same: none has a pair at the head of the left side and a function
;; at the head of the right.
(define mended-step
  (extend-reduction-relation
   step Control #:domain e
   (--> (in-hole E (same (pair (pair v_1 v_2) v_3) (pair (fun x e) v_4)))
        (in-hole E (throw (fun x e))) "same-head-fun")))
