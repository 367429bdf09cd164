;; syntax/module-reader, in which a language says how its files are read, and syntax/readerr.

(define (raise-read-error message source line column position span #:extra-srclocs [extra '()])
  (raise-located exn:fail:read message (cons (srcloc source line column position span) extra)))

(define (raise-read-eof-error message source line column position span)
  (raise-located exn:fail:read:eof message (list (srcloc source line column position span))))

(define (raise-located make message places)
  (match-define (srcloc source line column position _) (car places))
  (define prefix
    (cond [(not (error-print-source-location)) ""]
          [(and line column) (format "~a:~a:~a: " (or source "") line column)]
          [position (format "~a::~a: " (or source "") position)]
          [source (format "~a: " source)]
          [else ""]))
  (raise (make (string-append prefix message) (current-continuation-marks) places)))

(define (read-rest read-one in)
  (let collect ([forms '()])
    (define form (read-one in))
    (if (eof-object? form) (reverse forms) (collect (cons form forms)))))

(define (module-name-for in)
  (define name (object-name in))
  (if (path? name)
      (string->symbol (path->string (path-replace-extension (file-name-from-path name) #"")))
      'anonymous-module))

;; place is the source, line, column and position of the #lang line, or #f if data is wanted.
(define (module-form in language forms place)
  (define body
    (syntax-case forms ()
      [(only) (syntax-case #'only () [(head . _) (eq? (syntax-e #'head) '#%module-begin)] [_ #f]) #'only]
      [_ (cons '#%module-begin forms)]))
  (define whole (datum->syntax #f (list 'module (module-name-for in) language body) (and place (append place '(#f)))))
  (if place whole (syntax->datum whole)))

(define (wrap-read-all language in read-one module-path source line column position)
  (module-form in language (read-rest read-one in) (and module-path (list source line column position))))

(define (make-reader language
                     #:read [read-datum read] #:read-syntax [read-form read-syntax]
                     #:whole-body-readers? [whole? #f] #:wrapper1 [around-body #f] #:wrapper2 [around-port #f]
                     #:module-wrapper [around-module #f] #:language-info [language-info #f] #:info [info #f])
  ;; A wrapper is also told whether syntax is being read, if it takes one more argument.
  (define (through wrapper syntax? . operands)
    (cond [(not wrapper) (apply (last operands) (drop-right operands 1))]
          [(procedure-arity-includes? wrapper (add1 (length operands))) (apply wrapper (append operands (list syntax?)))]
          [else (apply wrapper operands)]))
  (lambda (in place)
    (define syntax? (and place #t))
    (define (read-one in) (if place (read-form (car place) in) (read-datum in)))
    (define (read-module in)
      (define path (if (procedure? language) (language-path language in place) language))
      (define (read-body) (if whole? (read-one in) (read-rest read-one in)))
      (define (wrapped) (module-form in path (through around-body syntax? read-body) place))
      (through around-module syntax? wrapped))
    (through around-port syntax? in read-module)))

(define (language-path language in place)
  (if (procedure-arity-includes? language 1) (language in) (language)))

(define (make-info info)
  (define (standard key default) default)
  (lambda (key default)
    (cond [(not info) default]
          [(procedure-arity-includes? info 3) (info key default standard)]
          [else (info key standard)])))

(define-syntax (reader-module-begin form)
  (define (finish language options body)
    (unless language (raise-syntax-error 'syntax/module-reader "must specify either a module path, or #:language" form))
    (with-syntax ([(option ...) options] [(body ...) body]
                  [info (cond [(memf (lambda (s) (eq? (syntax-e s) '#:info)) options) => cadr] [else #'#f])])
      #`(#%plain-module-begin
         body ...
         (provide (rename-out [read-data read] [read-forms read-syntax] [describe get-info]))
         (define (reader) (make-reader #,language option ...))
         (define (read-data in [path #f] [line #f] [column #f] [position #f]) ((reader) in #f))
         (define (read-forms source in [path #f] [line #f] [column #f] [position #f])
           ((reader) in (list source line column position)))
         (define (describe in path line column position) (make-info info)))))
  (let parse ([rest (cdr (syntax->list form))] [language #f] [options '()] [first? #t])
    (syntax-case rest ()
      [(#:language e . rest) (parse #'rest #'e options #f)]
      [(key e . rest) (keyword? (syntax-e #'key)) (parse #'rest language (list* #'key #'e options) #f)]
      [(path . rest) first? (parse #'rest #''path options #f)]
      [body (finish language options #'body)])))

(define (lang-reader-module-paths name)
  (define language (string->symbol (bytes->string/latin-1 name)))
  (and (module-path? language)
       (vector `(submod ,language reader) (string->symbol (format "~a/lang/reader" language)))))

;; The readers of a built-in language, which has no module that exports them.
(define (plain-export language name)
  (define reader (make-reader language))
  (case name
    [(read) (lambda (in . _) (reader in #f))]
    [(read-syntax) (lambda (source in [path #f] [line #f] [column #f] [position #f]) (reader in (list source line column position)))]
    [else #f]))

(define (make-meta-reader self description parse-path convert-read convert-read-syntax convert-get-info
                          #:read-spec [read-spec read-word])
  (define (next-export in name)
    (define spec (read-spec in))
    (define paths (and spec (parse-path spec)))
    (unless paths
      (define-values (line column position) (port-next-location in))
      (raise-read-error (format "bad ~a following ~a" description self) (object-name in) line column position #f))
    (define word (and (bytes? spec) (string->symbol (bytes->string/latin-1 spec))))
    (define path
      (cond [(and word (built-in-language? word)) #f]
            [(vector? paths) (or (for/first ([path paths] #:when (module-declared? path #t)) path) (vector-ref paths 0))]
            [else paths]))
    (if path (dynamic-require path name (lambda () #f)) (plain-export word name)))
  (define ((reading name convert required) . operands)
    (define procedure (convert (next-export (list-ref operands (sub1 required)) name)))
    (apply procedure (if (procedure-arity-includes? procedure (length operands)) operands (take operands required))))
  (values (reading 'read convert-read 1)
          (reading 'read-syntax convert-read-syntax 2)
          (lambda (in . operands)
            (define get-info (next-export in 'get-info))
            (convert-get-info (and get-info (apply get-info in operands))))))

(define (built-in-language? name)
  (and (module-path? name) (not (language-reader name)) (module-declared? name #f)))

(define (read-word in)
  (define found (regexp-match #px"^[ \t]+([^\\s]+)" in))
  (and found (cadr found)))
