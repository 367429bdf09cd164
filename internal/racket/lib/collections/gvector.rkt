;; data/gvector: a vector with room to grow.

(struct growable ([items #:mutable] [count #:mutable]) #:reflection-name 'gvector
  #:property prop:sequence (lambda (v) (in-gvector v))
  #:property prop:custom-write (make-constructor-style-printer (lambda (_) 'gvector) (lambda (v) (gvector->list v)))
  #:property prop:equal+hash
  (list (lambda (a b same?) (same? (gvector->vector a) (gvector->vector b))) (lambda (v code) (code (gvector->vector v))) (lambda (v code) 0))
  #:methods gen:dict
  [(define (dict-ref v i . default) (apply gvector-ref v i default))
   (define (dict-set! v i x) (gvector-set! v i x))
   (define (dict-remove! v i) (gvector-remove! v i))
   (define (dict-count v) (gvector-count v))
   (define (dict-iterate-first v) (dict-iterate-next v -1))
   (define (dict-iterate-next v i) (and (< (add1 i) (gvector-count v)) (add1 i)))
   (define (dict-iterate-key v i) i)
   (define (dict-iterate-value v i) (gvector-ref v i))])

(define gvector? growable?)
(define gvector-count growable-count)
(define (make-gvector #:capacity [capacity 10]) (growable (make-vector capacity #f) 0))
(define (vector->gvector items) (growable (vector-copy items) (vector-length items)))
(define (list->gvector items) (vector->gvector (list->vector items)))
(define (gvector . items) (list->gvector items))
(define (gvector->vector v) (vector-copy (growable-items v) 0 (gvector-count v)))
(define (gvector->list v) (vector->list (gvector->vector v)))

(define (check-index who v i [spare 0])
  (unless (exact-nonnegative-integer? i) (raise-type-error who "exact nonnegative integer" i))
  (unless (< i (+ (gvector-count v) spare)) (raise-range-error who "gvector" "" i v 0 (+ (gvector-count v) spare -1))))

(define (gvector-ref v i [default (lambda () (check-index 'gvector-ref v i))])
  (cond [(< i (gvector-count v)) (vector-ref (growable-items v) i)] [(procedure? default) (default)] [else default]))

(define (gvector-insert! v i x)
  (check-index 'gvector-insert! v i 1)
  (define n (gvector-count v))
  (when (= n (vector-length (growable-items v))) (set-growable-items! v (vector-append (growable-items v) (make-vector (add1 n) #f))))
  (vector-copy! (growable-items v) (add1 i) (growable-items v) i n)
  (vector-set! (growable-items v) i x)
  (set-growable-count! v (add1 n)))
(define (gvector-add! v . items) (for ([x (in-list items)]) (gvector-insert! v (gvector-count v) x)))
(define (gvector-set! v i x)
  (check-index 'gvector-set! v i 1)
  (if (= i (gvector-count v)) (gvector-add! v x) (vector-set! (growable-items v) i x)))

(define (gvector-remove! v i)
  (check-index 'gvector-remove! v i)
  (vector-copy! (growable-items v) i (growable-items v) (add1 i) (gvector-count v))
  (set-growable-count! v (sub1 (gvector-count v))))
(define (gvector-remove-last! v)
  (when (zero? (gvector-count v)) (error 'gvector-remove-last! "empty"))
  (set-growable-count! v (sub1 (gvector-count v)))
  (vector-ref (growable-items v) (gvector-count v)))

(define (in-gvector v)
  (make-do-sequence (lambda () (values (lambda (i) (gvector-ref v i)) add1 0 (lambda (i) (< i (gvector-count v))) #f #f))))

(define-syntax-rule (collect loop clauses body ... result)
  (let ([v (make-gvector)])
    (loop clauses body ... (call-with-values (lambda () result) (lambda items (apply gvector-add! v items))))
    v))
(define-syntax-rule (for/gvector clauses body ...) (collect for clauses body ...))
(define-syntax-rule (for*/gvector clauses body ...) (collect for* clauses body ...))
