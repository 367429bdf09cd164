#lang racket
;; Languages with their own reader. The answer was recorded with racket -S parts.
(require "parts/in-tongue.rkt" "parts/in-twice.rkt" "parts/in-twice-base.rkt" "parts/in-words.rkt" "parts/in-load.rkt" "parts/in-at-exp.rkt"
         syntax/modread syntax/readerr syntax/module-reader racket/runtime-path)
words
(list #reader "parts/three.rkt"a)c 4)

(define-runtime-path words-file "parts/in-load.rkt")
(define form (with-module-reading-parameterization (λ () (call-with-input-file words-file (λ (in) (read-syntax 'file in))))))
(parameterize ([current-namespace (make-base-namespace)])
  (parameterize ([current-module-declare-name (make-resolved-module-path 'renamed)])
    (eval (check-module-form form 'ignored #f)))
  (dynamic-require ''renamed #f))
(check-module-form #'(list 1) 'ignored #f)

(for ([raiser (list raise-read-error raise-read-eof-error)])
  (with-handlers ([exn:fail:read? (λ (e) (writeln (list (exn:fail:read:eof? e) (exn-message e) (map srcloc-span (exn:fail:read-srclocs e)))))])
    (raiser "bad token" 'here 3 4 20 2)))
(wrap-read-all 'racket (open-input-string "1 2") read #f #f #f #f #f)
(path->string (file-name-from-path (collection-file-path "reader.rkt" "tongue" "lang")))
(directory-exists? (collection-path "tongue" "lang"))
(collection-path "no-such-collection" #:fail (λ (why) 'absent))
((read-language (open-input-string "#lang shown")) 'name #f)
