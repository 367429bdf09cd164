;; Contracts on data. A mutable container is checked as it passes the boundary, and not afterwards.

(define (named head parts) (cons head (map contract-name parts)))
(define (all-flat? parts) (andmap flat-contract? parts))

(define (disjunction head parts)
  (define name (named head parts))
  (define tests (map contract-first-order parts))
  (define (test v) (ormap (lambda (passes?) (passes? v)) tests))
  (define (projection b)
    (define checks (map (lambda (c) (contract-checker c b "a part of the or/c of")) parts))
    (lambda (v)
      (match (for/first ([passes? (in-list tests)] [check (in-list checks)] #:when (passes? v)) check)
        [#f (blame-mismatch b (format "~s" name) v)]
        [check (check v)])))
  (build-contract name test (and (not (all-flat? parts)) projection)))

(define (or/c . parts) (disjunction 'or/c parts))
(define (first-or/c . parts) (disjunction 'first-or/c parts))
(define one-of/c or/c)
(define symbols or/c)

(define (and/c . parts)
  (define tests (map contract-first-order parts))
  (build-contract
   (named 'and/c parts)
   (lambda (v) (andmap (lambda (passes?) (passes? v)) tests))
   (lambda (b)
     (define checks (map (lambda (c) (contract-checker c b "an and/c case of")) parts))
     (lambda (v) (for/fold ([v v]) ([check (in-list checks)]) (check v))))
   #:flat? (all-flat? parts)))

(define (not/c c) (build-contract (named 'not/c (list c)) (negate (flat-contract-predicate c))))

(define (if/c choose? then otherwise)
  (rename-contract (first-or/c (and/c choose? then) (and/c (not/c choose?) otherwise))
                   (named 'if/c (list choose? then otherwise))))

(define ((comparison head compare) bound)
  (build-contract (list head bound) (lambda (v) (and (real? v) (compare v bound)))))

(define =/c (comparison '=/c =))
(define </c (comparison '</c <))
(define >/c (comparison '>/c >))
(define <=/c (comparison '<=/c <=))
(define >=/c (comparison '>=/c >=))

(define ((interval head member? ordered?) low high)
  (build-contract (list head low high)
                  (lambda (v) (and (member? v) (ordered? (or low v) v (or high v))))))

(define between/c (interval 'between/c real? <=))
(define real-in (interval 'real-in real? <=))
(define integer-in (interval 'integer-in exact-integer? <=))
(define char-in (interval 'char-in char? char<=?))

(define false/c #f)
(define natural-number/c (build-contract 'natural-number/c exact-nonnegative-integer?))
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

;; A contract on a container that passes shape?, which is called expected. for-parts takes the
;; container and a visitor for each part's contract, and applies them. rebuild does the same but
;; makes a new container of their results; without it, wrapped parts are dropped.
(define (container name expected shape? parts contexts for-parts [rebuild #f])
  (define tests (map contract-first-order parts))
  (define flat? (all-flat? parts))
  (build-contract
   name
   (lambda (v) (and (shape? v) (for-parts v tests) #t))
   (lambda (b)
     (define checks (map (lambda (c context) (contract-checker c b context)) parts contexts))
     (define effects (map (lambda (check) (lambda (part) (check part) #t)) checks))
     (lambda (v)
       (cond
         [(not (shape? v)) (blame-mismatch b expected v)]
         [(and rebuild (not flat?)) (rebuild v checks)]
         [else (for-parts v effects) v])))
   #:flat? flat?))

;; A container whose elements, which ->list gives, have one contract.
(define (uniform head c expected shape? ->list [from-list #f])
  (container (named head (list c)) expected shape? (list c) '("an element of")
             (lambda (v visitors) (andmap (car visitors) (->list v)))
             (and from-list (lambda (v checks) (from-list v (map (car checks) (->list v)))))))

;; A container with one contract for each part.
(define (tuple name expected shape? parts contexts ->list [from-list #f])
  (define (call f v) (f v))
  (container name expected shape? parts contexts
             (lambda (v visitors) (andmap call visitors (->list v)))
             (and from-list (lambda (v checks) (from-list v (map call checks (->list v)))))))

(define (numbered parts noun) (build-list (length parts) (lambda (i) (nth-context (add1 i) noun))))
(define (new-list old items) items)
(define (new-vector old items) (if (immutable? old) (apply vector-immutable items) old))

(define (listof c) (uniform 'listof c "list?" list? values new-list))

(define (non-empty-listof c)
  (uniform 'non-empty-listof c "(and/c list? pair?)" (lambda (v) (and (pair? v) (list? v))) values new-list))

(define (list*of c [last c])
  (rename-contract (letrec ([self (first-or/c (cons/c c (recursive-contract self #:flat)) last)]) self)
                   (named 'list*of (list c))))

(define (cons/c a d)
  (tuple (named 'cons/c (list a d)) "pair?" pair? (list a d) '("the car of" "the cdr of")
         (lambda (p) (list (car p) (cdr p))) (lambda (old parts) (apply cons parts))))

(define (list/c . parts)
  (tuple (named 'list/c parts) (format "a list of ~a elements" (length parts))
         (lambda (v) (and (list? v) (= (length v) (length parts))))
         parts (numbered parts "element") values new-list))

(define (vectorof c #:immutable [immutable 'dont-care] #:flat? [flat? #f] #:eager [eager #t])
  (uniform 'vectorof c "a vector" (with-mutability vector? immutable) vector->list new-vector))

(define (vector/c #:immutable [immutable 'dont-care] #:flat? [flat? #f] . parts)
  (define shape? (with-mutability vector? immutable))
  (tuple (named 'vector/c parts) (format "a vector of ~a elements" (length parts))
         (lambda (v) (and (shape? v) (= (vector-length v) (length parts))))
         parts (numbered parts "element") vector->list new-vector))

(define (vector-immutableof c) (vectorof c #:immutable #t))
(define (vector-immutable/c . parts) (apply vector/c #:immutable #t parts))

(define ((with-mutability shape? immutable) v)
  (and (shape? v) (or (eq? immutable 'dont-care) (eq? immutable (immutable? v)))))

(define (box/c c #:immutable [immutable 'dont-care] #:flat? [flat? #f])
  (tuple (named 'box/c (list c)) "a box" (with-mutability box? immutable) (list c) '("the content of")
         (lambda (b) (list (unbox b)))))

(define (box-immutable/c c) (box/c c #:immutable #t))

(define (hash/c key value #:immutable [immutable 'dont-care] #:flat? [flat? #f])
  (container (named 'hash/c (list key value)) "a hash" (with-mutability hash? immutable)
             (list key value) '("the keys of" "the values of")
             (lambda (h visitors) (for/and ([(k v) (in-hash h)]) (and ((car visitors) k) ((cadr visitors) v))))
             (lambda (h checks)
               (for/fold ([result h]) ([(k v) (in-hash h)])
                 (define-values (key value) (values ((car checks) k) ((cadr checks) v)))
                 (if (immutable? h) (hash-set result k value) h)))))

(define (set/c c #:cmp [comparison 'dont-care] #:kind [kind 'immutable] #:lazy? [lazy? #f] #:equal-key/c [key any/c])
  (uniform 'set/c c "a set" (if (eq? kind 'immutable) set? generic-set?) set->list))

(define (syntax/c c) (tuple (named 'syntax/c (list c)) "syntax?" syntax? (list c) '(#f) (lambda (s) (list (syntax-e s)))))

(define (property/c accessor c #:name [name (object-name accessor)])
  (tuple `(property/c ,name ,(contract-name c)) "any/c" any/c (list c) (list (format "the ~a of" name))
         (lambda (v) (list (accessor v)))))

(define (structure-contract name instance? accessors parts)
  (tuple (named 'struct/c (cons (flat-named-contract name any/c) parts)) (format "~a?" name) instance?
         parts (numbered parts "field") (lambda (s) (map (lambda (get) (get s)) accessors))))

(define-syntax (struct/c stx)
  (syntax-case stx ()
    [(_ name part ...)
     (let ([info (extract-struct-info (syntax-local-value #'name))])
       (unless (= (length (list-ref info 3)) (length (syntax->list #'(part ...))))
         (raise-syntax-error #f "expected one contract for each field" stx))
       #`(structure-contract 'name #,(list-ref info 2) (list #,@(reverse (list-ref info 3))) (list part ...)))]))

;; A contract on a value whose parts are checked as they are produced.
(define (lazily head c shape? wrap)
  (build-contract (named head (list c)) shape?
                  (lambda (b)
                    (define check (contract-checker c b "a value of"))
                    (lambda (v) (if (shape? v) (wrap v check b) (blame-mismatch b (object-name shape?) v))))))

(define (stream/c c) (lazily 'stream/c c stream? (lambda (s check b) (stream-map check s))))
(define (promise/c c) (lazily 'promise/c c promise? (lambda (p check b) (delay (check (force p))))))

(define (sequence/c c #:min-count [least #f])
  (lazily 'sequence/c c sequence? (lambda (s check b) (if (list? s) (map check s) (sequence-map check s)))))

(define (parameter/c in [out in])
  (lazily 'parameter/c out parameter?
          (lambda (p check b) (make-derived-parameter p (contract-checker in b "the parameter of" #:swap? #t) check))))

(define (delayed-contract name thunk flat?)
  (define known #f)
  (define (resolved)
    (unless known (set! known (coerce-contract 'recursive-contract (thunk))))
    known)
  (build-contract name
                  (lambda (v) ((contract-first-order (resolved)) v))
                  (lambda (b) (lambda (v) ((contract-checker (resolved) b #f) v)))
                  #:flat? flat?))

(define-syntax-rule (recursive-contract c option ...)
  (delayed-contract '(recursive-contract c option ...) (lambda () c) (and (memq '#:flat '(option ...)) #t)))

(define-syntax-rule (flat-murec-contract ([name part ...] ...) body ...)
  (letrec ([name (delayed-contract 'name (lambda () (flat-named-contract 'name (or/c part ...))) #t)] ...)
    body ...))

(define-syntax-rule (flat-rec-contract name part ...) (flat-murec-contract ([name part ...]) name))
