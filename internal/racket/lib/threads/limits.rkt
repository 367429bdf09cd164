;; Running work in a thread of its own: engines and the time limits of racket/sandbox.

;; Returns the thread, and a procedure that gives its results or raises what it raised.
(define (start thunk)
  (define outcome (lambda () (error 'call-in-nested-thread "the thread was killed, or it exited via the default error escape handler")))
  (values (thread (lambda ()
                    (with-handlers ([(lambda (e) #t) (lambda (e) (set! outcome (lambda () (raise e))))])
                      (define results (call-with-values thunk list))
                      (set! outcome (lambda () (apply values results))))))
          (lambda () (outcome))))

(struct exn:fail:resource exn:fail (resource))

;; Memory is limited for the whole program only, so megabytes has no effect.
(define (call-with-limits seconds megabytes thunk)
  (define-values (worker outcome) (start thunk))
  (unless (sync/timeout seconds worker)
    (kill-thread worker)
    (raise (exn:fail:resource "with-limit: out of time" (current-continuation-marks) 'time)))
  (outcome))

(define (call-with-deep-time-limit seconds thunk) (call-with-limits seconds #f thunk))
(define (call-in-nested-thread thunk [custodian (current-custodian)])
  (define outer (current-custodian))
  (parameterize ([current-custodian custodian])
    (call-with-limits #f #f (lambda () (parameterize ([current-custodian outer]) (thunk))))))
(define-syntax-rule (with-limits seconds megabytes body ...) (call-with-limits seconds megabytes (lambda () body ...)))
(define-syntax-rule (with-deep-time-limit seconds body ...) (with-limits seconds #f body ...))

(struct paused (worker outcome [result #:mutable]) #:reflection-name 'engine)

(define (engine? v) (paused? v))
(define (engine-result e) (paused-result e))
(define (engine-kill e) (kill-thread (paused-worker e)))

(define (engine procedure)
  (define-values (worker outcome) (start (lambda () (procedure void))))
  (thread-suspend worker)
  (paused worker outcome #f))

(define (engine-run until e)
  (define worker (paused-worker e))
  (thread-resume worker)
  (if (real? until) (sync/timeout (/ until 1000) worker) (sync until worker))
  (thread-suspend worker)
  (when (thread-dead? worker) (set-paused-result! e ((paused-outcome e))))
  (thread-dead? worker))

(define (call-with-custodian-shutdown thunk)
  (define custodian (make-custodian))
  (dynamic-wind void (lambda () (parameterize ([current-custodian custodian]) (thunk))) (lambda () (custodian-shutdown-all custodian))))

(define (call-with-killing-threads thunk) (call-with-custodian-shutdown thunk))
