#lang racket
;; In each group Coq can repeat the first call, and would disagree about the second.
(require redex/reduction-semantics)

(define-language L (e ::= x (λ x e)) (x ::= variable-not-otherwise-mentioned) #:binding-forms (λ x e #:refers-to x))
(define pick (reduction-relation L (--> (any_1 ... any any_2 ...) any)))
(define-syntax-rule (group f pattern code fine doubtful)
  (begin (define-metafunction L [(f pattern) ,code]) (term (f fine)) (term (f doubtful))))

(group unique any (set->list (list->set (term any))) (a a) (c a b a))
(group reducts any (apply-reduction-relation pick (term any)) (1) (1 2 3))
(group splits any (map bind-exp (append-map match-bindings (redex-match L (any_1 ... any_2 ...) (term any)))) () (1 2))
(group same (any_1 any_2) (eq? (term any_1) (term any_2)) (a a) ((a) (a)))
(group among (any_1 any_2) (memq (term any_1) (term any_2)) (a (a)) ((a) ((a))))
(group power any (expt 4 (term any)) 2 1/2)
(group root any (real? (sqrt (term any))) 2 -1)
(group numeral any (number->string (* 3 (term any))) 0 1.5)
(group written any (format "~s" (term any)) a |a b|)
(group parsed any (string->number (term any)) "12" "1/2")
(group shout any (string-upcase (term any)) "a" "é")
(group binder e (redex-let L ([(λ x e) (term e)]) (if (symbol? (term e)) 0 (symbol->string (term x)))) (λ a a) (λ a (λ b b)))
(group pair any (pair? (apply curry cons (term any))) (1) (1 2))
(group spin any (for/sum ([i (in-range (term any))]) i) 10 1000000)
(redex-match? L (λ a a) '(λ a a))
(redex-match? L (λ x a) '(λ a a))

;; Coq would parse the first operand twice at each level. It is spared that for the last of a seq.
(define-language Infix (e ::= 1 (e e ...) (e - e) (seq e ... e)))
(define (nest wrap) (for/fold ([e 1]) ([_ 40]) (wrap e)))
(define-metafunction Infix [(parses e) yes])
(term (parses ,(nest (λ (e) `(seq 1 ,e)))))
(term (parses ,(nest (λ (e) `(,e - 1)))))
