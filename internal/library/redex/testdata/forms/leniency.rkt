#lang racket
;; What Redex accepts although it looks like a mistake, and what macros can ask about its names.
(require redex/reduction-semantics (for-syntax redex/private/term-fn))

(define-language Stray
  (e (λ x e) x)
  (x variable)
  #:binding-forms (λ x e) #:refers-to x)
(define-language Numbers (e number) (x variable))
(define-metafunction Numbers [(cross e e) crossed])
(define-extended-language L Numbers (e .... (cross e e)))

;; A name that is bound is no keyword of patterns.
(redex-match? L e '(cross 1 2))
;; The misplaced #:refers-to binds nothing.
(alpha-equivalent? Stray '(λ a a) '(λ b b))

(define-metafunction L [(copy (x ...)) (x ..._1)])
(term (copy (a b)))

(term-let ([(a . b) '(1 2 3)]) (term (b a)))
(term-let ([(a ... z . b) '(1 2 . 3)]) (term (b z a ...)))
(term-let ([((k . v) ...) '((a . 1) (b 2))]) (term (v ... k ...)))
(with-handlers ([exn:fail? (λ (e) 'too-short)]) (term-let ([(a b . c) '(1)]) (term c)))

(define-judgment-form L #:mode (next I O) [--- one (next 1 2)] [(next 2 3)])
(define-syntax (describe stx)
  (define meaning (syntax-local-value (cadr (syntax->list stx))))
  (if (term-fn? meaning)
      #''metafunction
      #`(list '#,(judgment-form-mode meaning)
              '#,(judgment-form-rule-names meaning)
              (redex-match? #,(judgment-form-lang meaning) e 1))))
(describe copy)
(describe next)

;; An inherited rule keeps the names of its premises in a derivation.
(define-judgment-form L #:mode (flat I) [(flat number)] [(flat any) ... --- (flat (any ...))] [(flat any) --- (flat (a any))])
(define-extended-judgment-form L flat #:mode (flat+ I) [(flat+ any) --- (flat+ (b any))])
(for-each writeln (build-derivations (flat+ ((a (b 1))))))
