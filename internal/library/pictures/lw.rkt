;; Helpers for the authors of rewriters. Positions are kept as Redex keeps them, though the
;; typesetter reads none.
(define (build-lw e line line-span column column-span)
  (lw e line line-span column column-span #f #f))

(define (just-before e next)
  (build-lw e (lw-line next) 0 (lw-column next) 0))

(define (just-after e previous)
  (build-lw e (+ (lw-line previous) (lw-line-span previous)) 0 (+ (lw-column previous) (lw-column-span previous)) 0))

(define (fill-between e previous next)
  (define start (just-after e previous))
  (set-lw-line-span! start (max 0 (- (lw-line next) (lw-line start))))
  (set-lw-column-span! start (max 0 (- (lw-column next) (lw-column start))))
  start)

(define-syntax-rule (to-lw form) (to-lw/stx (quote-syntax form)))

(define (to-lw/stx form [unquoted? #f])
  (define line (or (syntax-line form) 0))
  (define column (or (syntax-column form) 0))
  (define (leaf e) (lw e line 0 column (or (syntax-span form) 0) unquoted? #f))
  (define (mark text line column) (lw text line 0 column (string-length text) unquoted? #f))
  (define (mark-after text previous)
    (mark text (+ (lw-line previous) (lw-line-span previous)) (+ (lw-column previous) (lw-column-span previous))))
  ;; As in Redex, a list ends where its last part does, and a closing parenthesis follows at once.
  (define (whole parts)
    (define end (mark-after "" (last parts)))
    (lw parts line (- (lw-line end) line) column (max 0 (- (lw-column end) column)) unquoted? #f))
  (define (prefixed text inner inner-unquoted?) (whole (list (mark text line column) 'spring (to-lw/stx inner inner-unquoted?))))
  (define (items previous rest close)
    (define (continue part rest) (cons part (items part rest close)))
    (cond [(null? rest) (list (mark-after close previous))]
          [(pair? rest) (continue (to-lw/stx (car rest) unquoted?) (cdr rest))]
          [(syntax->list rest) => (lambda (rest) (items previous rest close))]
          [else (cons (mark-after " . " previous) (continue (to-lw/stx rest unquoted?) '()))]))
  (define e (syntax-e form))
  (define parts (syntax->list form))
  (define head (and parts (= (length parts) 2) (syntax-e (car parts))))
  (cond [(memq head '(unquote unquote-splicing)) (prefixed "" (cadr parts) #t)]
        [(eq? head 'term) (prefixed "" (cadr parts) #f)]
        [(eq? head 'quote) (prefixed "'" (cadr parts) unquoted?)]
        [(or (pair? e) (null? e))
         (define-values (open close)
           (case (syntax-property form 'paren-shape)
             [(#\[) (values "[" "]")]
             [(#\{) (values "{" "}")]
             [else (values "(" ")")]))
         (define opening (mark open line column))
         (whole (cons opening (items opening e close)))]
        [(symbol? e) (leaf e)]
        [(string? e) (leaf (format "“~a”" e))]
        [else (leaf (format "~s" (syntax->datum form)))]))
