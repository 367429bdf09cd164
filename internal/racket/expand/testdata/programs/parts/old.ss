(module old mzscheme
  (require (lib "list.ss") (prefix s: "shapes.rkt"))
  (provide (rename oldest eldest))
  (define oldest (first (list s:revealed)))
  'not-printed)
