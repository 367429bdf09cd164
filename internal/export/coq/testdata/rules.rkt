#lang racket
;; The forms of Redex, each with questions whose answers Coq must find too.
(require redex/reduction-semantics)

(define-language Base
  (e ::= x v (e e ...) (let* ([x e] ...) e) (match e p e) (call/cc e))
  (v ::= number (λ (x ...) e) (cont (hide-hole E)))
  (p ::= x (pair p p))
  (E ::= hole (v ... E e ...) (call/cc E))
  (even ::= (side-condition natural_1 (even? (term natural_1))))
  (x y ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (λ (x ...) e #:refers-to (shadow x ...))
  (let* ([x e] #:...bind (clauses x (shadow clauses x))) e_body #:refers-to clauses)
  (match e_1 p e_2 #:refers-to p)
  (pair p_1 p_2) #:exports (shadow p_1 p_2))

(define-term two 2)

(define-metafunction Base
  [(shapes (x ...) ((number ...) ...))
   (((x x ...) ...) (number ... ...) ((x ,(length (term (x ...)))) ...) ,@(term (x ...)) two)])
(term (shapes (a b) ((1 2) () (3))))

(define-metafunction Base
  classify : any ... -> any
  [(classify (even ...)) evens]
  [(classify (x_!_1 ...)) distinct]
  [(classify (any_1 ..._n) (any_2 ..._n)) same-length]
  [(classify (any_1 ..._!_n) (any_2 ..._!_n)) other-length]
  [(classify (variable-prefix tmp) string boolean (variable-except a)) classes]
  [(classify any ...) none])
(term ((classify (2 4)) (classify (2 3)) (classify (a b)) (classify (a a)) (classify (1) (2)) (classify (1) ())
       (classify tmp1 "s" #t b) (classify tmp1 "s" #t a)))

(define-metafunction Base
  [(size (any ...)) ,(apply + (map (λ (t) (term (size ,t))) (term (any ...))))]
  [(size any) 1])
(define-metafunction/extension size Base
  [(weight number) number])
(term (weight (a (10 20))))

(define-metafunction Base
  [(replace any x e) (substitute any x e)])
(term (replace (λ (y) (x y)) x y))
(term (replace (let* ([a x] [x a] [a x]) (a x b)) x a))
(term (replace (match x (pair a (pair x b)) (a x c)) c (a b)))

(define-metafunction Base
  [(same-binder? (λ (x) e_1) (λ (x) e_2)) #t]
  [(same-binder? any_1 any_2) #f])
(term (same-binder? (λ (a) a) (λ (a) a)))

(for/list ([pair '(((let* ([a 1] [a a]) a) (let* ([a 1] [b a]) b))
                   ((let* ([a 1] [a a]) a) (let* ([a 1] [b a]) a))
                   ((match a (pair a b) b) (match a (pair c d) d))
                   ((pair a b) (pair c d)))])
  (redex-match? Base (any_1 any_1) pair))
(redex-match Base (in-hole E (x v ...)) (term (1 (f 2 3) 4)))

(define run
  (reduction-relation
   Base #:domain e
   (==> ((λ (x ..._n) e) v ..._n) (substitute e [x v] ...) "β")
   (--> (in-hole E (call/cc v)) (in-hole E (v (cont E))) "capture")
   (--> (in-hole E_1 ((cont E_2) v)) (in-hole E_2 v) "throw")
   with
   [(--> (in-hole E a) (in-hole E b)) (==> a b)]))
(apply-reduction-relation* run (term ((λ (a) a) (call/cc (λ (k) (0 (k 5)))))))
(apply-reduction-relation run (term ((cont ((cont (1 hole)) hole)) 2)))

;; The binders of two calls differ, though neither call sees the other's.
(define-metafunction Base [(binder-of (λ (x) e)) x])
(define-metafunction Base
  [(apart? e_1 e_2) ,(not (equal? (term (binder-of e_1)) (term (binder-of e_2))))])
(term (apart? (λ (a) 1) (λ (a) 2)))

(define name-parts
  (reduction-relation
   Base
   (--> (number ...) (x y ...) (fresh x) (fresh ((y ...) (number ...))))
   (--> (x_1 number) (x x_1) (fresh x))))
(apply-reduction-relation name-parts (term (1 2)))
(apply-reduction-relation name-parts (term (x 2)))
(apply-reduction-relation (compatible-closure (reduction-relation Base (--> 0 1)) Base e) (term (λ (a) (0 (a 0)))))

(define-judgment-form Base
  #:mode (leaf I O)
  #:contract (leaf any any)
  [(leaf number number)]
  [(leaf (any_1 ... any any_2 ...) number) (leaf any number)])
(define-judgment-form Base
  #:mode (one-each I O)
  [(one-each (any ...) (number ...)) (leaf any number) ...])
(define-relation Base
  [(shares any_1 any_2) (leaf any_1 number) (leaf any_2 number)])
(judgment-holds (one-each ((1 2) (3 (4))) any) any)
(term ((shares (1 2) (2 3)) (shares (1) (2))))

(define-judgment-form Base
  [(smaller 0 1)]
  [(smaller any_1 any_3) (smaller any_1 any_2) (smaller any_2 any_3)])

;; A premise under an ellipsis stops at the first row that fails, and so never breaks this contract.
(define-language Scoped (e ::= x (λ x e)) (x ::= variable-not-otherwise-mentioned) (C ::= hole (λ x C))
  #:binding-forms (λ x e #:refers-to x))
(define-judgment-form Scoped #:mode (nought I) #:contract (nought natural) [(nought 0)])
(define-judgment-form Scoped #:mode (noughts I) [(noughts (any ...)) (nought any) ...])
(judgment-holds (noughts (0 1 word)))

;; With no list in sight an in-hole renames no binder, and nor does a pattern without names.
(define-metafunction Scoped [(spelt (λ b b) any) exactly] [(spelt (in-hole C x) x) inside] [(spelt any_1 any_2) no])
(term (spelt (λ a a) a))
(term (spelt (λ b b) a))

;; Coq could not read these as single literals.
(define-term long ,(range 1200))
(define lines (string-join (make-list 30 (make-string 1000 #\a)) "\n"))
(define-metafunction Scoped [(sizes) (,(length (term long)) ,(string? lines) any) (where (any _ ...) long)])
(term (sizes))
