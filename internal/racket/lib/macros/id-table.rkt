;; Tables and sets of identifiers: syntax/id-table, syntax/id-set and syntax/boundmap.

;; A flavour says when two identifiers are the same, and gives a symbol that such ones share.
(struct flavour (name same? symbol))
(define free (flavour 'free free-identifier=? identifier-binding-symbol))
(define bound (flavour 'bound bound-identifier=? syntax-e))

;; buckets maps each symbol to a list of pairs of an identifier and its value.
(struct table (flavour mutable? [buckets #:mutable])
  #:methods gen:dict
  [(define (dict-ref t id [default (missing t id)]) (ref t id default))
   (define (dict-set t id v) (set t id v))
   (define (dict-set! t id v) (set-in-place t id v))
   (define (dict-remove t id) (remove-key t id))
   (define (dict-remove! t id) (remove-in-place t id))
   (define (dict-count t) (length (entries t)))
   (define (dict-iterate-first t) (iterate-first t))
   (define (dict-iterate-next t i) (iterate-next t i))
   (define (dict-iterate-key t i) (iterate-key t i))
   (define (dict-iterate-value t i) (iterate-value t i))])

(define (new-table flavour mutable? initial)
  (define t (table flavour #t (hasheq)))
  (for ([(id v) (in-dict initial)]) (set-in-place t id v))
  (table flavour mutable? (table-buckets t)))

(define (symbol-of t id)
  (unless (identifier? id) (raise-argument-error (who t "ref") "identifier?" id))
  ((flavour-symbol (table-flavour t)) id))
(define (who t operation) (string->symbol (format "~a-id-table-~a" (flavour-name (table-flavour t)) operation)))
(define (bucket t id) (hash-ref (table-buckets t) (symbol-of t id) '()))
(define (entry t id) (assoc id (bucket t id) (flavour-same? (table-flavour t))))
(define (entries t) (append* (hash-values (table-buckets t))))

(define (with-entries t id added)
  (hash-set (table-buckets t) (symbol-of t id) (append (remq (entry t id) (bucket t id)) added)))

(define (updated t operation buckets)
  (when (table-mutable? t) (raise-argument-error (who t operation) "an immutable table" t))
  (table (table-flavour t) #f buckets))

(define (mutated t operation buckets)
  (unless (table-mutable? t) (raise-argument-error (who t operation) "a mutable table" t))
  (set-table-buckets! t buckets))

(define ((missing t id)) (error (who t "ref") "no mapping for ~e" id))
(define (ref t id [default (missing t id)])
  (cond [(entry t id) => cdr] [(procedure? default) (default)] [else default]))
(define (set t id v) (updated t "set" (with-entries t id (list (cons id v)))))
(define (set-in-place t id v) (mutated t "set!" (with-entries t id (list (cons id v)))))
(define (remove-key t id) (updated t "remove" (with-entries t id '())))
(define (remove-in-place t id) (mutated t "remove!" (with-entries t id '())))
(define (set* t . rest) (if (null? rest) t (apply set* (set t (car rest) (cadr rest)) (cddr rest))))
(define (set*! t . rest) (for ([pair (in-slice 2 rest)]) (apply set-in-place t pair)))
(define (ref! t id default) (let ([v (ref t id default)]) (set-in-place t id v) v))
(define (update t id f [default (missing t id)]) (set t id (f (ref t id default))))
(define (update! t id f [default (missing t id)]) (set-in-place t id (f (ref t id default))))
(define (map-table t f) (map (lambda (entry) (f (car entry) (cdr entry))) (entries t)))
(define (for-each-entry t f) (void (map-table t f)))
(define (keys t) (map car (entries t)))

(struct id-table-iter (entries))
(define (iterator entries) (and (pair? entries) (id-table-iter entries)))
(define (iterate-first t) (iterator (entries t)))
(define (iterate-next t i) (iterator (cdr (id-table-iter-entries i))))
(define (iterate-key t i) (caar (id-table-iter-entries i)))
(define (iterate-value t i) (cdar (id-table-iter-entries i)))

(define ((table-test flavour [mutable? (void)]) v)
  (and (table? v) (eq? (table-flavour v) flavour) (or (void? mutable?) (eq? (table-mutable? v) mutable?))))

(struct id-set ([table #:mutable] mutable?)
  #:property prop:sequence (lambda (s) (members s))
  #:methods gen:equal+hash
  [(define (equal-proc a b recur) (same-members? a b))
   (define (hash-proc s recur) (length (members s)))
   (define (hash2-proc s recur) 0)]
  #:methods gen:set
  [(define (set-member? s id) (member? s id))
   (define (set-add s id) (add s id))
   (define (set-remove s id) (discard s id))
   (define (set-add! s id) (assign! s (add s id)))
   (define (set-remove! s id) (assign! s (discard s id)))
   (define (set-count s) (length (members s)))
   (define (set-copy-clear s) (with-members s '()))
   (define (set->list s) (members s))
   (define (set->stream s) (members s))
   (define (in-set s) (in-list (members s)))])

(define (new-set flavour mutable? ids)
  (id-set (new-table flavour #f (for/list ([id (if (list? ids) ids (set->list ids))]) (cons id #t))) mutable?))
(define (members s) (keys (id-set-table s)))
(define (member? s id) (ref (id-set-table s) id #f))
(define (with-members s ids) (new-set (table-flavour (id-set-table s)) (id-set-mutable? s) ids))
(define (add s id) (id-set (set (id-set-table s) id #t) (id-set-mutable? s)))
(define (discard s id) (id-set (remove-key (id-set-table s) id) (id-set-mutable? s)))
(define (assign! s other)
  (unless (id-set-mutable? s) (raise-argument-error 'id-set "a mutable set" s))
  (set-id-set-table! s (id-set-table other)))
(define ((in-place operation) s . rest) (assign! s (apply operation s rest)))
(define (keeping s keep?) (with-members s (filter keep? (members s))))
(define (occurrences id sets) (count (lambda (s) (member? s id)) sets))
(define (union s . others) (with-members s (append-map members (cons s others))))
(define (intersect s . others) (keeping s (lambda (id) (= (occurrences id others) (length others)))))
(define (subtract s . others) (keeping s (lambda (id) (zero? (occurrences id others)))))
(define (symmetric-difference . sets) (keeping (apply union sets) (lambda (id) (odd? (occurrences id sets)))))
(define (within? a b) (andmap (lambda (id) (member? b id)) (members a)))
(define (same-members? a b) (and (within? a b) (within? b a)))
(define (cleared s) (with-members s '()))

(define ((set-test flavour [mutable? (void)]) v)
  (and (id-set? v) ((table-test flavour) (id-set-table v)) (or (void? mutable?) (eq? (id-set-mutable? v) mutable?))))

;; Defines each name for both flavours, whose name replaces the ~a. The value may mention `flavour`.
(define-syntax (define-both form)
  (syntax-case form ()
    [(_ flavour [pattern value] ...)
     #`(begin
         #,@(for*/list ([kind (list #'free #'bound)] [clause (syntax->list #'((pattern value) ...))])
              (syntax-case clause ()
                [(pattern value)
                 #`(define #,(format-id #'flavour (syntax-e #'pattern) kind) (let ([flavour #,kind]) value))])))]))

(define-both kind
  ["make-~a-id-table" (lambda ([initial '()] #:phase [phase #f]) (new-table kind #t initial))]
  ["make-immutable-~a-id-table" (lambda ([initial '()] #:phase [phase #f]) (new-table kind #f initial))]
  ["~a-id-table?" (table-test kind)] ["mutable-~a-id-table?" (table-test kind #t)] ["immutable-~a-id-table?" (table-test kind #f)]
  ["~a-id-table-ref" ref] ["~a-id-table-ref!" ref!] ["~a-id-table-set" set] ["~a-id-table-set!" set-in-place]
  ["~a-id-table-set*" set*] ["~a-id-table-set*!" set*!] ["~a-id-table-remove" remove-key] ["~a-id-table-remove!" remove-in-place]
  ["~a-id-table-update" update] ["~a-id-table-update!" update!] ["~a-id-table-map" map-table] ["~a-id-table-for-each" for-each-entry]
  ["~a-id-table-keys" keys] ["~a-id-table-values" (lambda (t) (map cdr (entries t)))] ["~a-id-table-count" (lambda (t) (length (entries t)))]
  ["~a-id-table-iterate-first" iterate-first] ["~a-id-table-iterate-next" iterate-next]
  ["~a-id-table-iterate-key" iterate-key] ["~a-id-table-iterate-value" iterate-value]
  ["in-~a-id-table" (lambda (t) (in-parallel (keys t) (map cdr (entries t))))]

  ["make-~a-identifier-mapping" (lambda () (new-table kind #t '()))] ["~a-identifier-mapping?" (table-test kind #t)]
  ["~a-identifier-mapping-get" ref] ["~a-identifier-mapping-put!" set-in-place]
  ["~a-identifier-mapping-map" map-table] ["~a-identifier-mapping-for-each" for-each-entry]

  ["mutable-~a-id-set" (lambda ([ids '()] #:phase [phase #f]) (new-set kind #t ids))]
  ["immutable-~a-id-set" (lambda ([ids '()] #:phase [phase #f]) (new-set kind #f ids))]
  ["~a-id-set?" (set-test kind)] ["mutable-~a-id-set?" (set-test kind #t)] ["immutable-~a-id-set?" (set-test kind #f)]
  ["~a-id-set-member?" member?] ["~a-id-set-empty?" (lambda (s) (null? (members s)))] ["~a-id-set-count" (lambda (s) (length (members s)))]
  ["~a-id-set-add" add] ["~a-id-set-add!" (in-place add)] ["~a-id-set-remove" discard] ["~a-id-set-remove!" (in-place discard)]
  ["~a-id-set-first" (lambda (s) (car (members s)))] ["~a-id-set-rest" (lambda (s) (discard s (car (members s))))]
  ["in-~a-id-set" (lambda (s) (in-list (members s)))] ["~a-id-set->list" members] ["~a-id-set->stream" members]
  ["~a-id-set-copy" union] ["~a-id-set-copy-clear" cleared] ["~a-id-set-clear" cleared] ["~a-id-set-clear!" (in-place cleared)]
  ["~a-id-set-union" union] ["~a-id-set-union!" (in-place union)]
  ["~a-id-set-intersect" intersect] ["~a-id-set-intersect!" (in-place intersect)]
  ["~a-id-set-subtract" subtract] ["~a-id-set-subtract!" (in-place subtract)]
  ["~a-id-set-symmetric-difference" symmetric-difference] ["~a-id-set-symmetric-difference!" (in-place symmetric-difference)]
  ["~a-id-set=?" same-members?] ["~a-id-subset?" within?] ["~a-id-proper-subset?" (lambda (a b) (and (within? a b) (not (within? b a))))]
  ["~a-id-set-map" (lambda (s f) (map f (members s)))] ["~a-id-set-for-each" (lambda (s f) (for-each f (members s)))])
