;; The combiners and shapes of pict that others suffice to define.
(require (only-in pict pict? pict-width pict-height pict-ascent pict-descent blank inset scale colorize linewidth
                  lt-find cc-superimpose lt-superimpose))

(define (remeasured p ascent descent) (pict-box (pict-width p) (pict-height p) ascent descent p 0 0))

(struct child (pict dx dy sx sy sxy syx) #:extra-constructor-name make-child)
(define (pict-children p)
  (for/list ([part (pict-parts p)])
    (match-define (list inner x y) part)
    (child inner x (- (pict-height p) y (pict-height inner)) 1 1 0 0)))

;; What draws a picture is the picture itself.
(define (pict-draw p) p)
(define (pict-panbox p) #f)
(define (pict-last p) #f)
(define (make-pict draw width height ascent descent children panbox last)
  (if (pict? draw) (pict-box width height ascent descent draw 0 (- height (pict-height draw))) (pict-box width height ascent descent)))
(begin-for-syntax
  (struct constructing (info) #:property prop:struct-info (lambda (self) (constructing-info self))
    #:property prop:procedure (lambda (self stx) (syntax-case stx () [(_ . fields) #'(make-pict . fields)] [_ #'make-pict]))))
(define-syntax pict
  (constructing (list #f #'make-pict #'pict?
                      (syntax->list #'(pict-last pict-panbox pict-children pict-descent pict-ascent pict-height pict-width pict-draw))
                      (make-list 8 #f) #t)))

(define (dc draw width height [ascent height] [descent 0])
  (graphics-note 'dc)
  (pict-box width height ascent descent))
(define unsafe-dc dc)

(define (drop-below-ascent p amount) (remeasured p (- (pict-ascent p) amount) (+ (pict-descent p) amount)))
(define (lift-above-baseline p amount)
  (define excess (max 0 (- amount (pict-descent p))))
  (pict-box (pict-width p) (- (pict-height p) excess) (+ (pict-ascent p) amount (* -2 excess)) (- (pict-descent p) (- amount excess))
            p 0 (* -2 excess)))
(define (lift-bottom-relative-to-baseline p amount [extend? #f] #:extend-top? [top? #f] #:blank-top? [blank? #f]
                                          #:extend-bottom? [bottom? #f])
  (pict-box (pict-width p) (pict-height p) (pict-ascent p) (pict-descent p) p 0 (- amount)))
(define (baseless p) (remeasured p (pict-height p) 0))
(define (clip-ascent p) (inset p 0 (- (pict-ascent p)) 0 0))
(define (clip-descent p) (inset p 0 0 0 (- (pict-descent p))))

;; These change nothing that is seen here.
(define (clip p) (inset p 0))
(define (inset/clip p . amounts) (apply inset p amounts))
(define (freeze p #:scale [factor 1] #:inset [margin 0]) (inset p 0))
(define (linestyle style p) (inset p 0))
(define (use-last p part) (inset p 0))
(define (use-last* p part) (inset p 0))

(define (translate p dx dy #:extend-bb? [extend? #f]) (pict-box (pict-width p) (pict-height p) (pict-ascent p) (pict-descent p) p dx dy))

(define (refocus whole part)
  (define-values (x y) (lt-find whole part))
  (define focus (if (list? part) (last part) part))
  (pict-box (pict-width focus) (pict-height focus) (pict-ascent focus) (pict-descent focus) whole (- x) (- y)))

(define (scale-to-fit p size [height #f] #:mode [mode 'preserve])
  (define-values (w h) (if height (values size height) (values (pict-width size) (pict-height size))))
  (define (ratio wanted actual) (if (zero? actual) 1 (/ wanted actual)))
  (define-values (x y) (values (ratio w (pict-width p)) (ratio h (pict-height p))))
  (case mode
    [(distort) (scale p x y)]
    [(preserve) (scale p (min x y))]
    [(preserve/max) (scale p (max x y))]
    [else (let ([box (blank w h)]) (refocus (cc-superimpose box (scale p ((if (eq? mode 'inset) min max) x y))) box))]))

(define ((pinning over?) base x-or-part y-or-find p)
  (define-values (x y) (if (real? x-or-part) (values x-or-part y-or-find) (y-or-find base x-or-part)))
  (apply pict-box (pict-width base) (pict-height base) (pict-ascent base) (pict-descent base)
         (if over? (list base 0 0 p x y) (list p x y base 0 0))))
(define pin-over (pinning #t))
(define pin-under (pinning #f))

(define (arrow-tip size x y angle)
  (define (corner turn distance) (list (- x (* distance size (cos (+ angle turn)))) (+ y (* distance size (sin (+ angle turn))))))
  (apply pict-path 0 0 #t (append (list x y) (corner 0.45 1.1) (corner 0 0.75) (corner -0.45 1.1))))
(define (arrowhead size angle)
  (pin-over (blank size) 0 0 (arrow-tip size (* size 1/2 (+ 1 (cos angle))) (* size 1/2 (- 1 (sin angle))) angle)))
(define (arrow size angle)
  (define-values (middle dx dy) (values (/ size 2) (* size 1/2 (cos angle)) (* size -1/2 (sin angle))))
  (pin-over (pin-over (blank size) 0 0 (arrow-tip (/ size 2) (+ middle dx) (+ middle dy) angle)) 0 0
            (linewidth (/ size 5) (pict-path 0 0 #f (- middle dx) (- middle dy) (+ middle (/ dx 3)) (+ middle (/ dy 3))))))

(define (segment x1 y1 x2 y2 start-size end-size)
  (define angle (if (and (= x1 x2) (= y1 y2)) 0 (atan (- y1 y2) (- x2 x1))))
  (lt-superimpose (pict-path 0 0 #f x1 y1 x2 y2)
                  (if (zero? end-size) (blank) (arrow-tip end-size x2 y2 angle))
                  (if (zero? start-size) (blank) (arrow-tip start-size x1 y1 (+ angle pi)))))
(define (pip-line dx dy size) (segment 0 0 dx dy 0 0))
(define (pip-arrow-line dx dy size) (segment 0 0 dx dy 0 size))
(define (pip-arrows-line dx dy size) (segment 0 0 dx dy size size))

;; A procedure that obeys some keywords, and accepts all. body gets a procedure from a keyword and a default to its value.
(define (with-options body)
  (make-keyword-procedure
   (lambda (keywords given . arguments)
     (apply body (lambda (keyword default) (cond [(index-of keywords keyword) => (curry list-ref given)] [else default])) arguments))))

(define (styled option p)
  (let ([p (cond [(option '#:line-width (option '#:border-width #f)) => (lambda (width) (linewidth width p))] [else p])])
    (cond [(option '#:color (option '#:border-color #f)) => (curry colorize p)] [else p])))

;; The line is straight, whatever angles are asked for.
(define (connect option start-size end-size base from find-from to find-to)
  (define-values (x1 y1) (find-from base from))
  (define-values (x2 y2) (find-to base to))
  (define heads (if (option '#:hide-arrowhead? #f) 0 1))
  (define line (styled option (segment x1 y1 x2 y2 (* heads start-size) (* heads end-size))))
  (define label (option '#:label (blank)))
  (pin-over ((if (option '#:under? #f) pin-under pin-over) base 0 0 line)
            (+ (/ (+ x1 x2 (- (pict-width label))) 2) (option '#:x-adjust-label 0))
            (+ (/ (+ y1 y2) 2) (- (pict-height label)) (option '#:y-adjust-label 0)) label))
(define pin-line (with-options (lambda (option . places) (apply connect option 0 0 places))))
(define pin-arrow-line (with-options (lambda (option size . places) (apply connect option 0 size places))))
(define pin-arrows-line (with-options (lambda (option size . places) (apply connect option size size places))))

(define (oval filled?) (with-options (lambda (option w [h w]) (styled option (pict-rounded w h (/ w 2) (/ h 2) filled?)))))
(define ellipse (oval #f))
(define circle (oval #f))
(define filled-ellipse (oval #t))
(define disk (oval #t))

(define (rounded filled?)
  (with-options (lambda (option w h [corner -0.25])
                  (define radius (if (negative? corner) (* (- corner) (min w h)) corner))
                  (styled option (pict-rounded w h radius radius filled?)))))
(define rounded-rectangle (rounded #f))
(define filled-rounded-rectangle (rounded #t))

;; An alignment or a separation is one for all, or a list whose last goes on.
(define (nth setting i)
  (cond [(not (pair? setting)) setting] [(or (zero? i) (null? (cdr setting))) (car setting)] [else (nth (cdr setting) (sub1 i))]))

(define (table count cells column-align row-align column-gap row-gap)
  (unless (zero? (remainder (length cells) count))
    (raise-arguments-error 'table "the number of picts is not a multiple of the number of columns" "columns" count "picts"
                           (length cells)))
  (define rows (for/list ([row (in-slice count cells)]) row))
  (define widths (for/list ([i count]) (apply max 0 (map (lambda (row) (pict-width (list-ref row i))) rows))))
  (define (offset gaps sizes i) (for/sum ([size sizes] [j i]) (+ size (nth gaps j))))
  (define (extent gaps sizes) (if (null? sizes) 0 (+ (offset gaps sizes (sub1 (length sizes))) (last sizes))))
  (define stacks (for/list ([row rows] [j (in-naturals)]) (apply (nth row-align j) row)))
  (define heights (map pict-height stacks))
  (apply pict-box (extent column-gap widths) (extent row-gap heights) 0 0
         (append* (for*/list ([(row j) (in-indexed rows)] [(cell i) (in-indexed row)])
                    (define-values (x top) (lt-find ((nth column-align i) (blank (list-ref widths i) 0) cell) cell))
                    (define-values (left y) (lt-find (list-ref stacks j) cell))
                    (list cell (+ (offset column-gap widths i) x) (+ (offset row-gap heights j) y))))))
