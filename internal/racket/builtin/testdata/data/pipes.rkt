#lang racket
(require "report.rkt" json)
(define-syntax-rule (with-pipe (in out . options) body ...) (let-values ([(in out) (make-pipe . options)]) (show body ...)))
(define (later . thunks) (thread (lambda () (for ([t thunks]) (sync (system-idle-evt)) (t)))) 'started)

;; Reading waits, and takes no more than it needs.
(with-pipe (in out)
  (char-ready? in) (sync/timeout 0 in) (read-bytes-avail!* (make-bytes 2) in)
  (write-string "(a b) \"s\" abc 12 {\"k\": [1]} x" out) (pipe-content-length in) (read in) (read in)
  (regexp-match #rx"b." in) (regexp-try-match #rx"^z" in) (regexp-match-peek #px"\\d+" in) (read in) (read-json in)
  (regexp-match-peek-immediate #rx"y" in)
  (later (lambda () (display "y" out)) (lambda () (display "z\nlast" out)) (lambda () (close-output-port out)))
  (read-line in) (port->string in) (read-byte in) (sync in) (write-byte 1 out))
(with-pipe (in out 2 'source 'sink)
  (list in out) (write-bytes-avail* #"abc" out) (write-bytes-avail* #"c" out) (sync/timeout 0 out)
  (later (lambda () (write-bytes #"cdefgh" out) (close-output-port out))) (peek-bytes 4 1 in) (read-bytes 20 in))

;; Events
(with-pipe (in out)
  (sync/timeout 0 (read-bytes-evt 2 in)) (sync (write-bytes-avail-evt #"abcd\316\273f\ngh\nijklmnop" out))
  (sync (read-bytes-evt 2 in)) (sync/timeout 0 (read-bytes-evt 99 in)) (sync (peek-bytes-evt 1 1 #f in))
  (sync (peek-string-evt 3 0 #f in)) (sync (read-string-evt 1 in)) (sync (read-line-evt in)) (sync (read-bytes-line-evt in))
  (sync (peek-bytes!-evt (make-bytes 2) 0 #f in)) (sync (peek-string!-evt (make-string 2) 0 #f in))
  (sync (peek-bytes-avail!-evt (make-bytes 1) 0 #f in)) (sync (read-bytes!-evt (make-bytes 2) in))
  (sync (read-string!-evt (make-string 1) in)) (sync (read-bytes-avail!-evt (make-bytes 1) in))
  (sync (regexp-match-evt #rx"o." in)) (sync/timeout 0 (eof-evt in)) (close-output-port out) (sync (eof-evt in))
  (sync/timeout 0 (port-closed-evt in)) (evt? (sync (port-closed-evt out))))
(let* ([in (open-input-string "abcdef")] [progress (port-progress-evt in)])
  (show (port-provides-progress-evts? in) (progress-evt? progress) (progress-evt? progress (current-input-port))
        (peek-bytes 3 0 in) (sync/timeout 0 progress) (port-commit-peeked 2 progress always-evt in)
        (port-commit-peeked 2 progress always-evt in) (sync progress) (peek-bytes-avail! (make-bytes 1) 0 progress in) (read-char in)))

;; Special values
(let-values ([(in out) (make-pipe-with-specials)])
  (show (port-writes-special? out) (port-writes-special? (current-output-port)) (write-special 1 (open-output-string))
        (display "a" out) (write-special 'x out) (display "(b" out) (write-special-avail* (box 1) out)
        (write-special (make-special-comment 0) out) (display "c)" out) (sync (write-special-evt 'y out)) (write-special 'z out)
        (read-char in) (peek-char in) (peek-char-or-special in) (peek-byte-or-special in 0 #f 'special) (read-char-or-special in)
        (read in) (read-byte-or-special in list) (close-output-port out)
        (port->string (special-filter-input-port in (lambda (special buffer) (bytes-set! buffer 0 63) 1)))))

;; Custom ports
(define (ones buffer . _) (bytes-set! buffer 0 49) 1)
(let ([in (make-input-port 'ones ones ones void)]) (show (peek-string 3 1000 in) (read-string 3 in) (regexp-match #rx"11" in) (file-position in)))
(let* ([answers (list 65 eof (wrap-evt always-evt (lambda (_) 0)) 66 eof)]
       [in (make-input-port 'script
                            (lambda (buffer)
                              (define next (car answers))
                              (set! answers (cdr answers))
                              (cond [(number? next) (bytes-set! buffer 0 next) 1] [else next]))
                            #f (lambda () (displayln "closed")))])
  (show (read-char in) (read-char in) (read-char in) (read-char in) (close-input-port in) (read-char in)))
(let* ([log '()]
       [out (make-output-port 'log always-evt (lambda (data start end . _) (set! log (cons (subbytes data start end) log)) (min 2 (- end start)))
                              void (lambda (v . _) (set! log (cons v log)) #t))])
  (show (write-string "abc" out) (write-special 'v out) (flush-output out) (reverse log) (file-position out) (port-writes-atomic? out)))

;; Derived ports
(let* ([in (open-input-string "0123456789abcdef")] [peeker (peeking-input-port in)] [copy (dup-input-port in)])
  (show (read-string 2 peeker) (read-string 3 in) (read-string 2 peeker) (peek-char copy) (read-char in) (read copy)))
(let* ([in (open-input-string "abc def")] [limited (make-limited-input-port in 2 #f)]) (show (read limited) (read limited) (read in)))
(let* ([in (open-input-string "ab\ncd")] [moved (begin (port-count-lines! in) (relocate-input-port in 10 5 100))])
  (show (port-count-lines! moved) (read-char moved) (port-next-location moved) (read-string 3 moved) (port-next-location moved)))
(let* ([text (open-output-string)] [out (transplant-output-port text (lambda () (values 7 8 9)) 5)])
  (show (port-count-lines! out) (write 'ab out) (port-next-location out) (file-position out) (get-output-string text)))
(show (read (transplant-input-port (open-input-string "(x)") #f 1))
      (port->string (input-port-append #t (open-input-string "a") (open-input-string "b")))
      (sort (string->list (port->string (merge-input (open-input-string "a") (open-input-string "b")))) char<?)
      (read-string 2 (filter-read-input-port (open-input-string "ab") (lambda (buffer n) (bytes-set! buffer 0 33) n) (lambda (b s e n) n)))
      (port->string (reencode-input-port (open-input-bytes #"\351\r\nb") "latin1" #f #f 'name #t))
      (port->string (reencode-input-port (open-input-bytes #"a\377") "UTF-8" #"?"))
      (call-with-output-bytes (lambda (out) (let ([o (reencode-output-port out "UTF-16BE")]) (display "aλ" o) (flush-output o))))
      (call-with-output-bytes (lambda (out) (convert-stream "ISO-8859-1" (open-input-bytes #"\351") "UTF-8" out)))
      (bytes-convert (bytes-open-converter "UTF-8" "UTF-16") #"a\316") (bytes-open-converter "no" "such")
      (bytes-convert (bytes-open-converter "UTF-8" "ASCII") #"a\316\273") (bytes-convert (bytes-open-converter "cp1252" "UTF-8") #"\200"))

;; Positions
(let ([out (open-output-string)]) (show (display "abcd" out) (file-position out 1) (display "X" out) (file-position out 6) (get-output-bytes out)))
(let ([in (open-input-string "a\r\nb\rc\td")]) (port-count-lines! in) (show (read-string 7 in) (port-next-location in) (port-waiting-peer? in)))
(show (map regexp-max-lookbehind (list #rx"a" #rx"^a" #px"\\ba" #rx"(?<=abc)d" #rx"(?<=.)d" #rx#"(?<=.)d" #rx"(?<=λ)d"))
      (regexp-match/end #rx"b" "abc") (regexp-match-positions/end #rx"b" (open-input-string "abc") 0 #f #f #"" 2) (regexp-match/end #rx"x" "a")
      (regexp-match-peek-positions* #rx"a" (open-input-string "aba")) (regexp-match #rx"a+" (open-input-string "baaa") 0 3)
      (let ([in (open-input-string (~a (make-string 1000 #\λ) "end."))]) (list (regexp-match-positions #rx"λe" in) (regexp-match #rx"^x" in) (read in))))
(let ([in (make-input-port 'ones ones ones void)]) (show (peek-string 2 (expt 2 100) in)))
(with-pipe (in out) (write (current-output-port) out) (read in))

;; Two readers of one pipe lose nothing, however they take turns.
(let*-values ([(in out) (make-pipe)] [(lines) (make-channel)])
  (for ([_ 2]) (thread (lambda () (channel-put lines (read-line in)))))
  (later (lambda () (display "fir" out)) (lambda () (display "st\nsecond\n" out)))
  (show (list->string (sort (string->list (string-append (channel-get lines) (channel-get lines))) char<?))))

;; A writer that wakes during a long primitive gets its turn just as the reader starts to wait.
(let-values ([(in out) (make-pipe)] [(started) (make-semaphore)] [(big) (expt 7 500000)])
  (thread (lambda () (semaphore-post started) (sleep 0.001) (write-byte 1 out)))
  (semaphore-wait started)
  (show (and (number->string big) (read-byte in))))
