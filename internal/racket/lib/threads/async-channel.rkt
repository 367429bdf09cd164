;; racket/async-channel: a queue, with semaphores that count its messages and its free places.

(struct async-channel (messages places [front #:mutable] [back #:mutable])
  #:property prop:evt (lambda (c) (wrap-evt (async-channel-messages c) (lambda (_) (dequeue! c)))))

(define (make-async-channel [limit #f])
  (async-channel (make-semaphore) (and limit (make-semaphore limit)) '() '()))

(define (dequeue! c)
  (when (null? (async-channel-front c))
    (set-async-channel-front! c (reverse (async-channel-back c)))
    (set-async-channel-back! c '()))
  (when (async-channel-places c) (semaphore-post (async-channel-places c)))
  (begin0 (car (async-channel-front c))
          (set-async-channel-front! c (cdr (async-channel-front c)))))

(define (async-channel-put-evt c message)
  (wrap-evt (or (async-channel-places c) always-evt)
            (lambda (ready)
              (set-async-channel-back! c (cons message (async-channel-back c)))
              (semaphore-post (async-channel-messages c))
              ready)))

(define (async-channel-put c message) (void (sync (async-channel-put-evt c message))))
(define (async-channel-get c) (sync c))
(define (async-channel-try-get c) (sync/timeout 0 c))
