#lang twice racket/base
'again
