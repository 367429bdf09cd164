;; racket/dict, over hash tables, association lists, vectors and custom hash tables.

;; A custom table is an ordinary one whose keys are wrapped with the way to compare them.
(struct custom-hash (table wrap))
(struct wrapped (key same? code)
  #:property prop:equal+hash
  (list (lambda (a b recur) (with-recur (wrapped-same? a) recur (wrapped-key a) (wrapped-key b)))
        (lambda (a recur) (with-recur (wrapped-code a) recur (wrapped-key a)))
        (lambda (a recur) 0)))
(define (with-recur f recur . keys)
  (apply f (if (procedure-arity-includes? f (length keys)) keys (append keys (list recur)))))

(define ((custom-maker make-table) same? [code (lambda (key) 0)] [second-code #f] #:key? [key? (lambda (key) #t)])
  (custom-hash (make-table)
               (lambda (key)
                 (unless (key? key) (raise-argument-error 'dict "a key of this table" key))
                 (wrapped key same? code))))
(define make-custom-hash (custom-maker make-hash))
(define make-weak-custom-hash (custom-maker make-weak-hash))
(define make-immutable-custom-hash (custom-maker hash))

(define (tabular? d) (or (hash? d) (custom-hash? d)))
(define (table-of d) (if (custom-hash? d) (custom-hash-table d) d))
(define (key-in d key) (if (custom-hash? d) ((custom-hash-wrap d) key) key))
(define (like d table) (if (custom-hash? d) (custom-hash table (custom-hash-wrap d)) table))

(define (dict? v) (or (tabular? v) (vector? v) (and (list? v) (andmap pair? v))))
(define (dict-mutable? d) (not (or (list? d) (immutable? (table-of d)))))
(define (dict-can-remove-keys? d) (not (vector? d)))
(define (dict-can-functional-set? d) (or (list? d) (and (tabular? d) (immutable? (table-of d)))))

(define (check who d) (unless (dict? d) (raise-argument-error who "dict?" d)))
(define absent (string->uninterned-symbol "absent"))

(define (look-up who d key failure)
  (check who d)
  (define found
    (cond [(tabular? d) (hash-ref (table-of d) (key-in d key) absent)]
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
      (like d (hash-set (table-of d) (key-in d key) v))))
(define (dict-set! d key v) (if (vector? d) (vector-set! d key v) (hash-set! (table-of d) (key-in d key) v)))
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
  (if (list? d)
      (filter-not (lambda (entry) (equal? (car entry) key)) d)
      (like d (hash-remove (table-of d) (key-in d key)))))
(define (dict-remove! d key) (hash-remove! (table-of d) (key-in d key)))
(define (dict-clear d) (if (list? d) '() (like d (hash-clear (table-of d)))))
(define (dict-clear! d) (hash-clear! (table-of d)))
(define (dict-copy d) (cond [(tabular? d) (like d (hash-copy (table-of d)))] [(vector? d) (vector-copy d)] [else d]))

(define (dict->list d)
  (check 'dict->list d)
  (cond [(hash? d) (hash->list d)]
        [(custom-hash? d) (hash-map (table-of d) (lambda (key v) (cons (wrapped-key key) v)))]
        [(vector? d) (map cons (range (vector-length d)) (vector->list d))]
        [else d]))
(define (dict-count d) (if (tabular? d) (hash-count (table-of d)) (length (dict->list d))))
(define (dict-empty? d) (zero? (dict-count d)))
(define (dict-keys d) (if (hash? d) (hash-keys d) (map car (dict->list d))))
(define (dict-values d) (map cdr (dict->list d)))
(define (dict-map d f) (map (lambda (entry) (f (car entry) (cdr entry))) (dict->list d)))
(define (dict-for-each d f) (for-each (lambda (entry) (f (car entry) (cdr entry))) (dict->list d)))
(define (dict-map/copy d f)
  (define copy (if (tabular? d) (like d (hash-copy-clear (table-of d))) '()))
  (for/fold ([copy copy]) ([entry (dict->list d)])
    (define-values (key v) (f (car entry) (cdr entry)))
    (if (dict-mutable? copy) (begin (dict-set! copy key v) copy) (dict-set copy key v))))

(define (dict-iterate-first d) (if (hash? d) (hash-iterate-first d) (dict-iterate-next d -1)))
(define (dict-iterate-next d i)
  (if (hash? d) (hash-iterate-next d i) (and (< (add1 i) (dict-count d)) (add1 i))))
(define (entry-at d i) (if (hash? d) (hash-iterate-pair d i) (list-ref (dict->list d) i)))
(define (dict-iterate-key d i) (car (entry-at d i)))
(define (dict-iterate-value d i) (cdr (entry-at d i)))
