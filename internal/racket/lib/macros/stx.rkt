;; syntax/stx, racket/syntax, syntax/srcloc and syntax/id-table.

(define (unwrap v) (if (syntax? v) (syntax-e v) v))

(define (stx-null? v) (null? (unwrap v)))
(define (stx-pair? v) (pair? (unwrap v)))
(define (stx-car v) (car (unwrap v)))
(define (stx-cdr v) (cdr (unwrap v)))
(define (stx-list? v) (and (stx->list v) #t))
(define (stx->list v)
  (let collect ([rest (unwrap v)] [seen '()])
    (cond [(null? rest) (reverse seen)]
          [(pair? rest) (collect (unwrap (cdr rest)) (cons (car rest) seen))]
          [else #f])))
(define (stx-map f . lists) (apply map f (map stx->list lists)))
(define (module-or-top-identifier=? a b) (free-identifier=? a b))

(define (format-symbol pattern . parts)
  (define (text part)
    (let ([v (unwrap part)]) (if (keyword? v) (keyword->string v) v)))
  (string->symbol (apply format pattern (map text parts))))

(define (format-id context pattern
                   #:source [source #f] #:props [properties #f] #:cert [ignored #f]
                   #:subs? [subs? #f] #:subs-intro [subs-intro #f] . parts)
  (datum->syntax context (apply format-symbol pattern parts) source properties))

(define (generate-temporary [like 'g]) (car (generate-temporaries (list like))))

(define current-syntax-context (make-parameter #f))

(define (wrong-syntax at #:extra [extra '()] pattern . parts)
  (define context (current-syntax-context))
  (raise-syntax-error #f (apply format pattern parts) (or context at) (and context at)))

(define (syntax-local-eval form [context #f]) (#%local-eval form))

;; Disappeared uses matter only to DrRacket's arrows.
(define-syntax-rule (with-disappeared-uses body ...) (let () body ...))
(define (record-disappeared-uses ids [introduce? #t]) (void))
(define (syntax-local-value/record id accepts?)
  (let ([v (syntax-local-value id (lambda () #f))]) (and (accepts? v) v)))

(define (located place) (datum->syntax #f #f place))
(define (source-location-source place) (syntax-source (located place)))
(define (source-location-line place) (syntax-line (located place)))
(define (source-location-column place) (syntax-column (located place)))
(define (source-location->string place)
  (let ([s (located place)])
    (if (syntax-line s) (format "~a:~a:~a" (syntax-source s) (syntax-line s) (syntax-column s)) "")))

;; Bindings have no hash code, so a table is a list of entries. Macros keep small ones.
(struct free-id-table ([entries #:mutable]))

(define (make-free-id-table [entries '()] #:phase [phase #f]) (free-id-table entries))
(define (make-immutable-free-id-table [entries '()] #:phase [phase #f]) (free-id-table entries))

(define (without table id)
  (filter (lambda (entry) (not (free-identifier=? (car entry) id))) (free-id-table-entries table)))

(define (no-mapping) (error 'free-id-table-ref "no mapping for identifier"))

(define (free-id-table-ref table id [default no-mapping])
  (cond [(assoc id (free-id-table-entries table) free-identifier=?) => cdr]
        [(procedure? default) (default)]
        [else default]))

(define (free-id-table-set table id v) (free-id-table (cons (cons id v) (without table id))))
(define (free-id-table-set! table id v) (set-free-id-table-entries! table (cons (cons id v) (without table id))))
(define (free-id-table-remove table id) (free-id-table (without table id)))
(define (free-id-table-remove! table id) (set-free-id-table-entries! table (without table id)))
(define (free-id-table-ref! table id default)
  (let ([v (free-id-table-ref table id default)]) (free-id-table-set! table id v) v))
(define (free-id-table-update table id f [default no-mapping])
  (free-id-table-set table id (f (free-id-table-ref table id default))))
(define (free-id-table-update! table id f [default no-mapping])
  (free-id-table-set! table id (f (free-id-table-ref table id default))))
(define (free-id-table-map table f)
  (map (lambda (entry) (f (car entry) (cdr entry))) (free-id-table-entries table)))
(define (free-id-table-for-each table f) (free-id-table-map table f) (void))
(define (free-id-table-count table) (length (free-id-table-entries table)))
(define (free-id-table-keys table) (map car (free-id-table-entries table)))
(define (free-id-table-values table) (map cdr (free-id-table-entries table)))

(define (make-free-identifier-mapping) (make-free-id-table))
(define free-identifier-mapping-get free-id-table-ref)
(define free-identifier-mapping-put! free-id-table-set!)
