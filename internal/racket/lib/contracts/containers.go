package contracts

// Contracts on containers. A mutable one is checked as it passes the boundary, and not afterwards.

import (
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A container describes a kind of value with parts. The parts take their contracts and contexts in
// rotation: a list has one for all, a table two, and a pair one for each.
type container struct {
	expected string // what a value of another shape is told
	shape    test
	contexts []string
	split    func(m *vm.Machine, v value) []value
	rebuild  func(old value, parts []value) value // nil if wrapped parts are dropped
}

func (kind container) of(name value, parts []*contract) value {
	isFlat := allFlat(parts)
	passes := func(m *vm.Machine, v value) bool {
		if !kind.shape(m, v) {
			return false
		}
		for i, item := range kind.split(m, v) {
			if !parts[i%len(parts)].passes(m, item) {
				return false
			}
		}
		return true
	}
	project := func(m *vm.Machine, b *blame) checker {
		checks := make([]checker, len(parts))
		for i, part := range parts {
			checks[i] = part.checker(m, b.within(kind.contexts[i]))
		}
		return func(m *vm.Machine, v value) value {
			if !kind.shape(m, v) {
				panic(b.mismatch(m, kind.expected, v))
			}
			items := kind.split(m, v)
			for i, item := range items {
				items[i] = checks[i%len(checks)](m, item)
			}
			if isFlat || kind.rebuild == nil {
				return v
			}
			return kind.rebuild(v, items)
		}
	}
	return (&contract{name, passes, project, isFlat}).value()
}

// with returns the contract that the running primitive makes of its operands.
func (kind container) with(c call, operands ...value) value {
	parts := coerceAll(c, operands)
	return kind.of(form(c.Who, names(parts)...), parts)
}

// restricted applies the keyword #:immutable.
func (kind container) restricted(immutable value) container {
	if shape := kind.shape; vm.Is[bool](immutable) {
		kind.shape = func(m *vm.Machine, v value) bool {
			return shape(m, v) && m.Call1(m.Builtin("immutable?"), v) == immutable
		}
	}
	return kind
}

// sized makes a list or a vector into one of n elements, each with its own contract.
func (kind container) sized(noun string, n int) container {
	shape := kind.shape
	kind.shape = func(m *vm.Machine, v value) bool { return shape(m, v) && len(kind.split(m, v)) == n }
	kind.expected, kind.contexts = fmt.Sprintf("a %s of %d elements", noun, n), nil
	for i := range n {
		kind.contexts = append(kind.contexts, nth(i+1, "element"))
	}
	return kind
}

func uniform(expected string, shape func(value) bool, split func(value) []value, rebuild func(value, []value) value) container {
	return container{expected, simple(shape), []string{"an element of"}, func(_ *vm.Machine, v value) []value { return split(v) }, rebuild}
}

func listKind(expected string, shape func(value) bool) container {
	return uniform(expected, shape,
		func(v value) []value { items, _ := term.Slice(v); return items },
		func(_ value, items []value) value { return term.List(items...) })
}

func vectorKind() container {
	return uniform("a vector", vm.Wraps[*term.Vector],
		func(v value) []value { return slices.Clone(term.Through(v).(*term.Vector).Items) },
		func(old value, items []value) value {
			if term.Unwrapped(old).(*term.Vector).Immutable {
				return &term.Vector{Items: items, Immutable: true}
			}
			return old
		})
}

func pairKind() container {
	kind := uniform("pair?", vm.Is[*term.Pair],
		func(v value) []value { return []value{v.(*term.Pair).Car, v.(*term.Pair).Cdr} },
		func(_ value, parts []value) value { return term.Cons(parts[0], parts[1]) })
	kind.contexts = []string{"the car of", "the cdr of"}
	return kind
}

func hashKind() container {
	kind := uniform("a hash", vm.Wraps[*table.Hash],
		func(v value) (parts []value) {
			for key, content := range term.Through(v).(*table.Hash).All() {
				parts = append(parts, key, content)
			}
			return parts
		},
		func(old value, parts []value) value {
			h := term.Unwrapped(old).(*table.Hash)
			if h.Mutable() {
				return old
			}
			h = h.Empty()
			for entry := range slices.Chunk(parts, 2) {
				h = h.With(entry[0], entry[1])
			}
			return h
		})
	kind.contexts = []string{"the keys of", "the values of"}
	return kind
}

func installContainers(t prim.Table) {
	t.Def1("listof", func(c call, element value) value { return listKind("list?", term.IsList).with(c, element) })
	t.Def1("non-empty-listof", func(c call, element value) value {
		return listKind("(and/c list? pair?)", func(v value) bool { return term.IsList(v) && !term.IsNull(v) }).with(c, element)
	})
	t.Def("list/c", 0, vm.Many, func(c call, args []value) value {
		return listKind("list?", term.IsList).sized("list", len(args)).with(c, args...)
	})
	t.Def2("cons/c", func(c call, first, rest value) value { return pairKind().with(c, first, rest) })
	t.DefKw("vectorof", 1, 1, "immutable flat? eager", func(c call, args, kw []value) value {
		return vectorKind().restricted(kw[0]).with(c, args...)
	})
	t.DefKw("vector/c", 0, vm.Many, "immutable flat?", func(c call, args, kw []value) value {
		return vectorKind().restricted(kw[0]).sized("vector", len(args)).with(c, args...)
	})
	t.DefKw("hash/c", 2, 2, "immutable flat?", func(c call, args, kw []value) value {
		return hashKind().restricted(kw[0]).with(c, args...)
	})
	t.DefKw("box/c", 1, 1, "immutable flat?", func(c call, args, kw []value) value {
		kind := uniform("a box", vm.Wraps[*term.Box], func(v value) []value { return []value{term.Through(v).(*term.Box).Value} }, nil)
		kind.contexts = []string{"the content of"}
		return kind.restricted(kw[0]).with(c, args...)
	})
	t.DefKw("set/c", 1, 1, "kind cmp lazy? equal-key/c", func(c call, args, kw []value) value {
		predicate := "generic-set?"
		if kw[0] == nil || kw[0] == term.Intern("immutable") {
			predicate = "set?"
		}
		return throughProcedures("a set", c.Builtin(predicate), []string{"an element of"}, c.Builtin("set->list")).with(c, args...)
	})
	// (container-contract name expected shape? contracts contexts ->list) serves rarer containers.
	t.Def("container-contract", 6, 6, func(c call, args []value) value {
		var contexts []string
		for _, context := range c.Items(args[4]) {
			contexts = append(contexts, contextArg(c, context))
		}
		return throughProcedures(c.Text(args[1]), args[2], contexts, args[5]).of(args[0], coerceAll(c, c.Items(args[3])))
	})
}

func throughProcedures(expected string, predicate value, contexts []string, toList value) container {
	return container{expected: expected, shape: calling(predicate), contexts: contexts, split: func(m *vm.Machine, v value) []value {
		items, _ := term.Slice(m.Call1(toList, v))
		return items
	}}
}
