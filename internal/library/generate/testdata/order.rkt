#lang racket
;; Indices, and the terms that a plain check shows to a property that prints them, are Redex's.
(require redex/reduction-semantics)

(define-language L
  (e ::= (e e ...) (let ([x e] ...) e) v x)
  (v ::= (fun (x t) e) natural flag)
  (E ::= (v ... E e ...) hole)
  (t ::= (t -> t) u (list t) int)
  (u ::= (pair u t) (name-of x))
  (flag ::= on off maybe)
  (x ::= variable-not-otherwise-mentioned))

(define-syntax-rule (show pattern ...)
  (begin (for ([i (append (range 12) '(100 5000 123456789))])
           (writeln (generate-term L pattern #:i-th i)))
         ...))

(show e v t u (in-hole E v) (flag ...) (flag boolean (flag flag) natural boolean) (natural natural natural) any number real)
(redex-index L t '(int -> (list int)))

(define seen 0)
(redex-check L (e t) (begin (set! seen (add1 seen))
                            (when (< (remainder seen 50) 2) (writeln (term (e t)))))
             #:attempts 400 #:print? #f)

;; A repeated sequence adds no choice of its own.
(let ()
  (define-language Twice (x variable-not-otherwise-mentioned) (f 0 1 (boolean boolean)))
  (for ([i '(0 1 2 3 4 5 6 7 100 1000)])
    (writeln (generate-term Twice ((x_1 ...) (x_1 ...)) #:i-th i))
    (writeln (generate-term Twice (f_1 ... f_1 ...) #:i-th i))))
