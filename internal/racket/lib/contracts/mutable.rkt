;; Chaperones for mutable containers. Each takes the checkers for what is read and for what is
;; written, as vectors that the parts use in rotation.

(define ((rotating checks) container i v) ((vector-ref checks (modulo i (vector-length checks))) v))

(define (watch-vector v chaperone? reads writes . properties)
  (apply (if chaperone? chaperone-vector impersonate-vector) v (rotating reads) (rotating writes) properties))

(define (watch-box b chaperone? reads writes . properties)
  (apply (if chaperone? chaperone-box impersonate-box) b
         (lambda (b v) ((vector-ref reads 0) v)) (lambda (b v) ((vector-ref writes 0) v)) properties))

(define (watch-hash h chaperone? reads writes . properties)
  (apply watch-entries h chaperone? (vector-ref reads 0) (vector-ref writes 0)
         (lambda (key) (vector-ref reads 1)) (lambda (key) (vector-ref writes 1)) properties))

;; The checkers of the values may depend on the key.
(define (watch-entries h chaperone? key-out key-in value-out value-in . properties)
  (apply (if chaperone? chaperone-hash impersonate-hash) h
         (lambda (h key) (values (key-in key) (lambda (h key v) ((value-out key) v))))
         (lambda (h key v) (let ([key (key-in key)]) (values key ((value-in key) v))))
         (lambda (h key) (key-in key))
         (lambda (h key) (key-out key))
         properties))
