#lang racket/base
;; Redex's side of the comparison: racket redex.rkt SECONDS BUG-FILE...
;; Each of a bug's derivation, in-order and grammar generators gets SECONDS of CPU time, until
;; one finds a counterexample. Prints "name generator milliseconds atoms", or "name -" for none.
(require racket/list racket/path)

(define (hunt file generator seconds)
  (define (part module name) (dynamic-require `(submod ,file generators ,module) name))
  (define next ((part generator 'get-generator)))
  (define holds? (part 'check-mod 'check))
  (define start (current-process-milliseconds))
  (define (spent) (- (current-process-milliseconds) start))
  (define found #f)
  (define worker
    (thread (λ ()
              (let try ()
                (define candidate (with-handlers ([exn:fail? (λ (_) #f)]) (next)))
                (if (with-handlers ([exn:fail? (λ (_) #t)]) (holds? candidate))
                    (try)
                    (set! found (list generator (spent) (length (flatten candidate)))))))))
  (let wait ()
    (unless (or (sync/timeout 0.05 worker) (> (spent) (* 1000 seconds)))
      (wait)))
  (kill-thread worker)
  found)

(module+ main
  (define arguments (vector->list (current-command-line-arguments)))
  (for ([file (map string->path (rest arguments))])
    (define result
      (parameterize ([current-output-port (current-error-port)])
        (for/or ([generator '(typed-mod ordered-mod adhoc-mod)])
          (hunt file generator (string->number (first arguments))))))
    (display (path-replace-extension (file-name-from-path file) ""))
    (for ([field (or result '(-))]) (printf " ~a" field))
    (newline)
    (flush-output)))
