;; data/queue. The elements are front followed by the reverse of back.

(struct queue (front back) #:mutable)

(define (make-queue) (queue '() '()))
(define (queue->list q) (append (queue-front q) (reverse (queue-back q))))
(define (in-queue q) (queue->list q))
(define (queue-length q) (+ (length (queue-front q)) (length (queue-back q))))
(define (queue-empty? q) (and (null? (queue-front q)) (null? (queue-back q))))
(define (non-empty-queue? v) (and (queue? v) (not (queue-empty? v))))
(define (enqueue! q v) (set-queue-back! q (cons v (queue-back q))))
(define (enqueue-front! q v) (set-queue-front! q (cons v (queue-front q))))

(define (queue-filter! q keep?)
  (set-queue-front! q (filter keep? (queue->list q)))
  (set-queue-back! q '()))

(define (dequeue! q)
  (unless (non-empty-queue? q) (raise-argument-error 'dequeue! "non-empty-queue?" q))
  (when (null? (queue-front q)) (queue-filter! q (lambda (v) #t)))
  (define front (queue-front q))
  (set-queue-front! q (cdr front))
  (car front))
