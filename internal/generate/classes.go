package generate

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A class enumerates the atoms of a built-in pattern.
type class struct {
	count *big.Int
	at    func(index *big.Int) term.Value
	index func(t term.Value) *big.Int // nil for a term outside the class
}

func (g *grammar) class(p model.Pattern) class {
	switch p := p.(type) {
	case *model.VariableExcept:
		return symbols("", p.Names)
	case *model.VariablePrefix:
		return symbols(p.Prefix, nil)
	}
	switch p.(*model.Builtin).Class {
	case model.Natural:
		return naturals()
	case model.Integer:
		return integers()
	case model.Real:
		return reals()
	case model.Number:
		return numbers()
	case model.String:
		return texts()
	case model.Boolean:
		return listed(true, false)
	case model.Variable:
		return symbols("", nil)
	case model.VariableNotOtherwiseMentioned:
		return symbols("", g.lang.Literals())
	}
	var anything class
	again := class{
		at:    func(index *big.Int) term.Value { return anything.at(index) },
		index: func(t term.Value) *big.Int { return anything.index(t) },
	}
	atoms := union(listed(term.Null), numbers(), texts(), listed(true, false), symbols("", nil))
	anything = union(atoms, pairs(again, again,
		func(car, cdr term.Value) term.Value { return term.Cons(car, cdr) },
		func(t term.Value) (car, cdr term.Value) {
			if p, ok := t.(*term.Pair); ok {
				return p.Car, p.Cdr
			}
			return nil, nil
		}))
	return anything
}

// pairs enumerates what join makes of two terms. parts undoes it, or returns nils.
func pairs(first, second class, join func(a, b term.Value) term.Value, parts func(term.Value) (a, b term.Value)) class {
	counts := []*big.Int{first.count, second.count}
	return class{
		count: product(counts),
		at: func(index *big.Int) term.Value {
			indices := split(counts, index)
			return join(first.at(indices[0]), second.at(indices[1]))
		},
		index: func(t term.Value) *big.Int {
			if a, b := parts(t); a != nil {
				return joined(counts, first.index(a), second.index(b))
			}
			return nil
		},
	}
}

// after leaves out the first n terms of an infinite class.
func after(n int, c class) class {
	return class{
		at: func(index *big.Int) term.Value { return c.at(add(index, whole(n))) },
		index: func(t term.Value) *big.Int {
			if index := c.index(t); index != nil && !below(index, whole(n)) {
				return minus(index, whole(n))
			}
			return nil
		},
	}
}

func listed(values ...term.Value) class {
	return class{
		count: whole(len(values)),
		at:    func(index *big.Int) term.Value { return values[index.Int64()] },
		index: func(t term.Value) *big.Int {
			if i := slices.IndexFunc(values, func(v term.Value) bool { return term.Equal(v, t) }); i >= 0 {
				return whole(i)
			}
			return nil
		},
	}
}

func union(classes ...class) class {
	counts := make([]*big.Int, len(classes))
	for i, c := range classes {
		counts[i] = c.count
	}
	return class{
		count: sum(counts),
		at: func(index *big.Int) term.Value {
			which, inner := alternate(counts, index)
			return classes[which].at(inner)
		},
		index: func(t term.Value) *big.Int {
			for which, c := range classes {
				if inner := c.index(t); inner != nil {
					return unalternate(counts, which, inner)
				}
			}
			return nil
		},
	}
}

func sum(counts []*big.Int) *big.Int {
	total := zero
	for _, count := range counts {
		if count == nil {
			return nil
		}
		total = add(total, count)
	}
	return total
}

func product(counts []*big.Int) *big.Int {
	total := one
	for _, count := range counts {
		if count == nil {
			return nil
		}
		total = times(total, count)
	}
	return total
}

func bigInteger(t term.Value) *big.Int {
	if n, ok := t.(int); ok {
		return whole(n)
	}
	n, _ := t.(*big.Int)
	return n
}

// from enumerates the integers that start at first and go up or down.
func from(first, step int) class {
	return class{
		at: func(index *big.Int) term.Value { return term.Integer(add(whole(first), times(index, whole(step)))) },
		index: func(t term.Value) *big.Int {
			if n := bigInteger(t); n != nil {
				if index := times(minus(n, whole(first)), whole(step)); index.Sign() >= 0 {
					return index
				}
			}
			return nil
		},
	}
}

func naturals() class { return from(0, 1) }
func integers() class { return union(listed(0), from(1, 1), from(-1, -1)) }

func reals() class { return union(integers(), floats()) }

// floats starts with the infinities and NaN, and goes outwards from zero.
func floats() class {
	special, largest := listed(math.Inf(1), math.Inf(-1), math.NaN()), math.Float64bits(math.MaxFloat64)
	return class{
		count: new(big.Int).SetUint64(2*largest + 4),
		at: func(index *big.Int) term.Value {
			if below(index, special.count) {
				return special.at(index)
			}
			n := minus(index, special.count).Uint64()
			magnitude := math.Float64frombits((n + 1) / 2)
			if n > 0 && n%2 == 0 {
				return -magnitude
			}
			return magnitude
		},
		index: func(t term.Value) *big.Int {
			f, ok := t.(float64)
			if !ok || math.IsInf(f, 0) || math.IsNaN(f) {
				return special.index(t)
			}
			n := 2 * math.Float64bits(math.Abs(f))
			if f > 0 {
				n--
			}
			return add(new(big.Int).SetUint64(n), special.count)
		},
	}
}

// numbers takes turns among the reals but 0, their multiples of i, and the other inexact complex numbers.
func numbers() class {
	parts := func(t term.Value) (re, im term.Value) {
		if z, ok := t.(*term.Complex); ok {
			return z.Real, z.Imag
		}
		return t, 0
	}
	return union(after(1, reals()), pairs(listed(0), reals(), term.Rectangular, parts), pairs(floats(), floats(), term.Rectangular, parts))
}

// characterRanges orders the characters: the lower-case letters, the capitals, then the rest.
func characterRanges() [6][2]rune {
	return [...][2]rune{{'a', 'z'}, {'A', 'Z'}, {0, 'A' - 1}, {'Z' + 1, 'a' - 1}, {'z' + 1, 0xD7FF}, {0xE000, unicode.MaxRune}}
}

const characterCount = unicode.MaxRune + 1 - 0x800

// spell returns the text at an index: all of one character, then the empty one, then the longer ones.
func spell(index *big.Int) string {
	switch order := index.Cmp(whole(characterCount)); {
	case order < 0:
		index = add(index, one)
	case order == 0:
		index = zero
	}
	var text strings.Builder
	for _, element := range sequence(new(limit.Guard), whole(characterCount), index) {
		i := rune(element.Int64())
		for _, span := range characterRanges() {
			if i <= span[1]-span[0] {
				text.WriteRune(span[0] + i)
				break
			}
			i -= span[1] - span[0] + 1
		}
	}
	return text.String()
}

// unspell undoes spell.
func unspell(text string) *big.Int {
	var elements []*big.Int
	for _, r := range text {
		i := 0
		for _, span := range characterRanges() {
			if span[0] <= r && r <= span[1] {
				elements = append(elements, whole(i+int(r-span[0])))
			}
			i += int(span[1] - span[0] + 1)
		}
	}
	switch len(elements) {
	case 0:
		return whole(characterCount)
	case 1:
		return elements[0]
	}
	return unsequence(whole(characterCount), elements)
}

func texts() class {
	return class{
		at: func(index *big.Int) term.Value { return term.NewString(spell(index)) },
		index: func(t term.Value) *big.Int {
			if s, ok := t.(*term.String); ok {
				return unspell(s.String())
			}
			return nil
		},
	}
}

// symbols enumerates the names with a prefix, but for some.
func symbols(prefix string, except []*term.Symbol) class {
	var skipped []*big.Int
	for _, s := range except {
		skipped = append(skipped, unspell(s.Name()))
	}
	slices.SortFunc(skipped, (*big.Int).Cmp)
	skipped = slices.CompactFunc(skipped, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
	return class{
		at: func(index *big.Int) term.Value {
			for _, gap := range skipped {
				if !below(index, gap) {
					index = add(index, one)
				}
			}
			return term.Intern(prefix + spell(index))
		},
		index: func(t term.Value) *big.Int {
			s, ok := t.(*term.Symbol)
			if !ok || !strings.HasPrefix(s.Name(), prefix) || slices.Contains(except, s) {
				return nil
			}
			index := unspell(s.Name()[len(prefix):])
			gaps, _ := slices.BinarySearchFunc(skipped, index, (*big.Int).Cmp)
			return minus(index, whole(gaps))
		},
	}
}
