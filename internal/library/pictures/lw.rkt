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
  (define span (or (syntax-span form) 0))
  (define (whole e) (lw e line 0 column span unquoted? #f))
  (define (mark text offset) (lw text line 0 (+ column offset) (string-length text) unquoted? #f))
  (define (prefixed text inner unquoted?) (whole (list (mark text 0) 'spring (to-lw/stx inner unquoted?))))
  (define (items rest)
    (cond [(null? rest) '()]
          [(pair? rest) (cons (to-lw/stx (car rest) unquoted?) (items (cdr rest)))]
          [(syntax->list rest) => items]
          [else (list (mark " . " 0) (to-lw/stx rest unquoted?))]))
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
         (whole (append (list (mark open 0)) (items e) (list (mark close (max 0 (- span 1))))))]
        [(symbol? e) (whole e)]
        [(string? e) (whole (format "“~a”" e))]
        [else (whole (format "~s" (syntax->datum form)))]))
