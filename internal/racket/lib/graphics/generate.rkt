#lang racket
;; Prints facts.txt: what kind of thing each name of the graphics libraries is, and what kinds of
;; result it has, according to the installed Racket and the signatures in its manuals. See facts.go.
(require scribble/blueboxes scribble/xref setup/xref racket/struct-info)

(define libraries (map string->symbol (vector->list (current-command-line-arguments))))
(define signatures (make-blueboxes-cache #t))
(define index (load-collections-xref))
(define (documentation tag)
  (map (λ (line) (string-replace line "\u00A0" " ")) (or (and tag (fetch-blueboxes-strs tag #:blueboxes-cache signatures)) '(""))))

;; The result contracts that follow the first arrow in a signature.
(define (results lines)
  (define start (memf (λ (line) (regexp-match? #px"(^|\\)\\s*) -> " line)) lines))
  (define continued (if start (takef (cdr start) (λ (line) (regexp-match? #px"^    " line))) '()))
  (if start (read-all (string-join (cons (cadr (regexp-match #px" -> (.*)" (car start))) continued))) '(any)))
(define (read-all text) (with-handlers ([exn:fail:read? (λ (_) '(any))]) (port->list read (open-input-string text))))

(define (kind contract)
  (match contract
    [(or 'void? 'void) 'void]
    [(or 'boolean? #f 'false/c) ''#f]
    [(or 'string? 'label-string?) ''""]
    ['bytes? ''#""]
    ['symbol? ''placeholder]
    [(or 'list? (cons (or 'listof 'treeof) _)) ''()]
    [(list 'quote _) contract]
    [(list 'is-a?/c (? symbol? type)) `(object ,type)]
    [(cons (or 'real-in 'integer-in 'between/c '>=/c '>/c) _) ''1]
    [(list 'if _ then _) (kind then)]
    [(list* 'or/c options)
     (if (ormap (λ (o) (memq o '(path? path-string?))) options) ''#f (kind (car (append (remq* '(#f false/c) options) '(#f)))))]
    [(list* 'and/c first _) (kind first)]
    [(list* 'list/c parts) `(list ,@(map kind parts))]
    [(? symbol? (app symbol->string (regexp #rx"real|integer|number|rational|natural|byte|positive"))) ''1]
    [(? symbol? (app symbol->string (regexp #rx"^(.*)[?]$" (list _ name)))) (string->symbol name)]
    [_ 'pict]))

(define (plain? v)
  (and (let data? ([v v])
         (if (pair? v) (and (data? (car v)) (data? (cdr v))) (ormap (λ (is?) (is? v)) (list null? real? string? boolean? symbol? char?))))
       (< (string-length (~s v)) 600)))
(define (described v otherwise)
  (cond [(plain? v) `',v] [(list? v) ''()]
        [(and (procedure? v) (procedure-arity-includes? v 0) (real? (attempt v))) `(thunk ',(v))] [else otherwise]))
(define (attempt thunk) (with-handlers ([exn:fail? void]) (thunk)))

(define types '())
(define (supertypes v)
  (for/list ([entry (reverse types)]
             #:unless (eq? (cdr entry) v)
             #:when ((cond [(class? (cdr entry)) subclass?] [(class? v) implementation?] [else interface-extension?]) v (cdr entry)))
    (car entry)))

(define (fact name v lines)
  (define own (or (memf (λ (line) (regexp-match? (pregexp (format "^\\(?~a[ )]" (regexp-quote (~a name)))) line)) lines) '("")))
  (define (declared) (kind (car (append (read-all (last (string-split (string-append " " (car own)) " : "))) '(any)))))
  (match (car lines)
    [_ #:when (or (class? v) (interface? v)) (λ () `(,(if (class? v) 'class 'interface) ,@(supertypes v)))]
    [_ #:when (parameter? v) `(parameter ,(described (attempt v) (kind (car (results own)))))]
    ["mixin" '(mixin)]
    ["syntax" (if (real? v) `(constant ',v) '(syntax))]
    ["struct" (match (read (open-input-string (string-join (cdr lines))))
                [(list* 'struct (== name) (? list? fields) _) `(struct #f ,@fields)]
                [(or (list* 'struct (== name) (? symbol? parent) fields _) (list* 'struct (list (== name) parent) fields _))
                 `(struct ,parent ,@fields)]
                [_ #f])]
    [_ #:when (procedure? v) (match (map kind (results own)) ['(pict) #f] [kinds (cons 'procedure kinds)])]
    [_ (match (described v (declared)) ['pict #f] [k (list 'constant k)])]))

(define seen (mutable-set))
(define facts
  (for*/list ([library libraries]
              [namespace (in-value (make-base-empty-namespace))]
              #:when (parameterize ([current-command-line-arguments #()] [current-output-port (open-output-nowhere)])
                       (dynamic-require library #f)
                       (namespace-attach-module (current-namespace) library namespace)
                       (parameterize ([current-namespace namespace]) (namespace-require 'racket/base) (namespace-require library))
                       #t)
              [name (let-values ([(variables macros) (module->exports library)])
                      (sort (for*/list ([group (append variables macros)] #:when (eqv? (car group) 0) [export (cdr group)])
                              (car export)) symbol<?))]
              [tag (in-value (xref-binding->definition-tag index (list library name) #f))]
              #:unless (regexp-match? #rx"racket/(?!draw|gui|snip)" (~a tag))
              #:unless (set-member? seen (cons name tag)))
    (set-add! seen (cons name tag))
    (define v (attempt (λ () (eval name namespace))))
    (when (and (or (class? v) (interface? v)) (not (assq name types))) (set! types (cons (cons name v) types)))
    (list name library (and (or tag (not (void? v))) (fact name v (documentation tag))))))

(print-reader-abbreviations #t)
(define ambiguous (for/set ([group (group-by car facts)] #:when (and (pair? (cdr group)) (ormap third group))) (caar group)))
(for ([entry facts] #:when (or (third entry) (set-member? ambiguous (first entry))))
  (match-define (list name library description) entry)
  (printf "~a\t~a\t~s\n" name library (if (procedure? description) (description) (or description '(procedure pict)))))

(define (methods type) (interface->method-names (if (class? type) (class->interface type) type)))
(for* ([name (sort (remove-duplicates (append-map (compose methods cdr) types)) symbol<?)]
       [entries (in-value (for/list ([tag (fetch-blueboxes-method-tags name #:blueboxes-cache signatures)]
                                     #:when (assq (cadr (caadr tag)) types))
                            (cons (cadr (caadr tag))
                                  (if (memq name '(ok? save-file load-file)) '('#t) (map kind (results (documentation tag)))))))]
       #:unless (andmap (λ (entry) (equal? (cdr entry) '(void))) entries))
  (printf ".~a\t\t~s\n" name
          (if (= 1 (length (remove-duplicates (map cdr entries)))) (list (cons #f (cdar entries))) (sort entries symbol<? #:key car))))
(exit 0)
