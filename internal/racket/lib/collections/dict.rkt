;; racket/dict, over hash tables, association lists, vectors, custom hash tables and gen:dict.

;; A custom table is an ordinary one whose keys are wrapped with the way to compare them.
(struct custom-hash (table wrap)
  #:property prop:equal+hash
  (list (lambda (a b recur) (recur (custom-hash-table a) (custom-hash-table b)))
        (lambda (d recur) (dict-count d))
        (lambda (d recur) 0)))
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

(define (custom-hash-emptied d) (like d (hash-copy-clear (table-of d))))

(define (tabular? d) (or (hash? d) (custom-hash? d)))
(define (table-of d) (if (custom-hash? d) (custom-hash-table d) d))
(define (key-in d key) (if (custom-hash? d) ((custom-hash-wrap d) key) key))
(define (like d table) (if (custom-hash? d) (custom-hash table (custom-hash-wrap d)) table))

;; The method that a structure gives, or #f.
(define method-names (dict-method-names))
(define (method-of d name)
  (define methods (dict-methods d))
  (define i (and methods (index-of method-names name)))
  (and i (< i (vector-length methods)) (vector-ref methods i)))

;; Defines an operation that a structure may override, and whose body serves all other cases.
(define-syntax-rule (define-method (name d . formals) body ...)
  (define name (overridable 'name (lambda (d . formals) body ...))))
(define (overridable name general)
  (procedure-reduce-arity
   (lambda (d . arguments)
     (unless (dict? d) (raise-argument-error name "dict?" d))
     (apply (or (method-of d name) (if (and (dict-methods d) (memq name basic)) (raise-support-error name d) general))
            d arguments))
   (procedure-arity general) name))
(define basic (remq 'dict-count (take method-names 10)))

(define (dict? v) (or (tabular? v) (vector? v) (and (dict-methods v) #t) (and (list? v) (andmap pair? v))))
(define (dict-implements? d . names)
  (define (implements? name)
    (cond [(dict-methods d) (and (method-of d name) #t)]
          [(and (vector? d) (memq name '(dict-remove! dict-clear!))) #f]
          [(string-suffix? (symbol->string name) "!") (not (or (list? d) (immutable? (table-of d))))]
          [(memq name '(dict-set dict-set* dict-remove dict-update dict-clear))
           (or (list? d) (and (tabular? d) (immutable? (table-of d))))]
          [else #t]))
  (andmap implements? names))
(define (dict-mutable? d) (dict-implements? d 'dict-set!))
(define (dict-can-functional-set? d) (dict-implements? d 'dict-set))
(define (dict-can-remove-keys? d) (or (dict-implements? d 'dict-remove!) (dict-implements? d 'dict-remove)))

(define absent (string->uninterned-symbol "absent"))

(define-method (dict-ref d key [failure absent])
  (define (missing) (if (procedure? failure) (failure) failure))
  (cond [(tabular? d) (if (eq? failure absent) (hash-ref (table-of d) (key-in d key)) (hash-ref (table-of d) (key-in d key) failure))]
        [(vector? d) (if (or (eq? failure absent) (and (natural? key) (< key (vector-length d)))) (vector-ref d key) (missing))]
        [(assoc key d) => cdr]
        [(eq? failure absent) (raise-mismatch-error 'dict-ref (format "no value for key: ~e in: " key) d)]
        [else (missing)]))
(define (look-up d key failure) (if (eq? failure absent) (dict-ref d key) (dict-ref d key failure)))
(define-method (dict-has-key? d key) (not (eq? absent (dict-ref d key (lambda () absent)))))

(define-method (dict-set d key v)
  (if (list? d)
      (let replace ([d d])
        (cond [(null? d) (list (cons key v))]
              [(equal? (caar d) key) (cons (cons key v) (cdr d))]
              [else (cons (car d) (replace (cdr d)))]))
      (like d (hash-set (table-of d) (key-in d key) v))))
(define-method (dict-set! d key v) (if (vector? d) (vector-set! d key v) (hash-set! (table-of d) (key-in d key) v)))
(define-method (dict-set* d . more) (if (null? more) d (apply dict-set* (dict-set d (car more) (cadr more)) (cddr more))))
(define-method (dict-set*! d . more)
  (unless (null? more)
    (dict-set! d (car more) (cadr more))
    (apply dict-set*! d (cddr more))))
(define-method (dict-ref! d key initial)
  (define v (dict-ref d key initial))
  (dict-set! d key v)
  v)
(define (updated who d key f failure)
  (define (missing) (raise-mismatch-error who "no value found for key: " key))
  (f (look-up d key (if (and (hash? d) (eq? failure absent)) missing failure))))
(define-method (dict-update d key f [failure absent]) (dict-set d key (updated 'hash-update d key f failure)))
(define-method (dict-update! d key f [failure absent]) (dict-set! d key (updated 'hash-update! d key f failure)))
(define-method (dict-remove d key)
  (if (list? d)
      (filter-not (lambda (entry) (equal? (car entry) key)) d)
      (like d (hash-remove (table-of d) (key-in d key)))))
(define-method (dict-remove! d key) (hash-remove! (table-of d) (key-in d key)))
(define-method (dict-clear d) (for/fold ([d d]) ([key (dict-keys d)]) (dict-remove d key)))
(define-method (dict-clear! d) (for ([key (dict-keys d)]) (dict-remove! d key)))
(define-method (dict-copy d)
  (cond [(tabular? d) (like d (hash-copy (table-of d)))]
        [(vector? d) (vector-copy d)]
        [(list? d) d]
        [else (raise-support-error 'dict-copy d)]))

(define-method (dict->list d)
  (cond [(hash? d) (hash->list d)]
        [(custom-hash? d) (hash-map (table-of d) (lambda (key v) (cons (wrapped-key key) v)))]
        [(vector? d) (map cons (range (vector-length d)) (vector->list d))]
        [(list? d) d]
        [else (let loop ([i (dict-iterate-first d)])
                (if i (cons (cons (dict-iterate-key d i) (dict-iterate-value d i)) (loop (dict-iterate-next d i))) '()))]))
(define-method (dict-count d) (if (tabular? d) (hash-count (table-of d)) (length (dict->list d))))
(define-method (dict-empty? d) (zero? (dict-count d)))
(define-method (dict-keys d) (if (hash? d) (hash-keys d) (map car (dict->list d))))
(define-method (dict-values d) (map cdr (dict->list d)))
(define-method (dict-map d f) (map (lambda (entry) (f (car entry) (cdr entry))) (dict->list d)))
(define-method (dict-for-each d f) (for-each (lambda (entry) (f (car entry) (cdr entry))) (dict->list d)))
(define-method (dict-map/copy d f)
  (define copy (if (dict-mutable? d) (let ([copy (dict-copy d)]) (dict-clear! copy) copy) (dict-clear d)))
  (for/fold ([copy copy]) ([entry (dict->list d)])
    (define-values (key v) (f (car entry) (cdr entry)))
    (if (dict-mutable? copy) (begin (dict-set! copy key v) copy) (dict-set copy key v))))

(define-method (dict-iterate-first d) (if (hash? d) (hash-iterate-first d) (dict-iterate-next d -1)))
(define-method (dict-iterate-next d i)
  (if (hash? d) (hash-iterate-next d i) (and (< (add1 i) (dict-count d)) (add1 i))))
(define (entry-at d i) (if (hash? d) (hash-iterate-pair d i) (list-ref (dict->list d) i)))
(define-method (dict-iterate-key d i) (car (entry-at d i)))
(define-method (dict-iterate-value d i) (cdr (entry-at d i)))
