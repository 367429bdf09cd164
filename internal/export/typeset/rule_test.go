package typeset_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/export/latex"
	"github.com/reduct-lang/reduct/internal/session"
)

func TestARuleWithoutModesCanUseAJudgmentWithThem(t *testing.T) {
	path := filepath.Join(t.TempDir(), "modeless.rkt")
	if err := os.WriteFile(path, []byte(`#lang racket
(require redex/reduction-semantics)
(define-language L)
(define-judgment-form L #:mode (next O I) [(next 0 1)])
(define-judgment-form L [(after 2) (next 3 4)])`), 0o666); err != nil {
		t.Fatal(err)
	}
	s := session.New(session.Options{})
	module, err := s.Load(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	figures, err := s.Typeset(t.Context(), module, 40, "")
	if err != nil {
		t.Fatal(err)
	}
	if text := string(latex.Macros(figures).Text); !strings.Contains(text, `3{,}\;4`) {
		t.Errorf("the premise is not in\n%s", text)
	}
}
