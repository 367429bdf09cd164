package contracts

// Contracts made of others, and on numbers.

import (
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func checkers(m *vm.Machine, parts []*contract, b *blame) []checker {
	checks := make([]checker, len(parts))
	for i, part := range parts {
		checks[i] = part.checker(m, b)
	}
	return checks
}

func firstPassed(m *vm.Machine, parts []*contract, v value) int {
	return slices.IndexFunc(parts, func(part *contract) bool { return part.passes(m, v) })
}

// disjunction makes or/c, which tries its flat parts first, or first-or/c, which tries all in order.
func disjunction(head string, parts []*contract) *contract {
	if len(parts) == 1 {
		return parts[0]
	}
	k := flat(form(head, names(parts)...), func(m *vm.Machine, v value) bool { return firstPassed(m, parts, v) >= 0 })
	k.made("or", values(parts)...)
	k.isList = len(parts) > 0 && !slices.ContainsFunc(parts, func(part *contract) bool { return !part.isList })
	if k.kind = kindOf(parts); k.kind == flatKind {
		return k
	}
	var flats, others []*contract
	for _, part := range parts {
		if part.kind == flatKind && head == "or/c" {
			flats = append(flats, part)
		} else {
			others = append(others, part)
		}
	}
	k.project = func(m *vm.Machine, b *blame) checker {
		checks := checkers(m, others, b.within("a part of the "+head+" of"))
		return func(m *vm.Machine, v value) value {
			if firstPassed(m, flats, v) >= 0 {
				return v
			} else if len(others) == 1 {
				return checks[0](m, v)
			}
			i := firstPassed(m, others, v)
			_, came := b.wording()
			if i < 0 {
				panic(b.raise(m, v, fmt.Sprintf("none of the branches of the %s matched\n  %s: %s", head, came, m.Show(m, v))))
			}
			if head == "or/c" && vm.IsProcedure(v) {
				if rival := firstPassed(m, others[i+1:], v); rival >= 0 {
					panic(b.raise(m, v, fmt.Sprintf("two of the clauses in the or/c might both match: %s and %s\n  %s: %s",
						term.Write(others[i].name), term.Write(others[i+1+rival].name), came, m.Show(m, v))))
				}
			}
			return checks[i](m, v)
		}
	}
	return k
}

func conjunction(c call, args []value) *contract {
	parts := coerceAll(c, args)
	name := form("and/c", names(parts)...)
	switch {
	case len(parts) == 0:
		return anything()
	case len(parts) != 2:
	case args[0] == c.Builtin("real?") && (args[1] == c.Builtin("positive?") || args[1] == c.Builtin("negative?")):
		return comparison(name, map[bool]string{true: ">", false: "<"}[args[1] == c.Builtin("positive?")], 0)
	case args[0] == c.Builtin("pair?") && parts[1].isMade("listof"):
		return listOf(c, "non-empty-listof", parts[1].recipe.(*term.Pair).Cdr.(*term.Pair).Car)
	}
	k := flat(name, func(m *vm.Machine, v value) bool {
		return !slices.ContainsFunc(parts, func(part *contract) bool { return !part.passes(m, v) })
	}).made("and", values(parts)...)
	k.kind, k.project = kindOf(parts), func(m *vm.Machine, b *blame) checker {
		checks := checkers(m, parts, b.within("an and/c case of"))
		return func(m *vm.Machine, v value) value {
			for _, check := range checks {
				v = check(m, v)
			}
			return v
		}
	}
	return k
}

// delayed stands for the contract that a thunk returns, and calls it when a value first comes. The
// arguments are a name, the thunk and the keywords of recursive-contract.
func delayed(c call, args []value) value {
	has := func(option string) bool { return slices.Contains(args[2:], value(term.InternKeyword(option))) }
	k, thunk := &contract{name: args[0], kind: impersonatorKind, isList: has("list-contract?")}, args[1]
	if has("flat") {
		k.kind = flatKind
	} else if has("chaperone") {
		k.kind = chaperoneKind
	}
	var known *contract
	resolve := func(m *vm.Machine) *contract {
		if known == nil {
			known = coerceTo(call{Machine: m, Who: "recursive-contract"}, k.kind, m.Call(thunk))
		}
		return known
	}
	// Data may be deep, and only a call through the machine moves to a new stack in time.
	k.passes = calling(test(func(m *vm.Machine, v value) bool { return resolve(m).passes(m, v) }).procedure())
	k.project = func(_ *vm.Machine, b *blame) checker {
		var check value
		return func(m *vm.Machine, v value) value {
			if check == nil {
				check = vm.Fn1("", resolve(m).checker(m, b))
			}
			return m.Call1(check, v)
		}
	}
	return k.made("delayed", vm.Fn0("", func(m *vm.Machine) value { return resolve(m).value() })).value()
}

// interval accepts the reals, or the exact integers, between two bounds, of which #f is none.
func interval(name, low, high value, strict, integers bool) *contract {
	below := func(a, b value) bool {
		if a == false || b == false {
			return true
		}
		order, ordered := number.Compare(a, b)
		return ordered && (order < 0 || order == 0 && !strict)
	}
	return flat(name, simple(func(v value) bool {
		return number.IsReal(v) && (!integers || number.IsExactInteger(v)) && below(low, v) && below(v, high)
	})).made("interval", low, high, strict, integers)
}

func comparison(name value, relation string, bound value) *contract {
	low, high := bound, bound
	switch relation[0] {
	case '<':
		low = false
	case '>':
		high = false
	}
	word, strict := map[string]string{"<": "less", ">": "greater"}[relation]
	k := interval(name, low, high, strict, false)
	if !strict {
		return k
	}
	return k.complaining(func(m *vm.Machine, b *blame, v value) *vm.Raised {
		return b.mismatch(m, "a number strictly "+word+" than "+term.Write(bound), v)
	})
}

func installCombinators(t prim.Table) {
	for name, head := range map[string]string{"or/c": "or/c", "first-or/c": "first-or/c", "one-of/c": "or/c", "symbols": "or/c"} {
		t.Def(name, 0, vm.Many, func(c call, args []value) value {
			if i := slices.Index(args, vm.Void); i >= 0 && name == "one-of/c" {
				args = slices.Concat(args[:i], []value{c.Builtin("void?")}, args[i+1:])
			}
			return disjunction(head, coerceAll(c, args)).value()
		})
	}
	t.Def("and/c", 0, vm.Many, func(c call, args []value) value { return conjunction(c, args).value() })
	t.Def1("not/c", func(c call, v value) value {
		k := coerceTo(c, flatKind, v)
		return flat(form("not/c", k.name), func(m *vm.Machine, v value) bool { return !k.passes(m, v) }).made("not", k.value()).value()
	})
	t.Def("delayed-contract", 2, vm.Many, delayed)
	for _, relation := range prim.Relations {
		t.Def1(relation.Name+"/c", func(c call, bound value) value {
			return comparison(form(c.Who, bound), relation.Name, c.Check("real?", number.IsReal, bound)).value()
		})
	}
	for _, name := range [...]string{"between/c", "real-in"} {
		t.Def2(name, func(c call, low, high value) value {
			return interval(form(name, low, high), c.Check("real?", number.IsReal, low), c.Check("real?", number.IsReal, high), false, false).value()
		})
	}
	t.Def2("integer-in", func(c call, low, high value) value {
		for _, bound := range [...]value{low, high} {
			c.Check("(or/c #f exact-integer?)", func(v value) bool { return v == false || number.IsExactInteger(v) }, bound)
		}
		name := form(c.Who, low, high)
		if usual, ok := map[value]string{false: "exact-integer?", 0: "natural?", 1: "exact-positive-integer?"}[low]; ok && high == false {
			name = term.Intern(usual)
		}
		return interval(name, low, high, false, true).value()
	})
}
