;; Locales, of which there is one, and UTF-8 in byte strings.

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

(define make-shared-bytes make-bytes)
(define shared-bytes bytes)
(define (datum-intern-literal v)
  (cond [(string? v) (string->immutable-string v)] [(bytes? v) (bytes->immutable-bytes v)] [else v]))
