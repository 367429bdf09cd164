// Package teaching holds the libraries of course work: the plai language and test-engine.
package teaching

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the names.
func Install(t *vm.Table) {
	installPlai(t)
	t.In("test-engine/racket-tests").Source(sources, "test-engine.rkt",
		"test check-expect check-within check-member-of check-range check-satisfied check-error")
}

func installPlai(t *vm.Table) {
	plai := t.In("plai")
	plai.Extends = "racket"
	plai.Source(sources, "plai.rkt", `plai-module-begin plai-error define-type type-case test test/pred test/exn test/regexp
		print-only-errors halt-on-errors test-inexact-epsilon`)
	plai.Add("#%module-begin", plai.Lookup("plai-module-begin"))
	plai.Add("error", plai.Lookup("plai-error"))
}
