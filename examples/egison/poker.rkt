#lang racket
;; Poker hands, each as one pattern: in Racket code, and then in the clauses of a metafunction.
(require redex/reduction-semantics reduct/egison)
(provide classify)

;; Ranks run from 2 to 14, the ace, which also counts as 1.
(define Rank
  (matcher [,$n () [rank (if (or (= n rank) (and (= n 1) (= rank 14))) '(()) '())]]
           [$ (Something) [rank (list rank)]]))

(define Card
  (matcher [(card $ $) (Eq Rank) [(list suit rank) (list (list suit rank))]]
           [$ (Something) [card (list card)]]))

(define Hand (Multiset Card))

(define (classify hand)
  (match-first hand Hand
    [(cons (card $s $n) (loop $i [1 4] (cons (card ,s ,(- n i)) ...) (nil))) 'straight-flush]
    [(cons (card _ $n) (loop $i [1 3] (cons (card _ ,n) ...) _)) 'four-of-a-kind]
    [(cons (card _ $m) (cons (card _ ,m) (cons (card _ ,m) (cons (card _ $n) (cons (card _ ,n) (nil))))))
     'full-house]
    [(cons (card $s _) (loop $i [1 4] (cons (card ,s _) ...) (nil))) 'flush]
    [(cons (card _ $n) (loop $i [1 4] (cons (card _ ,(- n i)) ...) (nil))) 'straight]
    [(cons (card _ $n) (cons (card _ ,n) (cons (card _ ,n) _))) 'three-of-a-kind]
    [(cons (card _ $m) (cons (card _ ,m) (cons (card _ $n) (cons (card _ ,n) _)))) 'two-pair]
    [(cons (card _ $n) (cons (card _ ,n) _)) 'one-pair]
    [_ 'high-card]))

(define-language Poker
  (suit ::= ♠ ♥ ♦ ♣)
  (rank ::= natural))

;; A repeated name asks for equal ranks. For a run, the rule computes the ranks that it needs.
(define-metafunction Poker
  [(value-of (unordered (_ rank_3) (_ rank_3) (_ rank_3) (_ rank_2) (_ rank_2)))
   (full-house rank_3 rank_2)]
  [(value-of (unordered (_ rank) (_ rank_other) ...))
   (straight rank)
   (where (rank_1 rank_2 rank_3 rank_4) ,(map (λ (i) (- (term rank) i)) '(1 2 3 4)))
   (where (unordered rank_1 rank_2 rank_3 rank_4) (rank_other ...))]
  [(value-of _) something-else])

(module+ test
  (test-equal (classify '((♣ 9) (♣ 12) (♣ 10) (♣ 13) (♣ 11))) 'straight-flush)
  (test-equal (classify '((♣ 9) (♥ 9) (♣ 2) (♦ 9) (♠ 9))) 'four-of-a-kind)
  (test-equal (classify '((♣ 9) (♥ 2) (♣ 2) (♦ 9) (♠ 9))) 'full-house)
  (test-equal (classify '((♥ 2) (♥ 7) (♥ 9) (♥ 4) (♥ 14))) 'flush)
  (test-equal (classify '((♥ 2) (♣ 14) (♥ 4) (♦ 5) (♠ 3))) 'straight)
  (test-equal (classify '((♥ 2) (♣ 8) (♥ 8) (♦ 5) (♠ 8))) 'three-of-a-kind)
  (test-equal (classify '((♥ 2) (♣ 8) (♥ 8) (♦ 5) (♠ 2))) 'two-pair)
  (test-equal (classify '((♥ 2) (♣ 8) (♥ 8) (♦ 5) (♠ 3))) 'one-pair)
  (test-equal (classify '((♥ 2) (♣ 14) (♥ 13) (♦ 4) (♠ 3))) 'high-card)

  (test-equal (term (value-of ((♣ 9) (♥ 2) (♣ 2) (♦ 9) (♠ 9)))) '(full-house 9 2))
  (test-equal (term (value-of ((♥ 2) (♣ 6) (♥ 4) (♦ 5) (♠ 3)))) '(straight 6))
  (test-equal (term (value-of ((♥ 2) (♣ 8) (♥ 8) (♦ 5) (♠ 3)))) 'something-else)
  (test-results))
