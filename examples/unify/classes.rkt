#lang racket
;; Deciding a proposition about a finite type, by a search for type-class instances.
(require reduct/unify rackunit)

(define decidable
  (make-type-classes
   '((class Decision Finite)
     (instance fin_fin (forall n (Finite (fin n))))
     (instance nfact_dec (forall n k (Decision (nfact n k))))
     (instance and_dec (forall P Q (-> (Decision P) (Decision Q) (Decision (and P Q)))))
     (instance forall_dec
               (forall A P (-> (Finite A)
                               (forall (x A) (Decision (P x)))
                               (Decision (forall (x A) (P x)))))))))

(module+ main
  (solve-instance decidable '(Decision (forall (y (fin 7)) (and (nfact y 3) (prime y)))) #:trace? #t))

(module+ test
  (check-equal?
   (solve-instance decidable '(Decision (forall (y (fin 7)) (nfact y 3))))
   '(ok (forall_dec (fin 7) (lambda (x) (nfact x 3)) (fin_fin 7) (lambda (x) (nfact_dec x 3))) ()))

  ;; A hypothesis is an instance for as long as it is in scope.
  (check-equal?
   (solve-instance decidable '(forall T (-> (Finite T) (Decision (forall (y T) (nfact y y))))))
   '(ok (lambda (x) (lambda (y) (forall_dec x (lambda (z) (nfact z z)) y (lambda (z) (nfact_dec z z))))) ()))

  ;; A failure lists the goals on the way to its cause.
  (check-equal?
   (solve-instance decidable '(Decision (forall (y nat) (nfact y 3))))
   '(fail (Decision (forall (x nat) (nfact x 3))) (Finite nat))))
