;; Forms of mzlib/etc and the SRFIs that older models use.

(define-syntax-rule (opt-lambda formals body ...) (lambda formals body ...))
(define-syntax-rule (recur name bindings body ...) (let name bindings body ...))
(define-syntax-rule (begin-with-definitions form ...) (block form ...))
(define-syntax-rule (let-struct name fields body ...) (let () (define-struct name fields #:mutable) body ...))

(define-syntax (fluid-let stx)
  (syntax-case stx ()
    [(_ ([name value] ...) body ...)
     (with-syntax ([(other ...) (generate-temporaries #'(name ...))])
       #'(let ([other value] ...)
           (define (swap!) (set!-values (name other) (values other name)) ... (void))
           (dynamic-wind swap! (lambda () body ...) swap!)))]))

(define-syntax (let+ stx)
  (syntax-case stx ()
    [(_ () body ...) #'(let () body ...)]
    [(self ([kind part ...] clause ...) body ...)
     (let ([inner #'(self (clause ...) body ...)])
       (syntax-case #'(part ...) ()
         [(target value) (memq (syntax-e #'kind) '(val rec))
          #`(#,(if (eq? (syntax-e #'kind) 'val) #'let-values #'letrec-values)
             ([#,(if (identifier? #'target) #'(target) (cdr (syntax->list #'target))) value])
             #,inner)]
         [_ (case (syntax-e #'kind)
              [(vals) #`(let (part ...) #,inner)]
              [(recs) #`(letrec (part ...) #,inner)]
              [else #`(begin part ... #,inner)])]))]))

;; Like struct-copy, but it names a field by its accessor.
(define-syntax (copy-struct stx)
  (syntax-case stx ()
    [(_ name original [accessor value] ...)
     (let ([info (extract-struct-info (syntax-local-value #'name))]
           [changes (map syntax->list (syntax->list #'([accessor value] ...)))])
       #`(let ([old original])
           (#,(cadr info) #,@(for/list ([get (reverse (cadddr info))])
                               (cond [(assoc get changes free-identifier=?) => cadr] [else #`(#,get old)])))))]))

(define-syntax (define-record-type stx)
  (syntax-case stx ()
    [(_ type (constructor given ...) predicate [field accessor mutator ...] ...)
     (with-syntax ([(index ...) (range (length (syntax->list #'(field ...))))])
       #'(begin
           (define-values (type make predicate get set) (make-struct-type 'type #f (length '(field ...)) 0))
           (define constructor (let ([field #f] ...) (lambda (given ...) (make field ...))))
           (define accessor (make-struct-field-accessor get index 'field)) ...
           (define-values (mutator ...)
             (let ([setter (make-struct-field-mutator set index 'field)]) (values (begin 'mutator setter) ...)))
           ...))]))

(define-syntax rec
  (syntax-rules ()
    [(_ (name . formals) body ...) (letrec ([name (lambda formals body ...)]) name)]
    [(_ name value) (letrec ([name value]) name)]))

(define-syntax evcase
  (syntax-rules (else)
    [(_ key) (void key)]
    [(_ key [else body ...]) (begin key body ...)]
    [(_ key [value body ...] clause ...) (let ([v key]) (if (eqv? v value) (begin body ...) (evcase v clause ...)))]))

(define (loop-until start done? next f)
  (unless (done? start)
    (f start)
    (loop-until (next start) done? next f)))

(define-syntax-rule (receive formals value body ...) (call-with-values (lambda () value) (lambda formals body ...)))

(define-syntax and-let*
  (syntax-rules ()
    [(_ ()) #t]
    [(_ () body ...) (let () body ...)]
    [(_ ([name value])) value]
    [(_ ([test])) test]
    [(_ (name)) name]
    [(_ ([name value] clause ...) body ...) (let ([name value]) (and name (and-let* (clause ...) body ...)))]
    [(_ ([test] clause ...) body ...) (and test (and-let* (clause ...) body ...))]
    [(_ (name clause ...) body ...) (and name (and-let* (clause ...) body ...))]))

;; cut, or cute if the operands that are not slots should be evaluated at once.
(define-for-syntax ((partial-application early?) stx)
  (define (spelt? s name) (eq? (syntax-e s) name))
  (define all (cdr (syntax->list stx)))
  (define rest? (spelt? (last all) '<...>))
  (define parts (if rest? (drop-right all 1) all))
  (define temporaries (generate-temporaries parts))
  (define (slot? part) (spelt? part '<>))
  #`(let #,(for/list ([part parts] [t temporaries] #:when (and early? (not (slot? part)))) #`[#,t #,part])
      (lambda (#,@(for/list ([part parts] [t temporaries] #:when (slot? part)) t) . #,(if rest? #'more '()))
        (apply #,@(for/list ([part parts] [t temporaries]) (if (or early? (slot? part)) t part))
               #,(if rest? #'more #''())))))

(define-syntax cut (partial-application #f))
(define-syntax cute (partial-application #t))

(define (quicksort items less?) (sort items less?))
(define (mergesort items less?) (sort items less?))

(define (merge-sorted-lists a b less?) (sort (append a b) less?))

(define-syntax (begin-lifted form)
  (syntax-case form () [(_ e ...) (syntax-local-lift-expression #'(begin e ...))]))

;; Each macro NAME is the procedure that the body defines as NAME/proc.
(define-syntax (define-syntax-set form)
  (syntax-case form ()
    [(_ (name ...) body ...)
     (with-syntax ([(procedure ...) (map (lambda (name) (format-id name "~a/proc" name)) (syntax->list #'(name ...)))])
       #'(define-syntaxes (name ...) (let () body ... (values procedure ...))))]))

(define-syntax literal-hash-table
  (syntax-rules (quote)
    [(_ 'flag (key value) ...) (let ([table (make-hash-table 'flag)]) (hash-set! table key value) ... table)]
    [(_ entry ...) (literal-hash-table 'eq entry ...)]))

(define (namespace-defined? name)
  (let ([absent (gensym)]) (not (eq? absent (namespace-variable-value name #t (lambda () absent))))))

(define (read-from-string text [handler #f])
  (with-handlers ([(lambda (e) handler) (lambda (e) (handler e))]) (read (open-input-string text))))
(define (read-from-string-all text [handler #f])
  (with-handlers ([(lambda (e) handler) (lambda (e) (list (handler e)))]) (port->list read (open-input-string text))))
(define (eval-string text [handler #f])
  (with-handlers ([(lambda (e) handler) (lambda (e) (handler e))])
    (apply values (append-map (lambda (form) (call-with-values (lambda () (eval form)) list)) (read-from-string-all text)))))
(define (expr->string v) (format "~s" v))
(define (string-lowercase! text) (string-copy! text 0 (list->string (map char-downcase (string->list text)))))
(define (string-uppercase! text) (string-copy! text 0 (list->string (map char-upcase (string->list text)))))
