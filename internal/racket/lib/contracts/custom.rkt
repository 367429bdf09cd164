;; Contracts that programs build from tests and projections. Every blame here has both its parties,
;; so the party that a late projection is given is always #f.

(define (coerce-contract/f v) (and (contract? v) (coerce-contract 'coerce-contract/f v)))
(define (coerce-contracts who cs) (map (curry coerce-contract who) cs))
(define (coerce-flat-contracts who cs) (map (curry coerce-flat-contract who) cs))
(define (coerce-chaperone-contracts who cs) (map (curry coerce-chaperone-contract who) cs))

(define ((contract-projection c) b) (contract-checker c b #f))
(define ((contract-late-neg-projection c) b)
  (define check (contract-checker c b #f))
  (lambda (v party) (check v)))
(define ((contract-val-first-projection c) b)
  (define check (contract-checker c b #f))
  (lambda (v) (lambda (party) (check v))))
(define (get/build-late-neg-projection c) (contract-late-neg-projection c))
(define (get/build-val-first-projection c) (contract-val-first-projection c))

(define (rename-contract c name)
  (if (flat-contract? c)
      (flat-named-contract name c)
      (build-contract name (contract-first-order c) (contract-projection c) #:kind (contract-kind c) #:recipe (contract-recipe c))))

;; Of the three ways to give a projection, a program uses one, or none.
(define (custom-contract kind name test plain late value-first list? recipe)
  (define projection
    (cond [late (lambda (b) (let ([check (late b)]) (lambda (v) (check v #f))))]
          [value-first (lambda (b) (let ([check (value-first b)]) (lambda (v) ((check v) #f))))]
          [else plain]))
  (define (faithful b)
    (define check (projection b))
    (lambda (v)
      (define result (check v))
      (unless (chaperone-of? result v)
        (raise-result-error 'make-chaperone-contract::projection (format "chaperone-of ~e" v) result))
      result))
  (build-contract name test (if (and projection (eq? kind 'chaperone)) faithful projection) #:kind kind #:list? list? #:recipe recipe))

(define ((contract-maker kind usual-name)
         #:name [name usual-name] #:first-order [test (lambda (v) #t)] #:projection [plain #f] #:late-neg-projection [late #f]
         #:val-first-projection [value-first #f] #:collapsible-late-neg-projection [collapsible #f]
         #:stronger [stronger #f] #:equivalent [equivalent #f] #:list-contract? [list? #f] #:generate [generate #f]
         #:exercise [exercise #f])
  (define self
    (custom-contract kind name test plain late value-first list?
                     (list 'custom (lambda (other) (and stronger (stronger self other)))
                           (and generate (lambda (fuel) ((generate self) fuel))) (and exercise (lambda (fuel) ((exercise self) fuel))))))
  self)

(define make-contract (contract-maker 'impersonator 'anonymous-contract))
(define make-chaperone-contract (contract-maker 'chaperone 'anonymous-chaperone-contract))
(define make-flat-contract (contract-maker 'flat 'anonymous-flat-contract))

;; The value of prop:contract and its kin, which turns an instance into a contract.
(struct property (kind convert) #:property prop:procedure 1 #:reflection-name 'contract-property)
(define ((property-of? kind) v) (and (property? v) (eq? (property-kind v) kind)))
(define contract-property? (property-of? 'impersonator))
(define chaperone-contract-property? (property-of? 'chaperone))
(define flat-contract-property? (property-of? 'flat))

(define ((property-builder kind usual-name)
         #:name [name (lambda (c) usual-name)] #:first-order [test (lambda (c) (lambda (v) #t))] #:projection [plain #f]
         #:late-neg-projection [late #f] #:val-first-projection [value-first #f] #:collapsible-late-neg-projection [collapsible #f]
         #:stronger [stronger #f] #:equivalent [equivalent #f] #:list-contract? [list? not] #:generate [generate #f]
         #:exercise [exercise #f])
  (property kind
            (lambda (c)
              (define (of-instance method) (and method (lambda (v) ((method c) v))))
              (custom-contract kind (name c) (of-instance test) (of-instance plain) (of-instance late) (of-instance value-first) (list? c)
                               (list 'custom (lambda (other) (and stronger (stronger c other)))
                                     (and generate (lambda (fuel) ((generate c) fuel)))
                                     (and exercise (lambda (fuel) ((exercise c) fuel))))))))

(define build-contract-property (property-builder 'impersonator 'anonymous-contract))
(define build-chaperone-contract-property (property-builder 'chaperone 'anonymous-chaperone-contract))
(define build-flat-contract-property (property-builder 'flat 'anonymous-flat-contract))

(define (contract-custom-write-property-proc c port mode)
  (define anonymous (build-contract (contract-name c) void #:kind (contract-kind c)))
  (if (eqv? mode 0) (print anonymous port) (write anonymous port)))

(define (build-compound-type-name . parts)
  (map (lambda (part) (if (or (pair? part) (symbol? part) (not (contract? part))) part (contract-name part))) parts))

;; explain returns a Boolean, or a procedure that blames.
(define (flat-contract-with-explanation explain #:name [name (object-name explain)])
  (define ((projection b) v)
    (match (explain v)
      [#t v]
      [#f (blame-mismatch b name v)]
      [complain (complain b)]))
  (build-contract name (lambda (v) (eq? (explain v) #t)) projection #:kind 'flat))

(define (blame-add-car-context b) (blame-add-context b "the car of"))
(define (blame-add-cdr-context b) (blame-add-context b "the cdr of"))
(define (blame-add-range-context b) (blame-add-context b "the range of"))
(define (blame-add-nth-arg-context b n) (blame-add-context b (format "the ~a argument of" (n->th n)) #:swap? #t))
(define (blame-add-unknown-context b) b)
(define (blame-missing-party? b) #f)
(define (blame-add-missing-party b party) b)
(define (raise-not-cons-blame-error b v #:missing-party [party #f]) (blame-mismatch b "pair?" v))

;; These forms only tell Racket's optimiser, profiler and syntax checker about contracts.
(define-syntax opt/c
  (syntax-rules ()
    [(_ c) (coerce-contract 'opt/c c)]
    [(_ c #:error-name who) (coerce-contract 'who c)]))
(define-syntax-rule (define-opt/c header body) (define header body))
(define-syntax-rule (define/final-prop header body ...) (define header body ...))
(define-syntax-rule (define/subexpression-pos-prop header body ...) (define header body ...))
(define-syntax-rule (with-contract-continuation-mark mark body ...) (let () mark body ...))
(define-syntax-rule (contract-pos/neg-doubling positive negative) (values #t positive negative))
(define skip-projection-wrapper? (make-parameter #f #f 'skip-projection-wrapper?))
