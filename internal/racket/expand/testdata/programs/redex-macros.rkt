#lang racket
;; Macros that expand into Redex's forms.
(require redex/reduction-semantics (for-syntax syntax/parse racket/syntax) syntax/parse/define)
(define-syntax-rule (define-numbers name extra ...)
  (define-language name (e ::= n x (e e) extra ...) (n ::= natural) (x ::= variable-not-otherwise-mentioned) (E ::= hole (E e) (n E))))
(define-numbers L (λ x e))
(define-syntax (define-counter stx)
  (syntax-parse stx
    [(_ language:id nonterminal:id)
     #:with name (format-id stx "count-~a" #'nonterminal)
     #'(define-metafunction language
         name : any -> natural
         [(name nonterminal) 1]
         [(name (any (... ...))) ,(apply + (term ((name any) (... ...))))]
         [(name any) 0])]))
(define-counter L n)
(term (count-n (1 (a 2) 3)))
(define-simple-macro (rules language [from (~datum =>) to name] ...)
  (reduction-relation language (--> (in-hole E from) (in-hole E to) name) ...))
(define red (rules L [(n_1 n_2) => ,(+ (term n_1) (term n_2)) "add"]))
(apply-reduction-relation* red (term ((1 2) (3 4))))
(define-syntax-rule (t e) (term e))
(let ([k 2]) (t (count-n (,k ,@(list k k)))))
(define-syntax-rule (matches? pattern e) (redex-match? L pattern (term e)))
(list (matches? (n ...) (1 2)) (matches? (x_1 x_1) (a b)))
(define-syntax (define-even stx)
  (syntax-case stx ()
    [(_ name step)
     #`(define-judgment-form L
         #:mode (name I)
         [----- (name 0)]
         [(side-condition ,(>= (term n) step)) (name ,(- (term n) step)) ----- (name n)])]))
(define-even triple 3)
(list (judgment-holds (triple 9)) (judgment-holds (triple 10)))
(define-syntax-rule (holds? j ...) (list (judgment-holds j) ...))
(holds? (triple 0) (triple 1))
(define-syntax-rule (with-pair e body) (redex-let L ([(any_a any_b) e]) (list (term any_b) body)))
(term-let ([any_a 'outer]) (with-pair '(1 2) (term any_a)))
(define-syntax define-terms
  (syntax-rules () [(_ [name t] ...) (begin (define-term name t) ...)]))
(define-terms [id (λ y y)] [twice (id id)])
(term twice)
(define-syntax (rule-count stx) (syntax-case stx () [(_ r) #'(length (reduction-relation->rule-names r))]))
(rule-count red)
(define-namespace-anchor here)
(eval '(term (count-n (1 1))) (namespace-anchor->namespace here))
(parameterize ([current-namespace (make-base-namespace)])
  (namespace-require 'redex/reduction-semantics)
  (eval '(define-language M (b ::= yes no)))
  (eval '(redex-match? M b 'yes)))
