;; The forms of racket/class. A class's body is expanded just far enough to find its clauses and
;; definitions. Each name that it binds then becomes a macro for a field or a method of this.

(define-syntax-rule (define-keywords complaint name ...)
  (begin (define-syntax (name stx) (raise-syntax-error #f complaint stx)) ...))

(define-keywords "use of a class keyword is not in a class top-level"
  init init-field init-rest field inherit inherit-field inherit/super inherit/inner rename-super rename-inner inspect abstract private
  public pubment public-final override overment override-final augment augride augment-final absent)

(define-syntax-rule (define-shorthands [keyword definer starred] ...)
  (begin (define-syntax (definer stx) (method-definition #'keyword stx)) ...
         (define-syntax (starred stx)
           (syntax-case stx () [(_ [name method] (... ...)) #'(begin (definer name method) (... ...))])) ...))

(begin-for-syntax
  (define (method-definition keyword stx)
    (syntax-case stx ()
      [(_ header . body)
       #`(begin (#,keyword #,(let name ([h #'header]) (syntax-case h () [(inner . _) (name #'inner)] [_ h]))) (define header . body))])))

(define-shorthands [public define/public public*] [pubment define/pubment pubment*] [public-final define/public-final public-final*]
  [override define/override override*] [overment define/overment overment*] [override-final define/override-final override-final*]
  [augment define/augment augment*] [augride define/augride augride*] [augment-final define/augment-final augment-final*]
  [private define/private private*])

;; Inside a class, this holds identifiers for the object, a thunk for the class and, outside methods, the
;; arguments; and the external names of the methods that have another inside.
(define-syntax-parameter enclosing #f)

(begin-for-syntax
  (struct context (object class level names))
  (define (enclosing-context stx)
    (or (syntax-parameter-value #'enclosing) (raise-syntax-error #f "use of a class keyword is not in a class" stx)))

  ;; What a local member name is bound to. Inside a class that has the member, it is also the member's macro.
  (struct local-name (key transformer) #:property prop:set!-transformer 1)
  (define (no-expression stx) (raise-syntax-error #f "unlocalized member name used as an expression" stx))

  ;; An expression for the external name of a member.
  (define (key id)
    (unless (identifier? id) (raise-syntax-error 'class "expected the name of a member" id))
    (match (syntax-local-value id (lambda () #f)) [(local-name key _) key] [_ #`'#,id]))

  (define (method-key stx id)
    (cond [(assoc id (context-names (enclosing-context stx)) free-identifier=?) => cdr] [else (key id)]))

  (define (applied f stx) (syntax-case stx () [(_ . arguments) (datum->syntax #'here (cons f #'arguments) stx)] [_ f]))

  ;; The macros for a member. object is a syntax parameter of the member's own class, which an inner class leaves alone.
  (define (object-of parameter) (syntax-parameter-value parameter))
  (define ((calling object before after) stx)
    (syntax-case stx (set!)
      [(set! . _) (raise-syntax-error 'class "cannot mutate method" stx)]
      [(_ . arguments) (quasisyntax/loc stx (call (#,@before #,(object-of object) #,@after) . arguments))]
      [_ (raise-syntax-error 'class "misuse of method (not in application)" stx)]))
  (define ((field-macro object read write) stx)
    (syntax-case stx (set!) [(set! _ v) (write (object-of object) #'v)] [_ (applied (read (object-of object)) stx)]))
  (define (own-field object parts)
    (with-syntax ([(ref set name index) parts])
      (field-macro object (lambda (o) #`(initialized-field (ref #,o index) 'name)) (lambda (o v) #`(set #,o index (named name #,v))))))
  (define (parent-field object slot)
    (field-macro object (lambda (o) #`(slot-ref #,slot #,o)) (lambda (o v) #`(slot-set! #,slot #,o #,v))))
  (define (name-table stx) (map syntax-e (syntax->list stx)))
  (define ((inner-macro object class name) stx)
    (syntax-case stx ()
      [(_ default . arguments)
       #`(let ([next (inner-method (#,class) #,name #,(object-of object))]) (if next (next . arguments) (default)))]))

  (define clause-keywords
    (syntax->list #'(init init-field init-rest field inherit inherit-field inherit/super inherit/inner rename-super rename-inner inspect
                          abstract private public pubment public-final override overment override-final augment augride augment-final)))

  ;; Returns the clauses, definitions and expressions of a body, each with the keyword that it starts with or #f.
  (define (scan forms scope)
    (define stops (append (syntax->list #'(begin define-values define-syntaxes #%app this this% super inner super-new super-instantiate
                                                 super-make-object))
                          clause-keywords))
    (define (bind ids value) (syntax-local-bind-syntaxes ids value scope))
    (define (keyword-of form)
      (syntax-case form () [(head . _) (identifier? #'head) (findf (lambda (stop) (free-identifier=? stop #'head)) stops)] [_ #f]))
    (let loop ([forms forms])
      (append-map
       (lambda (original)
         (define form (local-expand original (list scope) stops scope))
         (define keyword (and (keyword-of form) (syntax-e (keyword-of form))))
         (case keyword
           [(begin) (loop (cdr (syntax->list form)))]
           [(define-values define-syntaxes)
            (with-syntax* ([(head ids value) form] [ids (map syntax-local-identifier-as-binding (syntax->list #'ids))])
              (bind (syntax->list #'ids) (and (eq? keyword 'define-syntaxes) #'value))
              (list (cons keyword #'(head ids value))))]
           [else (list (if (and keyword (member (keyword-of form) clause-keywords))
                           (cons keyword form)
                           (cons #f (internal-definition-context-introduce scope original 'add))))]))
       forms)))

  ;; The internal and the external identifier of id or (internal external).
  (define (renamed spec)
    (syntax-case spec ()
      [(internal external) (values (syntax-local-identifier-as-binding #'internal) #'external)]
      [_ (if (identifier? spec)
             (values (syntax-local-identifier-as-binding spec) spec) (raise-syntax-error 'class "expected a name" spec))])))

(define-syntax (class/derived stx)
  (syntax-case stx ()
    [(_ original [name parent (interface ...) deserializer] form ...)
     (let ()
       (define scope (syntax-local-make-definition-context))
       (define forms (scan (syntax->list #'(form ...)) scope))
       (define (outer-key id) (key (internal-definition-context-introduce scope id 'remove)))
       (define-values (macros keys steps declared private inherited fields inherited-fields arguments names)
         (apply values (make-list 10 '())))
       (define-values (count inspector rest?) (values 0 #'(current-inspector) #f))
       (define-syntax-rule (push! place item) (set! place (cons item place)))
       (define (operands form) (cdr (syntax->list form)))
       (define (macro! id transformer)
         (push! macros #`(define-syntax #,id #,(if (identifier? (outer-key id))
                                                   #`(local-name (quote-syntax #,(outer-key id)) #,transformer)
                                                   #`(make-set!-transformer #,transformer)))))
       (define (key! external)
         (with-syntax ([(known) (generate-temporaries '(key))])
           (push! keys #`[known #,(outer-key external)])
           #'known))
       (define (dispatched! spec)
         (define-values (id external) (renamed spec))
         (define known (key! external))
         (push! names (cons id known))
         (macro! id #`(calling (quote-syntax current) (quote-syntax (own-method)) (quote-syntax (#,known))))
         (values id known))
       (define (field! id)
         (macro! id #`(own-field (quote-syntax current) (quote-syntax (ref set #,id #,count))))
         (set! count (add1 count))
         (sub1 count))
       (define (argument! spec public?)
         (define-values (name default)
           (syntax-case spec () [(name default) (values #'name #'default)] [(name) (values #'name #f)] [_ (values spec #f)]))
         (define-values (id external) (renamed name))
         (define known (key! external))
         (with-syntax ([(given) (generate-temporaries '(given))])
           (define value #`(if (given-argument? given) given #,(or default #`(missing-argument at #,known))))
           (push! arguments (cons #'given known))
           (cond [public? (push! fields #`(cons #,known #,(field! id))) (push! steps #`(set! #,id #,value))]
                 [else (push! steps #`(define #,id #,value))])))
       (for* ([entry forms] #:when (memq (car entry) '(public pubment public-final override overment override-final augment augride
                                                              augment-final abstract private))
              [spec (operands (cdr entry))])
         (if (eq? (car entry) 'private)
             (with-syntax ([id (syntax-local-identifier-as-binding spec)] [(variable) (generate-temporaries (list spec))])
               (macro! #'id #'(calling (quote-syntax current) (quote-syntax (variable)) (quote-syntax ())))
               (push! private (cons #'id #'variable)))
             (let-values ([(id known) (dispatched! spec)]) (push! declared (list id known (car entry))))))
       (define definitions '())
       (for ([entry forms])
         (define form (cdr entry))
         (case (car entry)
           [(#f) (push! steps #`(#%expression #,form))]
           [(init init-field) (for ([spec (operands form)]) (argument! spec (eq? (car entry) 'init-field)))]
           [(init-rest) (set! rest? #t)
            (for ([id (operands form)]) (push! steps #`(define #,(syntax-local-identifier-as-binding id) others)))]
           [(inspect) (set! inspector (car (operands form)))]
           [(field)
            (for ([spec (operands form)])
              (with-syntax ([[name value] spec])
                (define-values (id external) (renamed #'name))
                (push! fields #`(cons #,(key! external) #,(field! id)))
                (push! steps #`(set! #,id value))))]
           [(inherit inherit/super inherit/inner)
            (for ([spec (operands form)]) (let-values ([(id known) (dispatched! spec)]) (push! inherited known)))]
           [(inherit-field)
            (for ([spec (operands form)])
              (define-values (id external) (renamed spec))
              (push! inherited-fields (key! external))
              (macro! id #`(parent-field (quote-syntax current) (quote-syntax (inherited-field (class) #,(car inherited-fields))))))]
           [(rename-super rename-inner)
            (for ([spec (operands form)])
              (define-values (id external) (renamed spec))
              (macro! id (if (eq? (car entry) 'rename-super)
                             #`(calling (quote-syntax current) (quote-syntax (parent-method (class) #,(key! external))) (quote-syntax ()))
                             #`(inner-macro (quote-syntax current) (quote-syntax class) (quote-syntax #,(key! external))))))]
           [(define-syntaxes) (push! macros form)]
           [(define-values)
            (with-syntax ([(_ (id ...) value) form])
              (define ids (syntax->list #'(id ...)))
              (cond [(and (= (length ids) 1) (assoc (car ids) (append declared private) bound-identifier=?))
                     (push! definitions (cons (car ids) #'value))]
                    [else (for-each field! ids)
                          (push! steps (if (= (length ids) 1) #'(set! id ... value) #'(set!-values (id ...) value)))]))]))
       (define (within level body)
         #`(syntax-parameterize ([current (quote-syntax object)]
                                 [enclosing (context (quote-syntax object) (quote-syntax class) #,level
                                                     (name-table (quote-syntax #,names)))])
             #,@body))
       (define (method id)
         (match (assoc id definitions bound-identifier=?)
           [#f (raise-syntax-error #f "method declared but not defined" #'original id)]
           [(cons _ value) #`(lambda (object) #,(within #f (list #`(named #,id #,value))))]))
       (with-syntax ([((given . argument-key) ...) (reverse arguments)] [((id known how) ...) (reverse declared)])
         #`(let #,keys
             (make-class
              '#,(or (syntax-e #'name) (syntax-local-name)) parent (list interface ...) #,inspector (list (cons known 'how) ...)
              (list #,@inherited)
              #,count (list #,@fields) (list #,@inherited-fields)
              (lambda (ref set class)
                (define-syntax-parameter current #f)
                #,@(reverse macros)
                #,@(for/list ([p private]) #`(define #,(cdr p) #,(method (car p))))
                (values (lambda (object at)
                          (let*-values ([(given ...) (apply values (take-arguments! at (list argument-key ...)))]
                                        [(others) #,(and rest? #'(take-rest! at))])
                            #,(within #'(quote-syntax at) (append (reverse steps) (list #'(void))))))
                        (list #,@(for/list ([d (reverse declared)])
                                   (if (eq? (third d) 'abstract) #`(abstract-method #,(second d)) (method (first d)))))))))))]))

(define-syntax (class* stx)
  (syntax-case stx () [(_ parent (interface ...) form ...) #`(class/derived #,stx [#f parent (interface ...) #f] form ...)]))
(define-syntax (class stx) (syntax-case stx () [(_ parent form ...) #`(class/derived #,stx [#f parent () #f] form ...)]))

(define-syntax (mixin stx)
  (syntax-case stx ()
    [(_ (from ...) (to ...) form ...)
     (with-syntax ([name (or (syntax-local-name) 'mixin)])
       #`(procedure-rename (lambda (parent) (class/derived #,stx [name (mixin-class 'name parent (list from ...)) (to ...) #f] form ...))
                           'name))]))

(define-syntax (interface* stx)
  (syntax-case stx ()
    [(_ (parent ...) ([property value] ...) method ...)
     #`(make-interface '#,(syntax-local-name) (list parent ...)
                       (list #,@(map (lambda (m) (key (syntax-case m () [(name contract) #'name] [_ m]))) (syntax->list #'(method ...))))
                       (list (cons property value) ...))]))
(define-syntax-rule (interface parents method ...) (interface* parents () method ...))

(define-syntax (this stx) (applied (context-object (enclosing-context stx)) stx))
(define-syntax (this% stx) (applied #`(class-of #,(context-object (enclosing-context stx))) stx))

(define-syntax (super stx)
  (match-define (context object class _ _) (enclosing-context stx))
  (syntax-case stx () [(_ name . arguments) #`(call (parent-method (#,class) #,(method-key stx #'name) #,object) . arguments)]))

(define-syntax (inner stx)
  (match-define (context object class _ _) (enclosing-context stx))
  (syntax-case stx ()
    [(_ default name . arguments)
     #`(let ([next (inner-method (#,class) #,(method-key stx #'name) #,object)]) (if next (call next . arguments) default))]))

;; An expression whose procedure or class takes a name that it does not bind.
(define-syntax (named stx)
  (syntax-case stx ()
    [(_ name value) (with-syntax ([variable ((make-syntax-introducer) #'name)]) #'(let ([variable value]) variable))]))

;; An application that may end in a dot and a list.
(define-syntax call
  (syntax-rules () [(_ f argument ...) (f argument ...)] [(_ f argument ... . more) (apply f argument ... more)]))

(define-syntax (member-key-of stx) (syntax-case stx () [(_ id) (key #'id)]))
(define-syntax-rule (named-arguments [name value] ...) (list (cons (member-key-of name) value) ...))

(define-syntax (current-level stx)
  (syntax-case stx ()
    [(_ form) (or (context-level (enclosing-context #'form)) (raise-syntax-error #f "cannot be used in a method" #'form))]))
(define-syntax-rule (super-instantiate (v ...) named ...)
  (initialize-parent! (current-level super-instantiate) (list v ...) (named-arguments named ...)))
(define-syntax-rule (super-new named ...) (super-instantiate () named ...))
(define-syntax (super-make-object stx)
  (define f #'(lambda arguments (initialize-parent! (current-level super-make-object) arguments '())))
  (syntax-case stx () [(_ . arguments) #`(call #,f . arguments)] [_ f]))

(define-syntax-rule (instantiate c (v ...) named ...) (construct c (list v ...) (named-arguments named ...)))
(define-syntax-rule (new c named ...) (instantiate c () named ...))

(define-syntax-rule (send object name . arguments) (call (public-method object (member-key-of name)) . arguments))
(define-syntax-rule (send/apply object name argument ...) (apply (public-method object (member-key-of name)) argument ...))
(define-syntax-rule (send/keyword-apply object name argument ...)
  (keyword-apply (public-method object (member-key-of name)) argument ...))
(define-syntax-rule (send* object message ...) (let ([target object]) (send target . message) ...))
(define-syntax-rule (send+ object message ...) (let* ([target object] [target (send target . message)] ...) target))
(define-syntax-rule (with-method ([id (object name)] ...) body ...)
  (let ([id (public-method object (member-key-of name) 'with-method)] ...) body ...))
(define-syntax-rule (generic type name) (make-generic type (member-key-of name)))
(define-syntax-rule (send-generic object g . arguments) (call (generic-method-of object g) . arguments))

(define-syntax-rule (get-field name object) (field-ref 'get-field (member-key-of name) object))
(define-syntax-rule (set-field! name object v) (field-set! 'set-field! (member-key-of name) object v))
(define-syntax-rule (field-bound? name object) (has-field? (member-key-of name) object))
(define-syntax-rule (class-field-accessor c name) (field-procedure 'class-field-accessor c (member-key-of name) field-ref))
(define-syntax-rule (class-field-mutator c name) (field-procedure 'class-field-mutator c (member-key-of name) field-set!))

(define-syntax-rule (define-member-name id k)
  (begin (define external (member-key-name k)) (define-syntax id (local-name (quote-syntax external) no-expression))))
(define-syntax-rule (define-local-member-name id ...)
  (begin (define-member-name id (member-key (string->uninterned-symbol (symbol->string 'id)))) ...))
(define-syntax-rule (member-name-key id) (member-key (member-key-of id)))
