;; The part of Scribble that models compute with. The structures are real, and the rest makes empty ones.

(define (is? kind v) ((graphics-structure (format "~a?" kind)) v))
(define (made kind . fields) (apply (graphics-structure (format "make-~a" kind)) fields))
(define (part-of kind field v) ((graphics-structure (format "~a-~a" kind field)) v))

(define stand-in-plain (made 'style #f '()))
(define (stand-in-document kind)
  (case kind
    [(style) stand-in-plain]
    [(element content pre-content) (made 'element #f '())]
    [else (made 'paragraph stand-in-plain '())]))

;; What has a type that reduct does not know, such as a pict, may be converted to content.
(define (stand-in-content? v)
  (or (string? v) (symbol? v) (is? 'element v) (is? 'multiarg-element v) (is? 'delayed-element v) (is? 'traverse-element v)
      (graphics-placeholder? v) (convertible? v) (and (list? v) (andmap stand-in-content? v))))
(define (stand-in-block? v)
  (or (graphics-placeholder? v)
      (ormap (lambda (kind) (is? kind v)) '(paragraph table itemization nested-flow compound-paragraph delayed-block traverse-block))))
(define ((nested item?) v)
  (or (item? v) (and (list? v) (andmap (nested item?) v)) (and (is? 'splice v) ((nested item?) (part-of 'splice 'run v)))))
(define stand-in-pre-content? (nested stand-in-content?))
(define stand-in-pre-flow? (nested (lambda (v) (or (void? v) (stand-in-content? v) (stand-in-block? v)))))
(define stand-in-pre-part? (nested (lambda (v) (or (stand-in-pre-flow? v) (is? 'part v) (is? 'part-start v) (is? 'title-decl v)))))
(define (stand-in-element-style? v) (or (not v) (string? v) (symbol? v) (is? 'style v)))
(define (stand-in-whitespace? v) (and (string? v) (regexp-match? #px"^\\s*$" v)))

(define (stand-in-content->string v . _)
  (cond [(string? v) v]
        [(list? v) (string-append* (map stand-in-content->string v))]
        [(is? 'element v) (stand-in-content->string (part-of 'element 'content v))]
        [else (case v [(mdash) "---"] [(ndash) "--"] [(ldquo rdquo) "\""] [(lsquo rsquo) "'"] [(rarr) "->"] [else ""])]))

(define (stand-in-decode-string text)
  (for/list ([piece (regexp-match* #rx"---|--|``|''|`|'" text #:gap-select? #t)] #:unless (equal? piece ""))
    (case piece [("---") 'mdash] [("--") 'ndash] [("``") 'ldquo] [("''") 'rdquo] [("`") 'lsquo] [("'") 'rsquo] [else piece])))
(define (stand-in-decode-content items)
  (append-map (lambda (v) (if (string? v) (stand-in-decode-string v) (list v))) (flatten items)))
(define (stand-in-decode-flow items)
  (for/list ([v (flatten items)] #:unless (or (void? v) (stand-in-whitespace? v)))
    (if (stand-in-block? v) v (made 'paragraph stand-in-plain (list v)))))

;; A document's forms run for their effects. A name on its own has none, and may be an option of the language.
(define-syntax (document-module-begin stx)
  (with-syntax ([(form ...) (filter-not identifier? (cdr (syntax->list stx)))] [doc (datum->syntax stx 'doc)])
    #'(#%plain-module-begin (define doc (graphics-placeholder 'part)) (provide doc) form ...)))

(define-syntax-rule (stand-in-include-section path) (require (only-in path)))
