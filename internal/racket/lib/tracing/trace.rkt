;; racket/trace.

(define current-trace-notify (make-parameter displayln))
(define current-prefix-in (make-parameter ">"))
(define current-prefix-out (make-parameter "<"))

(define (margin mark depth)
  (if (>= depth 10)
      (format "~a ~a ~a ~a[~a] " mark mark mark mark depth)
      (string-append* (for/list ([i (in-range (add1 depth))]) (if (even? i) mark " ")))))

;; Shows values as print does, one below the other, and breaks their lines to fit after the margin.
(define (notify margin texts)
  (define indent (make-string (string-length margin) #\space))
  ((current-trace-notify)
   (string-append margin (string-replace (string-join texts "\n") "\n" (string-append "\n" indent)))))

(define (shown v margin)
  (pretty-format v (max 20 (- 79 (string-length margin)))))

(define current-trace-print-args
  (make-parameter
   (lambda (name arguments keywords given depth)
     (define start (margin (current-prefix-in) depth))
     (define parts (append (map ~v arguments) (map (lambda (k v) (format "~a ~v" k v)) keywords given)))
     (define line (format "(~a)" (string-join (cons (~a name) parts))))
     (notify start
             (list (if (<= (+ (string-length start) (string-length line)) 79)
                       line
                       (format "(~a\n ~a)" name
                               (string-replace (string-join (append (map (lambda (v) (shown v (string-append start " "))) arguments)
                                                                    (list-tail parts (length arguments)))
                                                            "\n")
                                               "\n" "\n "))))))))

(define current-trace-print-results
  (make-parameter
   (lambda (name results depth)
     (define start (margin (current-prefix-out) depth))
     (notify start (map (lambda (v) (shown v start)) results)))))

(define depth (make-parameter 0))
(define watched (make-parameter #f)) ; the machine's call depth in the innermost traced body

;; A traced call in tail position of another is shown at the same depth, and only the outer one
;; shows its results.
(define (trace-with name f keywords given arguments)
  (define tail? (eqv? (call-depth) (watched)))
  (define level (if tail? (sub1 (depth)) (depth)))
  (define (call) (keyword-apply f keywords given arguments))
  ((current-trace-print-args) name arguments keywords given level)
  (if tail?
      (call)
      (let ([results (parameterize ([depth (add1 level)] [watched #f]) (call-with-values (lambda () (watched (call-depth)) (call)) list))])
        ((current-trace-print-results) name results level)
        (apply values results))))

(define trace-call
  (make-keyword-procedure
   (lambda (keywords given name f . arguments) (trace-with name f keywords given arguments))))

(struct traced (procedure original) #:property prop:procedure 0)

(define (untraced f) (if (traced? f) (traced-original f) f))

(define (tracing name f)
  (unless (procedure? f) (error 'trace "the value of ~a is not a procedure: ~e" name f))
  (define (call keywords given . arguments) (trace-with name (untraced f) keywords given arguments))
  (traced (procedure-rename (make-keyword-procedure call) name) (untraced f)))

(define-syntax-rule (trace name ...) (begin (set! name (tracing 'name name)) ... (void)))
(define-syntax-rule (untrace name ...) (begin (set! name (untraced name)) ... (void)))

(define-syntax trace-define
  (syntax-rules ()
    [(_ (header . formals) body ...) (trace-define header (lambda formals body ...))]
    [(_ name value) (define name (tracing 'name value))]))

(define-syntax trace-define-syntax
  (syntax-rules ()
    [(_ (header . formals) body ...) (trace-define-syntax header (lambda formals body ...))]
    [(_ name value) (define-syntax name (tracing 'name value))]))

(define-syntax (trace-lambda stx)
  (syntax-case stx ()
    [(_ #:name name formals body ...) #'(tracing 'name (lambda formals body ...))]
    [(_ formals body ...) #`(tracing '#,(or (syntax-local-name) 'lambda) (lambda formals body ...))]))

(define-syntax-rule (trace-let name ([parameter init] ...) body ...)
  ((letrec ([name (trace-lambda #:name name (parameter ...) body ...)]) name) init ...))
