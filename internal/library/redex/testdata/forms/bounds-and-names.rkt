#lang racket
;; The parts of a union keep their domains, and names that differ only in case are listed as Redex lists them.
(require redex/reduction-semantics)

(define-language L (e ::= n x (e e)) (E ::= hole (E e)) (n ::= natural) (x ::= variable))

(define count (reduction-relation L #:domain n (--> 0 1) (--> 1 one)))
(define rename (reduction-relation L #:domain e (--> a b) (--> 2 two)))
(define both (union-reduction-relations count rename))
(define all (union-reduction-relations both (reduction-relation L (--> 3 "three"))))

(for* ([r (list both all (context-closure both L E))] [t '(0 1 2 3 a)])
  (writeln (with-handlers ([exn:fail? (λ (e) (car (string-split (exn-message e) "\n")))])
             (apply-reduction-relation r t))))

(define twins (context-closure (reduction-relation L (--> 0 1)) L (e E e)))
(apply-reduction-relation twins '(a 0 a))
(apply-reduction-relation twins '(a 0 b))

(redex-match L (E e) (term (hole 1)))
(redex-match L (e ... E) (term (1 hole)))
(redex-match L (in-hole E (name N n)) 1)
(redex-match L (in-hole E e) 1)

;; A case without a name is called after the place of its left side, or of its function's name.
(define-metafunction L [(same n) n] [(same x) x])
(for ([coverage (list (make-coverage count) (make-coverage same))])
  (writeln (for/list ([case (covered-cases coverage)]) (regexp-replace #rx"^.*[/\\]" (car case) ""))))

;; A name in a metafunction's range stands for what it does in the domain.
(define-metafunction L evens : (n ..._k) -> (n ..._k) [(evens (n ...)) ,(filter even? (term (n ...)))])
(for/list ([ns '((0 2) (0 1))])
  (with-handlers ([exn:fail:redex? (λ (e) 'refused)]) (term (evens ,ns))))
