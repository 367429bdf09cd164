;; Dictionaries that have contracts on their keys, values and positions. As in Racket, what goes
;; into one is checked.

(define (checked-methods description)
  (define ((checking . roles) method)
    (and method
         (lambda (d . arguments)
           (apply method d
                  (for/list ([v arguments] [role (in-sequences roles (in-cycle '(#f)))])
                    (if role (contract ((dict-contract role) d) v "the caller" 'racket/dict (object-name method) #f) v))))))
  (for/vector ([method (first description)]
               [wrap (in-sequences (list (checking 0) (checking 0 1) (checking 0 1) (checking 0) (checking 0) values values
                                         (checking 2) (checking 2) (checking 2))
                                   (in-cycle (list values)))])
    (wrap method)))

(define-values (prop:dict/contract contracted? description-of)
  (make-struct-type-property 'dict/contract #f (list (cons prop:dict checked-methods))))

;; The description has three contracts of the type, and then three procedures that give those of an instance.
(define ((dict-contract role) d)
  (define contracts (and (contracted? d) (second (description-of d))))
  (cond [(not (dict? d)) (raise-argument-error 'dict-contract "dict?" d)]
        [(not contracts) any/c]
        [(vector-ref contracts (+ role 3)) => (lambda (own) (and/c (vector-ref contracts role) (own d)))]
        [else (vector-ref contracts role)]))

(define dict-key-contract (dict-contract 0))
(define dict-value-contract (dict-contract 1))
(define dict-iter-contract (dict-contract 2))
