;; The operations of racket/sequence. An element may be several values, so these run over
;; (in-values-sequence s), whose elements are lists.

(define (sequence-length s) (for/sum ([_ (in-values-sequence s)]) 1))
(define (sequence-andmap f s) (for/and ([vs (in-values-sequence s)]) (apply f vs)))
(define (sequence-ormap f s) (for/or ([vs (in-values-sequence s)]) (apply f vs)))
(define (sequence-for-each f s) (for ([vs (in-values-sequence s)]) (apply f vs)))
(define (sequence-count f s) (for/sum ([vs (in-values-sequence s)]) (if (apply f vs) 1 0)))
(define (sequence-fold f start s)
  (for/fold ([result start]) ([vs (in-values-sequence s)]) (apply f result vs)))

(define (sequence-ref s index)
  (apply values
         (or (for/first ([vs (in-values-sequence s)] [i (in-naturals)] #:when (= i index)) vs)
             (raise-arguments-error 'sequence-ref "sequence ended before index" "index" index "sequence" s))))

;; Lifts an operation on streams. A sequence that is no stream starts afresh each time it is run.
(define (by-stream s transform)
  (if (stream? s)
      (transform s)
      (make-do-sequence
       (lambda ()
         (values stream-first stream-rest (transform (sequence->stream s))
                 (lambda (s) (not (stream-empty? s))) #f #f)))))

(define (sequence-tail s index) (by-stream s (lambda (s) (stream-tail s index))))
(define (sequence-map f s) (by-stream s (lambda (s) (stream-map f s))))
(define (sequence-filter keep? s) (by-stream s (lambda (s) (stream-filter keep? s))))
(define (sequence-add-between s separator) (by-stream s (lambda (s) (stream-add-between s separator))))

(define (in-slice size s)
  (unless (exact-positive-integer? size) (raise-argument-error 'in-slice "exact-positive-integer?" size))
  (make-do-sequence
   (lambda ()
     (define-values (more? next) (sequence-generate s))
     (values (lambda (_) (for/list ([_ (in-range size)] #:break (not (more?))) (next)))
             values #f (lambda (_) (more?)) #f #f))))

(define (in-dict d) (if (hash? d) (in-hash d) (in-parallel (dict-keys d) (dict-values d))))
(define (in-dict-keys d) (if (hash? d) (in-hash-keys d) (in-list (dict-keys d))))
(define (in-dict-values d) (if (hash? d) (in-hash-values d) (in-list (dict-values d))))
(define (in-dict-pairs d) (if (hash? d) (in-hash-pairs d) (in-list (dict->list d))))

(define (in-combinations items [size #f]) (in-list (if size (combinations items size) (combinations items))))
(define (in-permutations items) (in-list (permutations items)))
(define (in-syntax s) (in-list (or (stx->list s) (raise-argument-error 'in-syntax "stx-list?" s))))
