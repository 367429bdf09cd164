#lang racket
(require "report.rkt" xml)
(define (parse text) (read-xml (open-input-string text)))
(define text "<?xml version=\"1.0\"?>\n<!DOCTYPE d PUBLIC \"p\" \"s\">\n<!-- c --><d z='1' a=\"&lt;&#65;\">t&amp;&#955;&nbsp;<e/>\n <![CDATA[<x>]]><!--in--><?p q?><br/></d>\n")
(define d (parse text))
(show (xml->xexpr (document-element d)) (document-prolog d) (document-misc d) (parse "<a b='c'>λ</a>")
      (parameterize ([read-comments #t] [collapse-whitespace #t] [xexpr-drop-empty-attributes #t]) (string->xexpr "<a> x \n y<!--c--><b/></a>"))
      (let ([in (open-input-string "<a/> <b>1</b>")]) (list (element-name (read-xml/element in)) (element-name (document-element (read-xml/document in)))))
      (parameterize ([xml-count-bytes #t]) (source-stop (document-element (parse "<a>λ</a>")))))
(for ([bad '("<a>" "<a></b>" "" "<a b></a>" "<a/><b/>" "<a b=c/>" "<a>&x</a>")])
  (show (with-handlers ([exn:xml? (lambda (e) (car (regexp-match #rx"^[^:]*: [^:]*" (exn-message e))))]) (parse bad))))
(show (parse "<a>") (parse "<a></b>"))
(write-xml d)
(display-xml d)
(define x '(html ((lang "a\"<")) (p "1 < 2" amp 955 (b "x")) (ul (li "a") (li)) (br) (script "a<b")))
(for ([how '(none classic peek scan)]) (display-xml/content (xexpr->xml x) #:indentation how) (newline))
(write-xml/content (xexpr->xml x))
(write-xexpr x #:insert-newlines? #t)
(show (xexpr->string x) (xexpr->xml '(a "b"))
      (parameterize ([empty-tag-shorthand 'always] [current-unescaped-tags html-unescaped-tags]) (xexpr->string x))
      (parameterize ([empty-tag-shorthand 'never]) (xexpr->string '(br))) html-empty-tags
      (map xexpr? (list x "s" 'a 0 '(a ((b c))) '(1) '() (comment "c") (cdata #f #f "d"))) (validate-xexpr x)
      (correct-xexpr? '(a 1.5) void exn:invalid-xexpr-code) (validate-xexpr '(a 1.5))
      (parameterize ([permissive-xexprs #t]) (xml->xexpr (element #f #f 'a '() (list 1.5))))
      (xml->xexpr ((eliminate-whitespace '(a)) (document-element (parse "<a> <b> </b> </a>"))))
      (xml-attribute-encode "<\"&'") (valid-char? 0)
      (map contract-first-order-passes? (list xexpr/c content/c misc/c location/c) (list 1.5 (entity #f #f 'a) 1 #f))
      (match (make-element #f #f 'a (list (make-attribute #f #f 'k "v")) '()) [(element _ _ n (list (attribute _ _ k v)) _) (list n k v)]))

;; The structures
(define-syntax-rule (show-structures [(make argument ...) constructor type is? accessor ...] ...)
  (show (let ([v (make argument ...)]) (list v (equal? v (constructor argument ...)) (struct-type? type) (is? v) (accessor v) ...)) ...))
(define at (make-location 1 0 1))
(define root (make-element at at 'a '() '()))
(define dtd (make-external-dtd "s"))
(show-structures
 [(make-location 1 2 3) location struct:location location? location-line location-char location-offset]
 [(make-source at #f) source struct:source source? source-start]
 [(make-external-dtd "s") external-dtd struct:external-dtd external-dtd? external-dtd-system]
 [(make-external-dtd/public "s" "p") external-dtd/public struct:external-dtd/public external-dtd/public? external-dtd/public-public]
 [(make-external-dtd/system "s") external-dtd/system struct:external-dtd/system external-dtd/system?]
 [(make-document-type 'a dtd #f) document-type struct:document-type document-type? document-type-name document-type-external document-type-inlined]
 [(make-comment "c") comment struct:comment comment? comment-text]
 [(make-p-i #f #f 'p "i") p-i struct:p-i p-i? p-i-target-name p-i-instruction]
 [(make-prolog '() #f '()) prolog struct:prolog prolog? prolog-misc prolog-dtd prolog-misc2]
 [(make-document (prolog '() #f '()) root '()) document struct:document document?]
 [(make-element #f #f 'a '() '()) element struct:element element? element-attributes element-content]
 [(make-attribute #f #f 'k "v") attribute struct:attribute attribute? attribute-name attribute-value]
 [(make-entity #f #f 'e) entity struct:entity entity? entity-text]
 [(make-pcdata #f #f "t") pcdata struct:pcdata pcdata? pcdata-string]
 [(make-cdata #f #f "d") cdata struct:cdata cdata? cdata-string])
(write-xml (document (prolog '() (document-type 'a (external-dtd/public "s" "p") #f) '()) root (list (comment "end"))))
(show (exn:invalid-xexpr? 1) (contract-name permissive/c))
