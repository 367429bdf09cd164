#lang racket/base
;; A model in racket/base, which names each library that it uses.
(require racket/class racket/contract racket/match (only-in scheme/class send) (only-in scheme/list first)
         rackunit redex/reduction-semantics syntax/id-set syntax/id-table syntax/location racket/os
         (only-in redex/private/reduction-semantics make-match) (only-in redex/private/struct reduction-relation?))

(define store% (class object% (super-new) (define/public (size) 0)))
(define/contract (size store) (-> (is-a?/c store%) natural-number/c) (send store size))
(size (new store%))

(define-language L (e (e e) x) (x variable))
(define found (first (redex-match L (e_1 x) '(f a))))
(list (match? found) (andmap bind? (match-bindings found)) (equal? found (make-match (list (make-bind 'e_1 'f) (make-bind 'x 'a)))))
(define-metafunction L [(fresh-term) ,(generate-term L (x x) 2)])
(define drop (reduction-relation L (--> (e x) e)))
(list (reduction-relation? drop) (length (term (fresh-term))) (generate-term L (e e) #:i-th 0))
(redex-check L e (redex-match? L e (term (e e))) #:attempts 20 #:print? #f)
(counterexample-term (redex-check L (0 natural) #:in-order (< (term natural) 1) #:print? #f))
(check-reduction-relation drop pair? #:attempts 10 #:print? #f)

(define-match-expander application (syntax-rules () [(_ f a) (list f a)]))
(struct closure (body))
(match (closure '(f a)) [(closure (application f _)) f])
(for/list ([result (run-test (test-suite "s" (test-case "a" 1) (test-case "b" (fail)) (test-case "c" (car 1))))])
  (match result [(test-success name v) (list name v)] [(test-failure name _) name] [(and (test-error _ _) (test-result name)) (list name)]))

(let ([seen (mutable-free-id-set)] [table (make-immutable-free-id-table (list (cons #'car 1)))])
  (free-id-set-add! seen #'car)
  (list (map syntax-e (free-id-set->list seen)) (free-id-table-ref table #'car)))
(list (regexp-match #rx"libraries.rkt.*" (quote-srcloc-string here)) (exact-positive-integer? (getpid)) (make-polar 2 0))
(parameterize ([read-accept-lang #t] [read-accept-reader #t]) (car (read (open-input-string "#lang racket/base 1"))))
