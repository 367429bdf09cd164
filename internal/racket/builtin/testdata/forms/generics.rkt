#lang racket
(require racket/generic racket/struct racket/trace)
(define-generics shape
  (area shape)
  (scale factor shape #:round? [round?])
  (describe shape . more)
  #:defaults ([number? (define (area n) n)])
  #:fallbacks [(define/generic any-area area) (define (describe s . more) (list* 'area (any-area s) more))])
(struct square (side) #:transparent #:methods gen:shape
  [(define (area s) (sqr (square-side s)))
   (define (scale k s #:round? [round? #f]) (square ((if round? round values) (* k (square-side s)))))])
(struct group (parts) #:methods gen:shape
  [(define/generic part-area area)
   (define (area g) (apply + (map part-area (group-parts g))))])
(list (area (group (list (square 2) 3))) (scale 1.2 (square 2) #:round? #t) (describe (square 1) 'x) (shape? 1) (shape? 'a))
(with-handlers ([exn:fail:support? exn-message]) (scale 2 (group '())))
(with-handlers ([exn:fail:contract? exn-message]) (area 'a))
(struct->list (square 3))
(struct pair (a b) #:methods gen:custom-write
  [(define write-proc (make-constructor-style-printer (λ (p) 'pair) (λ (p) (list (pair-a p) (pair-b p)))))])
(pair 'a "b")
(begin (write (pair 'a "b")) (display (pair 'a "b")) (newline))
(define (fact n) (if (zero? n) 1 (* n (fact (sub1 n)))))
(trace fact)
(fact 7)
(untrace fact)
(fact 3)
(trace-define (down n) (if (zero? n) 'done (down (sub1 n))))
(down 2)
(shared ([a (cons 1 b)] [b (list 2 3)] [v (vector a v)]) (list a (eq? v (vector-ref v 1))))
(define verbose (make-parameter #f))
(command-line #:program "tool" #:argv '("-v" "--size" "3" "-i" "a" "-i" "b" "file" "x")
  #:once-each [("-v" "--verbose") "Say more" (verbose #t)] ["--size" n "Set the size" (displayln n)]
  #:multi ["-i" dir "Include" (displayln dir)]
  #:args (file . others) (list (verbose) file others))
(with-handlers ([exn:fail? exn-message]) (command-line #:program "tool" #:argv '("-z") #:args () 0))
(with-handlers ([exn:fail? exn-message]) (command-line #:program "tool" #:argv '() #:args (file [other 1]) 0))
(command-line #:program "tool" #:argv (list "-h") #:usage-help "A tool." #:once-any ["-a" "First" 1] [("-b" "--bee") x "Second" 1] #:multi ["-m" ("Many" "times") 1] #:ps "The end." #:handlers (λ (flags [file #f]) 0) (list "file") display)
