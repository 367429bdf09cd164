;; The rare parts of racket/dict: families of custom tables, and contracts.

(define (make-custom-hash-types same? [code (lambda (key) 0)] [second-code #f]
                                #:key? [key? (lambda (key) #t)] #:name [name #f] #:for [who #f])
  (define wrap (custom-hash-wrap (make-immutable-custom-hash same? code #:key? key?)))
  (define ((member-if table?) v) (and (custom-hash? v) (eq? (custom-hash-wrap v) wrap) (table? (custom-hash-table v))))
  (define ((maker make-table) [entries '()])
    (custom-hash (make-table (dict-map entries (lambda (key v) (cons (wrap key) v)))) wrap))
  (values (member-if hash?) (member-if immutable?) (member-if (lambda (h) (not (or (immutable? h) (hash-weak? h)))))
          (member-if hash-weak?) (maker make-immutable-hash) (maker make-hash) (maker make-weak-hash)))

(define-syntax (define-custom-types stx)
  (syntax-case stx ()
    [(_ name types)
     #`(define-values #,(map (lambda (pattern) (format-id #'name pattern #'name))
                             '("~a?" "immutable-~a?" "mutable-~a?" "weak-~a?" "make-immutable-~a" "make-mutable-~a" "make-weak-~a"))
         types)]))
(define-syntax-rule (define-custom-hash-types name argument ...) (define-custom-types name (make-custom-hash-types argument ...)))

(define (dict-implements/c . names)
  (flat-named-contract `(dict-implements/c ,@names) (lambda (d) (and (dict? d) (apply dict-implements? d names)))))

(define keyword-apply/dict
  (make-keyword-procedure
   (lambda (keywords given f d . arguments)
     (define entries (sort (append (map cons keywords given) (dict->list d)) keyword<? #:key car))
     (keyword-apply f (map car entries) (map cdr entries) (apply list* arguments)))))
