;; The forms that are shorthand for syntax-parse.

(define-syntax-rule (syntax-parser . clauses)
  (lambda (input) (syntax-parse input . clauses)))

(define-syntax-rule (define-syntax-parser name . clauses)
  (define-syntax name (syntax-parser . clauses)))

(define-syntax-rule (define-syntax-parse-rule (name . operands) directive ... template)
  (define-syntax-parser name [(_ . operands) directive ... (syntax/loc this-syntax template)]))

(define-syntax-rule (define-simple-macro . parts)
  (define-syntax-parse-rule . parts))

(define-syntax-class (static accepts? [wanted #f])
  #:description (or wanted "identifier")
  #:attributes (value)
  (pattern name:id
           #:attr value (syntax-local-value #'name (lambda () #f))
           #:fail-unless (accepts? (attribute value)) (format "expected ~a" (or wanted "identifier"))))
