;; The operators of racket/control, for continuations that are called at most once. The body of a
;; prompt runs as a coroutine, and capturing its continuation suspends it.

(define kind (string->uninterned-symbol "continuation"))
(define default (default-continuation-prompt-tag))

;; What a body suspends with. The receiver is given the continuation.
(struct capture (tag receiver keeps-prompt? reinstates-prompt?))

;; The tag is #f where a continuation runs without a prompt. The handler serves fcontrol.
(struct delimiter (tag handler))

(define (delimit at thunk) (drive at (make-coroutine kind thunk) '()))

(define (drive at c input)
  (define output (call-with-values (lambda () (apply coroutine-resume c input)) list))
  (cond
    [(eq? (coroutine-state c) 'done) (apply values output)]
    [(eq? (capture-tag (car output)) (delimiter-tag at)) (serve at c (car output))]
    [else (drive at c (call-with-values (lambda () (request (car output))) list))]))

(define (serve at c wanted)
  (define used? #f)
  (define (k . input)
    (when used?
      (raise (exn:fail:unsupported "calling a delimited continuation twice: not supported by reduct"
                                   (current-continuation-marks))))
    (set! used? #t)
    (drive (if (capture-reinstates-prompt? wanted) at (delimiter #f #f)) c input))
  (define (receive) ((capture-receiver wanted) k (delimiter-handler at)))
  (if (capture-keeps-prompt? wanted) (delimit at receive) (receive)))

(define (request wanted)
  (coroutine-suspend
   (or (current-coroutine kind)
       (raise (exn:fail:unsupported "capturing a continuation outside reset or prompt: not supported by reduct"
                                    (current-continuation-marks))))
   wanted))

(define-syntax-rule (define-prompts [plain tagged] ...)
  (begin
    (define-syntax-rule (tagged tag body (... ...)) (delimit (delimiter tag #f) (lambda () body (... ...)))) ...
    (define-syntax-rule (plain body (... ...)) (tagged default body (... ...))) ...))

(define-prompts [prompt prompt-at] [reset reset-at] [prompt0 prompt0-at] [reset0 reset0-at])

(define-syntax-rule (define-captures [plain tagged keeps? reinstates?] ...)
  (begin
    (define-syntax-rule (tagged tag k body (... ...))
      (request (capture tag (lambda (k handler) body (... ...)) keeps? reinstates?)))
    ...
    (define-syntax-rule (plain k body (... ...)) (tagged default k body (... ...))) ...))

(define-captures
  [control control-at #t #f] [shift shift-at #t #t] [control0 control0-at #f #f] [shift0 shift0-at #f #t])

(define-syntax %
  (syntax-rules ()
    [(_ body) (prompt body)]
    [(_ body handler) (% body handler #:tag default)]
    [(_ body handler #:tag tag) (delimit (delimiter tag handler) (lambda () body))]))

(define (fcontrol v #:tag [tag default])
  (request (capture tag (lambda (k handler) (handler v k)) #f #f)))

(define (abort . results) (shift0 k (apply values results)))
