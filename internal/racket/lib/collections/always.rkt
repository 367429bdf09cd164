;; Operations that compare by equal-always?.

(define (memw v items) (member v items equal-always?))
(define (assw v entries) (assoc v entries equal-always?))
(define (remw v items) (remove v items equal-always?))
(define (remw* vs items) (remove* vs items equal-always?))
(define (equal-always?/recur a b recur)
  (define (fixed? v) (or (pair? v) (immutable? v) (and (struct? v) (equal-always? v (struct-clone v)))))
  (or (eq? a b) (and (fixed? a) (fixed? b) (equal?/recur a b recur)) (and (number? a) (eqv? a b))))
(define (struct-clone s)
  (define-values (type skipped?) (struct-info s))
  (if skipped? #f (apply (struct-type-make-constructor type) (struct->list s))))
