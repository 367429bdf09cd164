// Package structure defines structure types: the forms that declare them, the compile-time
// information that match and struct-copy read, and the run-time reflection beneath.
package structure

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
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
	t.Macro("define-struct/derived", derived.Body("(_ _ part ...)", "(define-struct $1)"))
	t.Macro("struct/derived", derived.Body("(_ _ part ...)", "(struct $1)"))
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
	// Nothing raises these, but programs test for them.
	for name, parent := range map[string]*vm.StructType{
		"exn:fail:network": vm.ExnFail, "exn:fail:contract:non-fixnum-result": vm.ExnContract, "exn:fail:read:non-char": vm.ExnRead,
		"exn:fail:filesystem:version": vm.ExnFilesystem,
	} {
		Builtin(t, (&vm.StructType{Name: name, Parent: parent, Transparent: true}).Define())
	}
	for _, typ := range []*vm.StructType{
		{Name: "exn:fail:filesystem:errno", Parent: vm.ExnFilesystem, FieldNames: []string{"errno"}},
		{Name: "exn:fail:filesystem:missing-module", Parent: vm.ExnFilesystem, FieldNames: []string{"path"}},
		{Name: "exn:fail:syntax:missing-module", Parent: vm.ExnSyntax, FieldNames: []string{"path"}},
	} {
		typ.Own, typ.Transparent = 1, true
		Builtin(t, typ.Define())
	}
	Builtin(t, Srcloc)

	t.Source(sources, "generic.rkt", `define-generics generic-instance/c chaperone-generics impersonate-generics redirect-generics
		make-generic-struct-type-property`)
	t.Source(sources, "printer.rkt", "make-constructor-style-printer")
	t.Source(sources, "serialize.rkt", `serialize deserialize serializable? serialized=? serializable-struct
		define-serializable-struct serializable-struct/versions define-serializable-struct/versions prop:serializable
		make-serialize-info make-deserialize-info deserialize-module-guard`)
	t.Source(sources, "prefab.rkt", "prefab-key? prefab-key-all-fields-immutable? immutable-prefab-struct-key")
}
