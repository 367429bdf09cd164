;; What racket/contract keeps for older programs.

(define (make-proj-contract name projection test)
  (make-contract #:name name #:first-order test
                 #:projection (lambda (b)
                                (apply projection (blame-positive b) (blame-negative b) (list (blame-source b) (blame-value b))
                                       (blame-contract b)
                                       (if (procedure-arity-includes? projection 5) (list (blame-original? b)) '())))))

(define (call-with-blame positive negative source name use)
  (define-values (place subject) (match source [(list place subject) (values place subject)] [_ (values source #f)]))
  (contract (build-contract name void use) #f positive negative subject place))

(define (raise-contract-error v source positive name message . arguments)
  (call-with-blame positive #f source name (lambda (b) (apply raise-blame-error b v message arguments))))

(define ((contract-proc c) positive negative source name [original? #t])
  (define (checker b) (const (contract-checker c b #f #:swap? (not original?))))
  (if original? (call-with-blame positive negative source name checker) (call-with-blame negative positive source name checker)))

(define-syntax (define-contract-struct stx)
  (syntax-case stx ()
    [(_ name (field ...))
     (with-syntax ([plain (format-id #'name "~a/c" #'name)] [dependent (format-id #'name "~a/dc" #'name)])
       #'(begin (define-struct name (field ...))
                (define (plain field ...) (struct/dc name [field #:lazy field] ...))
                (define-syntax-rule (dependent [own part (... ...) c] (... ...))
                  (struct/dc name [own part (... ...) #:lazy c] (... ...)))))]))
