#lang racket
(require "report.rkt" json)
(for ([s '("{\"a\":1e2,\"b\":[1.0,-0,\"\\ud83d\\ude00\\/\\u00e9\"], \"c\": {}}" "[1,]" "" "{1:2}" "01" "1.5E-2 x" "\"a\nb\"" "[1" "false42"
           "{\"a\" 1}" "[1 2]" "\"\\x\"" "\"a" "sandwich" "[null, true ,[]]" "123456789012345678901234567890")])
  (show (string->jsexpr s)))
(show (bytes->jsexpr #"[null]" #:null 'nothing) (with-input-from-string "1 [2]x" (lambda () (list (read-json) (read-json) (read-char)))))
