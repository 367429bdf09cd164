#lang racket
;; The results that Egison's own tests and samples record, and others worked out from its rules.
(require rackunit reduct/egison)

(define L (List Eq))
(define M (Multiset Eq))
(define S (Set Eq))
(define Unordered-Pair
  (matcher [(pair $ $) (Something Something) [(list a b) (list (list a b) (list b a))]]
           [$ (Something) [t (list t)]]))
(define nats (in-naturals 1))
(define (prime? n) (for/and ([d (in-range 2 (+ (integer-sqrt n) 1))]) (positive? (modulo n d))))
(define primes (stream-filter prime? (in-naturals 2)))

(define-syntax-rule (both target matcher clause expected)
  (begin (check-equal? (match-all target matcher clause) expected)
         (check-equal? (match-all/dfs target matcher clause) expected)))
(define-syntax-rule (starts results expected)
  (check-equal? (stream->list (stream-take results (length expected))) expected))
(define-syntax-rule (both-start target matcher clause expected)
  (begin (starts (match-all/stream target matcher clause) expected)
         (starts (match-all/dfs/stream target matcher clause) expected)))

#| 1|# (both '(1 2) Unordered-Pair [(pair $a $b) (list a b)] '((1 2) (2 1)))
#| 2|# (both '(1 2 3) L [(cons $x $r) (list x r)] '((1 (2 3))))
#| 3|# (both '(1 2 3) M [(cons $x $r) (list x r)] '((1 (2 3)) (2 (1 3)) (3 (1 2))))
#| 4|# (both '(1 2 3) S [(cons $x $r) (list x r)] '((1 (1 2 3)) (2 (1 2 3)) (3 (1 2 3))))
#| 5|# (both '(1 2 3) L [(join $a $b) (list a b)] '((() (1 2 3)) ((1) (2 3)) ((1 2) (3)) ((1 2 3) ())))
#| 6|# (both '(1 2 3) M [(join $a $b) (list a b)]
             '((() (1 2 3)) ((1) (2 3)) ((2) (1 3)) ((3) (1 2)) ((1 2) (3)) ((1 3) (2)) ((2 3) (1)) ((1 2 3) ())))
#| 7|# (both '(1 2 3) M [(join ,'(1 3) $b) b] '((2)))
       (both '(1 2 3) M [(join ,'(1 5 3) $b) b] '())
#| 8|# (both '(1 2 3) M [(cons $x (cons ,(+ x 1) _)) (list x (+ x 1))] '((1 2) (2 3)))
#| 9|# (both '(1 2 2 3 3 3) M [(cons $n (not (cons ,n _))) n] '(1))
#|10|# (both '((1 1) (2 2)) (Multiset (list Eq Eq)) [(cons [$x ,x] _) x] '(1 2))
#|11|# (both (range 1 11) L [(loop $i [1 $n] (cons ,i ...) (nil)) n] '(10))
#|12|# (both '(1 2 3) (Multiset Something) [(cons $x (cons $y _)) (list x y)] '((1 2) (1 3) (2 1) (2 3) (3 1) (3 2)))
#|13|# (check-equal? (match-all '(1 2 3 4 5) L [(loop $i [1 2] (join _ (cons $x_i ...)) _) (list x_1 x_2)])
                     '((1 2) (1 3) (2 3) (1 4) (2 4) (3 4) (1 5) (2 5) (3 5) (4 5)))
#|14|# (starts (match-all/dfs/stream nats S [(cons $a (cons $b (cons $c _))) (list a b c)])
               '((1 1 1) (1 1 2) (1 1 3) (1 1 4) (1 1 5)))
#|15|# (starts (match-all/stream nats S [(cons $a (cons $b _)) (list a b)])
               '((1 1) (1 2) (2 1) (1 3) (2 2) (3 1) (1 4) (2 3) (3 2) (4 1)))
#|16|# (starts (match-all/stream nats L [(join _ (cons $a (join _ (cons $b _)))) (list a b)])
               '((1 2) (1 3) (2 3) (1 4) (2 4) (3 4) (1 5) (2 5) (3 5) (4 5)))
#|17|# (both-start primes L [(join _ (cons $p (cons ,(+ p 2) _))) (list p (+ p 2))]
                   '((3 5) (5 7) (11 13) (17 19) (29 31) (41 43) (59 61) (71 73) (101 103) (107 109)))
#|18|# (both-start primes L [(join _ (cons $p (cons (and $m (or ,(+ p 2) ,(+ p 4))) (cons ,(+ p 6) _)))) (list p m (+ p 6))]
                   '((5 7 11) (7 11 13) (11 13 17) (13 17 19) (17 19 23) (37 41 43) (41 43 47) (67 71 73)))
#|19|# (both '(1 2 5 7 4) M [(cons $x (cons ,(+ x 1) _)) x] '(1 4))
#|20|# (check-equal? (match-all/dfs '(1 2 3 2 1) L [(join _ (cons $x (join _ (cons ,x _)))) x]) '(1 2))
       (check-equal? (match-all '(1 2 3 2 1) L [(join _ (cons $x (join _ (cons ,x _)))) x]) '(2 1))
#|21|# (starts (match-all/stream nats S [(cons $x (cons ,(- x 1) _)) x]) '(2 3 4))

(test-case "subsequences"
  (check-equal? (match-all '(1 2 3 4) M [(join $a _) a])
                '(() (1) (2) (3) (4) (1 2) (1 3) (2 3) (1 4) (2 4) (3 4) (1 2 3) (1 2 4) (1 3 4) (2 3 4) (1 2 3 4)))
  (both '(1 2) S [(join $a $b) (list a b)] '((() (1 2)) ((1) (1 2)) ((2) (1 2)) ((1 2) (1 2))))
  (both '(1 2 3) M [(cons 2 (join $a $b)) (list a b)] '((() (1 3)) ((1) (3)) ((3) (1)) ((1 3) ())))
  (starts (match-all/stream nats M [(join (cons $a (nil)) (cons $b _)) (< 0 (abs (- a b)))]) '(#t #t #t)))

(test-case "values of collections"
  (both '(1 2 2) M ['(2 1 2) #t] '(#t))
  (both '(1 2 2) M ['(2 1 1) #t] '())
  (both '(1 2 2) M ['(2 1) #t] '())
  (both '(1 2 2) S ['(2 1 1) #t] '(#t))
  (both '(1 2) S [(join '(2 2) $r) r] '((1 2)))
  (both '((1 2) (3)) (Multiset M) ['((3) (2 1)) #t] '(#t))
  (both '((1 2) (3)) (List M) ['((2 1) (3)) #t] '())
  (both (stream 1 2) L ['(1 2) #t] '(#t))
  (both '(1 2 1 2) L [(join $a ,a) a] '((1 2))))

(test-case "the rest of a stream is a stream"
  (starts (match-first nats M [(cons 3 (cons 1 $r)) r]) '(2 4 5))
  (check-equal? (match-first nats L [(join $before (cons 4 _)) before]) '(1 2 3))
  (starts (match-first nats M [(join '(2 4) $r) r]) '(1 3 5)))

(test-case "connectives"
  (both '(1 2 3 4) M [(cons (and (? even?) $x) _) x] '(2 4))
  (both '(1 2 3) M [(cons $x (cons (? (λ (y) (> y (+ x 1)))) _)) x] '(1))
  (both 1 Eq [(and) 'yes] '(yes))
  (both 1 Eq [(or) 'yes] '())
  (both 1 Eq [(or 1 2 1) 'yes] '(yes yes))
  (both '(1 2) Something [(list $x $x) x] '(2))
  (both '(1 2) (list Eq Eq) [$pair pair] '((1 2)))
  (both (list add1 1) Something [[$f $x] (f x)] '(2))
  (let ([x 7]) (both '(7 1) L [(cons ,x (cons $x _)) x] '(1))))

(test-case "loops"
  (both '(a b c) L [(loop $i [1 '(1 3) $n] (cons $x_i ...) _) (for/list ([k (in-range 1 (+ n 1))]) x_k)] '((a) (a b c)))
  (both '(a b) L [(loop $i [1 2] (cons $x_i ...) _) x] (list (hash 1 'a 2 'b)))
  (both '(a) L [(loop $i [3 1] (cons _ ...) _) 'yes] '())
  (both '(a) L [(loop $i [1 0] (cons _ ...) $r) r] '((a)))
  (both '(a b c) L [(loop $i [1 (and $n (? odd?))] (cons _ ...) _) n] '(1 3))
  (both '(5 3 4 9) M
        [(cons $x_1 (loop $i [2 3] (cons (and ,(+ (hash-ref x (- i 1)) 1) $x_i) ...) _)) (list x_1 x_2 x_3)]
        '((3 4 5)))
  (both '((1) (2 4) (3 6 9)) (List L)
        [(loop $i [1 $n] (cons (loop $j [1 i] (cons ,(* i j) ...) (nil)) ...) (nil)) n]
        '(3))
  (both '(1 2) L [(cons $e_1 (cons $e _)) (list e_1 e)] '((1 2))))

(struct node (label children))
(define (Tree label)
  (matcher [(node $ $) (label (Multiset (Tree label))) [(node l cs) (list (list l cs))]]
           [(labelled ,$wanted) () [(node l _) (if (equal? l wanted) '(()) '())]]
           [$ (Something) [t (list t)]]))

(test-case "a user's matchers"
  (define tree (node 1 (list (node 2 '()) (node 3 (list (node 4 '()))))))
  (both tree (Tree Eq) [(node _ (cons (node $x (cons (labelled 4) _)) _)) x] '(3))
  (define Natural (matcher [(above $) (Eq) [n (in-naturals (+ n 1))]]))
  (starts (match-all/stream 5 Natural [(above (and $n (? prime?))) n]) '(7 11 13))
  (define Committed (matcher [(k $) (Something) [_ '()] [_ '(1)]] [(k $) (Something) [_ '(2)]]))
  (both 0 Committed [(k $x) x] '())
  (check-equal? (map matcher? (list Natural (list Eq L) 1 (list Eq 1))) '(#t #t #f #f)))

(test-case "match-first"
  (check-equal? (match-first '(1 2 2) M [(nil) 'empty] [(cons $x (cons ,x _)) x] [_ 'other]) 2)
  (check-equal? (match-first nats S [(cons $x (cons ,(- x 1) _)) x]) 2)
  (check-false (match-first 1 Eq [1 #f] [_ #t])))

(test-case "a value pattern prunes"
  (define asked 0)
  (define (after x) (set! asked (+ asked 1)) (+ x 1))
  (check-equal? (match-all (range 0 100 2) (Multiset (matcher [$ (Something) [t (list t)]]))
                           [(cons $x (cons ,(after x) (cons ,(after (+ x 1)) _))) x])
                '())
  (check-equal? asked (* 50 49)))

(test-case "a stream does not skip a match that failed"
  (define results (match-all/stream '(0 1) M [(cons $x _) (/ 1 x)]))
  (check-exn #rx"division by zero" (λ () (stream-first results)))
  (check-exn #rx"already failed" (λ () (stream-first results))))
