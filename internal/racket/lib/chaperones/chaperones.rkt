;; Chaperones and impersonators.

;; The wrappers that have been made, each with what it wraps.
(struct layer (original chaperone? properties))
(define layers (make-weak-hasheq))
(define (layer-of v) (hash-ref layers v #f))
(define (layered wrapped original chaperone? properties)
  (hash-set! layers wrapped (layer original chaperone? (for/list ([entry (in-slice 2 properties)]) (apply cons entry))))
  wrapped)

(define (impersonator? v) (and (layer-of v) #t))
(define (chaperone? v) (and (layer-of v) (layer-chaperone? (layer-of v))))
(define ((derived-from? through?) a b)
  (let loop ([a a] [b b])
    (cond [(eq? a b) #t]
          [(through? a) (loop (layer-original (layer-of a)) b)]
          [(eq? through? impersonator?) (equal?/recur a b loop)]
          [else (equal-always?/recur a b loop)])))
(define chaperone-of? (derived-from? chaperone?))
(define impersonator-of? (derived-from? impersonator?))

(struct impersonator-property (name))
(define (make-impersonator-property name)
  (define property (impersonator-property name))
  (define (entry v)
    (match (layer-of v)
      [#f #f]
      [(layer original _ properties) (or (assq property properties) (entry original))]))
  (values property
          (lambda (v) (and (entry v) #t))
          (lambda (v [failure (lambda () (raise-argument-error (format-symbol "~a-accessor" name) (format "~a?" name) v))])
            (cond [(entry v) => cdr] [(procedure? failure) (failure)] [else failure]))))

(define ((interposing who chaperone? with-self?) f wrapper . properties)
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
  (define general (if wrapper (make-keyword-procedure call) f))
  (define wrapped
    (procedure-reduce-keyword-arity (procedure-rename general (or (object-name f) 'procedure)) (procedure-arity f) required allowed))
  (layered wrapped f chaperone? properties))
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
  (layered (make-proxy target handle (lambda (self) (box (unbox self)))) target chaperone? properties))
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
  (layered (make-proxy target handle contents) target chaperone? properties))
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
    (layered (make-proxy target handle contents) target chaperone? properties)))
(define chaperone-hash (hash-proxy 'chaperone-hash #t))
(define impersonate-hash (hash-proxy 'impersonate-hash #f))

(define (unsupported who what)
  (raise (exn:fail:unsupported (format "~a: ~a is not supported by reduct" who what) (current-continuation-marks))))

(define ((struct-proxy who chaperone?) target . more)
  (define checked (checker who chaperone? plain-instance? "a structure that is no procedure, port or event" target))
  (define-values (redirections properties) (splitf-at (dropf more struct-type?) (negate impersonator-property?)))
  (define redirected
    (for/hasheq ([entry (in-slice 2 redirections)])
      (unless (or (struct-accessor-procedure? (car entry)) (struct-mutator-procedure? (car entry)))
        (unsupported who "redirecting anything but a field's accessor or mutator"))
      (apply values entry)))
  (define (handle operation self . arguments)
    (define f (hash-ref redirected operation #f))
    (define (through v) (if f (checked (f self v) v) v))
    (if (null? arguments) (through (operation target)) (operation target (through (car arguments)))))
  (define (contents self)
    (for/fold ([copy (proxy-contents target)]) ([(operation f) redirected] #:when (and f (struct-accessor-procedure? operation)))
      (with-field copy operation (lambda (v) (checked (f self v) v)))))
  (layered (make-proxy target handle contents) target chaperone? properties))
(define chaperone-struct (struct-proxy 'chaperone-struct #t))
(define impersonate-struct (struct-proxy 'impersonate-struct #f))

(define (plain-instance? v) (and (structure? v) (not (or (procedure? v) (port? v) (evt? v)))))
(define (impersonator-ephemeron v) (make-ephemeron v v))
