;; Dictionaries whose keys are terms up to the renaming of bound names.

(define (alpha-dictionary make lang)
  (make (λ (a b) (alpha-equivalent? lang a b))
        (λ (t) (redex-alpha-hash lang t))))

(define (make-binding-hash lang [entries '()])
  (define table (alpha-dictionary make-custom-hash lang))
  (for-each (λ (entry) (dict-set! table (car entry) (cdr entry))) entries)
  table)

(define (make-immutable-binding-hash lang [entries '()])
  (foldl (λ (entry table) (dict-set table (car entry) (cdr entry)))
         (alpha-dictionary make-immutable-custom-hash lang)
         entries))
