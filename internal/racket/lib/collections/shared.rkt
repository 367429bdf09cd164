;; racket/shared. A variable may stand for a part of a vector, a box or a mutable pair before it
;; has its value, so those can form cycles. A cycle of immutable pairs is not supported.

(define-syntax (shared stx)
  (syntax-case stx ()
    [(_ ([name value] ...) body ...)
     (let ([names (syntax->list #'(name ...))] [values (syntax->list #'(value ...))])
       ;; An empty container to fill later, and what fills it; or #f.
       (define (shell name value)
         (syntax-case value (vector box mcons)
           [(vector part ...)
            (cons #`(make-vector #,(length (syntax->list #'(part ...)))) #`(vector-copy! #,name 0 #,value))]
           [(box part) (cons #'(box #f) #`(set-box! #,name part))]
           [(mcons a d) (cons #'(mcons #f #f) #`(begin (set-mcar! #,name a) (set-mcdr! #,name d)))]
           [_ #f]))
       (define shells (map shell names values))
       ;; The variables that a tree of immutable constructors needs first.
       (define (needs value)
         (syntax-case value ()
           [(constructor part ...)
            (and (identifier? #'constructor)
                 (ormap (lambda (known) (free-identifier=? known #'constructor))
                        (syntax->list #'(cons list list* append vector-immutable box-immutable))))
            (append-map needs (syntax->list #'(part ...)))]
           [_ (if (identifier? value) (list value) '())]))
       (define (ordered pending)
         (define (waits? binding)
           (ormap (lambda (id) (assoc id pending bound-identifier=?)) (needs (cdr binding))))
         (define-values (later now) (partition waits? pending))
         (cond
           [(null? pending) '()]
           [(null? now) (raise-syntax-error #f "a cycle of immutable pairs is not supported by reduct" stx)]
           [else (append now (ordered later))]))
       #`(letrec (#,@(filter-map (lambda (name shell) (and shell #`[#,name #,(car shell)])) names shells)
                  #,@(map (lambda (binding) #`[#,(car binding) #,(cdr binding)])
                          (ordered (filter-map (lambda (name value shell) (and (not shell) (cons name value)))
                                               names values shells))))
           #,@(filter-map (lambda (shell) (and shell (cdr shell))) shells)
           (let () body ...)))]))
