(define included (list here 2))
