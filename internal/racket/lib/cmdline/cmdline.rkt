;; racket/cmdline.

;; Flags that exclude each other share a group, which is #f for one that may be repeated.
(struct option (flags handler help parameters kind group))

(define (options-of entry)
  (define kind (car entry))
  (for/list ([row (in-list (if (memq kind '(multi once-each once-any final)) (cdr entry) '()))])
    (define help (car (caddr row)))
    (option (car row) (cadr row) (if (list? help) help (list help)) (cdr (caddr row)) kind
            (case kind [(once-any) entry] [(once-each) row] [else #f]))))

;; How a usage line shows the arguments that finish takes after the flags' results.
(define (arguments-usage finish names)
  (define optional-from (for/first ([n (in-naturals)] #:when (procedure-arity-includes? finish (add1 n))) n))
  (define repeats? (procedure-arity-includes? finish (+ 2 (length names))))
  (string-append*
   (for/list ([name names] [i (in-naturals)])
     (cond
       [(< i optional-from) (format " <~a>" name)]
       [(and repeats? (= i (sub1 (length names)))) (format " [<~a>] ..." name)]
       [else (format " [<~a>]" name)]))))

(define (option-lines o)
  (define parameters (string-append* (map (lambda (p) (format " <~a>" p)) (option-parameters o))))
  (cons (string-join (map (lambda (f) (string-append f parameters)) (option-flags o)) ", ")
        (map (lambda (line) (string-append "   " line)) (option-help o))))

(define (help-text program table usage)
  (define out (open-output-string))
  (define (say . lines) (for ([line lines]) (displayln line out)))
  (define (texts kind) (append-map cdr (filter (lambda (e) (eq? (car e) kind)) table)))
  (define (exclusive? entry) (and (eq? (car entry) 'once-any) (> (length entry) 2)))
  (say (format "usage: ~a [ <option> ... ]~a" program usage))
  (for ([line (texts 'usage-help)]) (say (string-append "  " line)))
  (say "" "<option> is one of" "")
  (for ([entry table])
    (cond
      [(eq? (car entry) 'help-labels) (for ([line (cdr entry)]) (say (string-append " " line)))]
      [(exclusive? entry)
       (define lines (append-map option-lines (options-of entry)))
       (for ([line lines] [i (in-naturals 1)])
         (say (string-append (cond [(= i 1) "/ "] [(= i (length lines)) "\\ "] [else "| "]) line)))]
      [else
       (for* ([o (options-of entry)] [(line i) (in-indexed (option-lines o))])
         (say (string-append (if (and (= i 0) (not (option-group o))) "* " "  ") line)))]))
  (say "  --help, -h" "     Show this help"
       "  --" "     Do not treat any remaining argument as a switch (at this level)" "")
  (define notes
    (append (if (or (assq 'multi table) (assq 'final table)) '(" *   Asterisks indicate options allowed multiple times.") '())
            (if (ormap exclusive? table) '(" /|\\ Brackets indicate mutually exclusive options.") '())))
  (unless (null? notes) (apply say (append notes '(""))))
  (say " Multiple single-letter switches can be combined after"
       " one `-`. For example, `-h-` is the same as `-h --`.")
  (for ([line (texts 'ps)]) (say (string-append " " line)))
  (get-output-string out))

(define (parse-command-line name argv table finish names
                            [help (lambda (text) (display text) (exit 0))]
                            [unknown #f])
  (define program (if (path? name) (let-values ([(dir file _) (split-path name)]) (path->string file)) name))
  (define (fail form . parts) (raise-user-error (string->symbol program) (apply format form parts)))
  (define options (append-map options-of table))
  (define usage (arguments-usage finish names))
  (define (conclude results arguments)
    (define count (length arguments))
    (unless (procedure-arity-includes? finish (add1 count))
      (fail "expects~a on the command line, given ~a argument~a~a"
            (if (null? names) " no arguments" usage) count (if (= count 1) "" "s")
            (if (zero? count) "" (string-append ": " (string-join arguments) " "))))
    (apply finish (reverse results) arguments))
  (let loop ([words (if (vector? argv) (vector->list argv) argv)] [results '()] [used '()])
    (define word (and (pair? words) (car words)))
    (cond
      [(or (not word) (not (regexp-match? #rx"^[-+]." word)) (regexp-match? #rx"^[-+][0-9]*[.]?[0-9]*$" word)) (conclude results words)]
      [(equal? word "--") (conclude results (cdr words))]
      [(member word '("-h" "--help"))
       (help (help-text program table usage))
       (loop (cdr words) results used)]
      [(findf (lambda (o) (member word (option-flags o))) options)
       => (lambda (o)
            (define count (length (option-parameters o)))
            (when (memq (option-group o) used)
              (fail "only one instance of one option from ~a is allowed"
                    (append-map option-flags (filter (lambda (p) (eq? (option-group p) (option-group o))) options))))
            (when (< (length (cdr words)) count)
              (fail "the ~s option needs ~a argument~a, but ~a~a provided" word count (if (= count 1) "" "s")
                    (if (null? (cdr words)) "" "only ") (length (cdr words))))
            (define-values (own rest) (split-at (cdr words) count))
            (define result (apply (option-handler o) word own))
            (define all (if (void? result) results (cons result results)))
            (if (eq? (option-kind o) 'final)
                (conclude all rest)
                (loop rest all (if (option-group o) (cons (option-group o) used) used))))]
      [(regexp-match? #rx"^[-+][^-+]." word)
       ;; -ab x y is -a x -b y.
       (define head (substring word 0 2))
       (define o (findf (lambda (o) (member head (option-flags o))) options))
       (define-values (own rest) (split-at (cdr words) (min (length (cdr words)) (if o (length (option-parameters o)) 0))))
       (loop `(,head ,@own ,(string-append (substring word 0 1) (substring word 2)) ,@rest) results used)]
      [unknown (unknown word) (loop (cdr words) results used)]
      [else (fail "unknown switch: ~a" word)])))

(begin-for-syntax
  (define (keyword-syntax? s) (keyword? (syntax-e s)))

  ;; The items before the next keyword, and the rest.
  (define (section items)
    (if (or (null? items) (keyword-syntax? (car items)))
        (values '() items)
        (let-values ([(own rest) (section (cdr items))])
          (values (cons (car items) own) rest))))

  (define (name-of id) (symbol->string (syntax-e id)))

  ;; [flags parameter ... help body ...] becomes a row of parse-command-line's table.
  (define (flag-row clause)
    (define items (syntax->list clause))
    (define flags (syntax->datum (car items)))
    (let loop ([items (cdr items)] [parameters '()])
      (cond
        [(null? items) (raise-syntax-error 'command-line "missing help string" clause)]
        [(identifier? (car items)) (loop (cdr items) (append parameters (list (car items))))]
        [else
         #`(list '#,(if (list? flags) flags (list flags))
                 (lambda (flag #,@parameters) (void) #,@(cdr items))
                 (list (list #,@(or (syntax->list (car items)) (list (car items))))
                       #,@(map name-of parameters)))])))

  (define (argument-names formals)
    (syntax-case formals ()
      [() '()]
      [([id default] . more) (cons (name-of #'id) (argument-names #'more))]
      [(id . more) (cons (name-of #'id) (argument-names #'more))]
      [id (list (name-of #'id))])))

(define-syntax (command-line stx)
  (let loop ([items (cdr (syntax->list stx))]
             [program #'(find-system-path 'run-file)]
             [argv #'(current-command-line-arguments)]
             [table '()])
    (define (finish handlers)
      #`(parse-command-line #,program #,argv (list #,@(reverse table)) #,@handlers))
    (cond
      [(null? items) (finish (list #'(lambda (flags) (void)) #''()))]
      [(not (keyword-syntax? (car items))) (raise-syntax-error #f "expected a keyword" stx (car items))]
      [else
       (define kind (string->symbol (keyword->string (syntax-e (car items)))))
       (define-values (own rest) (section (cdr items)))
       (define (add rows) (loop rest program argv (cons #`(list '#,kind #,@rows) table)))
       (case kind
         [(program) (loop rest (car own) argv table)]
         [(argv) (loop rest program (car own) table)]
         [(multi once-each once-any final) (add (map flag-row own))]
         [(usage-help help-labels ps) (add own)]
         [(args) (finish (list #`(lambda (flags . #,(car own)) #,@(cdr own))
                               #`'#,(argument-names (car own))))]
         [(handlers) (finish own)]
         [else (raise-syntax-error #f "unknown keyword" stx (car items))])])))
