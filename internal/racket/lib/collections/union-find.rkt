;; data/union-find, by rank and with path compression.

(struct uf-set (parent element rank) #:mutable
  #:property prop:custom-write
  (lambda (s out mode) (fprintf out (case mode [(#t) "#<uf-set: ~s>"] [(#f) "#<uf-set: ~a>"] [else "#<uf-set: ~v>"]) (uf-find s))))

(define (root s)
  (cond [(uf-set-parent s) => (lambda (parent) (set-uf-set-parent! s (root parent)) (uf-set-parent s))]
        [else s]))

(define (uf-new element) (uf-set #f element 0))
(define (uf-find s) (uf-set-element (root s)))
(define (uf-same-set? a b) (eq? (root a) (root b)))
(define (uf-set-canonical! s element) (set-uf-set-element! (root s) element))

(define (uf-union! a b)
  (match-define (list high low) (sort (list (root a) (root b)) > #:key uf-set-rank))
  (unless (eq? high low)
    (set-uf-set-parent! low high)
    (set-uf-set-rank! high (max (uf-set-rank high) (add1 (uf-set-rank low))))))
