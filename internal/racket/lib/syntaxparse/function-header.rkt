;; syntax/parse/lib/function-header.

(define-splicing-syntax-class formal
  #:attributes (name kw default)
  (pattern (~seq (~optional kw:keyword) (~or* name:id [name:id default]))))

(define-splicing-syntax-class formals-no-rest
  #:attributes (params)
  (pattern (~seq each:formal ...)
           #:with params #'(each.name ...)
           #:fail-when (check-duplicate-identifier (attribute each.name)) "duplicate argument name"
           #:fail-when (check-duplicates (filter values (attribute each.kw)) #:key syntax-e) "duplicate keyword for argument"
           #:fail-when (for/fold ([optional? #f] [culprit #f] #:result culprit)
                                 ([name (attribute each.name)] [kw (attribute each.kw)] [default (attribute each.default)] #:unless kw)
                         (values (or optional? default) (or culprit (and optional? (not default) name))))
           "default-value expression missing"))

(define-syntax-class formals
  #:attributes (params)
  (pattern (fixed:formals-no-rest . (~or* () rest:id))
           #:with params #'((~@ . fixed.params) (~? rest))
           #:fail-when (check-duplicate-identifier (syntax->list #'params)) "duplicate argument name"))

(define-syntax-class function-header
  #:attributes (name params args)
  (pattern (name:id . args:formals) #:with params #'args.params)
  (pattern (inner:function-header . args:formals)
           #:with name #'inner.name
           #:with params #'((~@ . inner.params) (~@ . args.params))))
