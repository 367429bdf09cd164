;; Loading a file of top-level forms.

(define current-load-relative-directory (make-parameter #f))
(define (load path)
  (define file (path->complete-path path))
  (parameterize ([current-load-relative-directory (path-only file)])
    (for/last ([form (file->list file)]) (eval form))))
(define (load-relative path) (load (path->complete-path path (or (current-load-relative-directory) (current-directory)))))
(define load/use-compiled load)
(define (load/cd path)
  (define file (path->complete-path path))
  (parameterize ([current-directory (path-only file)]) (load file)))

(define (banner) (format "Welcome to Racket v~a [reduct].\n" (version)))
