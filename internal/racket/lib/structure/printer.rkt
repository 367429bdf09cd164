;; A custom-write procedure that shows a structure as a constructor applied to its contents.
(define ((make-constructor-style-printer name-of contents-of) v port mode)
  (define as-expression? (eqv? mode 0))
  (write-string (if as-expression? "(" "#<") port)
  (display (name-of v) port)
  (unless as-expression? (write-string ":" port))
  (for ([part (contents-of v)])
    (write-breakable-space port)
    (case mode
      [(#t) (write part port)]
      [(#f) (display part port)]
      [else (print part port mode)]))
  (write-string (if as-expression? ")" ">") port))
