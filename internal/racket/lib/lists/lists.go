// Package lists defines pairs and lists: those of racket/base and racket/list, srfi/1, and the
// procedures that apply and combine procedures.
package lists

import (
	"embed"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	value = term.Value
	call  = prim.Call
)

//go:embed *.rkt
var sources embed.FS

// Install defines the package's names.
func Install(table *vm.Table) {
	t := prim.Table{Table: table}
	installPairs(t)
	installMutablePairs(t)
	installConstruction(t)
	installPositions(t)
	installMapping(t)
	installSearching(t)
	installProcedures(t)
	t.Source(sources, "list.rkt", `add-between cartesian-product combinations permutations group-by
		takef-right dropf-right splitf-at-right list-prefix? take-common-prefix drop-common-prefix split-common-prefix
		indexes-of indexes-where random-ref random-sample`)
	t.Diagnose(signatures)
	installSRFI(table)
	const mutableLists = `list->mlist mlist->list mlist mlist? mlistof mlength mlist-tail mlist-ref mmap mfor-each
	mreverse mreverse! mappend mappend! mmemq mmemv mmember massq massv massoc`
	t.Source(sources, "mpair.rkt", mutableLists)
	t.In("compatibility/mlist").Source(sources, "mpair.rkt", mutableLists)
}

// signatures is for prim.Table.Diagnose.
const signatures = `
foldl foldr # procedure any list...
filter-map count # procedure list...
filter-not partition # unary list
remf remf* # procedure list
argmax argmin # score full-list
take drop split-at take-right drop-right split-at-right # any natural
takef dropf splitf-at # any procedure
list-set list-update # list natural
index-of index-where # list
make-list # natural
filter : unary list
findf assf : unary
build-list : natural of-index
assoc : any any binary
remove remove* : any any binary`

func installPairs(t prim.Table) {
	t.Value("null", term.Null)
	t.Value("empty", term.Null)
	t.Predicate("null?", term.IsNull)
	t.Predicate("empty?", term.IsNull)
	t.Predicate("pair?", vm.Is[*term.Pair])
	t.Predicate("cons?", vm.Is[*term.Pair])
	t.Predicate("list?", term.IsList)
	t.Fn2("cons", func(_ *vm.Machine, a, b value) value { return term.Cons(a, b) })
	t.Def1("length", func(c call, list value) value { return c.Length(list) })
	installAccessors(t, "")
	t.Def1("first", func(c call, list value) value { return nonEmpty(c, list).Car })
	for i, name := range [...]string{"second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"} {
		t.Def1(name, func(c call, list value) value {
			p, ok := list.(*term.Pair)
			for n := 0; ok && n <= i; n++ {
				p, ok = p.Cdr.(*term.Pair)
			}
			if !ok || !mayBeList(p.Cdr) {
				panic(c.Fail("list contains too few elements", "list", c.List(list)))
			}
			return p.Car
		})
	}
	t.Def1("rest", func(c call, list value) value { return nonEmpty(c, list).Cdr })
	t.Def1("last-pair", func(c call, list value) value { return lastPair(c.Pair(list)) })
	t.Def1("last", func(c call, list value) value {
		last := lastPair(nonEmpty(c, list))
		if !term.IsNull(last.Cdr) {
			panic(c.Expected(nonEmptyList, list))
		}
		return last.Car
	})
}

const nonEmptyList = "(and/c list? (not/c empty?))"

// mayBeList looks at v alone, so that first and rest take constant time.
func mayBeList(v value) bool { return vm.Is[*term.Pair](v) || term.IsNull(v) }

func nonEmpty(c call, list value) *term.Pair {
	p, ok := list.(*term.Pair)
	if !ok || !mayBeList(p.Cdr) {
		panic(c.Expected(nonEmptyList, list))
	}
	return p
}

func lastPair(p *term.Pair) *term.Pair {
	for next, ok := p, true; ok; next, ok = p.Cdr.(*term.Pair) {
		p = next
	}
	return p
}

// installAccessors defines car, cadr and the rest whose letters end in path.
func installAccessors(t prim.Table, path string) {
	if len(path) == 4 {
		return
	}
	for _, path := range [...]string{"a" + path, "d" + path} {
		name := "c" + path + "r"
		t.Fn1(name, func(m *vm.Machine, given value) value {
			v := given
			for i := len(path) - 1; i >= 0; i-- {
				p, ok := v.(*term.Pair)
				if !ok {
					panic(m.ArgError(name, accessorContract(path), given))
				}
				if v = p.Cdr; path[i] == 'a' {
					v = p.Car
				}
			}
			return v
		})
		installAccessors(t, path)
	}
}

func accessorContract(path string) string {
	contract := "pair?"
	for _, step := range path[1:] {
		if step == 'a' {
			contract = "(cons/c " + contract + " any/c)"
		} else {
			contract = "(cons/c any/c " + contract + ")"
		}
	}
	return contract
}

// An MPair is a mutable pair.
type MPair struct{ Car, Cdr value }

// Mutable tells equal-always? to compare by identity.
func (*MPair) Mutable() bool { return true }

// Shape implements term.Compound.
func (p *MPair) Shape() term.Shape {
	return term.Shape{Open: "{", Close: "}", Linked: true, Parts: []value{p.Car, p.Cdr}, Constructor: "mcons"}
}

// EqualTo implements term.Structural.
func (p *MPair) EqualTo(other value, equal func(a, b value) bool) bool {
	q, ok := other.(*MPair)
	return ok && equal(p.Car, q.Car) && equal(p.Cdr, q.Cdr)
}

// HashWith implements term.Structural.
func (p *MPair) HashWith(hash func(value) uint32) uint32 { return term.Mix(hash(p.Car), hash(p.Cdr)) }

func installMutablePairs(t prim.Table) {
	mpair := func(c call, v value) *MPair { return prim.As[*MPair](c, "mpair?", v) }
	t.Predicate("mpair?", vm.Is[*MPair])
	t.Def2("mcons", func(_ call, a, b value) value { return &MPair{a, b} })
	t.Def1("mcar", func(c call, p value) value { return mpair(c, p).Car })
	t.Def1("mcdr", func(c call, p value) value { return mpair(c, p).Cdr })
	t.Def2("set-mcar!", func(c call, p, v value) value { mpair(c, p).Car = v; return vm.Void })
	t.Def2("set-mcdr!", func(c call, p, v value) value { mpair(c, p).Cdr = v; return vm.Void })
}

func installConstruction(t prim.Table) {
	t.Fn("list", 0, vm.Many, func(_ *vm.Machine, args []value) value { return term.List(args...) })
	t.Fn("list*", 1, vm.Many, func(_ *vm.Machine, args []value) value {
		return term.ListWithTail(args[:len(args)-1], args[len(args)-1])
	})
	t.Def("append", 0, vm.Many, appendLists)
	t.Def("append*", 1, vm.Many, func(c call, args []value) value {
		return appendLists(c, slices.Concat(args[:len(args)-1], c.Items(args[len(args)-1])))
	})
	t.Def1("reverse", reverse)
	t.Def2("make-list", func(c call, n, v value) value {
		list := term.Null
		for range c.Natural(n) {
			c.Poll()
			list = term.Cons(v, list)
		}
		return list
	})
	t.Def2("build-list", func(c call, n, f value) value {
		var list term.Builder
		for i := range c.Natural(n) {
			list.Add(c.Call1(f, i))
		}
		return list.List()
	})
	t.Def("range", 1, 3, func(c call, args []value) value {
		if len(args) == 1 {
			return progression(c, 0, args[0], 1, false)
		}
		return progression(c, args[0], args[1], prim.Optional(args, 2, 1), false)
	})
	t.Def("inclusive-range", 2, 3, func(c call, args []value) value {
		return progression(c, args[0], args[1], prim.Optional(args, 2, 1), true)
	})
	t.Def1("flatten", func(c call, tree value) value {
		flat := term.Null
		for work := []value{tree}; len(work) > 0; c.Poll() {
			v := work[len(work)-1]
			if work = work[:len(work)-1]; vm.Is[*term.Pair](v) {
				work = append(work, v.(*term.Pair).Car, v.(*term.Pair).Cdr)
			} else if !term.IsNull(v) {
				flat = term.Cons(v, flat)
			}
		}
		return flat
	})
}

// extend adds the elements of a list to a builder.
func extend(c call, b *term.Builder, list value) {
	rest := list
	for p, ok := rest.(*term.Pair); ok; p, ok = rest.(*term.Pair) {
		c.Poll()
		b.Add(p.Car)
		rest = p.Cdr
	}
	if !term.IsNull(rest) {
		panic(c.Expected("list?", list))
	}
}

func appendLists(c call, lists []value) value {
	if len(lists) == 0 {
		return term.Null
	}
	var b term.Builder
	for _, list := range lists[:len(lists)-1] {
		extend(c, &b, list)
	}
	return b.Onto(lists[len(lists)-1])
}

func progression(c call, n, end, step value, inclusive bool) value {
	for _, v := range [...]value{n, end, step} {
		c.Check("real?", number.IsReal, v)
	}
	var list term.Builder
	for descending := number.Sign(step) < 0; ; n = number.Add(n, step) {
		order, ordered := number.Compare(n, end)
		if !ordered || order == 0 && !inclusive || order != 0 && (order < 0) == descending {
			return list.List()
		}
		c.Poll()
		list.Add(n)
	}
}

func reverse(c call, list value) value {
	reversed := term.Null
	for item := range term.Elements(c.List(list)) {
		reversed = term.Cons(item, reversed)
	}
	return reversed
}
