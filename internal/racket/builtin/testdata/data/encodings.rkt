#lang racket
(require "report.rkt" net/uri-codec net/url-structs file/md5 file/sha1 racket/os)
(define ascii (string-append (build-string 95 (lambda (i) (integer->char (+ i 32)))) "λ"))
(for ([encode (list uri-encode uri-path-segment-encode uri-userinfo-encode uri-unreserved-encode uri-path-segment-unreserved-encode form-urlencoded-encode)]
      [decode (list uri-decode uri-path-segment-decode uri-userinfo-decode uri-unreserved-decode uri-path-segment-unreserved-decode form-urlencoded-decode)])
  (show (values (encode ascii) (equal? (decode (encode ascii)) ascii))))
(show (form-urlencoded->alist "a=1+2&b;c=%41=") (alist->form-urlencoded '((a . "x y") (b . #f)))
      (parameterize ([current-alist-separator-mode 'semi]) (alist->form-urlencoded '((a . "1") (b . "2"))))
      (let ([u (make-url "http" #f "host" 80 #t (list (make-path/param "p" '())) '() #f)])
        (set-url-port! u 1)
        (list u (url? u) (map path/param-path (url-path u)))))
(show (md5 "abc") (md5 (open-input-bytes #"") #f) (sha1 (open-input-string "abc")) (bytes->hex-string (sha1-bytes #"")) (hex-string->bytes "0aFF"))

;; Unicode
(define samples (string->list "a\r\n\0\u300\u200d\U1F1E6\u600\u903\u1100\u1160\u11a8\uac00\uac01\U1F600"))
(define (breaks text)
  (for/fold ([state 0] [found '()] #:result (reverse found)) ([c text])
    (define-values (ended? next) (char-grapheme-step c state))
    (values next (cons ended? found))))
(show (map char-grapheme-break-property samples) (filter char-extended-pictographic? (cons #\© samples))
      (map breaks '("ab\u300c" "\r\na" "a\nb" "\U1F600\u200d\U1F600z" "\U1F1E6\U1F1E6\U1F1E6z" "\u1100\u1160\u11a8\u1100"))
      (take (make-known-char-range-list) 4) (string-downcase "ΟΔΟΣ Σ") (string-split "" ""))

;; The system
(define variables (make-environment-variables #"A" #"1" #"B" #"2"))
(show (environment-variables? variables) (environment-variables-set! variables #"B" #f) (environment-variables-names variables)
      (parameterize ([current-environment-variables (environment-variables-copy variables)]) (list (putenv "A" "3") (getenv "A") (getenv "PATH")))
      (environment-variables-ref variables #"A") (list (bytes-environment-variable-name? #"a=") (string-environment-variable-name? "a"))
      (map system-type '(vm gc word)) (list (string? (gethostname)) (string? (system-language+country)) (path? (system-library-subpath)) (symbol? (system-type 'os*))))

(let ([u (url "s" "u" "h" 1 #t (list (path/param "p" '("q"))) '() "f")])
  (for ([change! (list set-url-scheme! set-url-user! set-url-host! set-url-path-absolute?! set-url-fragment!)]) (change! u #f))
  (set-url-query! u '((a . "b")))
  (show (map (lambda (part) (part u)) (list url-scheme url-user url-host url-port url-path-absolute? url-query url-fragment))
        (list (path/param? u) (map path/param-param (url-path u)) (set-url-path! u '()) struct:url struct:path/param)))
