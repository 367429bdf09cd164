;; The procedures of racket/port that only combine others.

(define (reading thunk) (lambda (in) (parameterize ([current-input-port in]) (thunk))))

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
  (define buffer (make-bytes 4096))
  (let loop ()
    (define n (read-bytes-avail! buffer in))
    (unless (eof-object? n)
      (define special (and (procedure? n) (n #f #f #f #f)))
      (for ([out (in-list outs)]) (if (procedure? n) (write-special special out) (write-bytes buffer out 0 n)))
      (loop))))

(define (display-lines items [out (current-output-port)] #:separator [separator "\n"])
  (for-each (lambda (item) (display item out) (display separator out)) items))

(define ((reading-into read size copy!) buffer [in (current-input-port)] [start 0] [end (size buffer)])
  (define data (read (- end start) in))
  (cond [(eof-object? data) data]
        [else (copy! buffer start data) (size data)]))
(define ((peeking-into peek size copy!) buffer skip [in (current-input-port)] [start 0] [end (size buffer)])
  ((reading-into (lambda (n in) (peek n skip in)) size copy!) buffer in start end))

(define read-bytes! (reading-into read-bytes bytes-length bytes-copy!))
(define read-string! (reading-into read-string string-length string-copy!))
(define peek-bytes! (peeking-into peek-bytes bytes-length bytes-copy!))
(define peek-string! (peeking-into peek-string string-length string-copy!))

(define (call-with-default-reading-parameterization thunk)
  (with-module-reading-parameterization (lambda () (parameterize ([read-accept-reader #f]) (thunk)))))
