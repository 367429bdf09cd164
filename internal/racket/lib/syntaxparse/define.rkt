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

(define-syntax-class (expr/c expected #:name [name #f] #:macro [macro #f] #:context [context #f])
  #:description "expression"
  #:attributes (c)
  (pattern e:expr #:with c #`(contract #,expected e 'use 'macro)))

(define-literal-set kernel-literals
  (begin begin0 define-values define-syntaxes begin-for-syntax set! let-values letrec-values #%plain-lambda
   case-lambda if quote quote-syntax letrec-syntaxes+values with-continuation-mark #%expression #%plain-app
   #%top #%datum #%variable-reference module module* #%provide #%require #%declare #%plain-module-begin))
