;; Forms that reach into a module at run time.

;; An expression for a module path that means the same wherever it is evaluated.
(define-for-syntax (anchored path)
  (if (string? (syntax-e path))
      #`(path->complete-path #,path #,(let-values ([(folder name _) (split-path (path->complete-path (syntax-source path)))])
                                        (path->string folder)))
      #`'#,path))

(define (dynamic-require/expose path name)
  (dynamic-require path #f)
  (eval name (module->namespace path)))

(define-syntax (require/expose stx)
  (syntax-case stx ()
    [(_ path (name ...))
     #`(begin (require (only-in path))
              (define-values (name ...) (values (dynamic-require/expose #,(anchored #'path) 'name) ...)))]))

(define (on-first-call path name)
  (make-keyword-procedure
   (lambda (keywords given . arguments) (keyword-apply (dynamic-require path name) keywords given arguments))))

(define-syntax (lazy-require stx)
  (define ((definition path) import)
    (syntax-case import ()
      [(original local) #`(define local (on-first-call #,(anchored path) 'original))]
      [name ((definition path) #'(name name))]))
  (syntax-case stx ()
    [(_ [path (import ...)] ...)
     #`(begin #,@(append-map (lambda (path imports) (map (definition path) (syntax->list imports)))
                             (syntax->list #'(path ...))
                             (syntax->list #'((import ...) ...))))]))
