// Package structure defines structure types: the forms that declare them, the compile-time
// information that match and struct-copy read, and the run-time reflection beneath.
package structure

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

// Srcloc is the type of source locations.
var Srcloc = (&vm.StructType{
	Name: "srcloc", Own: 5, FieldNames: []string{"source", "line", "column", "position", "span"}, Transparent: true,
}).Define()

// Install defines the forms, the primitives and the built-in structure types.
func Install(t expand.Table) {
	t.Macro("struct", structForm)
	t.Macro("define-struct", defineStruct)
	t.Macro("define-struct/derived", defineStructDerived)
	t.ExprMacro("struct-copy", structCopy)
	t.Syntax("struct-out", &structOut{})
	t.Literals("struct-field-index")
	installInfo(t)
	installInterfaces(t)
	installTypes(t)
	installReflection(t)
	for _, exn := range vm.ExnTypes() {
		Builtin(t, exn)
	}
	Builtin(t, Srcloc)
	t.Source(sources, "generic.rkt", `define-generics raise-support-error
		exn:fail:support exn:fail:support? struct:exn:fail:support`)
	t.Source(sources, "printer.rkt", "make-constructor-style-printer")
}
