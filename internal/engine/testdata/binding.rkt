#lang racket
;; Substitution, freshening and alpha-equivalence against nameless terms, on seeded random input.
(require redex/reduction-semantics)

(define-language L
  (e ::= x natural (e e) (fun x e) (funs (x ...) e) (rec ((x e) ...) e) (seq ((x e) ...) e) (case e p e))
  (p ::= x (both p p))
  (x ::= variable-not-otherwise-mentioned)
  #:binding-forms
  (fun x e #:refers-to x)
  (funs (x ...) e #:refers-to (shadow x ...))
  (rec ((x e) ...) #:refers-to (shadow x ...) e_body #:refers-to (shadow x ...))
  (seq ((x e) #:...bind (earlier x (shadow earlier x))) e_body #:refers-to earlier)
  (case e_1 p e_2 #:refers-to p)
  (both p_1 p_2) #:exports (shadow p_1 p_2))

;; Bound variables become positions in the environment; free ones are looked up in `free`.
(define (nameless t [free '()])
  (let walk ([t t] [env '()])
    (match t
      [(? symbol?) (cond [(index-of env t) => box] [(assq t free) => cdr] [else t])]
      [(? number?) t]
      [`(fun ,x ,e) `(fun ,(walk e (cons x env)))]
      [`(funs ,xs ,e) `(funs ,(length xs) ,(walk e (append xs env)))]
      [`(rec ((,xs ,es) ...) ,e) `(rec ,@(for/list ([e (cons e es)]) (walk e (append xs env))))]
      [`(seq () ,e) `(seq ,(walk e env))]
      [`(seq ((,x ,e) ,more ...) ,body) `(step ,(walk e env) ,(walk `(seq ,more ,body) (cons x env)))]
      [`(case ,e ,p ,body) `(case ,(walk e env) ,(outline p) ,(walk body (append (binders p) env)))]
      [`(,f ,a) (list (walk f env) (walk a env))])))
(define (outline p) (if (pair? p) (map outline (cdr p)) '_))
(define (binders p) (if (pair? p) (append-map binders (cdr p)) (list p)))

(random-seed 1)
(define (name) (list-ref '(a b c) (random 3)))
(define (some make) (for/list ([_ (random 3)]) (make)))
(define (pattern depth) (if (zero? (random (+ depth 1))) (name) `(both ,(pattern (- depth 1)) ,(pattern (- depth 1)))))
(define (expression depth)
  (define (sub) (expression (- depth 1)))
  (define (clause) (list (name) (sub)))
  (case (if (zero? depth) 0 (random 8))
    [(0) (name)]
    [(1 2) (list (sub) (sub))]
    [(3) `(fun ,(name) ,(sub))]
    [(4) `(funs ,(some name) ,(sub))]
    [(5) `(rec ,(some clause) ,(sub))]
    [(6) `(seq ,(some clause) ,(sub))]
    [(7) `(case ,(sub) ,(pattern 2) ,(sub))]))

;; Swaps some names, bound and free alike, so that the result is equivalent about half the time.
(define (scramble t)
  (cond [(pair? t) (map scramble t)]
        [(and (memq t '(a b c)) (zero? (random 6))) (name)]
        [else t]))

(define-metafunction L [(open-top (any ...)) (any ...)] [(open-top any) any])
(define stop (reduction-relation L (--> (choose any_1 any_2) any_1) (--> (choose any_1 any_2) any_2)))

(for ([_ 1500])
  (define t (expression 3))
  (define u (scramble t))
  (define v (expression 2))
  (define same? (equal? (nameless t) (nameless u)))
  (test-equal (alpha-equivalent? L t u) same?)
  ;; A search merges terms by their hash and then by equivalence.
  (test-equal (length (apply-reduction-relation* stop `(choose ,t ,u))) (if same? 1 2))
  (test-equal (nameless (term (open-top ,t))) (nameless t))
  (test-equal (nameless (term (substitute ,t a ,v) #:lang L)) (nameless t `((a . ,(nameless v)))))
  (test-equal (nameless (term (substitute ,t (a ,v) (b c)) #:lang L)) (nameless t `((a . ,(nameless v)) (b . c)))))

;; Deep under binders a substitution relies on cached free variables.
(define (tower height)
  (for/fold ([t (expression 3)]) ([i height])
    `(fun ,(if (zero? (random 40)) (name) (string->symbol (format "y~a" i))) (,(expression 1) ,t))))
(for ([_ 30])
  (for/fold ([t (tower 80)]) ([x '(a b c y3 a)])
    (define v (expression 1))
    (define result (term (substitute ,t ,x ,v) #:lang L))
    (test-equal (nameless result) (nameless t `((,x . ,(nameless v)))))
    result))

;; A rule that only substitutes its binder away skips the renaming; one that moves a term in may not.
(define moves
  (reduction-relation L
    (--> (beta (fun x e) e_arg) (substitute e x e_arg))
    (--> (push (fun x e) e_in) (fun x (e e_in)))
    (--> (other (fun x e) x_other) (substitute e x_other 0))))
(default-language L)
(test--> moves '(beta (fun a (fun b (a b))) b) '(fun c (b c)))
(test--> moves '(push (fun a a) a) '(fun b (b a)))
(test-predicate symbol? (car (apply-reduction-relation moves '(other (fun a a) a))))

;; What substitute prints is what Redex prints, but for the numbers.
(define (spelling t) (regexp-replace* #rx"[0-9]+" (~s t) ""))
(test-equal (spelling (term (substitute (a (fun b (fun c (b d)))) a (fun e e)))) "((fun e e) (fun b«» (fun c«» (b«» d))))")
