;; racket/serialize, in version 3 of Racket's format:
;;
;;   ((3) type-count (type ...) node-count (node ...) (fixup ...) result)
;;
;; A node is a value that is used more than once, and (? . i) refers to it. A cycle passes through
;; a mutable value, whose node is a boxed description of an empty shell that a fixup fills.

(struct serialize-info (vectorize type can-cycle? folder))
(define make-serialize-info serialize-info)
(struct deserialize-info (make make-shell))
(define make-deserialize-info deserialize-info)
(define-values (prop:serializable serializable-struct? info-of) (make-struct-type-property 'serializable))
(define deserialize-module-guard (make-parameter void #f 'deserialize-module-guard))

;; The types that have been declared, by (module . name). Others are found by loading their module.
(define declared (make-hash))
(define (declare! type make make-shell) (hash-set! declared type (deserialize-info make make-shell)))
(define (type-name module name version)
  (cons (and module (string->bytes/utf-8 module))
        (format-symbol "deserialize-info:~a-v~a" name version)))

(define-syntax (serializable stx)
  (syntax-case stx ()
    [(_ (declare ...) head version ([old-version make-old make-old-shell] ...) option ...)
     (with-syntax ([name (syntax-case #'head () [(name _) #'name] [name #'name])])
       #`(begin
           (define type (type-name #,(and (path? (syntax-source #'name)) (path->string (syntax-source #'name))) 'name version))
           (declare ... option ... #:property prop:serializable (serialize-info (lambda (v) (fields-of name v)) type (mutable? name) #f))
           (define-values ()
             (begin (declare! type (builder name) (lambda () (shell name)))
                    (declare! (cons (car type) (cdr (type-name #f 'name old-version))) make-old make-old-shell) ...
                    (values)))))]))

(begin-for-syntax
  (define ((with-fields expand) stx)
    (define info (syntax-local-value (cadr (syntax->list stx))))
    (match-define (list _ make _ accessors mutators _) (extract-struct-info info))
    (expand stx make (reverse accessors) (reverse mutators) (length (car (struct-auto-info-lists info))))))

(define-syntax fields-of
  (with-fields (lambda (stx make accessors mutators auto)
                 #`(vector #,@(map (lambda (get) #`(#,get #,(caddr (syntax->list stx)))) accessors)))))
(define-syntax mutable? (with-fields (lambda (stx make accessors mutators auto) #`'#,(and (andmap values mutators) #t))))
(define-syntax builder
  (with-fields (lambda (stx make accessors mutators auto) #`(building #,make (list #,@(take-right mutators auto))))))
(define-syntax shell
  (with-fields (lambda (stx make accessors mutators auto)
                 #`(empty-shell #,make #,(- (length accessors) auto) (list #,@accessors) (list #,@mutators)))))

(define ((building make auto-mutators) . fields)
  (define-values (given automatic) (split-at-right fields (length auto-mutators)))
  (define v (apply make given))
  (for ([set auto-mutators] [field automatic] #:when set) (set v field))
  v)

(define (empty-shell make size accessors mutators)
  (define v (apply make (make-list size #f)))
  (values v (lambda (full) (for ([get accessors] [set mutators]) (set v (get full))))))

(define-syntax serializable-struct/versions
  (syntax-rules ()
    [(_ name version (field ...) (old ...) option ...) (serializable (struct name (field ...)) name version (old ...) option ...)]
    [(_ name parent version fields (old ...) option ...) (serializable (struct name parent fields) name version (old ...) option ...)]))
(define-syntax serializable-struct
  (syntax-rules ()
    [(_ name (field ...) option ...) (serializable-struct/versions name 0 (field ...) () option ...)]
    [(_ name parent fields option ...) (serializable-struct/versions name parent 0 fields () option ...)]))
(define-syntax-rule (define-serializable-struct/versions head version fields (old ...) option ...)
  (serializable (define-struct head fields) head version (old ...) option ...))
(define-syntax-rule (define-serializable-struct head fields option ...)
  (define-serializable-struct/versions head 0 fields () option ...))

(define (literal? v)
  (or (boolean? v) (number? v) (char? v) (null? v) (keyword? v) (regexp? v) (byte-regexp? v) (and (symbol? v) (symbol-interned? v))
      (and (or (string? v) (bytes? v)) (immutable? v))))
(define (any-set? v) (or (set? v) (set-mutable? v)))
(define (serializable? v)
  (for/or ([is? (list literal? string? bytes? void? pair? mpair? vector? box? hash? any-set? path? date? srcloc? arity-at-least?
                      flvector? fxvector? prefab-struct-key serializable-struct?)])
    (and (is? v) #t)))

(define (table-flags table)
  (append (cond [(hash-equal? table) '(equal)] [(hash-eqv? table) '(eqv)] [(hash-equal-always? table) '(equal-always)] [else '()])
          (if (hash-weak? table) '(weak) '())))
(define (empty-table flags mutable?)
  (define index (or (index-where '(equal eqv equal-always) (lambda (flag) (memq flag flags))) 3))
  ((list-ref (cond [(not mutable?) (list hash hasheqv hashalw hasheq)]
                   [(memq 'weak flags) (list make-weak-hash make-weak-hasheqv make-weak-hashalw make-weak-hasheq)]
                   [else (list make-hash make-hasheqv make-hashalw make-hasheq)])
             index)))

;; A set is a structure of Racket's own, around a table of its members.
(define (set-type mutable?)
  (cons '(lib "racket/private/set-types.rkt")
        (if mutable? 'deserialize-info:mutable-custom-set-v0 'deserialize-info:immutable-custom-set-v0)))
(define (set->table s)
  (fill (empty-table (cond [(set-equal? s) '(equal)] [(set-eqv? s) '(eqv)] [else '()]) (set-mutable? s))
        (for/list ([v s]) (cons v #t))))
(define (table->set comparison table)
  ((list-ref (if (immutable? table)
                 (list list->set list->seteqv list->seteq) (list list->mutable-set list->mutable-seteqv list->mutable-seteq))
             (cond [(hash-equal? table) 0] [(hash-eqv? table) 1] [else 2]))
   (hash-keys table)))
(for ([mutable? '(#t #f)]) (declare! (set-type mutable?) table->set #f))

(define (fill table entries)
  (for/fold ([table table]) ([entry entries])
    (cond [(immutable? table) (hash-set table (car entry) (cdr entry))] [else (hash-set! table (car entry) (cdr entry)) table])))

(define (type-of v)
  (match (serialize-info-type (info-of v))
    [(? symbol? name) (cons #f name)]
    [(? identifier? id) (cons (car (type-name (and (path? (syntax-source id)) (path->string (syntax-source id))) "" 0)) (syntax-e id))]
    [type type]))

;; Describes v, with part applied to each value inside it, and number to the name of each type.
(define (describe v part number)
  (define (fields s) (map part (cdr (vector->list (struct->vector s)))))
  (define (mutable tag mutable-tag) (if (immutable? v) tag mutable-tag))
  (cond [(literal? v) v]
        [(void? v) '(void)]
        [(or (string? v) (bytes? v)) (cons 'u v)]
        [(serializable-struct? v) (cons (number (type-of v)) (map part (vector->list ((serialize-info-vectorize (info-of v)) v))))]
        [(pair? v) (list* 'c (part (car v)) (part (cdr v)))]
        [(mpair? v) (list* 'm (part (mcar v)) (part (mcdr v)))]
        [(vector? v) (cons (mutable 'v 'v!) (map part (vector->list v)))]
        [(box? v) (cons (mutable 'b 'b!) (part (unbox v)))]
        [(hash? v) (list* 'h (mutable '- '!) (table-flags v) (hash-map v (lambda (key value) (cons (part key) (part value)))))]
        [(any-set? v) (list (number (set-type (set-mutable? v))) #f (describe (set->table v) part number))]
        [(path? v) (list* 'p+ (path->bytes v) (system-path-convention-type))]
        [(flvector? v) (cons 'vl (build-list (flvector-length v) (curry flvector-ref v)))]
        [(fxvector? v) (cons 'vx (build-list (fxvector-length v) (curry fxvector-ref v)))]
        [(prefab-struct-key v) => (lambda (key) (list* 'f key (fields v)))]
        [(arity-at-least? v) (cons 'arity-at-least (arity-at-least-value v))]
        [(or (date? v) (srcloc? v)) (cons (object-name v) (fields v))]
        [else (raise-argument-error 'serialize "serializable?" v)]))

(define (shell-of v number)
  (cond [(serializable-struct? v) (and (serialize-info-can-cycle? (info-of v)) (number (type-of v)))]
        [(mpair? v) 'm]
        [(immutable? v) #f]
        [(vector? v) (cons 'v (vector-length v))]
        [(box? v) 'b]
        [(hash? v) (cons 'h (table-flags v))]
        [else #f]))

;; Returns the values that are met again, those with the fewest inside them first, and those that break the cycles.
(define (survey root)
  (define-values (state order shells) (values (make-hasheq) '() '()))
  (let visit ([v root] [path '()])
    (define (shell? w) (shell-of w void))
    (match (and (not (or (literal? v) (void? v))) (hash-ref state v 'new))
      [#f (void)]
      ['new (hash-set! state v 'open)
            (describe v (lambda (part) (visit part (cons v path))) void)
            (hash-update! state v (lambda (s) (if (eq? s 'open) 'once s)))
            (set! order (cons v order))]
      [_ (define cycle (and (memq v path) (cons v (takef path (lambda (w) (not (eq? w v)))))))
         (when (and cycle (not (ormap (lambda (w) (memq w shells)) cycle)))
           (set! shells (cons (or (findf shell? cycle) (error 'serialize "cannot serialize cycle of immutable values")) shells)))
         (hash-set! state v 'shared)]))
  (values (filter (lambda (v) (and (eq? (hash-ref state v) 'shared) (not (memq v shells)))) (reverse order)) (reverse shells)))

(define (serialize root #:relative-directory [relative #f] #:deserialize-relative-directory [deserialize-relative #f])
  (define-values (shared shells) (survey root))
  (define types '())
  (define (number type)
    (unless (member type types) (set! types (append types (list type))))
    (index-of types type))
  (define places (make-hasheq))
  (define (place! v node) (hash-set! places v (hash-count places)) node)
  (define (plain? s) (or (not (pair? s)) (eq? (car s) 'q)))
  (define (whole v)
    (match (describe v part number)
      [(list* 'c (? plain?) (? plain?)) (cons 'q v)]
      [(list 'v (? plain?) ...) (cons 'q v)]
      [s s]))
  (define (part v) (cond [(hash-ref places v #f) => (lambda (i) (cons '? i))] [else (whole v)]))
  (define nodes
    (append (map (lambda (v) (place! v (box (shell-of v number)))) shells) (map (lambda (v) (place! v (whole v))) shared)))
  (define fixups (for/list ([v shells] [i (in-naturals)]) (cons i (describe v part number))))
  (define result (part root))
  (list '(3) (length types) types (length nodes) nodes fixups result))

(define (find-type type)
  (match-define (cons module name) type)
  (define path (if (bytes? module) (bytes->path module) module))
  (when module ((deserialize-module-guard) path name))
  (cond [(hash-ref declared type #f)]
        [(not module) (namespace-variable-value name)]
        [else (dynamic-require path #f)
              (hash-ref declared type (lambda () (dynamic-require path name)))]))

(define (deserialize serialized)
  (define-values (types nodes fixups result)
    (match serialized
      [(or (list (list _) _ types _ nodes fixups result) (list _ types _ nodes fixups result))
       (values (map find-type types) nodes fixups result)]
      [_ (raise-argument-error 'deserialize "a result of serialize" serialized)]))
  (define made (make-vector (length nodes) #f))
  (define (build s)
    (match s
      [(or (? string?) (? bytes?)) (datum-intern-literal s)]
      [(not (? pair?)) s]
      [(cons (? natural? type) fields) (apply (deserialize-info-make (list-ref types type)) (map build fields))]
      [(cons '? i) (vector-ref made i)]
      [(cons 'q v) v]
      ['(void) (void)]
      [(cons 'u text) (if (string? text) (string-copy text) (bytes-copy text))]
      [(or (list* 'p+ bytes _) (cons 'p bytes)) (bytes->path bytes)]
      [(list* (or 'c 'c!) a d) (cons (build a) (build d))]
      [(list* 'm a d) (mcons (build a) (build d))]
      [(cons 'arity-at-least n) (arity-at-least n)]
      [(cons 'b v) (box-immutable (build v))]
      [(cons 'b! v) (box (build v))]
      [(list* 'h kind flags entries)
       (fill (empty-table flags (eq? kind '!)) (map (lambda (entry) (cons (build (car entry)) (build (cdr entry)))) entries))]
      [(list* 'f key fields) (apply make-prefab-struct key (map build fields))]
      [(cons tag parts)
       (apply (case tag
                [(v) vector-immutable] [(v!) vector] [(vl) flvector] [(vx) fxvector]
                [(date) date] [(date*) date*] [(srcloc) srcloc]
                [else (error 'deserialize "ill-formed serialization")])
              (map build parts))]))
  (define (open-shell description)
    (define (filled-by v copy!) (values v (lambda (full) (copy! v full))))
    (match description
      [(? natural? type) ((deserialize-info-make-shell (list-ref types type)))]
      [(cons 'v size) (filled-by (make-vector size #f) (lambda (v full) (vector-copy! v 0 full)))]
      [(cons 'h flags) (filled-by (empty-table flags #t) (lambda (v full) (fill v (hash->list full))))]
      ['b (filled-by (box #f) (lambda (v full) (set-box! v (unbox full))))]
      ['m (filled-by (mcons #f #f) (lambda (v full) (set-mcar! v (mcar full)) (set-mcdr! v (mcdr full))))]))
  (define fillers
    (for/vector ([node nodes] [i (in-naturals)])
      (define-values (v fill!) (if (box? node) (open-shell (unbox node)) (values (build node) #f)))
      (vector-set! made i v)
      fill!))
  (for ([fixup fixups]) ((vector-ref fillers (car fixup)) (build (cdr fixup))))
  (build result))

(define (serialized=? a b) (equal? (serialize (deserialize a)) (serialize (deserialize b))))
