package numbers

// racket/fixnum and racket/flonum: the generic operations on a narrower domain.

import (
	"math"
	"math/bits"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/number/libm"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func fixnum(c call, v value) value { return c.Check("fixnum?", isFixnum, v) }
func flonum(c call, v value) value { return c.Check("flonum?", vm.Is[float64], v) }

func onFlonum(t prim.Table, name string, f func(float64) float64) {
	unary(t, name, flonum, func(n value) value { return f(n.(float64)) })
}

func fixnumResult(f func(c call, a, b value) value) func(c call, a, b value) value {
	return func(c call, a, b value) value {
		result := f(c, a, b)
		if !isFixnum(result) {
			panic(c.Fail("result is not a fixnum", "result", result))
		}
		return result
	}
}

// wrapping keeps the 61 bits of a result that a fixnum has.
func wrapping(f func(a, b value) value) func(c call, a, b value) value {
	return func(c call, a, b value) value {
		half := number.Shift(1, 60)
		return number.Subtract(bitField(c, number.Add(f(a, b), half), 0, 61), half)
	}
}

func installFixedWidth(t prim.Table) {
	for _, relation := range prim.Relations {
		prim.Chain(t, "fx"+relation.Name, fixnum, related(relation))
		prim.Chain(t, "fl"+relation.Name, flonum, related(relation))
	}

	fold(t, "fx+", 0, 0, fixnum, fixnumResult(total(number.Add)))
	fold(t, "fx-", 1, 0, fixnum, fixnumResult(total(number.Subtract)))
	fold(t, "fx*", 0, 1, fixnum, fixnumResult(multiply))
	fold(t, "fx+/wraparound", 0, 0, fixnum, wrapping(number.Add))
	fold(t, "fx-/wraparound", 1, 0, fixnum, wrapping(number.Subtract))
	fold(t, "fx*/wraparound", 0, 1, fixnum, wrapping(number.Multiply))
	fold(t, "fxmax", 1, nil, fixnum, extreme(1))
	fold(t, "fxmin", 1, nil, fixnum, extreme(-1))
	fold(t, "fxand", 0, -1, fixnum, total(number.And))
	fold(t, "fxior", 0, 0, fixnum, total(number.Or))
	fold(t, "fxxor", 0, 0, fixnum, total(number.Xor))
	t.Def2("fxquotient", division(fixnum, number.Quotient))
	t.Def2("fxremainder", division(fixnum, number.Remainder))
	t.Def2("fxmodulo", division(fixnum, number.Modulo))
	t.Def2("fxlshift", fixnumResult(func(c call, n, by value) value { return shift(c, fixnum(c, n), c.Natural(by)) }))
	t.Def2("fxrshift", func(c call, n, by value) value { return shift(c, fixnum(c, n), -c.Natural(by)) })
	t.Def2("fxlshift/wraparound", func(c call, n, by value) value {
		return wrapping(func(n, by value) value { return shift(c, n, c.Natural(by)) })(c, fixnum(c, n), by)
	})
	for _, name := range [...]string{"fxpopcount", "fxpopcount32", "fxpopcount16"} {
		t.Def1(name, func(c call, n value) value { return bits.OnesCount(uint(c.Natural(fixnum(c, n)))) })
	}
	t.Predicate("fixnum-for-every-system?", func(v value) bool { return vm.Is[int](v) && -1<<29 <= v.(int) && v.(int) < 1<<29 })
	t.Def2("make-flrectangular", func(c call, re, im value) value { return term.Rectangular(flonum(c, re), flonum(c, im)) })
	for i, name := range [...]string{"flreal-part", "flimag-part"} {
		t.Def1(name, func(c call, z value) value {
			if re, im := number.Parts(anyNumber(c, z)); vm.Is[float64](re) && vm.Is[float64](im) {
				return [...]value{re, im}[i]
			}
			panic(c.Expected("(and/c complex? (lambda (c) (flonum? (real-part c))) (lambda (c) (flonum? (imag-part c))))", z))
		})
	}
	unary(t, "fxabs", fixnum, number.Abs)
	unary(t, "fxnot", fixnum, complement)
	unary(t, "fx->fl", fixnum, number.Inexact)
	t.Fn0("most-positive-fixnum", func(*vm.Machine) value { return complement(number.Shift(-1, 60)) })
	t.Fn0("most-negative-fixnum", func(*vm.Machine) value { return number.Shift(-1, 60) })

	fold(t, "fl+", 0, 0.0, flonum, total(number.Add))
	fold(t, "fl-", 1, math.Copysign(0, -1), flonum, total(number.Subtract))
	fold(t, "fl*", 0, 1.0, flonum, multiply)
	fold(t, "fl/", 1, 1.0, flonum, divide)
	fold(t, "flmax", 1, nil, flonum, extreme(1))
	fold(t, "flmin", 1, nil, flonum, extreme(-1))
	onFlonum(t, "flabs", math.Abs)
	onFlonum(t, "flsqrt", math.Sqrt)
	onFlonum(t, "fllog", libm.Log)
	onFlonum(t, "flsingle", func(f float64) float64 { return float64(float32(f)) })
	t.Def2("flexpt", func(c call, base, exponent value) value {
		if result := number.Power(flonum(c, base), flonum(c, exponent)); !vm.Is[*term.Complex](result) {
			return result
		}
		return math.NaN()
	})
	unary(t, "->fl", exactInteger, number.Inexact)
	t.Def1("fl->exact-integer", func(c call, n value) value { return number.Exact(integer(c, flonum(c, n))) })
	t.Def1("fl->fx", func(c call, n value) value { return fixnum(c, exact(c, number.Truncate(flonum(c, n)))) })
}
