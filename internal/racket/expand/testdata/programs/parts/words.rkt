#lang racket/base
(require racket/port racket/string syntax/strip-context)
(provide read-syntax)
(define (read-syntax source in)
  (strip-context #`(module words racket/base (provide words) (define words '#,(string-split (port->string in))))))
