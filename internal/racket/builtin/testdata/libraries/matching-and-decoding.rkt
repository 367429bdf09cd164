#lang racket
(require "outcome.rkt")

(show (regexp-match #rx"^b" "ab" 1 #f #f #"a") (regexp-match #rx"(?<=(a))b" "b" 0 #f #f #"a")
      (regexp-match-positions #rx"(?<=(a))b" "b" 0 #f #f #"a") (regexp-match-positions #rx"(?<=é)b" #"cb b" 1 #f #f #"\303\251")
      (regexp-match? #px"\\bb" "b" 0 #f #f #"a") (regexp-match* #rx"^a" "aa" 0 #f #"x") (regexp-split #rx"(?<=x)" "aa" 0 #f #"x")
      (regexp-replace #rx"(?<=x)a" "aa" "b" #"x") (regexp-replace* #rx"(?<=x)a" "aaxa" "b" 0 4 #"x")
      (let ([in (open-input-string "abc")]) (list (regexp-match #rx"(?<=x)a" in 0 #f #f #"x") (read-char in)))
      (regexp-match/end #rx"b" "abc") (regexp-match/end #rx"b" (open-input-string "abc"))
      (regexp-match-peek-positions/end #rx"b" (open-input-string "abc")))

(show (string-grapheme-count "e\u0301a\r\n🇫🇷") (string-grapheme-span "ae\u0301" 1) (string-grapheme-span "" 0))

(define strict (bytes-open-converter "UTF-8" "UTF-8"))
(define lax (bytes-open-converter "UTF-8-permissive" "UTF-8"))
(show (bytes-converter? strict) (bytes-convert strict #"a\316\273") (bytes-convert strict #"a\316") (bytes-convert strict #"a\377b")
      (bytes-convert lax #"a\377b") (bytes-convert strict #"a\316\273" 0 3 (make-bytes 2)) (bytes-convert-end strict)
      (with-output-to-string (λ () (convert-stream "UTF-8" (open-input-string "aλ") "UTF-8" (current-output-port))))
      (bytes-close-converter strict) (bytes-convert strict #""))
