;; Loggers. As in Racket, errors and fatal messages also go to standard error.

;; A listener is a filter and a procedure that takes the event. passes filters what the parent is told.
(struct logger (name parent passes [listeners #:mutable]))

(define levels '(none fatal error warning info debug))

;; A filter is levels, each followed by its topic; the last may have none, and is then the default.
;; What it returns is the most detailed level that is wanted for a topic, or for any if that is #t.
(define (threshold filter topic)
  (let loop ([filter filter] [default 'none] [others 'none])
    (match filter
      ['() (more-detailed default others)]
      [(list level) (more-detailed level others)]
      [(list* level #f more) (loop more level others)]
      [(list* level own more)
       (if (eq? own topic) level (loop more default (if (eq? topic #t) (more-detailed level others) others)))])))

(define (includes? threshold level) (and (memq threshold (memq level levels)) #t))
(define (more-detailed a b) (if (includes? a b) a b))
(define (less-detailed a b) (if (includes? a b) b a))

(define (log-level/c v) (and (memq v levels) #t))

(define (check-logger who l) (unless (logger? l) (raise-argument-error who "logger?" l)))
(define (check-level who level)
  (unless (log-level/c level) (raise-argument-error who "(or/c 'none 'fatal 'error 'warning 'info 'debug)" level)))

(define standard-error (current-error-port))
(define current-logger
  (make-parameter (logger #f #f '() (list (cons '(error) (lambda (event) (displayln (vector-ref event 1) standard-error)))))
                  (lambda (l) (check-logger 'current-logger l) l)))

(define (make-logger [topic #f] [parent #f] . passes) (logger topic parent (if (null? passes) '(debug) passes) '()))

(define (interested l level topic)
  (append (filter (lambda (listener) (includes? (threshold (car listener) topic) level)) (logger-listeners l))
          (if (and (logger-parent l) (includes? (threshold (logger-passes l) topic) level))
              (interested (logger-parent l) level topic)
              '())))

(define (wanted l topic)
  (for/fold ([level (if (logger-parent l) (less-detailed (threshold (logger-passes l) topic) (wanted (logger-parent l) topic)) 'none)])
            ([listener (logger-listeners l)])
    (more-detailed level (threshold (car listener) topic))))

(define (log-level? l level [topic #f])
  (check-logger 'log-level? l)
  (check-level 'log-level? level)
  (includes? (wanted l (or topic #t)) level))

(define (log-max-level l [topic #f])
  (check-logger 'log-max-level l)
  (define level (wanted l (or topic #t)))
  (and (not (eq? level 'none)) level))

(define (topics l)
  (append (filter (lambda (item) (and item (not (log-level/c item)))) (append-map car (logger-listeners l)))
          (if (logger-parent l) (topics (logger-parent l)) '())))

(define (log-all-levels l)
  (check-logger 'log-all-levels l)
  (append* (list (wanted l #f) #f) (for/list ([topic (remove-duplicates (topics l))]) (list (wanted l topic) topic))))

;; Posted, and replaced, whenever any logger gets a listener.
(define changed (make-semaphore))
(define (log-level-evt l) (check-logger 'log-level-evt l) (semaphore-peek-evt changed))

(define (log-message l level . more)
  (check-logger 'log-message l)
  (check-level 'log-message level)
  (match-define (list* topic message data others) (if (string? (car more)) `(,(logger-name l) ,@more #f) `(,@more #f)))
  (define prefix? (and topic (or (null? others) (null? (cdr others)) (car others))))
  (for ([listener (interested l level topic)] #:unless (eq? level 'none))
    ((cdr listener) (vector-immutable level (if prefix? (format "~a: ~a" topic message) message) data topic))))

(define-syntax log-at
  (syntax-rules ()
    [(_ l level message) (when (log-level? l 'level (logger-name l)) (log-message l 'level message #f))]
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
  (semaphore-post changed)
  (set! changed (make-semaphore))
  (set-logger-listeners! l (cons (cons filter receive) (logger-listeners l))))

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
