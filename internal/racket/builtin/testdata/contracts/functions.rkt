#lang racket
;; Contracts on procedures, and the forms that attach contracts.
(require (only-in racket/control reset shift) "report.rkt")
(define (under c v) (contract c v 'server 'client 'it #f))

(for-each println
          (list (-> any/c boolean?) (-> 1 #:z 2 #:a 3 any) (-> 1 2 ... 3) (-> 1 ... 2 3 4) (->* (1) 2) (->* (1) (2 #:k 3) #:rest list? (values 4 5)) (->* () #:rest (listof 1) any)
                (->* () () #:pre #t 1 #:post #t) (case-> (-> 1 2) (-> 1 #:rest list? any)) (unconstrained-domain-> 1) (parametric->/c (a) (-> a a)) predicate/c
                (->i ([x integer?] #:k [y (x) (>/c x)]) ([z 1]) #:rest [r list?] #:pre (x) x [result (x y) x] #:post (result) #t)
                (->i () #:pre/name () "ready" #t (values [_ 1] [_ 2])) (->d ([x 1]) ([y 2]) #:pre #t [r 3])
                (dynamic->* #:mandatory-domain-contracts '(1) #:range-contracts #f)))

(define (one x) x)
(define (needy x #:k k) k)
(define (keyed x #:k [k 0]) k)
(report (under (-> 1 2 any) one) (under (-> any) 1) (under (-> 1 #:k 2 any) one) (under (-> 1 any) needy) (under (->* (1) (2) any) one)
        (under (->* (1) #:rest list? any) one) (under (-> 1 2 any) keyed)
        ((under (-> 1 any) one) 2) ((under (-> 1 2) one) 1) ((under (-> 1 (values 1 2)) one) 1) ((under (-> 1) (λ () (values))))
        ((under (-> (values 1 2)) (λ () (values 1 1)))) ((under (-> 1 #:k 2 any) keyed) 1 #:k 1) ((under (->* (1) (2) any) list) 1 1)
        ((under (->* () #:rest (listof 1) any) list) 2) ((under (-> 1 2 ... any) list) 1 2 3) ((under (-> 1 ... 2 3 any) list) 1 3 3)
        ((under (-> 1 any) list) 1 2) ((under (-> 1 any) keyed) 1 #:k 1) ((under (-> 1 #:k 2 any) keyed) 1)
        ((under (-> (-> 1 2) any) (λ (f) (f 2))) one) ((under (-> (-> 1 2) any) (λ (f) (f 1))) one)
        ((under (->* () #:pre #f any) void)) ((under (->* () any/c #:post #f) void)) ((under (->* () #:pre/desc '("too" "early") any) void))
        ((under (case-> (-> 1 any) (-> 1 2 any)) list) 1 1) ((under (case-> (-> 1 2)) one) 1)
        ((under (unconstrained-domain-> 1) +) 1 1) ((under predicate/c odd?) 1)
        (let ([f (under (-> 1 any) one)])
          (list f (equal? f one) (eq? f one) (chaperone-of? f one) (object-name f) (value-contract f) (hash-ref (hash one 1) f #f))))

;; A continuation returns through a contract twice.
(report (reset ((under (-> odd?) (λ () (shift k (list (k 1) (k 3))))))) (reset ((under (-> odd?) (λ () (shift k (list (k 1) (k 2))))))))

(struct machine (state) #:property prop:procedure (λ (self x) x))
(report (let ([m (under (-> 1 1) (machine 'on))]) (list (machine? m) (machine-state m) (m 1))))

(define above (->i ([x integer?] [y (x) (>/c x)]) (#:by [by (y) (</c y)]) #:pre (x) (odd? x) [r (x) (=/c x)] #:post/name (r y) "small" (< y 9)))
(report ((under above (λ (x y #:by [by 0]) x)) 1 2) ((under above (λ (x y #:by [by 0]) x)) 1 0) ((under above (λ (x y #:by [by 0]) x)) 2 3)
        ((under above (λ (x y #:by [by 0]) y)) 1 2) ((under above (λ (x y #:by [by 0]) x)) 1 10) ((under above (λ (x y #:by [by 0]) x)) 1 2 #:by 3)
        ((under (->i ([y (x) (>/c x)] [x integer?]) any) list) 1 'a)
        ((under (->i ([f (-> 1 any)] [y (f) (f 2)]) any) list) one 1) ((under (->i () #:rest [r (listof 1)] any) list) 2)
        ((under (->i () ([x 1]) [r (x) (if (unsupplied-arg? x) '() pair?)]) list)) ((under (->i () (values [a 1] [b (a) a])) (λ () (values 1 2))))
        ((under (->i () [r 1]) values)) ((under (->i ([x 1]) #:pre/desc (x) "not now" any) one) 1)
        (let ([b (box 0)]) ((under (->i () [_ () (=/c (unbox b))]) (λ () (set-box! b 1) 0))))
        ((under (->d ([x 1]) [r (>/c x)]) one) 1) ((under (->d ([x 1]) any) one) 2))

(report ((under (parametric->/c (a) (-> a a)) one) 1) ((under (parametric->/c (a) (-> a a)) (λ (x) 1)) 1)
        ((under (parametric->/c (a) (-> a any)) number?) 1) ((under (parametric->/c (a b) (-> (-> a b) (listof a) (listof b))) map) add1 '(1 2))
        (let ([a (new-∀/c 'a)]) ((under (-> a a) (λ (x) 1)) 1)) (let ([a (new-∃/c 'a)]) (list (under a 1) ((under (-> a any) add1) (under a 1)))))

(module stack racket
  (struct frame (name [size #:mutable]))
  (struct call frame (site))
  (define-values (prop:sized sized? sized-ref) (make-struct-type-property 'sized))
  (define (top s) (car s))
  (provide sized-ref
           (contract-out #:unprotected-submodule unchecked #:exists stack
                         [rename null nothing stack] [rename cons push (-> integer? stack stack)] [top (-> stack symbol?)]
                         [struct frame ([name symbol?] [size natural?])] [struct (call frame) ([name symbol?] [size natural?] [site string?])]
                         [prop:sized (struct-type-property/c (-> any/c natural?))])))
(require 'stack (prefix-in raw: (submod 'stack unchecked)))
(struct thing () #:property prop:sized (λ (_) -1))
(report (push 1 nothing) (push 1 '()) (top (push 1 nothing)) (raw:top '(1))
        (match (call 'f 1 "s") [(call name _ _) name]) ((sized-ref (thing)) (thing)))

(struct/contract point ([x real?] [(y #:mutable) real?]) #:transparent)
(define-struct/contract (point3 point) ([z real?]) #:mutable #:transparent)
(struct pair (a b) #:guard (struct-guard/c 1 2))
(define/contract (half n) (-> even? integer?) #:freevar one (-> odd? any) (one (/ n 2)))
(define/contract limit positive? 1)
(with-contract counter ([next (-> 1 any)]) (define start 1) (define (next n) (+ start n)) (define early (next 2)))
(define down (invariant-assertion (-> natural? any) (λ (n) (down (sub1 n)))))
(define-module-boundary-contract outside one (-> 1 any) #:pos-source 'inside)
(report (make-point3 1 2 3) (pair 1 1)
        (half 2) (half 4) (half 1) limit (list start early) (next 2) (with-contract region #:result 1 1) (down 1))
(define (first-lines thunk) (with-handlers ([exn:fail:contract:blame? (λ (e) (take (string-split (exn-message e) "\n") 5))]) (thunk)))
(for-each (compose println first-lines)
          (list (λ () (frame 1 1)) (λ () (set-frame-size! (frame 'f 1) -1)) (λ () (call 'f 1 2)) (λ () (point 1 'a)) (λ () (set-point-y! (point 1 1) 'a))
                (λ () (make-point3 1 1 'a)) (λ () (make-point3 'a 1 1)) (λ () (set-point3-z! (make-point3 1 2 3) 'a))))
(module+ main (first-lines (λ () (outside 2))))
