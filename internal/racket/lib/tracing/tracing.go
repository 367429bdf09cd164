// Package tracing is racket/trace.
package tracing

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the names.
func Install(t *vm.Table) {
	t.Source(sources, "trace.rkt", `trace untrace trace-call trace-define trace-define-syntax
		trace-lambda trace-let current-trace-notify
		current-trace-print-args current-trace-print-results current-prefix-in current-prefix-out`)
	t.Fn0("call-depth", func(m *vm.Machine) vm.Value { return m.Depth() })
}
