;; Contracts on classes and objects. They check what outsiders do: send, get-field, set-field! and the
;; arguments of new, and what super calls. Of the other clauses, only the presence of the member is checked.

(define (is-a?/c type) (flat-named-contract `(is-a?/c ,(object-name type)) (lambda (v) (or (is-a? v type) (graphics-placeholder? v)))))
(define (subclass?/c c) (flat-named-contract `(subclass?/c ,(object-name c)) (lambda (v) (subclass? v c))))
(define (implementation?/c i) (flat-named-contract `(implementation?/c ,(object-name i)) (lambda (v) (implementation? v i))))

(define (make-mixin-contract . types)
  (->i ([c% (apply and/c class? (map (lambda (t) (if (class? t) (subclass?/c t) (implementation?/c t))) types))])
       [res (c%) (subclass?/c c%)]))
(define mixin-contract (make-mixin-contract))

;; A contract on a method that leaves this out.
(define (without-this head c) (rename-contract c (cons head (cdr (contract-name c)))))
(define (without-this? c) (match (contract-name c) [(cons (or '->m '->*m 'case->m '->dm) _) #t] [_ #f]))
(define-syntax-rule (->m part ...) (without-this '->m (-> part ...)))
(define-syntax-rule (->*m part ...) (without-this '->*m (->* part ...)))
(define-syntax-rule (->dm part ...) (without-this '->dm (->d part ...)))
(define-syntax-rule (case->m part ...) (without-this 'case->m (case-> part ...)))

(define (method-guard c name b)
  (define check (contract-checker c (blame-add-context b (format "the ~a method in" name) #:important (symbol->string name)) #f))
  (define (with-this f)
    (define-values (required allowed) (procedure-keywords f))
    (procedure-reduce-keyword-arity-mask (make-keyword-procedure (lambda (keywords given object . more)
                                                                   (keyword-apply f keywords given more)))
                                         (arithmetic-shift (procedure-arity-mask f) 1) required allowed))
  (lambda (f object)
    (if (without-this? c)
        (check f)
        (make-keyword-procedure (lambda (keywords given . more) (keyword-apply (check (with-this f)) keywords given object more))))))

;; A member is a list of its clause's keyword, which is method outside a clause, its name, and its contract or #f.
(define (guards members b)
  (append*
   (for/list ([member members] #:when (third member))
     (match-define (list clause name c) member)
     (define (guard kind noun swap?)
       (define check (contract-checker c b (format "the ~a ~a in" name noun) #:swap? swap?))
       (list kind name (lambda (v object) (check v))))
     (append (if (memq clause '(method super)) (list (list clause name (method-guard c name b))) '())
             (if (memq clause '(field init-field)) (list (guard 'get "field" #f) (guard 'set "field" #t)) '())
             (if (memq clause '(init init-field)) (list (guard 'init "init argument" #t)) '())))))

;; Says what a class lacks or has too many of, or returns #f.
(define (fault c members)
  (for/or ([member members])
    (match-define (list clause name _) member)
    (define kind (if (memq clause '(field init-field inherit-field absent-field)) 'field 'method))
    (cond [(eq? clause 'init) #f]
          [(memq clause '(absent absent-field)) (and (class-has? c kind name) (format "class already contains public ~a ~a" kind name))]
          [else (and (not (class-has? c kind name)) (format "no public ~a ~a" kind name))])))

(define (members-name head members)
  (define (shown member) (if (third member) (list (second member) (contract-name (third member))) (second member)))
  (define (clause keyword)
    (define own (map shown (filter (lambda (member) (eq? (first member) keyword)) members)))
    (if (or (null? own) (eq? keyword 'method)) own (list (cons keyword own))))
  (cons head (append-map clause '(method init init-field field inherit inherit-field super inner override augment augride absent))))

(define (members-contract head members is? class-of-value noun wrap)
  (define self
    (build-contract (members-name head members) (lambda (v) (and (is? v) (not (fault (class-of-value v) members))))
                    (lambda (b)
                      (lambda (v)
                        (unless (is? v) (raise-blame-error b v "not ~a" noun))
                        (cond [(fault (class-of-value v) members) => (lambda (problem) (raise-blame-error b v "~a" problem))])
                        (wrap (with-guards (class-of-value v) (guards members b)) v self b)))
                    #:kind 'impersonator))
  self)

(define (class-contract members) (members-contract 'class/c members class? values "a class" (lambda (c v self b) c)))
(define (object-contract-of head members)
  (members-contract head members object? class-of "an object"
                    (lambda (c object self b) (as-instance-of c object impersonator-prop:contracted self impersonator-prop:blame b))))

(define (instanceof/c c)
  (build-contract (list 'instanceof/c (contract-name c)) (lambda (v) (and (object? v) (contract-first-order-passes? c (class-of v))))
                  (lambda (b)
                    (lambda (v)
                      (unless (object? v) (raise-blame-error b v "not an object"))
                      (as-instance-of ((contract-checker c b #f) (class-of v)) v)))
                  #:kind 'impersonator))

(define (dynamic-object/c methods method-contracts fields field-contracts)
  (object-contract-of 'object/c (append (map (curry list 'method) methods method-contracts)
                                        (map (curry list 'field) fields field-contracts))))

(define-syntax (members stx)
  (define ((member clause) spec)
    (syntax-case spec ()
      [(head id ...) (and (eq? clause 'absent) (eq? (syntax-e #'head) 'field))
       (append-map (member 'absent-field) (syntax->list #'(id ...)))]
      [(name c) (list #`(list '#,clause (member-key-of name) (coerce-contract 'class/c c)))]
      [name (list #`(list '#,clause (member-key-of name) #f))]))
  (define keywords (syntax->list #'(init init-field field inherit inherit-field super inner override augment augride absent)))
  (define (clause spec)
    (syntax-case spec ()
      [(head part ...) (findf (lambda (keyword) (free-identifier=? keyword #'head)) keywords)
       (append-map (member (syntax-e #'head)) (syntax->list #'(part ...)))]
      [_ (if (keyword? (syntax-e spec)) '() ((member 'method) spec))]))
  #`(list #,@(append-map clause (cdr (syntax->list stx)))))

(define-syntax-rule (class/c clause ...) (class-contract (members clause ...)))
(define-syntax-rule (object/c clause ...) (object-contract-of 'object/c (members clause ...)))

(define-syntax (object-contract stx)
  (define (clause spec)
    (syntax-case spec (field) [(field name c) #'(field [name c])] [(name c) #'[name (without-this '->m c)]]))
  #`(object-contract-of 'object-contract (members #,@(map clause (cdr (syntax->list stx))))))
