;; Loading a file of top-level forms, and reading them from the user.

(define (load-forms file expected-module)
  (call-with-input-file file
    (lambda (in)
      (port-count-lines! in)
      (let next ([results (list (void))])
        (define form (parameterize ([read-accept-reader #t] [read-accept-lang #t]) (read-syntax file in)))
        (if (eof-object? form)
            (apply values results)
            (next (call-with-values (lambda () (eval form)) list)))))))

(define current-load (make-parameter load-forms))

(define (load path)
  (define file (path->complete-path path))
  (parameterize ([current-load-relative-directory (path-only file)])
    ((current-load) file #f)))
(define (load-relative path) (load (path->complete-path path (or (current-load-relative-directory) (current-directory)))))
(define load/use-compiled load)
(define (load/cd path)
  (define file (path->complete-path path))
  (parameterize ([current-directory (path-only file)]) (load file)))

(define (banner) (format "Welcome to Racket v~a [reduct].\n" (version)))

(define (eval-and-print form)
  (call-with-values (lambda () (eval form)) (lambda results (for-each (current-print) results))))

;; The body of a racket/load module is a series of top-level forms.
(define-syntax-rule (load-module-begin form ...)
  (#%plain-module-begin
   (let ([top (variable-reference->empty-namespace (#%variable-reference))])
     (parameterize ([current-namespace top])
       (namespace-require 'racket)
       (for-each eval-and-print (syntax->list (strip-context (quote-syntax (form ...)))))))))

(define current-read-interaction (make-parameter (lambda (source in) (read-syntax source in))))

(define current-prompt-read
  (make-parameter (lambda ()
                    (display "> ")
                    (flush-output)
                    ((current-read-interaction) (object-name (current-input-port)) (current-input-port)))))

(define (read-eval-print-loop)
  (when (with-handlers ([exn:fail? (lambda (e) (eprintf "~a\n" (exn-message e)) #t)])
          (define form ((current-prompt-read)))
          (and (not (eof-object? form)) (eval-and-print (cons '#%top-interaction form))))
    (read-eval-print-loop)))
