package numbers

import (
	"math/rand/v2"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Generator is L'Ecuyer's MRG32k3a, as Racket's is, so that a seed gives the same numbers.
// Its state is the last three values of each of two recurrences, the newest first.
type Generator struct{ state [6]int64 }

const modulus1, modulus2 = 4294967087, 4294944443

func (*Generator) String() string { return "#<pseudo-random-generator>" }

func newGenerator() *Generator {
	g := new(Generator)
	g.Seed(rand.Uint32() >> 1)
	return g
}

// Seed is random-seed. Each half of the seed starts a multiply-with-carry sequence that
// perturbs a fixed state.
func (g *Generator) Seed(seed uint32) {
	g.state = [6]int64{1062452522, 2961816100, 342112271, 2854655037, 3321940838, 3542344109}
	for _, x := range [...]uint32{seed & 0xFFFF, seed >> 16} {
		half := func() uint32 {
			low := x & 0xFFFF
			x = 30903*low + x>>16
			return low
		}
		for i, modulus := range [...]uint32{modulus1, modulus1, modulus1, modulus2, modulus2, modulus2} {
			var least uint32 // keeps each recurrence from being all zero
			if i%3 == 0 {
				least = 1
			}
			noise := (half()<<16 + half()) % (modulus - least)
			g.state[i] = int64(least + (uint32(g.state[i])+noise)%(modulus-least))
		}
	}
}

// next returns a number below modulus1.
func (g *Generator) next() int64 {
	s := &g.state
	x := ((1403580*s[1]-810728*s[2])%modulus1 + modulus1) % modulus1
	y := ((527612*s[3]-1370589*s[5])%modulus2 + modulus2) % modulus2
	*s = [6]int64{x, s[0], s[1], y, s[3], s[4]}
	return (x - y + modulus1) % modulus1
}

// Float returns a number strictly between zero and one.
func (g *Generator) Float() float64 { return float64(g.next()+1) * (1.0 / (modulus1 + 1)) }

// Below returns a number from zero up to n, which is from 1 to 4294967087.
func (g *Generator) Below(n int) int {
	for share := modulus1 / int64(n); ; {
		if x := g.next() / share; x < int64(n) {
			return int(x)
		}
	}
}

var currentGenerator = &vm.Parameter{
	Name: "current-pseudo-random-generator",
	Init: func(*vm.Machine) value { return newGenerator() },
	Guard: func(m *vm.Machine, v value) value {
		return generator(call{Machine: m, Who: "current-pseudo-random-generator"}, v)
	},
}

// CurrentGenerator returns the value of current-pseudo-random-generator.
func CurrentGenerator(m *vm.Machine) *Generator { return currentGenerator.Get(m).(*Generator) }

func generator(c call, v value) *Generator {
	return prim.As[*Generator](c, "pseudo-random-generator?", v)
}

func installRandom(t prim.Table) {
	t.Parameter(currentGenerator)
	t.Predicate("pseudo-random-generator?", vm.Is[*Generator])
	t.Fn0("make-pseudo-random-generator", func(*vm.Machine) value { return newGenerator() })
	t.Def("random", 0, 3, random)
	t.Def1("flrandom", func(c call, g value) value { return generator(c, g).Float() })
	t.Def1("random-seed", func(c call, seed value) value {
		if n, ok := seed.(int); !ok || n < 0 || int64(n) >= 1<<31 {
			panic(c.Expected("(integer-in 0 2147483647)", seed))
		}
		CurrentGenerator(c.Machine).Seed(uint32(seed.(int)))
		return vm.Void
	})
	t.Def1("pseudo-random-generator->vector", func(c call, g value) value {
		v := &term.Vector{}
		for _, x := range generator(c, g).state {
			v.Items = append(v.Items, int(x))
		}
		return v
	})
	t.Predicate("pseudo-random-generator-vector?", isState)
	t.Def1("vector->pseudo-random-generator", func(c call, v value) value { return restore(c, new(Generator), v) })
	t.Def2("vector->pseudo-random-generator!", func(c call, g, v value) value {
		restore(c, generator(c, g), v)
		return vm.Void
	})
	t.Def1("shuffle", func(c call, list value) value {
		items, g := c.Items(list), CurrentGenerator(c.Machine)
		for i := range items {
			j := g.Below(i + 1)
			items[i], items[j] = items[j], items[i]
		}
		return term.List(items...)
	})
	t.Def1("random-natural", randomNatural)
	t.Def1("random-bits", func(c call, bits value) value { return randomNatural(c, shift(c, 1, c.Natural(bits))) })
	t.Def2("random-integer", func(c call, low, high value) value {
		return number.Add(low, randomNatural(c, number.Subtract(exactInteger(c, high), exactInteger(c, low))))
	})
}

func random(c call, args []value) value {
	g, given := prim.Optional(args, max(0, len(args)-1), nil).(*Generator)
	if given {
		args = args[:len(args)-1]
	} else {
		g = CurrentGenerator(c.Machine)
	}
	var low, count value = 0, nil
	switch len(args) {
	case 0:
		return g.Float()
	case 1:
		count = args[0]
	case 2:
		low, count = args[0], number.Subtract(exactInteger(c, args[1]), exactInteger(c, args[0]))
	default:
		generator(c, args[2])
	}
	if n, ok := count.(int); !ok || n < 1 || int64(n) > modulus1 {
		panic(c.Expected("(or/c (integer-in 1 4294967087) pseudo-random-generator?)", count))
	}
	return number.Add(low, g.Below(count.(int)))
}

// randomNatural draws enough bits for a number of any size, and tries again if it is too large.
func randomNatural(c call, bound value) value {
	if number.Sign(exactInteger(c, bound)) <= 0 {
		panic(c.Expected("exact-positive-integer?", bound))
	}
	for g := CurrentGenerator(c.Machine); ; {
		var n value = 0
		for bits := number.BitLength(number.Subtract(bound, 1)); bits > 0; bits -= 30 {
			c.Poll()
			n = number.Or(number.Shift(n, min(bits, 30)), g.Below(1<<min(bits, 30)))
		}
		if order, _ := number.Compare(n, bound); order < 0 {
			return n
		}
	}
}

func isState(v value) bool {
	vector, ok := v.(*term.Vector)
	valid := func(items []value, modulus int64) bool {
		return slices.ContainsFunc(items, func(x value) bool { return x != 0 }) &&
			!slices.ContainsFunc(items, func(x value) bool { n, ok := x.(int); return !ok || n < 0 || int64(n) >= modulus })
	}
	return ok && len(vector.Items) == 6 && valid(vector.Items[:3], modulus1) && valid(vector.Items[3:], modulus2)
}

func restore(c call, g *Generator, v value) *Generator {
	for i, x := range c.Check("pseudo-random-generator-vector?", isState, v).(*term.Vector).Items {
		g.state[i] = int64(x.(int))
	}
	return g
}
