package contracts

// Contracts on containers. An immutable one is checked at once, and rebuilt if its parts are wrapped.
// A mutable one gets a chaperone, which mutable.rkt makes.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/collections"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A complaint blames a value for its shape.
type complaint func(m *vm.Machine, b *blame, v value) *vm.Raised

// A requirement is something that a container must be, whatever its parts are.
type requirement struct {
	holds    test
	complain complaint
}

// A container describes a kind of value with parts. The parts take their contracts and contexts in
// rotation: a list has one for all, a table two, and a pair one for each.
type container struct {
	shape    []requirement
	contexts []string
	split    func(m *vm.Machine, v value) []value
	rebuild  func(old value, parts []value) value // nil if wrapped parts are dropped
	watcher  string                               // the procedure that wraps a mutable one, or ""
	writes   []*contract                          // the contracts on what is stored, if they differ from the parts'
}

func expecting(what string) complaint {
	return func(m *vm.Machine, b *blame, v value) *vm.Raised { return b.mismatch(m, what, v) }
}

func saying(what string) complaint {
	return func(m *vm.Machine, b *blame, v value) *vm.Raised { return b.notA(m, what, v) }
}

func (box container) requiring(holds func(value) bool, complain complaint) container {
	box.shape = append(slices.Clip(box.shape), requirement{simple(holds), complain})
	return box
}

func (box container) unmet(m *vm.Machine, v value) complaint {
	for _, r := range box.shape {
		if !r.holds(m, v) {
			return r.complain
		}
	}
	return nil
}

func (box container) of(name value, parts []*contract) *contract {
	k := &contract{name: name, kind: kindOf(parts)}
	k.passes = func(m *vm.Machine, v value) bool {
		if box.unmet(m, v) != nil {
			return false
		}
		for i, item := range box.split(m, v) {
			if !parts[i%len(parts)].passes(m, item) {
				return false
			}
		}
		return true
	}
	wraps := k.kind != flatKind
	trivial := !slices.ContainsFunc(slices.Concat(parts, box.writes), func(p *contract) bool { return !p.isMade("any") })
	if box.watcher != "" {
		k.kind = max(k.kind, chaperoneKind)
	}
	k.project = func(m *vm.Machine, b *blame) checker {
		checks := box.checkers(m, parts, b)
		return func(m *vm.Machine, v value) value {
			if complain := box.unmet(m, v); complain != nil {
				panic(complain(m, b, v))
			} else if trivial {
				return v
			}
			mutable := box.watcher != "" && !collections.IsImmutable(v)
			if !mutable || !wraps && !vm.Is[*term.Proxy](v) && !vm.Is[*table.Hash](v) {
				items := box.split(m, v)
				for i, item := range items {
					items[i] = checks[i%len(checks)](m, item)
				}
				if wraps && box.rebuild != nil {
					return box.rebuild(v, items)
				}
			}
			if mutable && (wraps || !isSaturated(v, k)) {
				return box.watch(m, v, k, parts, checks, b)
			}
			return v
		}
	}
	return k
}

func (box container) checkers(m *vm.Machine, parts []*contract, b *blame) []checker {
	checks := make([]checker, len(parts))
	for i, part := range parts {
		checks[i] = part.checker(m, b.within(box.contexts[i]))
	}
	return checks
}

func (box container) watch(m *vm.Machine, v value, k *contract, parts []*contract, reads []checker, b *blame) value {
	procedures := func(checks []checker) value {
		vector := &term.Vector{}
		for _, check := range checks {
			vector.Items = append(vector.Items, vm.Fn1("", check))
		}
		return vector
	}
	if box.writes != nil {
		parts = box.writes
	}
	return m.Call(written(m, box.watcher), v, k.kind == chaperoneKind, procedures(reads), procedures(box.checkers(m, parts, b.swap())),
		propContracted, k, propBlame, b)
}

// watchers holds the procedures of mutable.rkt that a runtime has needed.
type watchers map[string]value

func written(m *vm.Machine, name string) value {
	known := *vm.Extension(m.Runtime, func(*vm.Runtime) *watchers { return &watchers{} })
	if known[name] == nil {
		c := expand.Of(m).Context(syntax.Quoted(false))
		known[name] = c.Eval(c.ID(name))
	}
	return known[name]
}

// maxLayers keeps a container that crosses a boundary in a loop from growing ever slower. A further
// layer of the same flat checks could change only who is blamed.
const maxLayers = 4

func isSaturated(v value, k *contract) bool {
	same := 0
	for proxy, ok := v.(*term.Proxy); ok && same < maxLayers; proxy, ok = proxy.Target.(*term.Proxy) {
		if other, ok := propContracted.Of(proxy).(*contract); ok && sameRecipe(k, other) {
			same++
		}
	}
	return same == maxLayers
}

func sameRecipe(a, b value) bool {
	recipe := func(v value) value {
		switch k := v.(type) {
		case *contract:
			return k.recipe
		case *flatContract:
			return k.recipe
		}
		return nil
	}
	x, _ := term.Slice(recipe(a))
	y, _ := term.Slice(recipe(b))
	return a == b || len(x) > 0 && slices.EqualFunc(x, y, sameRecipe)
}

func uniform(contexts []string, split func(value) []value, rebuild func(value, []value) value) container {
	return container{contexts: contexts, split: func(_ *vm.Machine, v value) []value { return split(v) }, rebuild: rebuild}
}

func elements() []string { return []string{"an element of"} }

func numbered(n int) (contexts []string) {
	for i := range n {
		contexts = append(contexts, nth(i+1, "element"))
	}
	return contexts
}

func lists(contexts []string) container {
	return uniform(contexts,
		func(v value) []value { items, _ := term.Slice(v); return items },
		func(_ value, items []value) value { return term.List(items...) })
}

func listOf(c call, head string, element value) *contract {
	box, part := lists(elements()), coerce(c, element)
	if head == "listof" {
		box = box.requiring(term.IsList, expecting("list?"))
	} else {
		box = box.requiring(func(v value) bool { return term.IsList(v) && !term.IsNull(v) }, expecting("(and/c list? pair?)"))
	}
	k := box.of(form(head, part.name), []*contract{part}).made(head, part.value())
	k.isList = true
	return k
}

func fixedList(name value, parts []*contract) *contract {
	length := func(v value) int { n, _ := term.Length(v); return n }
	k := lists(numbered(len(parts))).requiring(term.IsList, saying("a list")).
		requiring(func(v value) bool { return length(v) == len(parts) }, func(m *vm.Machine, b *blame, v value) *vm.Raised {
			return b.contrast(m, v, "a list of "+counted(len(parts), "element"), counted(length(v), "element")+"\n  complete list: "+m.Show(m, v))
		}).of(name, parts).made("list/c", values(parts)...)
	k.isList = true
	return k
}

func pairOf(c call, first, rest value) value {
	parts := coerceAll(c, []value{first, rest})
	if parts[0].isMade("any") && parts[1].isMade("any") {
		return coerce(c, c.Builtin("pair?")).value()
	}
	k := uniform([]string{"the car of", "the cdr of"},
		func(v value) []value { return []value{v.(*term.Pair).Car, v.(*term.Pair).Cdr} },
		func(_ value, parts []value) value { return term.Cons(parts[0], parts[1]) },
	).requiring(vm.Is[*term.Pair], expecting("pair?")).of(form("cons/c", names(parts)...), parts).made("cons/c", values(parts)...)
	k.isList = parts[1].isList
	return k.value()
}

func vectors(contexts []string) container {
	return uniform(contexts,
		func(v value) []value { return slices.Clone(term.Through(v).(*term.Vector).Items) },
		func(_ value, items []value) value { return &term.Vector{Items: items, Immutable: true} },
	).requiring(vm.Wraps[*term.Vector], saying("a vector"))
}

func boxes() container {
	return uniform([]string{"the content of"},
		func(v value) []value { return []value{term.Through(v).(*term.Box).Value} },
		func(_ value, parts []value) value { return &term.Box{Value: parts[0], Immutable: true} },
	).requiring(vm.Wraps[*term.Box], saying("a box"))
}

func hashes() container {
	return uniform([]string{"the keys of", "the values of"},
		func(v value) (parts []value) {
			for key, content := range term.Through(v).(*table.Hash).All() {
				parts = append(parts, key, content)
			}
			return parts
		},
		func(old value, parts []value) value {
			h := term.Unwrapped(old).(*table.Hash).Empty()
			for entry := range slices.Chunk(parts, 2) {
				h = h.With(entry[0], entry[1])
			}
			return h
		}).requiring(vm.Wraps[*table.Hash], saying("a hash"))
}

// changeable finishes the contract of a container that may be mutable. kw holds #:immutable and #:flat?.
func (box container) changeable(c call, noun string, operands, kw []value) value {
	isFlat, parts := prim.Flag(kw, 1, false), coerceAll(c, operands)
	name := names(parts)
	if immutable, given := kw[0].(bool); given {
		name = append(name, term.InternKeyword("immutable"), immutable)
		adjective := map[bool]string{true: "an immutable ", false: "a mutable "}[immutable]
		box = box.requiring(func(v value) bool { return collections.IsImmutable(v) == immutable }, saying(adjective+noun))
	}
	if isFlat {
		name = append(name, term.InternKeyword("flat?"), true)
		for _, operand := range operands {
			coerceTo(c, flatKind, operand)
		}
	} else if kw[0] != true {
		box.watcher = "watch-" + noun
	}
	if len(parts) == 2 && len(box.contexts) == 1 { // what is written, and what is read
		box.writes, parts = parts[:1], parts[1:]
	}
	recipe := append([]value{kw[0] == true}, values(slices.Concat(box.writes, parts))...)
	return box.of(form(c.Who, name...), parts).made(c.Who, recipe...).value()
}

func setOf(c call, args, kw []value) value {
	part, kind := coerceTo(c, chaperoneKind, args[0]), term.Display(prim.Optional(kw, 0, term.Intern("immutable")))
	name, box := []value{part.name}, throughProcedure(elements(), c.Builtin("set->list"))
	require := func(predicate, what string) {
		box.shape = append(box.shape, requirement{calling(c.Builtin(predicate)), func(m *vm.Machine, b *blame, v value) *vm.Raised {
			return b.raise(m, v, "expected "+what)
		}})
	}
	require("generic-set?", "a set")
	if cmp := prim.Optional(kw, 1, term.Intern("dont-care")); cmp != term.Intern("dont-care") {
		name = append(name, term.InternKeyword("cmp"), form("quote", cmp))
		require("set-"+term.Display(cmp)+"?", "an "+term.Display(cmp)+"?-based set")
	}
	switch kind {
	case "immutable":
		require("set?", "an immutable set")
		box.shape[len(box.shape)-1].holds = func(m *vm.Machine, v value) bool { return !term.IsList(v) && m.Call1(m.Builtin("set?"), v) != false }
	case "mutable", "weak":
		require("set-"+kind+"?", "a "+kind+" set")
	}
	if kind != "immutable" {
		name = append(name, term.InternKeyword("kind"), form("quote", kw[0]))
	}
	k := box.of(form("set/c", name...), []*contract{part}).made("set/c", kind == "immutable", part.value())
	if kind != "immutable" {
		k.kind = chaperoneKind
	}
	return k.value()
}

func throughProcedure(contexts []string, toList value) container {
	return container{contexts: contexts, split: func(m *vm.Machine, v value) []value {
		items, _ := term.Slice(m.Call1(toList, v))
		return items
	}}
}

func installContainers(t prim.Table) {
	for _, head := range [...]string{"listof", "non-empty-listof"} {
		t.Def1(head, func(c call, element value) value { return listOf(c, head, element).value() })
	}
	t.Def("list/c", 0, vm.Many, func(c call, args []value) value {
		if parts := coerceAll(c, args); len(parts) > 0 {
			return fixedList(form("list/c", names(parts)...), parts).value()
		}
		return coerce(c, term.Null).value()
	})
	t.Def2("cons/c", pairOf)
	t.DefKw("vectorof", 1, 1, "immutable flat? eager", func(c call, args, kw []value) value {
		return vectors(elements()).changeable(c, "vector", args, kw)
	})
	t.DefKw("vector/c", 0, vm.Many, "immutable flat?", func(c call, args, kw []value) value {
		n := len(args)
		return vectors(numbered(n)).requiring(func(v value) bool { return len(term.Unwrapped(v).(*term.Vector).Items) == n },
			expecting("a vector of "+counted(n, "element"))).changeable(c, "vector", args, kw)
	})
	t.DefKw("hash/c", 2, 2, "immutable flat?", func(c call, args, kw []value) value {
		box := hashes()
		if coerceTo(c, chaperoneKind, args[0]).kind != flatKind {
			box = box.requiring(func(v value) bool { return term.Unwrapped(v).(*table.Hash).Kind == table.Equal },
				saying("equal?-based hash table due to higher-order domain contract"))
		}
		return box.changeable(c, "hash", args, kw)
	})
	t.DefKw("box/c", 1, 2, "immutable flat?", func(c call, args, kw []value) value { return boxes().changeable(c, "box", args, kw) })
	t.DefKw("set/c", 1, 1, "kind cmp lazy? equal-key/c", setOf)
}
