;; The summaries of math/statistics.

(define (weights-of xs ws) (if ws (sequence->list ws) (for/list ([_ xs]) 1)))
(define (mean xs [ws #f])
  (define weights (weights-of xs ws))
  (if (null? weights) +nan.0 (/ (apply + (map * (sequence->list xs) weights)) (apply + weights))))

(define (variance xs [ws #f] #:bias [bias #f])
  (define-values (centre n) (values (mean xs ws) (if (real? bias) bias (apply + (weights-of xs ws)))))
  (* (mean (for/list ([x xs]) (sqr (- x centre))) ws) (if bias (/ n (sub1 n)) 1)))
(define (stddev xs [ws #f] #:bias [bias #f]) (sqrt (variance xs ws #:bias bias)))

(define (quantile p before? xs [ws #f])
  (define weighted (sort (map cons (sequence->list xs) (weights-of xs ws)) before? #:key car))
  (let loop ([weighted weighted] [needed (* p (apply + (map cdr weighted)))])
    (if (or (null? (cdr weighted)) (>= (cdar weighted) needed)) (caar weighted) (loop (cdr weighted) (- needed (cdar weighted))))))
(define (median before? xs [ws #f]) (quantile 1/2 before? xs ws))
