;; The rarer contracts on procedures, mostly those whose parts depend on the arguments.

(define (dynamic->* #:mandatory-domain-contracts [required '()] #:optional-domain-contracts [optional '()]
                    #:mandatory-keywords [needed '()] #:mandatory-keyword-contracts [needed/c '()]
                    #:optional-keywords [allowed '()] #:optional-keyword-contracts [allowed/c '()]
                    #:rest-contract [rest #f] #:range-contracts range)
  (define (domain positional keywords contracts)
    (append positional (append-map (lambda (k c) (list (mark-keyword k) c)) keywords contracts)))
  (define (maybe v) (if v (list v) '()))
  (arrow-contract (make-arrow (domain required needed needed/c) (domain optional allowed allowed/c) (maybe rest) (maybe range) '() '())))

;; A contract on the procedures that pass shape, whose calls go to (caller f blame).
(define (wrapping name shape kind caller)
  (define self
    (build-contract name (contract-first-order shape)
                    (lambda (b)
                      (define check-shape (contract-checker shape b #f))
                      (lambda (f)
                        (unless (procedure? f) (blame-mismatch b "a procedure" f))
                        (check-shape (guard-procedure f self b (caller f b)))))
                    #:kind kind))
  self)

(define (unconstrained-domain-> . range)
  (define returning (dynamic->* #:range-contracts range))
  (wrapping (cons 'unconstrained-domain-> (map contract-name range)) procedure? (contract-kind returning)
            (lambda (f b)
              (define check (contract-checker returning b #f))
              (lambda (keywords given arguments) ((check (lambda () (keyword-apply f keywords given arguments))))))))

(struct unsupplied-arg ())
(define the-unsupplied-arg (unsupplied-arg))

;; A part is an argument, a result or a condition. make takes the values of the names in needs, and
;; returns a contract or a verdict. The role of an argument is required, optional or rest; that of a
;; condition is its keyword, and its name is the text that it has, or #f.
(struct part (name role keyword needs make))

(define (check-condition p lookup b f)
  (define verdict (apply (part-make p) (map lookup (part-needs p))))
  (define variables (string-append* (for/list ([name (part-needs p)]) (format "\n      ~a: ~e" name (lookup name)))))
  (cond [(and (memq (part-role p) '(#:pre/desc #:post/desc)) (not (boolean? verdict)))
         (raise-blame-error b f "~a" (if (list? verdict) (string-join verdict "\n ") verdict))]
        [verdict (void)]
        [(part-name p) (raise-blame-error b f "~a~a" (part-name p) variables)]
        [else (raise-blame-error b f "~a condition violation~a~a" (car (string-split (~a (part-role p)) "/"))
                                 (if (null? (part-needs p)) "" "; variables are:") variables)]))

(define (domain-shape arguments)
  (define (with role keyed?) (filter (lambda (p) (and (eq? (part-role p) role) (eq? keyed? (keyword? (part-keyword p))))) arguments))
  (define (anything role keyed?) (map (const any/c) (with role keyed?)))
  (dynamic->* #:mandatory-domain-contracts (anything 'required #f) #:optional-domain-contracts (anything 'optional #f)
              #:mandatory-keywords (map part-keyword (with 'required #t)) #:mandatory-keyword-contracts (anything 'required #t)
              #:optional-keywords (map part-keyword (with 'optional #t)) #:optional-keyword-contracts (anything 'optional #t)
              #:rest-contract (and (pair? (with 'rest #f)) any/c) #:range-contracts #f))

;; Pairs each argument's part with its value.
(define (match-arguments arguments keywords given positional)
  (for/list ([p (in-list arguments)])
    (cons p (cond [(part-keyword p) (cond [(index-of keywords (part-keyword p)) => (curry list-ref given)] [else the-unsupplied-arg])]
                  [(eq? (part-role p) 'rest) positional]
                  [(null? positional) the-unsupplied-arg]
                  [else (begin0 (car positional) (set! positional (cdr positional)))]))))

(define (call-supplied f entries)
  (for/foldr ([named '()] [positional '()]
              #:result (let ([sorted (sort named keyword<? #:key car)]) (keyword-apply f (map car sorted) (map cdr sorted) positional)))
             ([entry (in-list entries)] #:unless (unsupplied-arg? (cdr entry)))
    (match-define (cons p v) entry)
    (cond [(part-keyword p) (values (cons (cons (part-keyword p) v) named) positional)]
          [else (values named (if (eq? (part-role p) 'rest) v (cons v positional)))])))

;; results is #f for any. With an author, this is ->i: a contract sees other values under their own
;; contracts, and its author is blamed if it abuses them. Without, it is ->d, and sees them as they came.
(define (dependent name kind author arguments before results after)
  (define contexts
    (for/hasheq ([p (append arguments (or results '()))])
      (define incoming? (not (eq? (part-role p) 'result)))
      (values p (cond [author (format "the ~a ~a of" (part-name p) (if incoming? "argument" "result"))]
                      [incoming? "the domain of"]
                      [else "the range of"]))))
  (define ((caller f b) keywords given positional)
    (define entries (match-arguments arguments keywords given positional))
    (define-values (made done) (values '() '()))
    (define-syntax-rule (remembered table p value)
      (cdr (or (assq p table) (let ([entry (cons p value)]) (set! table (cons entry table)) entry))))
    (define (contract-of p) (remembered made p (coerce-contract '->i (apply (part-make p) (map lookup (part-needs p))))))
    (define (under p v b) (if (unsupplied-arg? v) v ((contract-checker (contract-of p) b (hash-ref contexts p)) v)))
    (define (blame-for p) (if (eq? (part-role p) 'result) b (blame-swap b)))
    (define (checked entry) (remembered done (car entry) (under (car entry) (cdr entry) (blame-for (car entry)))))
    (define (lookup name)
      (match-define (cons p v) (findf (lambda (entry) (eq? (part-name (car entry)) name)) entries))
      (cond [author (checked (cons p v))
                    (if (flat-contract? (contract-of p)) v (under p v (blame-replace-negative (blame-for p) author)))]
            [else v]))
    (for ([p (in-list before)]) (check-condition p lookup (blame-swap b) f))
    (define accepted (map (lambda (entry) (cons (car entry) (checked entry))) entries))
    (for ([p (or results '())] #:when (eq? (part-name p) '_)) (contract-of p))
    (define (finish . returned)
      (unless (= (length returned) (length results))
        (raise-blame-error (blame-add-range-context b) f "expected ~a, returned ~a" (values-text results) (values-text returned)))
      (set! entries (append (map cons results returned) entries))
      (define accepted (map checked (take entries (length results))))
      (for ([p (in-list after)]) (check-condition p lookup b f))
      (apply values accepted))
    (if results (call-with-values (lambda () (call-supplied f accepted)) finish) (call-supplied f accepted)))
  (wrapping name (domain-shape arguments) kind caller))

(define (values-text items) (format "~a value~a" (length items) (if (= (length items) 1) "" "s")))

(begin-for-syntax
  (define (keyword-like? stx pattern) (and (keyword? (syntax-e stx)) (regexp-match? pattern (keyword->string (syntax-e stx)))))

  ;; Takes apart ->i or ->d: the two domains, the rest clause, the conditions before, the range, and those after.
  ;; An argument is (keyword-or-#f . clause), and a condition the list of its keyword and operands.
  (define (arrow-parts stx forms operands)
    (define (arguments forms)
      (syntax-case forms ()
        [() '()]
        [(keyword clause . more) (keyword? (syntax-e #'keyword)) (cons (cons #'keyword #'clause) (arguments #'more))]
        [(clause . more) (cons (cons #f #'clause) (arguments #'more))]))
    (define (take! n)
      (when (< (length forms) n) (raise-syntax-error #f "expected a range" stx))
      (begin0 (take forms n) (set! forms (drop forms n))))
    (define (options pattern)
      (if (and (pair? forms) (keyword-like? (car forms) pattern)) (cons (take! (add1 (operands (car forms)))) (options pattern)) '()))
    (define (optional-domain?)
      (and (pair? forms) (pair? (cdr forms)) (syntax-case (car forms) () [() #t] [(first . _) (not (identifier? #'first))] [_ #f])))
    (let* ([required (arguments (car (take! 1)))]
           [optional (if (optional-domain?) (arguments (car (take! 1))) '())]
           [early (options #rx"^pre")] [rest (options #rx"^rest$")] [before (append early (options #rx"^pre"))]
           [range (car (take! 1))] [after (options #rx"^post")])
      (unless (null? forms) (raise-syntax-error #f "unexpected term after the range" stx (car forms)))
      (values required optional rest before range after)))

  (define (range-clauses range)
    (syntax-case range (any values) [any #f] [(values . clauses) (syntax->list #'clauses)] [clause (list #'clause)])))

(define-syntax (->i stx)
  (define chaperone? (keyword-like? (cadr (syntax->list stx)) #rx"^chaperone$"))
  (define-values (required optional rest before range after)
    (arrow-parts stx (drop (syntax->list stx) (if chaperone? 2 1))
                 (lambda (keyword) (cond [(keyword-like? keyword #rx"^rest") 1] [(keyword-like? keyword #rx"/name") 3] [else 2]))))
  ;; A contract that depends on nothing is evaluated once, and shown by its name.
  (define fixed '())
  (define dependencies '())
  (define ((clause-part role) argument)
    (syntax-case (cdr argument) ()
      [(name (needed ...) c)
       (begin (set! dependencies (cons (syntax->datum #'(name needed ...)) dependencies))
              #`(part 'name '#,role '#,(car argument) '(needed ...) (lambda (needed ...) c)))]
      [(name c)
       (with-syntax ([(known) (generate-temporaries #'(name))])
         (set! fixed (cons (list (cdr argument) #'known #'c) fixed))
         #`(part 'name '#,role '#,(car argument) '() (lambda () known)))]
      [_ (raise-syntax-error #f "expected a name and a contract in brackets" stx (cdr argument))]))
  (define (condition-part form)
    (syntax-case form ()
      [(keyword (needed ...) text holds) #'(part text 'keyword #f '(needed ...) (lambda (needed ...) holds))]
      [(keyword (needed ...) holds) #'(part #f 'keyword #f '(needed ...) (lambda (needed ...) holds))]))
  (define arguments
    (append (map (clause-part 'required) required) (map (clause-part 'optional) optional)
            (map (lambda (form) ((clause-part 'rest) (cons #f (cadr form)))) rest)))
  (define results (and (range-clauses range) (map (lambda (c) ((clause-part 'result) (cons #f c))) (range-clauses range))))
  (let visit ([names (map car dependencies)] [path '()])
    (for ([name names])
      (when (memq name path) (raise-syntax-error #f (format "found cycle in the dependencies of ~a" name) stx))
      (visit (cond [(assq name dependencies) => cdr] [else '()]) (cons name path))))
  (define (shown s depth)
    (cond [(assq s fixed) => (lambda (entry) #`(list '#,(car (syntax-e s)) (contract-name #,(cadr entry))))]
          [(and (positive? depth) (syntax->list s)) => (lambda (parts) #`(list #,@(map (lambda (p) (shown p (sub1 depth))) parts)))]
          [else #`'#,s]))
  #`(let* #,(map (lambda (entry) #`[#,(cadr entry) (coerce-contract '->i #,(caddr entry))]) (reverse fixed))
      (dependent #,(shown stx 2) '#,(if chaperone? 'chaperone 'impersonator) (current-contract-region)
                 (list #,@arguments) (list #,@(map condition-part before)) #,(and results #`(list #,@results))
                 (list #,@(map condition-part after)))))

;; Every contract of ->d sees all the arguments, and those of the range the results too.
(define-syntax (->d stx)
  (define-values (required optional rest before range after)
    (arrow-parts stx (cdr (syntax->list stx)) (lambda (keyword) (if (keyword-like? keyword #rx"^rest") 2 1))))
  (define rests (map (lambda (form) (cons #f #`#,(cdr form))) rest))
  (define (name-of clause) (car (syntax->list clause)))
  (define inputs (map (compose name-of cdr) (append required optional rests)))
  (define outputs (filter-not (lambda (name) (eq? (syntax-e name) '_)) (map name-of (or (range-clauses range) '()))))
  (define ((clause-part role visible) argument)
    (syntax-case (cdr argument) () [(name c) #`(part 'name '#,role '#,(car argument) '#,visible (lambda #,visible c))]))
  (define ((condition-part keyword visible) form) #`(part #f '#,keyword #f '#,visible (lambda #,visible #,(cadr form))))
  ;; The name calls the variables x, y, z and so on.
  (define count -1)
  (define (shown clause)
    (set! count (add1 count))
    (list (if (< count 4) (list-ref '(x y z w) count) (format-symbol "x~a" (- count 4))) '...))
  (define (shown-domain arguments) (append-map (lambda (a) `(,@(if (car a) (list (car a)) '()) ,(shown a))) arguments))
  (define name
    `(->d ,(shown-domain required) ,(shown-domain optional) ,@(append-map (lambda (r) (cons '#:rest (shown r))) rests)
          ,@(if (null? before) '() '(#:pre ...))
          ,(match (range-clauses range) [#f 'any] [(list one) (shown one)] [several (cons 'values (map shown several))])
          ,@(if (null? after) '() '(#:post ...))))
  #`(dependent '#,name 'impersonator #f
               (list #,@(map (clause-part 'required inputs) required) #,@(map (clause-part 'optional inputs) optional)
                     #,@(map (clause-part 'rest inputs) rests))
               (list #,@(map (condition-part '#:pre inputs) before))
               #,(and (range-clauses range)
                      #`(list #,@(map (lambda (c) ((clause-part 'result (append inputs outputs)) (cons #f c))) (range-clauses range))))
               (list #,@(map (condition-part '#:post (append inputs outputs)) after))))
