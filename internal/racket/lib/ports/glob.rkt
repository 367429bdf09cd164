;; file/glob. A pattern is split at its slashes, and each piece becomes a regular expression for one name.

(define glob/c (flat-named-contract 'glob/c (lambda (v) (or (path-string? v) (sequence? v)))))
(define glob-capture-dotfiles? (make-parameter #f))

(define (glob-quote pattern)
  (define quoted (regexp-replace* #rx"[][*?{},]" (~a pattern) "\\\\&"))
  (if (path? pattern) (string->path quoted) quoted))

;; The patterns without braces that a pattern, or a sequence of them, stands for.
(define (alternatives pattern)
  (match (and (path-string? pattern) (regexp-match #px"^((?:\\\\.|[^\\\\])*)\\{((?:\\\\.|[^\\\\{}])*)\\}(.*)$" (~a pattern)))
    [(list _ before choices after)
     (append-map (lambda (choice) (alternatives (string-append before choice after))) (regexp-split #px"(?<!\\\\)," choices))]
    [#f (if (path-string? pattern) (list (~a pattern)) (append-map alternatives (sequence->list pattern)))]))

(define (piece->regexp piece)
  (define (translate token)
    (cond [(equal? token "?") "."]
          [(regexp-match? #rx"^[*]" token) ".*"]
          [(regexp-match? #rx"^\\[." token) token]
          [else (regexp-quote (substring token (sub1 (string-length token))))]))
  (regexp (~a "^" (regexp-replace* #px"\\\\[][*?{},]|\\[[^]]+\\]|[*]+|." piece translate) "$")))

(define (hidden? name) (string-prefix? (~a name) "."))
(define (wild? piece) (regexp-match? #rx"[][*?\\]" piece))
(define (fits? piece name dotfiles?)
  (and (or dotfiles? (hidden? piece) (not (hidden? name))) (regexp-match? (piece->regexp piece) (~a name))))

;; A piece such as a**b stands for a*b, a*/*b and a*/**/*b.
(define (deep? piece) (string-contains? piece "**"))
(define (unfolded piece)
  (match-define (list _ before after) (regexp-match #rx"^(.*?)[*][*]+(.*)$" piece))
  (list (list (~a before "*" after)) (list (~a before "*") (~a "*" after)) (list (~a before "*") "**" (~a "*" after))))

(define (pieces-of path) (string-split (~a (simple-form-path path)) "/" #:repeat? #t))

(define (glob pattern #:capture-dotfiles? [dotfiles? (glob-capture-dotfiles?)])
  (define (entries directory piece)
    (for/list ([name (if (directory-exists? directory) (directory-list directory) '())] #:when (fits? piece name dotfiles?))
      (build-path directory name)))
  (define (below path) (append-map (lambda (p) (cons p (if (link-exists? p) '() (below p)))) (entries path "*")))
  (define (search path pieces)
    (match pieces
      ['() (if (file-or-directory-type path) (list path) '())]
      ['("**") (below path)]
      [(cons "**" rest) (append-map (lambda (p) (search p rest)) (filter directory-exists? (below path)))]
      [(cons (? deep? piece) rest) (append-map (lambda (one) (search path (append one rest))) (unfolded piece))]
      [(cons (? wild? piece) rest) (append-map (lambda (p) (search p rest)) (entries path piece))]
      [(cons piece rest) (search (build-path path piece) rest)]))
  (for*/list ([one (alternatives pattern)]
              [found (search (string->path "/") (pieces-of one))]
              #:when (or (directory-exists? found) (not (string-suffix? one "/"))))
    found))

(define (in-glob pattern #:capture-dotfiles? [dotfiles? (glob-capture-dotfiles?)])
  (in-list (glob pattern #:capture-dotfiles? dotfiles?)))

(define (glob-match? pattern path #:capture-dotfiles? [dotfiles? (glob-capture-dotfiles?)])
  (define (matches? pieces names)
    (cond [(or (null? pieces) (null? names)) (and (null? pieces) (null? names))]
          [(equal? (car pieces) "**")
           (and (fits? "*" (car names) dotfiles?) (or (matches? (cdr pieces) (cdr names)) (matches? pieces (cdr names))))]
          [(deep? (car pieces)) (ormap (lambda (one) (matches? (append one (cdr pieces)) names)) (unfolded (car pieces)))]
          [else (and (fits? (car pieces) (car names) dotfiles?) (matches? (cdr pieces) (cdr names)))]))
  (for/or ([one (alternatives pattern)]) (matches? (pieces-of one) (pieces-of path))))
