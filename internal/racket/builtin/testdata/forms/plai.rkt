#lang plai
(define-type Expr
  [num (n number?)]
  [sum (parts (listof Expr?))]
  [call (argument Argument?)])
(define-type Argument [none])

(define (value e)
  (type-case Expr e
    [num (n) n]
    [sum (parts) (apply + (map value parts))]
    [else (error 'value "cannot run ~a" e)]))

(sum (list (num 1) (make-num 2)))
(test (value (sum (list (num 1) (num 2)))) 3)
(test (/ 1.0 3) 1/3)
(test (call (none)) (call (none)))
(test/pred (num 1) Expr?)
(test/exn (value (call (none))) "cannot run")
(test/regexp (value (call (none))) "^value")
(with-handlers ([exn:fail:contract? (λ (e) 'refused)]) (num 'one))
(print-only-errors)
(test (num-n (num 1)) 1)
