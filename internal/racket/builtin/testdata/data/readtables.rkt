#lang racket
(require "report.rkt")
(define (rd s) (read (open-input-string s)))
(define (rs s) (let ([in (open-input-string s)]) (port-count-lines! in) (read-syntax 'src in)))

;; Faults
(for ([s '("(a" ")" "(a]" "#<x>" "\"a" "'" "`" ",@" "#'" "(a . )" "(. a)" "." "#\\foo" "#\\" "1/0" "#(1 . 2)" "#1#" "#&"
           "\"\\q\"" "|a" "#lang racket" "#reader x 1" "#tx" "#s(1)" "#~" "#2(1 2 3)" "#rxa" "#rx\"(\"" "#0=(#0=a)")])
  (show (rd s)))
(show (rs " \n (a") (rs "#0=a") (rs "#fl()")
      (with-handlers ([exn:fail:read:eof? exn:fail:read-srclocs]) (rd " (a"))
      (with-handlers ([exn:fail:read? exn:fail:read-srclocs]) (rs "\r\n (a]")))

;; Parameters
(for ([p (list read-square-bracket-as-paren read-curly-brace-as-paren read-accept-box read-accept-bar-quote read-accept-graph
               read-accept-dot read-accept-infix-dot read-accept-quasiquote read-case-sensitive read-decimal-as-inexact
               read-cdot read-square-bracket-with-tag read-curly-brace-with-tag)]
      [s '("[a]" "{a}" "#&a" "|a b|" "#0=a" "(a . b)" "(a . b . c)" ",a" "Ab" "1.5" "(a.b.c x .y (f).g)" "([a b] #[1])" "{c . d}")])
  (show (parameterize ([p (not (p))]) (rd s))
        (parameterize ([p (not (p))]) (call-with-default-reading-parameterization (lambda () (rd s))))))
(show (parameterize ([read-syntax-accept-graph #t]) (syntax? (rs "(#0=(a) #0#)")))
      (read-on-demand-source) (read-accept-compiled))

;; Graphs and packed vectors
(show (rd "#0=#(1 #0#)") (rd "#0=(a #&#0#)") (rd "(#0=#(#1=(x #0#)) #1#)") (rd "#0=#s(node #0#)")
      (let ([v (rd "(#1=(a) #1#)")]) (eq? (car v) (cadr v)))
      (rd "#fl(1 2.5)") (rd "#fl3(1.0)") (rd "#fx2()") (rd "(#fx(1 2))") (equal? (rd "#fx(1)") (rd "#fx(1)")))

;; Readtables
(define (bang c in [source #f] [line #f] [column #f] [position #f])
  (list 'bang (if source (read-syntax/recursive source in) (read/recursive in)) source line column position))
(define (until-end c in . _) (make-special-comment (read-line in)))
(define table
  (make-readtable #f #\! 'terminating-macro bang #\? 'non-terminating-macro bang #\% 'terminating-macro until-end
                  #\$ 'dispatch-macro (lambda (c in . _) (string (read-char in) c))
                  #\⟨ #\( #f #\⟩ #\) #f #\_ #\space #f #\~ #\' #f #\; #\a #f #\/ #\| #f
                  #\[ 'terminating-macro (lambda (c in . _) (cons 'square (read/recursive in c #f)))))
(parameterize ([current-readtable table])
  (for ([s '("(a!b c?d ?e)" "(a % note\n b)" "% only" "#$xy" "⟨a ⟨b⟩⟩" "(a_b)" "~x" "a;b" "/a b/" "[a [b] !c]" "!" "(a . !b)" "!% c\n")])
    (show (rd s)))
  (show (syntax->datum (rs "(a\n !b)")) (map syntax-column (syntax->list (rs "(a #$x b)")))))
(parameterize ([current-readtable (make-readtable #f #f 'non-terminating-macro
                                                  (lambda (c in . _) (list 'word (read/recursive in c #f))))])
  (show (rd "(ab 12 \"s\" #t 'c)")))
(show (readtable? table) (readtable-mapping table #\⟨) (readtable-mapping table #\z) (readtable-mapping table #\!)
      (readtable-mapping (make-readtable table #\^ #\? table) #\^) table
      (read/recursive (open-input-string "b c)") #\() (special-comment? (read/recursive (open-input-string "; c\na")))
      (special-comment-value (make-special-comment 1)) (make-readtable #f #\a 'dispatch-macro car))

;; Handlers and languages
(define in (open-input-string "a b c"))
(show ((port-read-handler in) in))
(port-read-handler in (case-lambda [(in) (list (read-char in))] [(in source) (datum->syntax #f source)]))
(show (read in) (syntax->datum (read-syntax 'here in)))
(show (read-language (open-input-string "; c\n(a)") (lambda () 'none))
      (parameterize ([read-accept-reader #t] [current-reader-guard (lambda (m) (error 'guard "~s" m))]) (rd "#reader \"x.rkt\" 1")))
(show (procedure? (read-language (open-input-string "; c\n#lang racket/base 1"))))
