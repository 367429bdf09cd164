;; XML as structures and as X-expressions. As in Racket, a DTD is passed over and name spaces are not interpreted.

(define-struct location (line char offset) #:transparent)
(define-struct source (start stop) #:transparent)
(define-struct external-dtd (system) #:transparent)
(define-struct (external-dtd/public external-dtd) (public) #:transparent)
(define-struct (external-dtd/system external-dtd) () #:transparent)
(define-struct document-type (name external inlined) #:transparent)
(define-struct comment (text) #:transparent)
(define-struct (p-i source) (target-name instruction) #:transparent)
(define-struct prolog (misc dtd misc2) #:transparent)
(define-struct document (prolog element misc) #:transparent)
(define-struct (element source) (name attributes content) #:transparent)
(define-struct (attribute source) (name value) #:transparent)
(define-struct (entity source) (text) #:transparent)
(define-struct (pcdata source) (string) #:transparent)
(define-struct (cdata source) (string) #:transparent)
(struct exn:invalid-xexpr exn:fail (code))
(struct exn:xml exn:fail:read ())

(define html-empty-tags '(param meta link isindex input img hr frame col br basefont base area))
(define html-unescaped-tags '(script style))
(define empty-tag-shorthand (make-parameter html-empty-tags))
(define current-unescaped-tags (make-parameter '()))
(define collapse-whitespace (make-parameter #f))
(define read-comments (make-parameter #f))
(define xml-count-bytes (make-parameter #f))
(define xexpr-drop-empty-attributes (make-parameter #f))
(define permissive-xexprs (make-parameter #f))

(define (valid-char? v)
  (and (exact-integer? v) (or (<= 1 v #xD7FF) (<= #xE000 v #xFFFD) (<= #x10000 v #x10FFFF))))
(define (misc? v) (or (comment? v) (p-i? v)))
(define misc/c (or/c comment? p-i?))
(define location/c (or/c location? symbol? #f))
(define permissive/c (flat-named-contract 'permissive/c (lambda (_) (permissive-xexprs))))
(define content/c (or/c pcdata? element? entity? comment? cdata? p-i? permissive/c))

;; X-expressions

(define (attributes? v) (and (list? v) (andmap pair? v) (or (null? v) (pair? (car v)))))
(define (split-xexpr x) (if (and (pair? (cdr x)) (attributes? (cadr x))) (values (cadr x) (cddr x)) (values '() (cdr x))))

(define (validate-xexpr x)
  (define (invalid culprit format-string)
    (raise (exn:invalid-xexpr (format format-string culprit) (current-continuation-marks) culprit)))
  (cond [(or (string? x) (symbol? x) (valid-char? x) (misc? x) (cdata? x) (pcdata? x)) #t]
        [(and (pair? x) (list? x))
         (unless (symbol? (car x)) (invalid (car x) "Expected a symbol as the element name, given ~s"))
         (define-values (attributes content) (split-xexpr x))
         (for ([a attributes])
           (unless (and (list? a) (= (length a) 2) (symbol? (car a))) (invalid a "Expected an attribute symbol and a value, given ~s"))
           (unless (or (string? (cadr a)) (permissive-xexprs)) (invalid (cadr a) "Expected an attribute value string, given ~s")))
         (andmap validate-xexpr content)]
        [(permissive-xexprs) #t]
        [else (invalid x "Expected a string, symbol, valid numeric entity, comment, processing instruction, or list, given ~s")]))

(define (correct-xexpr? x on-success on-failure)
  ((with-handlers ([exn:invalid-xexpr? (lambda (e) (lambda () (on-failure e)))]) (validate-xexpr x) on-success)))
(define (xexpr? x) (correct-xexpr? x (lambda () #t) (lambda (_) #f)))
(define xexpr/c (flat-named-contract 'xexpr? xexpr?))

(define (xml->xexpr x)
  (cond [(element? x)
         (define attributes
           (for/list ([a (sort (element-attributes x) symbol<? #:key attribute-name)]) (list (attribute-name a) (attribute-value a))))
         (define content (map xml->xexpr (element-content x)))
         (cons (element-name x) (if (and (null? attributes) (xexpr-drop-empty-attributes)) content (cons attributes content)))]
        [(pcdata? x) (pcdata-string x)]
        [(entity? x) (entity-text x)]
        [(or (misc? x) (cdata? x) (permissive-xexprs)) x]
        [else (raise-argument-error 'xml->xexpr "content/c" x)]))

(define (xexpr->xml x)
  (validate-xexpr x)
  (let convert ([x x])
    (cond [(pair? x)
           (define-values (attributes content) (split-xexpr x))
           (element 'racket 'racket (car x) (for/list ([a attributes]) (attribute 'racket 'racket (car a) (cadr a))) (map convert content))]
          [(string? x) (pcdata 'racket 'racket x)]
          [(or (symbol? x) (valid-char? x)) (entity 'racket 'racket x)]
          [else x])))

(define (string->xexpr text) (xml->xexpr (document-element (read-xml (open-input-string text)))))
(define (xexpr->string x) (call-with-output-string (lambda (out) (write-xexpr x out))))

(define (eliminate-whitespace [tags '()] [choose values])
  (define (tidy e)
    (define tight? (choose (and (memq (element-name e) tags) #t)))
    (define (kept? item)
      (cond [(not (and tight? (pcdata? item))) #t]
            [(regexp-match? #px"^\\s*$" (pcdata-string item)) #f]
            [else (error 'eliminate-blanks "Element <~a> is not allowed to contain text ~e" (element-name e) (pcdata-string item))]))
    (struct-copy element e [content (for/list ([item (element-content e)] #:when (kept? item)) (if (element? item) (tidy item) item))]))
  tidy)

;; Writing

(define (escaped special text)
  (regexp-replace* special text (lambda (c) (case c [("<") "&lt;"] [(">") "&gt;"] [("&") "&amp;"] [else "&quot;"]))))
(define (xml-attribute-encode text) (escaped #rx"[<>&\"]" text))

;; indentation is 'none, 'classic (each item on a line), or 'peek or 'scan, which keep an element
;; on one line if its first item, or any, is text.
(define (put x out indentation level [raw? #f] [tag-ends '(">" " />")])
  (define (break level) (unless (eq? indentation 'none) (fprintf out "\n~a" (make-string (* 2 level) #\space))))
  (unless (entity? x) (break level))
  (cond [(element? x)
         (match-define (element _ _ name attributes content) x)
         (fprintf out "<~a" name)
         (for ([a attributes])
           (fprintf out " ~a=\"~a\"" (attribute-name a) (xml-attribute-encode (attribute-value a))))
         (define (text? item) (or (pcdata? item) (entity? item)))
         (define inline? (case indentation [(peek) (or (null? content) (text? (car content)))] [(scan) (ormap text? content)] [else #f]))
         (define shorthand (empty-tag-shorthand))
         (define folded (string->symbol (string-downcase (symbol->string name))))
         (cond [(and (null? content) (or (eq? shorthand 'always) (and (list? shorthand) (memq folded shorthand)))) (display (cadr tag-ends) out)]
               [else (display (car tag-ends) out)
                     (for ([item content])
                       (put item out (if inline? 'none indentation) (add1 level) (memq folded (current-unescaped-tags)) tag-ends))
                     (unless inline? (break level))
                     (fprintf out "</~a>" name)])]
        [(pcdata? x) (display (if raw? (pcdata-string x) (escaped #rx"[<>&]" (pcdata-string x))) out)]
        [(cdata? x) (display (cdata-string x) out)]
        [(entity? x) (fprintf out (if (number? (entity-text x)) "&#~a;" "&~a;") (entity-text x))]
        [(comment? x) (fprintf out "<!--~a-->" (comment-text x))]
        [(p-i? x) (fprintf out "<?~a ~a?>" (p-i-target-name x) (p-i-instruction x))]
        [else (raise-argument-error 'write-xml "content/c" x)]))

(define (write-xml/content x [out (current-output-port)]) (put x out 'none 0))
(define (display-xml/content x [out (current-output-port)] #:indentation [indentation 'classic]) (put x out indentation 0))
(define (write-xexpr x [out (current-output-port)] #:insert-newlines? [newlines? #f])
  (put (xexpr->xml x) out 'none 0 #f (if newlines? '("\n>" "\n/>") '(">" "/>"))))

(define (put-document d out indentation)
  (define (put-all items) (for ([x items]) (put x out 'none 0) (newline out)))
  (match-define (document (prolog before dtd after) root misc) d)
  (put-all before)
  (when dtd
    (fprintf out "<!DOCTYPE ~a" (document-type-name dtd))
    (match (document-type-external dtd)
      [(external-dtd/public system public) (fprintf out " PUBLIC \"~a\" \"~a\"" public system)]
      [(external-dtd/system system) (fprintf out " SYSTEM \"~a\"" system)]
      [_ (void)])
    (display ">\n" out))
  (put-all after)
  (put root out indentation 0)
  (put-all misc))
(define (write-xml d [out (current-output-port)]) (put-document d out 'none))
(define (display-xml d [out (current-output-port)] #:indentation [indentation 'classic]) (put-document d out indentation))

;; Reading

(define (here in) (call-with-values (lambda () (port-next-location in)) location))
(define (place at)
  (if (location-line at) (format "~a.~a/~a" (location-line at) (location-char at) (location-offset at)) (~a (location-offset at))))
(define (fail in at message)
  (raise (exn:xml (~a "read-xml: " message) (current-continuation-marks)
                  (list (srcloc (object-name in) (location-line at) (location-char at) (location-offset at) 1)))))
(define (lex-error in . message) (fail in (here in) (format "lex-error: at position ~a: ~a" (place (here in)) (apply format message))))

(define (take pattern in) (match (regexp-try-match pattern in) [#f #f] [found (bytes->string/utf-8 (last found) #\uFFFD)]))
(define (skip-space in) (take #px"^\\s*" in))
(define (read-name in) (string->symbol (or (take #px"^(?:\\p{L}|[_:])(?:\\p{L}|\\p{N}|[-_:.])*" in) (lex-error in "expected name, received ~e" (read-char in)))))
(define (up-to ending in)
  (or (take (regexp (~a "^(.*?)" (regexp-quote ending))) in) (lex-error in "unexpected eof")))

;; What follows an ampersand: a name or a number.
(define (read-reference in)
  (begin0 (cond [(take #px"^#x([[:xdigit:]]+)" in) => (lambda (digits) (string->number digits 16))]
                [(take #px"^#(\\d+)" in) => string->number]
                [else (read-name in)])
          (unless (take #rx"^;" in) (lex-error in "expected ; at the end of an entity"))))
(define (predefined reference) (case reference [(amp) "&"] [(lt) "<"] [(gt) ">"] [(quot) "\""] [(apos) "'"] [else #f]))

(define (read-attribute in)
  (define start (here in))
  (define name (read-name in))
  (unless (take #px"^\\s*=\\s*" in) (lex-error in "expected = in attribute ~a" name))
  (define quotation (or (take #rx"^[\"']" in) (lex-error in "attribute values must be in ''s or in \"\"s")))
  (define (expand whole inside)
    (define reference (read-reference (open-input-string inside)))
    (cond [(predefined reference)] [(valid-char? reference) (string (integer->char reference))] [else whole]))
  (define text (regexp-replace* #rx"&([^;]*;)" (up-to quotation in) expand))
  (attribute start (here in) name text))

(define (read-element in start)
  (define name (read-name in))
  (define attributes
    (let loop ()
      (skip-space in)
      (if (regexp-match-peek #px"^(?:[/>]|$)" in) '() (let ([a (read-attribute in)]) (cons a (loop))))))
  (define (finish content) (element start (here in) name attributes content))
  (cond [(take #rx"^/>" in) (finish '())]
        [(take #rx"^>" in)
         (define tag (format "[~a ~a]" (place start) (place (here in))))
         (let loop ([content '()])
           (match (read-item in)
             [(? eof-object?) (fail in start (format "parse-error: unclosed `~a' tag at ~a" name tag))]
             [(end-tag _ _ (== name)) (finish (reverse content))]
             [(end-tag from to other)
              (fail in start (format "parse-error: start tag `~a' at ~a doesn't match end tag `~a' at [~a ~a]" name tag other (place from) (place to)))]
             [item (loop (cons item content))]))]
        [else (lex-error in "expected / or > to close tag `~a'" name)]))

(struct end-tag source (name))

(define (skip-document-type in)
  (unless (take #px"^(?:\"[^\"]*\"|'[^']*'|\\[.*?\\]|[^>])*>" in) (lex-error in "expected > to close the document type"))
  'document-type)

(define (read-item in)
  (define start (here in))
  (define (located make . fields) (apply make start (here in) fields))
  (cond [(eof-object? (peek-char in)) eof]
        [(take #rx"^[^<&]+" in) => (lambda (text) (located pcdata (if (collapse-whitespace) (regexp-replace* #px"\\s+" text " ") text)))]
        [(take #rx"^&" in)
         (define reference (read-reference in))
         (if (predefined reference) (located pcdata (predefined reference)) (located entity reference))]
        [(take #rx"^<!--" in) (let ([text (up-to "-->" in)]) (if (read-comments) (comment text) (read-item in)))]
        [(take #rx"^<!\\[CDATA\\[" in) (located cdata (~a "<![CDATA[" (up-to "]]>" in) "]]>"))]
        [(take #rx"^<!DOCTYPE" in) (skip-document-type in)]
        [(take #rx"^<[?]" in) (let* ([name (read-name in)] [_ (skip-space in)]) (located p-i name (up-to "?>" in)))]
        [(take #rx"^</" in)
         (define name (read-name in))
         (unless (take #px"^\\s*>" in) (lex-error in "expected > to close ~a's end tag" name))
         (located end-tag name)]
        [else (read-char in) (read-element in start)]))

;; Returns the comments and instructions that come next, and the item after them.
(define (read-misc in)
  (let loop ([found '()])
    (skip-space in)
    (define item (read-item in))
    (cond [(misc? item) (loop (cons item found))]
          [(and (pcdata? item) (regexp-match? #px"^\\s*$" (pcdata-string item))) (loop found)]
          [else (values (reverse found) item)])))

(define (root-element in item)
  (if (element? item) item (fail in (here in) (format "parse-error: expected root element - received ~e" (if (pcdata? item) (pcdata-string item) item)))))

(define (read-xml/document [in (current-input-port)])
  (unless (xml-count-bytes) (port-count-lines! in))
  (define-values (before next) (read-misc in))
  (define-values (after root) (if (eq? next 'document-type) (read-misc in) (values '() next)))
  (document (prolog before #f after) (root-element in root) '()))

(define (read-xml [in (current-input-port)])
  (define start (read-xml/document in))
  (define-values (misc next) (read-misc in))
  (unless (eof-object? next) (fail in (here in) (format "parse-error: extra stuff at end of document ~e" next)))
  (struct-copy document start [misc misc]))

(define (read-xml/element [in (current-input-port)])
  (unless (xml-count-bytes) (port-count-lines! in))
  (skip-space in)
  (root-element in (read-item in)))
