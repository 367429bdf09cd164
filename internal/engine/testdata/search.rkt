#lang racket
;; apply-reduction-relation* refocuses, shares work among cores and skips its cycle table when
;; nothing can tell. Each of those must find what a plain search by single steps finds.
(require redex/reduction-semantics)

(define (plain-search relation start #:all? [all? #f])
  (define seen (make-hash))
  (define ends (mutable-set))
  (let visit ([t start])
    (define next (apply-reduction-relation relation t))
    (when (null? next) (set-add! ends t))
    (for ([u next] #:unless (hash-ref seen u #f))
      (hash-set! seen u #t)
      (visit u)))
  (sort (if all? (hash-keys seen) (set->list ends)) string<? #:key ~s #:cache-keys? #t))

(define (outcome thunk) (with-handlers ([exn:fail? exn-message]) (thunk)))
(define (agree relation t)
  (test-equal (outcome (λ () (apply-reduction-relation* relation t))) (outcome (λ () (plain-search relation t)))))

(define-language L
  (e ::= v (+ e e) (count e) (pair e e) (either e e) (spin e) (small e) abort junk)
  (v ::= natural (pair v v))
  (E ::= hole (+ E e) (+ v E) (count E) (pair E e) (pair v E) (spin E)
     (side-condition (small E_1) (< (length (flatten (term E_1))) 12))))

(define run
  (reduction-relation L #:domain e
    (--> (in-hole E (+ natural_1 natural_2)) (in-hole E ,(+ (term natural_1) (term natural_2))))
    (--> (in-hole E (count 0)) (in-hole E 0))
    (--> (in-hole E (count natural)) (in-hole E (+ 1 (count ,(- (term natural) 1))))
         (side-condition (> (term natural) 0)))
    (--> (in-hole E (either e_1 e_2)) (in-hole E e_1))
    (--> (in-hole E (either e_1 e_2)) (in-hole E e_2))
    (--> (in-hole E (spin natural)) (in-hole E (spin ,(modulo (+ (term natural) 1) 70))))
    (--> (in-hole E (small v)) (in-hole E v))
    (--> (in-hole E junk) (in-hole E "outside the domain"))
    (--> (in-hole E abort) 7)))

(random-seed 2)
(define (expression depth)
  (define (sub) (expression (- depth 1)))
  (case (if (zero? depth) (random 2) (random 24))
    [(0) (random 4)]
    [(1 2 3) `(count ,(random 40))]
    [(4) `(either ,(sub) ,(sub))]
    [(5) (list-ref '(abort junk (spin 0) (small (count 9)) (small (count 2))) (random 5))]
    [(6 7) `(pair ,(sub) ,(sub))]
    [else `(+ ,(sub) ,(sub))]))
(for ([_ 120]) (agree run (expression 3)))

(test-equal (apply-reduction-relation* run '(count 100000)) '(100000))
(test-->> run #:cycles-ok '(+ (count 50) (spin 3)))

;; Several thousand states, so that workers take over.
(define-language Counters (n ::= natural))
(define-metafunction Counters
  less : n -> n
  [(less n) ,(- (term n) 1)])
(define race
  (reduction-relation Counters
    (--> (n_last (n_1 ... n n_2 ...)) (,(length (term (n_1 ...))) (n_1 ... (less n) n_2 ...))
         (side-condition (> (term n) 0)))))
(agree race '(0 (6 6 6 6)))
(test-equal (apply-reduction-relation* race '(0 (6 6 6 6)) #:cache-all? #t) (plain-search race '(0 (6 6 6 6))))
(test-equal (apply-reduction-relation* race '(0 (6 6 6 6)) #:all? #t) (plain-search race '(0 (6 6 6 6)) #:all? #t))

;; A worker's error comes out as the ordinary search's.
(define faulty (extend-reduction-relation race Counters (--> (0 (5 0 0 0)) (less 0))))
(test-equal (outcome (λ () (apply-reduction-relation* faulty '(0 (6 6 6 6)) #:cache-all? #t)))
            (outcome (λ () (term (less 0)))))
(agree race '(0 (6 6 6 5))) ; on the same workers

;; A memo that has gone to rest must wake when the calls get costly.
(define-metafunction Counters
  [(fib (quick n)) n]
  [(fib 0) 0]
  [(fib 1) 1]
  [(fib n) ,(+ (term (fib (less n))) (term (fib (less (less n)))))])
(for ([i 2000]) (term (fib (quick ,i))))
(test-equal (term (fib 80)) 23416728348467685)

;; The answers of a premise come in Redex's order.
(define-judgment-form Counters #:mode (digit O) [(digit 1)] [(digit 2)] [(digit 3)])
(test-equal (apply-reduction-relation (reduction-relation Counters (--> go n (judgment-holds (digit n)))) 'go) '(1 2 3))

;; A timeout interrupts one thread in the middle of a run, and another then uses the same relation.
(define counted #f)
(define counter (thread (λ () (set! counted (apply-reduction-relation* run '(count 50000))))))
(let poll ()
  (unless (sync/timeout 0.001 counter)
    (test-equal (apply-reduction-relation* run '(count 100)) '(100))
    (poll)))
(test-equal counted '(50000))
