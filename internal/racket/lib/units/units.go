// Package units is racket/unit.
package units

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/expand"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the names.
func Install(t expand.Table) {
	t.Source(sources, "unit.rkt", `unit unit? define-signature define-unit define-unit-binding unit-from-context
		define-unit-from-context invoke-unit invoke-unit/infer define-values/invoke-unit define-values/invoke-unit/infer
		compound-unit compound-unit/infer define-compound-unit define-compound-unit/infer provide-signature-elements`)
	t.Literals("except only prefix rename open import export link tag extends init-depend contracted")
}
