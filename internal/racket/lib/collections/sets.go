package collections

// racket/set. Its operations take a list as a set too, and then return lists.

import (
	"iter"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func isGenericSet(v value) bool {
	return term.IsList(v) || vm.Is[*table.Set](v)
}

func isMutableSet(v value) bool {
	s, ok := v.(*table.Set)
	return ok && s.Table().Mutable()
}

func genericSet(c call, v value) value {
	if !isGenericSet(v) {
		panic(c.Fail("contract violation:", "expected", "set?", "given", v, "argument position", "1st"))
	}
	return v
}

func persistentSet(c call, v value) value {
	if isMutableSet(genericSet(c, v)) {
		panic(c.Expected("(and/c generic-set? (not/c set-mutable?))", v))
	}
	return v
}

func mutableSet(c call, v value) value { return c.Check("set-mutable?", isMutableSet, v) }

func members(set value) iter.Seq[value] {
	if s, ok := set.(*table.Set); ok {
		return s.All()
	}
	return term.Elements(set)
}

func size(set value) int {
	if s, ok := set.(*table.Set); ok {
		return s.Len()
	}
	n, _ := term.Length(set)
	return n
}

func has(set, v value) bool {
	if s, ok := set.(*table.Set); ok {
		return s.Has(v)
	}
	for item := range term.Elements(set) {
		if term.Equal(item, v) {
			return true
		}
	}
	return false
}

// add and remove change a mutable set in place.
func add(set, v value) value {
	if s, ok := set.(*table.Set); ok {
		return s.Add(v)
	} else if has(set, v) {
		return set
	}
	return term.Cons(v, set)
}

func remove(set, v value) value {
	if s, ok := set.(*table.Set); ok {
		return s.Remove(v)
	}
	items, _ := term.Slice(set)
	return term.List(slices.DeleteFunc(items, func(item value) bool { return term.Equal(item, v) })...)
}

// retain drops the members that fail a test. As in Racket, a list comes back reversed.
func retain(set value, keep func(value) bool) value {
	result := set
	if !vm.Is[*table.Set](set) {
		result = term.Null
	}
	for v := range members(set) {
		if s, ok := result.(*table.Set); ok && !keep(v) {
			result = s.Remove(v)
		} else if !ok && keep(v) {
			result = term.Cons(v, result)
		}
	}
	return result
}

// checkAlike checks that sets[0] can be combined with the others.
func checkAlike(c call, sets ...value) {
	first, hashed := genericSet(c, sets[0]).(*table.Set)
	for _, set := range sets[1:] {
		switch other, ok := c.Check("generic-set?", isGenericSet, set).(*table.Set); {
		case hashed && !ok:
			panic(c.Expected("set?", set))
		case !hashed && ok:
			panic(c.Expected("list?", set))
		case hashed && other.Kind != first.Kind:
			panic(c.Fail("set arguments have incompatible equivalence predicates", "first set", first, "incompatible set", set))
		}
	}
}

func within(a, b value) bool {
	for v := range members(a) {
		if !has(b, v) {
			return false
		}
	}
	return true
}

func emptied(set value) value {
	if s, ok := set.(*table.Set); ok {
		return (*table.Set)(s.Table().Empty())
	}
	return term.Null
}

// mapped returns f of each member, in the order of set->list.
func mapped(set value, f func(value) value) value {
	var results []value
	for v := range members(set) {
		results = append(results, f(v))
	}
	if vm.Is[*table.Set](set) {
		slices.Reverse(results)
	}
	return term.List(results...)
}

func firstMember(c call, set value) value {
	for v := range members(genericSet(c, set)) {
		return v
	}
	panic(c.Expected("(and/c generic-set? (not/c set-empty?))", set))
}

func installSets(t prim.Table) {
	for _, kind := range kinds {
		installSetKind(t, "set"+kind.Suffix(), func() *table.Hash { return table.New(kind) })
		installSetKind(t, "mutable-set"+kind.Suffix(), func() *table.Hash { return table.NewMutable(kind) })
		installSetKind(t, "weak-set"+kind.Suffix(), func() *table.Hash { return weakly(table.NewMutable(kind)) })
		t.Predicate("set-"+kindName(kind)+"?", func(v value) bool { s, ok := term.Unwrapped(v).(*table.Set); return ok && s.Kind == kind })
	}
	t.Predicate("generic-set?", func(v value) bool { return isGenericSet(term.Unwrapped(v)) || methodsOf(v, propSet) != nil })
	t.Predicate("set?", func(v value) bool { return flavourOf(v) == "immutable" })
	t.Predicate("set-mutable?", func(v value) bool { return flavourOf(v) == "mutable" })
	t.Predicate("set-weak?", func(v value) bool { return flavourOf(v) == "weak" })
	t.Def2("set-member?", func(c call, set, v value) value { return has(genericSet(c, set), v) })
	t.Def1("set-count", func(c call, set value) value { return size(genericSet(c, set)) })
	t.Def1("set-empty?", func(c call, set value) value { return size(genericSet(c, set)) == 0 })
	t.Def1("set-first", firstMember)
	t.Def1("set-rest", func(c call, set value) value { return remove(persistentSet(c, set), firstMember(c, set)) })
	t.Def1("set->list", func(c call, set value) value { return mapped(genericSet(c, set), func(v value) value { return v }) })
	t.Def1("set->stream", func(c call, set value) value { return term.List(slices.Collect(members(genericSet(c, set)))...) })
	t.Def2("set-map", func(c call, set, f value) value {
		return mapped(genericSet(c, set), func(v value) value { return c.Call1(f, v) })
	})
	t.Def2("set-for-each", func(c call, set, f value) value {
		for v := range members(genericSet(c, set)) {
			c.Call1(f, v)
		}
		return vm.Void
	})
	t.Def1("set-copy", func(c call, set value) value {
		if isMutableSet(genericSet(c, set)) {
			return (*table.Set)(set.(*table.Set).Table().Copy())
		}
		return set
	})
	t.Def1("set-copy-clear", func(c call, set value) value { return emptied(genericSet(c, set)) })
	t.Def1("set-clear", func(c call, set value) value { return emptied(persistentSet(c, set)) })
	t.Def1("set-clear!", func(c call, set value) value { mutableSet(c, set).(*table.Set).Table().Clear(); return vm.Void })
	t.Def2("set-add", func(c call, set, v value) value { return add(persistentSet(c, set), v) })
	t.Def2("set-add!", func(c call, set, v value) value { add(mutableSet(c, set), v); return vm.Void })
	t.Def2("set-remove", func(c call, set, v value) value { return remove(persistentSet(c, set), v) })
	t.Def2("set-remove!", func(c call, set, v value) value { remove(mutableSet(c, set), v); return vm.Void })
	t.Def2("subset?", func(c call, a, b value) value { checkAlike(c, a, b); return within(a, b) })
	t.Def2("proper-subset?", func(c call, a, b value) value { checkAlike(c, a, b); return within(a, b) && !within(b, a) })
	t.Def2("set=?", func(c call, a, b value) value { checkAlike(c, a, b); return within(a, b) && within(b, a) })
	installSetAlgebra(t)
}

func installSetKind(t prim.Table, name string, empty func() *table.Hash) {
	build := func(_ call, items []value) value {
		s := (*table.Set)(empty())
		for _, item := range items {
			s = s.Add(item)
		}
		return s
	}
	t.Def(name, 0, vm.Many, build)
	t.Def1("list->"+name, func(c call, list value) value { return build(c, c.Items(list)) })
}

func installSetAlgebra(t prim.Table) {
	define := func(name string, operation func(c call, set value, others []value) value) {
		t.Def(name, 1, vm.Many, func(c call, args []value) value {
			checkAlike(c, args...)
			return operation(c, persistentSet(c, args[0]), args[1:])
		})
		t.Def(name+"!", 1, vm.Many, func(c call, args []value) value {
			checkAlike(c, args...)
			operation(c, mutableSet(c, args[0]), args[1:])
			return vm.Void
		})
	}
	define("set-union", func(c call, set value, others []value) value {
		for _, other := range others {
			if vm.Is[*table.Set](set) && !isMutableSet(set) && !isMutableSet(other) && size(other) > size(set) {
				set, other = other, set
			}
			for v := range members(other) {
				c.Poll()
				set = add(set, v)
			}
		}
		return set
	})
	define("set-intersect", func(c call, set value, others []value) value {
		return retain(set, func(v value) bool {
			c.Poll()
			return !slices.ContainsFunc(others, func(other value) bool { return !has(other, v) })
		})
	})
	define("set-subtract", func(c call, set value, others []value) value {
		return retain(set, func(v value) bool {
			c.Poll()
			return !slices.ContainsFunc(others, func(other value) bool { return has(other, v) })
		})
	})
	define("set-symmetric-difference", func(c call, set value, others []value) value {
		for _, other := range others {
			for v := range members(other) {
				if c.Poll(); has(set, v) {
					set = remove(set, v)
				} else {
					set = add(set, v)
				}
			}
		}
		return set
	})
}
