;; Vectors of one type of element: flonums, fixnums and bits.

(define-syntax-rule (define-packed-vectors name name? element? blank make length ref set! copy)
  (begin
    (struct packed (items)
      #:reflection-name 'name
      #:transparent
      #:property prop:sequence (lambda (v) (packed-items v)))
    (define name? packed?)
    (define (checked x) (if (element? x) x (raise-argument-error 'name (symbol->string 'element?) x)))
    (define (name . items) (packed (list->vector (map checked items))))
    (define (make size [x blank]) (packed (make-vector size (checked x))))
    (define (length v) (vector-length (packed-items v)))
    (define (ref v i) (vector-ref (packed-items v) i))
    (define (set! v i x) (vector-set! (packed-items v) i (checked x)))
    (define (copy v . range) (packed (apply vector-copy (packed-items v) range)))))

(define-packed-vectors flvector flvector? flonum? 0.0
  make-flvector flvector-length flvector-ref flvector-set! flvector-copy)
(define-packed-vectors fxvector fxvector? fixnum? 0
  make-fxvector fxvector-length fxvector-ref fxvector-set! fxvector-copy)
(define-packed-vectors bit-vector bit-vector? boolean? #f
  make-bit-vector bit-vector-length bit-vector-ref bit-vector-set! bit-vector-copy)

(define (bit-vector->list v) (sequence->list v))
(define (list->bit-vector bits) (apply bit-vector bits))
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
