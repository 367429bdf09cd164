;; math/base, and the part of math/flonum that does not compute with pairs of flonums. Exact
;; arithmetic stands in where Racket compensates for rounding.

(define gamma.0 0.5772156649015329)
(define catalan.0 0.915965594177219)
(define (float-complex? v) (and (number? v) (not (real? v)) (flonum? (real-part v)) (flonum? (imag-part v))))
(define (number->float-complex z) (make-rectangular (fl (real-part z)) (fl (imag-part z))))
(define (power-of-two? x)
  (and (rational? x) (positive? x)
       (let ([n (* (numerator (inexact->exact x)) (denominator (inexact->exact x)))]) (zero? (bitwise-and n (sub1 n))))))

(define ((measure-error exactly) x r)
  (define answer
    (cond [(eqv? x r) 0]
          [(and (rational? x) (rational? r)) (exactly (inexact->exact x) (inexact->exact r))]
          [else +inf.0]))
  (if (and (exact? x) (exact? r)) answer (fl answer)))
(define absolute-error (measure-error (lambda (x r) (abs (- x r)))))
(define relative-error (measure-error (lambda (x r) (cond [(= x r) 0] [(zero? r) +inf.0] [else (abs (/ (- x r) r))]))))

(define (fl x) (real->double-flonum x))
(define epsilon.0 2.220446049250313e-16)
(define +max.0 1.7976931348623157e308)
(define +min.0 4.9406564584124654e-324)
(define +max-subnormal.0 2.225073858507201e-308)
(define -max.0 (- +max.0))
(define -min.0 (- +min.0))
(define -max-subnormal.0 (- +max-subnormal.0))

(define (flnan? x) (nan? x))
(define (flinfinite? x) (infinite? x))
(define (flrational? x) (rational? x))
(define (flinteger? x) (integer? x))
(define (fleven? x) (and (integer? x) (even? x)))
(define (flodd? x) (and (integer? x) (odd? x)))
(define (flsubnormal? x) (< 0.0 (abs x) 2.2250738585072014e-308))
(define (flsgn x) (cond [(< x 0.0) -1.0] [(> x 0.0) 1.0] [else 0.0]))
(define (flprobability? x [log? #f]) (if log? (<= -inf.0 x 0.0) (<= 0.0 x 1.0)))
(define (flsum xs) (if (andmap rational? xs) (fl (apply + (map inexact->exact xs))) (apply + xs)))
(define (flexp2 x) (flexpt 2.0 x))
(define (fllogb base x) (let* ([rough (/ (fllog x) (fllog base))] [whole (round rough)]) (if (= (flexpt base whole) x) whole rough)))
(define (flfactorial n) (cond [(not (and (integer? n) (>= n 0))) +nan.0] [(> n 170) +inf.0] [else (fl (apply * (range 1 (add1 (fl->exact-integer n)))))]))

;; The representation

(define (flonum->bit-field x) (integer-bytes->integer (real->floating-point-bytes x 8) #f))
(define (bit-field->flonum n) (floating-point-bytes->real (integer->integer-bytes n 8 #f)))
(define (flonum->fields x) (let ([n (flonum->bit-field x)]) (values (bitwise-bit-field n 63 64) (bitwise-bit-field n 52 63) (bitwise-bit-field n 0 52))))
(define (fields->flonum sign exponent fraction) (bit-field->flonum (+ (arithmetic-shift sign 63) (arithmetic-shift exponent 52) fraction)))
(define (flonum->sig+exp x)
  (define-values (sign exponent fraction) (flonum->fields x))
  (values (* (- 1 sign sign) (if (zero? exponent) fraction (+ fraction (expt 2 52)))) (- (max 1 exponent) 1075)))
(define (sig+exp->flonum significand exponent) (fl (* significand (expt 2 exponent))))
(define (flonum->ordinal x) (if (< x 0.0) (- (flonum->bit-field (- x))) (flonum->bit-field (abs x))))
(define (ordinal->flonum n) (if (negative? n) (- (bit-field->flonum (- n))) (bit-field->flonum n)))
(define (flonums-between a b) (- (flonum->ordinal b) (flonum->ordinal a)))
(define (flstep x n)
  (define end (flonum->ordinal +inf.0))
  (if (nan? x) x (ordinal->flonum (max (- end) (min end (+ (flonum->ordinal x) n))))))
(define (flnext x) (flstep x 1))
(define (flprev x) (flstep x -1))
(define (flulp x) (cond [(not (rational? x)) +nan.0] [(zero? x) 0.0] [else (- (flnext (abs x)) (abs x))]))
(define (flulp-error x r)
  (cond [(or (eqv? x r) (= x r)) 0.0]
        [(and (rational? x) (rational? (fl r)) (not (zero? r)))
         (fl (/ (abs (- (inexact->exact x) (inexact->exact r))) (inexact->exact (max +min.0 (flulp (fl r))))))]
        [else +inf.0]))

;; Vectors

(define (flvector->list v) (for/list ([x (in-flvector v)]) x))
(define (list->flvector xs) (apply flvector (map fl xs)))
(define (flvector->vector v) (list->vector (flvector->list v)))
(define (vector->flvector v) (list->flvector (vector->list v)))
(define (build-flvector n f) (list->flvector (build-list n f)))
(define (flvector-map f . vs) (list->flvector (apply map f (map flvector->list vs))))
(define (flvector-copy! target at v [start 0] [end (flvector-length v)])
  (for ([x (flvector-copy v start end)] [i (in-naturals at)]) (flvector-set! target i x)))
(define (flvector-sum v) (flsum (flvector->list v)))
(define (flvector-sums v) (build-flvector (flvector-length v) (lambda (i) (flvector-sum (flvector-copy v 0 (add1 i))))))
(define (flvector-scale v k) (flvector-map (lambda (x) (* k x)) v))
(define-syntax-rule (define-pointwise [name f] ...) (begin (define (name . vs) (apply flvector-map f vs)) ...))
(define-pointwise [flvector+ fl+] [flvector- (case-lambda [(x) (- 0.0 x)] [(x y) (- x y)])] [flvector* fl*] [flvector/ fl/] [flvector-min flmin] [flvector-max flmax]
  [flvector-abs flabs] [flvector-sqr sqr] [flvector-sqrt flsqrt])

;; Probabilities as logarithms

(define (lg* a b) (fl+ a b))
(define (lg/ a b) (fl- a b))
(define (lg+ a b) (if (= (max a b) -inf.0) -inf.0 (+ (max a b) (fllog1p (flexp (- (min a b) (max a b)))))))
(define (lg- a b) (cond [(< a b) +nan.0] [(= b -inf.0) a] [else (+ a (fllog1p (- (flexp (- b a)))))]))
(define (lg1+ a) (lg+ 0.0 a))
(define (lg1- a) (lg- 0.0 a))
(define (lgsum as) (foldl lg+ -inf.0 as))
(define (lgprod as) (flsum as))
