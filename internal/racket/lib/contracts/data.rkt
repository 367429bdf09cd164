;; The rarer contracts on data.

(define (named head parts) (cons head (map contract-name parts)))

(define (if/c choose? then otherwise)
  (rename-contract (first-or/c (and/c choose? then) (and/c (not/c choose?) otherwise))
                   (named 'if/c (list choose? then otherwise))))

(define (char-in low high) (build-contract `(char-in ,low ,high) (lambda (v) (and (char? v) (char<=? low v high)))))
(define (suggest/c c field message) c)
(define failure-result/c (build-contract 'failure-result/c (lambda (v) (or (not (procedure? v)) (procedure-arity-includes? v 0)))))
(define (string-len/c n) (build-contract `(string-len/c ,n) (lambda (v) (and (string? v) (< (string-length v) n)))))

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
                        [_ (or (symbol? v) (string? v) (bytes? v) (boolean? v) (char? v) (null? v) (number? v)
                               (keyword? v) (regexp? v))])))))

(define (numbered parts noun) (build-list (length parts) (lambda (i) (nth-context (add1 i) noun))))

(define (list*of c [last c])
  (rename-contract (letrec ([self (first-or/c (cons/c c (recursive-contract self #:flat)) last)]) self)
                   (named 'list*of (list c))))

(define (*list/c repeated . last)
  (define (fits? v) (and (list? v) (>= (length v) (length last))))
  (define (exactly v) (apply list/c (append (make-list (- (length v) (length last)) repeated) last)))
  (build-contract (named '*list/c (cons repeated last))
                  (lambda (v) (and (fits? v) (contract-first-order-passes? (exactly v) v)))
                  (lambda (b)
                    (lambda (v)
                      (if (fits? v)
                          ((contract-checker (exactly v) b #f) v)
                          (blame-mismatch b (format "a list of at least ~a elements" (length last)) v))))
                  #:flat? (andmap flat-contract? (cons repeated last))))

(define (vector-immutableof c) (vectorof c #:immutable #t))
(define (vector-immutable/c . parts) (apply vector/c #:immutable #t parts))
(define (box-immutable/c c) (box/c c #:immutable #t))

(define (syntax/c c)
  (container-contract (named 'syntax/c (list c)) "syntax?" syntax? (list c) '(#f) (lambda (s) (list (syntax-e s)))))

(define (property/c accessor c #:name [name (object-name accessor)])
  (container-contract `(property/c ,name ,(contract-name c)) "any/c" any/c (list c) (list (format "the ~a of" name))
                      (lambda (v) (list (accessor v)))))

(define (structure-contract name instance? accessors parts)
  (container-contract (named 'struct/c (cons (flat-named-contract name any/c) parts)) (format "~a?" name) instance?
                      parts (numbered parts "field") (lambda (s) (map (lambda (get) (get s)) accessors))))

(define-syntax (struct/c stx)
  (syntax-case stx ()
    [(_ name part ...)
     (let ([info (extract-struct-info (syntax-local-value #'name))])
       (unless (= (length (list-ref info 3)) (length (syntax->list #'(part ...))))
         (raise-syntax-error #f "expected one contract for each field" stx))
       #`(structure-contract 'name #,(list-ref info 2) (list #,@(reverse (list-ref info 3))) (list part ...)))]))

;; A contract on a container whose parts' contracts depend on the parts: (contract-for v) checks v.
(define (dependently name shape? contract-for flat?)
  (build-contract name
                  (lambda (v) (and (shape? v) (contract-first-order-passes? (contract-for v) v)))
                  (lambda (b)
                    (lambda (v) (if (shape? v) ((contract-checker (contract-for v) b #f) v) (blame-mismatch b (object-name shape?) v))))
                  #:flat? flat?))

;; Checks the parts in order, and makes each part's contract only once the earlier ones hold.
(define (in-turn accessors contexts makers)
  (define (step get context make)
    (dependently context any/c (lambda (v) (container-contract context "any/c" any/c (list (make v)) (list context) (compose list get))) #t))
  (define steps (map step accessors contexts makers))
  (build-contract 'parts
                  (lambda (v) (andmap (lambda (step) (step v)) steps))
                  (lambda (b) (lambda (v) (for ([step steps]) ((contract-checker step b #f) v)) v))))

(define-syntax (struct/dc stx)
  (syntax-case stx ()
    [(_ name clause ...)
     (let ()
       (define (getter field)
         (syntax-case field ()
           [(field #:parent owner) (format-id #'owner "~a-~a" #'owner #'field)]
           [(#:selector accessor) #'accessor]
           [_ (format-id #'name "~a-~a" #'name field)]))
       (define (entry clause)
         (syntax-case clause ()
           [(field c) (entry #'(field () c))]
           [(field (needed ...) option ... c)
            (with-syntax ([(get ...) (map getter (syntax->list #'(needed ...)))])
              #`(list #,(getter #'field) (format "the ~a field of" 'field) (lambda (v) (let ([needed (get v)] ...) c))))]
           [(field option ... c) (entry #'(field () c))]))
       (define entries
         (let loop ([clauses #'(clause ...)])
           (syntax-case clauses ()
             [() '()]
             [(#:inv (needed ...) holds . more)
              (with-syntax ([(get ...) (map getter (syntax->list #'(needed ...)))])
                (cons #'(list values #f (lambda (v) (let ([needed (get v)] ...) (flat-named-contract '(#:inv holds) (lambda (_) holds)))))
                      (loop #'more)))]
             [(clause . more) (cons (entry #'clause) (loop #'more))])))
       #`(dependent-parts '#,stx #,(list-ref (extract-struct-info (syntax-local-value #'name)) 2) #,@entries))]))

(define (dependent-parts name shape? . entries)
  (define parts (in-turn (map first entries) (map second entries) (map third entries)))
  (dependently name shape? (const parts) #t))

(define-syntax (cons/dc stx)
  (syntax-case stx ()
    [(_ [a a/c] [d (_) d/c] option ...)
     #`(dependent-parts '#,stx pair? (list car "the car of" (lambda (v) a/c)) (list cdr "the cdr of" (lambda (v) (let ([a (car v)]) d/c))))]
    [(_ [a (_) a/c] [d d/c] option ...)
     #`(dependent-parts '#,stx pair? (list cdr "the cdr of" (lambda (v) d/c)) (list car "the car of" (lambda (v) (let ([d (cdr v)]) a/c))))]))

(define-syntax-rule (hash/dc [key key/c] [value (needed) value/c] option ...)
  (dependently '(hash/dc [key key/c] [value (needed) value/c]) hash?
               (lambda (h)
                 (define keys (hash-keys h))
                 (in-turn (cons values (map (lambda (k) (lambda (h) (hash-ref h k))) keys))
                          (cons #f (map (const "the values of") keys))
                          (cons (lambda (h) (hash/c key/c any/c)) (map (lambda (needed) (lambda (h) value/c)) keys))))
               #t))

(define-syntax-rule (struct-guard/c c ...) (guard-with (list c ...)))

(define ((guard-with contracts) . fields+name)
  (define name (last fields+name))
  (apply values (for/list ([c contracts] [field fields+name]) (attach-contract c field name "the caller" name name))))

;; A contract on a value whose parts are checked as they are produced.
(define (lazily head c shape? wrap)
  (build-contract (named head (list c)) shape?
                  (lambda (b)
                    (define check (contract-checker c b "a value of"))
                    (lambda (v) (if (shape? v) (wrap v check b) (blame-mismatch b (object-name shape?) v))))))

(define (stream/c c) (lazily 'stream/c c stream? (lambda (s check b) (stream-map check s))))
(define (promise/c c) (lazily 'promise/c c promise? (lambda (p check b) (delay (check (force p))))))

(define (sequence/c c #:min-count [least #f] . more)
  (lazily 'sequence/c c sequence?
          (lambda (s check b)
            (define checks (cons check (map (lambda (c) (contract-checker c b "a value of")) more)))
            (define (check-all . vs) (apply values (map (lambda (check v) (check v)) checks vs)))
            (if (list? s) (map check-all s) (sequence-map check-all s)))))

(define (parameter/c in [out in])
  (lazily 'parameter/c out parameter?
          (lambda (p check b) (make-derived-parameter p (contract-checker in b "the parameter of" #:swap? #t) check))))

(define-syntax-rule (flat-murec-contract ([name part ...] ...) body ...)
  (letrec ([name (delayed-contract 'name (lambda () (flat-named-contract 'name (or/c part ...))) #t)] ...)
    body ...))

(define-syntax-rule (flat-rec-contract name part ...) (flat-murec-contract ([name part ...]) name))
