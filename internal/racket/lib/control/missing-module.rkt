;; Exceptions that name a module which could not be found.

(define-values (prop:exn:missing-module declared? declared-accessor)
  (make-struct-type-property 'missing-module
                             (lambda (accessor info)
                               (unless (and (procedure? accessor) (procedure-arity-includes? accessor 1))
                                 (raise-argument-error 'guard-for-prop:exn:missing-module "(procedure-arity-includes/c 1)" accessor))
                               accessor)))

(define (accessor-of v)
  (cond [(declared? v) (declared-accessor v)]
        [(exn:fail:filesystem:missing-module? v) exn:fail:filesystem:missing-module-path]
        [(exn:fail:syntax:missing-module? v) exn:fail:syntax:missing-module-path]
        [else #f]))

(define (exn:missing-module? v) (and (accessor-of v) #t))
(define (exn:missing-module-accessor v)
  (or (accessor-of v) (raise-argument-error 'missing-module-accessor "missing-module?" v)))
