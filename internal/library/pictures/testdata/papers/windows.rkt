#lang racket/gui
;; A model that opens windows to show its reductions. The last line closes them.
(require redex pict pict/snip framework mrlib/graph rackunit rackunit/gui "model.rkt")

(define program (term ((λ (x num) (+ x 1)) (+ 1 2))))
(list (reduction-steps-cutoff) (initial-char-width) (check-redundancy) (current-cache-all?))
(reduction-steps-cutoff 50)
(initial-char-width (λ (t) 40))
(define (shown t port width editor) (default-pretty-printer (if (pair? t) (cdr t) t) port width editor))
(default-pretty-printer program (current-output-port) 20 (new text%))
(newline)

(define seen '())
(traces step program #:pp shown #:pred list? #:scheme-colors? #t #:colors '(("β" "red")) #:filter (λ (t rule) #t))
(define file (make-temporary-file "graphs~a" 'directory))
(traces/ps step (list program 1) (build-path file "graph.ps") #:multiple? #t #:pp shown #:colors '(("β" "red") ("δ" "blue")) #:racket-colors? #f
        #:pred (λ (t node) (if (null? (term-node-parents node)) (make-object color% "pink") (number? t)))
        #:filter (λ (t rule) #t) #:x-spacing 20 #:y-spacing 20 #:edge-labels? #t #:edge-label-font (make-font #:size 8)
        #:graph-pasteboard-mixin (λ (%) (class % (super-new))) #:post-process void
        #:layout (λ (nodes)
                   (for ([node nodes] [i (in-naturals)]) (term-node-set-position! node 0 (* i (term-node-height node))))
                   (set! seen (for/list ([node nodes])
                                (list (term-node-expr node) (term-node-labels node) (map term-node-expr (term-node-children node)))))))
(delete-directory/files file)
(sort seen string<? #:key ~s)
(stepper step program)
(stepper step program (λ (t) (~a t)))
(stepper/seed step (list (term (+ 1 2)) 3))
(show-derivations (build-derivations (⊢ · (λ (x num) x) τ)) #:racket-colors? #t)

(define state-view%
  (class canvas%
    (init-field [state program])
    (inherit get-dc refresh)
    (super-new [min-width 100])
    (define/public (advance!) (set! state (first (apply-reduction-relation step state))) (refresh))
    (define/public (current) state)
    (define/override (on-paint) (draw-pict (text (~a state)) (get-dc) 0 0))
    (define/override (on-char event) (advance!) (super on-char event))))
(define viewer%
  (class frame%
    (super-new [label "Reductions"] [width 300] [height 200])
    (define/augment (on-close) (inner (void) on-close))))

(define-values (screen-width screen-height) (get-display-size))
(define window (new viewer%))
(define buttons (new horizontal-panel% [parent window]))
(define view (new state-view% [parent window]))
(define status (new message% [parent buttons] [label "ready"]))
(define menu (new menu% [parent (new menu-bar% [parent window])] [label "Run"]))
(new menu-item% [parent menu] [label "Step"] [callback (λ (item event) (send view advance!))])
(send view advance!)
(send view current)
(list (get-field state view) (is-a? view canvas%) (is-a? view state-view%) (is-a? window canvas%))
view

(define editor (new racket:text%))
(send editor insert "(+ 1 2)")
(send editor change-style (make-object style-delta% 'change-bold) 0 2)
(send editor insert (new pict-snip% [pict (blank 1)]))
(define board (new (graph-pasteboard-mixin pasteboard%)))
(define node% (graph-snip-mixin editor-snip%))
(define-values (from to) (values (new node%) (new node%)))
(send board insert from)
(send board insert to)
(add-links from to)
(void (new editor-canvas% [parent window] [editor board]) (make-screen-bitmap 2 2) (new region%) (find-dot))
(queue-callback void)
(send window show #t)
(send window show #f)
(test/gui (test-suite "steps" (check-equal? (apply-reduction-relation* step program) '(4))) #:wait? #f)
(test-->> step program 4)
(test-results)
(exit 0)
