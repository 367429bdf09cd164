#lang racket
;; Looks for a pair and for a run of three in a multiset that has neither, and prints the CPU
;; time. A search that tested only complete choices would take n³ steps for the run.
;;   reduct run bench/egison/runs.rkt [SIZE ...]
(require reduct/egison)

(define sizes
  (match (current-command-line-arguments)
    [(vector) '(1000 10000)]
    [given (map string->number (vector->list given))]))

(define M (Multiset Eq))

(define searches
  `(("pair, fair" ,(λ (xs) (match-all xs M [(cons $x (cons ,x _)) x])))
    ("run of three, fair" ,(λ (xs) (match-all xs M [(cons $x (cons ,(+ x 1) (cons ,(+ x 2) _))) x])))
    ("pair, depth-first" ,(λ (xs) (match-all/dfs xs M [(cons $x (cons ,x _)) x])))
    ("run of three, depth-first" ,(λ (xs) (match-all/dfs xs M [(cons $x (cons ,(+ x 1) (cons ,(+ x 2) _))) x])))))

(for* ([search searches] [size sizes])
  (define-values (results cpu real gc) (time-apply (second search) (list (range 0 (* 2 size) 2))))
  (unless (equal? results '(())) (error 'runs "found a match among distinct even numbers"))
  (printf "~a\t~a elements\t~a ms\n" (first search) size cpu))
