;; The rarer contracts on data.

(define (named head parts) (cons head (map contract-name parts)))
(define (passes? c v) (contract-first-order-passes? c v))
(define (at-least-chaperone . parts) (if (eq? (apply contract-kind parts) 'impersonator) 'impersonator 'chaperone))

;; A contract on the values with a shape, which (wrapper blame) goes on to check or wrap.
(define (shaped name shape? wrapper #:kind kind #:passes [fits? shape?] #:expected [expected (object-name shape?)] #:recipe [recipe #f]
                #:list? [list? #f])
  (build-contract name (lambda (v) (and (shape? v) (fits? v)))
                  (lambda (b)
                    (define wrap (wrapper b))
                    (lambda (v) (if (shape? v) (wrap v) (blame-mismatch b expected v))))
                  #:kind kind #:recipe recipe #:list? list?))

(define (if/c choose? then otherwise)
  (define (branch v) (if (choose? v) then otherwise))
  (shaped `(if/c ,(object-name choose?) ,(contract-name then) ,(contract-name otherwise)) any/c
          (lambda (b) (lambda (v) ((contract-checker (branch v) b #f) v)))
          #:kind (contract-kind then otherwise) #:passes (lambda (v) (passes? (branch v) v))))

(define failure-result/c (if/c procedure? (-> any) any/c))

(define (suggest/c c field message)
  (build-contract (contract-name c) (contract-first-order c)
                  (lambda (b) (contract-checker c (blame-add-advice b (format "~a: ~a" field message)) #f))
                  #:kind (contract-kind c) #:list? (list-contract? c) #:recipe (contract-recipe c)))

(define (char-in low high)
  (build-contract `(char-in ,low ,high) (lambda (v) (and (char? v) (char<=? low v high))) #:recipe (list 'char-in low high)))
(define (string-len/c n) (build-contract `(string-len/c ,n) (lambda (v) (and (string? v) (< (string-length v) n)))))
(define (syntax/c c) (build-contract (named 'syntax/c (list c)) (lambda (v) (and (syntax? v) (passes? c (syntax-e v))))))

(define (procedure-arity-includes/c n)
  (build-contract `(procedure-arity-includes/c ,n) (lambda (v) (and (procedure? v) (procedure-arity-includes? v n)))))

(define printable/c
  (build-contract 'printable/c
                  (lambda (v)
                    (let printable? ([v v])
                      (match v
                        [(cons a d) (and (printable? a) (printable? d))]
                        [(vector items ...) (andmap printable? items)]
                        [(box content) (printable? content)]
                        [(? hash?) (printable? (hash->list v))]
                        [(? prefab-struct-key) (printable? (struct->vector v))]
                        [_ (or (symbol? v) (string? v) (bytes? v) (boolean? v) (char? v) (null? v) (number? v)
                               (keyword? v) (regexp? v))])))))

(define (property/c accessor c #:name [name (object-name accessor)])
  (shaped `(property/c ,name ,(contract-name c)) any/c
          (lambda (b) (let ([check (contract-checker c b (format "the ~a of" name))]) (lambda (v) (check (accessor v)) v)))
          #:kind 'flat #:passes (lambda (v) (passes? c (accessor v)))))

(define (list*of c [last c])
  (define (walk v element end) (if (pair? v) (cons (element (car v)) (walk (cdr v) element end)) (end v)))
  (define kind (contract-kind c last))
  (shaped (named 'list*of (if (eq? c last) (list c) (list c last))) any/c
          (lambda (b)
            (define-values (element end) (values (contract-checker c b "an element of") (contract-checker last b "an element of")))
            (lambda (v) (kept kind v (walk v element end))))
          #:kind kind #:passes (lambda (v) (let loop ([v v]) (if (pair? v) (and (passes? c (car v)) (loop (cdr v))) (passes? last v))))))

;; A flat contract returns the very value.
(define (kept kind original rebuilt) (if (eq? kind 'flat) original rebuilt))

(define (*list/c repeated . last)
  (define (spread first others v) (append (make-list (- (length v) (length last)) first) others))
  (define kind (apply contract-kind repeated last))
  (shaped (named '*list/c (cons repeated last)) (lambda (v) (and (list? v) (>= (length v) (length last))))
          (lambda (b)
            (define first (contract-checker repeated b "the prefix of"))
            (define others (for/list ([c last] [n (in-range (length last) 0 -1)]) (contract-checker c b (nth-last-context n "element"))))
            (lambda (v) (kept kind v (map (lambda (check item) (check item)) (spread first others v) v))))
          #:kind kind #:passes (lambda (v) (andmap passes? (spread repeated last v) v)) #:list? #t
          #:expected (format "list? with at least ~a elements" (length last)) #:recipe (list* '*list/c repeated last)))

(define (vector-immutableof c) (vectorof c #:immutable #t))
(define (vector-immutable/c . parts) (apply vector/c #:immutable #t parts))
(define (box-immutable/c c) (box/c c #:immutable #t))

(define-syntax (cons/dc stx)
  (define (kind options) (match (syntax->datum options) ['(#:flat) 'flat] ['(#:impersonator) 'impersonator] [_ 'chaperone]))
  (syntax-case stx ()
    [(_ [a a/c] [d (x) d/c] . options) #`(dependent-pair '(cons/dc [a a/c] [d (x) d/c]) '#,(kind #'options) #t a/c (lambda (x) d/c))]
    [(_ [a (x) a/c] [d d/c] . options) #`(dependent-pair '(cons/dc [a (x) a/c] [d d/c]) '#,(kind #'options) #f d/c (lambda (x) a/c))]))

(define (dependent-pair name kind car-first? free/c bound/c)
  (define-values (free bound) (if car-first? (values car cdr) (values cdr car)))
  (define (checked part c b v) ((contract-checker c b (format "the ~a of" (object-name part))) (part v)))
  (shaped name pair?
          (lambda (b)
            (lambda (v)
              (let* ([x (checked free free/c b v)] [y (checked bound (bound/c x) b v)])
                (kept kind v (if car-first? (cons x y) (cons y x))))))
          #:kind kind #:passes (lambda (v) (and (passes? free/c (free v)) (passes? (bound/c (free v)) (bound v))))))

(define-syntax-rule (hash/dc [key key/c] [value (needed) value/c] option ...)
  (dependent-hash '(hash/dc [key key/c] [value (needed) value/c]) key/c (lambda (needed) value/c) option ...))

(define (dependent-hash name key/c value/c #:immutable [immutable 'dont-care] #:kind [kind 'chaperone])
  (define (keys b) (contract-checker key/c b "the keys of"))
  (define ((contents b) key) (contract-checker (value/c key) b "the values of"))
  (shaped name (lambda (v) (and (hash? v) (or (symbol? immutable) (eq? immutable (immutable? v)))))
          (lambda (b)
            (lambda (h)
              (cond [(eq? kind 'flat) (for ([(key v) h]) (((contents b) ((keys b) key)) v)) h]
                    [(immutable? h) (for/fold ([new h]) ([(key v) h]) (hash-set new key (((contents b) ((keys b) key)) v)))]
                    [else (watch-entries h (eq? kind 'chaperone) (keys b) (keys (blame-swap b)) (contents b)
                                         (contents (blame-swap b)))])))
          #:kind kind #:expected "a hash"
          #:passes (lambda (h) (for/and ([(key v) h]) (and (passes? key/c key) (passes? (value/c key) v))))))

(define (stream/c c)
  (shaped (named 'stream/c (list c)) stream? (lambda (b) (curry stream-map (contract-checker c b "a value generated by")))
          #:kind (at-least-chaperone c) #:recipe (list 'stream/c c)))

(define (promise/c c)
  (shaped (named 'promise/c (list c)) promise?
          (lambda (b) (let ([check (contract-checker c b "the promise from")]) (lambda (p) (delay (check (force p))))))
          #:kind (at-least-chaperone c) #:recipe (list 'promise/c c)))

(define (sequence/c #:min-count [least #f] . parts)
  (shaped `(sequence/c ,@(if least (list '#:min-count least) '()) ,@(map contract-name parts)) sequence?
          (lambda (b)
            (define checks (map (lambda (c) (contract-checker c b "an element of")) parts))
            (define (check-all . vs) (apply values (map (lambda (check v) (check v)) checks vs)))
            (lambda (s)
              (define (long-enough count)
                (when (< count (or least 0)) (blame-mismatch b (format "a sequence with at least ~a elements" least) s)))
              (cond [(list? s) (long-enough (length s)) (map check-all s)]
                    [else (make-do-sequence
                           (lambda ()
                             (define-values (more? next) (sequence-generate s))
                             (values (lambda (count) (call-with-values next check-all)) add1 0
                                     (lambda (count) (or (more?) (begin (long-enough count) #f))) #f #f)))])))
          #:kind 'impersonator #:expected "a sequence"))

(define (parameter/c in [out in] #:impersonator? [impersonator? #t])
  (build-contract (named 'parameter/c (if (eq? in out) (list in) (list in out))) parameter?
                  (lambda (b)
                    (lambda (p)
                      (unless (parameter? p) (raise-blame-error b p '(expected "a parameter")))
                      (make-derived-parameter p (contract-checker in b "the parameter of" #:swap? #t)
                                              (contract-checker out b "the parameter of"))))
                  #:kind 'impersonator))

(define (evt/c . parts)
  (shaped (named 'evt/c parts) evt?
          (lambda (b)
            (define (check . results)
              (unless (= (length results) (length parts))
                (raise-blame-error b results '(expected: "event that produces ~a values" given: "event that produces ~a values")
                                   (length parts) (length results)))
              (apply values (map (lambda (c v) ((contract-checker c b #f) v)) parts results)))
            (lambda (e) (chaperone-evt e (lambda (e) (values e check)))))
          #:kind 'chaperone))

(define (channel/c c)
  (shaped (named 'channel/c (list c)) channel?
          (lambda (b)
            (lambda (channel)
              ((if (chaperone-contract? c) chaperone-channel impersonate-channel)
               channel (lambda (channel) (values channel (contract-checker c b #f)))
               (lambda (channel v) ((contract-checker c b #f #:swap? #t) v)))))
          #:kind (at-least-chaperone c)))

(define (continuation-mark-key/c c)
  (shaped (named 'continuation-mark-key/c (list c)) continuation-mark-key?
          (lambda (b)
            (lambda (key) (impersonate-continuation-mark-key key (contract-checker c b #f) (contract-checker c b #f #:swap? #t))))
          #:kind (at-least-chaperone c)))

(define-syntax-rule (prompt-tag/c c ...) (prompt-tag-contract c ...))

(define (prompt-tag-contract . parts)
  (define ((checking b) . vs) (apply values (map (lambda (c v) ((contract-checker c b #f) v)) parts vs)))
  (shaped `(prompt-tag/c ,@(map contract-name parts) #:call/cc) continuation-prompt-tag?
          (lambda (b) (lambda (tag) (impersonate-prompt-tag tag (checking b) (checking (blame-swap b)))))
          #:kind (apply at-least-chaperone parts)))

(define-syntax-rule (flat-murec-contract ([name part ...] ...) body ...)
  (letrec ([name (delayed-contract 'name (lambda () (flat-named-contract 'name (or/c part ...))) '#:flat)] ...)
    body ...))

(define-syntax-rule (flat-rec-contract name part ...) (flat-murec-contract ([name part ...]) name))
