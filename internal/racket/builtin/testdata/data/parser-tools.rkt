#lang racket
(require "show.rkt" parser-tools/lex (prefix-in : parser-tools/lex-sre) parser-tools/yacc)

(define-tokens valued (NUM ID STR))
(define-empty-tokens marks (+ - * ^ < = OPEN CLOSE SEMI IF THEN ELSE NEG EOF))
(define-lex-abbrevs [digit (:/ "09")] [word (:: letter (:* letter digit))])
(define-lex-abbrev letter (:or alphabetic #\_))
(define-lex-trans twice (syntax-rules () [(_ re) (concatenation re re)]))

(define-syntax-rule (tokens-by make-lexer next skip)
  (make-lexer
   [(:+ whitespace) (skip (next input-port))]
   [(:: "/*" (complement (:: any-string "*/" any-string)) "*/") (skip (next input-port))]
   [(:or "if" "then" "else") (string->symbol (string-upcase lexeme))]
   [word (token-ID (string->symbol lexeme))]
   [(:: (:+ digit) (:? (:: "." (:** 1 3 digit)))) (token-NUM (string->number lexeme))]
   [(:: #\" (:* (:~ #\")) #\") (token-STR lexeme)]
   [(char-set "+-*^<=") (string->symbol lexeme)]
   ["(" (token-OPEN)] [")" 'CLOSE] [";" 'SEMI] ["?" 'UNKNOWN]
   [(eof) (token-EOF)]))
(define plain (tokens-by lexer plain values))
(define placed (tokens-by lexer-src-pos placed return-without-pos))
(define (source lex text)
  (define in (open-input-string text))
  (port-count-lines! in)
  (λ () (lex in)))
(define (tokens n lex text) (let ([next (source lex text)]) (build-list n (λ (i) (next)))))

(define parsers
  (parser
   (start statements expr) (end EOF) (tokens valued marks) (suppress)
   (error (λ (ok? name value) (printf " [bad ~a ~a ~a]" ok? name value)))
   (precs (nonassoc <) (left + -) (left *) (left NEG) (right ^))
   (grammar
    (statements [() '()] [(statements statement SEMI) (append $1 (list $2))] [(statements error SEMI) (append $1 '(skipped))])
    (statement [(ID = expr) `(set ,$1 ,$3)] [(IF expr THEN statement) `(if ,$2 ,$4)] [(IF expr THEN statement ELSE statement) `(if ,$2 ,$4 ,$6)])
    (expr [(NUM) $1] [(ID) $1] [(OPEN expr CLOSE) $2] [(- expr) (prec NEG) `(- ,$2)]
          [(expr + expr) `(+ ,$1 ,$3)] [(expr - expr) `(- ,$1 ,$3)] [(expr * expr) `(* ,$1 ,$3)]
          [(expr ^ expr) `(^ ,$1 ,$3)] [(expr < expr) `(< ,$1 ,$3)]))))
(define (program text) ((first parsers) (source plain text)))
(define (expression text) ((second parsers) (source plain text)))

;; This grammar is LALR(1) but not SLR(1).
(define spans
  (parser
   (start s) (end EOF) (tokens valued marks) (src-pos)
   (error (λ (ok? name value start end) (error 'spans "~a at ~a:~a" name (position-line start) (position-col end))))
   (grammar (s [(l = r) (list $1 $3 (position-offset $1-start-pos) (position-offset $3-end-pos))] [(r) $1])
            (l [(* r) (list '* $2)] [(ID blank) (list $1 (position-offset $2-start-pos) (position-offset $2-end-pos))])
            (blank [() #f])
            (r [(l) $1]))))

(show
 (tokens 7 plain "if iffy 1.23456 /* a * b */ \"s t\"")
 (tokens 3 placed "λx\n\t12")
 (tokens 1 plain "\"abc") (tokens 1 plain "#a")
 (tokens 4 (lexer [(twice "a") 2] [(:- (:+ lower-case) (:: "a" any-string)) lexeme] [any-char 'other]) "aaabc")
 (tokens 3 (lexer [(:= 2 "a" "b") lexeme] [(:& (:>= 1 numeric) (:* (char-range #\0 #\4))) (position-offset end-pos)]) "ba017")
 (tokens 2 (lexer [(:= 2 "a" "b") lexeme] [(repetition 0 +inf.0 "z") (list lexeme)]) "bax")
 (tokens 1 (lexer-src-pos ["a" 1]) "")
 (list (token-name (token-NUM 1)) (token-value (token-NUM 1)) (token-name 'EOF) (token-value 'EOF) (token? 'EOF))
 (expression "1 - 2 - 3 * -4 ^ 5 ^ 6 < (7 + x)") (expression "1 < 2 < 3") (expression "1 ?")
 (program "x = 1; if a then if b then y = 2 else y = 3;") (program "x = = 1 2; y = 2;") (program "x = 1")
 (spans (source placed "*a  = b ")) (spans (source placed "a =\n =")))
