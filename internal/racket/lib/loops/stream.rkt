;; The operations of racket/stream. Those that return a stream are lazy.

(define (stream-length s) (sequence-length (in-stream s)))
(define (stream-andmap f s) (sequence-andmap f (in-stream s)))
(define (stream-ormap f s) (sequence-ormap f (in-stream s)))
(define (stream-for-each f s) (sequence-for-each f (in-stream s)))
(define (stream-fold f start s) (sequence-fold f start (in-stream s)))
(define (stream-count f s) (sequence-count f (in-stream s)))

(define (check-index who index)
  (unless (exact-nonnegative-integer? index)
    (raise-argument-error who "exact-nonnegative-integer?" index)))

(define (non-empty who s index)
  (if (stream-empty? s)
      (raise-arguments-error who "stream ended before index" "index" index)
      s))

(define (skip who s index)
  (check-index who index)
  (for/fold ([s s]) ([_ (in-range index)])
    (stream-rest (non-empty who s index))))

(define (stream-tail s index) (skip 'stream-tail s index))
(define (stream-ref s index) (stream-first (non-empty 'stream-ref (skip 'stream-ref s index) index)))

(define (stream-take s count)
  (check-index 'stream-take count)
  (let take ([s s] [left count])
    (if (zero? left)
        empty-stream
        (stream-lazy (let ([s (non-empty 'stream-take s count)])
                       (stream-cons (stream-first s) (take (stream-rest s) (sub1 left))))))))

(define (stream-append . streams)
  (let join ([streams streams])
    (stream-lazy
     (cond
       [(null? streams) empty-stream]
       [(null? (cdr streams)) (car streams)]
       [(stream-empty? (car streams)) (join (cdr streams))]
       [else (stream-cons (stream-first (car streams))
                          (join (cons (stream-rest (car streams)) (cdr streams))))]))))

(define (stream-map f s)
  (stream-lazy
   (if (stream-empty? s)
       empty-stream
       (stream-cons (call-with-values (lambda () (stream-first s)) f) (stream-map f (stream-rest s))))))

(define (stream-filter keep? s)
  (stream-lazy
   (cond
     [(stream-empty? s) empty-stream]
     [(call-with-values (lambda () (stream-first s)) keep?)
      (stream-cons (stream-first s) (stream-filter keep? (stream-rest s)))]
     [else (stream-filter keep? (stream-rest s))])))

(define (stream-add-between s separator)
  (stream-lazy
   (if (stream-empty? s)
       empty-stream
       (stream-cons (stream-first s)
                    (if (stream-empty? (stream-rest s))
                        empty-stream
                        (stream-cons separator (stream-add-between (stream-rest s) separator)))))))
