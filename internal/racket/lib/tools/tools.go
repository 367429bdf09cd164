// Package tools holds the small, rarely used libraries of forms. All are written in Racket and
// load on first use.
package tools

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/expand"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the libraries.
func Install(t expand.Table) {
	t.Source(sources, "cmdline.rkt", "command-line parse-command-line")
	t.Source(sources, "trace.rkt", `trace untrace trace-call trace-define trace-lambda trace-let current-trace-notify
		current-trace-print-args current-trace-print-results current-prefix-in current-prefix-out`)
	t.Source(sources, "shared.rkt", "shared")
}
