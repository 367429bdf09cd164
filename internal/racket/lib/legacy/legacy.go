// Package legacy holds what older models use: the mzscheme language, and forms of mzlib and the SRFIs.
package legacy

import (
	"embed"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

//go:embed *.rkt
var sources embed.FS

// Install defines the names.
func Install(t *vm.Table) {
	t.Source(sources, "legacy.rkt", `opt-lambda recur rec evcase loop-until begin-with-definitions let+ fluid-let let-struct
		quicksort mergesort copy-struct receive and-let* cut cute define-record-type`)
	installMzscheme(t)
}

// installMzscheme defines what the mzscheme language has instead of, or beside, today's names.
func installMzscheme(t *vm.Table) {
	t.Source(sources, "mzscheme.rkt", `mz-if mz-define-struct require-for-syntax make-hash-table hash-table-get hash-table-put!
		hash-table-remove! hash-table-map hash-table-for-each hash-table-count hash-table?`)
	mz := t.In("mzscheme")
	mz.Add("#%module-begin", t.Lookup("#%plain-module-begin"))
	mz.Add("#%app", t.Lookup("#%kernel-app"))
	mz.Add("if", t.Lookup("mz-if"))
	mz.Add("define-struct", t.Lookup("mz-define-struct"))
	for name := range strings.FieldsSeq("else => make-hash-table") {
		mz.Add(name, t.Lookup(name))
	}
}
