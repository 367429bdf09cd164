// Package cmdline is racket/cmdline.
package cmdline

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the names.
func Install(t *vm.Table) {
	t.Source(sources, "cmdline.rkt", "command-line parse-command-line")
}
