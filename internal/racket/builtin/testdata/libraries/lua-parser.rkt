#lang racket
;; A lexer and a grammar for all of Lua 5.2.
(require parser-tools/lex parser-tools/yacc (prefix-in : parser-tools/lex-sre))

(define-tokens valued (NAME NUMBER STRING))
(define-empty-tokens bare
  (and break do else elseif end false for function goto if in local nil not or repeat return then true until while
   + - * / % ^ LENGTH == ~= <= >= < > = OPEN CLOSE BRACE UNBRACE INDEX UNINDEX :: SEMI : COMMA DOT CONCAT DOTS UNARY EOF))

(define-lex-abbrevs
  [digit (:/ #\0 #\9)]
  [hex (:or digit (:/ #\a #\f #\A #\F))]
  [letter (:or alphabetic #\_)]
  [escape (:: #\\ any-char)]
  [long (:or (:: "[[" (complement (:: any-string "]]" any-string)) "]]")
             (:: "[=[" (complement (:: any-string "]=]" any-string)) "]=]"))])

(define scan
  (lexer-src-pos
   [(:+ whitespace) (return-without-pos (scan input-port))]
   [(:: "--" (:or long (:: (:? (:~ #\[ #\newline) (:* (:~ #\newline)))))) (return-without-pos (scan input-port))]
   [(:or "and" "break" "do" "else" "elseif" "end" "false" "for" "function" "goto" "if" "in" "local" "nil" "not" "or"
         "repeat" "return" "then" "true" "until" "while" "+" "-" "*" "/" "%" "^" "==" "~=" "<=" ">=" "<" ">" "=" "::" ":")
    (string->symbol lexeme)]
   ["#" 'LENGTH] ["(" 'OPEN] [")" 'CLOSE] ["{" 'BRACE] ["}" 'UNBRACE] ["[" 'INDEX] ["]" 'UNINDEX]
   [";" 'SEMI] ["," 'COMMA] ["." 'DOT] [".." 'CONCAT] ["..." 'DOTS]
   [(:: letter (:* (:or letter digit))) (token-NAME (string->symbol lexeme))]
   [(:: (:or (:: (:+ digit) (:? "." (:* digit))) (:: "." (:+ digit))) (:? (:: (char-set "eE") (:? (char-set "+-")) (:+ digit))))
    (token-NUMBER (string->number lexeme))]
   [(:: "0" (char-set "xX") (:+ hex)) (token-NUMBER (string->number (substring lexeme 2) 16))]
   [(:or (:: #\" (:* (:or escape (:~ #\" #\\ #\newline))) #\") (:: #\' (:* (:or escape (:~ #\' #\\ #\newline))) #\') long)
    (token-STRING lexeme)]
   [(eof) 'EOF]))

(define parse
  (parser
   (src-pos) (tokens valued bare) (start block) (end EOF) (suppress)
   (error (λ (ok? name value from to) (error 'parse "~a at ~a:~a" name (position-line from) (position-col from))))
   (precs (left or) (left and) (left < > <= >= ~= ==) (right CONCAT) (left + -) (left * / %) (right UNARY not LENGTH) (right ^))
   (grammar
    (block [(statements) (reverse $1)] [(statements last) (reverse (cons $2 $1))])
    (statements [() '()] [(statements statement) (cons $2 $1)] [(statements SEMI) $1])
    (last [(return values) `(return ,@$2)] [(return values SEMI) `(return ,@$2)])
    (values [() '()] [(expressions) $1])
    (statement
     [(variables = expressions) `(assign ,$1 ,$3)]
     [(call) $1]
     [(:: NAME ::) `(label ,$2)]
     [(break) '(break)]
     [(goto NAME) `(goto ,$2)]
     [(do block end) `(do ,@$2)]
     [(while expression do block end) `(while ,$2 ,@$4)]
     [(repeat block until expression) `(repeat ,$2 ,$4)]
     [(if expression then block alternatives end) `(if ,$2 ,$4 ,$5)]
     [(for NAME = expression COMMA expression do block end) `(for ,$2 ,$4 ,$6 1 ,@$8)]
     [(for NAME = expression COMMA expression COMMA expression do block end) `(for ,$2 ,$4 ,$6 ,$8 ,@$10)]
     [(for names in expressions do block end) `(for-in ,$2 ,$4 ,@$6)]
     [(function path body) `(assign (,$2) (,$3))]
     [(function path : NAME body) `(method ,$2 ,$4 ,$5)]
     [(local function NAME body) `(local-function ,$3 ,$4)]
     [(local names) `(local ,$2 ())]
     [(local names = expressions) `(local ,$2 ,$4)])
    (alternatives [() '()] [(else block) $2] [(elseif expression then block alternatives) `((if ,$2 ,$4 ,$5))])
    (path [(NAME) $1] [(path DOT NAME) `(field ,$1 ,$3)])
    (variables [(variable) (list $1)] [(variables COMMA variable) `(,@$1 ,$3)])
    (variable [(NAME) $1] [(prefix INDEX expression UNINDEX) `(index ,$1 ,$3)] [(prefix DOT NAME) `(field ,$1 ,$3)])
    (names [(NAME) (list $1)] [(names COMMA NAME) `(,@$1 ,$3)])
    (expressions [(expression) (list $1)] [(expressions COMMA expression) `(,@$1 ,$3)])
    (expression
     [(nil) 'nil] [(false) #f] [(true) #t] [(NUMBER) $1] [(STRING) $1] [(DOTS) '...] [(function body) $2] [(prefix) $1] [(table) $1]
     [(expression or expression) `(or ,$1 ,$3)] [(expression and expression) `(and ,$1 ,$3)]
     [(expression < expression) `(< ,$1 ,$3)] [(expression > expression) `(> ,$1 ,$3)]
     [(expression <= expression) `(<= ,$1 ,$3)] [(expression >= expression) `(>= ,$1 ,$3)]
     [(expression ~= expression) `(~= ,$1 ,$3)] [(expression == expression) `(== ,$1 ,$3)]
     [(expression CONCAT expression) `(concat ,$1 ,$3)]
     [(expression + expression) `(+ ,$1 ,$3)] [(expression - expression) `(- ,$1 ,$3)]
     [(expression * expression) `(* ,$1 ,$3)] [(expression / expression) `(/ ,$1 ,$3)]
     [(expression % expression) `(% ,$1 ,$3)] [(expression ^ expression) `(^ ,$1 ,$3)]
     [(- expression) (prec UNARY) `(- ,$2)] [(not expression) `(not ,$2)] [(LENGTH expression) `(length ,$2)])
    (prefix [(variable) $1] [(call) $1] [(OPEN expression CLOSE) `(first ,$2)])
    (call [(prefix arguments) `(call ,$1 ,@$2)] [(prefix : NAME arguments) `(send ,$1 ,$3 ,@$4)])
    (arguments [(OPEN values CLOSE) $2] [(table) (list $1)] [(STRING) (list $1)])
    (body [(OPEN parameters CLOSE block end) `(function ,(position-line $1-start-pos) ,$2 ,@$4)])
    (parameters [() '()] [(DOTS) '(...)] [(names) $1] [(names COMMA DOTS) `(,@$1 ...)])
    (table [(BRACE UNBRACE) '(table)] [(BRACE fields UNBRACE) `(table ,@$2)] [(BRACE fields separator UNBRACE) `(table ,@$2)])
    (fields [(entry) (list $1)] [(fields separator entry) `(,@$1 ,$3)])
    (entry [(INDEX expression UNINDEX = expression) `(: ,$2 ,$5)] [(NAME = expression) `(: ',$1 ,$3)] [(expression) $1])
    (separator [(COMMA) #f] [(SEMI) #f]))))

(define (read-lua text)
  (define in (open-input-string text))
  (port-count-lines! in)
  (with-handlers ([exn:fail? (λ (e) (list (exn-message e)))])
    (parse (λ () (scan in)))))

(define program #<<LUA
--[[ a long
comment ]] local Stack = {} -- a short one
function Stack.new(...) return setmetatable({size = select("#", ...); [1] = 0x1F, ...,}, Stack) end
function Stack:push(v) self.size, self[self.size + 1] = self.size + 1, v end
local function sum(t, λ)
  local total, i = 0., .5e1
  for k, v in ipairs(t) do total = total + -v ^ 2 ^ k * #t % 3 end
  for j = 10, 1, -1 do if j <= 2 then break elseif not j or j ~= 3 and nil then goto done else print 'it\'s' end end
  ::done:: repeat i = i - 1 until i < 0
  while false do do io.write [=[a]]b]=] end end
  return "a" .. total .. 1 == (f{1}:g "x")(2);
end
LUA
  )

(for* ([text (list program "x = = 1" "if x then\n  y = 1 2" "return 1 return 2" "f(")] [statement (read-lua text)])
  (writeln statement))
(length (read-lua (string-join (make-list 200 program) "\n")))
