#lang scribble/base
@(require redex/reduction-semantics "model.rkt")
@title{Appendix}
Numbers are values@|| @;not @this{}
@(test-equal (term (value 1)) #t)
