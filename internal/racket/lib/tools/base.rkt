;; Rare procedures of racket/base that others suffice to define.

(define (memw v items) (member v items equal-always?))
(define (assw v entries) (assoc v entries equal-always?))
(define (remw v items) (remove v items equal-always?))
(define (remw* vs items) (remove* vs items equal-always?))
(define (equal-always?/recur a b recur)
  (define (fixed? v) (or (pair? v) (immutable? v) (and (struct? v) (equal-always? v (struct-clone v)))))
  (or (eq? a b) (and (fixed? a) (fixed? b) (equal?/recur a b recur)) (and (number? a) (eqv? a b))))
(define (struct-clone s)
  (define-values (type skipped?) (struct-info s))
  (if skipped? #f (apply (struct-type-make-constructor type) (struct->list s))))

(define vector*-length vector-length)
(define vector*-ref vector-ref)
(define vector*-set! vector-set!)
(define (vector-cas! v i old new) (and (eq? (vector-ref v i) old) (begin (vector-set! v i new) #t)))
(define make-shared-bytes make-bytes)
(define shared-bytes bytes)

(define (datum-intern-literal v)
  (cond [(string? v) (string->immutable-string v)] [(bytes? v) (bytes->immutable-bytes v)] [else v]))
(define (prefab-key? v) (or (symbol? v) (and (list? v) (pair? v) (symbol? (car v)))))
(define (banner) (format "Welcome to Racket v~a [reduct].\n" (version)))

(define string-locale-ci=? string-ci=?)
(define string-locale-ci<? string-ci<?)
(define string-locale-ci>? string-ci>?)
(define (locale-string-encoding) "UTF-8")
(define current-locale (make-parameter ""))

(define (bytes-utf-8-ref data [skip 0] [substitute #f] [start 0] [end (bytes-length data)])
  (define text (bytes->string/utf-8 data substitute start end))
  (and (< skip (string-length text)) (string-ref text skip)))
(define (bytes-utf-8-index data [skip 0] [substitute #f] [start 0] [end (bytes-length data)])
  (define text (bytes->string/utf-8 data substitute start end))
  (and (< skip (string-length text)) (+ start (string-utf-8-length text 0 skip))))

;; Besides the match, these return the last byte before its end.
(define ((with-last-byte positions-of result-of) pattern input [start 0] [end #f] [out #f] [prefix #""] [count 1])
  (define places (positions-of pattern input start end #f prefix))
  (define (as-bytes text) (if (string? text) (string->bytes/utf-8 text) text))
  (define before
    (and places
         (bytes-append prefix (as-bytes (cond [(string? input) (substring input start (cdar places))]
                                              [(bytes? input) (subbytes input start (cdar places))]
                                              [else (peek-bytes (- (cdar places) start) start input)])))))
  (values (result-of pattern input start end out prefix)
          (and before (subbytes before (max 0 (- (bytes-length before) count))))))
(define regexp-match/end (with-last-byte regexp-match-peek-positions regexp-match))
(define regexp-match-positions/end (with-last-byte regexp-match-peek-positions regexp-match-positions))
(define regexp-match-peek-positions/end (with-last-byte regexp-match-peek-positions regexp-match-peek-positions))
(define regexp-match-peek-positions-immediate/end regexp-match-peek-positions/end)
(define regexp-match-peek-immediate regexp-match-peek)
(define regexp-match-peek-positions-immediate regexp-match-peek-positions)
(define (regexp-match-peek-positions* pattern in [start 0] [end #f] [prefix #""])
  (regexp-match-positions* pattern (port->bytes (peeking-input-port in)) start end prefix))

;; An ephemeron never loses its value.
(struct ephemeron (key content))
(define make-ephemeron ephemeron)
(define (ephemeron-value e [gone #f] [retained #f]) (ephemeron-content e))

(struct phantom-bytes ())
(define (make-phantom-bytes size) (phantom-bytes))
(define (set-phantom-bytes! phantom size) (void))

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
