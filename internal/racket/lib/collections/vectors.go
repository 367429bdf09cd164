package collections

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/lib/lists"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func items(c call, v value) []value {
	return prim.As[*term.Vector](c, "vector?", term.Through(v)).Items
}

func mutableItems(c call, v value) []value {
	vector, ok := v.(*term.Vector)
	if !ok || vector.Immutable {
		panic(notChangeable(c, "(and/c vector? (not/c immutable?))", v))
	}
	return vector.Items
}

func vectorOf(items []value) *term.Vector { return &term.Vector{Items: slices.Clone(items)} }

// section returns the part of the vector args[0] between the optional bounds from args[at] on.
func section(c call, args []value, at int) []value {
	all := items(c, args[0])
	start, end := c.Range(args, at, len(all), "vector", args[0])
	return all[start:end]
}

func installVectors(t prim.Table) {
	t.Predicate("vector?", vm.Wraps[*term.Vector])
	t.Def("vector", 0, vm.Many, func(_ call, args []value) value { return vectorOf(args) })
	t.Def("vector-immutable", 0, vm.Many, func(_ call, args []value) value {
		return &term.Vector{Items: slices.Clone(args), Immutable: true}
	})
	t.Def("make-vector", 1, 2, func(c call, args []value) value {
		return &term.Vector{Items: slices.Repeat([]value{prim.Optional(args, 1, 0)}, c.Size(args[0]))}
	})
	t.Def2("build-vector", func(c call, n, f value) value {
		built := make([]value, c.Size(n))
		for i := range built {
			built[i] = c.Call1(f, i)
		}
		return &term.Vector{Items: built}
	})
	t.Def1("vector-length", func(c call, v value) value { return len(items(c, term.Unwrapped(v))) })
	t.Def1("vector-empty?", func(c call, v value) value { return len(items(c, term.Unwrapped(v))) == 0 })
	t.Def2("vector-ref", func(c call, v, i value) value {
		all := items(c, v)
		return all[c.Index(i, len(all), "vector", v)]
	})
	t.Def3("vector-set!", vectorSet)
	t.Def("vector-set*!", 1, vm.Many, func(c call, args []value) value {
		for pair := range pairs(c, args[1:]) {
			vectorSet(c, args[0], pair[0], pair[1])
		}
		return vm.Void
	})
	t.Def1("list->vector", func(c call, list value) value { return &term.Vector{Items: c.Items(list)} })
	t.Def1("vector->list", func(c call, v value) value { return term.List(items(c, v)...) })
	t.Def("vector->values", 1, 3, func(c call, args []value) value { return vm.Values(section(c, args, 1)...) })
	t.Def("vector-copy", 1, 3, func(c call, args []value) value { return vectorOf(section(c, args, 1)) })
	t.Def1("vector->immutable-vector", func(c call, v value) value {
		if all := items(c, v); !IsImmutable(v) {
			return &term.Vector{Items: slices.Clone(all), Immutable: true}
		}
		return v
	})
	t.Def2("vector-fill!", func(c call, v, filler value) value {
		all := mutableItems(c, v)
		for i := range all {
			all[i] = filler
		}
		return vm.Void
	})
	t.Def("vector-copy!", 3, 5, func(c call, args []value) value {
		return prim.CopyInto(c, mutableItems(c, args[0]), args[1], section(c, args[2:], 1))
	})
	t.Def("vector-append", 0, vm.Many, func(c call, args []value) value {
		var joined []value
		for _, v := range args {
			c.Size(len(joined) + len(items(c, v)))
			joined = append(joined, items(c, v)...)
		}
		return &term.Vector{Items: joined}
	})
	t.DefKw("vector-sort", 2, 4, "key cache-keys?", func(c call, args, kw []value) value {
		sorted := vectorOf(section(c, args, 2))
		lists.Sort(c, sorted.Items, args[1], prim.Optional(kw, 0, false))
		return sorted
	})
	t.DefKw("vector-sort!", 2, 4, "key cache-keys?", func(c call, args, kw []value) value {
		mutableItems(c, term.Unwrapped(args[0]))
		sorted := &term.Vector{Items: slices.Clone(section(c, args, 2))}
		lists.Sort(c, sorted.Items, args[1], prim.Optional(kw, 0, false))
		return c.TailCall(c.Builtin("vector-copy!"), args[0], prim.Optional(args, 2, 0), sorted)
	})
	installVectorCuts(t)
	installVectorTraversals(t)
}

func vectorSet(c call, v, i, item value) value {
	all := mutableItems(c, v)
	all[c.Index(i, len(all), "vector", v)] = item
	return vm.Void
}

func installVectorCuts(t prim.Table) {
	cut := func(name string, fromRight bool, pick func(front, back []value) value) {
		t.Def2(name, func(c call, v, count value) value {
			all := items(c, v)
			at := c.Index(count, len(all)+1, "vector", v)
			if fromRight {
				at = len(all) - at
			}
			return pick(all[:at], all[at:])
		})
	}
	front := func(front, _ []value) value { return vectorOf(front) }
	back := func(_, back []value) value { return vectorOf(back) }
	both := func(front, back []value) value { return vm.Values(vectorOf(front), vectorOf(back)) }
	cut("vector-take", false, front)
	cut("vector-drop", false, back)
	cut("vector-split-at", false, both)
	cut("vector-take-right", true, back)
	cut("vector-drop-right", true, front)
	cut("vector-split-at-right", true, both)
}

// viaList calls the list procedure that takes a procedure and lists, in place of args' vectors.
func viaList(c call, procedure string, args []value) value {
	converted := []value{args[0]}
	for _, v := range args[1:] {
		converted = append(converted, term.List(items(c, v)...))
	}
	return c.Call(c.Builtin(procedure), converted...)
}

func installVectorTraversals(t prim.Table) {
	for _, name := range [...]string{"map", "filter", "filter-not"} {
		t.Def("vector-"+name, 2, vm.Many, func(c call, args []value) value {
			return &term.Vector{Items: c.Items(viaList(c, name, args))}
		})
	}
	for _, name := range [...]string{"count", "argmin", "argmax"} {
		t.Def("vector-"+name, 2, vm.Many, func(c call, args []value) value { return viaList(c, name, args) })
	}
	t.Def("vector-map!", 2, vm.Many, func(c call, args []value) value {
		mutableItems(c, term.Unwrapped(args[1]))
		c.Call(c.Builtin("vector-copy!"), args[1], 0, &term.Vector{Items: c.Items(viaList(c, "map", args))})
		return args[1]
	})
	member := func(name string, same func(a, b value) bool) {
		t.Def2(name, func(c call, wanted, v value) value {
			if i := slices.IndexFunc(items(c, v), func(item value) bool { return same(wanted, item) }); i >= 0 {
				return i
			}
			return false
		})
	}
	member("vector-member", term.Equal)
	member("vector-memv", term.Eqv)
	member("vector-memq", term.Eqv)
}
