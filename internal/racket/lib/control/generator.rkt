;; racket/generator.

;; Once it is done, a generator keeps returning its last results.
(struct running (coroutine [results #:mutable])
  #:reflection-name 'generator
  #:property prop:procedure
  (lambda (self . input)
    (define c (running-coroutine self))
    (unless (and (eq? (coroutine-state c) 'done) (running-results self))
      (set-running-results! self #f)
      (set-running-results! self (call-with-values (lambda () (apply coroutine-resume c input)) list)))
    (apply values (running-results self))))

(define (generator? v) (running? v))

(define-syntax-rule (generator formals body ...)
  (running (make-coroutine (lambda formals body ...)) #f))

(define-syntax-rule (infinite-generator body ...)
  (generator () (let loop () body ... (loop))))

(define (generator-state g)
  (unless (generator? g) (raise-argument-error 'generator-state "generator?" g))
  (coroutine-state (running-coroutine g)))

(define (yielded body)
  (define end (box #f))
  (make-do-sequence
   (lambda ()
     (define g (generator () (body) end))
     (values (lambda (_) (g)) values #f #f (lambda output (not (memq end output))) #f))))

(define-syntax in-generator
  (syntax-rules ()
    [(_ #:arity _ body ...) (in-generator body ...)]
    [(_ body ...) (yielded (lambda () body ...))]))

(define (sequence->generator s) (generator () (for ([element s]) (yield element))))
(define (sequence->repeated-generator s) (sequence->generator (in-cycle s)))
