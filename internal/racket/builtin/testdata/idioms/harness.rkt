#lang racket
;; What a script that runs a model over files of test programs asks of its surroundings.
(require json racket/date racket/path racket/port racket/promise racket/pretty racket/dict racket/sequence racket/local
         parser-tools/lex (prefix-in : parser-tools/lex-sre))

(define folder (make-temporary-file "programs~a" 'directory))
(make-directory (build-path folder "cases"))
(define file (make-temporary-file "case~a.json" #f (build-path folder "cases")))
(call-with-output-file file #:exists 'truncate #:mode 'text
  (λ (out) (display "{\"steps\": [1, 2.5, null]" out) (flush-output out)))
(call-with-output-file file #:exists 'append (λ (out) (call-with-input-string "}\n" (λ (in) (copy-port in out)))))
(with-handlers ([exn:fail:filesystem:exists? (λ (_) 'exists)]) (call-with-output-file file void))
(bytes->jsexpr (call-with-input-file* file port->bytes #:mode 'binary) #:null 'nothing)
(with-input-from-file file (λ () (list (read-line) (eof-object? (read-line)))) #:mode 'text)
(list (path? file) (path-string? file) (path-string? "") (path-string? "a\0") (some-system-path->string (build-path "a" 'up "b")))
(< (abs (- (file-or-directory-modify-seconds file) (current-seconds))) 600)
(void (file-or-directory-modify-seconds file 1000000000))
(file-or-directory-modify-seconds file)
(delete-file file)
(file-or-directory-modify-seconds file #f (λ () 'gone))
(with-handlers ([exn:fail:filesystem? (λ (_) 'missing)]) (delete-file file))
(delete-directory/files folder)

(list (getenv "MODEL_NO_SUCH_OPTION") (putenv "MODEL_OPTION" "on") (getenv "MODEL_OPTION"))
(environment-variables-ref (current-environment-variables) #"MODEL_OPTION")
(list (find-executable-path "no-such-solver") (find-executable-path "no-such-solver" #f #f) (directory-exists? (find-system-path 'temp-dir)))
(and (memq (system-path-convention-type) '(unix windows)) #t)

(local [(define start (current-inexact-milliseconds))]
  (list (flonum? start) (<= start (current-inexact-milliseconds)) (fixnum? (current-milliseconds))
        (fixnum? (current-process-milliseconds)) (> (date-year (current-date)) 2020)))
(let ([d (seconds->date 1000000000 #f)])
  (list (date-year d) (date-month d) (date-day d) (date-hour d) (date-minute d) (date-second d)))

(define worker
  (let ([boss (current-thread)])
    (thread (λ () (sync (thread-receive-evt)) (thread-send boss (* 2 (thread-receive)))))))
(thread-send worker 21)
(sync (wrap-evt (thread-receive-evt) (λ (_) (thread-receive))) (alarm-evt (+ (current-inexact-milliseconds) 60000)))
(let* ([ready (make-semaphore)]
       [stuck (thread (λ () (with-handlers ([exn:break? (λ (_) (displayln "gave up"))]) (semaphore-post ready) (sync never-evt))))])
  (semaphore-wait ready)
  (break-thread stuck)
  (thread-wait stuck))

(parameterize ([current-logger (make-logger 'model)])
  (define receiver (make-log-receiver (current-logger) 'error))
  (log-error "stuck after ~a steps" 3)
  (vector-take (sync receiver) 2))
(let ([key (make-continuation-mark-key 'rule)])
  (with-continuation-mark key 'beta (list (continuation-mark-key? key) (continuation-mark-set-first #f key))))
(parameterize ([current-print pretty-write]) ((current-print) (dict-map '((a . 1)) list)) (force (delay (void))))

(define-tokens words (CONSTRUCTOR CONTROL))
(define-empty-tokens marks (EOF))
(define next
  (lexer-src-pos
   [(:: upper-case (:* lower-case)) (token-CONSTRUCTOR (list lexeme (position-line start-pos) (position-col start-pos) (file-path)))]
   [whitespace (return-without-pos (next input-port))]
   [iso-control (token-CONTROL (position-offset start-pos))]
   [(eof) (token-EOF)]))
(parameterize ([file-path "input"])
  (define in (open-input-string "Nil\n Λambda\a"))
  (port-count-lines! in)
  (for/list ([_ 4])
    (define t (next in))
    (list (position-token? t) (token-name (position-token-token t)) (token-value (position-token-token t)))))
