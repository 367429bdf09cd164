;; Will executors. Like a weak box, an executor keeps its values alive, so no will becomes ready.

(struct will-executor () #:property prop:evt never-evt)

(define (make-will-executor) (will-executor))

(define (check who executor) (unless (will-executor? executor) (raise-argument-error who "will-executor?" executor)))

(define (will-register executor v will)
  (check 'will-register executor)
  (unless (and (procedure? will) (procedure-arity-includes? will 1))
    (raise-argument-error 'will-register "(procedure-arity-includes/c 1)" will)))

(define (will-execute executor) (check 'will-execute executor) (sync executor))
(define (will-try-execute executor [otherwise #f]) (check 'will-try-execute executor) otherwise)
