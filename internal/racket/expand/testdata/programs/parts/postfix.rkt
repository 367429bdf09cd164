#lang s-exp "language.rkt"
(1 (2 3 *) list)
