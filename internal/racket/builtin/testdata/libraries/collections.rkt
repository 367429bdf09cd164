#lang racket
(require "../data/show.rkt" racket/flonum racket/generic)

(struct bits (n) #:transparent
  #:methods gen:set
  [(define (set-member? s i) (bitwise-bit-set? (bits-n s) i))
   (define (set-add s i) (bits (bitwise-ior (bits-n s) (expt 2 i))))
   (define (set-remove s i) (bits (bitwise-and (bits-n s) (bitwise-not (expt 2 i)))))
   (define (set-first s) (sub1 (integer-length (bits-n s))))
   (define (set-empty? s) (zero? (bits-n s)))])
(show (generic-set? (bits 0)) (set? (bits 0)) (set->list (bits 13)) (set-count (bits 13)) (set-union (bits 1) (bits 6))
      (set-intersect (bits 7) (bits 5)) (set-subtract (bits 7) (bits 2))
      (subset? (bits 1) (bits 3)) (proper-subset? (bits 3) (bits 3)) (set=? (bits 3) (bits 3)) (set-rest (bits 3))
      (for/list ([i (in-set (bits 6))]) i) (set-clear (bits 9)) (set-add! (bits 0) 1)
      (set-implements? (bits 0) 'set-add) (set-implements? (bits 0) 'set-add!) (set-implements? (mutable-set) 'set-add!))

(define (same-word? a b) (string-ci=? a b))
(define-custom-set-types word-set #:elem? string? same-word? (λ (s) (string-length s)))
(define words (make-immutable-word-set '("a" "A" "bc")))
(show (set-count words) (set-member? words "BC") (word-set? words) (mutable-word-set? words) (set-count (set-add words "Bc"))
      (equal? words (make-immutable-word-set '("BC" "a"))) (sort (for/list ([w words]) (string-downcase w)) string<?)
      (let ([s (make-mutable-word-set)]) (set-add! s "x") (set-add! s "X") (list (set-count s) (set-count (set-copy s)))))

(struct env (pairs) #:transparent
  #:methods gen:dict
  [(define/generic inner-ref dict-ref)
   (define (dict-ref e key [failure (λ () (error 'env "no ~a" key))]) (inner-ref (env-pairs e) key failure))
   (define (dict-set e key v) (env (cons (cons key v) (env-pairs e))))
   (define (dict-iterate-first e) (and (pair? (env-pairs e)) (env-pairs e)))
   (define (dict-iterate-next e i) (and (pair? (cdr i)) (cdr i)))
   (define (dict-iterate-key e i) (caar i))
   (define (dict-iterate-value e i) (cdar i))])
(define e (env '((x . 1) (y . 2))))
(show (dict? e) (dict-ref e 'x) (dict-ref e 'z) (dict-ref e 'z 0) (dict-has-key? e 'y) (dict-update e 'x add1) (dict-set* e 'a 1 'b 2)
      (dict-keys e) (dict->list e) (dict-map e list) (for/list ([(k v) (in-dict e)]) (list k v))
      (dict-mutable? e) (dict-can-functional-set? e) (dict-can-remove-keys? e) (dict-implements? e 'dict-ref 'dict-set)
      (keyword-apply/dict sort (hash '#:key car) '((2) (1)) (list <)))

(define-custom-hash-types word-table #:key? string? same-word? string-length)
(show (dict-ref (make-immutable-word-table '(("a" . 1))) "A") (immutable-word-table? (make-mutable-word-table))
      (let ([t (make-mutable-word-table)]) (dict-set! t "k" 1) (dict-update! t "K" add1) (dict-values t)))

(struct cell ([v #:mutable]) #:transparent)
(show (equal-always? '(1 "a" #(2)) '(1 "a" #(2))) (equal-always? (vector 1) (vector 1)) (equal-always? (string #\a) "a")
      (equal-always? (cell 1) (cell 1)) (equal-always? (bits 1) (bits 1)) (equal-always? (mcons 1 2) (mcons 1 2))
      (hash-ref (hashalw '(1 2) 'x) (list 1 2)) (hash-count (make-hashalw (list (cons (box 1) 1) (cons (box 1) 2))))
      (for/hashalw ([i 2]) (values i i)) (setalw 1) (hash-equal-always? (hashalw)) (set-equal-always? (set))
      (equal?/recur '(1 2) '(1.0 2) (λ (a b) (or (pair? a) (= a b)))) (hash-ref-key (hash "a" 1) "a") (hash-ref-key (make-hash) 1 'none)
      (memw '(1) '(2 (1))) (assw 1 '((1 . 2))) (remw 1 '(1 2 1)) (remw* '(1) '(1 2 1))
      (let* ([p (make-placeholder #f)] [v (vector 1 (list p))]) (placeholder-set! p v) (make-reader-graph v))
      (let ([v (vector 0)]) (vector-set! v 0 v) (pretty-format v))
      (make-reader-graph (list (make-placeholder 1) (make-hash-placeholder (list (cons 1 (make-placeholder 2))))))
      (flvector-ref (for/flvector ([i 3]) (exact->inexact i)) 2))
