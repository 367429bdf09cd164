#lang racket
;; The figures of a paper, with its own notation and every setting.
(require redex/reduction-semantics redex/pict pict file/convertible pict/convert "model.rkt")

(define (infix operator)
  (match-lambda [(list _ _ left right _) (list "" left (just-after operator left) right "")]))
(define (shifted part by)
  (build-lw (lw-e part) (lw-line part) (lw-line-span part) (+ by (lw-column part)) (lw-column-span part)))
(define (without-term part)
  (match part
    [(lw (list (lw "(" _ _ _ _ _ _) (lw '+ _ _ _ _ _ _) a b _) line line-span column column-span _ _)
     (build-lw (list (just-before "" a) a (fill-between " + " a b) b) line line-span column column-span)]
    [(struct* lw ([e e])) (struct-copy lw part [unq? #f])]))

(define-syntax-rule (with-notation body ...)
  (with-compound-rewriters
   (['⊢ (λ (lws) (list "" (third lws) " ⊢ " (fourth lws) " : " (fifth lws) ""))]
    ['→ (infix " → ")]
    ['lookup (λ (lws) (list "" (third lws) (just-before "(" (fourth lws)) (fourth lws) ")"))]
    ['substitute (λ (lws) (list "" (shifted (third lws) 0) "[" (fourth lws) (arrow->pict '-->) (fifth lws) "]"))])
   (with-atomic-rewriters (['num "ℕ"] ['· (λ () (text "∅" (literal-style) (default-font-size)))])
     (with-unquote-rewriter without-term (let () body ...)))))

(define (rule->row rule)
  (list (rule-pict-info-lhs rule) (arrow->pict (rule-pict-info-arrow rule)) (rule-pict-info-rhs rule)
        (vl-append (text (~a (rule-pict-info-label rule))) (rule-pict-info->side-condition-pict rule 200))))
(define labels '())
(define (as-table rules)
  (set! labels (map (λ (rule) (list (rule-pict-info-label rule) (rule-pict-info-arrow rule) (rule-pict-info-computed-label rule))) rules))
  (table 4 (append-map rule->row rules) lbl-superimpose lbl-superimpose 4 4))

(list (default-font-size) (metafunction-font-size) (label-font-size) (default-style) (grammar-style) (paren-style)
      (literal-style) (label-style) (metafunction-style) (non-terminal-style) (non-terminal-subscript-style)
      (non-terminal-superscript-style) (rule-pict-style) (metafunction-pict-style) (metafunction-cases)
      (judgment-form-cases) (render-language-nts) (render-reduction-relation-rules) (linebreaks) (sc-linebreaks)
      (metafunction-gap-space) (metafunction-rule-gap-space) (metafunction-line-gap-space)
      (metafunction-fill-acceptable-width) (judgment-form-show-rule-names) (extend-language-show-union)
      (arrow-space) (label-space) (horizontal-bar-spacing) (curly-quotes-for-strings) (delimit-ellipsis-arguments?))
(list (pict? ((white-square-bracket) #t)) (pict? ((where-make-prefix-pict))) (pict? ((current-text) "x" 'roman 12))
      (length (call-with-values (λ () ((white-bracket-sizing) "[" 12)) list)))

(default-font-size 10)
(literal-style (cons 'bold "Linux Libertine"))
(non-terminal-style `(italic . ,(default-style)))
(set-arrow-pict! '--> (λ () (hbl-append (text "⟶") (text "v" '(subscript . roman)))))

(parameterize ([metafunction-font-size 10] [label-font-size 8] [grammar-style 'modern] [paren-style 'modern]
               [label-style 'roman] [metafunction-style '(caps . roman)] [default-style "Palatino"]
               [non-terminal-subscript-style '(subscript . roman)] [non-terminal-superscript-style '(superscript . roman)]
               [current-text (λ (words style size) (colorize (text words style size) "navy"))]
               [white-square-bracket (λ (open?) (text (if open? "(" ")")))]
               [white-bracket-sizing (λ (bracket size) (values 0 0 0 0))]
               [where-make-prefix-pict (λ () (text " if "))]
               [where-combine (λ (left right) (hbl-append left (text " ≔ ") right))]
               [metafunction-combine-contract-and-rules (λ (contract rules) (vl-append 4 (frame contract) rules))]
               [relation-clauses-combine (λ (clauses) (apply hb-append 12 clauses))]
               [current-render-pict-adjust (λ (figure kind) (inset figure 2))]
               [metafunction-gap-space 4] [metafunction-rule-gap-space 4] [metafunction-line-gap-space 1])
  (with-notation
   (map pict?
        (list (render-language Λ) (render-language Λ #:nts '(e v)) (language->pict Λ #:nts '(τ))
              (parameterize ([extend-language-show-union #t] [render-language-nts '(e)]) (render-language Λ?))
              (render-reduction-relation step #:style 'horizontal)
              (parameterize ([render-reduction-relation-rules '("β")] [rule-pict-style 'compact-vertical])
                (reduction-relation->pict step))
              (parameterize ([rule-pict-style as-table]) (render-reduction-relation step))
              (render-metafunction lookup #:contract? #t) (render-metafunctions lookup depth)
              (parameterize ([metafunction-cases '(0 1)] [linebreaks '(#f #t)] [sc-linebreaks '(#f #t)]
                             [metafunction-pict-style 'left-right/compact-side-conditions]
                             [metafunction-fill-acceptable-width 300])
                (metafunction->pict lookup))
              (parameterize ([judgment-form-cases '("app" 0)] [judgment-form-show-rule-names #f]) (render-judgment-form ⊢))
              (judgment-form->pict ⊢) (render-relation value)
              (render-term Λ (⊢ Γ e (→ τ τ))) (term->pict Λ (λ (x num) x))
              (render-term/pretty-write Λ (term (λ (x num) x)) #:width 10)
              (render-lw Λ (to-lw (+ e_1 ,(f x)))) (lw->pict '(e) (to-lw/stx #'(e e)))))))
labels

(define (outline part)
  (cond [(lw? part) (list (outline (lw-e part)) (lw-line part) (lw-line-span part) (lw-column part) (lw-column-span part)
                          (lw-unq? part) (lw-metafunction? part))]
        [(list? part) (map outline part)]
        [else part]))
(outline (to-lw (a [1 "s"])))
(outline (to-lw (a
                 ,(b (term c)) 'd)))
(outline (to-lw (a . b)))
(outline (to-lw (,@xs #t #:key)))

(with-atomic-rewriter 'e "M" (with-compound-rewriter '+ (infix "+") (render-term Λ (+ e 2))))
(let ([figure (render-language Λ)])
  (list figure (pict-convertible? figure) (convertible? figure) (bytes? (convert figure 'svg-bytes)) (convert figure 'text 'none)
        (bytes? (convert figure 'png-bytes)) (bytes? (convert figure 'pdf-bytes)) (< 0 (pict-height figure) (pict-width (scale figure 9)))))

(define folder (make-temporary-file "figures~a" 'directory))
(render-language Λ (build-path folder "grammar.ps"))
(render-reduction-relation step (path->string (build-path folder "step.pdf")))
(render-metafunction lookup (build-path folder "lookup.eps") #:contract? #t)
(render-metafunctions lookup depth #:file (build-path folder "both.ps"))
(render-judgment-form ⊢ (build-path folder "types.pdf"))
(render-term Λ (e e) (build-path folder "term.ps"))
(delete-directory/files folder)
(test-->> step (term (+ 1 2)) 3)
(test-results)
