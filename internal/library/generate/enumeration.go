package generate

import (
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/reduct-lang/reduct/internal/generate"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/table"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An enumeration is the value of redex-enum.
type enumeration struct{ *generate.Enumeration }

func (e enumeration) String() string {
	if count := e.Count(); count != nil {
		return "#<" + count.String() + "-count-enum>"
	}
	return "#<infinite-enum>"
}

// hashOrder returns the names as hash-keys would from an immutable table.
func hashOrder(names []*term.Symbol) (ordered []*term.Symbol) {
	h := table.New(table.Equal)
	for _, name := range names {
		h = h.With(name, true)
	}
	for _, entry := range h.Entries() {
		ordered = append(ordered, entry.Key.(*term.Symbol))
	}
	return ordered
}

func installEnumerations(t expand.Table) {
	t.ExprMacro("redex-enum", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var id, pattern *syntax.Syntax
		c.Parse(form, "(_ language pattern)", &id, &pattern)
		return enumerating(c, id, pattern, func(e enumeration, _ []vm.Value) vm.Value { return e })
	})
	t.ExprMacro("redex-index", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var id, pattern, subject *syntax.Syntax
		c.Parse(form, "(_ language pattern term)", &id, &pattern, &subject)
		return enumerating(c, id, pattern, func(e enumeration, args []vm.Value) vm.Value {
			if i := e.Index(args[0]); i != nil {
				return term.Integer(i)
			}
			return false
		}, subject)
	})
	t.Fn("pick-an-index", 0, 1, func(m *vm.Machine, args []vm.Value) vm.Value {
		p := 0.01
		if len(args) > 0 {
			p = probability(m, "pick-an-index", args[0])
		}
		return term.Integer(anyIndex(Of(m.Runtime).random(m), p))
	})
	installReaders(t.In("data/enumerate"))
	installReaders(t.In("data/enumerate/lib"))
}

// enumerating returns a form whose value is #f if its pattern cannot be enumerated.
func enumerating(c *expand.Context, id, pattern *syntax.Syntax, run func(enumeration, []vm.Value) vm.Value, args ...*syntax.Syntax) *syntax.Syntax {
	s := newSubject(c)
	s.language(id)
	s.pattern = s.scope.Pattern(pattern)
	return s.form(func(m *vm.Machine, lend loan[*linked], args []vm.Value) vm.Value {
		return lend(m, func(l *linked) vm.Value {
			if e := l.matching.Enumerate(); e != nil {
				return run(enumeration{e}, args)
			}
			return false
		})
	}, args...)
}

// installReaders defines the part of data/enumerate that reads an enumeration.
func installReaders(t expand.Table) {
	t.Predicate("enum?", vm.Is[enumeration])
	t.Predicate("two-way-enum?", vm.Is[enumeration])
	t.Predicate("one-way-enum?", func(vm.Value) bool { return false })
	t.Predicate("finite-enum?", func(v vm.Value) bool { e, ok := v.(enumeration); return ok && e.Count() != nil })
	t.Predicate("infinite-enum?", func(v vm.Value) bool { e, ok := v.(enumeration); return ok && e.Count() == nil })
	count := func(m *vm.Machine, who string, v vm.Value) vm.Value {
		count := vm.Arg[enumeration](m, who, "enum?", v).Count()
		if count == nil {
			panic(m.ArgError(who, "finite-enum?", v))
		}
		return term.Integer(count)
	}
	at := func(m *vm.Machine, who string, v, i vm.Value) vm.Value {
		e, n := vm.Arg[enumeration](m, who, "enum?", v), index(m, who, i)
		if count := e.Count(); count != nil && n.Cmp(count) >= 0 {
			panic(m.ArgError(who, "an index below "+count.String(), i))
		}
		return termAt(m, who, e.Enumeration, n)
	}
	t.Fn1("enum-count", func(m *vm.Machine, e vm.Value) vm.Value { return count(m, "enum-count", e) })
	t.Fn2("from-nat", func(m *vm.Machine, e, i vm.Value) vm.Value { return at(m, "from-nat", e, i) })
	t.Fn2("to-nat", func(m *vm.Machine, e, v vm.Value) vm.Value {
		i := vm.Arg[enumeration](m, "to-nat", "enum?", e).Index(v)
		if i == nil {
			panic(m.ArgError("to-nat", "a term of the enumeration", v))
		}
		return term.Integer(i)
	})
	t.Fn("enum->list", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		e, n := args[0], args[len(args)-1]
		if len(args) == 1 {
			n = count(m, "enum->list", e)
		}
		var list term.Builder
		for i := range natural(m, "enum->list", n) {
			list.Add(at(m, "enum->list", e, i))
		}
		return list.List()
	})
}

// ith expands (generate-term language pattern #:i-th . rest).
func (s *subject) ith(rest []*syntax.Syntax) *syntax.Syntax {
	const who = "generate-term"
	if len(rest) > 1 {
		panic(s.Errorf(rest[1], "expected nothing after the index"))
	}
	return s.form(func(m *vm.Machine, lend loan[*linked], args []vm.Value) vm.Value {
		return lend(m, func(l *linked) vm.Value {
			e := l.enumerate(m, who)
			if len(args) == 1 {
				return termAt(m, who, e, index(m, who, args[0]))
			}
			return vm.Fn1(who, func(m *vm.Machine, i vm.Value) vm.Value { return termAt(m, who, e, index(m, who, i)) })
		})
	}, rest...)
}

func (l *linked) enumerate(m *vm.Machine, who string) *generate.Enumeration {
	e := l.matching.Enumerate()
	if e == nil {
		panic(m.Errorf(vm.ExnFail, "%s: cannot enumerate the %v, because it leads to a side-condition", who, l))
	}
	return e
}

func termAt(m *vm.Machine, who string, e *generate.Enumeration, i *big.Int) vm.Value {
	t := e.At(i)
	if t == nil {
		panic(m.Errorf(exnGeneration, "%s: unable to find a term at index %v", who, i))
	}
	return t
}

func index(m *vm.Machine, who string, v vm.Value) *big.Int {
	n, _ := v.(*big.Int)
	if small, ok := v.(int); ok {
		n = big.NewInt(int64(small))
	}
	if n == nil || n.Sign() < 0 {
		panic(m.ArgError(who, "exact-nonnegative-integer?", v))
	}
	return n
}

// leastProbability keeps an index to some hundred thousand bits.
const leastProbability = 1e-4

func probability(m *vm.Machine, who string, v vm.Value) float64 {
	if !term.IsNumber(v) || vm.Is[*term.Complex](v) || !(term.Float(v) > 0 && term.Float(v) <= 1) {
		panic(m.ArgError(who, "a probability above 0", v))
	}
	return max(term.Float(v), leastProbability)
}

// anyIndex picks a number of bits, the largest of three from a geometric distribution that gives
// zero with probability p, and then an index with that many.
func anyIndex(r *rand.Rand, p float64) *big.Int {
	bits := int(max(r.ExpFloat64(), r.ExpFloat64(), r.ExpFloat64()) / -math.Log1p(-p))
	if bits == 0 {
		return new(big.Int)
	}
	least := new(big.Int).Lsh(big.NewInt(1), uint(bits-1))
	return least.Add(least, indexBelow(r, least))
}

// indexBelow picks uniformly, but for a bias of 2⁻⁶⁴.
func indexBelow(r *rand.Rand, bound *big.Int) *big.Int {
	bytes := make([]byte, bound.BitLen()/8+9)
	for i := range bytes {
		bytes[i] = byte(r.Uint32())
	}
	n := new(big.Int).SetBytes(bytes)
	return n.Mod(n, bound)
}
