;; Chaperones and impersonators of prompt tags, mark keys, events and channels.

;; Returns what a procedure makes of some values, which a chaperone must keep.
(define (filtered who chaperone? f old)
  (define new (call-with-values (lambda () (apply f old)) list))
  (unless (= (length new) (length old)) (apply raise-result-arity-error who (length old) #f new))
  (for ([new new] [old old] #:when chaperone? #:unless (chaperone-of? new old))
    (raise-arguments-error who "non-chaperone result; received a value that is not a chaperone of the original value"
                           "original" old "received" new))
  (apply values new))

(define (proxy who chaperone? kind? expected target procedures properties handle)
  (unless (kind? target) (raise-argument-error who expected target))
  (for ([f procedures] #:unless (procedure? f)) (raise-argument-error who "procedure?" f))
  (make-proxy target handle (lambda (self) target) chaperone? properties))

(define ((two-way who chaperone? kind? expected) target out in . properties)
  (when (and (pair? properties) (procedure? (car properties)))
    (raise (exn:fail:unsupported (format "~a: a guard for continuations: not supported by reduct" who) (current-continuation-marks))))
  (proxy who chaperone? kind? expected target (list out in) properties
         (lambda (direction self . old) (filtered who chaperone? (if (eq? direction 'in) in out) old))))

(define chaperone-prompt-tag (two-way 'chaperone-prompt-tag #t continuation-prompt-tag? "continuation-prompt-tag?"))
(define impersonate-prompt-tag (two-way 'impersonate-prompt-tag #f continuation-prompt-tag? "continuation-prompt-tag?"))
(define chaperone-continuation-mark-key (two-way 'chaperone-continuation-mark-key #t continuation-mark-key? "continuation-mark-key?"))
(define impersonate-continuation-mark-key (two-way 'impersonate-continuation-mark-key #f continuation-mark-key? "continuation-mark-key?"))

(define (interposed-event who chaperone? target interpose)
  (define-values (event on-results) (interpose target))
  (wrap-evt (filtered who chaperone? (lambda (old) event) (list target))
            (lambda results (filtered who chaperone? on-results results))))

(define (chaperone-evt target interpose . properties)
  (proxy 'chaperone-evt #t evt? "evt?" target (list interpose) properties
         (case-lambda
           [(sync self) (interposed-event 'chaperone-evt #t target interpose)]
           [(put self message) (channel-put-evt target message)])))

(define ((channel-proxy who chaperone?) target on-get on-put . properties)
  (proxy who chaperone? channel? "channel?" target (list on-get on-put) properties
         (case-lambda
           [(sync self) (interposed-event who chaperone? target on-get)]
           [(put self message) (channel-put-evt target (filtered who chaperone? (lambda (v) (on-put target v)) (list message)))])))

(define chaperone-channel (channel-proxy 'chaperone-channel #t))
(define impersonate-channel (channel-proxy 'impersonate-channel #f))
