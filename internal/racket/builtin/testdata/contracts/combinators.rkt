#lang racket
;; New kinds of contract, questions about contracts, and values drawn from them.
(require "report.rkt")
(define (under c v) (contract c v 'server 'client 'it #f))

(define ((thunk-projection result) b)
  (define check ((get/build-late-neg-projection result) (blame-add-context b "the answer of")))
  (λ (f party)
    (unless (procedure? f) (raise-blame-error b #:missing-party party f '(expected "a thunk" given: "~e") f))
    (chaperone-procedure f (λ () (λ (v) (check v party))) impersonator-prop:contracted result impersonator-prop:blame b)))
(struct thunk/c (result)
  #:property prop:custom-write contract-custom-write-property-proc
  #:property prop:chaperone-contract
  (build-chaperone-contract-property
   #:name (λ (c) (build-compound-type-name 'thunk/c (thunk/c-result c))) #:first-order (λ (c) procedure?)
   #:late-neg-projection (λ (c) (thunk-projection (thunk/c-result c)))
   #:stronger (λ (a b) (and (thunk/c? b) (contract-stronger? (thunk/c-result a) (thunk/c-result b))))
   #:generate (λ (c) (λ (fuel) (let ([draw (contract-random-generate/choose (thunk/c-result c) fuel)]) (λ () (λ () (draw))))))))
(define small (thunk/c (integer-in 1 2)))
(define rounded (make-contract #:name 'rounded #:val-first-projection (λ (b) (λ (v) (λ (party) (round v))))))
(define even/c (make-flat-contract #:name 'even/c #:first-order even? #:list-contract? #f))
(report small (under small 1) ((under small (λ () 3))) (value-contract (under small (λ () 1))) (<= 1 ((contract-random-generate small)) 2)
        (contract-stronger? small (thunk/c (integer-in 0 2))) (map chaperone-contract? (list small rounded even/c)) (under rounded 1.2) (under even/c 1)
        (under (make-chaperone-contract #:projection (λ (b) list)) 1) (under (make-none/c 'never) 1)
        (map (λ (is?) (is? (build-flat-contract-property #:first-order (λ (c) odd?)))) (list contract-property? chaperone-contract-property? flat-contract-property?))
        (under (flat-contract-with-explanation (λ (v) (λ (b) (raise-blame-error b v "too ~a" 'big))) #:name 'tiny) 1)
        (under (make-contract #:projection (λ (b) (λ (v) (raise-blame-error (blame-add-context b "the core of" #:important "core" #:swap? #t) v '(expected: "x" given "y" "z"))))) 1))

(define b (with-handlers ([values exn:fail:contract:blame-object]) ((contract (-> 1 any) add1 'server 'client 'next (srcloc "m.rkt" 1 2 3 4)) 2)))
(report (for/list ([part (list blame-positive blame-negative blame-value blame-contract blame-source blame-context blame-swapped? blame-replaced-negative?)]) (part b))
        (blame-negative (blame-replace-negative b 'other)) (blame-positive (blame-update b 'more 'less)) (blame-context (blame-add-unknown-context b))
        ((((contract-val-first-projection odd?) b) 1) #f) (((contract-projection odd?) b) 2) (raise-not-cons-blame-error b 1 #:missing-party #f)
        (blame-fmt->-string b '(expected: "~a" given: "~a")) (n->th 22)
        (parameterize ([current-blame-format (λ (b v message) (format "~a|~a|~a" (blame-positive b) v message))]) (under odd? 2))
        (coerce-chaperone-contract 'mine (new-∀/c 'a)) (coerce-contract 'mine (vector)) (listof (vector)) (not/c small))

(for/list ([pair (list (list 1 any/c) (list any/c 1) (list none/c 1) (list odd? odd?) (list 'a 'a) (list 1 odd?) (list (>/c 1) (>/c 0)) (list (>/c 0) (>/c 1))
                       (list (between/c 1 2) (>=/c 1)) (list (between/c 1 2) (>/c 1)) (list (integer-in 1 2) (integer-in 0 2)) (list (or/c 1 2) (or/c 2 1 3))
                       (list (or/c 1 2) 1) (list (and/c odd? positive?) (and/c odd? positive?)) (list (listof (>/c 1)) (listof (>/c 0)))
                       (list (non-empty-listof 1) (listof 1)) (list (listof 1) (non-empty-listof 1)) (list (list/c 1 1) (listof 1)) (list (cons/c 1 (listof 1)) (listof 1))
                       (list (-> (>/c 0) (>/c 1)) (-> (>/c 1) (>/c 0))) (list (-> (>/c 1) 1) (-> (>/c 0) 1)) (list (-> 1 2) (-> 1 any)) (list (-> 1 2) (-> 1 1 2))
                       (list (vectorof (>/c 1)) (vectorof (>/c 0))) (list (vectorof 1) (vectorof 1)) (list (vectorof (>/c 1) #:immutable #t) (vectorof (>/c 0) #:immutable #t))
                       (list (hash/c 1 2) (hash/c 1 2)) (list (promise/c (>/c 1)) (promise/c (>/c 0))))])
  (apply contract-stronger? pair))
(list (contract-equivalent? (or/c 1 2) (or/c 2 1)) (contract-equivalent? (>/c 1) (>/c 0)))

(struct leaf (key))
(define tree/c (or/c symbol? (list/c (recursive-contract tree/c #:flat) (recursive-contract tree/c #:flat))))
(for/list ([c (list any/c integer? exact-integer? natural? exact-positive-integer? real? rational? number? boolean? char? string? symbol? byte? bytes? null? pair? list?
                    'a 1 "s" (between/c 0 1) (>/c 5) (</c -5) (>=/c 0) (integer-in 3 7) (integer-in #f 0) (char-in #\a #\c) natural-number/c (or/c 1 string?)
                    (and/c integer? even?) (listof boolean?) (non-empty-listof char?) (list/c 1 symbol?) (cons/c 1 2) (*list/c 1 2)
                    (hash/c symbol? 1 #:immutable #t) (set/c 1) (struct/c leaf integer?) tree/c (flat-named-contract 'three odd? (λ (fuel) (λ () 3))))]
           #:unless (for/and ([_ 20]) ((flat-contract-predicate c) (contract-random-generate c))))
  c)
(define/contract (wrong n) (-> integer? string?) n)
(define/contract (right n) (-> integer? integer?) n)
(report (string? ((contract-random-generate (-> integer? string?)) 1)) (contract-random-generate (λ (_) #t) 5 (λ () 'cannot))
        (contract-random-generate (flat-named-contract 'odd odd?)) (contract-exercise right)
        (with-handlers ([exn:fail:contract:blame? (λ (e) (blame-positive (exn:fail:contract:blame-object e)))]) (contract-exercise wrong)))
