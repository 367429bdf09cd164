;; The evaluators of racket/sandbox. One has its own namespace, ports, threads and time limit.
;; It shares the instances of modules, the files and the memory of the program.

(define sandbox-init-hook (make-parameter void))
(define sandbox-input (make-parameter #f))
(define sandbox-output (make-parameter #f))
(define sandbox-error-output (make-parameter current-error-port))
(define sandbox-eval-limits (make-parameter '(30 20)))
(define sandbox-propagate-exceptions (make-parameter #t))
(define sandbox-namespace-specs (make-parameter (list make-base-namespace)))
(define (sandbox-make-namespace) (make-base-namespace))
(define sandbox-reader
  (make-parameter (lambda (source) (for/list ([form (in-port (lambda (in) (read-syntax source in)))]) form))))

;; These say what to confine, and are only recorded.
(struct security-guard ())
(define current-security-guard (make-parameter (security-guard)))
(define sandbox-security-guard (make-parameter current-security-guard))
(define sandbox-memory-limit (make-parameter 30))
(define sandbox-path-permissions (make-parameter '()))
(define sandbox-gui-available (make-parameter #t))
(define sandbox-make-inspector (make-parameter make-inspector))
(define sandbox-propagate-breaks (make-parameter #t))

(define (call-with-trusted-sandbox-configuration thunk)
  (parameterize ([sandbox-eval-limits #f] [sandbox-memory-limit #f]) (thunk)))

(struct exn:fail:sandbox-terminated exn:fail (reason))

;; ended is #f, or the reason. The outputs are what get-output and get-error-output call.
(struct sandbox (custodian input-of output-of error-output-of propagates? read
                           [context #:mutable #:auto] [seconds #:mutable #:auto] [ended #:mutable #:auto] [worker #:mutable #:auto])
  #:reflection-name 'evaluator
  #:property prop:procedure
  (lambda (self program) (run self (lambda () (evaluate (forms-of self program))))))

(define (check who v) (unless (sandbox? v) (raise-argument-error who "evaluator?" v)))

(define (raise-if-ended box)
  (define reason (sandbox-ended box))
  (when reason
    (raise (exn:fail:sandbox-terminated (format "evaluator: terminated (~a)" reason) (current-continuation-marks) reason))))

(define (end! box reason)
  (unless (sandbox-ended box) (set-sandbox-ended! box reason))
  (custodian-shutdown-all (sandbox-custodian box)))

;; The thunk gets a thread of the sandbox, so that a time limit or an exit ends only that.
(define (run box thunk)
  (raise-if-ended box)
  (define (in-context)
    (set-sandbox-worker! box (current-thread))
    (call-with-parameterization (sandbox-context box) (if (sandbox-propagates? box) thunk (lambda () (reporting thunk)))))
  (with-handlers ([(lambda (e) (sandbox-ended box)) (lambda (e) (raise-if-ended box))])
    (parameterize ([current-custodian (sandbox-custodian box)])
      (call-with-limits (sandbox-seconds box) #f in-context))))

(define (reporting thunk)
  (with-handlers ([exn? (lambda (e) ((error-display-handler) (exn-message e) e))]) (thunk)))

(define (evaluate forms)
  (cond [(null? forms) (void)]
        [(null? (cdr forms)) (eval (car forms))]
        [else (eval (car forms)) (evaluate (cdr forms))]))

(define (forms-of box program)
  (define (read-all in source)
    (port-count-lines! in)
    (parameterize ([current-input-port in] [read-accept-reader #t] [read-accept-lang #t]) ((sandbox-read box) source)))
  (cond [(string? program) (read-all (open-input-string program) 'program)]
        [(bytes? program) (read-all (open-input-bytes program) 'program)]
        [(path? program) (call-with-input-file program (lambda (in) (read-all in program)))]
        [(input-port? program) (read-all program 'program)]
        [else (list program)]))

;; Returns the port, and what gives the output so far.
(define (output-for spec)
  (match spec
    [#f (values (open-output-nowhere) (lambda () #f))]
    [(or 'bytes 'string)
     (define port (open-output-bytes))
     (values port (lambda () ((if (eq? spec 'bytes) values bytes->string/utf-8) (get-output-bytes port #t))))]
    ['pipe (define-values (in out) (make-pipe)) (values out (lambda () in))]
    [(? procedure?) (output-for (spec))]
    [port (values port (lambda () #f))]))

;; Returns the port, and the other end if it is a pipe.
(define (input-for spec)
  (match spec
    [#f (values (open-input-bytes #"") #f)]
    [(? string?) (values (open-input-string spec) #f)]
    [(? bytes?) (values (open-input-bytes spec) #f)]
    ['pipe (make-pipe)]
    [(? procedure?) (input-for (spec))]
    [port (values port #f)]))

(define (new-sandbox start)
  (define-values (in to-input) (input-for (sandbox-input)))
  (define-values (out output) (output-for (sandbox-output)))
  (define-values (err error-output) (output-for (sandbox-error-output)))
  (define box (sandbox (make-custodian) to-input output error-output (sandbox-propagate-exceptions) (sandbox-reader)))
  (set-sandbox-seconds! box (and (sandbox-eval-limits) (car (sandbox-eval-limits))))
  (parameterize ([current-input-port in] [current-output-port out] [current-error-port err]
                 [current-custodian (sandbox-custodian box)] [current-namespace ((car (sandbox-namespace-specs)))]
                 [exit-handler (lambda (status) (end! box 'exited))])
    (set-sandbox-context! box (current-parameterization)))
  (define hook (sandbox-init-hook))
  (run box (lambda () (hook) (start box)))
  box)

(define (enter-module! form)
  (define name (syntax-case (datum->syntax #f form) () [(_ name . _) (syntax-e #'name)]))
  (eval form)
  (current-namespace (module->namespace `',name)))

(define (make-evaluator language #:requires [requires '()] #:allow-read [read '()] #:allow-for-require [for-require '()]
                        #:allow-for-load [for-load '()] #:allow-syntactic-requires [syntactic #f] . programs)
  (define imports
    (match requires
      [(cons 'begin forms) forms]
      [_ (for/list ([path requires]) `(require ,(if (or (path? path) (string? path)) `(file ,(~a (path->complete-path path))) path)))]))
  (new-sandbox
   (lambda (box)
     (define body (append imports (if (= (length programs) 1) (forms-of box (car programs)) programs)))
     (match language
       [(cons 'begin forms) (evaluate (append forms body))]
       [_ (enter-module! `(module program ,language ,@body))]))))

(define (make-module-evaluator program #:language [language #f] #:readers [readers #f] #:allow-read [read '()]
                               #:allow-for-require [for-require '()] #:allow-for-load [for-load '()]
                               #:allow-syntactic-requires [syntactic #f])
  (new-sandbox
   (lambda (box)
     (if (path? program)
         (current-namespace (module->namespace program))
         (let ([forms (forms-of box program)])
           (match (map (lambda (form) (syntax->datum (datum->syntax #f form))) forms)
             [(list (list* 'module _ used _))
              (when (and language (not (equal? language used)))
                (error 'make-module-evaluator "module code used `~.s' for a language, expecting `~.s'" used language))
              (enter-module! (car forms))]
             [_ (error 'make-module-evaluator "expecting a single `module' program")]))))))

(define (call-in-sandbox-context box thunk [unrestricted? #f]) (check 'call-in-sandbox-context box) (run box thunk))
(define (get-output box) (check 'get-output box) ((sandbox-output-of box)))
(define (get-error-output box) (check 'get-error-output box) ((sandbox-error-output-of box)))
(define (get-user-custodian box) (check 'get-user-custodian box) (sandbox-custodian box))
(define (evaluator-alive? box) (check 'evaluator-alive? box) (not (sandbox-ended box)))
(define (kill-evaluator box) (check 'kill-evaluator box) (end! box 'evaluator-killed))
(define (break-evaluator box) (check 'break-evaluator box) (break-thread (sandbox-worker box)))
(define (set-eval-limits box seconds megabytes) (check 'set-eval-limits box) (set-sandbox-seconds! box seconds))

(define (put-input box [input #f])
  (check 'put-input box)
  (define pipe (or (sandbox-input-of box) (error 'put-input "evaluator input is not 'pipe")))
  (cond [(eof-object? input) (close-output-port pipe)]
        [input (display input pipe)]
        [else pipe]))
