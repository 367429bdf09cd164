;; Loggers. As in Racket, errors and fatal messages also go to standard error.

;; A listener is a procedure that says whether it wants a level and a topic, and one that takes the event.
(struct logger (name parent [listeners #:mutable]))

(define levels '(none fatal error warning info debug))

;; A filter is levels, each followed by its topic; the last may have none, and is then the default.
(define ((wanting filter) level topic)
  (define threshold
    (let loop ([filter filter] [default 'none])
      (match filter
        ['() default]
        [(list level) level]
        [(list* level #f more) (loop more level)]
        [(list* level own more) (if (eq? own topic) level (loop more default))])))
  (and (memq threshold (memq level levels)) #t))

(define standard-error (current-error-port))
(define current-logger
  (make-parameter (logger #f #f (list (cons (wanting '(error)) (lambda (event) (displayln (vector-ref event 1) standard-error)))))))

(define (make-logger [topic #f] [parent #f]) (logger topic parent '()))

(define (interested l level topic)
  (if l
      (append (filter (lambda (listener) ((car listener) level topic)) (logger-listeners l))
              (interested (logger-parent l) level topic))
      '()))

(define (log-level? l level [topic (logger-name l)]) (pair? (interested l level topic)))

(define (log-message l level . more)
  (match-define (list* topic message data others) (if (string? (car more)) `(,(logger-name l) ,@more #f) `(,@more #f)))
  (define prefix? (and topic (or (null? others) (null? (cdr others)) (car others))))
  (for ([listener (interested l level topic)])
    ((cdr listener) (vector-immutable level (if prefix? (format "~a: ~a" topic message) message) data topic))))

(define-syntax log-at
  (syntax-rules ()
    [(_ l level message) (when (log-level? l 'level) (log-message l 'level message #f))]
    [(_ l level form argument ...) (log-at l level (format form argument ...))]))

(define-syntax-rule (define-log-forms l [name level] ...)
  (begin (define-syntax-rule (name . message) (log-at l level . message)) ...))

(define-log-forms (current-logger) [log-fatal fatal] [log-error error] [log-warning warning] [log-info info] [log-debug debug])

(define-syntax (define-logger stx)
  (syntax-case stx ()
    [(self name) #'(self name #:parent (current-logger))]
    [(_ name #:parent parent)
     (let ([l (format-id #'name "~a-logger" #'name)])
       #`(begin (define #,l (make-logger 'name parent))
                (define-log-forms #,l
                  #,@(for/list ([level '(fatal error warning info debug)])
                       #`[#,(format-id #'name "log-~a-~a" #'name level) #,level]))))]))

(define (listen! l filter receive)
  (set-logger-listeners! l (cons (cons (wanting filter) receive) (logger-listeners l))))

(struct log-receiver (events) #:property prop:evt 0)

(define (make-log-receiver l . filter)
  (define events (make-async-channel))
  (listen! l filter (lambda (event) (async-channel-put events event)))
  (log-receiver events))

(define (with-intercepted-logging receive thunk #:logger [given #f] . filter)
  (define l (or given (make-logger #f (current-logger))))
  (define before (logger-listeners l))
  (dynamic-wind (lambda () (listen! l filter receive))
                (lambda () (parameterize ([current-logger (if given (current-logger) l)]) (thunk)))
                (lambda () (set-logger-listeners! l before))))

(define (with-logging-to-port port thunk #:logger [given #f] . filter)
  (apply with-intercepted-logging (lambda (event) (displayln (vector-ref event 1) port)) thunk #:logger given filter))
