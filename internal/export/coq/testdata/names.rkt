#lang racket
;; Names and text that Coq would take for its own.
(require redex/reduction-semantics)

(define-language Racket
  (fun ::= |"*)| |(*| "tab\there" -1 1/2 1.5 #\a #:key)
  (grammar ::= (fun ...))
  (ṽ 🙂 ::= ⊥))

(define-metafunction Racket
  [(program S Return O) ,(let ([in (term S)] [Sym 1] [_ 2] [|a b| 3] [a-b 4] [|1| 5]) (list in Sym |a b| a-b |1|))])
(define-metafunction Racket [(a-b grammar) (grammar)])
(define-metafunction Racket [(a_b 🙂) ⊥])
(define-metafunction Racket [(lookup any) any])
(define-metafunction Racket [(|*) "odd"| any) (lookup any)])
(define -->* (reduction-relation Racket (--> 0 1 "(* \"rule\" *)") (--> 1 2 "|")))

(term (program S Return O))
(term (a-b (|"*)| |(*| "tab\there" -1 1/2 1.5 #\a #:key)))
(term (a_b ⊥))
(term (|*) "odd"| (1 . 2)))
(apply-reduction-relation* -->* 0)
(define-metafunction Racket [(test_1) 0])
(term (test_1))
(define-language Inductives (t ::= t-ind) (t-ind ::= 0))
(define-judgment-form Inductives #:mode (ok-ind I) [(ok-ind t-ind)])
(define-judgment-form Inductives #:mode (ok I) [(ok t)])
