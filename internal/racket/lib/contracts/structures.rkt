;; Contracts on structures. A flat contract on an immutable field is checked at once; any other
;; field is checked through a chaperone, when it is read or set.

;; needs lists the fields from whose values make computes the contract. For #:inv, get is #f and make is the condition.
(struct part (name get set needs make lazy? kind description))

(define (structure-contract name instance? parts [recipe #f])
  (define (find name) (findf (lambda (p) (equal? (part-name p) name)) parts))
  (define (made p read) (apply (part-make p) (map (lambda (name) (read (find name))) (part-needs p))))
  (define (kind-of p) (cond [(not (part-get p)) 'flat] [(part-kind p)] [else (contract-kind ((part-make p)))]))
  (define (immediate? p) (and (eq? (kind-of p) 'flat) (not (part-lazy? p)) (not (part-set p))))
  (define watched (filter-not immediate? parts))
  (define ordered (let order ([parts parts])
                    (remove-duplicates (append-map (lambda (p) `(,@(order (map find (part-needs p))) ,p)) parts) eq?)))
  (define (passes? s)
    (and (instance? s)
         (for/and ([p ordered] #:unless (part-lazy? p))
           (define c (made p (lambda (q) ((part-get q) s))))
           (if (part-get p) (contract-first-order-passes? c ((part-get p) s)) c))))
  (define ((projection b) s)
    (unless (instance? s) (blame-mismatch b (object-name instance?) s))
    (define known (make-hasheq))
    (define (checker p b) (contract-checker (made p read) b (context-of p)))
    (define (checked p v) (if (part-set p) ((checker p b) v) (hash-ref! known p (lambda () ((checker p b) v)))))
    (define (read p) (checked p ((part-get p) s)))
    (define (check-invariant p read b)
      (unless (made p read)
        (raise-blame-error b s "#:inv does not hold for:~a"
                           (string-append* (map (lambda (name) (format "\n  ~a: ~e" name (read (find name)))) (part-needs p))))))
    (define (store p v)
      (define new ((checker p (blame-swap b)) v))
      (for ([q parts] #:unless (part-get q)) (check-invariant q (lambda (r) (if (eq? r p) new (read r))) (blame-swap b)))
      new)
    (for ([p ordered] #:unless (part-lazy? p)) (if (part-get p) (read p) (check-invariant p read b)))
    (if (null? watched)
        s
        (redirect-struct s
                         (for*/hasheq ([p watched] [entry (list (cons (part-get p) checked) (cons (part-set p) store))]
                                       #:when (car entry))
                           (values (unwrapped (car entry)) (lambda (self v) ((cdr entry) p v))))
                         (eq? kind 'chaperone) (list impersonator-prop:contracted self impersonator-prop:blame b))))
  (define kind (cond [(null? watched) 'flat] [(memq 'impersonator (map kind-of watched)) 'impersonator] [else 'chaperone]))
  (define self
    (if (and (null? watched) (andmap (lambda (p) (and (part-get p) (null? (part-needs p)))) parts))
        (plain-contract name instance? parts recipe)
        (build-contract name passes? projection #:kind kind #:recipe recipe)))
  self)

(define (context-of p) (format "the ~a field of" (part-name p)))

;; The common case, in which the parts are flat and depend on nothing.
(define (plain-contract name instance? parts recipe)
  (define getters (map part-get parts))
  (define contracts (map (lambda (p) ((part-make p))) parts))
  (define tests (map flat-contract-predicate contracts))
  (define (passes? s) (and (instance? s) (andmap (lambda (get test) (test (get s))) getters tests)))
  (define ((projection b) s)
    (unless (passes? s)
      (unless (instance? s) (blame-mismatch b (object-name instance?) s))
      (for ([p parts] [c contracts]) ((contract-checker c b (context-of p)) ((part-get p) s))))
    s)
  (build-contract name passes? projection #:kind 'flat #:recipe recipe))

(begin-for-syntax
  (define (struct-facts stx name)
    (define info (and (identifier? name) (syntax-local-value name (lambda () #f))))
    (unless (struct-info? info) (raise-syntax-error #f "expected a struct" stx name))
    (extract-struct-info info)))

(define (fields-contract name make instance? selectors accessors mutators contracts)
  (structure-contract (list* 'struct/c name (map contract-name contracts)) instance?
                      (for/list ([selector selectors] [get accessors] [set mutators] [c contracts])
                        (part (list '#:selector selector) get set '() (lambda () c) #f #f #f))
                      (list* 'struct/c instance? make (andmap not mutators) contracts)))

(define-syntax (struct/c stx)
  (syntax-case stx ()
    [(_ name c ...)
     (with-syntax ([(_ make instance? (get ...) (set ...) _) (struct-facts stx #'name)])
       (unless (= (length (syntax->list #'(get ...))) (length (syntax->list #'(c ...))))
         (raise-syntax-error #f "expected one contract for each field" stx))
       #'(fields-contract 'name make instance? (reverse '(get ...)) (reverse (list get ...)) (reverse (list set ...)) (list c ...)))]))

(define (described-contract name instance? . parts)
  (define-values (fields invariants) (partition part-get parts))
  (define-values (free bound) (partition (lambda (p) (null? (part-needs p))) fields))
  (structure-contract (list* 'struct/dc name (append-map part-description (append free bound invariants))) instance? parts))

(define (free-part label name get set options c)
  (part name get set '() (lambda () c) (memq '#:lazy options) #f `((,label ,@options ,(contract-name c)))))

(define-syntax (struct/dc stx)
  (define name (cadr (syntax->list stx)))
  (match-define (list _ _ instance? accessors mutators _) (struct-facts stx name))
  (define (field+procedures field)
    (define-values (key get)
      (syntax-case field ()
        [(own #:parent owner) (values #'own (format-id #'owner "~a-~a" #'owner #'own))]
        [(#:selector get) (values field #'get)]
        [_ (values field (format-id name "~a-~a" name field))]))
    (define i (index-where accessors (lambda (a) (eq? (syntax-e a) (syntax-e get)))))
    (unless i (raise-syntax-error #f "expected a field of the structure" stx field))
    (list #`'#,key (list-ref accessors i) (list-ref mutators i)))
  (define (parts clauses)
    (syntax-case clauses ()
      [() '()]
      [(#:inv (needed ...) holds . more)
       (cons #'(part #f #f #f '(needed ...) (lambda (needed ...) holds) #f #f '(#:inv (needed ...) (... ...))) (parts #'more))]
      [([field (needed ...) option ... c] . more)
       (let ([options (filter keyword? (syntax->datum #'(option ...)))])
         (cons #`(part #,@(field+procedures #'field) '(needed ...) (lambda (needed ...) c) #,(and (memq '#:lazy options) #t)
                       '#,(cond [(memq '#:flat options) 'flat] [(memq '#:impersonator options) 'impersonator] [else 'chaperone])
                       '([field (needed ...) #,@options (... ...)]))
               (parts #'more)))]
      [([field option ... c] . more) (cons #`(free-part 'field #,@(field+procedures #'field) '(option ...) c) (parts #'more))]))
  #`(described-contract '#,name #,instance? #,@(parts (cddr (syntax->list stx)))))

(define-syntax (struct-guard/c stx)
  (syntax-case stx () [(_ c ...) #`(guard-with (list c ...) (current-contract-region) (quote-syntax #,stx))]))

(define ((guard-with contracts module place) . fields+name)
  (apply values (for/list ([c contracts] [field fields+name] [i (in-naturals 1)])
                  (define (swapped b) (contract-checker c b #f #:swap? #t))
                  (contract (build-contract (contract-name c) void swapped) field module module
                            (format "~a, field ~a" (last fields+name) i) place))))

(define (struct-type-property/c c)
  (build-contract (list 'struct-type-property/c (contract-name c)) struct-type-property?
                  (lambda (b)
                    (lambda (p)
                      (unless (struct-type-property? p) (blame-mismatch b "struct-type-property" p))
                      (guarded-property p (contract-checker c b "the struct property value of" #:swap? #t))))
                  #:kind 'impersonator))
