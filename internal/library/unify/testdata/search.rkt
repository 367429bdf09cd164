#lang racket
(require redex/reduction-semantics reduct/unify)

(define-language N (n ::= z (s n)) (x ::= variable-not-otherwise-mentioned))
(define (bindings answers) (for/list ([answer answers]) (if (eq? (car answer) 'ok) (second answer) answer)))
(define (without-derivation answers) (take (stream-first answers) 3))

(define-judgment-form N
  #:mode (sum I I O)
  #:contract (sum n n n)
  [(sum z n n) "zero"]
  [(sum (s n_1) n_2 (s n_3)) (sum n_1 n_2 n_3) "next"])

(define-term two (s (s z)))
(for ([strategy '(depth-first iterative-deepening)])
  (test-equal (bindings (search-judgment (sum ?A ?B two) #:strategy strategy))
              '(((?A z) (?B (s (s z)))) ((?A (s z)) (?B (s z))) ((?A (s (s z))) (?B z))))
  (test-equal (bindings (search-judgment (sum ?A ?A ,'(s z)) #:strategy strategy)) '())
  (test-equal (bindings (search-judgment (sum ?A z ?B) #:strategy strategy #:depth 2))
              '(((?A z) (?B z)) ((?A (s z)) (?B (s z))) (limit-reached)))
  ;; A bound that cuts nothing is not reported.
  (test-equal (bindings (search-judgment (sum (s z) z ?B) #:strategy strategy #:depth 2)) '(((?B (s z))))))

(test-equal (fourth (stream-first (search-judgment (sum two z ?C)))) (first (build-derivations (sum two z n))))
(test-equal (without-derivation (search-judgment (sum z ?H1 ?B))) '(ok ((?B ?H2) (?H1 ?H2)) ((matches ?H2 n))))
(test-equal (bindings (search-judgment (sum two two ?C) #:steps 2)) '((limit-reached)))

;; Streams are lazy, and may be read in turns.
(let ([a (search-judgment (sum ?A z ?A))] [b (search-judgment (sum (s ?A) ?B ?C))])
  (test-equal (for/list ([p a] [q b] [_ 3]) (list (cadar (second p)) (cadar (second q))))
              '((z z) ((s z) (s z)) ((s (s z)) (s (s z))))))

;; Deepening gets past a rule that loops.
(define-judgment-form N
  [(path x_1 x_3) (path x_1 x_2) (path x_2 x_3)]
  [(path a b)]
  [(path b c)])
(test-equal (bindings (stream-take (search-judgment (path a ?X)) 2)) '(((?X b)) ((?X c))))
(test-equal (last (bindings (search-judgment (path c ?X) #:strategy 'depth-first #:steps 1000))) '(limit-reached))

;; An escape runs once its arguments are known. If they never are, its rule is named.
(define-judgment-form N
  #:mode (double I O)
  [(double z z) "none"]
  [(double natural ,(* 2 (term natural))) "twice"])
(test-equal (bindings (search-judgment (double 4 ?B))) '(((?B 8))))
(test-equal (match (stream->list (search-judgment (double ?A 8)))
              [`((stuck ,message)) (regexp-match? #rx"search.rkt:[0-9]+:[0-9]+: the rule \"twice\" of double cannot run backwards" message)]
              [other other])
            #t)

;; A metafunction runs backwards, where its earlier clauses do not apply.
(define-metafunction N
  [(kind z) zero]
  [(kind n) more])
(define-judgment-form N
  #:mode (kinds I O)
  [(kinds (n ...) ((kind n) ...))])
(test-equal (without-derivation (search-judgment (kinds ?L (zero more))))
            '(ok ((?L (z ?H1))) ((matches ?H1 n) (not (matches (?H1) (z))))))

;; Ellipses of unknown length, and define-relation.
(define-relation N [(among any (_ ... any _ ...))])
(test-equal (bindings (search-judgment (among ?X (p q)))) '(((?X p)) ((?X q))))
(test-equal (last (bindings (search-judgment (among p ?L) #:depth 3))) '(limit-reached))

;; A local judgment sees the variables around it.
(define (below limit)
  (define-judgment-form N #:mode (small I) [(small natural) (side-condition ,(< (term natural) limit))])
  (bindings (search-judgment (small 3))))
(test-equal (list (below 2) (below 5)) '(() (())))
