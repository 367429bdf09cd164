// Package loops defines the for forms, and the sequences and streams that they run over.
package loops

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

type (
	stx   = *syntax.Syntax
	value = vm.Value
)

//go:embed *.rkt
var sources embed.FS

// Install defines the forms and the sequences.
func Install(t expand.Table) {
	installFolds(t)
	installClauses(t)
	installSequences(t)
	installContainers(t)
	installCombinators(t)
	installStreams(t)
	t.Source(sources, "sequence.rkt", `sequence-length sequence-ref sequence-tail sequence-map sequence-filter
		sequence-andmap sequence-ormap sequence-for-each sequence-fold sequence-count sequence-add-between in-slice
		in-dict in-dict-keys in-dict-values in-dict-pairs in-combinations in-permutations in-syntax`)
	t.In("syntax/for-body").Source(sources, "for-body.rkt", "split-for-body")
	t.Source(sources, "stream.rkt", `stream-length stream-ref stream-tail stream-take stream-append stream-map
		stream-filter stream-andmap stream-ormap stream-for-each stream-fold stream-count stream-add-between`)
}
