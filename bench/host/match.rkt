#lang racket
;; An interpreter written with match and structures.
(struct closure (name body env))
(define (run e env)
  (match e
    [(? number?) e]
    [(? symbol?) (cdr (assq e env))]
    [`(λ (,name) ,body) (closure name body env)]
    [`(if< ,a ,b ,then ,otherwise) (run (if (< (run a env) (run b env)) then otherwise) env)]
    [`(+ ,terms ...) (for/sum ([term (in-list terms)]) (run term env))]
    [(list f argument)
     (match-define (closure name body saved) (run f env))
     (run body (cons (cons name (run argument env)) saved))]))
(define fib '(λ (self) (λ (n) (if< n 2 n (+ ((self self) (+ n -1)) ((self self) (+ n -2)))))))
(define start (current-inexact-milliseconds))
(displayln (run `((,fib ,fib) 28) '()))
(eprintf "~a\n" (- (current-inexact-milliseconds) start))
