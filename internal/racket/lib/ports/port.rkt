;; The procedures of racket/port and racket/file that only combine others.

(define (reading thunk) (lambda (in) (parameterize ([current-input-port in]) (thunk))))
(define (writing thunk) (lambda (out) (parameterize ([current-output-port out]) (thunk))))

(define (call-with-input-string text use) (use (open-input-string text)))
(define (call-with-input-bytes data use) (use (open-input-bytes data)))
(define (with-input-from-string text thunk) (call-with-input-string text (reading thunk)))
(define (with-input-from-bytes data thunk) (call-with-input-bytes data (reading thunk)))

(define (port->list [next read] [in (current-input-port)])
  (let loop ([items '()])
    (define item (next in))
    (if (eof-object? item) (reverse items) (loop (cons item items)))))

(define ((lines-by next) [in (current-input-port)] #:line-mode [mode 'any] #:close? [close? #f])
  (begin0 (port->list (lambda (in) (next in mode)) in)
          (when close? (close-input-port in))))
(define port->lines (lines-by read-line))
(define port->bytes-lines (lines-by read-bytes-line))

(define (copy-port in . outs)
  (define data (port->bytes in))
  (for-each (lambda (out) (write-bytes data out)) outs))

(define (input-port-append close? . ins)
  (open-input-bytes (bytes-append* (map (lambda (in) (port->bytes in #:close? close?)) ins))))

(define (display-lines items [out (current-output-port)] #:separator [separator "\n"])
  (for-each (lambda (item) (display item out) (display separator out)) items))

(define (call-with-input-file path use #:mode [mode 'binary])
  (define in (open-input-file path))
  (dynamic-wind void (lambda () (use in)) (lambda () (close-input-port in))))
(define (call-with-output-file path use #:mode [mode 'binary] #:exists [exists 'error])
  (define out (open-output-file path #:exists exists))
  (dynamic-wind void (lambda () (use out)) (lambda () (close-output-port out))))
(define call-with-input-file* call-with-input-file)
(define call-with-output-file* call-with-output-file)
(define (with-input-from-file path thunk #:mode [mode 'binary]) (call-with-input-file path (reading thunk)))
(define (with-output-to-file path thunk #:mode [mode 'binary] #:exists [exists 'error])
  (call-with-output-file path (writing thunk) #:exists exists))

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

(define (find-files keep? [root #f] #:follow-links? [follow-links? #f])
  (reverse (fold-files (lambda (path kind found) (if (keep? path) (cons path found) found)) '() root follow-links?)))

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
