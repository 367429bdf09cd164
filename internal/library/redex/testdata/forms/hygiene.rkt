#lang racket
;; Redex forms made by macros, imported under other names, and mixed with host variables.
(module base racket
  (require (prefix-in r: redex/reduction-semantics) (only-in redex/reduction-semantics I O))
  (provide L (rename-out [size measure]) small origin)
  (r:define-language L (e r:::= x (e e)) (E r:::= hole (E e)) (x r:::= variable))
  (r:define-metafunction L
    [(size x) 1]
    [(size (e_1 e_2)) ,(+ (r:term (size e_1)) (r:term (size e_2)))])
  (r:define-judgment-form L #:mode (small I O) [(small (r:in-hole E x) (r:in-hole E here))])
  (r:define-term origin (a r:hole)))
(require redex/reduction-semantics 'base)
(writeln (term ((measure ((a b) c)) (size a))))
(writeln (judgment-holds (small ((a b) c) any) any))
(writeln (term (in-hole origin b)))

;; In an extension, a recursive call inside an escape goes to the extension too.
(define-metafunction/extension measure L [(weight heavy) 10])
(writeln (term ((weight (heavy (a heavy))) (measure (heavy (a heavy))) (weight (heavy heavy)))))

(define-syntax-rule (define-swap name extra)
  (define-metafunction L [(name (any_1 any_2)) (any_2 any_1 extra)]))
(define-swap swap any_1)
(writeln (term (swap (a b))))
(define-syntax-rule (rule from to) (reduction-relation L (--> (x from) (to x))))
(writeln (apply-reduction-relation (rule e_1 e_1) '(a (b c))))
(define-syntax-rule (define-both lang f nt)
  (begin (define-language lang (nt ::= yes no))
         (define-metafunction lang f : nt -> nt [(f yes) no] [(f no) yes])))
(define-both Bool flip b)
(writeln (list (term (flip yes)) (redex-match? Bool b 'no)))

;; Outside term, a pattern variable does not hide a host variable; an inner host variable hides it.
(define e 'host)
(define-metafunction L
  [(both e string) (,e e ,(string #\a) string ,(let ([e 1]) (term e)))])
(writeln (term (both z "s")))
(writeln (term-let ([x 1]) (term-let ([x (add1 (term x))] [y (term x)]) (term (x y)))))
(writeln (redex-let L ([x 'a]) (redex-let L ([x 'b] [e (term x)]) (term (x e)))))
(writeln (term (a (... ...) (... (b ...)) . c)))
(writeln (redex-let L ([(x ..._n) '(a b c)]) (term (0 ..._n))))
(writeln (list L small (rule e e)))
