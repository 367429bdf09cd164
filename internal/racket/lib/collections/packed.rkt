;; Vectors of bits, and the loops that make them and those of flonums and fixnums.

(struct bits (items) #:reflection-name 'bit-vector
  #:property prop:sequence (lambda (v) (bits-items v))
  #:property prop:equal+hash (list (lambda (a b same?) (same? (bits-items a) (bits-items b)))
                                   (lambda (v code) (code (bits-items v)))
                                   (lambda (v code) 0)))
(define bit-vector? bits?)
(define (checked x) (if (boolean? x) x (raise-argument-error 'bit-vector "boolean?" x)))
(define (bit-vector . items) (list->bit-vector items))
(define (list->bit-vector items) (bits (list->vector (map checked items))))
(define (make-bit-vector size [x #f]) (bits (make-vector size (checked x))))
(define (bit-vector-length v) (vector-length (bits-items v)))
(define (bit-vector-ref v i [default (lambda () (raise-range-error 'bit-vector-ref "bit-vector" "" i v 0 (sub1 (bit-vector-length v))))])
  (cond [(< i (bit-vector-length v)) (vector-ref (bits-items v) i)] [(procedure? default) (default)] [else default]))
(define (bit-vector-set! v i x) (vector-set! (bits-items v) i (checked x)))
(define (bit-vector-copy v . range) (bits (apply vector-copy (bits-items v) range)))
(define (in-bit-vector v) (in-vector (bits-items v)))
(define (bit-vector->list v) (vector->list (bits-items v)))
(define (string->bit-vector text) (list->bit-vector (map (lambda (c) (char=? c #\1)) (string->list text))))
(define (bit-vector->string v) (list->string (map (lambda (bit) (if bit #\1 #\0)) (bit-vector->list v))))
(define (bit-vector-popcount v) (count values (bit-vector->list v)))

(define-syntax-rule (define-loop name general pack blank)
  (define-syntax name
    (syntax-rules ()
      [(_ #:length n #:fill fill . more) (apply pack (vector->list (general #:length n #:fill fill . more)))]
      [(_ #:length n . more) (name #:length n #:fill blank . more)]
      [(_ . more) (apply pack (vector->list (general . more)))])))
(define-loop for/flvector for/vector flvector 0.0)
(define-loop for*/flvector for*/vector flvector 0.0)
(define-loop for/fxvector for/vector fxvector 0)
(define-loop for*/fxvector for*/vector fxvector 0)
(define-loop for/bit-vector for/vector bit-vector #f)
(define-loop for*/bit-vector for*/vector bit-vector #f)
