#lang racket
(require redex/reduction-semantics rackunit)
(random-seed 1)

(define-language L
  (e ::= natural (+ e e) (neg e))
  (key ::= end (a key) (b key) (c key) (d key) (f key) (g key))
  (t ::= int bool)
  (p ::= natural boolean (if p p p) (< p p) (inc p) (bad p) (worse p p) (worst p p p)))

(define-syntax-rule (found part ...) (counterexample-term (redex-check L part ... #:print? #f)))

;; Shrinking
(check-equal? (found natural #:ad-hoc (< (term natural) 37)) 37)
(check-equal? (found (integer ...) (< (length (term (integer ...))) 5)) '(0 0 0 0 0))
(check-equal? (found (integer ...) #:ad-hoc (andmap (λ (i) (> i -9)) (term (integer ...)))) '(-9))
(check-equal? (found string #:ad-hoc (< (string-length (term string)) 3)) "aaa")
(check-equal? (found (e_1 e_1) #:ad-hoc (not (memq 'neg (flatten (term e_1))))) '((neg 0) (neg 0)))
(check-equal? (found ((natural ..._n) (e ..._n)) #:ad-hoc (< (length (term (e ...))) 2)) '((0 0) (0 0)))
(check-equal? (found (side-condition natural (odd? (term natural))) (< (term natural) 10)) 11)
(check-equal? (found natural #:ad-hoc (< (term natural) 100) #:prepare (λ (n) (* n 7))) 105)
(check-true (for/or ([i 10]) (> (found natural #:ad-hoc (< (term natural) 9) #:shrink? #f) 9)))
(check-equal? (with-handlers ([exn:fail:redex:test? exn:fail:redex:test-term])
                (found e #:ad-hoc (or (number? (term e)) (error "no"))))
              '(neg 0))

;; Shrinking prints nothing, and the property runs once for each attempt.
(check-equal? (with-output-to-string (λ () (found natural #:enum 1000000 (begin (display "x") #f)))) "x")
(define runs 0)
(check-true (redex-check L e (set! runs (+ runs 1)) #:attempts 321 #:print? #f))
(check-equal? runs 321)

;; Guidance opens a lock that has 6⁸ combinations, a clause at a time.
(define-metafunction L
  [(lock 0 (c key)) (lock 1 key)] [(lock 1 (a key)) (lock 2 key)] [(lock 2 (g key)) (lock 3 key)]
  [(lock 3 (d key)) (lock 4 key)] [(lock 4 (b key)) (lock 5 key)] [(lock 5 (f key)) (lock 6 key)]
  [(lock 6 (a key)) (lock 7 key)] [(lock 7 (c key)) #f] [(lock natural key) #t])
(check-equal? (found key (term (lock 0 key)) #:attempts 20000) '(c (a (g (d (b (f (a (c end)))))))))

;; A judgment that guards a property gives many of its terms.
(define-judgment-form L #:mode (type I O)
  [(type natural int)]
  [(type boolean bool)]
  [(type (inc p) int) (type p int)]
  [(type (< p_1 p_2) bool) (type p_1 int) (type p_2 int)]
  [(type (if p_1 p_2 p_3) t) (type p_1 bool) (type p_2 t) (type p_3 t)])
(define large-and-typed 0)
(check-true (redex-check L p (when (and (judgment-holds (type p t)) (> (length (flatten (term p))) 10))
                               (set! large-and-typed (+ large-and-typed 1)))
                         #:print? #f))
(check-true (> large-and-typed 100))

;; A term on which the property does not end is set aside.
(define-metafunction L
  [(spin natural) (spin ,(+ (term natural) 1))])
(define-metafunction L
  [(double 0 any) #t]
  [(double natural any) (double ,(- (term natural) 1) (any any))])
(define complaint (open-output-string))
(check-true (parameterize ([current-error-port complaint])
              (redex-check L natural (or (< (term natural) 70) (term (spin 0))) #:attempts 120 #:print? #f)))
(check-true (parameterize ([current-error-port (open-output-string)])
              (redex-check L natural (or (< (term natural) 70) (and (term (double 100 a)) #f)) #:attempts 120 #:print? #f)))
(check-regexp-match #rx"did not seem to end" (get-output-string complaint))
