;; The forms before a body's last #:break or #:final clause, with that clause, and the forms after it.
(define (split-for-body original body)
  (define forms (syntax->list body))
  (define at (index-where (reverse forms) (lambda (form) (memq (syntax-e form) '(#:break #:final)))))
  (define-values (before after) (split-at forms (if at (- (length forms) (sub1 at)) 0)))
  (datum->syntax #f (list before after)))
