;; The less common procedures of racket/list and racket/random.

(define (add-between items separator
                     #:before-first [opening '()] #:before-last [final separator]
                     #:after-last [closing '()] #:splice? [splice? #f])
  (unless (list? items) (raise-argument-error 'add-between "list?" 0 items separator))
  (define (insert filler rest) (if splice? (append filler rest) (cons filler rest)))
  (append opening
          (let loop ([items items])
            (cond [(null? items) closing]
                  [(null? (cdr items)) (cons (car items) closing)]
                  [else (cons (car items)
                              (insert (if (null? (cddr items)) final separator) (loop (cdr items))))]))))

(define (cartesian-product . lists)
  (for ([items (in-list lists)]) (unless (list? items) (raise-argument-error 'cartesian-product "list?" items)))
  (foldr (lambda (choices tails)
           (append-map (lambda (choice) (map (lambda (tail) (cons choice tail)) tails)) choices))
         '(())
         lists))

(define (combinations items [size #f])
  (define (subsets items)
    (if (null? items)
        '(())
        (append-map (lambda (rest) (list rest (cons (car items) rest))) (subsets (cdr items)))))
  (define (choose items available size)
    (cond [(zero? size) '(())]
          [(< available size) '()]
          [else (append (map (lambda (rest) (cons (car items) rest))
                             (choose (cdr items) (sub1 available) (sub1 size)))
                        (choose (cdr items) (sub1 available) size))]))
  (if size (choose items (length items) size) (subsets items)))

;; The last position changes slowest, and takes the items from last to first.
(define (permutations items)
  (let arrange ([unused (reverse items)] [placed '()])
    (if (null? unused)
        (list placed)
        (append-map (lambda (i)
                      (arrange (append (take unused i) (drop unused (add1 i)))
                               (cons (list-ref unused i) placed)))
                    (range (length unused))))))

(define (group-by key items [same? equal?])
  (define index (and (eq? same? equal?) (make-hash)))
  (define groups '()) ; each is a key and a box of its members, and both lists are latest first
  (for-each (lambda (item)
              (define k (key item))
              (define group (if index (hash-ref index k #f) (assoc k groups same?)))
              (cond [group (set-box! (cdr group) (cons item (unbox (cdr group))))]
                    [else (set! groups (cons (cons k (box (list item))) groups))
                          (when index (hash-set! index k (car groups)))]))
            items)
  (reverse (map (lambda (group) (reverse (unbox (cdr group)))) groups)))

(define (trailing items test) (length (takef (reverse items) test)))
(define (takef-right items test) (take-right items (trailing items test)))
(define (dropf-right items test) (drop-right items (trailing items test)))
(define (splitf-at-right items test) (split-at-right items (trailing items test)))

(define (common-length left right same?)
  (if (and (pair? left) (pair? right) (same? (car left) (car right)))
      (add1 (common-length (cdr left) (cdr right) same?))
      0))
(define (list-prefix? left right [same? equal?]) (= (common-length left right same?) (length left)))
(define (take-common-prefix left right [same? equal?]) (take left (common-length left right same?)))
(define (drop-common-prefix left right [same? equal?])
  (define n (common-length left right same?))
  (values (drop left n) (drop right n)))
(define (split-common-prefix left right [same? equal?])
  (define n (common-length left right same?))
  (values (take left n) (drop left n) (drop right n)))

(define (indexes-where items test)
  (filter-map (lambda (item i) (and (test item) i)) items (range (length items))))
(define (indexes-of items v [same? equal?]) (indexes-where items (lambda (item) (same? item v))))

(define (random-ref sequence [generator (current-pseudo-random-generator)])
  (car (random-sample sequence 1 generator)))

;; Reservoir sampling: item i takes a place with the chance that leaves all items equally likely.
(define (random-sample sequence n [generator (current-pseudo-random-generator)]
                       #:replacement? [replacement? #t])
  (define items (sequence->list sequence))
  (when (< (length items) (if replacement? (min n 1) n))
    (raise-arguments-error 'random-sample "not enough elements" "sequence" sequence "wanted" n))
  (define sample (make-vector n))
  (for ([item items] [i (in-naturals)] #:unless (zero? n))
    (if replacement?
        (for ([place n] #:when (or (zero? i) (zero? (random (add1 i) generator))))
          (vector-set! sample place item))
        (cond [(< i n) (vector-set! sample i item)]
              [(< (random (add1 i) generator) n) (vector-set! sample (random n generator) item)])))
  (vector->list sample))
