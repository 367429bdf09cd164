;; racket/serialize, within one run. The serialized form is reduct's own, and keeps no sharing.

;; By name, the predicate, constructor and accessors of each serializable type. The latest is tried first.
(struct kind (name instance? make accessors))
(define kinds '())
(define (register! . parts) (set! kinds (cons (apply kind parts) kinds)))

(define-syntax (register stx)
  (syntax-case stx ()
    [(_ (name parent)) #'(register name)]
    [(_ name)
     (let ([info (extract-struct-info (syntax-local-value #'name))])
       #`(define-values () (begin (register! 'name #,(third info) #,(second info) (list #,@(reverse (fourth info)))) (values))))]))

(define-syntax-rule (serializable-struct name part ...) (begin (struct name part ...) (register name)))
(define-syntax-rule (define-serializable-struct name part ...) (begin (define-struct name part ...) (register name)))

(define (kind-of v) (findf (lambda (k) ((kind-instance? k) v)) kinds))
(define (atom? v)
  (or (boolean? v) (number? v) (char? v) (symbol? v) (keyword? v) (null? v) (string? v) (bytes? v) (regexp? v) (void? v)))
(define (serializable? v)
  (and (or (atom? v) (pair? v) (mpair? v) (vector? v) (box? v) (hash? v) (set? v) (path? v) (prefab-struct-key v) (kind-of v)) #t))

(define (serialize v)
  (define (tagged tag parts) (cons tag (map serialize parts)))
  (cond [(void? v) '(void)]
        [(atom? v) v]
        [(list? v) (tagged 'list v)]
        [(pair? v) (tagged 'pair (list (car v) (cdr v)))]
        [(mpair? v) (tagged 'mpair (list (mcar v) (mcdr v)))]
        [(vector? v) (tagged 'vector (cons (immutable? v) (vector->list v)))]
        [(box? v) (tagged 'box (list (immutable? v) (unbox v)))]
        [(hash? v) (tagged 'hash (list (immutable? v) (cond [(hash-eq? v) 0] [(hash-eqv? v) 1] [else 2]) (hash->list v)))]
        [(set? v) (tagged 'set (list (cond [(set-eq? v) 0] [(set-eqv? v) 1] [else 2]) (set->list v)))]
        [(path? v) (list 'path (path->string v))]
        [(prefab-struct-key v) => (lambda (key) (tagged 'prefab (cons key (struct->list v))))]
        [(kind-of v) => (lambda (k) (tagged 'struct (cons (kind-name k) (map (lambda (get) (get v)) (kind-accessors k)))))]
        [else (raise-argument-error 'serialize "serializable?" v)]))

(define (deserialize s)
  (match (if (pair? s) (cons (car s) (map deserialize (cdr s))) (list 'atom s))
    [(list 'atom v) v]
    [(list 'void) (void)]
    [(cons 'list items) items]
    [(list 'pair a d) (cons a d)]
    [(list 'mpair a d) (mcons a d)]
    [(list* 'vector fixed? items) (apply (if fixed? vector-immutable vector) items)]
    [(list 'box fixed? v) (if fixed? (box-immutable v) (box v))]
    [(list 'hash #t i entries) ((list-ref (list make-immutable-hasheq make-immutable-hasheqv make-immutable-hash) i) entries)]
    [(list 'hash #f i entries) ((list-ref (list make-hasheq make-hasheqv make-hash) i) entries)]
    [(list 'set i items) ((list-ref (list list->seteq list->seteqv list->set) i) items)]
    [(list 'path text) (string->path text)]
    [(list* 'prefab key fields) (apply make-prefab-struct key fields)]
    [(list* 'struct (app (lambda (name) (findf (lambda (k) (eq? (kind-name k) name)) kinds)) (? kind? k)) fields)
     (apply (kind-make k) fields)]
    [_ (raise-argument-error 'deserialize "a result of reduct's serialize" s)]))
