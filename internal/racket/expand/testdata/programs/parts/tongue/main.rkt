#lang racket/base
;; A language that shows each form beside its value.
(require (for-syntax racket/base))
(provide (except-out (all-from-out racket/base) #%module-begin) (rename-out [showing #%module-begin]))
(define-syntax-rule (showing form ...) (#%module-begin (printf "~s => ~s\n" 'form form) ...))
