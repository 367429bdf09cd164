;; syntax/srcloc and syntax/location.

(define (syntax-srcloc s)
  (and (or (syntax-source s) (syntax-line s) (syntax-position s)) (apply srcloc (parts s))))

(define (parts place)
  (cond [(syntax? place) (list (syntax-source place) (syntax-line place) (syntax-column place) (syntax-position place) (syntax-span place))]
        [(srcloc? place) (cdr (vector->list (struct->vector place)))]
        [(vector? place) (vector->list place)]
        [(not place) '(#f #f #f #f #f)]
        [else place]))

(define (source-location? v)
  (match (parts v)
    [(list _ line column (or #f (? exact-positive-integer?)) (or #f (? exact-nonnegative-integer?)))
     (or (not (or line column)) (and (exact-positive-integer? line) (exact-nonnegative-integer? column)))]
    [_ #f]))

(define (source-location-list? v) (and (list? v) (source-location? v)))
(define (source-location-vector? v) (and (vector? v) (source-location? v)))
(define (check-source-location! who v) (unless (source-location? v) (raise-argument-error who "source-location?" v)))

(define (source-location-source place) (first (parts place)))
(define (source-location-line place) (second (parts place)))
(define (source-location-column place) (third (parts place)))
(define (source-location-position place) (fourth (parts place)))
(define (source-location-span place) (fifth (parts place)))
(define (source-location-known? place) (and (ormap values (parts place)) #t))
(define (source-location-end place)
  (and (source-location-position place) (source-location-span place)
       (+ (source-location-position place) (source-location-span place))))

;; The least location that covers two. Locations in different sources have none.
(define (cover a b)
  (cond [(not (and (first a) (equal? (first a) (first b)))) (parts #f)]
        [else
         (define (order place) (or (and (fourth a) (fourth b) (list (fourth place) 0))
                                   (and (second a) (second b) (list (second place) (third place)))
                                   '(0 0)))
         (define earlier (match* ((order b) (order a)) [((list x y) (list z w)) (if (or (< x z) (and (= x z) (< y w))) b a)]))
         (define ends (map source-location-end (list a b)))
         (append (take earlier 4) (list (and (andmap values ends) (- (apply max ends) (fourth earlier)))))]))

(define (build-source-location-list . places)
  (for ([place places]) (check-source-location! 'build-source-location place))
  (if (null? places) (parts #f) (foldl (lambda (place whole) (cover whole (parts place))) (parts (car places)) (cdr places))))
(define (build-source-location . places) (apply srcloc (apply build-source-location-list places)))
(define (build-source-location-vector . places) (list->vector (apply build-source-location-list places)))
(define (build-source-location-syntax . places)
  (match places
    [(list (? syntax? only)) only]
    [_ (datum->syntax #f '() (apply build-source-location-list places))]))

(define (update-source-location place
                                #:source [source (source-location-source place)] #:line [line (source-location-line place)]
                                #:column [column (source-location-column place)]
                                #:position [position (source-location-position place)] #:span [span (source-location-span place)])
  (define new (list source line column position span))
  (cond [(syntax? place) (datum->syntax place (syntax-e place) new place)]
        [(list? place) new]
        [(vector? place) (list->vector new)]
        [place (apply srcloc new)]
        [else (and (ormap values new) new)]))

(define (source-location->string place [otherwise ""])
  (match-define (list source line column position span) (parts place))
  (define name (or source otherwise))
  (cond [line (format "~a:~a:~a" name line column)]
        [(and position span (> span 0)) (format "~a::~a-~a" name position (+ position span))]
        [position (format "~a::~a" name position)]
        [else (format "~a" name)]))

(define (source-location->prefix place [otherwise ""])
  (let ([text (source-location->string place otherwise)]) (if (equal? text "") text (string-append text ": "))))

(define-for-syntax ((located describe) form)
  (syntax-case form ()
    [(_) #`(#,describe (quote-syntax #,form))]
    [(_ place . options) #`(#,describe (quote-syntax place))]))

(define-syntax quote-line-number (located #'syntax-line))
(define-syntax quote-column-number (located #'syntax-column))
(define-syntax quote-character-position (located #'syntax-position))
(define-syntax quote-character-span (located #'syntax-span))
(define-syntax quote-source-file (located #'syntax-source))
(define-syntax quote-srcloc (located #'build-source-location))
(define-syntax quote-srcloc-string (located #'source-location->string))
(define-syntax quote-srcloc-prefix (located #'source-location->prefix))
(define-syntax this-expression-source-directory (located #'syntax-source-directory))
(define-syntax this-expression-file-name (located #'syntax-source-file-name))

(define (syntax-source-directory s) (and (path-string? (syntax-source s)) (path-only (syntax-source s))))
(define (syntax-source-file-name s) (and (path-string? (syntax-source s)) (file-name-from-path (syntax-source s))))
