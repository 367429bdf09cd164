;; The operators of racket/control.

(define default (default-continuation-prompt-tag))

(define (in-prompt tag thunk) (call/prompt thunk tag))

;; An abort removes such a prompt for good, where the default handler would put it back.
(define (in-prompt0 tag thunk) (call/prompt thunk tag (lambda (next) (next))))

(define (unprompted tag thunk) (thunk))

;; Empties the continuation up to a prompt, which stays and whose handler does not run.
(define (clear-to tag thunk)
  (call-in-continuation (call/prompt (lambda () (call/cc values tag)) tag) thunk))

;; Each operator is a way to leave the continuation, and what to put around it when it is called.
(define (capture tag leave around receive)
  (call/comp (lambda (k)
               (define (resume . results) (around tag (lambda () (apply k results))))
               (leave tag (lambda () (receive (if (eq? around unprompted) k resume)))))
             tag))

(define-syntax-rule (define-prompts [plain tagged delimit] ...)
  (begin
    (define-syntax-rule (tagged tag first body (... ...)) (delimit tag (lambda () first body (... ...)))) ...
    (define-syntax-rule (plain first body (... ...)) (tagged default first body (... ...))) ...))

(define-prompts
  [prompt prompt-at in-prompt] [reset reset-at in-prompt] [prompt0 prompt0-at in-prompt0] [reset0 reset0-at in-prompt0])

(define-syntax-rule (define-captures [plain tagged leave around] ...)
  (begin
    (define-syntax-rule (tagged tag k first body (... ...)) (capture tag leave around (lambda (k) first body (... ...)))) ...
    (define-syntax-rule (plain k first body (... ...)) (tagged default k first body (... ...))) ...))

(define-captures
  [control control-at clear-to unprompted] [shift shift-at clear-to in-prompt]
  [control0 control0-at abort/cc unprompted] [shift0 shift0-at abort/cc in-prompt0])

(define-syntax-rule (cupto tag k body ...) (control0-at tag k body ...))

(define-syntax %
  (syntax-rules ()
    [(_ body) (prompt body)]
    [(_ body handler) (% body handler #:tag default)]
    [(_ body handler #:tag tag) (call/prompt (lambda () body) tag handler)]))

(define (fcontrol v #:tag [tag default]) (call/comp (lambda (k) (abort/cc tag v k)) tag))

(define (abort . results) (abort/cc default (lambda () (apply values results))))

(define (spawn receive)
  (define tag (make-continuation-prompt-tag))
  (reset0-at tag (receive (lambda (f) (shift0-at tag k (f k))))))

(define (splitter receive)
  (define tag (make-continuation-prompt-tag))
  (prompt0-at tag (receive (lambda (thunk) (abort/cc tag thunk)) (lambda (f) (call/comp f tag)))))
