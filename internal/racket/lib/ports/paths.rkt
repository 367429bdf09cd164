;; Operations on paths that others suffice to define.

(define current-directory-for-user (make-parameter (current-directory) path->directory-path))
(define (filesystem-root-list) (list (car (explode-path (current-directory)))))
(define (path-convention-type path) (system-path-convention-type))
(define (build-path/convention-type convention . parts) (apply build-path parts))
(define (string->some-system-path text convention) (bytes->path (string->bytes/utf-8 text) convention))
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

(define current-write-relative-directory (make-parameter #f))
(define current-force-delete-permissions (make-parameter #t))

(define (find-relative-path base path #:more-than-root? [more-than-root? #f] #:more-than-same? [more-than-same? #t]
                            #:normalize-case? [normalize-case? #t])
  (define-values (shared up down) (split-common-prefix (explode-path base) (explode-path path)))
  (cond [(and (null? up) (null? down)) (if more-than-same? path (build-path 'same))]
        [(or (and (null? shared) (complete-path? path)) (and more-than-root? (<= (length shared) 1))) path]
        [else (apply build-path (append (map (lambda (_) 'up) up) down))]))

;; The shortest end of a path that no other has too.
(define (shrink-path-wrt path others)
  (define (backwards p) (reverse (explode-path p)))
  (define mine (backwards path))
  (define rivals (remove* (list mine) (map backwards others)))
  (and (pair? rivals)
       (let ([shared (apply max (map (lambda (rival) (length (take-common-prefix mine rival))) rivals))])
         (apply build-path (reverse (take mine (min (add1 shared) (length mine))))))))
