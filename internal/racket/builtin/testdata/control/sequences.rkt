#lang racket
(require racket/trace (for-syntax racket/trace) "show.rkt")

(show (in-vector (vector 1) 2) (in-vector (vector) 1) (in-vector (vector 1) -1) (in-string "ab" 0 3) (in-bytes #"ab" 5)
      (in-vector (vector 1 2) 0 2 0) (in-vector (vector 1 2) 1 0) (in-vector (vector 1 2) 0 1 -1)
      (sequence->list (in-vector (vector 1 2) 1 -1 -1)) (sequence->list (in-vector (vector 1) 1)))

(struct waiting (for) #:property prop:evt 0)
(show (sync (waiting (lambda (self) always-evt))) (sync (waiting (lambda (self) 'no-event))) (sync/timeout 0 (waiting 5))
      (parameterize ([exit-handler values]) (exit 3))
      (eval '((lambda (x) x)) (make-base-namespace)))

(begin-for-syntax (current-trace-notify void))
(trace-define-syntax (answer stx) #'42)
(answer)
