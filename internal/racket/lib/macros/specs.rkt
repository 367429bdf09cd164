;; Sub-forms of require and provide that a program defines. Each is rewritten to the built-in ones.

(struct spec-macro (procedure)
  #:property prop:require-macro (lambda (self form) ((spec-macro-procedure self) form))
  #:property prop:provide-macro (lambda (self form) ((spec-macro-procedure self) form)))

(define-syntax define-require-syntax
  (syntax-rules ()
    [(_ (name . formals) body ...) (define-require-syntax name (lambda formals body ...))]
    [(_ name procedure) (define-syntax name (spec-macro procedure))]))

(define-syntax-rule (define-provide-syntax . parts) (define-require-syntax . parts))

(struct import (local-id src-sym src-mod-path mode req-mode orig-mode orig-stx) #:extra-constructor-name make-import)
(struct import-source (mod-path-stx mode) #:extra-constructor-name make-import-source)
(struct export (local-id out-sym mode protect? orig-stx) #:extra-constructor-name make-export)

(define (expand-import spec)
  (define imports (for/list ([parts (#%expand-import spec)]) (apply import (append parts (list spec)))))
  (values imports
          (for/list ([i (remove-duplicates imports #:key (lambda (i) (cons (syntax->datum (import-src-mod-path i)) (import-req-mode i))))])
            (import-source (import-src-mod-path i) (import-req-mode i)))))

(define (imports->spec imports sources)
  #`(combine-in
     #,@(for/list ([s sources]) #`(for-meta #,(import-source-mode s) (only-in #,(import-source-mod-path-stx s))))
     #,@(for/list ([i imports])
          #`(for-meta #,(import-req-mode i)
                      (only-in (only-meta-in #,(import-orig-mode i) #,(import-src-mod-path i))
                               [#,(import-src-sym i) #,(import-local-id i)])))))

(define (expand-export spec modes) (for/list ([parts (#%expand-export spec)]) (apply export (append parts (list #f spec)))))
(define (pre-expand-export spec modes) spec)

(define (exports->spec exports)
  #`(combine-out
     #,@(for/list ([e exports]) #`(for-meta #,(export-mode e) (rename-out [#,(export-local-id e) #,(export-out-sym e)])))))

;; The value of each property takes the structure to its transformer.
(define (transformer-property name implied rewrite)
  (define-values (property has? value)
    (make-struct-type-property name #f (list (cons implied (lambda (get) (lambda (self form) (rewrite (get self) form)))))))
  (values property has?))

(define-values (prop:require-transformer require-transformer?)
  (transformer-property 'require-transformer prop:require-macro
                        (lambda (transform form) (call-with-values (lambda () (transform form)) imports->spec))))
(define-values (prop:provide-transformer provide-transformer?)
  (transformer-property 'provide-transformer prop:provide-macro (lambda (transform form) (exports->spec (transform form '())))))
(define-values (prop:provide-pre-transformer provide-pre-transformer?)
  (transformer-property 'provide-pre-transformer prop:provide-macro (lambda (transform form) (transform form '()))))

(struct for-require (procedure) #:property prop:require-transformer (lambda (self) (for-require-procedure self)))
(struct for-provide (procedure) #:property prop:provide-transformer (lambda (self) (for-provide-procedure self)))
(struct before-provide (procedure) #:property prop:provide-pre-transformer (lambda (self) (before-provide-procedure self)))

(define (make-require-transformer procedure) (for-require procedure))
(define (make-provide-transformer procedure) (for-provide procedure))
(define (make-provide-pre-transformer procedure) (before-provide procedure))
