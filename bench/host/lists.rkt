#lang racket
;; Building, sorting and folding lists.
(define (merge a b)
  (cond [(null? a) b]
        [(null? b) a]
        [(< (car a) (car b)) (cons (car a) (merge (cdr a) b))]
        [else (cons (car b) (merge a (cdr b)))]))
(define (merge-sort items n)
  (if (= n 1)
      (list (car items))
      (let ([half (quotient n 2)])
        (merge (merge-sort items half) (merge-sort (list-tail items half) (- n half))))))
(define (trial seed)
  (define items (for/list ([i (in-range 500)]) (modulo (* (+ i seed) 7919) 1009)))
  (foldl + 0 (map (λ (n) (* n 2)) (filter even? (append (merge-sort items 500) (reverse items))))))
(define start (current-inexact-milliseconds))
(displayln (for/sum ([seed (in-range 3000)]) (trial seed)))
(eprintf "~a\n" (- (current-inexact-milliseconds) start))
