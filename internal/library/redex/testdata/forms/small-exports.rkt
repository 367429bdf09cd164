#lang racket
;; Unions, binding hashes, in-domain?, derivations as structures, named fresh variables, tut-subst.
(require redex/reduction-semantics redex/tut-subst)
(define-language L (e f ::= x (λ (x) e) (e e)) (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (λ (x) e #:refers-to x))
(define-language N ((e g) natural (+ e e)))
(define-union-language Both L N)
(define-union-language Apart (l. L) (n. N))
(writeln (list (language-nts Both) (language-nts Apart) (compiled-lang? Both)))
(writeln (list (redex-match? Both g '(+ (λ (y) 1) 2)) (redex-match? Apart n.g '(+ y 2)) (redex-match? Apart l.f '(λ (y) y))))
(writeln (alpha-equivalent? Apart '(λ (a) a) '(λ (b) b)))

(define table (make-binding-hash L '(((λ (a) a) . identity))))
(dict-set! table '(λ (a) b) 'constant)
(writeln (list (dict-ref table '(λ (z) z)) (dict-ref table '(λ (z) b)) (dict-ref table '(λ (b) c) #f)))
(writeln (dict-count (dict-set (make-immutable-binding-hash L '(((λ (a) a) . 1))) '(λ (b) b) 2)))

(define-metafunction N half : natural -> natural #:pre #t [(half 2) 1])
(define-metafunction N [(loose 2) 1])
(writeln (list (in-domain? (half 3)) (in-domain? (half a)) (in-domain? (loose 2)) (in-domain? (loose 3))))
(writeln (with-handlers ([exn:fail:redex? (λ (_) 'redex)]) (term (half 3))))

(define-judgment-form N #:mode (value I O) #:contract (value e natural)
  [--- lit (value natural natural)]
  [(value e_1 natural_1) (value e_2 natural_2) --- (value (+ e_1 e_2) ,(+ (term natural_1) (term natural_2)))])
(match (build-derivations (value (+ 1 2) natural))
  [(list (and d (derivation conclusion #f subs))) (print (list conclusion subs (struct-copy derivation d [subs '()])))])
(newline)
(writeln (list value (judgment-form? value) (IO-judgment-form? value) (reduction-relation? value)))

(writeln (apply-reduction-relation
          (reduction-relation L (--> (x ...) (y z ... w ...) (fresh (y tmp) ((z ...) (x ...)) ((w ...) (x ...) (x ...)))))
          '(a tmp)))
(writeln (term (substitute (λ (a) b) b 1) #:lang N))
(define x? (redex-match? L x))
(writeln (subst/proc x? '(a b) '(y 1) '((λ (y num) (a y b)) (λ a (a b)) (λ y (λ y (y a))))))
(writeln (sort (set->list (fvs x? '(λ (a t) (a b (c 1))))) symbol<?))
