;; Placeholders and make-reader-graph. Pairs cannot be cyclic, so a cycle must pass through a vector or a box.

(struct placeholder ([get #:mutable]))
(define make-placeholder placeholder)
(define placeholder-set! set-placeholder-get!)

(struct hash-placeholder (empty entries))
(define ((table-placeholder empty) entries) (hash-placeholder empty entries))
(define make-hash-placeholder (table-placeholder (hash)))
(define make-hasheq-placeholder (table-placeholder (hasheq)))
(define make-hasheqv-placeholder (table-placeholder (hasheqv)))
(define make-hashalw-placeholder (table-placeholder (hashalw)))

;; Containers are made empty and filled afterwards, so that only a cycle without one meets itself.
(define (make-reader-graph root)
  (define copies (make-hasheq))
  (define unfinished (string->uninterned-symbol "unfinished"))
  (define fillers '())
  (define (later! fill) (set! fillers (cons fill fillers)))
  (define (table empty entries) (for/fold ([h empty]) ([entry entries]) (hash-set h (copy (car entry)) (copy (cdr entry)))))
  (define (build v)
    (cond
      [(placeholder? v) (copy (placeholder-get v))]
      [(pair? v) (cons (copy (car v)) (copy (cdr v)))]
      [(vector? v) (let ([new (make-vector (vector-length v))]) (later! (lambda () (vector-copy! new 0 (vector-map copy v)))) new)]
      [(box? v) (let ([new (box #f)]) (later! (lambda () (set-box! new (copy (unbox v))))) new)]
      [(hash-placeholder? v) (table (hash-placeholder-empty v) (hash-placeholder-entries v))]
      [(and (hash? v) (immutable? v)) (table (hash-clear v) (hash->list v))]
      [(prefab-struct-key v) => (lambda (key) (apply make-prefab-struct key (map copy (struct->list v))))]
      [else v]))
  (define (copy v)
    (unless (hash-has-key? copies v)
      (hash-set! copies v unfinished)
      (hash-set! copies v (build v)))
    (when (eq? (hash-ref copies v) unfinished)
      (raise (exn:fail:unsupported "make-reader-graph: a cycle without a vector or a box is not supported by reduct"
                                   (current-continuation-marks))))
    (hash-ref copies v))
  (begin0 (copy root)
          (let loop ()
            (match fillers
              ['() (void)]
              [(cons fill more) (set! fillers more) (fill) (loop)]))))
