// Package numbers defines the numeric primitives of racket/base, racket/math, racket/fixnum and
// racket/flonum, and random numbers.
package numbers

import (
	"embed"
	"fmt"
	"math"
	"math/big"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

//go:embed *.rkt
var sources embed.FS

type (
	value = term.Value
	call  = prim.Call
)

// Install defines the package's names.
func Install(table *vm.Table) {
	t := prim.Table{Table: table}
	installPredicates(t)
	installArithmetic(t)
	installRounding(t)
	installNumerals(t)
	installBits(t)
	installFunctions(t)
	installFixedWidth(t)
	installRandom(t)
	installMath(t)
}

// A domain checks that an argument is a certain kind of number, and returns it.
type domain = func(c call, v value) value

func anyNumber(c call, v value) value    { return c.Check("number?", term.IsNumber, v) }
func realNumber(c call, v value) value   { return c.Check("real?", number.IsReal, v) }
func rational(c call, v value) value     { return c.Check("rational?", number.IsRational, v) }
func integer(c call, v value) value      { return c.Check("integer?", number.IsInteger, v) }
func exactInteger(c call, v value) value { return c.Check("exact-integer?", number.IsExactInteger, v) }

func unary(t prim.Table, name string, check domain, f func(value) value) {
	t.Def1(name, func(c call, n value) value { return f(check(c, n)) })
}

// fold defines a primitive that combines its arguments from the left. With fewer than two it
// starts from unit, or if that is nil needs one argument and returns it.
func fold(t prim.Table, name string, least int, unit value, check domain, f func(c call, a, b value) value) {
	t.Def(name, least, vm.Many, func(c call, args []value) value {
		result := unit
		if len(args) > 1 || unit == nil {
			result, args = check(c, args[0]), args[1:]
		}
		for _, arg := range args {
			result = f(c, result, check(c, arg))
		}
		return result
	}).Fn2 = func(m *vm.Machine, a, b value) value {
		c := call{Machine: m, Who: name}
		return f(c, check(c, a), check(c, b))
	}
}

// total adapts an operation that cannot fail.
func total(f func(a, b value) value) func(call, value, value) value {
	return func(_ call, a, b value) value { return f(a, b) }
}

func isFixnum(v value) bool {
	n, ok := v.(int)
	return ok && int64(n) >= -1<<60 && int64(n) < 1<<60
}

func installPredicates(t prim.Table) {
	t.Predicate("number?", term.IsNumber)
	t.Predicate("complex?", term.IsNumber)
	t.Predicate("real?", number.IsReal)
	t.Predicate("rational?", number.IsRational)
	t.Predicate("integer?", number.IsInteger)
	t.Predicate("exact-integer?", number.IsExactInteger)
	t.Predicate("exact-nonnegative-integer?", number.IsNatural)
	t.Predicate("natural?", number.IsNatural)
	t.Predicate("exact-positive-integer?", func(v value) bool { return number.IsNatural(v) && v != 0 })
	t.Predicate("positive-integer?", func(v value) bool { return number.IsInteger(v) && number.Sign(v) > 0 })
	t.Predicate("negative-integer?", func(v value) bool { return number.IsInteger(v) && number.Sign(v) < 0 })
	t.Predicate("nonpositive-integer?", func(v value) bool { return number.IsInteger(v) && number.Sign(v) <= 0 })
	t.Predicate("nonnegative-integer?", func(v value) bool { return number.IsInteger(v) && number.Sign(v) >= 0 })
	t.Predicate("fixnum?", isFixnum)
	t.Predicate("byte?", prim.IsByte)
	t.Predicate("flonum?", vm.Is[float64])
	t.Predicate("double-flonum?", vm.Is[float64])
	t.Predicate("inexact-real?", vm.Is[float64])
	t.Predicate("single-flonum?", func(value) bool { return false })
	t.Fn0("single-flonum-available?", func(*vm.Machine) value { return false })
	unary(t, "exact?", anyNumber, func(n value) value { return number.IsExact(n) })
	unary(t, "inexact?", anyNumber, func(n value) value { return !number.IsExact(n) })
	unary(t, "zero?", anyNumber, func(n value) value { return number.IsZero(n) })
	unary(t, "positive?", realNumber, func(n value) value { return number.Sign(n) > 0 })
	unary(t, "negative?", realNumber, func(n value) value { return number.Sign(n) < 0 })
	unary(t, "even?", integer, func(n value) value { return number.IsEven(n) })
	unary(t, "odd?", integer, func(n value) value { return !number.IsEven(n) })
	unary(t, "nan?", realNumber, func(n value) value { return isNaN(n) })
	unary(t, "infinite?", realNumber, func(n value) value { return !number.IsRational(n) && !isNaN(n) })

	prim.Chain(t, "=", anyNumber, number.Equal)
	for _, relation := range prim.Relations[1:] {
		prim.Chain(t, relation.Name, realNumber, related(relation))
	}
}

func related(relation prim.Relation) func(a, b value) bool {
	return func(a, b value) bool {
		order, ordered := number.Compare(a, b)
		return ordered && relation.Holds(order)
	}
}

func isNaN(n value) bool {
	f, ok := n.(float64)
	return ok && math.IsNaN(f)
}

func installArithmetic(t prim.Table) {
	fold(t, "+", 0, 0, anyNumber, total(number.Add))
	fold(t, "-", 1, 0, anyNumber, total(number.Subtract))
	fold(t, "*", 0, 1, anyNumber, multiply)
	fold(t, "/", 1, 1, anyNumber, divide)
	fold(t, "max", 1, nil, realNumber, extreme(1))
	fold(t, "min", 1, nil, realNumber, extreme(-1))
	fold(t, "gcd", 0, 0, rational, total(number.GCD))
	fold(t, "lcm", 0, 1, rational, total(number.LCM))
	unary(t, "add1", anyNumber, func(n value) value { return number.Add(n, 1) })
	unary(t, "sub1", anyNumber, func(n value) value { return number.Subtract(n, 1) })
	unary(t, "abs", realNumber, number.Abs)
	unary(t, "numerator", rational, number.Numerator)
	unary(t, "denominator", rational, number.Denominator)
	unary(t, "sgn", realNumber, func(n value) value {
		if sign := number.Sign(n); number.IsExact(n) {
			return sign
		} else if sign != 0 {
			return float64(sign)
		}
		return n
	})
	t.Def1("sqr", func(c call, n value) value { return multiply(c, anyNumber(c, n), n) })
	t.Def2("quotient", division(integer, number.Quotient))
	t.Def2("remainder", division(integer, number.Remainder))
	t.Def2("modulo", division(integer, number.Modulo))
	t.Def2("quotient/remainder", division(integer, func(a, b value) value {
		return vm.Values(number.Quotient(a, b), number.Remainder(a, b))
	}))
}

// checkSize refuses a result of more than number.MaxBits bits.
func checkSize(c call, bits float64) {
	if bits > number.MaxBits {
		panic(c.FailAs(vm.ExnOutOfMemory, "out of memory; the result is too large", "limit in bits", number.MaxBits))
	}
}

func multiply(c call, a, b value) value {
	if !vm.Is[int](a) && !vm.Is[int](b) {
		checkSize(c, float64(number.Size(a)+number.Size(b)))
	}
	return number.Multiply(a, b)
}

func divide(c call, a, b value) value {
	if b == 0 {
		panic(c.FailAs(vm.ExnDivideByZero, "division by zero"))
	}
	return number.Divide(a, b)
}

func undefinedFor(c call, n value) *vm.Raised {
	return c.FailAs(vm.ExnDivideByZero, "undefined for "+term.Write(n))
}

func division(check domain, f func(a, b value) value) func(c call, a, b value) value {
	return func(c call, a, b value) value {
		if check(c, a); check(c, b) == 0 {
			panic(c.FailAs(vm.ExnDivideByZero, "division by zero"))
		} else if number.IsZero(b) {
			panic(undefinedFor(c, b))
		}
		return f(a, b)
	}
}

// extreme returns max for 1 and min for -1.
func extreme(direction int) func(c call, a, b value) value {
	return func(_ call, a, b value) value {
		order, ordered := number.Compare(b, a)
		if !ordered {
			return math.NaN()
		} else if order == direction {
			a, b = b, a
		}
		if vm.Is[float64](b) {
			return number.Inexact(a)
		}
		return a
	}
}

func exact(c call, n value) value {
	if re, im := number.Parts(anyNumber(c, n)); !number.IsRational(re) || !number.IsRational(im) {
		panic(c.Errorf(vm.ExnContract, "exact: no exact representation for %s", term.Write(n)))
	}
	return number.Exact(n)
}

func installRounding(t prim.Table) {
	rounding := func(name string, round func(value) value) {
		unary(t, name, realNumber, round)
		unary(t, "exact-"+name, rational, func(n value) value { return number.Exact(round(n)) })
		unary(t, "fl"+name, flonum, round)
	}
	rounding("floor", number.Floor)
	rounding("ceiling", number.Ceiling)
	rounding("truncate", number.Truncate)
	rounding("round", number.Round)
	t.Def1("inexact->exact", exact)
	unary(t, "exact->inexact", anyNumber, number.Inexact)
	unary(t, "real->double-flonum", realNumber, number.Inexact)
	t.Def2("rationalize", func(c call, x, tolerance value) value {
		margin := number.Abs(number.Exact(rational(c, tolerance)))
		centre := number.Exact(rational(c, x))
		result := simplest(number.Subtract(centre, margin), number.Add(centre, margin))
		if number.IsExact(x) && number.IsExact(tolerance) {
			return result
		}
		return number.Inexact(result)
	})
	t.Def1("order-of-magnitude", func(c call, n value) value {
		c.Check("(and/c rational? positive?)", func(v value) bool { return number.IsRational(v) && number.Sign(v) > 0 }, n)
		q := number.Ratio(n)
		order := len(q.Num().String()) - len(q.Denom().String())
		if below, _ := number.Compare(n, number.Power(10, order)); below < 0 {
			order--
		}
		return order
	})
}

// simplest returns the rational with the least denominator between two bounds, by continued fractions.
func simplest(low, high value) value {
	switch whole := number.Floor(low); {
	case number.Sign(high) < 0:
		return number.Negate(simplest(number.Negate(high), number.Negate(low)))
	case number.Sign(low) <= 0:
		return 0
	case number.Equal(whole, low) || !number.Equal(whole, number.Floor(high)):
		return number.Ceiling(low)
	default:
		rest := simplest(number.Divide(1, number.Subtract(high, whole)), number.Divide(1, number.Subtract(low, whole)))
		return number.Add(whole, number.Divide(1, rest))
	}
}

func installNumerals(t prim.Table) {
	t.Def("number->string", 1, 2, func(c call, args []value) value {
		radix := prim.Optional(args, 1, 10)
		if anyNumber(c, args[0]); radix != 2 && radix != 8 && radix != 10 && radix != 16 {
			panic(c.Expected("(or/c 2 8 10 16)", radix))
		} else if radix != 10 && !number.IsExact(args[0]) {
			panic(c.Fail("inexact numbers can only be printed in base 10", "number", args[0], "requested base", radix))
		}
		return term.NewString(term.FormatNumber(args[0], radix.(int)))
	})
	t.Def("string->number", 1, 5, func(c call, args []value) value {
		radix, _ := prim.Optional(args, 1, 10).(int)
		if radix < 2 || radix > 16 {
			panic(c.Expected("(integer-in 2 16)", args[1]))
		}
		n, err := term.ParseNumber(c.Text(args[0]), radix)
		if err != nil && prim.Optional(args, 2, nil) == term.Intern("read") {
			return term.NewString(fmt.Sprintf("%v in `%s`", err, c.Text(args[0])))
		}
		if vm.Is[float64](n) && prim.Optional(args, 3, nil) == term.Intern("decimal-as-exact") {
			if exact, _ := term.ParseNumber("#e"+c.Text(args[0]), radix); exact != nil {
				return exact
			}
		}
		return prim.OrFalse(n)
	})
	t.Def("real->decimal-string", 1, 2, func(c call, args []value) value {
		places := c.Size(prim.Optional(args, 1, 2))
		whole, fraction := fixedPoint(number.Abs(rational(c, args[0])), 10, places, number.Round)
		if isNegative(args[0]) {
			whole = "-" + whole
		}
		return term.NewString(whole + "." + fraction)
	})
	t.DefKw("~r", 1, 1, styleKeywords, formatReal)
}

// isNegative holds for -0.0 too.
func isNegative(n value) bool { return number.Sign(n) < 0 || math.Signbit(term.Float(n)) }

// fixedPoint returns the digits of a rational that is not negative, before and after the point.
func fixedPoint(n value, radix, places int, round func(value) value) (whole, fraction string) {
	scaled := round(number.Multiply(number.Exact(n), number.Power(radix, places)))
	digits := term.FormatNumber(scaled, radix)
	digits = strings.Repeat("0", max(0, places+1-len(digits))) + digits
	return digits[:len(digits)-places], digits[len(digits)-places:]
}

func roundHalfUp(n value) value { return number.Floor(number.Add(n, big.NewRat(1, 2))) }
