package lists

// Finding and removing elements.

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An equivalence is a procedure of the program's if custom is set, and otherwise builtIn.
type equivalence struct {
	builtIn func(a, b value) bool
	custom  value
}

func (e equivalence) holds(c call, a, b value) bool {
	if e.custom != nil {
		return term.IsTrue(c.Call2(e.custom, a, b))
	}
	return e.builtIn(a, b)
}

// find returns the first pair of a list whose element passes a test, and its index; or nil.
func find(c call, list value, test func(value) bool) (found *term.Pair, index int) {
	rest := list
	for p, ok := rest.(*term.Pair); ok; p, ok = rest.(*term.Pair) {
		if test(p.Car) {
			return p, index
		}
		rest, index = p.Cdr, index+1
	}
	if !term.IsNull(rest) && strings.HasPrefix(c.Who, "ass") {
		panic(c.Fail("not a proper list: " + c.Show(c.Machine, list)))
	} else if !term.IsNull(rest) {
		panic(c.Fail("not a proper list", "in", list))
	}
	return nil, 0
}

func tailOf(found *term.Pair, _ int) value {
	if found == nil {
		return false
	}
	return found
}

func elementOf(found *term.Pair, _ int) value {
	if found == nil {
		return false
	}
	return found.Car
}

func indexOf(found *term.Pair, index int) value {
	if found == nil {
		return false
	}
	return index
}

func keyOf(c call, entry, list value) value {
	p, ok := entry.(*term.Pair)
	if !ok {
		panic(c.Fail("non-pair found in list", "non-pair", entry, "list", list))
	}
	return p.Car
}

func removeFirst(c call, list value, test func(value) bool) value {
	found, index := find(c, list, test)
	if found == nil {
		return list
	}
	var front term.Builder
	advance(c, list, index, &front)
	return front.Onto(found.Cdr)
}

func installSearching(t prim.Table) {
	installFamily(t, "member", "assoc", "remove", 3, term.Equal)
	installFamily(t, "memv", "assv", "remv", 2, term.Eqv)
	installFamily(t, "memq", "assq", "remq", 2, term.Eqv)
	t.Def2("memf", func(c call, test, list value) value {
		return tailOf(find(c, list, func(item value) bool { return c.Holds(test, item) }))
	})
	t.Def2("findf", func(c call, test, list value) value {
		return elementOf(find(c, list, func(item value) bool { return c.Holds(test, item) }))
	})
	t.Def2("assf", func(c call, test, list value) value {
		return elementOf(find(c, list, func(item value) bool { return c.Holds(test, keyOf(c, item, list)) }))
	})
	t.Def2("remf", func(c call, test, list value) value {
		return removeFirst(c, list, func(item value) bool { return c.Holds(test, item) })
	})
	t.Def2("index-where", func(c call, list, test value) value {
		return indexOf(find(c, list, func(item value) bool { return c.Holds(test, item) }))
	})
	t.Def("index-of", 2, 3, func(c call, args []value) value {
		same := equivalence{term.Equal, prim.Optional(args, 2, nil)}
		return indexOf(find(c, args[0], func(item value) bool { return same.holds(c, item, args[1]) }))
	})
	t.DefKw("remove-duplicates", 1, 2, "key", func(c call, args, kw []value) value {
		return without(c.List(args[0]), repetitions(c, args, kw[0]))
	})
	t.DefKw("check-duplicates", 1, 2, "key default", func(c call, args, kw []value) value {
		if found, _ := find(c, c.List(args[0]), repetitions(c, args, kw[0])); found != nil {
			return found.Car
		} else if vm.IsProcedure(kw[1]) {
			return c.TailCall(kw[1])
		}
		return prim.OrFalse(kw[1])
	})
}

// installFamily defines the searches under one equality. A third argument replaces it.
func installFamily(t prim.Table, member, assoc, remove string, most int, equal func(a, b value) bool) {
	t.Def(member, 2, most, func(c call, args []value) value {
		same := equivalence{equal, prim.Optional(args, 2, nil)}
		return tailOf(find(c, args[1], func(item value) bool { return same.holds(c, args[0], item) }))
	})
	t.Def(assoc, 2, most, func(c call, args []value) value {
		same := equivalence{equal, prim.Optional(args, 2, nil)}
		return elementOf(find(c, args[1], func(item value) bool { return same.holds(c, args[0], keyOf(c, item, args[1])) }))
	})
	t.Def(remove, 2, most, func(c call, args []value) value {
		same := equivalence{equal, prim.Optional(args, 2, nil)}
		return removeFirst(c, c.List(args[1]), func(item value) bool { return same.holds(c, args[0], item) })
	})
	t.Def(remove+"*", 2, most, func(c call, args []value) value {
		same, unwanted := equivalence{equal, prim.Optional(args, 2, nil)}, c.List(args[0])
		return without(c.List(args[1]), func(item value) bool {
			c.Poll()
			found, _ := find(c, unwanted, func(other value) bool { return same.holds(c, other, item) })
			return found != nil
		})
	})
}

// hashingPays is the length from which a table finds repetitions sooner than a scan does.
const hashingPays = 24

// repetitions returns a test of whether an element of the list args[0] is like one tested before.
func repetitions(c call, args []value, key value) func(value) bool {
	same := equivalence{term.Equal, prim.Optional(args, 1, nil)}
	var seen []value
	var set *table.Set
	if same.custom == nil && c.Length(args[0]) >= hashingPays {
		set = table.NewMutableSet(table.Equal)
	}
	return func(item value) bool {
		if key != nil && key != false {
			item = c.Call1(key, item)
		}
		if set != nil {
			before := set.Len()
			return set.Add(item).Len() == before
		}
		if slices.ContainsFunc(seen, func(earlier value) bool { return same.holds(c, item, earlier) }) {
			return true
		}
		seen = append(seen, item)
		return false
	}
}
