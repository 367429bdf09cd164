;; Contracts that hide a value from one party: it goes in sealed, and must come out as it went in.

(define (make-seal name)
  (define-values (type seal sealed? ref set) (make-struct-type name #f 1 0))
  (values seal sealed? (lambda (v) (ref v 0))))

;; A contract that seals where blame's polarity is sealing, and unseals elsewhere.
(define (sealing name seal-name sealing? complain)
  (define-values (seal sealed? unseal) (make-seal seal-name))
  (build-contract name (lambda (v) #t)
                  (lambda (b) (if (sealing? b) seal (lambda (v) (if (sealed? v) (unseal v) (complain b v)))))
                  #:kind 'impersonator))

(define (abstract-type name quantifier sealing?)
  (sealing name (format-symbol "~a/~a" name quantifier) sealing? (lambda (b v) (raise-blame-error b v "not ~a: ~e" name v))))
(define (new-∀/c [name #f]) (abstract-type (or name '∀) '∀ blame-swapped?))
(define (new-∃/c [name #f]) (abstract-type (or name '∃) '∃ blame-original?))

(define-syntax-rule (parametric->/c (variable ...) c) (parametric '(variable ...) (lambda (variable ...) c)))

;; Each call has seals of its own.
(define (parametric variables body)
  (define (instance b)
    (define (argument? inner) (not (eq? (blame-swapped? inner) (blame-swapped? b))))
    (apply body (for/list ([name variables]) (sealing name name argument? (lambda (b v) (blame-mismatch b name v))))))
  (define shape (apply body (map (lambda (name) (flat-named-contract name any/c)) variables)))
  (define self
    (build-contract `(parametric->/c ,variables ,(contract-name shape)) (contract-first-order shape)
                    (lambda (b)
                      (lambda (f)
                        ((contract-checker shape b #f) f)
                        (guard-procedure f self b
                                         (lambda (keywords given arguments)
                                           (keyword-apply ((contract-checker (instance b) b #f) f) keywords given arguments)))))
                    #:kind 'impersonator))
  self)
