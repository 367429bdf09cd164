#lang racket
(require "show.rkt")

(define (required x #:a a #:b [b 1]) x)
(define (optional x [y 1]) x)
(define (one x #:b [b 1]) x)
(define (three x #:c [c 1] #:b [b 1] #:a [a 1]) x)
(define (ranged x [y 1] #:b [b 1]) x)
(struct described () #:property prop:procedure (lambda (self a) a) #:property prop:arity-string (lambda (self) "just one"))
(struct plain () #:property prop:procedure (lambda (self a) a))
(struct wrapper (f) #:property prop:procedure 0)
(show (required 1) (required) (required 1 2 #:a 1) (required 1 #:c 2 #:a 1) (optional) (optional 1 #:z 2)
      (one) (one 1 2 #:b 3) (one #:b 3) (one 1 2) (three) (ranged) (5 1 2) (5 #:a 1)
      ((described)) ((described) 1 2) ((plain) 1 2) ((wrapper car)) (car 1 2) (sort) (sort '(1) < #:x 1)
      (let-values ([(a b) (values 1 2 3)]) a) (+ 1 (values 1 2)) (let ([x (values)]) x) (let () (define-values (a b) 1) a)
      (eval '(define-values (a b) 1) (make-base-namespace)) (eval '(define a (values 1 2)) (make-base-namespace))
      (raise-result-arity-error 'f 1 #f 1 2) (raise-result-arity-error #f 2 "\n  in: here" 1)
      (lambda (x) x) (object-name (case-lambda [() 1])) ((λ (x) x)) (eval '(lambda (x) x) (make-base-namespace))
      (map primitive? (list car optional (procedure-rename car 'first) (call/ec values))) (primitive-closure? car))

(struct checked (test result) #:property prop:checked-procedure #t)
(show (checked-procedure-check-and-extract struct:checked (checked < 'yes) list 1 2)
      (checked-procedure-check-and-extract struct:checked (checked < 'yes) (lambda (v a b) (list a b)) 2 1)
      (checked-procedure-check-and-extract struct:checked 0 list 1 2))

(define (adjuster mode)
  (case mode
    [(name) (lambda (name realm) (values (string->symbol (format "~a@~a" name realm)) 'mine))]
    [(contract) (lambda (text realm) (values (format "<~a in ~a>" text realm) 'mine))]
    [else #f]))
(define (shouter mode)
  (and (eq? mode 'message) (lambda (name name-realm text realm) (values name name-realm (string-upcase text) realm))))
(parameterize ([current-error-message-adjuster adjuster])
  (show (vector-ref 1 2) (raise-argument-error 'f "odd?" 2) (raise-argument-error* 'f 'elsewhere "odd?" 2)
        (raise-arguments-error* 'f 'elsewhere "bad" "x" 1) (error 'f "~a" 1) (error "plain") (raise-user-error 'f "no")
        (error-contract->adjusted-string "odd?" 'r)
        (with-continuation-mark error-message-adjuster-key shouter (error-message->adjusted-string 'f 'r "text" 'r))
        (error-message->adjusted-string #f 'r "text" 'r)))
(show (error-escape-handler 1) (current-error-message-adjuster 1))
