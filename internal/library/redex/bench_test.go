package redex_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/sessiontest"
)

// section is twenty lines of a typical model, with # for its number.
const section = `(define-extended-language L# L
  (e ::= .... (op# e e) (let# ((x e) ...) e))
  (E ::= .... (op# E e) (op# v E)))
(define-metafunction L#
  size# : e -> natural
  [(size# x) 1]
  [(size# (op# e_1 e_2)) ,(+ (term (size# e_1)) (term (size# e_2)))]
  [(size# (let# ((x e_1) ...) e_2)) ,(apply + (term ((size# e_1) ... (size# e_2))))]
  [(size# e) 0 (side-condition (pair? (term e)))])
(define-judgment-form L#
  #:mode (types# I I O)
  [(where (_ ... (x t) _ ...) Γ)
   --- "var" (types# Γ x t)]
  [(types# Γ e_1 t) (types# Γ e_2 t)
   --- "op" (types# Γ (op# e_1 e_2) t)])
(define step#
  (reduction-relation L#
    (--> (in-hole E (op# natural_1 natural_2)) (in-hole E ,(+ (term natural_1) (term natural_2))) "op")
    (--> (in-hole E (let# ((x v) ...) e)) (in-hole E (substitute e (x v) ...)) "let")))
(module+ test (test-->> step# (term (op# 1 (op# 2 3))) 6))
`

const base = `#lang racket
(require redex/reduction-semantics)
(define-language L
  (e ::= x v (e e)) (v ::= natural (λ (x) e)) (E ::= hole (E e) (v E))
  (t ::= nat (→ t t)) (Γ ::= ((x t) ...)) (x ::= variable-not-otherwise-mentioned))
`

func BenchmarkLoad10000Lines(b *testing.B) {
	var text strings.Builder
	text.WriteString(base)
	for i := range 500 {
		text.WriteString(strings.NewReplacer("#:", "#:", "#", strconv.Itoa(i)).Replace(section))
	}
	path := filepath.Join(b.TempDir(), "large.rkt")
	sessiontest.Must(b, os.WriteFile(path, []byte(text.String()), 0o666))
	for b.Loop() {
		p, err := load(b, path)
		sessiontest.Must(b, err)
		sessiontest.Must(b, p.Run(b.Context(), p.module))
	}
}

// BenchmarkSites times a thousand evaluations of each form.
func BenchmarkSites(b *testing.B) {
	for _, form := range []string{
		"(term n)", "(term (s n))", "(term (same n))", "(term (next n))", "(redex-match? L n i)",
		"(judgment-holds (ok n))", "(judgment-holds (copy n any) any)", "(redex-let L ([n_1 i]) (term n_1))",
	} {
		b.Run(form, func(b *testing.B) {
			p, err := loadText(b, `(define-language L (n ::= natural))
				(define-metafunction L [(same n) n])
				(define-metafunction L [(next n) ,(add1 (term n))])
				(define-judgment-form L #:mode (ok I) [(ok n)])
				(define-judgment-form L #:mode (copy I O) [(copy n n)])
				(define (run) (for ([i (in-range 1000)]) (term-let ([n i]) `+form+`)))`)
			sessiontest.Must(b, err)
			sessiontest.Must(b, p.Do(b.Context(), func() {
				run := p.Eval(p.Inside(p.module), "benchmark", "run")
				for b.Loop() {
					p.Machine.Call(run)
				}
			}))
		})
	}
}
