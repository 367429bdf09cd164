;; The prompt that goes with cupto. It is apart because racket/set has the same name.

(define-syntax-rule (set tag body ...) (prompt0-at tag body ...))
