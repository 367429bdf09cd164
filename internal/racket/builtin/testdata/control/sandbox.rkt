#lang racket
(require racket/sandbox "show.rkt")

(define base
  (parameterize ([sandbox-output 'string] [sandbox-error-output 'bytes] [sandbox-input "datum"] [sandbox-eval-limits '(20 #f)]
                 [sandbox-memory-limit #f] [sandbox-security-guard (current-security-guard)] [sandbox-path-permissions '()]
                 [sandbox-gui-available #f] [sandbox-make-inspector make-inspector] [sandbox-propagate-breaks #f]
                 [sandbox-namespace-specs (list sandbox-make-namespace)] [sandbox-init-hook (lambda () (display "hook "))])
    (make-evaluator 'racket/base '(define x 1) '(define (f y) (+ x y)) "text" #:requires '(racket/list))))
(show (base '(f 2)) (base "(define z 5) (values z (first '(6)))") (base #"z") (base #'1) (get-output base) (get-output base)
      (base '(eprintf "warning")) (get-error-output base) (base '(read)) (base '(car 1)) (base '(raise 'thrown))
      (call-in-sandbox-context base (lambda () (display "inside") (eval 'z))) (get-output base)
      (set-eval-limits base 0.05 #f)
      (with-handlers ([exn:fail:resource? exn:fail:resource-resource]) (base '(let loop () (loop))))
      (set-eval-limits base #f #f) (base 'z) (custodian? (get-user-custodian base)) (security-guard? (current-security-guard))
      (begin (thread (lambda () (sync (system-idle-evt)) (break-evaluator base))) (base '(sync never-evt)))
      (evaluator-alive? base) (kill-evaluator base) (evaluator-alive? base) (base 1))

(call-with-trusted-sandbox-configuration
 (lambda ()
   (show ((make-evaluator '(begin (define a 1)) '(define b 2)) '(list a b))
         ((make-evaluator 'racket "(define a 1) (define b 2)") '(list a b))
         ((make-module-evaluator '(module m racket/base (define hidden 3))) 'hidden)
         ((make-module-evaluator "#lang racket/base\n(define hidden 4)") '(add1 hidden))
         (make-module-evaluator '(module m racket/base) #:language 'racket)
         (with-handlers ([exn:fail:sandbox-terminated? exn:fail:sandbox-terminated-reason])
           (parameterize ([sandbox-eval-limits #f]) (let ([e (make-evaluator 'racket/base)]) (kill-evaluator e) (e 1))))
         (parameterize ([sandbox-input 'pipe] [sandbox-output 'pipe])
           (define e (make-evaluator 'racket/base))
           (put-input e "(piped) ")
           (e '(writeln (read)))
           (read (get-output e)))
         (parameterize ([sandbox-propagate-exceptions #f] [sandbox-error-output 'string])
           (define e (make-evaluator 'racket/base))
           (list (e '(error "reported")) (string-prefix? (get-error-output e) "reported")))
         (parameterize ([sandbox-reader (lambda (source) (list (string-length (read-line))))]) ((make-evaluator 'racket/base) "four")))))

(show (parameterize ([sandbox-memory-limit #f] [sandbox-eval-limits #f]) ((make-evaluator 'racket/base) '(exit)))
      (call-with-custodian-shutdown (lambda () (values 1 2)))
      (thread-dead? (call-with-killing-threads (lambda () (thread thread-receive)))))
