;; Byte converters, from UTF-8 to itself: they validate, or replace each bad byte.

(struct bytes-converter (permissive? [open? #:mutable]))

(define (bytes-open-converter from to)
  (unless (and (member from '("UTF-8" "UTF-8-permissive" "")) (member to '("UTF-8" "")))
    (raise (exn:fail:unsupported (format "bytes-open-converter: conversion from ~a to ~a is not supported by reduct" from to)
                                 (current-continuation-marks))))
  (bytes-converter (equal? from "UTF-8-permissive") #t))

(define (bytes-close-converter converter) (set-bytes-converter-open?! converter #f))

(define (check-open who converter)
  (unless (bytes-converter-open? converter) (raise-arguments-error who "converter is closed" "converter" converter)))

;; The size of the character at start, or 'aborts if it is cut short, or 'error.
(define (character-size data start end)
  (define lead (bytes-ref data start))
  (define size (cond [(< lead #x80) 1] [(< lead #xE0) 2] [(< lead #xF0) 3] [else 4]))
  (cond [(<= (+ start size) end) (if (eqv? (bytes-utf-8-length data #f start (+ start size)) 1) size 'error)]
        [(and (<= #xC0 lead #xF7) (for/and ([b (in-bytes data (add1 start) end)]) (<= #x80 b #xBF))) 'aborts]
        [else 'error]))

(define (bytes-convert converter data [start 0] [end (bytes-length data)]
                       [target #f] [target-start 0] [target-end (and target (bytes-length target))])
  (check-open 'bytes-convert converter)
  (define out (open-output-bytes))
  (define-values (stop status)
    (let loop ([at start])
      (define size (if (= at end) 'complete (character-size data at end)))
      (define piece
        (cond [(number? size) (subbytes data at (+ at size))]
              [else (and (eq? size 'error) (bytes-converter-permissive? converter) (string->bytes/utf-8 "\uFFFD"))]))
      (cond [(not piece) (values at size)]
            [(and target-end (> (+ target-start (file-position out) (bytes-length piece)) target-end)) (values at 'continues)]
            [else (write-bytes piece out) (loop (+ at (if (number? size) size 1)))])))
  (define result (get-output-bytes out))
  (when target (bytes-copy! target target-start result))
  (values (if target (bytes-length result) result) (- stop start) status))

(define (bytes-convert-end converter [target #f] [start 0] [end #f])
  (check-open 'bytes-convert-end converter)
  (values (if target 0 #"") 'complete))

(define (convert-stream from in to out)
  (define-values (converted used status) (bytes-convert (bytes-open-converter from to) (port->bytes in)))
  (write-bytes converted out)
  (unless (eq? status 'complete) (error 'convert-stream "input stream is not a valid encoding")))
