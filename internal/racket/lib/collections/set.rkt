;; The methods that gen:set derives from those that a type gives, and sets with their own equality.

(define names (set-method-names))

;; The vector has a procedure for every method, and last the names of those that were given.
(define (complete-set-methods . methods)
  (define given (for/hasheq ([name names] [method methods] #:when method) (values name method)))
  (list->vector
   (append (for/list ([name names])
             (or (hash-ref given name #f) (derive name given) (lambda (s . _) (raise-support-error name s))))
           (list given))))

(define (derive name given)
  (define (method name) (hash-ref given name #f))
  (define ((folding step) s . others) (for*/fold ([s s]) ([other others] [v (set->list other)]) (step s v)))
  (define ((in-place step) s . others) (for* ([other others] [v (set->list other)]) (step s v)))
  (define (outside s others) (filter-not (lambda (v) (andmap (lambda (other) (set-member? other v)) others)) (set->list s)))
  (case name
    [(set->stream in-set)
     (cond [(method 'set->stream)]
           [(method 'in-set) => (lambda (elements) (lambda (s) (sequence->stream (elements s))))]
           [(method 'set->list)]
           [(and (method 'set-first) (or (method 'set-rest) (method 'set-remove)))
            (lambda (s) (let loop ([s s]) (if (set-empty? s) empty-stream (stream-cons (set-first s) (loop (set-rest s))))))]
           [else #f])]
    [(set-empty?) (cond [(method 'set-count) => (lambda (count) (compose zero? count))]
                        [(ormap method '(set->stream in-set set->list)) (compose stream-empty? set->stream)]
                        [else #f])]
    [(set->list) (compose stream->list set->stream)]
    [(set-count) (compose length set->list)]
    [(set-first) (compose stream-first set->stream)]
    [(set-rest) (lambda (s) (set-remove s (set-first s)))]
    [(set-map) (lambda (s f) (map f (set->list s)))]
    [(set-for-each) (lambda (s f) (for-each f (set->list s)))]
    [(subset?) (lambda (a b) (null? (outside a (list b))))]
    [(proper-subset?) (lambda (a b) (and (subset? a b) (not (subset? b a))))]
    [(set=?) (lambda (a b) (and (subset? a b) (subset? b a)))]
    [(set-copy) (lambda (s) (let ([copy (set-copy-clear s)]) ((in-place set-add!) copy s) copy))]
    [(set-clear) (lambda (s) ((folding set-remove) s s))]
    [(set-clear!) (lambda (s) ((in-place set-remove!) s s))]
    [(set-union) (folding set-add)]
    [(set-union!) (in-place set-add!)]
    [(set-subtract) (folding set-remove)]
    [(set-subtract!) (in-place set-remove!)]
    [(set-intersect) (lambda (s . others) ((folding set-remove) s (outside s others)))]
    [(set-intersect!) (lambda (s . others) ((in-place set-remove!) s (outside s others)))]
    [(set-symmetric-difference) (folding (lambda (s v) ((if (set-member? s v) set-remove set-add) s v)))]
    [(set-symmetric-difference!) (in-place (lambda (s v) ((if (set-member? s v) set-remove! set-add!) s v)))]
    [else #f]))

(define (set-implements? s . wanted)
  (unless (generic-set? s) (raise-argument-error 'set-implements? "generic-set?" s))
  (define (mutator? name) (string-suffix? (symbol->string name) "!"))
  (define (implements? name)
    (cond [(set-methods s) => (lambda (methods) (hash-has-key? (vector-ref methods (length names)) name))]
          [else (not (and (list? s) (mutator? name)))]))
  (andmap implements? wanted))

(define (set-implements/c . wanted)
  (flat-named-contract `(set-implements/c ,@wanted) (lambda (s) (and (generic-set? s) (apply set-implements? s wanted)))))

;; A custom set is the keys of a custom table. family is shared by the sets of one comparison.
(struct custom-set (table family flavour)
  #:property prop:set-flavour 2
  #:property prop:sequence (lambda (s) (in-set s))
  #:property prop:equal+hash
  (list (lambda (a b recur)
          (and (eq? (custom-set-family a) (custom-set-family b)) (eq? (custom-set-flavour a) (custom-set-flavour b)) (set=? a b)))
        (lambda (s recur) (set-count s))
        (lambda (s recur) 0))
  #:property prop:custom-write
  (lambda (s port mode) (fprintf port "#<~a-custom-set>" (custom-set-flavour s)))
  #:methods gen:set
  [(define (changed s table) (custom-set table (custom-set-family s) (custom-set-flavour s)))
   (define (set-member? s v) (dict-has-key? (custom-set-table s) v))
   (define (set-count s) (dict-count (custom-set-table s)))
   (define (set->list s) (dict-keys (custom-set-table s)))
   (define (set-add s v) (changed s (dict-set (custom-set-table s) v #t)))
   (define (set-remove s v) (changed s (dict-remove (custom-set-table s) v)))
   (define (set-add! s v) (dict-set! (custom-set-table s) v #t))
   (define (set-remove! s v) (dict-remove! (custom-set-table s) v))
   (define (set-copy-clear s) (changed s (custom-hash-emptied (custom-set-table s))))])

(define (make-custom-set-types same? [code (const 0)] [second-code #f] #:elem? [elem? (const #t)] #:name [name #f] #:for [who #f])
  (define family (box name))
  (define (member? v) (and (custom-set? v) (eq? (custom-set-family v) family)))
  (define ((flavoured? flavour) v) (and (member? v) (eq? (custom-set-flavour v) flavour)))
  (define ((maker flavour make-table) [elements '()])
    (define table (make-table same? code #:key? elem?))
    (custom-set (for/fold ([table table]) ([v elements])
                  (if (dict-mutable? table) (begin (dict-set! table v #t) table) (dict-set table v #t)))
                family flavour))
  (values member? (flavoured? 'immutable) (flavoured? 'mutable) (flavoured? 'weak)
          (maker 'immutable make-immutable-custom-hash) (maker 'mutable make-custom-hash) (maker 'weak make-weak-custom-hash)))

(define ((one-off position) same? [code (const 0)] [second-code #f] #:elem? [elem? (const #t)])
  ((list-ref (call-with-values (lambda () (make-custom-set-types same? code #:elem? elem?)) list) position)))
(define make-custom-set (one-off 4))
(define make-mutable-custom-set (one-off 5))
(define make-weak-custom-set (one-off 6))

(define-syntax-rule (define-custom-set-types name argument ...) (define-custom-types name (make-custom-set-types argument ...)))

;; Chaperones and impersonators of sets. An element passes through inject to be looked for, through add
;; or shrink to make a change, and through extract on its way out.
(define ((set-proxy who chaperone?) target inject add shrink extract . more)
  (unless (or (set-mutable? target) (set-weak? target) (and chaperone? (set? target)))
    (raise-argument-error who (if chaperone? "(or/c set? set-mutable? set-weak?)" "(or/c set-mutable? set-weak?)") target))
  (define-values (hooks properties) (splitf-at more (negate impersonator-property?)))
  (define (through hook v)
    (define new (if hook (hook target v) v))
    (unless (or (not chaperone?) (chaperone-of? new v))
      (raise-arguments-error who "non-chaperone result; received a value that is not a chaperone of the original"
                             "original" v "received" new))
    new)
  (define (again changed) (apply (set-proxy who chaperone?) changed inject add shrink extract more))
  (define (contents self)
    (define copy (set-copy-clear (unwrapped target)))
    (for/fold ([copy copy]) ([v (in-set target)])
      (if (set? copy) (set-add copy (through extract v)) (begin (set-add! copy (through extract v)) copy))))
  (define (handle operation self . arguments)
    (define name (object-name operation))
    (define (element hook) (through hook (car arguments)))
    (define result
      (case name
        [(set-member?) (operation target (element inject))]
        [(set-add set-add!) (operation target (element add))]
        [(set-remove set-remove!) (operation target (element shrink))]
        [(set-clear set-clear!) (when (and (pair? hooks) (car hooks)) ((car hooks) target)) (operation target)]
        [(set-count set-empty?) (operation target)]
        [(set-rest set-union set-intersect set-subtract set-symmetric-difference
                   set-union! set-intersect! set-subtract! set-symmetric-difference!)
         (apply (derive name (hasheq)) self arguments)]
        [else (apply operation (contents self) arguments)]))
    (if (memq name '(set-add set-remove set-clear)) (again result) result))
  (make-proxy target handle contents chaperone? properties))
(define chaperone-hash-set (set-proxy 'chaperone-hash-set #t))
(define impersonate-hash-set (set-proxy 'impersonate-hash-set #f))
