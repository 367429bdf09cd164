// Package legacy holds what older models use: the mzscheme and r5rs languages, and forms of mzlib and the SRFIs.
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
		quicksort mergesort copy-struct receive and-let* cut cute define-record-type merge-sorted-lists
		begin-lifted define-syntax-set literal-hash-table namespace-defined?
		read-from-string read-from-string-all eval-string expr->string string-lowercase! string-uppercase!`)
	t.In("mzlib/etc").Add("hash-table", t.Lookup("literal-hash-table"))
	t.In("compatibility/defmacro").Source(sources, "defmacro.rkt", "define-macro defmacro")
	t.In("mzlib/defmacro").Extends = "compatibility/defmacro"
	const matchForms = "match match-lambda match-lambda* match-let match-let* match-letrec match-define"
	t.Source(sources, "match.rkt", strings.ReplaceAll(matchForms, "match", "old-match"))
	for name := range strings.FieldsSeq(matchForms) {
		t.In("mzlib/match").Add(name, t.Lookup("old-"+name))
	}
	installMzscheme(t)
	installR5RS(t)
}

// installMzscheme defines what the mzscheme language has instead of, or beside, today's names.
func installMzscheme(t *vm.Table) {
	t.Source(sources, "mzscheme.rkt", `mz-if mz-define-struct require-for-syntax make-hash-table hash-table-get hash-table-put!
		hash-table-remove! hash-table-map hash-table-for-each hash-table-count hash-table? hash-table-copy
		hash-table-iterate-first hash-table-iterate-next hash-table-iterate-key hash-table-iterate-value make-immutable-hash-table
		list-immutable require-for-template require-for-label provide-for-syntax provide-for-label make-namespace
		namespace-transformer-require`)
	mz := t.In("mzscheme")
	mz.Add("#%module-begin", t.Lookup("#%plain-module-begin"))
	mz.Add("#%app", t.Lookup("#%kernel-app"))
	mz.Add("if", t.Lookup("mz-if"))
	mz.Add("define-struct", t.Lookup("mz-define-struct"))
	for name := range strings.FieldsSeq("else => make-hash-table") {
		mz.Add(name, t.Lookup(name))
	}
}
