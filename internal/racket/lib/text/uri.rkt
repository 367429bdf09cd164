;; net/uri-codec and net/url-structs.

(define ((encoder kept [space "%20"]) text)
  (define (encode byte)
    (define c (integer->char byte))
    (cond [(and (< byte 128) (or (char-alphabetic? c) (char-numeric? c) (string-contains? kept (string c)))) (string c)]
          [(char=? c #\space) space]
          [else (~a "%" (~r byte #:base '(up 16) #:min-width 2 #:pad-string "0"))]))
  (string-append* (map encode (bytes->list (string->bytes/utf-8 text)))))

(define (uri-decode text)
  (define (decode _ digits) (bytes (string->number (bytes->string/latin-1 digits) 16)))
  (bytes->string/utf-8 (regexp-replace* #px#"%([[:xdigit:]]{2})" (string->bytes/utf-8 text) decode) #\uFFFD))

(define uri-encode (encoder "-_.!~*'()"))
(define uri-path-segment-encode (encoder "-_.!~*'()@+,=$&:"))
(define uri-userinfo-encode (encoder "-_.!~*'()+,=$&:;"))
(define uri-unreserved-encode (encoder "-_.~"))
(define uri-path-segment-unreserved-encode (encoder "-_.~@+,=$&:"))
(define form-urlencoded-encode (encoder "-_.*" "+"))
(define (form-urlencoded-decode text) (uri-decode (string-replace text "+" " ")))

(define current-alist-separator-mode (make-parameter 'amp-or-semi))

(define (alist->form-urlencoded entries)
  (string-join (for/list ([entry entries])
                 (~a (form-urlencoded-encode (symbol->string (car entry))) (if (cdr entry) (~a "=" (form-urlencoded-encode (cdr entry))) "")))
               (if (memq (current-alist-separator-mode) '(semi semi-or-amp)) ";" "&")))

(define (form-urlencoded->alist text)
  (define separator (case (current-alist-separator-mode) [(amp) #rx"&"] [(semi) #rx";"] [else #rx"[&;]"]))
  (for/list ([field (if (equal? text "") '() (regexp-split separator text))])
    (match-define (list _ key content) (regexp-match #rx"^([^=]*)(?:=(.*))?$" field))
    (cons (string->symbol (form-urlencoded-decode key)) (and content (form-urlencoded-decode content)))))

(define-struct url (scheme user host port path-absolute? path query fragment) #:mutable #:transparent)
(define-struct path/param (path param) #:transparent)
