// Package contracts is racket/contract. The common contracts are written in Go, so that using them
// adds nothing to start-up, and the rarer ones in Racket on top of those.
package contracts

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	stx   = *syntax.Syntax
	value = term.Value
	call  = prim.Call
)

//go:embed *.rkt
var sources embed.FS

// Install defines the library. Names that Racket does not export are how its files reach each other.
func Install(t expand.Table) {
	primitives := prim.Table{Table: t.Table}
	installContracts(primitives)
	installBlame(primitives)
	installCombinators(primitives)
	installContainers(primitives)
	installArrows(primitives)
	installNotation(t)
	installAttachment(t)
	structure.Builtin(t, exnBlame)
	t.Source(sources, "mutable.rkt", "watch-vector watch-box watch-hash watch-entries")
	t.Source(sources, "custom.rkt", `rename-contract make-contract make-chaperone-contract make-flat-contract contract-projection
		contract-late-neg-projection contract-val-first-projection get/build-late-neg-projection get/build-val-first-projection
		build-compound-type-name flat-contract-with-explanation contract-custom-write-property-proc
		build-flat-contract-property build-contract-property build-chaperone-contract-property
		flat-contract-property? contract-property? chaperone-contract-property?
		coerce-contract/f coerce-contracts coerce-flat-contracts coerce-chaperone-contracts
		blame-add-car-context blame-add-cdr-context blame-add-range-context blame-add-nth-arg-context
		blame-add-unknown-context blame-missing-party? blame-add-missing-party raise-not-cons-blame-error
		opt/c define-opt/c define/final-prop define/subexpression-pos-prop with-contract-continuation-mark
		contract-pos/neg-doubling skip-projection-wrapper?`)
	t.Source(sources, "data.rkt", `if/c char-in string-len/c printable/c property/c procedure-arity-includes/c suggest/c
		list*of *list/c vector-immutableof vector-immutable/c box-immutable/c cons/dc hash/dc syntax/c sequence/c stream/c
		promise/c parameter/c evt/c channel/c continuation-mark-key/c prompt-tag/c flat-rec-contract flat-murec-contract
		failure-result/c`)
	t.Source(sources, "structures.rkt", "struct/c struct/dc struct-guard/c struct-type-property/c")
	t.Source(sources, "dependent.rkt", "->i ->d dynamic->* unconstrained-domain-> the-unsupplied-arg unsupplied-arg?")
	t.Source(sources, "parametric.rkt", "parametric->/c new-∀/c new-∃/c")
	t.Source(sources, "dictionaries.rkt", "prop:dict/contract dict-key-contract dict-value-contract dict-iter-contract")
	t.Source(sources, "regions.rkt", "with-contract define-module-boundary-contract")
	t.Source(sources, "legacy.rkt", "make-proj-contract raise-contract-error contract-proc define-contract-struct")
	t.Source(sources, "stronger.rkt", "contract-stronger? contract-equivalent?")
	t.Source(sources, "random.rkt", `contract-random-generate contract-random-generate/choose contract-exercise
		contract-random-generate-fail contract-random-generate-fail? contract-random-generate-env?
		contract-random-generate-get-current-environment contract-random-generate-stash`)
}
