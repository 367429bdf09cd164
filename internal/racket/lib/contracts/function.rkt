;; Contracts on procedures. The wrapper has the name and the arity of the contract's domain.

;; The contracts of a call. keywords holds (keyword contract required?); rest and range may be #f.
(struct signature (required optional keywords rest range))

(define (accepts? f s)
  (and (procedure? f)
       (for/and ([extra (in-range (+ (length (signature-optional s)) (if (signature-rest s) 2 1)))])
         (procedure-arity-includes? f (+ (length (signature-required s)) extra) #t))
       (let-values ([(needed allowed) (procedure-keywords f)])
         (and (for/and ([k (in-list needed)]) (match (assq k (signature-keywords s)) [(list _ _ #t) #t] [_ #f]))
              (for/and ([k (in-list (signature-keywords s))]) (or (not allowed) (memq (car k) allowed)))
              #t))))

(define (check-procedure f s b)
  (define (arguments n kind) (format "~a ~aargument~a" n kind (if (eqv? n 1) "" "s")))
  (cond
    [(not (procedure? f)) (blame-mismatch b "a procedure" f)]
    [(not (accepts? f s))
     (raise-blame-error b f '(expected: "a procedure that accepts ~a~a" given: "~e\n  ~a accepts: ~a")
                        (arguments (length (signature-required s)) "non-keyword ")
                        (string-append* (map (lambda (k) (format " and ~a" (car k))) (signature-keywords s)))
                        f (or (object-name f) "it") (arguments (procedure-arity f) ""))]))

;; Returns a procedure that calls a thunk and checks its results.
(define (range-checker range b)
  (define checks (and range (map (lambda (c) (contract-checker c b "the range of")) range)))
  (define (check-all . results)
    (unless (= (length results) (length checks))
      (raise-blame-error (blame-add-context b "the range of") results '(expected " ~a values, returned ~a")
                         (length checks) (length results)))
    (apply values (map (lambda (check v) (check v)) checks results)))
  (match checks
    [#f (lambda (call) (call))]
    [(list check) (let ([receive (case-lambda [(v) (check v)] [results (apply check-all results)])])
                    (lambda (call) (call-with-values call receive)))]
    [_ (lambda (call) (call-with-values call check-all))]))

(define (signature-arity s)
  (define least (length (signature-required s)))
  (if (signature-rest s) (arity-at-least least) (range least (+ least (length (signature-optional s)) 1))))

;; Returns a procedure that wraps a procedure.
(define (wrapper s b)
  (define (incoming c context) (contract-checker c b context #:swap? #t))
  (define positional
    (for/list ([c (in-list (append (signature-required s) (signature-optional s)))] [i (in-naturals 1)])
      (incoming c (nth-context i "argument"))))
  (define rest (and (signature-rest s) (incoming (signature-rest s) "the rest argument of")))
  (define by-keyword
    (for/list ([k (in-list (signature-keywords s))])
      (cons (car k) (incoming (cadr k) (format "the ~a argument of" (car k))))))
  (define return (range-checker (signature-range s) b))
  (define (check-arguments arguments)
    (let loop ([checks positional] [arguments arguments])
      (cond
        [(null? checks) (if rest (rest arguments) arguments)]
        [(null? arguments) '()]
        [else (let ([first ((car checks) (car arguments))]) (cons first (loop (cdr checks) (cdr arguments))))])))
  (define (general f)
    (define (call keywords given . arguments)
      (let ([arguments (check-arguments arguments)]
            [given (map (lambda (k v) ((cdr (assq k by-keyword)) v)) keywords given)])
        (return (lambda () (keyword-apply f keywords given arguments)))))
    (define (sorted keywords) (sort (map car keywords) keyword<?))
    (procedure-reduce-keyword-arity (make-keyword-procedure call) (signature-arity s)
                                    (sorted (filter caddr (signature-keywords s))) (sorted by-keyword)))
  (match (and (not rest) (null? by-keyword) (null? (signature-optional s)) positional)
    [(list p) (lambda (f) (lambda (x) (let ([x (p x)]) (return (lambda () (f x))))))]
    [(list p q) (lambda (f) (lambda (x y) (let* ([x (p x)] [y (q y)]) (return (lambda () (f x y))))))]
    [_ general]))

(define (named-like f wrapped)
  (if (symbol? (object-name f)) (procedure-rename wrapped (object-name f)) wrapped))

(define (signature-name starred? s)
  (define (keywords required?)
    (append* (for/list ([k (signature-keywords s)] #:when (eq? (caddr k) required?)) (list (car k) (contract-name (cadr k))))))
  (define required (append (map contract-name (signature-required s)) (keywords #t)))
  (define optional (append (map contract-name (signature-optional s)) (keywords #f)))
  (define rest (if (signature-rest s) (list '#:rest (contract-name (signature-rest s))) '()))
  (define result
    (match (signature-range s)
      [#f 'any]
      [(list c) (contract-name c)]
      [several (cons 'values (map contract-name several))]))
  (if starred? `(->* ,required ,optional ,@rest ,result) `(-> ,@required ,@rest ,result)))

(define (arrow starred? s)
  (build-contract (signature-name starred? s)
                  (lambda (f) (accepts? f s))
                  (lambda (b)
                    (define wrap (wrapper s b))
                    (lambda (f) (check-procedure f s b) (named-like f (wrap f))))))

(define (cases signatures)
  (build-contract
   (cons 'case-> (map (lambda (s) (signature-name #f s)) signatures))
   (lambda (f) (andmap (lambda (s) (accepts? f s)) signatures))
   (lambda (b)
     (define wraps (for/list ([s signatures] [i (in-naturals 1)]) (wrapper s (blame-add-context b (nth-context i "case")))))
     (lambda (f)
       (for ([s signatures]) (check-procedure f s b))
       (define choices (map (lambda (wrap) (wrap f)) wraps))
       (define (call . arguments)
         (apply (findf (lambda (choice) (procedure-arity-includes? choice (length arguments))) choices) arguments))
       (named-like f (procedure-reduce-arity call (flatten (map signature-arity signatures))))))))

(begin-for-syntax
  ;; The positional contracts of a domain, and an expression for each keyword's entry.
  (define (split-domain forms required?)
    (syntax-case forms ()
      [() (values '() '())]
      [(keyword c . more)
       (keyword? (syntax-e #'keyword))
       (let-values ([(positional keywords) (split-domain #'more required?)])
         (values positional (cons #`(list 'keyword c #,required?) keywords)))]
      [(c . more)
       (let-values ([(positional keywords) (split-domain #'more required?)])
         (values (cons #'c positional) keywords))]))

  (define (signature-of required optional rest range)
    (let-values ([(required needed) (split-domain required #t)]
                 [(optional allowed) (split-domain optional #f)])
      #`(signature (list #,@required) (list #,@optional) (list #,@needed #,@allowed) #,rest
                   #,(syntax-case range (any values)
                       [any #'#f]
                       [(values c ...) #'(list c ...)]
                       [c #'(list c)]))))

  (define (dots? s) (eq? (syntax-e s) '...))

  (define (arrow-signature stx)
    (syntax-case stx ()
      [(_ domain ... repeated dots range) (dots? #'dots) (signature-of #'(domain ...) #'() #'(listof repeated) #'range)]
      [(_ domain ... #:rest rest range) (signature-of #'(domain ...) #'() #'rest #'range)]
      [(_ domain ... range) (signature-of #'(domain ...) #'() #'#f #'range)])))

(define-syntax (-> stx) #`(arrow #f #,(arrow-signature stx)))

(define-syntax (case-> stx) #`(cases (list #,@(map arrow-signature (cdr (syntax->list stx))))))

(define-syntax (->* stx)
  (define (build required optional rest range before after)
    (define plain #`(arrow #t #,(signature-of required optional rest range)))
    (if (or before after)
        #`(with-conditions #,plain (lambda () #,(or before #t)) (lambda () #,(or after #t)))
        plain))
  (syntax-case stx ()
    [(_ required . forms)
     (let loop ([forms #'forms] [optional #'()] [rest #'#f] [before #f])
       (syntax-case forms ()
         [(#:rest c . more) (loop #'more optional #'c before)]
         [(#:pre condition . more) (loop #'more optional rest #'condition)]
         [(range) (build #'required optional rest #'range before #f)]
         [(range #:post condition) (build #'required optional rest #'range before #'condition)]
         [((c ...) . more) (loop #'more #'(c ...) rest before)]
         [_ (raise-syntax-error #f "bad syntax" stx)]))]))

(define (with-conditions c before after)
  (define ((projection b) f)
    (define checked ((contract-checker c b #f) f))
    (define (call keywords given . arguments)
      (check-condition (before) (blame-swap b) '#:pre)
      (begin0 (keyword-apply checked keywords given arguments)
              (check-condition (after) b '#:post)))
    (named-like f (make-keyword-procedure call)))
  (build-contract (contract-name c) (contract-first-order c) projection))

(define predicate/c (rename-contract (-> any/c boolean?) 'predicate/c))

(define (unconstrained-domain-> . range)
  (build-contract (cons 'unconstrained-domain-> (map contract-name range)) procedure?
                  (lambda (b)
                    (define return (range-checker range b))
                    (lambda (f)
                      (unless (procedure? f) (blame-mismatch b "a procedure" f))
                      (named-like f (make-keyword-procedure
                                     (lambda (keywords given . arguments)
                                       (return (lambda () (keyword-apply f keywords given arguments))))))))))

;; The variables accept any value and hide none.
(define-syntax-rule (parametric->/c (variable ...) c) (let ([variable any/c] ...) c))

(struct unsupplied-arg ())
(define the-unsupplied-arg (unsupplied-arg))

(define (check-named c v name b incoming?)
  (if (unsupplied-arg? v)
      v
      ((contract-checker (c) b (format "the ~a ~a of" name (if incoming? "argument" "result")) #:swap? incoming?) v)))

(define (check-condition holds? b which)
  (unless holds? (raise-blame-error b #f "~a condition violation" which)))

;; Calls f with the arguments that were supplied. Each comes with its keyword, or #f.
(define (call-supplied f keyed rest)
  (define-values (named positional) (partition car (filter-not (lambda (a) (unsupplied-arg? (cdr a))) keyed)))
  (define sorted (sort named keyword<? #:key car))
  (keyword-apply f (map car sorted) (map cdr sorted) (append (map cdr positional) rest)))

(define (dependent name wrap)
  (build-contract name procedure?
                  (lambda (b)
                    (lambda (f) (if (procedure? f) (named-like f (wrap f b)) (blame-mismatch b "a procedure" f))))))

(define-syntax (->i stx)
  (define (name-of clause)
    (syntax-case clause ()
      [(name _ ... c) (identifier? #'name) #'name]
      [_ (raise-syntax-error #f "expected a name and a contract in brackets" stx clause)]))
  (define (check clause value incoming?)
    (syntax-case clause ()
      [(name dependency ... c) #`(check-named (lambda () c) #,value 'name b #,incoming?)]))
  ;; Each argument as (keyword-or-#f . clause).
  (define (arguments forms)
    (syntax-case forms ()
      [() '()]
      [(keyword clause . more) (keyword? (syntax-e #'keyword)) (cons (cons #'keyword #'clause) (arguments #'more))]
      [(clause . more) (cons (cons #f #'clause) (arguments #'more))]))
  (define ((formal default) argument)
    (define name (name-of (cdr argument)))
    (append (if (car argument) (list (car argument)) '()) (list (if default #`[#,name #,default] name))))
  ;; The checks that forms start with, and what follows them.
  (define (conditions forms keyword party)
    (define (spelt? k suffix) (equal? (~a (syntax-e k)) (~a keyword suffix)))
    (define (continue condition more)
      (let-values ([(checks rest) (conditions more keyword party)])
        (values (cons #`(check-condition #,condition #,party '#,keyword) checks) rest)))
    (syntax-case forms ()
      [(k _ condition . more) (spelt? #'k "") (continue #'condition #'more)]
      [(k _ condition . more) (spelt? #'k "/desc") (continue #'(eq? condition #t) #'more)]
      [(k _ _ condition . more) (spelt? #'k "/name") (continue #'condition #'more)]
      [_ (values '() forms)]))
  (define (finish call range after)
    (syntax-case range (any values)
      [any call]
      [(values clause ...)
       (let* ([clauses (syntax->list #'(clause ...))]
              [names (map (lambda (n) (if (eq? (syntax-e n) '_) (car (generate-temporaries '(r))) n)) (map name-of clauses))])
         #`(let-values ([#,names #,call])
             #,@after
             (values #,@(map (lambda (clause name) (check clause name #f)) clauses names))))]
      [clause (finish call #'(values clause) after)]))
  (define (build required optional rest forms)
    (let*-values ([(before forms) (conditions forms '#:pre #'(blame-swap b))]
                  [(forms) (syntax->list #`(#,@forms))]
                  [(after _) (conditions (cdr forms) '#:post #'b)]
                  [(keyed) (map (lambda (a) #`(cons '#,(car a) #,(check (cdr a) (name-of (cdr a)) #t))) (append required optional))])
      #`(dependent '#,stx
                   (lambda (f b)
                     (lambda (#,@(append-map (formal #f) required) #,@(append-map (formal #'the-unsupplied-arg) optional)
                              . #,(if rest (name-of rest) '()))
                       (let ([keyed (list #,@keyed)] [others #,(if rest (check rest (name-of rest) #t) #''())])
                         #,@before
                         #,(finish #'(call-supplied f keyed others) (car forms) after)))))))
  (define (optional-group? s)
    (syntax-case s () [() #t] [(first . _) (not (identifier? #'first))] [_ #f]))
  (let loop ([forms (cddr (syntax->list stx))] [optional '()] [rest #f])
    (cond
      [(null? forms) (raise-syntax-error #f "expected a range" stx)]
      [(optional-group? (car forms)) (loop (cdr forms) (arguments (car forms)) rest)]
      [(eq? (syntax-e (car forms)) '#:rest) (loop (cddr forms) optional (cadr forms))]
      [else (build (arguments (cadr (syntax->list stx))) optional rest forms)])))
