package macros

// Rename transformers and set! transformers.

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// wrapperType returns the type of the structures that only hold the value of a property.
func wrapperType(name string, p *vm.Property) *vm.StructType {
	return (&vm.StructType{Name: name, Own: 1, Properties: map[*vm.Property]vm.Value{p: 0}}).Define()
}

func installTransformers(t *vm.Table) {
	rename, set := wrapperType("rename-transformer", expand.PropRename), wrapperType("set!-transformer", expand.PropSet)
	t.Value(expand.PropRename.Name, expand.PropRename)
	t.Value(expand.PropSet.Name, expand.PropSet)
	t.Fn1("make-rename-transformer", func(m *vm.Machine, id vm.Value) vm.Value {
		return rename.New(idArg(m, "make-rename-transformer", id))
	})
	t.Alias("make-parameter-rename-transformer", "make-rename-transformer")
	t.Fn1("rename-transformer?", func(m *vm.Machine, v vm.Value) vm.Value { return expand.RenameTarget(m, v) != nil })
	t.Fn1("rename-transformer-target", func(m *vm.Machine, v vm.Value) vm.Value {
		if target := expand.RenameTarget(m, v); target != nil {
			return target
		}
		panic(m.ArgError("rename-transformer-target", "rename-transformer?", v))
	})
	t.Fn1("make-set!-transformer", func(m *vm.Machine, procedure vm.Value) vm.Value {
		if !vm.Accepts(procedure, 1) {
			panic(m.ArgError("make-set!-transformer", "(procedure-arity-includes/c 1)", procedure))
		}
		return set.New(procedure)
	})
	t.Predicate("set!-transformer?", func(v vm.Value) bool { return expand.SetProcedure(v) != nil })
	t.Fn1("set!-transformer-procedure", func(m *vm.Machine, v vm.Value) vm.Value {
		if procedure := expand.SetProcedure(v); procedure != nil {
			return procedure
		}
		panic(m.ArgError("set!-transformer-procedure", "set!-transformer?", v))
	})
}
