;; Operations on paths that others suffice to define.

(define current-directory-for-user (make-parameter (current-directory) path->directory-path))
(define (filesystem-root-list) (list (car (explode-path (current-directory)))))
(define (path-convention-type path) (system-path-convention-type))
(define (build-path/convention-type convention . parts) (apply build-path parts))
(define (string->some-system-path text convention) (string->path text))
(define (expand-user-path path)
  (match (regexp-match #rx"^~(?:/(.*))?$" (path->string (build-path path)))
    [#f (build-path path)]
    [(list _ (or #f "")) (find-system-path 'home-dir)]
    [(list _ below) (build-path (find-system-path 'home-dir) below)]))
(define (reroot-path path root) (apply build-path root (cdr (explode-path (path->complete-path path)))))
(define (file-or-directory-type path [must-exist? #f])
  (cond [(link-exists? path) 'link]
        [(directory-exists? path) 'directory]
        [(file-exists? path) 'file]
        [must-exist? (raise (exn:fail:filesystem (format "file-or-directory-type: access failed\n  path: ~a" path)
                                                 (current-continuation-marks)))]
        [else #f]))
(define (path-list-string->path-list text default)
  (append-map (lambda (part) (if (string=? part "") default (list (string->path part))))
              (if (equal? text "") '("") (string-split (~a text) ":" #:trim? #f))))
