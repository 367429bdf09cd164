;; Values that exist for the sake of the garbage collector.

;; An ephemeron never loses its value.
(struct ephemeron (key content))
(define make-ephemeron ephemeron)
(define (ephemeron-value e [gone #f] [retained #f]) (ephemeron-content e))

(struct phantom-bytes ())
(define (make-phantom-bytes size) (phantom-bytes))
(define (set-phantom-bytes! phantom size) (void))
