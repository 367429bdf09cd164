;; syntax/keyword: the keyword options at the start of a list of syntax.

(define (parse-keyword-options form table #:context [context #f] #:no-duplicates? [unique? #f]
                               #:incompatible [exclusive '()])
  (define (complain message at) (raise-syntax-error #f message (or context at) (and context at)))
  (let parse ([rest form] [options '()])
    (define key (and (stx-pair? rest) (keyword? (syntax-e (stx-car rest))) (stx-car rest)))
    (cond
      [(not key) (values (reverse options) rest)]
      [else
       (define name (syntax-e key))
       (define row (or (assq name table) (complain (format "unexpected keyword, expected one of ~s" (map car table)) key)))
       (when (and unique? (assq name options)) (complain "duplicate keyword option" key))
       (for* ([group exclusive] #:when (memq name group) [other (remq name group)] #:when (assq other options))
         (complain (format "~s option not allowed after ~s option" name other) key))
       (for/fold ([rest (stx-cdr rest)] [checked '()] #:result (parse rest (cons (list* name key (reverse checked)) options)))
                 ([check (cdr row)])
         (unless (stx-pair? rest) (complain "too few arguments for keyword" key))
         (values (stx-cdr rest) (cons (check (stx-car rest) context) checked)))])))

(define (parse-keyword-options/eol form table #:context [context #f] #:no-duplicates? [unique? #f] #:incompatible [exclusive '()])
  (define-values (options rest)
    (parse-keyword-options form table #:context context #:no-duplicates? unique? #:incompatible exclusive))
  (unless (stx-null? rest) (raise-syntax-error #f "terms left over after keyword options" context rest))
  options)

(define (options-select options name) (for/list ([option options] #:when (eq? (car option) name)) (cddr option)))

(define (options-select-row options name #:default default)
  (match (options-select options name)
    ['() default]
    [(list row) row]
    [_ (error 'options-select-row "multiple occurrences of ~s keyword option" name)]))

(define (options-select-value options name #:default default) (car (options-select-row options name #:default (list default))))

(define ((checking accepts? expected) s context)
  (unless (accepts? (syntax-e s)) (raise-syntax-error #f (string-append "expected " expected) context s))
  s)

(define check-identifier (checking symbol? "identifier"))
(define check-expression (checking (negate keyword?) "expression"))
(define check-stx-string (checking string? "string"))
(define check-stx-boolean (checking boolean? "boolean"))
(define ((check-stx-listof check) s context)
  (map (lambda (item) (check item context)) (syntax->list ((checking stx-list? "list") s context))))
