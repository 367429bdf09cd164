package contracts

// Contracts made of others, and on numbers.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func allFlat(parts []*contract) bool {
	return !slices.ContainsFunc(parts, func(part *contract) bool { return !part.flat })
}

func checkers(m *vm.Machine, parts []*contract, b *blame) []checker {
	checks := make([]checker, len(parts))
	for i, part := range parts {
		checks[i] = part.checker(m, b)
	}
	return checks
}

func disjunction(head string, parts []*contract) *contract {
	choose := func(m *vm.Machine, v value) int {
		return slices.IndexFunc(parts, func(part *contract) bool { return part.passes(m, v) })
	}
	k := flat(form(head, names(parts)...), func(m *vm.Machine, v value) bool { return choose(m, v) >= 0 })
	if k.flat = allFlat(parts); !k.flat {
		k.project = func(m *vm.Machine, b *blame) checker {
			checks := checkers(m, parts, b.within("a part of the or/c of"))
			return func(m *vm.Machine, v value) value {
				i := choose(m, v)
				if i < 0 {
					panic(b.mismatch(m, term.Write(k.name), v))
				}
				return checks[i](m, v)
			}
		}
	}
	return k
}

func conjunction(parts []*contract) *contract {
	passes := func(m *vm.Machine, v value) bool {
		return !slices.ContainsFunc(parts, func(part *contract) bool { return !part.passes(m, v) })
	}
	project := func(m *vm.Machine, b *blame) checker {
		checks := checkers(m, parts, b.within("an and/c case of"))
		return func(m *vm.Machine, v value) value {
			for _, check := range checks {
				v = check(m, v)
			}
			return v
		}
	}
	return &contract{form("and/c", names(parts)...), passes, project, allFlat(parts)}
}

// delayed stands for the contract that a thunk returns, and calls it when a value first comes.
func delayed(_ call, name, thunk, isFlat value) value {
	var known *contract
	resolve := func(m *vm.Machine) *contract {
		if known == nil {
			known = coerce(call{Machine: m, Who: "recursive-contract"}, m.Call(thunk))
		}
		return known
	}
	passes := func(m *vm.Machine, v value) bool { return resolve(m).passes(m, v) }
	// Data may be deep, and only a call through the machine moves to a new stack in time.
	project := func(_ *vm.Machine, b *blame) checker {
		var check value
		return func(m *vm.Machine, v value) value {
			if check == nil {
				check = vm.Fn1("", resolve(m).checker(m, b))
			}
			return m.Call1(check, v)
		}
	}
	return (&contract{name, calling(test(passes).procedure()), project, term.IsTrue(isFlat)}).value()
}

func installCombinators(t prim.Table) {
	for _, head := range [...]string{"or/c", "first-or/c"} {
		t.Def(head, 0, vm.Many, func(c call, args []value) value { return disjunction(head, coerceAll(c, args)).value() })
	}
	t.Alias("one-of/c", "or/c")
	t.Alias("symbols", "or/c")
	t.Def("and/c", 0, vm.Many, func(c call, args []value) value { return conjunction(coerceAll(c, args)).value() })
	t.Def1("not/c", func(c call, v value) value {
		k := coerceFlat(c, v)
		return flat(form("not/c", k.name), func(m *vm.Machine, v value) bool { return !k.passes(m, v) }).value()
	})
	t.Def3("delayed-contract", delayed)
	for _, relation := range prim.Relations {
		t.Def1(relation.Name+"/c", func(c call, bound value) value {
			c.Check("real?", number.IsReal, bound)
			return flat(form(c.Who, bound), simple(func(v value) bool { return related(v, relation, bound) })).value()
		})
	}
	interval := func(name string, member func(value) bool) {
		t.Def2(name, func(_ call, low, high value) value {
			atMost := prim.Relations[slices.IndexFunc(prim.Relations[:], func(r prim.Relation) bool { return r.Name == "<=" })]
			return flat(form(name, low, high), simple(func(v value) bool {
				return member(v) && (low == false || related(low, atMost, v)) && (high == false || related(v, atMost, high))
			})).value()
		})
	}
	interval("between/c", number.IsReal)
	interval("real-in", number.IsReal)
	interval("integer-in", number.IsExactInteger)
}

func related(a value, relation prim.Relation, b value) bool {
	if !number.IsReal(a) || !number.IsReal(b) {
		return false
	}
	order, ordered := number.Compare(a, b)
	return ordered && relation.Holds(order)
}
