;; racket/promise. A promise holds its state in a cell, which a chain of lazy promises comes to
;; share, so that forcing the chain takes constant space.

;; kind is delay, lazy or name while content is a thunk; then running; then values or raised.
(struct cell (kind content) #:mutable)

(define (show p port mode)
  (define c (promise-cell p))
  (define put (if mode write display))
  (case (cell-kind c)
    [(values)
     (write-string "#<promise!" port)
     (let ([vs (cell-content c)])
       (put (if (= (length vs) 1) (car vs) (cons 'values vs)) port))]
    [(raised) (write-string "#<promise!exn!" port) (put (cell-content c) port)]
    [(running) (fprintf port "#<promise:!running!~a" (promise-name p))]
    [else (fprintf port "#<promise:~a" (promise-name p))])
  (write-string ">" port))

(struct promise (name [cell #:mutable]) #:property prop:custom-write show)

(define-for-syntax ((delayer kind) stx)
  (syntax-case stx ()
    [(_ body more ...)
     #`(promise '#,(or (syntax-local-name) (format "~a:~a:~a" (syntax-source stx) (syntax-line stx) (syntax-column stx)))
                (cell '#,kind (lambda () body more ...)))]))

(define-syntax delay (delayer 'delay))
(define-syntax lazy (delayer 'lazy))
(define-syntax delay/name (delayer 'name))
(define-syntax delay/sync (delayer 'delay))
(define-syntax delay/idle (delayer 'delay))
(define-syntax-rule (delay/strict body ...)
  (promise #f (cell 'values (call-with-values (lambda () body ...) list))))
(define-syntax-rule (delay/thread body ...) (in-background (delay body ...)))

(define (in-background p)
  (define worker (thread (lambda () (with-handlers ([void void]) (force p)))))
  (delay (thread-wait worker) (force p)))

(define (settle! c kind content)
  (set-cell-kind! c kind)
  (set-cell-content! c content))

(define (run! c)
  (define composable? (eq? (cell-kind c) 'lazy))
  (define thunk (cell-content c))
  (settle! c 'running #f)
  (define results
    (call-with-exception-handler
     (lambda (e) (settle! c 'raised e) e)
     (lambda () (call-with-values thunk list))))
  (cond
    [(and composable? (= (length results) 1) (promise? (car results)))
     (define next (promise-cell (car results)))
     (settle! c (cell-kind next) (cell-content next))
     (set-promise-cell! (car results) c)]
    [else (settle! c 'values results)]))

(define (force p)
  (if (promise? p)
      (let ([c (promise-cell p)])
        (case (cell-kind c)
          [(values) (apply values (cell-content c))]
          [(raised) (raise (cell-content c))]
          [(name) ((cell-content c))]
          [(running) (error 'force "reentrant promise `~a'" (promise-name p))]
          [else (run! c) (force p)]))
      p))

(define (kind-of who p)
  (unless (promise? p) (raise-argument-error who "promise?" p))
  (cell-kind (promise-cell p)))

(define (promise-forced? p) (and (memq (kind-of 'promise-forced? p) '(values raised)) #t))
(define (promise-running? p) (eq? (kind-of 'promise-running? p) 'running))
(define (promise/name? p) (and (promise? p) (eq? (kind-of 'promise/name? p) 'name)))

(define-syntax-rule (define-concurrent name general)
  (define-syntax name
    (syntax-rules ()
      [(_ #:group group clauses . body) (name clauses . body)]
      [(_ clauses . body) (map force (general clauses (delay/thread . body)))])))
(define-concurrent for/list/concurrent for/list)
(define-concurrent for*/list/concurrent for*/list)
