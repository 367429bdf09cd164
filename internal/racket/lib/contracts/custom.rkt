;; Contracts that programs build from tests and projections, and questions about contracts.

(define (impersonator-contract? v) #f)
(define (coerce-contract/f v) (and (contract? v) (coerce-contract 'coerce-contract/f v)))
(define (coerce-contracts who cs) (map (lambda (c) (coerce-contract who c)) cs))
(define (coerce-flat-contracts who cs) (map (lambda (c) (coerce-flat-contract who c)) cs))
(define coerce-chaperone-contract coerce-contract)
(define coerce-chaperone-contracts coerce-contracts)

(define ((contract-projection c) b) (contract-checker c b #f))

(define ((contract-late-neg-projection c) b)
  (define check ((contract-projection c) b))
  (lambda (v party) (check v)))

(define (rename-contract c name)
  (if (flat-contract? c)
      (flat-named-contract name c)
      (build-contract name (contract-first-order c) (contract-projection c))))

(define ((contract-maker flat?) #:name [name 'anonymous-contract]
                                #:first-order [test (lambda (v) #t)]
                                #:projection [projection #f]
                                #:late-neg-projection [late #f]
                                #:stronger [stronger #f] #:equivalent [equivalent #f] #:list-contract? [list? #f])
  (define (from-late b) (let ([check (late b)]) (lambda (v) (check v #f))))
  (build-contract name test (if late from-late projection) #:flat? flat?))

(define make-contract (contract-maker #f))
(define make-chaperone-contract make-contract)
(define make-flat-contract (contract-maker #t))

(define (((property-builder make) #:name [name (lambda (c) 'anonymous-contract)]
                                  #:first-order [test (lambda (c) (lambda (v) #t))]
                                  #:projection [projection not] #:late-neg-projection [late not]
                                  #:stronger [stronger #f] #:equivalent [equivalent #f] #:generate [generate #f]
                                  #:list-contract? [list? #f])
         c)
  (make #:name (name c) #:first-order (test c) #:projection (projection c) #:late-neg-projection (late c)))

(define build-contract-property (property-builder make-contract))
(define build-chaperone-contract-property build-contract-property)
(define build-flat-contract-property (property-builder make-flat-contract))

(define get/build-late-neg-projection contract-late-neg-projection)

(define (build-compound-type-name . parts)
  (map (lambda (part) (if (and (contract? part) (not (symbol? part))) (contract-name part) part)) parts))

;; explain returns a Boolean, or a procedure that blames.
(define (flat-contract-with-explanation explain #:name [name (object-name explain)])
  (define ((projection b) v)
    (match (explain v)
      [#t v]
      [#f (blame-mismatch b name v)]
      [complain (complain b)]))
  (build-contract name (lambda (v) (eq? (explain v) #t)) projection #:flat? #t))

;; These accept any value and hide none.
(define (new-∀/c [name '∀]) (flat-named-contract name any/c))
(define (new-∃/c [name '∃]) (flat-named-contract name any/c))

(define (make-none/c name) (build-contract name (lambda (v) #f)))

(define (list-contract? c)
  (and (contract? c)
       (match (contract-name c)
         [(or ''() (cons (or 'listof 'non-empty-listof 'list/c '*list/c) _)) #t]
         [_ #f])))

(define (blame-add-car-context b) (blame-add-context b "the car of"))
(define (blame-add-cdr-context b) (blame-add-context b "the cdr of"))
(define (blame-add-range-context b) (blame-add-context b "the range of"))
(define (blame-add-nth-arg-context b n) (blame-add-context b (nth-context n "argument") #:swap? #t))
(define (blame-add-unknown-context b) (blame-add-context b "..."))
(define (blame-missing-party? b) #f)
(define (blame-add-missing-party b party) b)
