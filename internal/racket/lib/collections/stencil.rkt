;; Stencil vectors: one element for each bit that is set in a mask.

(struct stencil-vector (mask items)
  #:constructor-name make-stencil
  #:omit-define-syntaxes
  #:methods gen:equal+hash
  [(define (equal-proc a b same?) (same? (parts a) (parts b)))
   (define (hash-proc v code) (code (parts v)))
   (define (hash2-proc v code) (code (parts v)))]
  #:methods gen:custom-write
  [(define (write-proc v out mode)
     (fprintf out "#<stencil ~a~a" (stencil-vector-mask v) (if (zero? (stencil-vector-mask v)) "" ":"))
     (for ([item (stencil-vector-items v)]) (fprintf out (if mode " ~s" " ~a") item))
     (write-string ">" out))])

(define (parts v) (cons (stencil-vector-mask v) (stencil-vector-items v)))
(define (stencil-vector-mask-width) 58)

(define (bits who mask)
  (unless (and (exact-nonnegative-integer? mask) (<= (integer-length mask) (stencil-vector-mask-width)))
    (raise-argument-error who "(integer-in 0 (sub1 (expt 2 (stencil-vector-mask-width))))" mask))
  (filter (lambda (bit) (bitwise-bit-set? mask bit)) (range (integer-length mask))))

(define (entries who mask items)
  (unless (= (length (bits who mask)) (length items))
    (raise-arguments-error who "mask bit count does not match the number of values" "mask" mask "values" items))
  (map cons (bits who mask) items))

(define (stencil-vector mask . items) (make-stencil mask (list->vector (map cdr (entries 'stencil-vector mask items)))))
(define (stencil-vector-length v) (vector-length (stencil-vector-items v)))
(define (stencil-vector-ref v i) (vector-ref (stencil-vector-items v) i))
(define (stencil-vector-set! v i item) (vector-set! (stencil-vector-items v) i item))

(define (stencil-vector-update v removed added . items)
  (define who 'stencil-vector-update)
  (define mask (stencil-vector-mask v))
  (define kept (bitwise-xor mask removed))
  (unless (and (= (bitwise-and mask removed) removed) (zero? (bitwise-and kept added)))
    (raise-arguments-error who "the masks do not fit the stencil vector" "stencil vector" v "to remove" removed "to add" added))
  (define old (filter (lambda (entry) (bitwise-bit-set? kept (car entry))) (entries who mask (vector->list (stencil-vector-items v)))))
  (apply stencil-vector (bitwise-ior kept added) (map cdr (sort (append old (entries who added items)) < #:key car))))
