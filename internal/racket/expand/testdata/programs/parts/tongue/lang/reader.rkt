#lang s-exp syntax/module-reader
tongue
#:read (λ (in) (syntax->datum (read-line-as-call #f in)))
#:read-syntax read-line-as-call
#:wrapper1 (λ (read-all) (reverse (read-all)))

(define (read-line-as-call source in)
  (define-values (line column position) (port-next-location in))
  (define text (read-line in))
  (cond [(eof-object? text) text]
        [(equal? text "") (read-line-as-call source in)]
        [else (datum->syntax #f (read (open-input-string (format "(~a)" text))) (list source line column position #f))]))
