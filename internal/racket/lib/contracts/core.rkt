;; Contracts and blame. A contract has a name, a first-order test, and a projection: given blame
;; and then a value, that returns the value, perhaps wrapped, or blames someone.

(struct checked (name test projection)
  #:property prop:custom-write (lambda (c port mode) (write-string (name->string (checked-name c)) port))
  #:property prop:custom-print-quotable 'never)

(struct flat checked () #:property prop:procedure (lambda (c v) ((checked-test c) v)))

(define (name->string name [columns 'infinity]) (pretty-format name columns #:mode 'write))

;; Without a projection, a contract is flat and its test decides.
(define (build-contract name test [projection #f] #:flat? [flat? (not projection)])
  ((if flat? flat checked)
   name test
   (or projection
       (lambda (b) (lambda (v) (if (test v) v (blame-mismatch b (format "~s" name) v)))))))

(define (literal? v)
  (or (symbol? v) (boolean? v) (null? v) (keyword? v) (char? v) (number? v) (string? v) (bytes? v)))

(define (predicate? v) (and (procedure? v) (procedure-arity-includes? v 1)))
;; The property's value makes a contract from the structure.
(define-values (prop:contract has-contract-property? contract-property) (make-struct-type-property 'contract))
(define prop:flat-contract prop:contract)
(define prop:chaperone-contract prop:contract)

(define (contract? v) (or (checked? v) (has-contract-property? v) (predicate? v) (literal? v) (regexp? v) (byte-regexp? v)))
(define (flat-contract? v) (and (contract? v) (flat? (coerce-contract 'flat-contract? v))))
(define (chaperone-contract? v) (contract? v))
(define (impersonator-contract? v) #f)

(define (coerce-contract who v)
  (cond
    [(checked? v) v]
    [(has-contract-property? v) ((contract-property v) v)]
    [(eq? v null?) (coerce-contract who '())]
    [(eq? v list?) (flat '(listof any/c) list? (checked-projection (build-contract 'list? list?)))]
    [(predicate? v) (build-contract (or (object-name v) '???) v)]
    [(number? v) (build-contract v (lambda (x) (and (number? x) (= x v))))]
    [(literal? v) (build-contract (if (or (symbol? v) (null? v) (keyword? v)) `',v v) (lambda (x) (equal? x v)))]
    [(contract? v) (build-contract v (lambda (x) (and (or (string? x) (bytes? x)) (regexp-match? v x))))]
    [else (raise-argument-error who "contract?" v)]))

(define (coerce-flat-contract who v)
  (unless (flat-contract? v) (raise-argument-error who "flat-contract?" v))
  (coerce-contract who v))

(define (contract-name c) (checked-name (coerce-contract 'contract-name c)))
(define (contract-first-order c) (checked-test (coerce-contract 'contract-first-order c)))
(define (contract-first-order-passes? c v) (and ((contract-first-order c) v) #t))
(define (contract-projection c) (checked-projection (coerce-contract 'contract-projection c)))
(define (flat-contract c) (coerce-flat-contract 'flat-contract c))
(define (flat-contract-predicate c) (checked-test (coerce-flat-contract 'flat-contract-predicate c)))
(define (flat-named-contract name c [generator #f]) (build-contract name (flat-contract-predicate c)))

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

(define (build-compound-type-name . parts) (map (lambda (part) (if (checked? part) (checked-name part) part)) parts))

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

(define any/c (build-contract 'any/c (lambda (v) #t) (lambda (b) values) #:flat? #t))
(define (make-none/c name) (build-contract name (lambda (v) #f)))
(define none/c (make-none/c 'none/c))

;; The positive party is the one to blame. The context says which part of the contract is in force.
(struct blame (contract value source positive negative swapped? context))
(struct exn:fail:contract:blame exn:fail:contract (object) #:transparent)

(define (blame-original? b) (not (blame-swapped? b)))

(define (blame-swap b)
  (struct-copy blame b [positive (blame-negative b)] [negative (blame-positive b)] [swapped? (blame-original? b)]))

(define (blame-add-context b context #:important [important #f] #:swap? [swap? #f])
  (define deeper (if context (struct-copy blame b [context (cons context (blame-context b))]) b))
  (if swap? (blame-swap deeper) deeper))

(define (nth-context n noun)
  (define last-digit (if (<= 11 (remainder n 100) 13) 0 (remainder n 10)))
  (format "the ~a~a ~a of" n (case last-digit [(1) "st"] [(2) "nd"] [(3) "rd"] [else "th"]) noun))

;; The procedure that checks values against one part of a contract.
(define (contract-checker c b context #:swap? [swap? #f])
  ((contract-projection c) (blame-add-context b context #:swap? swap?)))

(define (attach-contract c v name positive negative source)
  ((contract-checker c (blame (contract-name c) name source positive negative #f '()) #f) v))

(define (blame-mismatch b expected v) (raise-blame-error b v '(expected: "~a" given: "~e") expected v))

(define (raise-blame-error b #:missing-party [party #f] v form . arguments)
  (define (piece->string piece)
    (case piece
      [(expected:) (if (blame-swapped? b) "\n  expected: " "\n  promised: ")]
      [(given:) (if (blame-swapped? b) "\n  given: " "\n  produced: ")]
      [(expected) (if (blame-swapped? b) "expected" "promised")]
      [(given) (if (blame-swapped? b) "given" "produced")]
      [else piece]))
  (define detail (apply format (if (string? form) form (string-append* (map piece->string form))) arguments))
  (define name-lines (string-split (name->string (blame-contract b) 50) "\n"))
  (define message
    (format "~a: ~a~a~a\n  in: ~a\n  contract from: ~a\n  blaming: ~a\n   (assuming the contract is correct)\n  at: ~a"
            (or (blame-value b) (blame-source b))
            (if (blame-swapped? b) "contract violation" "broke its own contract")
            (if (string-prefix? detail "\n") "" ";\n ")
            detail
            (string-join (append (blame-context b) name-lines) "\n      ")
            (if (blame-swapped? b) (blame-negative b) (blame-positive b))
            (blame-positive b)
            (blame-source b)))
  (raise (exn:fail:contract:blame message (current-continuation-marks) b)))
