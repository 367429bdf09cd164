// Package chaperones makes chaperones and impersonators of procedures and data.
package chaperones

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the names.
func Install(t *vm.Table) {
	t.Source(sources, "chaperones.rkt", `impersonator? chaperone? chaperone-of? impersonator-of? impersonator-property?
		make-impersonator-property chaperone-procedure impersonate-procedure chaperone-box impersonate-box
		chaperone-vector impersonate-vector chaperone-vector* impersonate-vector* chaperone-hash impersonate-hash
		chaperone-struct impersonate-struct impersonator-ephemeron chaperone-procedure* impersonate-procedure*`)
}
