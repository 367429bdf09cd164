;; Mutable lists, for racket/mpair and compatibility/mlist.

(define (list->mlist items) (foldr mcons '() items))
(define (mlist->list items) (for/list ([item (in-mlist items)]) item))
(define (mlist . items) (list->mlist items))
(define (mlist? v)
  (let loop ([slow v] [fast v] [step? #f])
    (or (null? fast)
        (and (mpair? fast) (not (eq? (mcdr fast) slow)) (loop (if step? (mcdr slow) slow) (mcdr fast) (not step?))))))
(define ((mlistof ok?) v) (and (mlist? v) (andmap ok? (mlist->list v))))

(define (mlength items) (length (mlist->list items)))
(define (mlist-tail items n) (if (zero? n) items (mlist-tail (mcdr items) (sub1 n))))
(define (mlist-ref items n) (mcar (mlist-tail items n)))
(define (mmap f . lists) (list->mlist (apply map f (map mlist->list lists))))
(define (mfor-each f . lists) (apply for-each f (map mlist->list lists)))
(define (mreverse items) (foldl mcons '() (mlist->list items)))
(define (mreverse! items)
  (let loop ([items items] [done '()])
    (if (null? items) done (let ([rest (mcdr items)]) (set-mcdr! items done) (loop rest items)))))

(define ((joining join) . lists) (if (null? lists) '() (foldr join (last lists) (drop-right lists 1))))
(define mappend (joining (lambda (front back) (foldr mcons back (mlist->list front)))))
(define mappend!
  (joining (lambda (front back)
             (cond [(null? front) back]
                   [else (set-mcdr! (mlist-tail front (sub1 (mlength front))) back) front]))))

(define ((finding same?) v items)
  (and (mpair? items) (if (same? v (mcar items)) items ((finding same?) v (mcdr items)))))
(define mmemq (finding eq?))
(define mmemv (finding eqv?))
(define mmember (finding equal?))
(define ((looking-up same?) key entries) (findf (lambda (entry) (same? key (mcar entry))) (mlist->list entries)))
(define massq (looking-up eq?))
(define massv (looking-up eqv?))
(define massoc (looking-up equal?))
