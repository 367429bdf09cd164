#lang scheme
(require file/convertible)
(define-struct point (x y) #:transparent #:property prop:convertible (lambda (v format default) default))
(make-point 1 2)
(pretty-print '(a "b"))
