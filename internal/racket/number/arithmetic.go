// Package number is Racket's numeric tower over the representation of package term: integers and
// rationals of any size, floats, and complex numbers.
//
// Callers check the arguments: each function says which numbers it takes.
package number

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/reduct-lang/reduct/internal/term"
)

// A level is a storey of the tower. An operation works at the higher level of its operands.
type level uint8

const (
	smallLevel level = iota
	bigLevel
	ratioLevel
	floatLevel
	complexLevel
	notNumber
)

func levelOf(v term.Value) level {
	switch v.(type) {
	case int:
		return smallLevel
	case float64:
		return floatLevel
	case *big.Int:
		return bigLevel
	case *big.Rat:
		return ratioLevel
	case *term.Complex:
		return complexLevel
	}
	return notNumber
}

// IsReal is real?.
func IsReal(v term.Value) bool { return levelOf(v) <= floatLevel }

// IsExactInteger is exact-integer?.
func IsExactInteger(v term.Value) bool { return levelOf(v) <= bigLevel }

// IsNatural is exact-nonnegative-integer?.
func IsNatural(v term.Value) bool { return IsExactInteger(v) && Sign(v) >= 0 }

// IsInteger is integer?, which holds for whole floats too.
func IsInteger(v term.Value) bool {
	if f, ok := v.(float64); ok {
		return f == math.Trunc(f) && !math.IsInf(f, 0)
	}
	return IsExactInteger(v)
}

// IsRational is rational?: a real number that is finite.
func IsRational(v term.Value) bool {
	if f, ok := v.(float64); ok {
		return !math.IsNaN(f) && !math.IsInf(f, 0)
	}
	return IsReal(v)
}

// IsExact reports whether v is an exact number.
func IsExact(v term.Value) bool {
	re, _ := Parts(v)
	return levelOf(re) <= ratioLevel
}

// IsZero reports whether a number is zero, exact or not.
func IsZero(n term.Value) bool {
	re, im := Parts(n)
	return (re == 0 || re == 0.0) && (im == 0 || im == 0.0)
}

// Parts returns the real and imaginary parts of a number.
func Parts(n term.Value) (re, im term.Value) {
	if z, ok := n.(*term.Complex); ok {
		return z.Real, z.Imag
	}
	return n, 0
}

// Big returns an exact integer as a big.Int, which the caller must not change.
func Big(n term.Value) *big.Int {
	if i, ok := n.(int); ok {
		return big.NewInt(int64(i))
	}
	return n.(*big.Int)
}

// Ratio returns a finite real number as a big.Rat, which the caller must not change.
func Ratio(n term.Value) *big.Rat {
	switch n := n.(type) {
	case *big.Rat:
		return n
	case float64:
		return new(big.Rat).SetFloat64(n)
	}
	return new(big.Rat).SetInt(Big(n))
}

// Exact is inexact->exact, for a number whose parts are finite.
func Exact(n term.Value) term.Value {
	switch n := n.(type) {
	case float64:
		return term.Rational(Ratio(n))
	case *term.Complex:
		return term.Rectangular(Exact(n.Real), Exact(n.Imag))
	}
	return n
}

// Inexact is exact->inexact.
func Inexact(n term.Value) term.Value {
	if z, ok := n.(*term.Complex); ok {
		return term.Rectangular(term.Float(z.Real), term.Float(z.Imag))
	}
	return term.Float(n)
}

// Add returns a + b.
func Add(a, b term.Value) term.Value {
	switch max(levelOf(a), levelOf(b)) {
	case smallLevel:
		x, y := a.(int), b.(int)
		if sum := x + y; (sum > x) == (y > 0) {
			return sum
		}
		fallthrough
	case bigLevel:
		return term.Integer(new(big.Int).Add(Big(a), Big(b)))
	case ratioLevel:
		return term.Rational(new(big.Rat).Add(Ratio(a), Ratio(b)))
	case floatLevel:
		if a == 0 {
			return b // keeps the sign of -0.0
		} else if b == 0 {
			return a
		}
		return term.Float(a) + term.Float(b)
	}
	aRe, aIm := Parts(a)
	bRe, bIm := Parts(b)
	return term.Rectangular(Add(aRe, bRe), Add(aIm, bIm))
}

// Subtract returns a - b.
func Subtract(a, b term.Value) term.Value {
	switch max(levelOf(a), levelOf(b)) {
	case smallLevel:
		x, y := a.(int), b.(int)
		if difference := x - y; (difference < x) == (y > 0) {
			return difference
		}
		fallthrough
	case bigLevel:
		return term.Integer(new(big.Int).Sub(Big(a), Big(b)))
	}
	return Add(a, Negate(b))
}

// Negate returns -n.
func Negate(n term.Value) term.Value {
	switch n := n.(type) {
	case float64:
		return -n
	case *big.Rat:
		return new(big.Rat).Neg(n)
	case *term.Complex:
		return term.Rectangular(Negate(n.Real), Negate(n.Imag))
	}
	return Subtract(0, n)
}

// Multiply returns a * b. An exact zero times anything is an exact zero.
func Multiply(a, b term.Value) term.Value {
	switch max(levelOf(a), levelOf(b)) {
	case smallLevel:
		x, y := a.(int), b.(int)
		if high, low := bits.Mul(uint(max(x, -x)), uint(max(y, -y))); high == 0 && low <= math.MaxInt {
			return x * y
		}
		fallthrough
	case bigLevel:
		return term.Integer(new(big.Int).Mul(Big(a), Big(b)))
	case ratioLevel:
		return term.Rational(new(big.Rat).Mul(Ratio(a), Ratio(b)))
	case floatLevel:
		if a == 0 || b == 0 {
			return 0
		}
		return term.Float(a) * term.Float(b)
	}
	aRe, aIm := Parts(a)
	bRe, bIm := Parts(b)
	return term.Rectangular(Subtract(Multiply(aRe, bRe), Multiply(aIm, bIm)), Add(Multiply(aRe, bIm), Multiply(aIm, bRe)))
}

// Divide returns a / b, where b is not the exact zero.
func Divide(a, b term.Value) term.Value {
	switch max(levelOf(a), levelOf(b)) {
	case smallLevel:
		if x, y := a.(int), b.(int); y > 0 && x%y == 0 {
			return x / y
		}
		fallthrough
	case bigLevel, ratioLevel:
		return term.Rational(new(big.Rat).Quo(Ratio(a), Ratio(b)))
	case floatLevel:
		if a == 0 {
			return 0
		}
		return term.Float(a) / term.Float(b)
	}
	if re, im := Parts(b); im != 0 {
		a, b = Multiply(a, term.Rectangular(re, Negate(im))), Add(Multiply(re, re), Multiply(im, im))
	}
	re, im := Parts(a)
	return term.Rectangular(Divide(re, b), Divide(im, b))
}

// Compare orders two real numbers exactly. They are not ordered if one is a NaN.
func Compare(a, b term.Value) (order int, ordered bool) {
	switch max(levelOf(a), levelOf(b)) {
	case smallLevel:
		return cmp.Compare(a.(int), b.(int)), true
	case bigLevel:
		return Big(a).Cmp(Big(b)), true
	case floatLevel:
		x, y := term.Float(a), term.Float(b)
		switch {
		case math.IsNaN(x) || math.IsNaN(y):
			return 0, false
		case x != y || levelOf(a) == levelOf(b): // rounding never reverses an order
			return cmp.Compare(x, y), true
		case !IsRational(a):
			return Sign(a), true
		case !IsRational(b):
			return -Sign(b), true
		}
	}
	return Ratio(a).Cmp(Ratio(b)), true
}

// Equal is = on two numbers.
func Equal(a, b term.Value) bool {
	if IsReal(a) && IsReal(b) {
		order, ordered := Compare(a, b)
		return ordered && order == 0
	}
	aRe, aIm := Parts(a)
	bRe, bIm := Parts(b)
	return Equal(aRe, bRe) && Equal(aIm, bIm)
}

// Sign returns -1, 0 or 1 for a real number, and 0 for a NaN.
func Sign(n term.Value) int {
	switch n := n.(type) {
	case *big.Int:
		return n.Sign()
	case *big.Rat:
		return n.Sign()
	}
	order, _ := Compare(n, 0)
	return order
}

// Abs returns the absolute value of a real number.
func Abs(n term.Value) term.Value {
	if f, ok := n.(float64); ok {
		return math.Abs(f)
	} else if Sign(n) < 0 {
		return Negate(n)
	}
	return n
}
