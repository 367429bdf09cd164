;; Ports made from other ports.

;; These answer as a custom port's procedures should: with an event, if the port has nothing yet.
(define (peek-some buffer skip in [end (bytes-length buffer)])
  (define (available?) (and (peek-byte-or-special in skip #f 'special) 0))
  (define n (peek-bytes-avail!* buffer skip #f in 0 end))
  (if (eqv? n 0) (port-operation-evt available?) n))
(define (read-some buffer in [end (bytes-length buffer)])
  (define n (read-bytes-avail!* buffer in 0 end))
  (if (eqv? n 0) (wrap-evt in (lambda (_) 0)) n))
(define (size-of result) (cond [(number? result) result] [(procedure? result) 1] [else 0]))

(define ((closing close? port)) (when close? (if (input-port? port) (close-input-port port) (close-output-port port))))

(define (transplant-input-port in locate position [close? #t] [count-lines! void] #:name [name (object-name in)])
  (make-input-port name in in (closing close? in) (and (port-provides-progress-evts? in) void) void locate count-lines! position))
(define (transplant-output-port out locate position [close? #t] [count-lines! void] #:name [name (object-name out)])
  (make-output-port name out out (closing close? out) (and (port-writes-special? out) out) (and (port-writes-atomic? out) void) #f
                    locate count-lines! position))

(define ((duplicating transplant) port [close? #f])
  (transplant port (lambda () (port-next-location port)) port close? (lambda () (port-count-lines! port))))
(define dup-input-port (duplicating transplant-input-port))
(define dup-output-port (duplicating transplant-output-port))

;; The new port's location moves as the old one's does.
(define ((relocating transplant) port line column position [close? #t] #:name [name (object-name port)])
  (define-values (line0 column0 position0) (port-next-location port))
  (define (moved start from now) (and start from now (+ start (- now from))))
  (define (locate)
    (define-values (l c p) (port-next-location port))
    (values (moved line line0 l) (if (equal? l line0) (moved column column0 c) (and column c)) (moved position position0 p)))
  (transplant port locate position close? #:name name))
(define relocate-input-port (relocating transplant-input-port))
(define relocate-output-port (relocating transplant-output-port))

(define (combine-output a b)
  (define (write-both data start end . _)
    (for/last ([out (list a b)]) (if (= start end) (begin (flush-output out) 0) (write-bytes data out start end))))
  (make-output-port 'tee always-evt write-both (lambda () (close-output-port a) (close-output-port b))))

(define (make-limited-input-port in limit [close? #t])
  (define (read! buffer)
    (define n (if (zero? limit) eof (read-some buffer in (min limit (bytes-length buffer)))))
    (set! limit (- limit (size-of n)))
    n)
  (define (peek! buffer skip _) (if (>= skip limit) eof (peek-some buffer skip in (min (- limit skip) (bytes-length buffer)))))
  (make-input-port (object-name in) read! peek! (closing close? in) void void #f void in))

;; It takes a block at a time, and so does not notice at once that the original has moved on.
(define (peeking-input-port in [name (object-name in)] [skip 0] #:init-position [position 1])
  (define-values (block sink) (make-pipe))
  (define (read! buffer)
    (define unbuffered? (eq? (file-stream-buffer-mode port) 'none))
    (define space (and (not (byte-ready? block)) (make-bytes (if unbuffered? (bytes-length buffer) 4096))))
    (define n (if space (peek-some space skip in) 0))
    (set! skip (+ skip (size-of n)))
    (cond [(number? n) (write-bytes (or space #"") sink 0 n) (read-bytes-avail! buffer block)]
          [else n]))
  (define port (make-input-port name read! #f void #f #f #f void position))
  port)

(define (input-port-append close? #:name [name #f] . ins)
  (define (read! buffer)
    (define n (if (null? ins) eof (read-some buffer (car ins))))
    (cond [(and (eof-object? n) (pair? ins)) ((closing close? (car ins))) (set! ins (cdr ins)) (read! buffer)]
          [else n]))
  (make-input-port (or name (map object-name ins)) read! #f (lambda () (when close? (for-each close-input-port ins))) void void))

(define (merge-input a b [limit 4096])
  (define-values (in out) (make-pipe-with-specials limit))
  (define copiers (for/list ([source (list a b)]) (thread (lambda () (copy-port source out)))))
  (thread (lambda () (for-each thread-wait copiers) (close-output-port out)))
  in)

(define (make-input-port/read-to-peek name read! peek close [locate #f] [count-lines! void] [position 1] . _)
  (make-input-port name read! #f close void void locate count-lines! position))

(define (filter-read-input-port in wrap-read wrap-peek [close? #t])
  (make-input-port (object-name in)
                   (lambda (buffer) (wrap-read buffer (read-some buffer in)))
                   (lambda (buffer skip evt) (wrap-peek buffer skip evt (peek-some buffer skip in)))
                   (closing close? in) void void (lambda () (port-next-location in)) (lambda () (port-count-lines! in)) in))

(define (special-filter-input-port in replace [close? #t])
  (define (filtered buffer n) (if (procedure? n) (replace n buffer) n))
  (filter-read-input-port in filtered (lambda (buffer skip evt n) (filtered buffer n)) close?))

;; Encodings

(define (converter-for who from to)
  (or (bytes-open-converter from to) (error who "could not create converter from ~e to ~e" from to)))

;; Returns a procedure that converts a piece of a stream, or eof, and keeps an unfinished character for the next.
(define (piecewise converter on-error)
  (define pending #"")
  (lambda (piece)
    (let loop ([data (if (bytes? piece) (bytes-append pending piece) pending)] [done #""])
      (define-values (out used status) (bytes-convert converter data))
      (set! pending (subbytes data used))
      (if (or (eq? status 'error) (and (eq? status 'aborts) (eof-object? piece)))
          (loop (subbytes pending 1) (bytes-append done out (on-error)))
          (bytes-append done out)))))

(define (convert-stream from in to out)
  (define convert
    (piecewise (converter-for 'convert-stream from to) (lambda () (error 'convert-stream "input stream is not a valid encoding"))))
  (write-bytes (convert (port->bytes in)) out)
  (void (convert eof)))

(define (reencode-input-port in encoding [substitute #f] [close? #f] [name (object-name in)] [newlines? #f]
                             [fail (lambda (message port) (error 'reencode-input-port "~a: ~e" message port))])
  (define convert
    (piecewise (converter-for 'reencode-input-port encoding "UTF-8")
               (lambda () (or substitute (fail "decoding error in input stream" in)))))
  (define-values (converted sink) (make-pipe))
  (define after-return? #f)
  (define (put! data)
    (define rest (if (and after-return? (regexp-match? #rx#"^\n" data)) (subbytes data 1) data))
    (unless (equal? data #"") (set! after-return? (and newlines? (regexp-match? #rx#"\r$" data))))
    (write-bytes (if newlines? (regexp-replace* #rx#"\r\n?|\302\205|\342\200\250" rest #"\n") rest) sink))
  (define (read! buffer)
    (cond [(byte-ready? converted) (read-bytes-avail! buffer converted)]
          [else (match (read-some buffer in)
                  [(? number? n) (put! (convert (subbytes buffer 0 n))) (read! buffer)]
                  [(? eof-object?) (put! (convert eof)) (close-output-port sink) (read! buffer)]
                  [other other])]))
  (make-input-port name read! #f (closing close? in)))

(define (reencode-output-port out encoding [substitute #f] [close? #f] [name (object-name out)] [newline #f]
                              [fail (lambda (message port) (error 'reencode-output-port "~a: ~e" message port))])
  (define convert
    (piecewise (converter-for 'reencode-output-port "UTF-8" encoding)
               (lambda () (or substitute (fail "error decoding output to stream" out)))))
  (define (write! data start end . _)
    (define piece (subbytes data start end))
    (write-bytes (convert (if newline (regexp-replace* #rx#"\n" piece (lambda (_) newline)) piece)) out)
    (when (= start end) (flush-output out))
    (- end start))
  (make-output-port name out write! (closing close? out)))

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
