#lang racket
(require redex/reduction-semantics reduct/egison)

(define-language L
  (e ::= n x (+ e e) (par e ...))
  (E ::= hole (+ E e) (+ n E))
  (record ::= (unordered (size n) (owner x)))
  (store ::= ((x n) ...))
  (n ::= natural)
  (x ::= variable-not-otherwise-mentioned))

(define-syntax-rule (matches pattern target template)
  (sort ((term-match L [pattern (term template)]) (term target)) string<? #:key ~s))

(test-equal (matches (unordered n x ...) (a 1 b c) (n (x ...))) '((1 (a b c))))
(test-equal (matches (unordered any ... n) (1 a 2) (n any ...)) '((1 a 2) (2 1 a)))
(test-equal (matches (unordered n_1 n_2) (1 2) n_1) '(1 2))
(test-equal (matches (unordered n_1 n_2) (1 2 3) n_1) '())
(test-equal (matches (unordered n_!_1 n_!_1) (1 1) yes) '())
(test-equal (matches (unordered) () yes) '(yes))
(test-equal (matches (unordered n any ...) 1 n) '())
(test-equal (matches ((unordered x n) ...) ((a 1) (2 b)) (x ...)) '((a b)))
(test-equal (matches ((unordered x n ..._k) (any ..._k)) ((1 a 2) (p q)) x) '(a))
(test-match L record (term ((owner a) (size 1))))
(test-no-match L record (term ((size 1) (size 1))))

(define-metafunction L
  [(fetch (unordered (x n) _ ...) x) n]
  [(fetch _ _) #f])
(test-equal (term (fetch ((a 1) (b 2)) b)) 2)
(test-equal (term (fetch ((a 1) (b 2)) c)) #f)

(define-judgment-form L
  #:mode (holds I O O)
  [(holds (unordered (x n) _ ...) x n)])
(test-equal (sort (judgment-holds (holds ((a 1) (b 2)) x n) n) <) '(1 2))

(define add
  (reduction-relation
   L (--> (unordered (in-hole E (+ n_1 n_2)) e ...) ((in-hole E ,(+ (term n_1) (term n_2))) e ...))))
(test--> add (term (0 (+ 1 (+ 2 3)) (+ 4 5))) (term ((+ 1 5) 0 (+ 4 5))) (term (9 0 (+ 1 (+ 2 3)))))

;; A context may be split inside an unordered list.
(test-equal (matches (in-hole (name any_C (unordered hole x ...)) n) (a 1 b) (in-hole any_C 2)) '((a 2 b)))

;; Users' matchers
(define M (Multiset Eq))
(test-equal (matches (matching M (cons $n (cons ,(+ (term n) 1) $any))) (4 1 5 2) (n any)) '((1 (4 5)) (4 (1 2))))
(test-equal (matches (matching M (cons $x _)) (1 a a 2) x) '(a))
(test-equal (matches (x (matching M (cons $x $any))) (b (a b c)) any) '((a c)))
(test-equal (matches (matching M (cons _ _)) 7 yes) '())
(test-equal (matches (matching (Multiset (list Eq Eq)) (cons [$x 1] _)) (a (b 1) (c 1 1)) x) '(b))
(test-equal (matches ((matching M (cons $n (cons ,(term n) _))) ...) ((1 2 1) (3 3)) (n ...)) '((1 3)))
(test-equal (matches (matching (List Eq) (loop $i [1 2] (cons $n_i ...) _)) (7 8 9) (n ...)) '((7 8)))

(define-metafunction L
  [(after n any) n_next (where (matching M (cons (and ,(+ (term n) 1) $n_next) _)) any)]
  [(after _ _) #f])
(test-equal (term (after 1 (2 0 2))) 2)
(test-equal (term (after 5 (2 0 2))) #f)

(define-extended-language Twins L
  (twins ::= (matching M (cons $any_1 (cons ,(term any_1) _)))))
(test-match Twins (twins ...) (term ((a b a) (1 1))))
(test-no-match Twins twins (term (a b c)))
