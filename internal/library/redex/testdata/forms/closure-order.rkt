#lang racket
;; The order in which a compatible closure finds its redexes.
(require redex/reduction-semantics)
(define-language L (e ::= natural (e e) (if e e e) (list e ...) (do s e) (any_1 + any_2) (e + e)) (s ::= (set e) (seq s s)))
(define r (reduction-relation L (--> natural (got natural))))
(define-syntax-rule (t nt x) (writeln (map (λ (n) (cadr (memq 'got (flatten n)))) (apply-reduction-relation (compatible-closure r L nt) 'x))))
(t e (1 2)) (t e (if 1 2 3)) (t e (list 1 2 3)) (t e ((1 2) (3 4))) (t e (do (seq (set 1) (set 2)) 3)) (t e (list (1 2) (if 3 4 5)))
(define-language M (e ::= natural (e e ...) (a e ... b e ...)))
(define r2 (reduction-relation M (--> natural (got natural))))
(define-syntax-rule (u nt x) (writeln (map (λ (n) (cadr (memq 'got (flatten n)))) (apply-reduction-relation (compatible-closure r2 M nt) 'x))))
(u e (1 2 3)) (u e (a 1 2 b 3 4)) (u e ((1 2) (3 4) (5 6)))
