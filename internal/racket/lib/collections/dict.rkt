;; racket/dict, over hash tables, association lists and vectors.

(define (dict? v) (or (hash? v) (vector? v) (and (list? v) (andmap pair? v))))
(define (dict-mutable? d) (not (or (list? d) (immutable? d))))
(define (dict-can-remove-keys? d) (not (vector? d)))
(define (dict-can-functional-set? d) (or (list? d) (and (hash? d) (immutable? d))))

(define (check who d) (unless (dict? d) (raise-argument-error who "dict?" d)))
(define absent (string->uninterned-symbol "absent"))

(define (look-up who d key failure)
  (check who d)
  (define found
    (cond [(hash? d) (hash-ref d key absent)]
          [(vector? d) (if (and (natural? key) (< key (vector-length d))) (vector-ref d key) absent)]
          [else (let ([entry (assoc key d)]) (if entry (cdr entry) absent))]))
  (cond [(not (eq? found absent)) found]
        [(eq? failure absent) (raise-arguments-error who "no value found for key" "key" key)]
        [(procedure? failure) (failure)]
        [else failure]))

(define (dict-ref d key [failure absent]) (look-up 'dict-ref d key failure))
(define (dict-has-key? d key) (not (eq? absent (look-up 'dict-has-key? d key (lambda () absent)))))

(define (dict-set d key v)
  (check 'dict-set d)
  (if (list? d)
      (let ([i (index-where d (lambda (entry) (equal? (car entry) key)))])
        (if i (list-set d i (cons key v)) (append d (list (cons key v)))))
      (hash-set d key v)))
(define (dict-set! d key v) (if (vector? d) (vector-set! d key v) (hash-set! d key v)))
(define (dict-set* d . more) (if (null? more) d (apply dict-set* (dict-set d (car more) (cadr more)) (cddr more))))
(define (dict-set*! d . more)
  (unless (null? more)
    (dict-set! d (car more) (cadr more))
    (apply dict-set*! d (cddr more))))
(define (dict-ref! d key initial)
  (define v (dict-ref d key initial))
  (dict-set! d key v)
  v)
(define (dict-update d key f [failure absent]) (dict-set d key (f (look-up 'dict-update d key failure))))
(define (dict-update! d key f [failure absent]) (dict-set! d key (f (look-up 'dict-update! d key failure))))
(define (dict-remove d key)
  (check 'dict-remove d)
  (if (list? d) (filter-not (lambda (entry) (equal? (car entry) key)) d) (hash-remove d key)))
(define (dict-remove! d key) (hash-remove! d key))
(define (dict-clear d) (if (list? d) '() (hash-clear d)))
(define (dict-clear! d) (hash-clear! d))
(define (dict-copy d) (cond [(hash? d) (hash-copy d)] [(vector? d) (vector-copy d)] [else d]))

(define (dict->list d)
  (check 'dict->list d)
  (cond [(hash? d) (hash->list d)]
        [(vector? d) (map cons (range (vector-length d)) (vector->list d))]
        [else d]))
(define (dict-count d) (if (hash? d) (hash-count d) (length (dict->list d))))
(define (dict-empty? d) (zero? (dict-count d)))
(define (dict-keys d) (if (hash? d) (hash-keys d) (map car (dict->list d))))
(define (dict-values d) (map cdr (dict->list d)))
(define (dict-map d f) (map (lambda (entry) (f (car entry) (cdr entry))) (dict->list d)))
(define (dict-for-each d f) (for-each (lambda (entry) (f (car entry) (cdr entry))) (dict->list d)))
(define (dict-map/copy d f)
  (if (hash? d)
      (hash-map/copy d f)
      (dict-map d (lambda (key v) (call-with-values (lambda () (f key v)) cons)))))

(define (dict-iterate-first d) (if (hash? d) (hash-iterate-first d) (dict-iterate-next d -1)))
(define (dict-iterate-next d i)
  (if (hash? d) (hash-iterate-next d i) (and (< (add1 i) (dict-count d)) (add1 i))))
(define (entry-at d i) (if (hash? d) (hash-iterate-pair d i) (list-ref (dict->list d) i)))
(define (dict-iterate-key d i) (car (entry-at d i)))
(define (dict-iterate-value d i) (cdr (entry-at d i)))
