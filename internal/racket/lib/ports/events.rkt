;; The events of racket/port. Each is an operation that either finishes at once or consumes nothing.

(define-syntax-rule (define-event (name argument ...) operation)
  (define (name argument ...) (port-operation-evt (lambda () operation))))

(define (eof-evt in) (port-operation-evt (lambda () (and (eof-object? (peek-byte in)) (read-byte in)))))
(define-event (read-bytes-evt n in) (read-bytes n in))
(define-event (read-bytes!-evt buffer in) (read-bytes! buffer in))
(define-event (read-bytes-avail!-evt buffer in) (read-bytes-avail! buffer in))
(define-event (read-string-evt n in) (read-string n in))
(define-event (read-string!-evt buffer in) (read-string! buffer in))
(define (read-line-evt in [mode 'linefeed]) (port-operation-evt (lambda () (read-line in mode))))
(define (read-bytes-line-evt in [mode 'linefeed]) (port-operation-evt (lambda () (read-bytes-line in mode))))
(define-event (regexp-match-evt pattern in) (regexp-try-match pattern in))

;; One that peeks is never ready after progress.
(define-syntax-rule (define-peeking-event name peek)
  (define (name what skip progress in)
    (port-operation-evt (lambda () (and (not (progress-made? progress)) (peek what skip in))))))
(define-peeking-event peek-bytes-evt peek-bytes)
(define-peeking-event peek-bytes!-evt peek-bytes!)
(define-peeking-event peek-bytes-avail!-evt (lambda (buffer skip in) (peek-bytes-avail! buffer skip #f in)))
(define-peeking-event peek-string-evt peek-string)
(define-peeking-event peek-string!-evt peek-string!)
