#lang scribble/manual
@(require redex/pict redex/reduction-semantics scribble/examples scriblib/autobib "model.rkt" (for-label racket/base))
@(define-cite ~cite citet generate-bibliography)
@(define church (make-bib #:title "A Formulation of the Simple Theory of Types" #:author "Alonzo Church" #:date 1940))
@title[#:tag "top"]{A model (in @emph{Redex}; "quoted}

The grammar@~cite[church] is @(render-language Λ), and ( is no list here.
@defproc[(run [e any/c]) any/c]{Runs @racket[e].}
@(define (run e) (apply-reduction-relation* step e))
@examples[#:label #f (+ 1 2)]
@(test-equal (run '(+ 1 2)) '(3))
@include-section["appendix.scrbl"]
@(test-results)
@(generate-bibliography)
