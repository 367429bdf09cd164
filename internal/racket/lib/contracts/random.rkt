;; Drawing values from contracts, by their recipes. A generator is a thunk, which may return the
;; failure; a contract that has none gives #f. Fuel bounds how deeply a value nests.

(struct failure () #:reflection-name 'contract-random-generate-fail)
(define contract-random-generate-fail (failure))
(define (contract-random-generate-fail? v) (failure? v))

;; An environment keeps the values that exercised procedures have returned, with their contracts.
(struct environment ([stashed #:mutable]) #:reflection-name 'contract-random-generate-env)
(define (contract-random-generate-env? v) (environment? v))
(define current-environment (make-parameter #f))
(define (contract-random-generate-get-current-environment)
  (or (current-environment) (error 'contract-random-generate-get-current-environment "expected to be called only during generation")))
(define (contract-random-generate-stash e c v) (set-environment-stashed! e (cons (cons c v) (environment-stashed e))))

(define (pick . options) (random-ref options))
(define (small) (if (zero? (random 4)) 0 (add1 (small))))
(define (natural) (case (random 3) [(0) (random 3)] [(1) (random 200)] [else (random 1000000000)]))
(define (integer) (* (pick 1 -1) (natural)))
(define (real) (case (random 3) [(0) (integer)] [(1) (/ (integer) (add1 (natural)))] [else (* (random) (integer))]))
(define (character) (integer->char (if (zero? (random 8)) (random #xD800) (random 32 127))))
(define (text) (build-string (small) (lambda (_) (character))))
(define (anything fuel)
  (case (random (if (positive? fuel) 8 6))
    [(0) (pick #t #f '())] [(1 2) (real)] [(3) (character)] [(4) (text)] [(5) (string->symbol (text))]
    [(6) (cons (anything (sub1 fuel)) (anything (sub1 fuel)))]
    [else (build-list (random 3) (lambda (_) (anything (sub1 fuel))))]))

(define (predicate-generator predicate fuel)
  (for/first ([entry (list (list natural natural? exact-nonnegative-integer?) (list integer exact-integer? integer?)
                           (list (lambda () (add1 (natural))) exact-positive-integer? positive?)
                           (list real real? rational? number? complex?)
                           (list (lambda () (* 1.0 (real))) flonum? inexact-real?) (list (lambda () (random 256)) byte?)
                           (list (lambda () (pick #t #f)) boolean?) (list character char?) (list text string?) (list void void?)
                           (list (lambda () (string->symbol (text))) symbol?) (list (lambda () (string->keyword (text))) keyword?)
                           (list (lambda () (string->bytes/utf-8 (text))) bytes?)
                           (list (lambda () (cons (anything (sub1 fuel)) (anything (sub1 fuel)))) pair? cons?))]
              #:when (memq predicate (cdr entry)))
    (car entry)))

(define ((interval-generator low high strict? integers?))
  (define-values (floor ceiling) (values (and (rational? low) low) (and (rational? high) high)))
  (define (step) (if integers? (natural) (+ (abs (real)) (if strict? 1 0))))
  (cond [(and floor ceiling integers?) (+ floor (modulo (natural) (add1 (- ceiling floor))))]
        [(and floor ceiling) (pick floor ceiling (+ floor (* (/ (random 1000) 1000) (- ceiling floor))))]
        [floor (+ floor (step))]
        [ceiling (- ceiling (step))]
        [integers? (integer)]
        [else (real)]))

;; Returns a generator that gives make a value from each of the generators, or #f if one is.
(define (combining make generators)
  (and (andmap values generators)
       (lambda () (let ([parts (map (lambda (draw) (draw)) generators)]) (or (findf failure? parts) (apply make parts))))))

(define (contract-random-generate/choose c fuel)
  (define (inner c) (and (positive? fuel) (contract-random-generate/choose c (sub1 fuel))))
  (define (repeating make least element . last)
    (and (andmap values last) (or element (zero? least))
         (lambda () ((combining (lambda parts (make parts)) (append (make-list (if element (+ least (small)) 0) element) last))))))
  (define (retrying draw accepted?)
    (lambda ()
      (let try ([attempts 100])
        (define v (if (zero? attempts) contract-random-generate-fail (draw)))
        (if (or (failure? v) (accepted? v)) v (try (sub1 attempts))))))
  (define (frozen immutable? v) (if immutable? (vector->immutable-vector v) v))
  (or (match (contract-recipe c)
        ['(any) (lambda () (anything fuel))]
        [(list 'equal v) (lambda () v)]
        [(list 'predicate p) (predicate-generator p fuel)]
        [(list 'generated generate) (generate fuel)]
        [(list 'custom _ (? values generate) _) (generate fuel)]
        [(cons 'interval bounds) (apply interval-generator bounds)]
        [(list 'char-in low high) (lambda () (integer->char (random (char->integer low) (add1 (char->integer high)))))]
        [(list 'delayed force) (inner (force))]
        [(cons 'or parts)
         (define options (filter-map (lambda (part) (contract-random-generate/choose part fuel)) parts))
         (and (pair? options) (lambda () ((random-ref options))))]
        [(cons 'and parts)
         (define draw (ormap (lambda (part) (contract-random-generate/choose part fuel)) parts))
         (and draw (retrying draw (contract-first-order c)))]
        [(list 'listof element) (repeating values 0 (inner element))]
        [(list 'non-empty-listof element) (repeating values 1 (inner element))]
        [(cons '*list/c parts) (apply repeating values 0 (map inner parts))]
        [(cons 'list/c parts) (combining list (map inner parts))]
        [(cons 'cons/c parts) (combining cons (map inner parts))]
        [(list 'vectorof immutable? element) (repeating (lambda (items) (frozen immutable? (list->vector items))) 0 (inner element))]
        [(list* 'vector/c immutable? parts) (combining (lambda items (frozen immutable? (list->vector items))) (map inner parts))]
        [(list 'box/c immutable? content) (combining (if immutable? box-immutable box) (list (inner content)))]
        [(list* 'hash/c immutable? parts) (repeating (if immutable? make-immutable-hash make-hash) 0 (combining cons (map inner parts)))]
        [(list 'set/c #t element) (repeating list->set 0 (inner element))]
        [(list* 'struct/c _ (? values make) _ parts) (combining make (map inner parts))]
        [(list 'arrow shape domain range)
         (define results (combining values (map inner (or range (list any/c)))))
         (define (respond keywords given . arguments)
           (for ([c domain] [v arguments] [_ (second shape)]) (exercise c v (sub1 fuel)))
           (results))
         (and results (lambda () (make-keyword-procedure respond)))]
        [_ #f])
      (stashed-generator c)))

(define (stashed-generator c)
  (define fitting
    (for/list ([entry (if (current-environment) (environment-stashed (current-environment)) '())]
               #:when (contract-stronger? (car entry) c))
      (cdr entry)))
  (and (pair? fitting) (lambda () (random-ref fitting))))

(define (contract-random-generate c [fuel 5] [fail #f])
  (define (give-up no-generator?)
    (cond [(not fail)
           (error 'contract-random-generate "unable to ~a for contract: ~e"
                  (if no-generator? "construct any generator" "generate a value") (coerce-contract 'contract-random-generate c))]
          [(procedure-arity-includes? fail 1) (fail no-generator?)]
          [else (fail)]))
  (parameterize ([current-environment (environment '())])
    (define draw (contract-random-generate/choose c fuel))
    (define v (if draw (draw) contract-random-generate-fail))
    (if (failure? v) (give-up (not draw)) v)))

;; Uses v as its contract allows, in the hope that someone is blamed.
(define (exercise c v fuel)
  (match (and (positive? fuel) (contract-recipe c))
    [(list 'custom _ _ (? values prepare)) (let-values ([(use produced) (prepare fuel)]) (use v))]
    [(list (or 'listof 'non-empty-listof) element) (for ([item v]) (exercise element item (sub1 fuel)))]
    [(cons 'list/c parts) (for ([part parts] [item v]) (exercise part item (sub1 fuel)))]
    [(list 'arrow (list* required positional #f others) domain range)
     (define keyed (for/list ([other others] [c (drop domain positional)] #:when (and (pair? other) (cdr other))) (cons (car other) c)))
     (define (call . arguments) (keyword-apply v (map car keyed) (drop arguments required) (take arguments required)))
     (define (use . results)
       (for ([c (or range '())] [result results])
         (when (current-environment) (contract-random-generate-stash (current-environment) c result))
         (exercise c result (sub1 fuel))))
     (define draw
       (combining list (for/list ([c (append (take domain required) (map cdr keyed))]) (contract-random-generate/choose c (sub1 fuel)))))
     (define arguments (and draw (draw)))
     (when (list? arguments) (call-with-values (lambda () (apply call arguments)) use))]
    [_ (void)]))

(define (contract-exercise #:fuel [fuel 10] #:shuffle? [shuffle? #f] . vs)
  (parameterize ([current-environment (environment '())])
    (for* ([_ fuel] [v (if shuffle? (shuffle vs) vs)] #:when (has-contract? v)) (exercise (value-contract v) v 5))))
