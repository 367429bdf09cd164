#lang racket
;; The word problem for groups. Knuth and Bendix's ten rules are confluent and terminating, so an
;; equation holds in every group exactly when its two sides are convertible.
(require redex/reduction-semantics reduct/rewrite)

(define-language Group
  (g ::= 1 x (· g g) (inv g))
  (x ::= variable-not-otherwise-mentioned))

(define-rewrite-system group Group
  (--> (· 1 g) g)
  (--> (· g 1) g)
  (--> (· (· g_1 g_2) g_3) (· g_1 (· g_2 g_3)))
  (--> (· (inv g) g) 1)
  (--> (· g (inv g)) 1)
  (--> (· (inv g_1) (· g_1 g_2)) g_2)
  (--> (· g_1 (· (inv g_1) g_2)) g_2)
  (--> (inv 1) 1)
  (--> (inv (inv g)) g)
  (--> (inv (· g_1 g_2)) (· (inv g_2) (inv g_1))))

;; Commutativity cannot be a rule, since it would never stop. Matching modulo it takes its place.
(define-rewrite-system abelian Group
  #:ac (· 1)
  (--> (· g (inv g)) 1)
  (--> (inv 1) 1)
  (--> (inv (inv g)) g)
  (--> (inv (· g_1 g_2)) (· (inv g_1) (inv g_2))
       (not-convertible g_1 1) (not-convertible g_2 1)))

(define-metafunction Group
  commutator : g g -> g
  [(commutator g_1 g_2) ,(normalize group (term (· (· (inv g_1) (inv g_2)) (· g_1 g_2))))])

(define-metafunction Group
  conjugate : g g -> g
  [(conjugate g_1 g_2) (· (inv g_2) (· g_1 g_2))])

(module+ test
  (test-equal (normalize group (term (inv (· (inv a) (· a (inv b)))))) (term b))
  (test-equal (term (commutator a b)) (term (· (inv a) (· (inv b) (· a b)))))
  (test-equal (convertible? group (term (commutator a b)) 1) #f)
  (test-equal (convertible? abelian (term (commutator a (· b c))) 1) #t)
  ;; The Hall-Witt identity.
  (test-equal
   (normalize group
              (term (· (conjugate (commutator (commutator a (inv b)) c) b)
                       (· (conjugate (commutator (commutator b (inv c)) a) c)
                          (conjugate (commutator (commutator c (inv a)) b) a)))))
   1)
  (test-results))
