#lang racket
;; A counter shows the order in which a rule's calls and escapes run.
(require redex/reduction-semantics)
(caching-enabled? #f)

(define count 0)
(define (next!) (set! count (add1 count)) count)
(define-language L (E ::= hole (in E)))
(define-metafunction L [(tag any) (,(next!) any)])

(define-metafunction L
  [(try beside any) (,(next!) (tag any) ,(next!) (tag (,(next!) (tag any))))]
  [(try rows any ...) (((tag any) (tag (tag any)) (tag once) ,(next!)) ...)]
  [(try nested (any_1 any_2 ...) ...) (((tag any_1) ((tag any_2) (tag (any_1 0))) ...) ...)]
  [(try plugged E) (,(next!) (in-hole E (,(next!) (tag a))) (tag b))]
  [(try premise) any (where any (,(next!) (tag a)))])

(term (try beside a))
(term (try rows a b))
(term (try nested (a b c) (d e f)))
(term (try plugged (in hole)))
(term (try premise))

(define-judgment-form L #:mode (label I O)
  [(label (any ...) (,(next!) (tag any) ...))])
(judgment-holds (label (a b) any) any)
(apply-reduction-relation (reduction-relation L (--> (in-hole E a) (in-hole E (,(next!) (tag a))))) '(in a))

;; A clause runs once for each match, even where the matches differ only in what it does not read.
(define-metafunction L [(within any_1 (any_2 ... any_1 any_3 ...)) ,(begin (next!) #t)])
(list count (term (within a (a b a a))) count)
