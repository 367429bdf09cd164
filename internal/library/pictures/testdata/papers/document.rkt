#lang at-exp racket
;; The helpers of a paper that is written in Scribble.
(require scribble/base scribble/core scribble/decode scribble/latex-properties scriblib/figure scriblib/footnote scribble/examples
         (only-in scribble/manual racket racketblock defproc deftech) redex/pict redex/reduction-semantics "model.rkt")

(define wide (make-style "Wide" (list (make-tex-addition #"\\newcommand{\\Wide}[1]{#1}") 'exact-chars)))
(define (tex . parts) (make-element wide (decode-content parts)))
(define/contract (theorem name . body) (-> string? pre-content? ... block?) (nested #:style 'inset (bold name) " " (apply emph body)))
(define-syntax-rule (math t) (render-term Λ t))
(define section-two
  @list{@section[#:tag "model"]{The model}
        @figure["fig:syntax" "Syntax" (centered (render-language Λ))]
        @theorem["Safety"]{If @math[(⊢ · e τ)] then @tex{$e$} is safe.@note{See @Figure-ref["fig:syntax"].}}
        @Figure-target["fig:other"] @racket[(step e)] @racketblock[(define x unbound)]})
(list (length section-two) (style-name wide) (element? (tex "x")) (content->string (tex "a" "b")) (element? "x"))
(match (tex "x") [(element style content) (list (style? style) content)])
(define-footnote aside make-asides)
(list (decode-string "so ``a'' -- b") (map paragraph? (decode-flow (list "a" "\n" "\n" (nested "b")))) (whitespace? " ") (style-name plain)
      (for/list ([is? (list content? pre-content? block? pre-flow? pre-part? element-style?)]) (map is? (list "a" (bold "b") (para "c") 1)))
      (pre-content? (aside "d")))
(test-equal (term (depth (x num ·))) 1)
(test-results)
