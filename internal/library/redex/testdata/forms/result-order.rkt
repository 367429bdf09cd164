#lang racket
;; The order of results and of rule names, through shortcuts, extension, union and closure.
(require redex/reduction-semantics)
(define-language L (e ::= natural (e e)) (E ::= hole (E e) (e E)))
(define (show r t)
  (writeln (reduction-relation->rule-names r))
  (writeln (apply-reduction-relation/tag-with-names r t)))
(define plain (reduction-relation L (--> natural 1 one) (--> natural 2 "two") (--> natural 3)))
(define other (reduction-relation L (--> natural 4 four) (--> natural 5 five (computed-name (term natural)))))
(show plain 0)
(show (extend-reduction-relation plain L (--> natural 6 six) (--> natural 7 one)) 0)
(show (union-reduction-relations plain other) 0)
(show (apply union-reduction-relations (list other plain)) 0)
(show (context-closure other L E) '(0 (8 9)))
(show (compatible-closure other L e) '(0 (8 9)))
(show (reduction-relation
       L
       (--> e 1 a) (~> e 2 b) (~> e 3 c) (=> e 4 d) (=> e 5 e) (--> e 6 f) (>> e 7 g) (>> e 8 h)
       with
       [(--> (from e) (to e)) (~> from to)]
       [(~> from (to)) (=> from to)]
       [(--> (e from) (e to)) (>> from to)])
      '(0 9))
(show (reduction-relation L #:arrow ==> (==> (any_1 ... natural any_2 ...) natural pick)) '(1 2 3))

(define-judgment-form L #:mode (next I O) #:contract (next natural any)
  [(next natural 1) "one"] [(next natural 2) "two"] [(next natural 1) "again"] [(next 2 end)])
(define-extended-judgment-form L next #:mode (more I O) [(more natural 3) "three"] [(more natural 4) "four"])
(writeln (apply-reduction-relation next 0))
(writeln (apply-reduction-relation more 0))
(writeln (map derivation-name (build-derivations (more 0 any))))
(writeln (judgment-holds (more 0 natural) (got natural)))
(define-judgment-form L #:mode (down O I) #:contract (down any natural)
  [(side-condition ,(> (term natural) 0)) --- "down" (down ,(sub1 (term natural)) natural)]
  [(down end 0)])
(writeln (apply-reduction-relation* down 3))
(writeln (apply-reduction-relation/tag-with-names down 3))
(writeln (apply-reduction-relation* down 3 #:all? #t))
(writeln (apply-reduction-relation* down 3 #:stop-when (λ (t) (equal? t 1))))
(print (redex-match L (e_b ..._n E_A natural) (term (1 (2 3) (4 hole) 5))))
(newline)
(writeln ((term-match L [(e_1 ... e e_2 ...) (term e)] [any 'whole]) '(1 2 3)))
