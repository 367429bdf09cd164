#lang racket
;; The δ function of an interpreter: host primitives called from the rules of a model.
(require redex/reduction-semantics racket/flonum math/base racket/bool racket/math racket/format racket/function
         (only-in srfi/1 lset= lset<= lset-union lset-difference lset-intersection iota fold-right)
         (only-in srfi/13 string-contains))

(define-language L (v any))
(define-metafunction L
  δ : any v ... -> any
  [(δ type v) ,(let ([v (term v)])
                 (cond [(boolean? v) 'boolean] [(char? v) 'char] [(bytes? v) 'bytes] [(procedure? v) 'procedure]
                       [(exact-nonnegative-integer? v) 'natural] [(empty? v) 'empty] [(cons? v) 'pair]
                       [(exn? v) 'exception] [(path? v) 'path] [(syntax? v) 'syntax] [(eof-object? v) 'eof]
                       [(negative? v) (if (exact? v) 'negative 'negative-float)] [else empty]))]
  [(δ compare string ...) ,(for/list ([order (list string<=? string>? string-ci<? string-ci<=? string-ci>? string-ci>=?)])
                             (apply order (term (string ...))))]
  [(δ compare v ...) ,(for/list ([order (list char=? char<=? char>? char>=?)]) (apply order (term (v ...))))]
  [(δ float number_1 number_2)
   ,(let ([a (real->double-flonum (term number_1))] [b (real->double-flonum (term number_2))])
      (list (fl* a b) (flabs a) (flmax a b) (flmin a b) (fl= a b) (fl<= a b) (fl> a b) (fl>= a b)
            (nan? (/ a b)) (infinite? (/ a b))))]
  [(δ angle number) ,(list (radians->degrees (term number)) (tan (term number)) (asin (/ (term number) 4))
                           (exact-truncate (* 1.5 (term number))))]
  [(δ find string_1 string_2) ,(string-contains (term string_1) (term string_2))]
  [(δ iff v_1 v_2) ,(boolean=? (false? (term v_1)) (false? (term v_2)))])

(for/list ([v (list #f #\a #"b" car 3 '() '(1) (make-exn "e" (current-continuation-marks)) (string->path "p") #'s eof -1 -1.5 1.5)])
  (term (δ type ,v)))
(term ((δ compare "a" "B") (δ compare "b" "b" "c") (δ compare "Z" "y" "X") (δ compare "straße" "STRASSE")))
(term ((δ compare #\a #\a) (δ compare #\c #\b #\a) (δ compare #\a #\b #\b)))
(term ((δ float -1/3 2) (δ float 0 0) (δ float ,(expt 10 400) 1) (δ float 1 +nan.0)))
(term ((δ angle 0) (δ angle 1) (δ angle ,pi) (δ angle -2.5)))
(term ((δ find "banana" "nan") (δ find "banana" "x") (δ iff 1 2) (δ iff #f 2)))
(list (string-foldcase "Straße") (char-downcase #\Λ) (sum '(1 2 3.5)) (~r euler.0 #:precision 3) ((negate even?) 3))

;; A linear memory.
(define memory (list->bytes (iota 8 10 3)))
(bytes-copy! memory 1 #"\0\1\2\3" 1 3)
(bytes-copy! memory 5 memory 0 3)
(list memory (bytes-ref memory 2) (immutable? (bytes->immutable-bytes memory)))
(with-handlers ([exn:fail:contract? exn-message]) (bytes-ref memory 8))

;; Sets of free variables, and environments.
(list (lset-union eq? '(a b) '(c a) '(d)) (lset-difference eq? '(a b c d) '(b) '(d)) (lset-intersection eq? '(a b c) '(c a))
      (lset= eq? '(a b) '(b a a)) (lset<= equal? '((x)) '((x) y) '(z)) (fold-right list* '() '(a b) '(1 2)) (iota 3))
(for/set ([x '(1 2 2 3 4)] #:when (even? x) #:break (> x 3)) (* x x))
(list (set-count (list->seteq '(a b a))) (set-member? (for*/seteq ([xs '((a b) (b c))] [x xs]) x) 'c))
(for*/and ([row '((1 2) (3 4))] [n row]) (and (positive? n) n))
(define environment (make-immutable-hash '((x . 1) (y . 2) (x . 3))))
(hash-for-each environment (λ (x v) (printf "~a ↦ ~a\n" x v)) #t)
(list (hash-empty? (make-immutable-hash)) (hash-eq? environment) (hasheqv 1.5 'a) (hash-eq? (make-weak-hasheq '((a . 1)))))
(let ([e '(((f) x) a b c d e g)])
  (list (caaar e) (cddar e) (cdddr e) (cadddr e) (seventh e) ((compose1 symbol->string car cdr) e)))
(stream->list (stream-take (for/stream ([n (in-naturals)] #:when (odd? n)) (* n n)) 3))

(parameterize ([current-pseudo-random-generator (make-pseudo-random-generator)])
  (random-seed 7)
  (list (random 100) (random 5 10) (< -1 (random 3 (make-pseudo-random-generator)) 3)))
(with-handlers ([exn:fail:user? (λ (e) (list (exn-message e) (match e [(exn message _) (string-length message)])))])
  (raise-user-error 'step "stuck at ~s" '(1 2)))
(define (reported e)
  (call-with-output-string (λ (out) (parameterize ([current-error-port out]) ((error-display-handler) "went wrong" e)))))
(reported 'not-an-exception)
(parameterize ([error-display-handler (λ (message e) (eprintf "[~a]" message))]) (reported #f))
