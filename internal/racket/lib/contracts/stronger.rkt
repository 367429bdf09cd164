;; Comparing contracts by their recipes. The answer #t is sure, and #f may only mean that it is not known.

(define (contract-equivalent? a b) (and (contract-stronger? a b) (contract-stronger? b a)))

(define (contract-stronger? a b)
  (let stronger? ([a (coerce-contract 'contract-stronger? a)] [b (coerce-contract 'contract-stronger? b)] [assumed '()])
    (define (below? a b) (stronger? a b assumed))
    (define (same? a b) (and (below? a b) (below? b a)))
    (define (all related? as bs) (and (= (length as) (length bs)) (andmap related? as bs)))
    (define (unrolled x y) (or (and (member (cons a b) assumed) #t) (stronger? x y (cons (cons a b) assumed))))
    (or (eq? a b)
        (match* ((contract-recipe a) (contract-recipe b))
          [(_ '(any)) (flat-contract? a)]
          [('(none) _) #t]
          [((list 'custom decide _ _) _) (and (decide b) #t)]
          [((list 'delayed force) _) (unrolled (force) b)]
          [(_ (list 'delayed force)) (unrolled a (force))]
          [((cons 'or parts) _) (andmap (lambda (part) (below? part b)) parts)]
          [((list 'equal v) _) (and (flat-contract? b) (with-handlers ([exn:fail? not]) (contract-first-order-passes? b v)))]
          [(_ (cons 'or parts)) (ormap (lambda (part) (below? a part)) parts)]
          [(_ (cons 'and parts)) (andmap (lambda (part) (below? a part)) parts)]
          [((cons 'and parts) _) (and (flat-contract? a) (ormap (lambda (part) (below? part b)) parts))]
          [((list 'not x) (list 'not y)) (below? y x)]
          [((list 'interval low high strict? integers?) (list 'interval floor ceiling tight? whole?))
           (define (inside? bound limit ordered?)
             (or (not limit) (and bound (or (ordered? limit bound) (and (= bound limit) (or strict? (not tight?)))))))
           (and (or integers? (not whole?)) (inside? low floor <) (inside? high ceiling >))]
          [((list 'char-in low high) (list 'char-in floor ceiling)) (char<=? floor low high ceiling)]
          [((list (or 'listof 'non-empty-listof) x) (list 'listof y)) (below? x y)]
          [((cons 'list/c parts) (list 'listof y)) (andmap (lambda (x) (below? x y)) parts)]
          [((list 'cons/c first rest) (list (or 'listof 'non-empty-listof) y)) (and (below? first y) (below? rest (listof y)))]
          [((list 'non-empty-listof x) (list 'cons/c first rest)) (and (below? x first) (below? (listof x) rest))]
          [((list 'arrow shape domain range) (list 'arrow shape other-domain other-range))
           (and (not (third shape)) (all below? other-domain domain)
                (if range (and other-range (all below? range other-range)) (not other-range)))]
          [((list* 'struct/c type _ immutable? xs) (list* 'struct/c type _ _ ys)) (all (if immutable? below? same?) xs ys)]
          [((list* head (? boolean? immutable?) xs) (list* head immutable? ys))
           #:when (memq head '(vectorof vector/c box/c hash/c set/c))
           (all (if immutable? below? same?) xs ys)]
          [((cons head xs) (cons head ys))
           (if (memq head '(non-empty-listof list/c cons/c *list/c promise/c stream/c)) (all below? xs ys) (equal? xs ys))]
          [(_ _) #f]))))
