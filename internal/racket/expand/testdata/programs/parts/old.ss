(module old mzscheme
  (require (lib "list.ss") (prefix s: "shapes.rkt"))
  (provide (rename oldest eldest) (struct cell (content)))
  (define-struct cell (content))
  (define table (make-hash-table 'equal))
  (if (pair? '(1)) (hash-table-put! table "key" (make-cell #f)))
  (set-cell-content! (hash-table-get table "key") s:revealed)
  (define oldest (cond [#f 1] [else (first (hash-table-map table (lambda (key c) (cell-content c))))]))
  'not-printed)
