;; Classes and objects at run time. An object is a structure with a type for each class, whose fields
;; are the class's own. A method is a procedure that takes the object and returns what to call.
;;
;; For each name a class has a chain of methods: a call runs the first, and inner the next. Overriding
;; replaces the last of the chain, and augmenting adds one.

(struct entry (chain mode))         ; mode is overridable, augmentable, final or abstract
(struct slot (get set))             ; of a public field

;; guards holds what contracts do to a method, field or argument for outsiders, by (kind . name). A class
;; under a contract is a copy with the same identity. Only a stand-in has improvise, which makes up a method.
(struct klass (name identity parent interface type make methods slots initialize guards improvise inspector)
  #:property prop:object-name 0
  #:property prop:equal+hash
        (list (lambda (a b recur) (eq? (klass-identity a) (klass-identity b))) (lambda (c recur) 0) (lambda (c recur) 0))
  #:property prop:custom-write (lambda (c port mode) (fprintf port "#<class~a>" (label (klass-name c)))))

(struct promises (name parents methods properties [class #:mutable])
  #:property prop:object-name 0
  #:property prop:custom-write (lambda (i port mode) (fprintf port "#<interface~a>" (label (promises-name i)))))

(define (label name) (if name (format ":~a" name) ""))
(define (class? v) (klass? v))
(define (interface? v) (promises? v))
(define-values (prop:object has-class? class-box) (make-struct-type-property 'object))
(define (object? v) (and (has-class? v) (not (struct-type? v))))
(define (class-of object) (unbox (class-box object)))

(define-struct (exn:fail:object exn:fail) () #:transparent)

;; The details are labels and values in turn. One whose value is #f is left out.
(define (fail who message . details)
  (define lines (for/list ([detail (in-slice 2 details)] #:when (second detail))
                  (string-replace (apply format "\n  ~a: ~a" detail) ": \n" ":\n")))
  (raise (exn:fail:object (format "~a: ~a~a" who message (string-append* lines)) (current-continuation-marks))))
(define (shown v) (format "~e" v))
(define (listed names) (string-append* (map (curry format "\n   ~a") names)))

;; Interfaces.

(define (make-interface name parents methods [properties '()])
  (for ([parent parents] #:unless (interface? parent))
    (fail 'interface "superinterface expression result is not an interface" "result" (shown parent) "interface name" name))
  (promises name parents (remove-duplicates (append (reverse methods) (append-map promises-methods parents)) eq?) properties
            (ormap promises-class parents)))

(define (interface-extension? v ancestor)
  (unless (interface? ancestor) (raise-argument-error 'interface-extension? "interface?" ancestor))
  (and (interface? v) (or (eq? v ancestor) (ormap (lambda (parent) (interface-extension? parent ancestor)) (promises-parents v)))))

(define (properties-of i) (append (promises-properties i) (append-map properties-of (promises-parents i))))

(define printable<%>
  (make-interface 'printable<%> '() '(custom-print custom-write custom-display)
                  (list (cons prop:custom-write
                              (lambda (o port mode)
                                (case mode
                                  [(#t) ((public-method o 'custom-write) port)]
                                  [(#f) ((public-method o 'custom-display) port)]
                                  [else ((public-method o 'custom-print) port mode)]))))))
(define writable<%>
  (make-interface 'writable<%> '() '(custom-write custom-display)
                  (list (cons prop:custom-write
                              (lambda (o port mode) ((public-method o (if mode 'custom-write 'custom-display)) port))))))
(define equal<%>
  (make-interface 'equal<%> '() '(equal-to? equal-hash-code-of equal-secondary-hash-code-of)
                  (list (cons prop:equal+hash
                              (list (lambda (a b recur) ((public-method a 'equal-to?) b recur))
                                    (lambda (a recur) ((public-method a 'equal-hash-code-of) recur))
                                    (lambda (a recur) ((public-method a 'equal-secondary-hash-code-of) recur)))))))

;; Making classes.

(define undefined (string->uninterned-symbol "undefined"))
(define (initialized-field v name)
  (if (eq? v undefined)
      (raise (exn:fail:contract:variable (format "~a: undefined;\n cannot use field before initialization" name)
                                         (current-continuation-marks) name))
      v))

;; Returns the type, the constructor, the accessor and the mutator, and the box for the class.
(define (instance-type name parent count inspector properties)
  (define place (box #f))
  (define-values (type make instance? ref set)
    (make-struct-type (format-symbol "object~a" (label name)) parent 0 count undefined (cons (cons prop:object place) properties)
                      inspector))
  (values type make ref set place))

(define (placed place c) (set-box! place c) (set-promises-class! (klass-interface c) c) c)

;; Its type is transparent, so that an object of an opaque class prints with dots.
(define object%
  (let-values ([(type make ref set place) (instance-type 'object% #f 0 #f '())])
    (placed place (klass 'object% (gensym) #f (make-interface 'object% '() '()) type make (hasheq) (hasheq) refuse-arguments (hash) #f
                         (current-inspector)))))

(define (entry-of c name)
  (or (hash-ref (klass-methods c) name #f)
      (and (klass-improvise c) (entry (list ((klass-improvise c) name)) 'improvised))))

(define (declared-entry class-name parent name how method)
  (define (complain message) (fail 'class* message "method name" name "class name" class-name))
  (define old (if (memq how '(public pubment public-final abstract)) (hash-ref (klass-methods parent) name #f) (entry-of parent name)))
  (define mode
    (case how [(public override augride) 'overridable] [(pubment overment augment) 'augmentable] [(abstract) 'abstract] [else 'final]))
  (define (require-old verb allowed)
    (cond [(not old) (complain (format "superclass does not provide an expected method for ~a" verb))]
          [(eq? (entry-mode old) 'final) (complain "cannot override or augment final method")]
          [(not (memq (entry-mode old) (cons 'improvised allowed)))
           (fail 'class* (if (eq? verb 'override)
                             "superclass method for override, overment, inherit/super, or rename-super is not overrideable"
                             "superclass method for augride, augment, inherit/inner, or rename-inner method is not augmentable")
                 "superclass" parent "method name" name "class name" class-name)]))
  (case how
    [(override overment override-final)
     (require-old 'override '(overridable abstract))
     (entry (append (drop-right (entry-chain old) 1) (list method)) mode)]
    [(augment augride augment-final)
     (require-old 'augment '(augmentable))
     (entry (if (eq? (entry-mode old) 'improvised) (list method) (append (entry-chain old) (list method))) mode)]
    [else
     (when old (fail 'class* "superclass already contains method" "superclass" parent "method name" name "class name" class-name))
     (entry (list method) mode)]))

;; declared lists (name . how) for the methods, and fields (name . index) for the public ones of count fields.
;; body is given the accessor, the mutator and a thunk for the class, and returns the initializer and the methods.
(define (make-class own-name parent interfaces inspector declared inherited count fields inherited-fields body [improvise #f])
  (define name (or own-name (and (class? parent) (klass-parent parent) (klass-name parent)
                                 (format-symbol "derived-from-~a" (klass-name parent)))))
  (unless (class? parent) (fail 'class* "superclass expression result is not a class" "result" (shown parent) "class name" name))
  (for ([i interfaces] #:unless (interface? i))
    (fail 'class* "interface expression result is not an interface" "result" (shown i) "class name" name))
  (for ([m inherited] #:unless (entry-of parent m))
    (fail 'class* "superclass does not provide an expected method for inherit" "inherit name" m "class name" name))
  (for ([f inherited-fields] #:unless (slot-of parent f))
    (fail 'class* "superclass does not provide field" "superclass" parent "field name" f "class" (and name (shown name))))
  (for ([f fields] #:when (hash-has-key? (klass-slots parent) (car f)))
    (fail 'class* "superclass already contains field" "superclass" parent "field name" (car f) "class name" name))
  (define-values (type make ref set place)
    (instance-type name (klass-type parent) count inspector (remove-duplicates (append-map properties-of interfaces) #:key car)))
  (define-values (initialize methods) (body ref set (lambda () (unbox place))))
  (define table
    (for/fold ([table (klass-methods parent)]) ([d declared] [method methods])
      (hash-set table (car d) (declared-entry name parent (car d) (cdr d) method))))
  (define maker (or improvise (klass-improvise parent)))
  (for ([i interfaces] #:unless maker)
    (for ([m (promises-methods i)] #:unless (hash-has-key? table m))
      (fail 'class* "missing interface-required method" "method name" m "class name" name "interface name" (promises-name i)))
    (when (and (promises-class i) (not (subclass? parent (promises-class i))))
      (fail 'class* "interface-required implementation not satisfied" "class name" name
            "required class name" (klass-name (promises-class i)))))
  (define slots
    (for/fold ([slots (klass-slots parent)]) ([f fields])
      (hash-set slots (car f) (slot (lambda (o) (initialized-field (ref o (cdr f)) (car f))) (lambda (o v) (set o (cdr f) v))))))
  (define own (make-interface name (cons (klass-interface parent) interfaces) (map car declared)))
  (placed place (klass name (gensym) parent own type make table slots initialize (inherited-guards parent declared) maker inspector)))

;; A contract does not bind a subclass's own arguments, nor the methods that it overrides.
(define (inherited-guards parent declared)
  (for/hash ([(key check) (klass-guards parent)]
             #:unless (or (eq? (car key) 'init) (and (eq? (car key) 'method) (assq (cdr key) declared))))
    (values key check)))

(define (slot-of c name)
  (or (hash-ref (klass-slots c) name #f) (and (klass-improvise c) (slot (lambda (o) (((klass-improvise c) name) o)) void))))

(define ((abstract-method name) object) (lambda _ (fail name "cannot call an abstract method")))

;; A class that takes any arguments and has every method, which (improvise name) makes.
(define (make-stand-in-class name parent interfaces improvise)
  (make-class name parent interfaces (current-inspector) '() '() 0 '() '()
              (lambda (ref set class) (values (lambda (object at) (set-level-initialized?! at #t)) '())) improvise))

(define (mixin-class name parent required)
  (unless (class? parent) (fail name "argument is not a class" "argument" (shown parent)))
  (for ([i required] #:unless (or (implementation? parent i) (klass-improvise parent)))
    (fail name "argument class does not implement interface" "argument" parent "interface name" i))
  parent)

;; Making objects.

;; The arguments that were given by position, and those that no class has taken yet, while one class's body runs.
(struct level (object class given [positional #:mutable] [named #:mutable] [initialized? #:mutable]))

(define (instantiated-name at) (klass-name (class-of (level-object at))))

(define (refuse-arguments object at)
  (unless (null? (level-positional at))
    (fail 'instantiate "too many initialization arguments" "arguments" (string-join (map shown (level-given at)))
          "class name" (instantiated-name at)))
  (unless (null? (level-named at))
    (fail 'instantiate "unused initialization arguments"
          "unused arguments" (listed (for/list ([named (level-named at)]) (format "[~a ~e]" (car named) (cdr named))))
          "instantiated class name" (instantiated-name at)))
  (set-level-initialized?! at #t))

(define (initialize! object c given positional named)
  (define at (level object c given positional named #f))
  ((klass-initialize c) object at)
  (unless (level-initialized? at)
    (fail 'instantiate "superclass initialization not invoked by initialization" "class name" (klass-name c))))

(define (initialize-parent! at positional named)
  (when (level-initialized? at)
    (fail 'instantiate "superclass already initialized by class initialization" "class name" (klass-name (level-class at))))
  (set-level-initialized?! at #t)
  (initialize! (level-object at) (klass-parent (level-class at)) (level-given at)
               (append positional (level-positional at)) (append named (level-named at))))

(define (construct c positional named)
  (unless (class? c) (raise-argument-error 'instantiate "class?" c))
  (define abstract (for/list ([(name e) (klass-methods c)] #:when (eq? (entry-mode e) 'abstract)) name))
  (unless (null? abstract)
    (fail 'instantiate "cannot instantiate class with abstract methods" "class" c "abstract methods" (listed abstract)))
  (define object ((klass-make c)))
  (initialize! object c positional positional named)
  object)

(define (make-object c . positional) (construct c positional '()))

;; Takes the arguments with the names from those that remain, and returns them with undefined for each one that was not given.
(define (take-arguments! at names)
  (for/list ([name names])
    (define (checked v) (guarded (level-class at) 'init name v))
    (match* ((level-positional at) (assq name (level-named at)))
      [((cons first others) _) (set-level-positional! at others) (checked first)]
      [(_ (and named (cons _ v))) (set-level-named! at (remq named (level-named at))) (checked v)]
      [(_ _) undefined])))

(define (take-rest! at) (begin0 (level-positional at) (set-level-positional! at '())))
(define (given-argument? argument) (not (eq? argument undefined)))
(define (missing-argument at name)
  (fail 'instantiate "no argument for required init variable" "init variable name" name "instantiated class name" (instantiated-name at)))

;; Methods and fields.

(define (guarded c kind name v [object #f])
  (match (and (positive? (hash-count (klass-guards c))) (hash-ref (klass-guards c) (cons kind name) #f))
    [#f v]
    [check (check v object)]))

;; What a class's own code calls.
(define (own-method object name) ((car (entry-chain (entry-of (class-of object) name))) object))
(define (parent-method c name object)
  (define inherited (entry-of (klass-parent c) name))
  (unless inherited (fail 'super "superclass does not provide the method" "method name" name "class name" (klass-name c)))
  (guarded (klass-parent c) 'super name ((last (entry-chain inherited)) object) object))
(define (inner-method c name object)
  (define later (list-tail (entry-chain (entry-of (class-of object) name)) (length (entry-chain (entry-of c name)))))
  (and (pair? later) ((car later) object)))
(define (inherited-field c name) (slot-of (klass-parent c) name))
(define (slot-ref s object) ((slot-get s) object))
(define (slot-set! s object v) ((slot-set s) object v))

;; What others call. A placeholder for graphics stands for any object.
(define (public-method object name [who 'send])
  (cond [(object? object)
         (define c (class-of object))
         (define e (or (entry-of c name) (fail who "no such method" "method name" name "class name" (klass-name c))))
         (guarded c 'method name ((car (entry-chain e)) object) object)]
        [(graphics-placeholder? object) (stand-in-method '() name)]
        [else (fail who "target is not an object" "target" (shown object) "method name" name)]))

(define (public-slot who name object)
  (unless (object? object) (raise-argument-error who "object?" object))
  (or (slot-of (class-of object) name)
      (fail who "given object does not have the requested field" "field name" name "object" (shown object))))
(define (field-ref who name object)
  (define v (slot-ref (public-slot who name object) object))
  (guarded (class-of object) 'get name v))
(define (field-set! who name object v)
  (slot-set! (public-slot who name object) object (guarded (class-of object) 'set name v)))
(define (has-field? name object)
  (unless (object? object) (raise-argument-error 'field-bound? "object?" object))
  (hash-has-key? (klass-slots (class-of object)) name))

(define (dynamic-get-field name object) (field-ref 'dynamic-get-field name object))
(define (dynamic-set-field! name object v) (field-set! 'dynamic-set-field! name object v))
(define dynamic-send
  (make-keyword-procedure
   (lambda (keywords given object name . arguments) (keyword-apply (public-method object name 'dynamic-send) keywords given arguments))))

(define (field-procedure who c name use)
  (unless (hash-has-key? (klass-slots c) name) (fail who "no such field" "field name" name "class name" (klass-name c)))
  (lambda (object . more)
    (unless (is-a? object c) (raise-argument-error who (format "(is-a?/c ~a)" (klass-name c)) object))
    (apply use who name object more)))

(struct generic-method (type name) #:reflection-name 'generic)
(define (generic? v) (generic-method? v))
(define (make-generic type name)
  (unless (if (class? type) (entry-of type name) (method-in-interface? name type))
    (fail 'make-generic "no such method" "method name" name (if (class? type) "class name" "interface name") (object-name type)))
  (generic-method type name))
(define (generic-method-of object g)
  (unless (is-a? object (generic-method-type g))
    (fail 'send-generic "target is not an instance of the generic's class" "target" (shown object)
          "class name" (object-name (generic-method-type g))))
  (public-method object (generic-method-name g)))

(struct member-key (name))
(define (member-name-key? v) (member-key? v))
(define (generate-member-key) (member-key (gensym 'key)))
(define (member-name-key=? a b) (eq? (member-key-name a) (member-key-name b)))
(define (member-name-key-hash-code key) (eq-hash-code (member-key-name key)))

;; Reflection.

(define (subclass? v ancestor)
  (unless (class? ancestor) (raise-argument-error 'subclass? "class?" ancestor))
  (and (class? v) (or (eq? (klass-identity v) (klass-identity ancestor)) (subclass? (klass-parent v) ancestor))))
(define (implementation? v i) (and (class? v) (interface-extension? (klass-interface v) i)))
(define (is-a? v type)
  (unless (or (class? type) (interface? type)) (raise-argument-error 'is-a? "(or/c class? interface?)" type))
  (and (object? v) ((if (class? type) subclass? implementation?) (class-of v) type)))

(define (class->interface c) (klass-interface c))
(define (object-interface object) (klass-interface (class-of object)))
(define (interface->method-names i) (filter symbol-interned? (promises-methods i)))
(define (method-in-interface? name i) (and (memq name (promises-methods i)) #t))
(define (field-names object) (filter symbol-interned? (hash-keys (klass-slots (class-of object)))))
(define (object-method-arity-includes? object name count)
  (and (entry-of (class-of object) name) (procedure-arity-includes? (own-method object name) count)))
(define (object=? a b) (eq? (unwrapped a) (unwrapped b)))
(define (object-or-false=? a b) (object=? a b))
(define (object=-hash-code object) (eq-hash-code (unwrapped object)))

(define (object->vector object [gap '...])
  (define parts (cons gap (dropf (cdr (vector->list (struct->vector object gap))) (curry eq? gap))))
  (list->vector (cons (format-symbol "object:~a" (klass-name (class-of object))) parts)))

(define (visible? c) (or (not (klass-inspector c)) (inspector-superior? (current-inspector) (klass-inspector c))))
(define (nearest-visible c) (let loop ([nearest c]) (if (or (not nearest) (visible? nearest))
                                                        (values nearest (not (eq? nearest c))) (loop (klass-parent nearest)))))
(define (object-info object) (nearest-visible (class-of object)))

;; For class-contracts.rkt: c with more guards, each a list of a kind, a name and a procedure of a value and the object.
(define (with-guards c guards)
  (define-values (type make ref set place) (instance-type (klass-name c) (klass-type c) 0 #f '()))
  (define combined
    (for/fold ([all (klass-guards c)]) ([guard guards])
      (match-define (list kind name check) guard)
      (define inner (hash-ref all (cons kind name) (lambda () (lambda (v object) v))))
      (hash-set all (cons kind name) (lambda (v object) (check (inner v object) object)))))
  (set-box! place (struct-copy klass c [type type] [make make] [guards combined]))
  (unbox place))

(define (as-instance-of c object . properties) (redirect-struct object (hasheq class-box (lambda (self old) (box c))) #f properties))
(define (class-has? c kind name) (and (if (eq? kind 'method) (entry-of c name) (slot-of c name)) #t))
