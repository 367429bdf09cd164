;; The rarer contracts on procedures, mostly those whose parts depend on the arguments.

(define (named-like f wrapped)
  (if (symbol? (object-name f)) (procedure-rename wrapped (object-name f)) wrapped))

(define (unconstrained-domain-> . range)
  (define returning (dynamic->* #:range-contracts range))
  (dependent (cons 'unconstrained-domain-> (map contract-name range))
             (lambda (f b)
               (define check (contract-checker returning b #f))
               (make-keyword-procedure
                (lambda (keywords given . arguments) ((check (lambda () (keyword-apply f keywords given arguments)))))))))

(define (dynamic->* #:mandatory-domain-contracts [required '()] #:optional-domain-contracts [optional '()]
                    #:mandatory-keywords [needed '()] #:mandatory-keyword-contracts [needed/c '()]
                    #:optional-keywords [allowed '()] #:optional-keyword-contracts [allowed/c '()]
                    #:rest-contract [rest #f] #:range-contracts range)
  (define (domain positional keywords contracts)
    (append positional (append-map (lambda (k c) (list (mark-keyword k) c)) keywords contracts)))
  (define (maybe v) (if v (list v) '()))
  (arrow-contract (or (pair? optional) (pair? allowed) (and rest #t))
                  (make-arrow (domain required needed needed/c) (domain optional allowed allowed/c) (maybe rest) (maybe range) '() '())))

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

;; ->d is ->i in which every contract sees all the arguments, and conditions list none.
(define-syntax (->d stx)
  (define (convert forms)
    (syntax-case forms ()
      [() '()]
      [(#:rest name c . more) (list* #'#:rest #'[name c] (convert #'more))]
      [(keyword condition . more)
       (memq (syntax-e #'keyword) '(#:pre #:pre-cond #:post #:post-cond))
       (list* (if (memq (syntax-e #'keyword) '(#:pre #:pre-cond)) #'#:pre #'#:post) #'() #'condition (convert #'more))]
      [(form . more) (cons #'form (convert #'more))]))
  #`(rename-contract (->i #,@(convert (cdr (syntax->list stx)))) '#,stx))

(define-syntax (with-contract stx)
  (syntax-case stx ()
    [(_ name #:result c body ...) #'(with-contract name #:results (c) body ...)]
    [(_ name #:results (c ...) body ...)
     (with-syntax ([(result ...) (generate-temporaries #'(c ...))])
       #'(let-values ([(result ...) (let () body ...)])
           (values (contract c result '(region name) "the enclosing module" 'name #f) ...)))]
    [(_ name ([id c] ...) body ...)
     #'(define-values (id ...)
         (let () body ... (values (contract c id '(region name) "the enclosing module" 'id #f) ...)))]))

(define-syntax-rule (opt/c c option ...) c)
(define-syntax-rule (define-opt/c header body) (define header body))
