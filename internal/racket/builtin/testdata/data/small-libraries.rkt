#lang racket
(require "show.rkt" racket/date racket/flonum racket/fixnum data/bit-vector net/base64
         (prefix-in s: srfi/13) (only-in rnrs/arithmetic/bitwise-6 bitwise-rotate-bit-field))
(define day (seconds->date 1000000000 #f))
(show
 day (date->string day #t) (parameterize ([date-display-format 'iso-8601]) (date->string day #t))
 (let ([v (make-flvector 2)]) (flvector-set! v 1 2.5) (list (flvector-ref v 1) (flvector-length v) (for/list ([x v]) x) (equal? v (flvector 0.0 2.5)) (fxvector? v)))
 (list (fx+/wraparound (most-positive-fixnum) 1) (fx*/wraparound (most-positive-fixnum) 3) (bit-vector-popcount (string->bit-vector "1011")) (bitwise-rotate-bit-field #b10110001 1 6 2))
 (list (base64-encode #"hello") (base64-decode #"aGVsbG8=\r\n") (base64-encode (make-bytes 60) #"|"))
 (list (s:string-contains "hello" "ll") (s:string-index "hello" #\l) (s:string-index-right "hello" #\l) (s:string-prefix? "he" "hello") (s:string-pad "12" 4) (s:string-pad "12345" 4) (s:string-trim " a ") (s:string-trim-both " a ") (s:string-join '("a" "b") "-"))
 (stream->list (set->stream (set 1 2 3))))
