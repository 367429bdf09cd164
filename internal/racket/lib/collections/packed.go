package collections

// Vectors of flonums and of fixnums.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// installPacked defines the vectors whose elements pass the test named by contract.
func installPacked(t prim.Table, kind, contract string, blank value) {
	name := kind + "vector"
	is := func(v value) bool { return vm.Is[*term.Packed](v) && v.(*term.Packed).Kind == kind }
	items := func(c call, v value) []value { return c.Check(name+"?", is, v).(*term.Packed).Items }
	element := func(c call, v value) value {
		return c.Check(contract, func(v value) bool { return c.Holds(c.Builtin(contract), v) }, v)
	}
	t.Predicate(name+"?", is)
	t.Def(name, 0, vm.Many, func(c call, args []value) value {
		packed := &term.Packed{Kind: kind, Items: slices.Clone(args)}
		for _, item := range packed.Items {
			element(c, item)
		}
		return packed
	})
	t.Def("make-"+name, 1, 2, func(c call, args []value) value {
		size := c.Size(args[0])
		return &term.Packed{Kind: kind, Items: slices.Repeat([]value{element(c, prim.Optional(args, 1, blank))}, size)}
	})
	t.Alias("shared-"+name, name)
	t.Alias("make-shared-"+name, "make-"+name)
	t.Def1(name+"-length", func(c call, v value) value { return len(items(c, v)) })
	t.Def2(name+"-ref", func(c call, v, i value) value { return items(c, v)[c.Index(i, len(items(c, v)), name, v)] })
	t.Def3(name+"-set!", func(c call, v, i, item value) value {
		items(c, v)[c.Index(i, len(items(c, v)), name, v)] = element(c, item)
		return vm.Void
	})
	t.Def("in-"+name, 1, 4, func(c call, args []value) value {
		return c.TailCall(c.Builtin("in-vector"), append([]value{&term.Vector{Items: items(c, args[0])}}, args[1:]...)...)
	})
	t.Def(name+"-copy", 1, 3, func(c call, args []value) value {
		start, end := c.Range(args, 1, len(items(c, args[0])), name, args[0])
		return &term.Packed{Kind: kind, Items: slices.Clone(items(c, args[0])[start:end])}
	})
}
