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
		return union(integers(), floats())
	case model.Number:
		return union(integers(), floats(), complexes())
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
	lists := class{
		at: func(index *big.Int) term.Value {
			var list term.Builder
			for _, element := range sequence(g.guard, nil, index) {
				list.Add(anything.at(element))
			}
			return list.List()
		},
		index: func(t term.Value) *big.Int {
			items, proper := term.Slice(t)
			elements := make([]*big.Int, len(items))
			for i, item := range items {
				elements[i] = anything.index(item)
			}
			if !proper || slices.Contains(elements, nil) {
				return nil
			}
			return unsequence(nil, elements)
		},
	}
	anything = union(lists, union(integers(), floats()), texts(), listed(true, false), symbols("", nil))
	return anything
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

// floats starts with the infinities and NaN, and goes on by the number of significant bits.
func floats() class {
	const fractionBits, exponents, bias = 52, 2047, 1023
	finite := class{
		count: new(big.Int).Lsh(whole(2*exponents), fractionBits),
		at: func(index *big.Int) term.Value {
			n := index.Uint64()
			sign, exponent, fraction := n&1, n>>1%exponents, n>>1/exponents
			return math.Float64frombits(sign<<63 | (exponent+bias)%exponents<<fractionBits | reverse(fraction, fractionBits))
		},
		index: func(t term.Value) *big.Int {
			f, ok := t.(float64)
			if !ok || math.IsInf(f, 0) || math.IsNaN(f) {
				return nil
			}
			b := math.Float64bits(f)
			exponent := (b>>fractionBits&exponents + exponents - bias) % exponents
			return new(big.Int).SetUint64((reverse(b, fractionBits)*exponents+exponent)<<1 | b>>63)
		},
	}
	return union(listed(math.Inf(1), math.Inf(-1), math.NaN()), finite)
}

// reverse returns the low n bits of b, back to front.
func reverse(b uint64, n int) (reversed uint64) {
	for range n {
		reversed, b = reversed<<1|b&1, b>>1
	}
	return reversed
}

// complexes enumerates the Gaussian integers that are not real.
func complexes() class {
	re, im, counts := integers(), union(from(1, 1), from(-1, -1)), make([]*big.Int, 2)
	return class{
		at: func(index *big.Int) term.Value {
			parts := split(counts, index)
			return term.Rectangular(re.at(parts[0]), im.at(parts[1]))
		},
		index: func(t term.Value) *big.Int {
			if z, ok := t.(*term.Complex); ok && re.index(z.Real) != nil && im.index(z.Imag) != nil {
				return unsplit(counts, []*big.Int{re.index(z.Real), im.index(z.Imag)})
			}
			return nil
		},
	}
}

// characterRanges orders the characters: the lower-case letters, the capitals, then the rest.
func characterRanges() [6][2]rune {
	return [...][2]rune{{'a', 'z'}, {'A', 'Z'}, {0, 'A' - 1}, {'Z' + 1, 'a' - 1}, {'z' + 1, 0xD7FF}, {0xE000, unicode.MaxRune}}
}

const characterCount = unicode.MaxRune + 1 - 0x800

// spell returns the text at an index: all of one character, then the empty one, then by length.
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
