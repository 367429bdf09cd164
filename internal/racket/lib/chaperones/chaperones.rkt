;; Chaperones and impersonators.

(define-values (prop:impersonator-of stand-in? stand-in-original) (make-struct-type-property 'impersonator-of))

(define ((derived-from? through?) a b)
  (let loop ([a a] [b b])
    (cond [(eq? a b) #t]
          [(and (impersonator? b) (inert? b) (impersonator? a)) (loop a (proxy-target b))]
          [(through? a) (loop (proxy-target a) b)]
          [(impersonator? b) #f]
          [(not (eq? through? impersonator?)) (and (not (impersonator? a)) (equal-always?/recur a b loop))]
          [(and (stand-in? a) ((stand-in-original a) a)) => (lambda (original) (loop original b))]
          [else (equal?/recur a b loop)])))
(define chaperone-of? (derived-from? chaperone?))
(define impersonator-of? (derived-from? impersonator?))

;; What marks a proxy that only adds properties, and one whose wrapper is given the proxy.
(define-values (prop:inert inert-inside? inert-target) (make-impersonator-property 'inert))
(define (inert? proxy) (eq? (inert-target proxy #f) (proxy-target proxy)))
(define-values (prop:with-self procedure-impersonator*? with-self-of) (make-impersonator-property 'with-self))

(define ((interposing who chaperone? with-self?) f wrapper . properties)
  (unless (procedure? f) (raise-argument-error who "procedure?" f))
  (define (checked what new old)
    (unless (= (length new) (length old))
      (raise-arguments-error who "wrapper returned the wrong number of values" "expected" (length old) "received" (length new)))
    (for ([new new] [old old] #:when chaperone? #:unless (chaperone-of? new old))
      (raise-arguments-error '|procedure chaperone|
                             (format "non-chaperone result; received ~a that is not a chaperone of the original ~a"
                                     (if (eq? what 'argument) "an argument" "a result") what)
                             "original" old "received" new))
    new)
  (define (call keywords given . arguments)
    (define answers
      (call-with-values (lambda () (keyword-apply wrapper keywords given (if with-self? (cons wrapped arguments) arguments))) list))
    (define-values (extras new) (split-at answers (max 0 (- (length answers) (length arguments)))))
    (define (run) (keyword-apply f keywords (if (null? keywords) '() (last extras)) (checked 'argument new arguments)))
    (if (and (pair? extras) (procedure? (car extras)))
        (let ([results (call-with-values run list)])
          (apply values (checked 'result (call-with-values (lambda () (apply (car extras) results)) list) results)))
        (run)))
  (define-values (required allowed) (procedure-keywords f))
  (define wrapped
    (make-procedure-proxy
     f
     (procedure-reduce-keyword-arity (procedure-rename (if wrapper (make-keyword-procedure call) f) (or (object-name f) 'procedure))
                                     (procedure-arity f) required allowed)
     chaperone? (append (cond [(not wrapper) (list prop:inert f)] [with-self? (list prop:with-self #t)] [else '()]) properties)))
  wrapped)
(define chaperone-procedure (interposing 'chaperone-procedure #t #f))
(define impersonate-procedure (interposing 'impersonate-procedure #f #f))
(define chaperone-procedure* (interposing 'chaperone-procedure* #t #t))
(define impersonate-procedure* (interposing 'impersonate-procedure* #f #t))

;; A proxy's handler is given an operation, the proxy and the other arguments. The operation is a
;; structure's accessor or mutator, or else the name of a primitive.

;; Returns what checks the result of an interposing procedure against the value that it was given.
(define (checker who chaperone? kind? expected target)
  (unless (and (kind? target) (or chaperone? (not (immutable? target))))
    (raise-argument-error who (if chaperone? expected (format "(and/c ~a (not/c immutable?))" expected)) target))
  (lambda (new old)
    (when (and chaperone? (not (chaperone-of? new old)))
      (raise-arguments-error who "non-chaperone result; received a value that is not a chaperone of the original value"
                             "original" old "received" new))
    new))

(define ((box-proxy who chaperone?) target on-get on-set . properties)
  (define checked (checker who chaperone? box? "box?" target))
  (define/match (handle operation self . arguments)
    [('unbox _ _) (let ([v (unbox target)]) (checked (on-get target v) v))]
    [('set-box! _ (list v)) (set-box! target (checked (on-set target v) v))])
  (make-proxy target handle (lambda (self) (box (unbox self))) chaperone? properties))
(define chaperone-box (box-proxy 'chaperone-box #t))
(define impersonate-box (box-proxy 'impersonate-box #f))

(define ((vector-proxy who chaperone? with-self?) target on-get on-set . properties)
  (define checked (checker who chaperone? vector? "vector?" target))
  (define (through f self i v) (if f (checked (if with-self? (f self target i v) (f target i v)) v) v))
  (define (set-all! self start items) (for ([v items] [i (in-naturals start)]) (vector-set! self i v)))
  (define/match (handle operation self . arguments)
    [('vector-ref _ (list i)) (through on-get self i (vector-ref target i))]
    [('vector-set! _ (list i v)) (vector-set! target i (through on-set self i v))]
    [('vector-set*! _ _) (for ([entry (in-slice 2 arguments)]) (apply vector-set! self entry))]
    [('vector-fill! _ (list v)) (set-all! self 0 (make-vector (vector-length target) v))]
    [('vector-copy! _ (cons start source)) (set-all! self start (apply vector-copy source))])
  (define (contents self) (build-vector (vector-length target) (lambda (i) (vector-ref self i))))
  (make-proxy target handle contents chaperone? properties))
(define chaperone-vector (vector-proxy 'chaperone-vector #t #f))
(define impersonate-vector (vector-proxy 'impersonate-vector #f #f))
(define chaperone-vector* (vector-proxy 'chaperone-vector* #t #t))
(define impersonate-vector* (vector-proxy 'impersonate-vector* #f #t))

(define absent (string->uninterned-symbol "absent"))

(define ((hash-proxy who chaperone?) original on-get on-set on-remove on-key . more)
  (define checked (checker who chaperone? hash? "hash?" original))
  (define-values (optional properties) (splitf-at more (negate impersonator-property?)))
  (match-define (list* on-clear on-compare _) (append optional '(#f #f)))
  (when on-compare (unsupported who "an equal-key procedure"))
  (let wrap ([target original])
    (define (keys) (map (lambda (key) (checked (on-key target key) key)) (hash-keys target)))
    (define (get key [failure (lambda () (raise-arguments-error 'hash-ref "no value found for key" "key" key))])
      (define-values (new-key on-found) (on-get target key))
      (define v (hash-ref target (checked new-key key) absent))
      (cond [(not (eq? v absent)) (checked (on-found target new-key v) v)] [(procedure? failure) (failure)] [else failure]))
    (define (put set key v)
      (define-values (new-key new) (on-set target key v))
      (set target (checked new-key key) (checked new v)))
    (define (drop remove key) (remove target (checked (on-remove target key) key)))
    (define/match (handle operation self . arguments)
      [('hash-ref _ _) (apply get arguments)]
      [('hash-has-key? _ (list key)) (not (eq? (get key absent) absent))]
      [('hash-set! _ (list key v)) (put hash-set! key v)]
      [('hash-set _ (list key v)) (wrap (put hash-set key v))]
      [('hash-remove! _ (list key)) (drop hash-remove! key)]
      [('hash-remove _ (list key)) (wrap (drop hash-remove key))]
      [('hash-set*! _ _) (for ([entry (in-slice 2 arguments)]) (apply hash-set! self entry))]
      [('hash-set* _ _) (for/fold ([h self]) ([entry (in-slice 2 arguments)]) (apply hash-set h entry))]
      [('hash-update! _ (list* key f failure)) (hash-set! self key (f (apply get key failure)))]
      [('hash-update _ (list* key f failure)) (hash-set self key (f (apply get key failure)))]
      [('hash-ref! _ (list key initial))
       (get key (lambda () (let ([v (if (procedure? initial) (initial) initial)]) (hash-set! self key v) v)))]
      [('hash-clear! _ _)
       (cond [on-clear (on-clear target) (hash-clear! target)] [else (for ([key (keys)]) (hash-remove! self key))])]
      [('hash-clear _ _)
       (cond [on-clear (on-clear target) (wrap (hash-clear target))] [else (foldl (lambda (key h) (hash-remove h key)) self (keys))])])
    (define (contents self)
      (for/fold ([copy (hash-copy-clear (unwrapped target))]) ([key (keys)])
        (cond [(immutable? copy) (hash-set copy key (get key))] [else (hash-set! copy key (get key)) copy])))
    (make-proxy target handle contents chaperone? properties)))
(define chaperone-hash (hash-proxy 'chaperone-hash #t))
(define impersonate-hash (hash-proxy 'impersonate-hash #f))

(define (unsupported who what)
  (raise (exn:fail:unsupported (format "~a: ~a is not supported by reduct" who what) (current-continuation-marks))))

;; Unlike impersonate-struct, this may change what an immutable field gives. redirections is a table by operation.
(define (redirect-struct target redirections chaperone? properties)
  (define (through operation self v) (cond [(hash-ref redirections operation #f) => (lambda (f) (f self v))] [else v]))
  (define (handle operation self . arguments)
    (if (null? arguments) (through operation self (operation target)) (operation target (through operation self (car arguments)))))
  (define (contents self)
    (for/fold ([copy (proxy-contents target)]) ([operation (in-hash-keys redirections)] #:when (struct-accessor-procedure? operation))
      (with-field copy operation (lambda (v) (through operation self v)))))
  (make-proxy target handle contents chaperone? properties))

(define ((struct-proxy who chaperone?) target . more)
  (when (authentic? target)
    (raise-arguments-error who (format "cannot ~a instance of an authentic structure type" (if chaperone? "chaperone" "impersonate"))
                           "given value" target))
  (define checked (checker who chaperone? (lambda (v) (and (structure? v) (not (port? v)))) "a structure that is no port" target))
  (define-values (redirections properties) (splitf-at (dropf more struct-type?) (negate impersonator-property?)))
  (define (redirection operation f)
    (unless (or (struct-accessor-procedure? operation) (struct-mutator-procedure? operation)
                (struct-type-property-accessor-procedure? operation))
      (unsupported who "redirecting anything but an accessor or a mutator"))
    (when (and f (not chaperone?) (struct-accessor-procedure? operation) (not (mutable-field? target operation)))
      (raise-arguments-error who "cannot replace operation for an immutable field"
                             "operation kind" (unquoted-printing-string "accessor") "operation procedure" operation))
    (values (unwrapped operation) (and f (lambda (self v) (checked (f self v) v)))))
  (redirect-struct target (for/hasheq ([entry (in-slice 2 redirections)]) (apply redirection entry)) chaperone? properties))
(define chaperone-struct (struct-proxy 'chaperone-struct #t))
(define impersonate-struct (struct-proxy 'impersonate-struct #f))

(define (chaperone-struct-type type on-info on-constructor on-guard . properties)
  (define checked (checker 'chaperone-struct-type #t struct-type? "struct-type?" type))
  (define (through f . given) (apply values (map checked (call-with-values (lambda () (apply f given)) list) given)))
  (define/match (handle operation . arguments)
    [('info _) (call-with-values (lambda () (struct-type-info type)) (curry through on-info))]
    [('constructor _) (through on-constructor (struct-type-make-constructor type))]
    ;; The guard of a subtype with some fields of its own, which on-guard does not see.
    [('guard (list guard own))
     (lambda fields+name
       (define fields (if guard (call-with-values (lambda () (apply guard fields+name)) list) (drop-right fields+name 1)))
       (define-values (inherited added) (split-at-right fields own))
       (define results (call-with-values (lambda () (apply on-guard (append inherited (list (last fields+name))))) list))
       (apply values (append (map checked results inherited) added)))])
  (make-proxy type handle (lambda (self) (unwrapped type)) #t properties))

(define (impersonator-ephemeron v) (make-ephemeron v v))
