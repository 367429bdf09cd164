;; The parameters of redex/pict and redex/gui that concern fonts, spacing and windows. Models may
;; set and read them, and reduct keeps to its own design. Those that it obeys are defined in Go.
(define-syntax-rule (define-parameters [name value] ...)
  (begin (define name (make-parameter value #f 'name)) ...))

(define (words text) (typeset-text text 'roman 14))
(define (white-bracket open?) (words (if open? "⟦" "⟧")))
(define default-white-square-bracket white-bracket)
(define homemade-white-square-bracket white-bracket)

(define (default-relation-clause-combine premises conclusion name)
  (typeset-inference (apply append premises) conclusion name))

(define-parameters
  [arrow-space 0] [label-space 0] [horizontal-bar-spacing 4] [non-terminal-gap-space 0]
  [label-font-size 14] [metafunction-font-size 14]
  [default-style 'roman] [grammar-style 'roman] [paren-style 'roman]
  [label-style 'swiss] [literal-style 'swiss] [metafunction-style 'swiss]
  [non-terminal-style '(italic . roman)]
  [non-terminal-subscript-style '(subscript italic . roman)]
  [non-terminal-superscript-style '(superscript italic . roman)]
  [curly-quotes-for-strings #t] [delimit-ellipsis-arguments? #t]
  [extend-language-show-extended-order #f] [linebreaks #f] [sc-linebreaks #f]
  [metafunction-pict-style 'left-right]
  [metafunction-fill-acceptable-width 0] [metafunction-up/down-indent 0]
  [metafunction-gap-space 2] [metafunction-line-gap-space 2] [metafunction-rule-gap-space 2]
  [reduction-relation-rule-separation 4] [reduction-relation-rule-extra-separation 4]
  [reduction-relation-rule-line-separation 2]
  [current-text typeset-text]
  [current-render-pict-adjust (λ (picture _) picture)]
  [language-make-::=-pict (λ (_) (words " ::= "))]
  [metafunction-arrow-pict (λ () (words "→"))]
  [metafunction-combine-contract-and-rules (λ (contract rules) (typeset-column contract rules))]
  [relation-clause-combine default-relation-clause-combine]
  [relation-clauses-combine (λ (clauses) (apply typeset-column clauses))]
  [where-combine (λ (left right) (typeset-row left (words " = ") right))]
  [where-make-prefix-pict (λ () (words " where "))]
  [white-square-bracket white-bracket]
  [white-bracket-sizing (λ (_ size) (values 0 0 0 0))]

  [initial-font-size 12]
  [dark-brush-color "lightblue"] [dark-pen-color "blue"] [dark-text-color "blue"]
  [light-brush-color "white"] [light-pen-color "lightblue"] [light-text-color "lightblue"]
  [pretty-print-parameters (λ (print) (print))])

(define reduction-rule-style/c
  (or/c 'vertical 'compact-vertical 'vertical-overlapping-side-conditions 'horizontal
        'horizontal-left-align 'horizontal-side-conditions-same-line procedure?))
