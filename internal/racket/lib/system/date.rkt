;; From racket/date.

(define (current-date) (seconds->date (/ (current-inexact-milliseconds) 1000)))

(define date-display-format (make-parameter 'american))

(define weekdays '#("Sunday" "Monday" "Tuesday" "Wednesday" "Thursday" "Friday" "Saturday"))
(define months
  '#("January" "February" "March" "April" "May" "June" "July" "August" "September" "October" "November" "December"))

(define (two-digits n) (~r n #:min-width 2 #:pad-string "0"))
(define (ordinal n)
  (~a n (case (if (<= 11 n 13) 0 (modulo n 10)) [(1) "st"] [(2) "nd"] [(3) "rd"] [else "th"])))

(define (date->string d [time? #f])
  (define (clock hour) (~a hour ":" (two-digits (date-minute d)) ":" (two-digits (date-second d))))
  (case (date-display-format)
    [(american)
     (~a (vector-ref weekdays (date-week-day d)) ", " (vector-ref months (sub1 (date-month d))) " "
         (ordinal (date-day d)) ", " (date-year d)
         (if time? (~a " " (clock (add1 (modulo (sub1 (date-hour d)) 12))) (if (< (date-hour d) 12) "am" "pm")) ""))]
    [(iso-8601)
     (~a (date-year d) "-" (two-digits (date-month d)) "-" (two-digits (date-day d))
         (if time? (~a "T" (clock (two-digits (date-hour d)))) ""))]
    [else (error 'date->string "the format ~a is not supported by reduct" (date-display-format))]))
