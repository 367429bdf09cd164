#lang racket
(require racket/random racket/generic)
(define-syntax-rule (show e ...)
  (begin (writeln (with-handlers ([exn:fail:contract:blame? (lambda (x) 'blame)]
                                  [exn:fail:contract? (lambda (x) 'contract)])
                    (call-with-values (lambda () e) list)))
         ...))

(random-seed 7)
(show (for/list ([n 6]) (random-sample '(a b c d e) n #:replacement? #f)) (random-sample (in-range 40) 4 #:replacement? #f)
      (random-sample (vector 1 2 3 4) 2 #:replacement? #f))

(define-namespace-anchor here)
(parameterize ([current-namespace (namespace-anchor->namespace here)])
  (eval '(define-generics sized (size sized) (twice sized)
           #:defaults ([list? (define (size l) (length l))])
           #:fast-defaults ([number? (define (size n) n)])
           #:fallbacks [(define/generic own size) (define (twice s) (* 2 (own s)))]))
  (eval '(struct crate (n) #:methods gen:sized [(define (size c) (crate-n c))]))
  (show (eval '(list (size (crate 3)) (twice '(a b)) (size 7) (sized? 'no)))))

(define-splicing-for-clause-syntax grid (syntax-rules () [(_ a b) ([a 2] #:when #t [b 2])]))
(define-splicing-for-clause-syntax upto (syntax-rules () [(_ a) ([a 2])]))
(show (for/list (#:splice (grid x y)) (list x y)) (for/list ([z '(p q)] #:splice (upto x)) (list z x))
      (for/list (#:splice (upto x) [z '(p q)]) (list z x)) (for*/list (#:splice (upto x) [z '(p q)]) (list z x)))

(show (regexp-match #rx"^b" "ab" 1 #f #f #"a") (regexp-match #rx"(?<=(a))b" "b" 0 #f #f #"a")
      (regexp-match-positions #rx"(?<=(a))b" "b" 0 #f #f #"a") (regexp-match-positions #rx"(?<=é)b" #"cb b" 1 #f #f #"\303\251")
      (regexp-match? #px"\\bb" "b" 0 #f #f #"a") (regexp-match* #rx"^a" "aa" 0 #f #"x") (regexp-split #rx"(?<=x)" "aa" 0 #f #"x")
      (regexp-replace #rx"(?<=x)a" "aa" "b" #"x") (regexp-replace* #rx"(?<=x)a" "aaxa" "b" 0 4 #"x")
      (let ([in (open-input-string "abc")]) (list (regexp-match #rx"(?<=x)a" in 0 #f #f #"x") (read-char in)))
      (regexp-match/end #rx"b" "abc") (regexp-match/end #rx"b" (open-input-string "abc"))
      (regexp-match-peek-positions/end #rx"b" (open-input-string "abc")))

(show (string-grapheme-count "e\u0301a\r\n🇫🇷") (string-grapheme-span "ae\u0301" 1) (string-grapheme-span "" 0))

(define strict (bytes-open-converter "UTF-8" "UTF-8"))
(define lax (bytes-open-converter "UTF-8-permissive" "UTF-8"))
(show (bytes-converter? strict) (bytes-convert strict #"a\316\273") (bytes-convert strict #"a\316") (bytes-convert strict #"a\377b")
      (bytes-convert lax #"a\377b") (bytes-convert strict #"a\316\273" 0 3 (make-bytes 2)) (bytes-convert-end strict)
      (with-output-to-string (λ () (convert-stream "UTF-8" (open-input-string "aλ") "UTF-8" (current-output-port))))
      (bytes-close-converter strict) (bytes-convert strict #""))

(define stencil (stencil-vector 5 'a "b"))
(show stencil (stencil-vector 0) (stencil-vector-ref stencil 1) (stencil-vector-length stencil) (stencil-vector-update stencil 1 10 'x 'y)
      (equal? stencil (stencil-vector 5 'a "b")) (stencil-vector 1) (stencil-vector-mask-width))

(struct duplex (in out) #:property prop:input-port 0 #:property prop:output-port 1)
(define text (open-output-string))
(define both (duplex (open-input-string "(a b) rest") text))
(show (input-port? both) (output-port? both) (port? both) (read both) (regexp-match #rx"r" both) (port->string both)
      (write 'x both) (fprintf both "~a" 1) (parameterize ([current-output-port both]) (display 2)) (get-output-string text)
      (read (duplex 1 2)) (close-input-port both) (let () (struct bad () #:property prop:input-port 'no) 1))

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

(define methods
  (vector-immutable (λ (d k [failure #f]) (* k 2)) #f #f #f #f (λ (d) 2) (λ (d) 0) (λ (d i) (and (= i 0) 1)) (λ (d i) i) (λ (d i) (* i 2))))
(struct evens () #:property prop:dict methods)
(struct checked-evens () #:property prop:dict/contract (list methods (vector-immutable number? number? number? #f #f #f)))
(show (dict? (evens)) (dict-ref (evens) 4) (dict->list (evens)) (dict-count (checked-evens)) (dict-keys (checked-evens)))

(define (counted port) (port-count-lines! port) port)
(show (let ([in (counted (relocate-input-port (counted (open-input-string "ab\ncd")) 10 5 100))]) (read-char in) (port-next-location in))
      (let ([in (counted (relocate-input-port (counted (open-input-string "ab\ncd")) 10 5 100))]) (read-string 4 in) (port-next-location in))
      (let ([out (counted (relocate-output-port (counted (open-output-string)) 3 2 50))]) (display "xy" out) (port-next-location out)))
(define (tentatively width)
  (with-output-to-string
    (λ ()
      (parameterize ([pretty-print-size-hook (λ (v display? out) (and (eq? v 'it) 1))]
                     [pretty-print-print-hook
                      (λ (v display? out)
                        (let/ec k
                          (define trial (make-tentative-pretty-print-output-port out width (λ () (k (display "long" out)))))
                          (display "abcdef" trial)
                          (tentative-pretty-print-port-transfer trial out)))])
        (pretty-write 'it)))))
(show (tentatively 20) (tentatively 3))

(define folder (make-temporary-directory))
(parameterize ([current-directory folder] [current-namespace (make-base-namespace)])
  (make-directory* "a/b")
  (call-with-atomic-output-file "a/b/one.rktl" (λ (out path) (write '(define one 1) out) (write '(+ one 1) out)))
  (display-to-file "(load-relative \"b/one.rktl\")" "a/two.rktl")
  (copy-directory/files "a" "c")
  (show (load "c/b/one.rktl") (load "c/two.rktl") (load/cd "c/two.rktl") (load/use-compiled (path->complete-path "a/b/one.rktl")) (eval 'one)
        (map path->string (directory-list "c/b")) (resolve-path "c/b")))
(delete-directory/files folder)

(module suites racket/base
  (require rackunit rackunit/text-ui)
  (define-shortcut (test-small n) (check-true (< n 3)))
  (run-tests (test-suite* "all" ("first" (check-equal? 1 1) (check-true #t)) ("second" (check-false #f))))
  (run-tests (test-suite "short" (test-small "one" 1))))
(require 'suites)
