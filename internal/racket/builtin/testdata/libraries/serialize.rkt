#lang racket
;; racket/serialize: its format, sharing and cycles, and types with versions.
(require racket/serialize racket/flonum)

(serializable-struct/versions point 1 (x y) ([0 (λ (x) (point x 0)) (λ () (error "no cycle"))]) #:mutable #:transparent)
(define-serializable-struct (labelled point) (label [count #:auto #:mutable]) #:transparent)
(define-serializable-struct/versions unit 2 () () #:transparent)
(define (show v)
  (define s (serialize v))
  (writeln (list-update s 2 (λ (types) (for/list ([type types]) (if (bytes? (car type)) (cdr type) type)))))
  (define copy (deserialize (read (open-input-string (~s s)))))
  (unless (equal? copy v) (printf "differs: ~v\n" copy)))

(define shared-text (string #\a))
(for-each show
          (list 1 'a "text" (string #\m) #"b" '#:k (void) '(1 (2 . "s") #(3)) (list 1 (vector 2)) (vector-immutable 1 (box 2)) (box-immutable 1) (mcons 1 2)
                (hash 'a 1 'b '(2)) (make-hasheq '((a . 1))) (hasheqv) (set 1) (mutable-seteq 'a) #s(p 1 #s(q)) (flvector 1.5) (string->path "a/b")
                (srcloc "f" 1 2 3 4) (arity-at-least 1) (list shared-text shared-text) (point 1 (point 2 3)) (make-labelled 1 2 'l) (make-unit)
                (let ([p (point 1 2)]) (set-point-x! p p) p) (let ([v (vector 0)]) (vector-set! v 0 (list v)) v)
                (let ([b (box 0)]) (set-box! b b) b) (let ([m (mcons 0 0)]) (set-mcdr! m m) m)))
(let ([copy (deserialize (serialize (list shared-text shared-text)))]) (eq? (first copy) (second copy)))
(match (serialize (point 1 2))
  [(list version n (list (cons module _)) _ ...) (deserialize `(,version ,n ((,module . deserialize-info:point-v0)) 0 () () (0 7)))])
(list (serializable? car) (serializable? (list car)) (serialized=? (serialize '(1)) (serialize (list 1))) (procedure? (deserialize-module-guard)))
(with-handlers ([exn:fail:contract? (λ (_) 'refused)]) (serialize (list car)))

(struct pie (filling) #:transparent
  #:property prop:serializable (make-serialize-info (λ (p) (vector (pie-filling p))) 'bake #f (current-directory)))
(parameterize ([current-namespace (make-base-namespace)])
  (namespace-set-variable-value! 'bake (make-deserialize-info pie void))
  (list (serialize (pie 'apple)) (deserialize (serialize (pie 'apple)))))
