;; Reading into buffers, and ports made from other ports. No port has special values.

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
(define read-bytes-avail! read-bytes!)
(define read-bytes-avail!* read-bytes!)
(define (peek-bytes-avail! buffer skip [progress #f] . more) (apply peek-bytes! buffer skip more))
(define peek-bytes-avail!* peek-bytes-avail!)
(define write-bytes-avail write-bytes)
(define write-bytes-avail* write-bytes)

(define (read-char-or-special [in (current-input-port)] . _) (read-char in))
(define (read-byte-or-special [in (current-input-port)] . _) (read-byte in))
(define (peek-char-or-special [in (current-input-port)] [skip 0] . _) (peek-char in skip))
(define (peek-byte-or-special [in (current-input-port)] [skip 0] . _) (peek-byte in skip))
(define (file-position* port) (file-position port))
(define (port-writes-special? port) #f)
(define (port-writes-atomic? port) #f)
(define (port-provides-progress-evts? port) #f)

(define (call-with-default-reading-parameterization thunk)
  (parameterize ([read-case-sensitive #t] [read-decimal-as-inexact #t] [read-accept-reader #f] [read-accept-lang #t])
    (thunk)))

(define (dup-input-port in [close? #f])
  (make-input-port (object-name in) in #f (lambda () (when close? (close-input-port in)))))
(define (dup-output-port out [close? #f])
  (make-output-port (object-name out) always-evt out (lambda () (when close? (close-output-port out)))))

(define (combine-output a b)
  (make-output-port 'tee always-evt
                    (lambda (data start end . _) (write-bytes data a start end) (write-bytes data b start end))
                    void))

(define (make-limited-input-port in limit [close? #t])
  (define (read! buffer)
    (define n (if (zero? limit) eof (read-bytes! buffer in 0 1)))
    (unless (eof-object? n) (set! limit (- limit n)))
    n)
  (make-input-port (object-name in) read! #f (lambda () (when close? (close-input-port in)))))

(define (peeking-input-port in [name (object-name in)] [skip 0] #:init-position [position 1])
  (define next (+ (file-position in) skip))
  (define (read! buffer)
    (define n (peek-bytes! buffer (max 0 (- next (file-position in))) in 0 1))
    (unless (eof-object? n) (set! next (add1 (max next (file-position in)))))
    n)
  (make-input-port name read! #f void))

(define (make-input-port/read-to-peek name read! peek close . _) (make-input-port name read! #f close))

(define (filter-read-input-port in wrap-read wrap-peek [close? #t])
  (make-input-port (object-name in) (lambda (buffer) (wrap-read buffer (read-bytes! buffer in 0 1))) #f
                   (lambda () (when close? (close-input-port in)))))

(define ((relocating dup) port line column position [close? #t] #:name [name #f])
  (define new (dup port close?))
  (port-count-lines! new)
  (set-port-next-location! new line column position)
  new)
(define relocate-input-port (relocating dup-input-port))
(define relocate-output-port (relocating dup-output-port))

(define ((reencoding who dup) port encoding [substitute #f] [close? #f] . _)
  (unless (string-ci=? encoding "utf-8")
    (raise (exn:fail:unsupported (format "~a: the encoding ~a is not supported by reduct" who encoding) (current-continuation-marks))))
  (dup port close?))
(define reencode-input-port (reencoding 'reencode-input-port dup-input-port))
(define reencode-output-port (reencoding 'reencode-output-port dup-output-port))

;; A tentative port collects text, and escapes once a line is too long.
(define tentative (make-hasheq))
(define (make-tentative-pretty-print-output-port out width overflow)
  (define text (open-output-string))
  (define (write! data start end . _)
    (write-bytes data text start end)
    (when (> (string-length (last (string-split (get-output-string text) "\n" #:trim? #f))) width) (overflow))
    (- end start))
  (define port (make-output-port 'tentative always-evt (lambda (data start end . _) (if (= start end) 0 (write! data start end))) void))
  (hash-set! tentative port text)
  port)
(define (tentative-pretty-print-port-cancel port) (hash-remove! tentative port))
(define (tentative-pretty-print-port-transfer port out)
  (write-string (get-output-string (hash-ref tentative port)) out)
  (tentative-pretty-print-port-cancel port))
