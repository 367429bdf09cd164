;; Keys of prefab structure types.

(define (prefab-key? v) (or (symbol? v) (and (list? v) (pair? v) (symbol? (car v)))))
