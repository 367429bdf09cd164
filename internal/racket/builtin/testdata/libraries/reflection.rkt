#lang racket
(require "outcome.rkt")

(struct cell ([content #:mutable]) #:property prop:procedure (λ (self) 1))
(struct relay (target) #:property prop:procedure 0)
(struct fab (a b) #:prefab)
(define-values (prop:p p? p-ref) (make-struct-type-property 'p))
(show (for/list ([f (list cell cell? cell-content set-cell-content! p? p-ref car)])
        (for/list ([is? (list struct-constructor-procedure? struct-predicate-procedure? struct-accessor-procedure?
                              struct-mutator-procedure? struct-type-property-predicate-procedure?
                              struct-type-property-accessor-procedure?)])
          (if (is? f) 1 0)))
      (procedure-struct-type? struct:cell) (procedure-struct-type? struct:fab) (struct-type-sealed? struct:cell)
      (let () (struct a () #:authentic) (struct s () #:sealed) (list (struct-type-authentic? struct:a) (struct-type-sealed? struct:s)))
      (procedure-extract-target (relay car)) (procedure-extract-target (cell 1)) (prefab-struct-type-key+field-count struct:fab)
      (inspector-superior? (current-inspector) (make-inspector)) (inspector-superior? (current-inspector) (make-sibling-inspector))
      (custom-print-quotable? 1) (exn:srclocs? 1) (phantom-bytes? (make-phantom-bytes 1)) (filesystem-root-list))

(writeln (let/ec k (parameterize ([uncaught-exception-handler k]) (with-handlers ([string? values]) (raise "caught")) (raise 'uncaught))))

(define ordered/c (hash/dc [k number?] [v (k) (>/c k)]))
(show (hash-ref (contract ordered/c (hash 1 2) 'a 'b) 1) (hash-ref (contract ordered/c (hash 3 2) 'a 'b) 3)
      (hash->list (contract ordered/c (hash 'x 2) 'a 'b)))
(struct count (n) #:guard (struct-guard/c natural?))
(show (count-n (count 1)) (count -1))
