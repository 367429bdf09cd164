#lang racket
;; Holds reduct/egison to the model: a random typed program gives the same matches, in the same
;; order, whether the model evaluates it or the library runs it. The library runs it twice: with
;; the model's list and multiset matchers as user's matchers, and with its own.
(require redex/reduction-semantics reduct/egison "programs.rkt")

(define-namespace-anchor here)

(define (expression e)
  (match e
    ['something 'Something]
    [`(the ,_ ,e) (expression e)]
    [`(lambda ,xs ,e) `(lambda ,xs ,(expression e))]
    [`(rec ,x ,e) `(letrec ([,x ,(expression e)]) ,x)]
    [`(app ,es ...) (map expression es)]
    [`(match-all ,target ,matcher [,p ,body])
     `(match-all ,(expression target) ,(expression matcher) [,(pattern p) ,(expression body)])]
    [`(matcher ,clauses ...) `(matcher ,@(map clause clauses))]
    [`(,head ,es ...)
     (cons (case head [(tuple coll) 'tuple] [(++) 'append] [(=) 'equal?] [else head]) (map expression es))]
    [_ e]))

;; One of the model's matchers is named list.
(define tuple list)

(define (pattern p)
  (match p
    ['wild '_]
    ['$ '$]
    [`(var ,x) (string->symbol (format "$~a" x))]
    [`(val ,e) (list 'unquote (expression e))]
    [`(tuple ,ps ...) (cons 'list (map pattern ps))]
    [(or `(con ,head ,ps ...) `(,head ,ps ...)) (cons head (map pattern ps))]))

(define (data-pattern dp)
  (match dp
    ['wild '_]
    [`(var ,x) x]
    [`(:: ,first ,rest) `(cons ,(data-pattern first) ,(data-pattern rest))]
    [`(,_ ,dps ...) (list 'quasiquote (map (λ (dp) (list 'unquote (data-pattern dp))) dps))]))

(define (clause φ)
  (match-define `[,pp ,next [,dps ,es] ...] φ)
  `[,(pattern pp)
    ,(map expression (match next [`(tuple ,matchers ...) matchers] [_ (list next)]))
    ,@(map (λ (dp e) (list (data-pattern dp) (expression e))) dps es)])

(define (untagged v) (if (pair? v) (map untagged (rest v)) v))

(define (run e) (eval (expression e) (namespace-anchor->namespace here)))
(define names (map first (term library)))
(define translated (map (compose run third) (term library)))
(define built-in (list* List Multiset (drop translated 2)))

(define (agrees? program)
  (define procedure (run `(lambda ,names ,program)))
  (define expected (map untagged (values-of program)))
  (and (equal? expected (list (apply procedure translated)))
       (equal? expected (list (apply procedure built-in)))))

(module+ test
  (random-seed 1)
  (define ordered 0)
  (test-equal (redex-check Programs program #:ad-hoc
                           (or (not (type-of (term program)))
                               (begin (when (> (length (remove-duplicates (first (values-of (term program))))) 2)
                                        (set! ordered (+ ordered 1)))
                                      (agrees? (term program))))
                           #:attempts 1500 #:attempt-size (λ (_) 4) #:print? #f)
              #t)
  ;; Many programs had several different results, whose order could have been wrong.
  (test-predicate (λ (n) (> n 25)) ordered)
  (test-results))
