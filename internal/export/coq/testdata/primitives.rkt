#lang racket
;; Every procedure of Racket.v and prelude.rkt, and the forms that the translator knows. Each group
;; becomes a metafunction, so that Coq must compute what the host language did.
(require redex/reduction-semantics redex/tut-subst racket/hash)

(define-language L
  (e ::= x number (e e) (λ (x any) e))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms (λ (x any) e #:refers-to x))

(define-syntax-rule (agree name expression ...)
  (begin (define-metafunction L [(name) ,(list expression ...)])
         (void (term (name)))))

(agree kinds
       (for/list ([v (in-list (list #f 'a "a" 0 2 -1 1/2 #\a '#:k '() '(1) '(1 . 2) (void) car (set 1) (hash) 2.0 2.5 +inf.0 (vector 1) #"a"))])
         (list (not v) (equal? v 2) (boolean? v) (symbol? v) (string? v) (number? v) (integer? v) (natural? v)
               (exact-positive-integer? v) (char? v) (keyword? v) (null? v) (pair? v) (list? v) (void? v)
               (procedure? v) (set? v) (hash? v) (vector? v) (bytes? v) (flonum? v) (rational? v) (exact-integer? v)
               (positive-integer? v) (non-empty-string? v) (redex-match? L (any ...) v))))

(agree numbers
       (+) (+ 1 1/2 1/2) (* 2 3 1/4) (- 5) (- 5 1 7) (/ 4) (/ 12 2 9) (max 1 5/2 2) (min 3 -1) (expt 2 100) (expt 2/3 -2)
       (gcd 12 -18) (lcm 4 6) (bitwise-and 12 -6) (bitwise-ior 12 3) (bitwise-xor 5 1) (arithmetic-shift -9 -1)
       (for/list ([q '(-7/2 0 3)])
         (list (add1 q) (sub1 q) (abs q) (sqr q) (floor q) (ceiling q) (truncate q) (numerator q) (denominator q)
               (inexact->exact q) (zero? q) (positive? q) (negative? q)
               (= q 0) (< -4 q 3) (> q 0) (<= q 0) (>= 3 q 0)))
       (for*/list ([m '(-7 8)] [n '(-3 3)])
         (list (quotient m n) (remainder m n) (modulo m n) (even? m) (odd? m) (bitwise-not m))))

(define reals '(0 -2 1/3 0.0 -0.0 0.1 -2.5 1e308 5e-324 +inf.0 +nan.0))

(agree sums (for*/list ([a (in-list reals)] [b (in-list reals)]) (list (+ a b) (- a b) (* a b) (and (not (eqv? b 0)) (/ a b)))))
(agree comparisons
       (for*/list ([a (in-list reals)] [b (in-list reals)]) (list (< a b) (= a b) (>= a b)))
       (max 1 0.5) (min 1 0.5) (max 1 +nan.0) (> 9007199254740993 9007199254740992.0))
(agree floats
       (for/list ([x (in-list (list* 0.5 1.5 -0.5 5/2 reals))])
         (list (- x) (add1 x) (sub1 x) (abs x) (sqr x) (floor x) (ceiling x) (truncate x) (round x) (sgn x) (exact->inexact x)
               (zero? x) (positive? x) (negative? x) (exact? x) (nan? x) (infinite? x)))
       (inexact->exact 0.1) (exact->inexact (expt 10 400)) (map sqrt '(0 9 2 4/9 2.25 +inf.0 -0.0))
       (exact-floor 2.5) (exact-ceiling 2.5) (exact-round 3.5) (exact-truncate -2.5)
       (for/list ([x '(1 30 -7.5 1/3)]) (list (degrees->radians x) (radians->degrees x))))

(agree binary
       (call-with-values (λ () (quotient/remainder -7 2)) list) (bitwise-bit-set? 5 2) (bitwise-bit-field -13 1 4)
       (map integer-length '(0 -1 8 -8 255))
       (bytes 1 2) (make-bytes 2) (bytes-length (string->bytes/utf-8 "aλ")) (bytes-ref #"ab" 1) (bytes-append #"a" #"b")
       (subbytes #"abc" 1) (bytes->immutable-bytes #"a") (bytes->string/latin-1 (bytes 233)) (for/list ([b #"ab"]) b)
       (for*/list ([signed? '(#t #f)] [big? '(#t #f)])
         (integer-bytes->integer (integer->integer-bytes -300 2 #t big?) signed? #t))
       (vector 1 'a) (vector-immutable) (make-vector 2 'a) (vector-length (build-vector 3 add1)) (vector-ref #(a b) 1)
       (for/list ([v (in-vector #(a b))] [w #(c d)] [c "ef"]) (list v w c)) (match #(1 2) [(vector a b) b]))

(agree characters
       (for/list ([c "a Z0~"])
         (list (char<? c #\a) (char>? c #\Z) (char<=? c #\0) (char>=? c #\a) (char-numeric? c) (char-alphabetic? c)
               (char-whitespace? c) (char-upcase c) (char-downcase c)))
       (string-upcase "aB1") (string-downcase "aB1") (string #\a) (make-string 2 #\a) (string-append* "a" '("b" "c"))
       (map (λ (f) (f "a" "B")) (list string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=?))
       (string-split "ab" "") (string-suffix? "abc" "bc") (~s "a") (string->number "x1")
       (for/list ([s '("" "," ",," ",,," "a,b" ",a,,b," " a\tb  c ")])
         (list (string-split s) (string-split s ",") (string-replace s "," "--") (string-replace s "" "-"))))

(agree text
       (symbol->string 'λx) (string->symbol "a b") (number->string -3/4) (string-append "a" "\"" "\n" "é")
       (string-length "aλ→") (substring "aλ→b" 1 3) (substring "aλ→b" 2) (string-prefix? "abc" "ab")
       (for/list ([s '("a" "b" "λ")])
         (list (string=? s "b") (string<? s "b") (string>? s "b") (string<=? s "b") (string>=? s "b")))
       (string->list "aé→😀") (list->string '(#\a #\é #\→ #\😀)) (string-ref "aλ" 1) (char->integer #\λ) (integer->char 955)
       (map string->number '("12" "-7" "x" "" "-")) (string-join '("a" "b")) (string-join '("a" "b") "--") (string-contains? "abc" "bc")
       (symbol<? 'a 'ab) (format "~a~~~s~n~a" '(a "b" (1 . #t) ()) '("c" d) '#:k) (~a 'x 1 "y" #\λ))

(define digits '(3 1 4 1 5))

(agree lists
       (cons 1 2) (list* 1 2 '(3))
       (let ([t '(((a) b) (c) d e)])
         (list (car t) (cdr t) (caar t) (cadr t) (cdar t) (cddr t) (caadr t) (cadar t) (caddr t) (cdddr t) (cadddr t)))
       (map (λ (f) (f digits)) (list first second third fourth fifth rest last length reverse remove-duplicates check-duplicates))
       (map (λ (f) (f digits 2)) (list list-ref take drop take-right drop-right index-of))
       (list-set digits 1 'x) (call-with-values (λ () (split-at digits 2)) list) (append '(1) '(2) 3) (append* '((1) (2)))
       (make-list 2 'a) (range 3) (range 5 0 -2) (range 3 1) (build-list 3 add1) (flatten '(1 (2 . 3) ()))
       (member 4 digits) (memq 'a digits) (assoc 2 '((1 a) (2 b))) (index-of digits 4) (remove 1 digits) (remove* '(1 3) digits)
       (sort '((2 a) (1 b) (2 c)) (λ (a b) (< (car a) (car b)))) (apply + 1 digits) (apply map list '((1 2) (3 4)))
       (append-map list digits digits) (filter-map (λ (n) (and (odd? n) (- n))) digits) (count odd? digits)
       (index-where digits even?) (takef digits odd?) (dropf digits odd?) (list-update digits 1 add1) (xor 1 #f) (xor 1 2)
       (for-each add1 digits) (andmap add1 digits) (ormap even? digits) (foldl cons '() digits) (foldr list* '() digits digits)
       (memf even? digits) (findf even? digits) (assf even? '((1 a) (2 b))) (filter odd? digits) (filter-not odd? digits)
       (let-values ([(yes no) (partition odd? digits)]) (list yes no)))

(define (near? a b) (<= 0 (- a b) 1))

(agree list-options
       (member 5 digits near?) (assoc 2 '((3 a) (1 b)) near?) (remove 2 digits near?) (remove* '(4) digits near?)
       (index-of digits 4 near?) (remf even? digits) (remove-duplicates digits (λ (a b) (near? (max a b) (min a b)))) (remove-duplicates digits #:key odd?)
       (sort '((2 a) (1 b) (2 c)) < #:key car) (argmax abs '(1 -2 2)) (argmin abs '(2 -1 1)) (drop '(1 . 2) 1)
       (call-with-values (λ () (splitf-at digits odd?)) list) (call-with-values (λ () (split-at-right digits 1)) list)
       (add-between digits 0) (list-prefix? '(3) digits) (sixth (range 6)) (cartesian-product '(1 2) '(a b)) (sequence->list 3))

(agree more-lists
       (seventh (range 9)) (eighth (range 9)) (last-pair '(1 2 . 3)) (remf* odd? digits) (group-by odd? digits)
       (map (λ (f) (f '(((a) b c) (d e) f g))) (list caaar cdaar cdadr cddar caddar cadadr cddddr))
       (nonnegative-integer? 0.0) (string-trim (string-copy " a b ")) (vector-map + #(1) #(2)) (vector-append #(1) #(2))
       (for/list ([k '(a c)]) (list (dict-set '((a . 1) (b . 2)) k 3) (dict-remove '((a . 1) (b . 2)) k))))

(agree combinators
       ((compose list (λ (n) (values n n)) +) 1 2) ((compose1 add1 -) 2) (map (curry - 9) digits) (map (curryr - 9) digits)
       ((const 1) 2 3) (map (negate odd?) digits) (map (conjoin odd? add1) digits) (map (disjoin even? add1) digits))

(define (sorted s) (sort (set->list s) <))

(agree collections
       (sorted (list->set digits)) (set-count (set 1 1 2)) (set-empty? (set)) (set-member? (set '(a)) '(a))
       (equal? (set 1 2) (set-add (set 2) 1)) (sorted (set-remove (set 1 2) 1)) (subset? (set 1) (set 1 2)) (set=? '(1 2) '(2 1))
       (for/list ([f (in-list (list set-union set-intersect set-subtract))])
         (list (sorted (f (set 1 2 3) (set 2 3 4))) (f '(1 2 3 5) '(2 3 4 6))))
       (let ([h (hash-remove (hash-set (hash 'a 1 'b 2 'c 3) 'a 4) 'b)])
         (list (hash-ref h 'a) (hash-ref h 'b 0) (hash-ref h 'b (λ () 5)) (hash-has-key? h 'c) (hash-count h)
               (sort (hash-keys h) symbol<?) (sort (hash-values h) <) (length (hash->list h))
               (equal? (hash-update h 'z add1 0) (make-immutable-hash '((a . 0) (z . 1) (c . 3) (a . 4))))
               (hash-count (for/hash ([n (in-list digits)]) (values n n))) (sorted (for/set ([n (in-list digits)]) n))
               (sort (for*/list ([(k v) (in-hash h)] [n (in-list '(0))]) (+ n v)) <)
               (sort (for/list ([(k v) h] [i (in-naturals)]) v) <))))

(define table (hash 'a 1 'b '(2)))

(agree tables
       table (set '(1) 2) (set-first (set 1)) (set-rest (set 1)) (set-map (set 1) add1) (proper-subset? (set) (set 1))
       (hash-empty? table) (hash-map (hash 1 2) +) (hash-union (hash 'c 1) (hash 'd 1) (hash 'c 3) #:combine -)
       (dict-ref table 'a) (dict-ref '((a . 1) (a . 2)) 'a) (dict-ref '() 'a 0) (dict-has-key? table 'z))

(define verbose? (make-parameter #f))
(define (span from [to 9] #:by [by (- to from)] #:tag tag . others) (list from to by tag others))
(define (adder n) (λ (m) (+ n m)))
(define add-two (adder 2))
(define/contract (even-length? l) (-> list? boolean?) (or (null? l) (not (even-length? (cdr l)))))
(define (greet name [greeting 'hello]) (list greeting name))
(define pick (case-lambda [(a) a] [(a . others) others]))

(agree control
       (add-two 1) (even-length? digits) (greet 'a) (greet 'a 'bye) (pick 1) (pick 1 2) (values 1)
       (span 1 #:tag 'a) (span #:by 0 1 2 3 #:tag 'b) (verbose?) (printf "~v" digits) (newline (current-output-port))
       (let loop ([n 5] [product 1]) (if (zero? n) product (loop (sub1 n) (* n product))))
       (let ([base 10])
         (define (ping n) (if (zero? n) base (pong (sub1 n))))
         (define (pong n) (ping n))
         (define (twice f) (λ (v) (f (f v))))
         ((twice ping) 3))
       (for/list ([v '((a 1 2 3) (b (c d) (e f)) 7 "s")])
         (match v
           [(list 'a n ... m) (list m n)]
           [`(b (,xs ,ys) ...) `(,@ys ,@xs)]
           [(? number? n) #:when (> n 9) 'big]
           [_ (case v [(7) 'seven] [else (if (string? v) 'other (error 'control "~v" (current-seconds)))])])))

(define down (reduction-relation L (--> number ,(- (term number) 1) (side-condition (> (term number) 0)))))
(define fork (reduction-relation L (--> number a) (--> number b) (--> number c)))
(define x? (redex-match? L x))
(define-judgment-form L
  #:mode (part I O)
  [(part (e_1 e_2) e_1)]
  [(part (e_1 e_2) e_2)])
(define named (reduction-relation L (--> number a "first") (--> number b)))
(define-metafunction L
  double : number -> number
  [(double number) ,(* 2 (term number))])

(agree redex-forms
       (variable-not-in '(x x1 x3) 'x) (variables-not-in '(y2 y) '(y2 y z z)) (plug (term (a hole)) 'b)
       (apply-reduction-relation fork 2) (apply-reduction-relation* down 3) (apply-reduction-relation* down 1 #:cache-all? #t)
       (apply-reduction-relation/tag-with-names named 1) (apply-reduction-relation part '(a a))
       (map bind-name (match-bindings (car (redex-match L (x_b x_a ..._n) '(a b)))))
       (map x? '(a λ 1)) (redex-match? L (e_1 e_1) (term ((λ (a t) a) (λ (b t) b))))
       (for*/list ([m (in-list (redex-match L (x_1 number) '(a 1)))] [b (in-list (match-bindings m))] #:when (eq? (bind-name b) 'x_1)) (bind-exp b))
       (redex-let L ([(x number ...) '(a 1 2)]) (term ((x (double number)) ...)))
       (term-let ([(y ...) '(1 2)] [z 3]) (term ((y z) ...)))
       ((term-match L [x 'symbol] [number (term number)]) 4) ((term-match/single L [x 'symbol] [any 'other]) 'a)
       (judgment-holds (part (a b) c)) (judgment-holds (part (b a) e) e) (judgment-holds (part (10 9) e) e)
       (in-domain? (double a)) (alpha-equivalent? (default-language) 1 2)
       (term (substitute (λ (a t) b) b "no expression") #:lang L) (alpha-equivalent? L '(λ (a t) a) '(λ (b t) b))
       (sort (set->list (fvs x? '(λ (a num) (a b)))) symbol<?) (subst/proc x? '(a) '(b) '(λ (b num) (a b (λ a a)))))
