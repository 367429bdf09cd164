#lang racket
(require "outcome.rkt")

(struct duplex (in out) #:property prop:input-port 0 #:property prop:output-port 1)
(define text (open-output-string))
(define both (duplex (open-input-string "(a b) rest") text))
(show (input-port? both) (output-port? both) (port? both) (read both) (regexp-match #rx"r" both) (port->string both)
      (write 'x both) (fprintf both "~a" 1) (parameterize ([current-output-port both]) (display 2)) (get-output-string text)
      (read (duplex 1 2)) (close-input-port both) (let () (struct bad () #:property prop:input-port 'no) 1))

(define (counted port) (port-count-lines! port) port)
(show (let ([in (counted (relocate-input-port (counted (open-input-string "ab\ncd")) 10 5 100))]) (read-char in) (port-next-location in))
      (let ([in (counted (relocate-input-port (counted (open-input-string "ab\ncd")) 10 5 100))]) (read-string 4 in) (port-next-location in))
      (let ([out (counted (relocate-output-port (counted (open-output-string)) 3 2 50))]) (display "xy" out) (port-next-location out)))
(define (tentatively width)
  (with-output-to-string
    (λ ()
      (parameterize ([pretty-print-size-hook (λ (v display? out) (and (eq? v 'it) 1))]
                     [pretty-print-print-hook
                      (λ (v display? out)
                        (let/ec k
                          (define trial (make-tentative-pretty-print-output-port out width (λ () (k (display "long" out)))))
                          (display "abcdef" trial)
                          (tentative-pretty-print-port-transfer trial out)))])
        (pretty-write 'it)))))
(show (tentatively 20) (tentatively 3))

(define folder (make-temporary-directory))
(parameterize ([current-directory folder] [current-namespace (make-base-namespace)])
  (make-directory* "a/b")
  (call-with-atomic-output-file "a/b/one.rktl" (λ (out path) (write '(define one 1) out) (write '(+ one 1) out)))
  (display-to-file "(load-relative \"b/one.rktl\")" "a/two.rktl")
  (copy-directory/files "a" "c")
  (show (load "c/b/one.rktl") (load "c/two.rktl") (load/cd "c/two.rktl") (load/use-compiled (path->complete-path "a/b/one.rktl")) (eval 'one)
        (map path->string (directory-list "c/b")) (resolve-path "c/b")))
(delete-directory/files folder)
