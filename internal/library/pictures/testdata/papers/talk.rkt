#lang slideshow
;; Slides about a model. The last line closes them.
(require slideshow/code slideshow/pict redex/pict redex/reduction-semantics plot/utils plot/pict (prefix-in image: 2htdp/image)
         "model.rkt")

(current-main-font "Palatino")
(current-font-size 24)
(set-margin! 10)
(define (captioned p words) (vc-append (current-gap-size) (scale-to-fit p (* 0.8 client-w) (/ client-h 2)) (para #:align 'center words)))
(slide #:title "The model" (captioned (render-language Λ) "Syntax") 'next (item "with" (bt "types") (code (λ (x) x))))
(slide 'alts (for/list ([rule '("β" "δ")]) (list (parameterize ([render-reduction-relation-rules (list rule)]) (render-reduction-relation step)))))
(define-values (x y) (cc-find full-page full-page))
(list (pict? (t "a")) (pict? titleless-page) (real? (+ gap-size margin (current-font-size) (current-line-sep) (current-para-width))))

(parameterize ([plot-width 200] [plot-x-label "size"] [plot-font-size (+ 1 (plot-font-size))])
  (pict? (plot (list (function sqr 0 3 #:label "steps") (points (for/list ([n (linear-seq 0 1 3)]) (vector n n)))) #:title "Growth")))
(define token (image:overlay (image:circle 5 "solid" "red") (image:square 20 'outline 'black)))
(list (image:image? token) (image:image? 1) (real? (image:image-width token)))
token
(test-equal (judgment-holds (⊢ · 1 τ) τ) '(num))
(test-results)
(exit 0)
