;; The core of racket/class. Making an object runs the body of each of its classes, from the most
;; derived, as an ordinary procedure body. Methods and fields are closures that the body enters in
;; the object's tables before it does anything else.

(struct klass (name parent interfaces methods body)
  #:property prop:custom-write (lambda (c port mode) (fprintf port "#<class~a>" (label c))))

;; methods maps a name to a list of (class . closure), the least derived first, and fields to a
;; getter and a setter.
(struct instance (class methods fields)
  #:property prop:custom-write
  (lambda (o port mode)
    (fprintf port (if (eqv? mode 0) "(object~a ...)" "#(struct:object~a ...)") (label (instance-class o))))
  #:property prop:custom-print-quotable 'never)

(struct promises (parents methods) #:reflection-name 'interface)

(define (label c) (if (klass-name c) (format ":~a" (klass-name c)) ""))
(define (class? v) (klass? v))
(define (object? v) (instance? v))
(define (interface? v) (promises? v))

(struct exn:fail:object exn:fail ())
(define (fail who form . parts)
  (raise (exn:fail:object (format "~a: ~a" who (apply format form parts)) (current-continuation-marks))))

;; The arguments that no class has taken yet, while one class's body runs.
(struct level (object class [positional #:mutable] [named #:mutable] [initialized? #:mutable]))

(define object%
  (klass 'object% #f '() '()
         (lambda (at)
           (unless (and (null? (level-positional at)) (null? (level-named at)))
             (fail 'instantiate "unused initialization arguments\n  unused arguments: ~e\n  instantiated class name: ~a"
                   (append (level-positional at) (level-named at)) (klass-name (instance-class (level-object at)))))
           (set-level-initialized?! at #t))))

(define (make-interface parents methods)
  (or (findf graphics-placeholder? parents)
      (promises parents (append methods (append-map promises-methods parents)))))

(define-syntax-rule (interface (parent ...) method ...) (make-interface (list parent ...) '(method ...)))

;; A class derived from a graphics placeholder is that placeholder, and its body never runs.
(define (make-class name parent interfaces new-methods old-methods body)
  (if (graphics-placeholder? parent)
      parent
      (derive name parent (filter-not graphics-placeholder? interfaces) new-methods old-methods body)))

(define (derive name parent interfaces new-methods old-methods body)
  (unless (class? parent) (fail 'class* "superclass expression result is not a class\n  result: ~e" parent))
  (define (complain problem method) (fail 'class* "~a\n  method name: ~a\n  class name: ~a" problem method name))
  (define methods (append new-methods (klass-methods parent)))
  (for ([m new-methods] #:when (memq m (klass-methods parent))) (complain "superclass already contains method" m))
  (for ([m old-methods] #:unless (memq m (klass-methods parent))) (complain "superclass does not provide an expected method" m))
  (for* ([i interfaces] [m (promises-methods i)] #:unless (memq m methods)) (complain "interface-required method missing" m))
  (klass name parent interfaces methods body))

(define (initialize! object c positional named)
  (define at (level object c positional named #f))
  ((klass-body c) at)
  (unless (level-initialized? at)
    (fail 'instantiate "superclass initialization not invoked by initialization\n  class name: ~a" (klass-name c))))

(define (initialize-parent! at positional named)
  (set-level-initialized?! at #t)
  (initialize! (level-object at) (klass-parent (level-class at))
               (append positional (level-positional at)) (append named (level-named at))))

(define (construct c positional named)
  (cond
    [(graphics-placeholder? c) (c)]
    [(class? c)
     (define object (instance c (make-hasheq) (make-hasheq)))
     (initialize! object c positional named)
     object]
    [else (raise-argument-error 'instantiate "class?" c)]))

(define (take-argument! at name default)
  (match* ((level-positional at) (assq name (level-named at)))
    [((cons first others) _) (set-level-positional! at others) first]
    [(_ (and entry (cons _ v))) (set-level-named! at (remq entry (level-named at))) v]
    [(_ _) (if default
               (default)
               (fail 'instantiate "no argument for required init variable\n  init variable: ~a\n  instantiated class name: ~a"
                     name (klass-name (instance-class (level-object at)))))]))

(define (take-rest! at) (begin0 (level-positional at) (set-level-positional! at '())))

(define (add-method! at name closure)
  (hash-update! (instance-methods (level-object at)) name (lambda (all) (cons (cons (level-class at) closure) all)) '()))

(define (add-field! at name get set) (hash-set! (instance-fields (level-object at)) name (cons get set)))

(define (lookup who table object name noun)
  (unless (object? object) (fail who "target is not an object\n  target: ~e\n  ~a name: ~a" object noun name))
  (or (hash-ref (table object) name #f)
      (fail who "no such ~a\n  ~a name: ~a\n  class name: ~a" noun noun name (klass-name (instance-class object)))))

(define (method-of object name)
  (cond [(not (graphics-placeholder? object)) (cdr (last (lookup 'send instance-methods object name "method")))]
        ;; A command returns nothing, and so prints nothing at module level.
        [(regexp-match? #rx"^(set-|draw-|show$|clear$|refresh$|focus$|center$|maximize$|insert$|(start|end)-(doc|page)$)"
                        (symbol->string name))
         (make-keyword-procedure void)]
        [else object]))

(define (field-of who object name)
  (if (graphics-placeholder? object) (cons object void) (lookup who instance-fields object name "field")))

(define (parent-method at name)
  (define inherited (takef (lookup 'super instance-methods (level-object at) name "method")
                           (lambda (entry) (not (eq? (car entry) (level-class at))))))
  (if (null? inherited) (fail 'super "the superclass is not initialized\n  method name: ~a" name) (cdr (last inherited))))

(define-syntax-parameter current-level
  (lambda (stx) (raise-syntax-error 'class "use of a class keyword is not in a class" stx)))

(define-syntax (this stx)
  (syntax-case stx ()
    [(_ . arguments) #'((level-object (current-level)) . arguments)]
    [_ #'(level-object (current-level))]))

(define-syntax (this% stx) #'(instance-class (level-object (current-level))))
(define-syntax-rule (super name . arguments) ((parent-method (current-level) 'name) . arguments))
(define-syntax-rule (super-instantiate (v ...) [name named] ...)
  (initialize-parent! (current-level) (list v ...) (list (cons 'name named) ...)))
(define-syntax-rule (super-new named ...) (super-instantiate () named ...))
(define-syntax-rule (super-make-object v ...) (super-instantiate (v ...)))

(define-syntax-rule (define-clause-keywords name ...)
  (begin (define-syntax (name stx) (raise-syntax-error #f "use of a class keyword is not in a class top-level" stx)) ...))

(define-clause-keywords init init-field init-rest field inherit inherit-field public override private abstract inspect
  define/public define/override define/private define/public-final define/override-final)

(begin-for-syntax
  (define ((dispatcher at name) stx)
    (syntax-case stx ()
      [(_ . arguments) #`((method-of (level-object #,at) '#,name) . arguments)]
      [_ (raise-syntax-error 'class "misuse of method (not in application)" stx)]))

  (define (field-reference at name)
    (define place #`(field-of 'inherit-field (level-object #,at) '#,name))
    (make-set!-transformer
     (lambda (stx)
       (syntax-case stx (set!)
         [(set! _ v) #`((cdr #,place) v)]
         [(_ . arguments) #`(((car #,place)) . arguments)]
         [_ #`((car #,place))]))))

  ;; (define (name . formals) body ...) as a name and an expression.
  (define (normal-definition header body)
    (syntax-case header ()
      [(inner . formals) (normal-definition #'inner #`((lambda formals . #,body)))]
      [_ (values header #`(let () . #,body))])))

(define-syntax (class* stx)
  (define-values (new-methods old-methods entries body) (values '() '() '() '()))
  (define (enter! form) (set! entries (cons form entries)))
  (define (run! form) (set! body (cons form body)))
  (define (dispatch! name) (enter! #`(define-syntax #,name (dispatcher (quote-syntax at) '#,name))))
  (define (new! name) (set! new-methods (cons name new-methods)) (dispatch! name))
  (define (old! name) (set! old-methods (cons name old-methods)) (dispatch! name))
  (define (method! name value) (enter! #`(add-method! at '#,name #,value)))
  (define (field! name) (enter! #`(add-field! at '#,name (lambda () #,name) (lambda (v) (set! #,name v)))))
  (define (argument! clause)
    (define (take name outside default) (run! #`(define #,name (take-argument! at '#,outside #,default))) name)
    (syntax-case clause ()
      [((name outside) default) (take #'name #'outside #'(lambda () default))]
      [((name outside)) (take #'name #'outside #'#f)]
      [(name default) (take #'name #'name #'(lambda () default))]
      [(name) (take #'name #'name #'#f)]
      [name (take #'name #'name #'#f)]))
  (define (each f forms) (for-each f (syntax->list forms)))
  (define (defined! declare! header forms)
    (let-values ([(name value) (normal-definition header forms)])
      (declare! name)
      (method! name value)))
  (define declared '())
  (define (declare! how names) (each (lambda (name) (set! declared (cons (cons name how) declared))) names))
  (define (declaration! clause)
    (syntax-case clause (public override private)
      [(public . names) (declare! new! #'names)]
      [(override . names) (declare! old! #'names)]
      [_ (void)]))
  (define (head-name header) (syntax-case header () [(inner . _) (head-name #'inner)] [_ header]))
  (define (clause! clause)
    (syntax-case clause (begin define init init-field init-rest field inherit inherit-field public override private abstract
                               inspect define/public define/override define/private define/public-final define/override-final)
      [(begin . clauses) (each clause! #'clauses)]
      [(init . clauses) (each argument! #'clauses)]
      [(init-field . clauses) (each (lambda (c) (field! (argument! c))) #'clauses)]
      [(init-rest name) (run! #'(define name (take-rest! at)))]
      [(field [name value] ...) (begin (each field! #'(name ...)) (each run! #'((define name value) ...)))]
      [(inherit . names) (each old! #'names)]
      [(inherit-field name ...) (each enter! #'((define-syntax name (field-reference (quote-syntax at) 'name)) ...))]
      [(abstract . names)
       (each (lambda (name) (new! name) (method! name #`(lambda _ (fail '#,name "cannot call an abstract method")))) #'names)]
      [(public . _) (void)]
      [(override . _) (void)]
      [(private . _) (void)]
      [(inspect _) (void)]
      [(define/public header . forms) (defined! new! #'header #'forms)]
      [(define/public-final header . forms) (defined! new! #'header #'forms)]
      [(define/override header . forms) (defined! old! #'header #'forms)]
      [(define/override-final header . forms) (defined! old! #'header #'forms)]
      [(define/private . definition) (enter! #'(define . definition))]
      [(define header . forms)
       (assoc (head-name #'header) declared bound-identifier=?)
       (defined! (cdr (assoc (head-name #'header) declared bound-identifier=?)) #'header #'forms)]
      [_ (run! clause)]))
  (syntax-case stx ()
    [(_ parent (interface ...) . clauses)
     (begin
       (each declaration! #'clauses)
       (each clause! #'clauses)
       #`(make-class '#,(syntax-local-name) parent (list interface ...) '#,new-methods '#,old-methods
                     (lambda (at)
                       (syntax-parameterize ([current-level (lambda (_) #'at)])
                         #,@(reverse entries) #,@(reverse body) (void)))))]))

(define-syntax-rule (class parent clause ...) (class* parent () clause ...))
(define-syntax-rule (mixin (from ...) (to ...) clause ...) (lambda (parent) (class* parent (to ...) clause ...)))

(define-syntax-rule (instantiate c (v ...) [name named] ...) (construct c (list v ...) (list (cons 'name named) ...)))
(define-syntax-rule (new c named ...) (instantiate c () named ...))
(define (make-object c . positional) (construct c positional '()))

(define-syntax send
  (syntax-rules ()
    [(_ object name argument ...) ((method-of object 'name) argument ...)]
    [(_ object name argument ... . more) (apply (method-of object 'name) argument ... more)]))

(define-syntax-rule (send/apply object name argument ...) (apply (method-of object 'name) argument ...))
(define-syntax-rule (send* object call ...) (let ([target object]) (send target . call) ...))
(define-syntax-rule (send+ object call ...) (let* ([target object] [target (send target . call)] ...) target))
(define (dynamic-send object name . arguments) (apply (method-of object name) arguments))
(define-syntax-rule (get-field name object) ((car (field-of 'get-field object 'name))))
(define-syntax-rule (set-field! name object v) ((cdr (field-of 'set-field! object 'name)) v))
(define-syntax-rule (field-bound? name object) (hash-has-key? (instance-fields object) 'name))

(define (subclass? c ancestor) (and (class? c) (or (eq? c ancestor) (subclass? (klass-parent c) ancestor))))
(define (extends? i ancestor) (or (eq? i ancestor) (ormap (lambda (p) (extends? p ancestor)) (promises-parents i))))

(define (implementation? c i)
  (and (class? c) (or (ormap (lambda (own) (extends? own i)) (klass-interfaces c)) (implementation? (klass-parent c) i))))

(define (is-a? v type) (and (object? v) ((if (class? type) subclass? implementation?) (instance-class v) type)))
(define (is-a?/c type) (flat-named-contract 'is-a?/c (lambda (v) (is-a? v type))))
