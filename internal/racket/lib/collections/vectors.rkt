;; Operations on vectors that are no impersonators.

(define vector*-length vector-length)
(define vector*-ref vector-ref)
(define vector*-set! vector-set!)
(define (vector-cas! v i old new) (and (eq? (vector-ref v i) old) (begin (vector-set! v i new) #t)))
