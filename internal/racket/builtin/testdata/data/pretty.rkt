#lang racket
;; Seeded random terms, with the heads that have a style of their own, at several widths.
(struct point (x y) #:transparent)
(define heads '(f function-name lambda λ define let let* if cond case and or begin do when set! module class send syntax-case make-object quote unquote))
(define (pick items) (list-ref items (random (length items))))
(define (term depth)
  (define (parts) (build-list (random 5) (λ (i) (term (sub1 depth)))))
  (case (if (zero? depth) 0 (random 14))
    [(0 1) (pick '(x variable 12345 "text" ()))]
    [(2 3) (parts)]
    [(4) (pick (list (list->vector (parts)) (box (parts)) (cons (parts) 'tail) (hash 'key (parts))))]
    [else (cons (pick heads) (parts))]))
(random-seed 1)
(for ([i 80])
  (parameterize ([pretty-print-columns (pick '(20 30 50))])
    ((pick (list pretty-write pretty-write pretty-print pretty-display)) (term 3))))
(parameterize ([pretty-print-columns 20])
  (for ([show (list pretty-print pretty-write)])
    (show (list (point '(aaaaaaaa bbbbbbbb cccccc) (vector (point 1 2) 'ccccccccc)) (hash 'kkkkkkkk (point 1111111 2222222)) (cons 'aaaaaaaaaaaa (point 1 2))))
    (show (set 'aaaaaaaaaaaa 'bbbbbbbbbbbb))
    (show #s(prefab aaaaaaaaaaaa bbbbbbbbbbbb))))
(write (list (pretty-format (range 12) 10) (pretty-format ''a #:mode 'write) (pretty-format (range 40) 'infinity)))
