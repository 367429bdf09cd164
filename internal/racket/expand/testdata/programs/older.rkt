#lang racket
;; The macro libraries and languages of earlier versions.
(require compatibility/defmacro (prefix-in old: mzlib/match) (only-in mzlib/list merge-sorted-lists)
         (only-in mzlib/etc begin-lifted define-syntax-set hash-table namespace-defined?)
         (only-in mzlib/string read-from-string read-from-string-all eval-string expr->string string-uppercase! string-lowercase!)
         syntax/keyword scheme/promise racket/undefined syntax/parse syntax/macro-testing racket/syntax
         (for-syntax syntax/parse syntax/struct) "parts/report.rkt")

(define-macro (aif test then else) `(let ([it ,test]) (if it ,then ,else)))
(defmacro repeat (n . body) `(for ([_ ,n]) ,@body))
(aif (assq 'b '((a 1) (b 2))) (cadr it) 'none)
(repeat 2 (displayln "again"))

(struct point (x y))
(define classify
  (old:match-lambda
    [('lambda (x ...) body) (list 'function x body)]
    [($ point x (? number? y)) (+ x y)]
    [#(a b) b]
    [`(if ,(test . _) ,@rest) (list test rest)]
    [(or () #&1) 'small]
    [(and (a . b) (= length n)) (list a b n)]
    [(not 5) 'other]
    [5 (=> next) 'five]))
(map classify (list '(lambda (a b) c) (point 1 2) #(1 2) '(if (f 1) 2 3) '() (box 1) '(1 2) "s" 5))
(old:match-define (p (q)) '(1 (2)))
(old:match-let loop ([(n . _) '(3)] [sum 0]) (if (zero? n) (list p q sum) (loop (list (sub1 n)) (+ sum n))))
(old:match-let* ([(a b) '(1 2)] [#(c) (vector a)]) (old:match-letrec ([(f) (list (λ () c))]) ((old:match-lambda* [(x y) (old:match x [z (list z y)])]) (f) b)))

(define-syntax-set (first-of second-of)
  (define (pick n) (λ (stx) (list-ref (syntax->list stx) n)))
  (define first-of/proc (pick 1))
  (define second-of/proc (pick 2)))
(list (first-of 1 2) (second-of 1 2) (begin-lifted (+ 1 2)) (hash-ref (hash-table 'equal ("k" 1)) "k") (merge-sorted-lists '(1 3) '(2) <) undefined)
(parameterize ([current-namespace (make-base-namespace)])
  (list (namespace-defined? 'car) (namespace-defined? 'nothing) (eval-string "(+ 1 2)") (read-from-string "(a) b") (read-from-string-all "(a) b")))
(let ([a (string-copy "aB")] [b (string-copy "aB")]) (string-uppercase! a) (string-lowercase! b) (expr->string (list a b)))

(module plain mzscheme
  (require-for-template mzscheme)
  (define table (hash-table-copy (make-immutable-hash-table '(("a" . 1)) 'equal)))
  (define at (hash-table-iterate-first table))
  (write (list-immutable (hash-table-iterate-key table at) (hash-table-iterate-value table at) (hash-table-iterate-next table at)))
  (write (parameterize ([current-namespace (make-namespace)]) (eval '(if #f 1))))
  (newline))
(require 'plain)

(define-values (options rest)
  (parse-keyword-options #'(#:name n #:flag #:parts (a b) "body")
                         `((#:name ,check-identifier) (#:flag) (#:parts ,(check-stx-listof check-expression)) (#:doc ,check-stx-string))))
(list (map car options) (syntax-e (options-select-value options '#:name #:default #f)) (options-select-row options '#:doc #:default 'none)
      (options-select options '#:flag) (syntax->datum (datum->syntax #f rest)))
(define-syntax-rule (complaint e) (parameterize ([error-print-source-location #f]) (with-handlers ([exn:fail? exn-message]) e)))
(complaint (parse-keyword-options/eol #'(#:on 1) `((#:on ,check-stx-boolean)) #:context #'(m)))
(complaint (parse-keyword-options #'(#:a #:a) '((#:a)) #:no-duplicates? #t #:context #'(m)))
(complaint (syntax-parse #'(outer 1) [(_ n) (wrong-syntax #'n "not ~a" 'this)]))
(define-syntax (invert stx) (syntax-parse stx [(_ (~var e (expr/c #'rational?))) #'(/ e.c)]))
(list (invert 4) (car (string-split (complaint (invert 'a)) "\n")))

;; A literal is unbound here, though syntax/parse binds its name for macros.
(module keyed racket/base
  (require (for-syntax racket/base syntax/parse))
  (provide kind)
  (define-syntax (kind stx) (syntax-case stx (nat) [(_ nat) #''literal] [_ #''other])))
(module user racket/base (require (submod ".." keyed)) (kind nat))
(require 'user)

(parameterize ([current-namespace (make-base-namespace)])
  (eval '(module cell racket/base (provide v) (define v 1)))
  (eval '(module client racket/base (require racket/list (for-syntax 'cell))))
  (namespace-require/copy ''cell)
  (eval '(set! v 2))
  (list (eval 'v) (dynamic-require ''cell 'v) (dynamic-require-for-syntax ''cell 'v) (map length (module->imports ''client))))
