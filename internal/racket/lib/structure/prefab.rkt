;; Questions about the keys of prefab structure types.

;; A key that leaves out its first count of fields is tried with just enough for the mutable ones.
(define (prefab-key? key)
  (define parts (if (list? key) key (list key)))
  (define (size part) (match part [(? natural? n) n] [(list (? natural? n) _) n] [_ 0]))
  (define room
    (match (and (pair? parts) (takef (cdr parts) (negate symbol?)))
      [(list (not (? integer?)) ... (vector (? natural? mutable) ...)) (add1 (apply max 0 mutable))]
      [_ 0]))
  (with-handlers ([exn:fail:contract? (lambda (_) #f)])
    (struct-type? (prefab-key->struct-type key (apply + room (map size parts))))))

(define (prefab-key-all-fields-immutable? key)
  (unless (prefab-key? key) (raise-argument-error 'prefab-key-all-fields-immutable? "prefab-key?" key))
  (for/and ([part (if (list? key) key '())])
    (match part [(vector _ _ ...) #f] [(list n _) (zero? n)] [_ #t])))

(define (immutable-prefab-struct-key v)
  (define key (prefab-struct-key v))
  (and key (prefab-key-all-fields-immutable? key) key))
