#lang racket
(require "show.rkt")

(define ((adding label) . vs) (apply values (map (lambda (v) (list label v)) vs)))
(define tag (make-continuation-prompt-tag))
(define outer (impersonate-prompt-tag (impersonate-prompt-tag tag (adding 'handle1) (adding 'abort1)) (adding 'handle2) (adding 'abort2)))
(define (aborted prompt-tag abort-tag) (call-with-continuation-prompt (lambda () (abort-current-continuation abort-tag 0)) prompt-tag values))
(show (aborted outer outer) (aborted tag outer) (aborted outer tag) (aborted (chaperone-prompt-tag tag values values) tag)
      (list (continuation-prompt-tag? outer) (impersonator? outer) (chaperone-of? (chaperone-prompt-tag tag values values) tag))
      (with-handlers ([exn:fail:contract? (lambda (e) 'refused)]) (aborted tag (chaperone-prompt-tag tag values add1)))
      (chaperone-prompt-tag 1 values values))

(define key (make-continuation-mark-key))
(define wrapped (impersonate-continuation-mark-key key (adding 'get) (adding 'set)))
(show (with-continuation-mark wrapped 0 (list (continuation-mark-set-first #f key) (continuation-mark-set->list #f wrapped)))
      (with-continuation-mark (chaperone-continuation-mark-key key values values) 0 (continuation-mark-set-first #f key))
      (continuation-mark-key? wrapped))

(define channel (make-channel))
(define (relayed from to) (thread (lambda () (channel-put from 0))) (channel-get to))
(define tapped (impersonate-channel channel (lambda (c) (values c (adding 'get))) (lambda (c v) (list 'put v))))
(show (relayed tapped tapped) (relayed channel tapped) (list (channel? tapped) (evt? tapped))
      (relayed (chaperone-channel channel (lambda (c) (values c values)) (lambda (c v) (display "put ") v)) channel)
      (sync (chaperone-evt (wrap-evt always-evt (lambda (_) 1)) (lambda (e) (display "sync ") (values e (lambda (v) (display v) v))))))
