;; The procedures of racket/file that only combine others.

(define (call-with-input-file path use #:mode [mode 'binary])
  (define in (open-input-file path))
  (dynamic-wind void (lambda () (use in)) (lambda () (close-input-port in))))
(define (call-with-output-file path use #:mode [mode 'binary] #:exists [exists 'error] #:permissions [permissions #o666])
  (define out (open-output-file path #:exists exists #:permissions permissions))
  (dynamic-wind void (lambda () (use out)) (lambda () (close-output-port out))))
(define call-with-input-file* call-with-input-file)
(define call-with-output-file* call-with-output-file)
(define (with-input-from-file path thunk #:mode [mode 'binary])
  (call-with-input-file path (lambda (in) (parameterize ([current-input-port in]) (thunk)))))
(define (with-output-to-file path thunk #:mode [mode 'binary] #:exists [exists 'error] #:permissions [permissions #o666])
  (call-with-output-file path (lambda (out) (parameterize ([current-output-port out]) (thunk)))
                         #:exists exists #:permissions permissions))

(define (file->string path #:mode [mode 'binary]) (call-with-input-file path port->string))
(define (file->bytes path #:mode [mode 'binary]) (call-with-input-file path port->bytes))
(define (file->value path #:mode [mode 'binary]) (call-with-input-file path read))
(define (file->list path [next read] #:mode [mode 'binary])
  (call-with-input-file path (lambda (in) (port->list next in))))
(define (file->lines path #:mode [mode 'binary] #:line-mode [line-mode 'any])
  (file->list path (lambda (in) (read-line in line-mode))))
(define (file->bytes-lines path #:mode [mode 'binary] #:line-mode [line-mode 'any])
  (file->list path (lambda (in) (read-bytes-line in line-mode))))

(define (display-to-file v path #:mode [mode 'binary] #:exists [exists 'error])
  (call-with-output-file path (lambda (out) (display v out)) #:exists exists))
(define (write-to-file v path #:mode [mode 'binary] #:exists [exists 'error])
  (call-with-output-file path (lambda (out) (write v out)) #:exists exists))
(define (display-lines-to-file items path #:separator [separator "\n"] #:mode [mode 'binary] #:exists [exists 'error])
  (call-with-output-file path (lambda (out) (display-lines items out #:separator separator)) #:exists exists))

(define (make-parent-directory* path)
  (define-values (parent name directory?) (split-path path))
  (when (path? parent) (make-directory* parent)))

(define (fold-files f start [root #f] [follow-links? #t])
  (define (visit path result)
    (cond [(and (not follow-links?) (link-exists? path)) (f path 'link result)]
          [(directory-exists? path)
           (define-values (next descend?)
             (call-with-values (lambda () (f path 'dir result)) (lambda (next [descend? #t]) (values next descend?))))
           (if descend? (foldl visit next (directory-list path #:build? #t)) next)]
          [else (f path 'file result)]))
  (if root (visit (build-path root) start) (foldl visit start (directory-list))))

(define (find-files keep? [root #f] #:skip-filtered-directory? [skip? #f] #:follow-links? [follow-links? #f])
  (define (visit path kind found)
    (cond [(keep? path) (cons path found)] [(eq? kind 'dir) (values found (not skip?))] [else found]))
  (reverse (fold-files visit '() root follow-links?)))

(define (in-directory [root #f] [enter? (lambda (path) #t)])
  (define (visit path)
    (cons path (if (and (directory-exists? path) (enter? path)) (in-directory path enter?) '())))
  (append-map visit (if root (directory-list root #:build? #t) (directory-list))))

(define (copy-directory/files from to #:keep-modify-seconds? [keep? #f] #:preserve-links? [links? #f])
  (cond [(directory-exists? from)
         (make-directory to)
         (for ([name (directory-list from)]) (copy-directory/files (build-path from name) (build-path to name)))]
        [else (copy-file from to)]))

(define (call-with-atomic-output-file path use #:security-guard [guard #f] #:rename-fail-handler [on-failure #f])
  (define-values (directory name _) (split-path (path->complete-path path)))
  (define temporary (make-temporary-file "tmp~a" #f directory))
  (dynamic-wind
   void
   (lambda ()
     (begin0 (call-with-output-file temporary (lambda (out) (use out temporary)) #:exists 'truncate)
             (rename-file-or-directory temporary path #t)))
   (lambda () (when (file-exists? temporary) (delete-file temporary)))))

(define (pathlist-closure paths #:path-filter [keep? #f] #:follow-links? [follow-links? #f])
  (define (with-parents path)
    (define parts (explode-path path))
    (define parents (for/list ([n (in-range 1 (length parts))]) (apply build-path (take parts n))))
    (append parents (find-files (lambda (p) (or (not keep?) (equal? p (build-path path)) (keep? p))) path
                                #:skip-filtered-directory? #t #:follow-links? follow-links?)))
  (remove-duplicates (map (lambda (p) (if (directory-exists? p) (path->directory-path p) p)) (append-map with-parents paths))))

(define (template prefix suffix) (~a (string-replace (~a prefix) "~" "~~") "~a" (string-replace (~a suffix) "~" "~~")))
(define (make-temporary-file* prefix suffix #:copy-from [original #f] #:base-dir [base #f])
  (make-temporary-file (template prefix suffix) original base))
(define (make-temporary-directory* prefix suffix #:base-dir [base #f])
  (make-temporary-directory (template prefix suffix) #:base-dir base))

(define make-lock-file-name
  (case-lambda
    [(path) (make-lock-file-name (or (path-only path) 'same) (file-name-from-path path))]
    [(directory name) (build-path directory (~a ".LOCK" name))]))

(define (call-with-file-lock/timeout path kind thunk on-failure
                                     #:lock-file [lock-file #f] #:delay [delay 0.01] #:max-delay [max-delay 0.2])
  (define (attempt port delay)
    (cond [(port-try-file-lock? port kind) (lambda () (dynamic-wind void thunk (lambda () (port-file-unlock port))))]
          [(< delay max-delay) (sleep delay) (attempt port (* 2 delay))]
          [else on-failure]))
  (call-with-output-file (or lock-file (make-lock-file-name path)) (lambda (port) ((attempt port delay))) #:exists 'can-update))

;; Preferences are a list of (name value) in a file. A writer's lock is a file that exists.
(define (preferences-lock-file-mode) 'exists)
(define (preferences path)
  (define file (or path (find-system-path 'pref-file)))
  (define entries (and (file-exists? file) (call-with-default-reading-parameterization (lambda () (file->value file)))))
  (if (list? entries) entries '()))

(define (get-preference name [otherwise (lambda () #f)] [flush 'timestamp] [path #f]
                        #:use-lock? [lock? #t] #:timeout-lock-there [on-timeout #f] #:lock-there [on-lock #f])
  (match (assq name (preferences path))
    [(list _ v) v]
    [_ (otherwise)]))

(define (put-preferences names settings [on-lock #f] [path #f])
  (define file (or path (find-system-path 'pref-file)))
  (define (save)
    (define kept (filter-not (lambda (entry) (memq (car entry) names)) (preferences file)))
    (call-with-atomic-output-file file (lambda (out _) (pretty-write (append kept (map list names settings)) out))))
  (define lock (make-lock-file-name file))
  (make-parent-directory* file)
  (cond [(with-handlers ([exn:fail:filesystem:exists? not]) (display-to-file "" lock))
         (dynamic-wind void save (lambda () (delete-file lock)))]
        [on-lock (on-lock lock)]
        [else (error 'put-preferences "some other process has the preference-file lock")]))

(define ((make-handle-get-preference-locked delay name [otherwise (lambda () #f)] [flush 'timestamp] [path #f]
                                            #:lock-there [on-lock #f] #:max-delay [max-delay 0.2])
         lock-file)
  (sleep delay)
  (get-preference name otherwise flush path))
