package collections

import (
	"iter"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var kinds = [...]table.Kind{table.Equal, table.Eqv, table.Eq, table.Always}

func anyHash(c call, v value) *table.Hash { return prim.As[*table.Hash](c, "hash?", term.Through(v)) }

func persistentHash(c call, v value) *table.Hash {
	h, ok := v.(*table.Hash)
	if !ok || h.Mutable() {
		panic(notChangeable(c, "(and/c hash? immutable?)", v))
	}
	return h
}

func mutableHash(c call, v value) *table.Hash {
	h, ok := v.(*table.Hash)
	if !ok || !h.Mutable() {
		panic(notChangeable(c, "(and/c hash? (not/c immutable?))", v))
	}
	return h
}

// pairs takes arguments two at a time.
func pairs(c call, args []value) iter.Seq[[]value] {
	if len(args)%2 != 0 {
		panic(c.Fail("key does not have a value (i.e., an odd number of arguments were provided)", "key", args[len(args)-1]))
	}
	return slices.Chunk(args, 2)
}

func addPairs(c call, h *table.Hash, args []value) *table.Hash {
	for pair := range pairs(c, args) {
		h = h.Add(pair[0], pair[1])
	}
	return h
}

// addAssociations adds the optional association list args[0].
func addAssociations(c call, h *table.Hash, args []value) *table.Hash {
	for entry := range term.Elements(c.Check("(listof pair?)", term.IsList, prim.Optional(args, 0, term.Null))) {
		p, ok := entry.(*term.Pair)
		if !ok {
			panic(c.Expected("(listof pair?)", args[0]))
		}
		h = h.Add(p.Car, p.Cdr)
	}
	return h
}

func weakly(h *table.Hash) *table.Hash {
	h.Weak = true
	return h
}

// fallback returns what to do for a missing key: nil means an error, and a procedure is called.
func fallback(c call, key, failure value) value {
	if failure == nil {
		panic(c.Fail("no value found for key", "key", key))
	} else if vm.IsProcedure(failure) {
		return c.Call(failure)
	}
	return failure
}

func lookUp(c call, h *table.Hash, key, failure value) value {
	if v := h.Get(key); v != nil {
		return v
	}
	return fallback(c, key, failure)
}

func installHashes(t prim.Table) {
	for _, kind := range kinds {
		name := "hash" + kind.Suffix()
		t.Def(name, 0, vm.Many, func(c call, args []value) value { return addPairs(c, table.New(kind), args) })
		t.Def("make-immutable-"+name, 0, 1, func(c call, args []value) value { return addAssociations(c, table.New(kind), args) })
		t.Def("make-"+name, 0, 1, func(c call, args []value) value { return addAssociations(c, table.NewMutable(kind), args) })
		t.Def("make-weak-"+name, 0, 1, func(c call, args []value) value {
			return addAssociations(c, weakly(table.NewMutable(kind)), args)
		})
		t.Def("make-ephemeron-"+name, 0, 1, func(c call, args []value) value {
			h := weakly(table.NewMutable(kind))
			h.Ephemeron = true
			return addAssociations(c, h, args)
		})
		t.Def1("hash-"+kindName(kind)+"?", func(c call, h value) value { return anyHash(c, term.Unwrapped(h)).Kind == kind })
	}
	t.Predicate("hash?", vm.Wraps[*table.Hash])
	t.Def1("hash-ephemeron?", func(c call, h value) value { return anyHash(c, term.Unwrapped(h)).Ephemeron })
	t.Def1("hash-weak?", func(c call, v value) value {
		h := anyHash(c, term.Unwrapped(v))
		return h.Weak && !h.Ephemeron
	})
	t.Def1("hash-strong?", func(c call, h value) value { return !anyHash(c, term.Unwrapped(h)).Weak })
	t.Def1("hash-count", func(c call, h value) value { return anyHash(c, term.Unwrapped(h)).Len() })
	t.Def1("hash-empty?", func(c call, h value) value { return anyHash(c, term.Unwrapped(h)).Len() == 0 })
	t.Def2("hash-has-key?", func(c call, h, key value) value { return anyHash(c, h).Get(key) != nil })
	t.Def("hash-ref", 2, 3, func(c call, args []value) value {
		return lookUp(c, anyHash(c, args[0]), args[1], prim.Optional(args, 2, nil))
	})
	t.Def("hash-ref-key", 2, 3, func(c call, args []value) value {
		if key := anyHash(c, args[0]).Key(args[1]); key != nil {
			return key
		}
		return fallback(c, args[1], prim.Optional(args, 2, nil))
	})
	t.Def1("hash-copy", func(c call, h value) value { return anyHash(c, h).Copy() })
	t.DefKw("hash-copy-clear", 1, 1, "kind", func(c call, args, kw []value) value { return emptyLike(c, args[0], kw[0]) })
	t.Def2("hash-keys-subset?", func(c call, a, b value) value { return keysWithin(anyHash(c, a), anyHash(c, b)) })
	installHashUpdates(t)
	installHashTraversals(t)
	installHashPositions(t)
}

func kindName(kind table.Kind) string {
	switch kind {
	case table.Equal:
		return "equal"
	case table.Always:
		return "equal-always"
	}
	return kind.Suffix()
}

// emptyLike returns an empty table that compares as h does, and is mutable or weak as #:kind says.
func emptyLike(c call, h, kind value) *table.Hash {
	switch comparison := anyHash(c, h).Kind; kind {
	case nil, false:
		return anyHash(c, h).Empty()
	case term.Intern("immutable"):
		return table.New(comparison)
	case term.Intern("mutable"):
		return table.NewMutable(comparison)
	case term.Intern("weak"), term.Intern("ephemeron"):
		return weakly(table.NewMutable(comparison))
	}
	panic(c.Expected("(or/c #f 'immutable 'mutable 'weak 'ephemeron)", kind))
}

func keysWithin(a, b *table.Hash) bool {
	for key := range a.All() {
		if b.Get(key) == nil {
			return false
		}
	}
	return true
}

func installHashUpdates(t prim.Table) {
	t.Def3("hash-set", func(c call, h, key, v value) value { return persistentHash(c, h).With(key, v) })
	t.Def3("hash-set!", func(c call, h, key, v value) value { mutableHash(c, h).Put(key, v); return vm.Void })
	t.Def2("hash-remove", func(c call, h, key value) value { return persistentHash(c, h).Without(key) })
	t.Def2("hash-remove!", func(c call, h, key value) value { mutableHash(c, h).Delete(key); return vm.Void })
	t.Def1("hash-clear", func(c call, h value) value { return persistentHash(c, h).Empty() })
	t.Def1("hash-clear!", func(c call, h value) value { mutableHash(c, h).Clear(); return vm.Void })
	t.Def("hash-set*", 1, vm.Many, func(c call, args []value) value { return addPairs(c, persistentHash(c, args[0]), args[1:]) })
	t.Def("hash-set*!", 1, vm.Many, func(c call, args []value) value {
		addPairs(c, mutableHash(c, args[0]), args[1:])
		return vm.Void
	})
	t.Def3("hash-ref!", func(c call, h, key, initial value) value {
		v := mutableHash(c, h).Get(key)
		if v == nil {
			v = fallback(c, key, initial)
			h.(*table.Hash).Put(key, v)
		}
		return v
	})
	update := func(c call, h *table.Hash, args []value) value {
		if len(args) == 3 && h.Get(args[1]) == nil {
			panic(c.Fail("no value found for key: " + c.Show(c.Machine, args[1])))
		}
		return h.Add(args[1], c.Call1(args[2], lookUp(c, h, args[1], prim.Optional(args, 3, nil))))
	}
	t.Def("hash-update", 3, 4, func(c call, args []value) value { return update(c, persistentHash(c, args[0]), args) })
	t.Def("hash-update!", 3, 4, func(c call, args []value) value { update(c, mutableHash(c, args[0]), args); return vm.Void })

	const combiners = "combine combine/key"
	t.DefKw("hash-union", 1, vm.Many, combiners, func(c call, args, kw []value) value {
		persistentHash(c, term.Unwrapped(args[0]))
		return union(c, args[0], args[1:], kw)
	})
	t.DefKw("hash-union!", 1, vm.Many, combiners, func(c call, args, kw []value) value {
		mutableHash(c, term.Unwrapped(args[0]))
		union(c, args[0], args[1:], kw)
		return vm.Void
	})
	t.DefKw("hash-intersect", 1, vm.Many, combiners, func(c call, args, kw []value) value {
		common := persistentHash(c, term.Unwrapped(args[0])).Empty()
		for key, v := range anyHash(c, args[0]).All() {
			if !slices.ContainsFunc(args[1:], func(other value) bool { return anyHash(c, other).Get(key) == nil }) {
				for _, other := range args[1:] {
					v = combine(c, kw, key, v, anyHash(c, other).Get(key))
				}
				common = common.With(key, v)
			}
		}
		return common
	})
}

func combine(c call, combiners []value, key, a, b value) value {
	switch {
	case combiners[1] != nil:
		return c.Call(combiners[1], key, a, b)
	case combiners[0] != nil:
		return c.Call2(combiners[0], a, b)
	}
	panic(c.FailAs(vm.ExnFail, "duplicate values for key "+c.Show(c.Machine, key), "first", a, "second", b))
}

// union goes through the primitives, since into may be a proxy.
func union(c call, into value, others, combiners []value) value {
	mutable, absent := anyHash(c, term.Unwrapped(into)).Mutable(), new(term.Box)
	get, set, put := c.Builtin("hash-ref"), c.Builtin("hash-set"), c.Builtin("hash-set!")
	for _, other := range others {
		for key, v := range anyHash(c, other).All() {
			if mine := c.Call(get, into, key, absent); mine != absent {
				v = combine(c, combiners, key, mine, v)
			}
			if mutable {
				c.Call(put, into, key, v)
			} else {
				into = c.Call(set, into, key, v)
			}
		}
	}
	return into
}

// ordered returns the entries of the table args[0] in the order of hash-map, or sorted if the
// optional args[at] is true.
func ordered(c call, args []value, at int) []table.Entry {
	entries := anyHash(c, args[0]).Folded()
	if prim.Flag(args, at, false) {
		table.SortByKey(entries)
	}
	return entries
}

func listOf(entries []table.Entry, f func(table.Entry) value) value {
	var list term.Builder
	for _, e := range entries {
		list.Add(f(e))
	}
	return list.List()
}

func installHashTraversals(t prim.Table) {
	t.Def("hash-keys", 1, 2, func(c call, args []value) value {
		entries := anyHash(c, args[0]).Entries()
		if prim.Flag(args, 1, false) {
			entries = ordered(c, args, 1)
		}
		return listOf(entries, func(e table.Entry) value { return e.Key })
	})
	t.Def("hash-values", 1, 2, func(c call, args []value) value {
		return listOf(ordered(c, args, 1), func(e table.Entry) value { return e.Value })
	})
	t.Def("hash->list", 1, 2, func(c call, args []value) value {
		return listOf(ordered(c, args, 1), func(e table.Entry) value { return term.Cons(e.Key, e.Value) })
	})
	t.Def("hash-map", 2, 3, func(c call, args []value) value {
		return listOf(ordered(c, args, 2), func(e table.Entry) value { return c.Call2(args[1], e.Key, e.Value) })
	})
	t.Def("hash-for-each", 2, 3, func(c call, args []value) value {
		for _, e := range ordered(c, args, 2) {
			c.Call2(args[1], e.Key, e.Value)
		}
		return vm.Void
	})
	t.DefKw("hash-map/copy", 2, 2, "kind", func(c call, args, kw []value) value {
		h, f := args[0], args[1]
		mapped := emptyLike(c, h, kw[0])
		for key, v := range anyHash(c, h).All() {
			entry := c.Receive(c.Call2(f, key, v), 2)
			mapped = mapped.Add(entry[0], entry[1])
		}
		return mapped
	})
}

func installHashPositions(t prim.Table) {
	next := func(c call, h value, from int) value {
		if _, at := anyHash(c, h).Next(from); at >= 0 {
			return at
		}
		return false
	}
	t.Def1("hash-iterate-first", func(c call, h value) value { return next(c, h, 0) })
	t.Def2("hash-iterate-next", func(c call, h, at value) value { return next(c, h, min(c.Natural(at), prim.MaxSize)+1) })
	part := func(name string, pick func(table.Entry) value) {
		t.Def("hash-iterate-"+name, 2, 3, func(c call, args []value) value {
			if e, at := anyHash(c, args[0]).Next(c.Natural(args[1])); at == args[1] {
				return pick(e)
			} else if len(args) == 3 {
				return pick(table.Entry{Key: args[2], Value: args[2]})
			}
			panic(c.Fail("no element at index", "index", args[1]))
		})
	}
	part("key", func(e table.Entry) value { return e.Key })
	part("value", func(e table.Entry) value { return e.Value })
	part("pair", func(e table.Entry) value { return term.Cons(e.Key, e.Value) })
	part("key+value", func(e table.Entry) value { return vm.Values(e.Key, e.Value) })
}
