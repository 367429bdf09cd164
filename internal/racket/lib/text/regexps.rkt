;; Variants of regexp-match that peek or report where they ended.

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
