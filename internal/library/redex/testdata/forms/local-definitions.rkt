#lang racket
;; Definitions inside functions close over variables, refer forward, and are made anew by each call.
(require redex/reduction-semantics)
(define-language L (n ::= natural))
(define (scaler k)
  (define r (reduction-relation L (--> (go n) (done (scale n)))))
  (define-metafunction L [(scale 0) 0] [(scale n) ,(+ k (term (again n)))])
  (define-metafunction L [(again n) (scale ,(sub1 (term n)))])
  r)
(define twice (scaler 2))
(define thrice (scaler 3))
(writeln (append-map (λ (r) (apply-reduction-relation r '(go 5))) (list twice thrice twice)))

(define (below limit)
  (define-language Small (s ::= (side-condition natural_1 (< (term natural_1) limit))))
  (define-extended-language Pairs Small (p ::= (s s)))
  (define-judgment-form Pairs #:mode (swap I O) [(fits s_1) --- (swap (s_1 s_2) (s_2 s_1))])
  (define-relation Pairs [(fits s) (side-condition (> (term s) 0))])
  (define-term top ,(sub1 limit))
  (λ (t) (list (redex-match? Pairs p t) (judgment-holds (swap ,t any) (top any)))))
(define five (below 5))
(define nine (below 9))
(writeln (list (five '(1 7)) (nine '(1 7)) (five '(1 2)) (nine '(0 2))))

;; One site, many closures, and a side condition that runs the same site.
(define (above k) (redex-match? L (side-condition n (> (term n) k))))
(writeln (map (λ (p) (p 3)) (map above '(1 5 2))))
(define (tower? t depth)
  (redex-match? L (side-condition ((side-condition any_1 (or (= depth 0) (tower? (term any_1) (sub1 depth)))) n)
                                  (= (term n) depth))
                t))
(writeln (list (tower? '(((x 0) 1) 2) 2) (tower? '(((x 0) 0) 2) 2)))

;; Term variables of the code around a rule.
(writeln (term-let ([tag 'seen] [(x ...) '(a b)])
           (apply-reduction-relation (reduction-relation L (--> n ((tag x n) ...))) 7)))

;; A module-level relation may name a later metafunction.
(define early (reduction-relation L (--> n (late n))))
(define-metafunction L [(late n) (n n)])
(writeln (apply-reduction-relation early 1))
