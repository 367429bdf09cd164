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
	t.Source(sources, "custom.rkt", `impersonator-contract? rename-contract make-contract make-chaperone-contract
		make-flat-contract contract-projection contract-late-neg-projection get/build-late-neg-projection make-none/c
		build-compound-type-name flat-contract-with-explanation new-∀/c new-∃/c list-contract?
		build-flat-contract-property build-contract-property build-chaperone-contract-property
		coerce-contract/f coerce-contracts coerce-flat-contracts coerce-chaperone-contract coerce-chaperone-contracts
		blame-add-car-context blame-add-cdr-context blame-add-range-context blame-add-nth-arg-context
		blame-add-unknown-context blame-missing-party? blame-add-missing-party`)
	t.Source(sources, "data.rkt", `if/c char-in string-len/c printable/c property/c procedure-arity-includes/c suggest/c
		list*of *list/c vector-immutableof vector-immutable/c box-immutable/c struct/c struct/dc cons/dc hash/dc
		struct-guard/c syntax/c sequence/c stream/c promise/c parameter/c flat-rec-contract flat-murec-contract
		failure-result/c`)
	t.Source(sources, "dependent.rkt", `->i ->d dynamic->* unconstrained-domain-> parametric->/c the-unsupplied-arg
		unsupplied-arg? with-contract opt/c define-opt/c`)
}
