#lang racket/base
;; The older library of regular expressions, with which one model matches strings inside its rules.
(require mzlib/pregexp)
(list (pregexp-match "(\\d+)-(\\w)" "a 12-b") (pregexp-quote "a.b*") (pregexp-split "\\s+" "a b  c"))
