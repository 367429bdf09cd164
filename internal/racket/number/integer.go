package number

import (
	"math"
	"math/big"

	"github.com/reduct-lang/reduct/internal/term"
)

// onIntegers applies an operation on big integers, and gives a float if an operand is one.
func onIntegers(a, b term.Value, operation func(z, x, y *big.Int) *big.Int) term.Value {
	result := term.Integer(operation(new(big.Int), Big(Exact(a)), Big(Exact(b))))
	if IsExact(a) && IsExact(b) || a == 0 && result == 0 {
		return result
	}
	return term.Float(result)
}

func bothSmall(a, b term.Value) (x, y int, ok bool) {
	x, smallA := a.(int)
	y, smallB := b.(int)
	return x, y, smallA && smallB
}

// Quotient divides integers and rounds towards zero. The divisor is not zero.
func Quotient(a, b term.Value) term.Value {
	if x, y, ok := bothSmall(a, b); ok && y != -1 {
		return x / y
	}
	return onIntegers(a, b, (*big.Int).Quo)
}

// Remainder has the sign of a. The divisor is not zero.
func Remainder(a, b term.Value) term.Value {
	if x, y, ok := bothSmall(a, b); ok {
		return x % y
	}
	return onIntegers(a, b, (*big.Int).Rem)
}

// Modulo has the sign of b, which is not zero.
func Modulo(a, b term.Value) term.Value {
	r := Remainder(a, b)
	if Sign(r)*Sign(b) < 0 {
		return Add(r, b)
	}
	return r
}

// GCD returns the greatest common divisor of two rational numbers.
func GCD(a, b term.Value) term.Value {
	if x, y, ok := bothSmall(a, b); ok {
		for y != 0 {
			x, y = y, x%y
		}
		return Abs(x)
	}
	if IsInteger(a) && IsInteger(b) {
		return onIntegers(a, b, func(z, x, y *big.Int) *big.Int { return z.GCD(nil, nil, x, y) })
	}
	return Divide(GCD(Numerator(a), Numerator(b)), LCM(Denominator(a), Denominator(b)))
}

// LCM returns the least common multiple of two rational numbers.
func LCM(a, b term.Value) term.Value {
	product := Abs(Multiply(a, b))
	if IsZero(product) {
		return product
	}
	return Divide(product, GCD(a, b))
}

// Numerator takes a rational number.
func Numerator(n term.Value) term.Value { return withExactnessOf(n, term.Integer(Ratio(n).Num())) }

// Denominator takes a rational number.
func Denominator(n term.Value) term.Value { return withExactnessOf(n, term.Integer(Ratio(n).Denom())) }

func withExactnessOf(model, n term.Value) term.Value {
	if IsExact(model) {
		return n
	}
	return Inexact(n)
}

// IsEven takes an integer.
func IsEven(n term.Value) bool { return IsZero(Remainder(n, 2)) }

// Floor takes a real number, as do Ceiling, Truncate and Round.
func Floor(n term.Value) term.Value {
	switch n := n.(type) {
	case float64:
		return math.Floor(n)
	case *big.Rat:
		return term.Integer(new(big.Int).Div(n.Num(), n.Denom()))
	}
	return n
}

// Ceiling rounds up.
func Ceiling(n term.Value) term.Value { return Negate(Floor(Negate(n))) }

// Truncate rounds towards zero.
func Truncate(n term.Value) term.Value {
	if Sign(n) < 0 {
		return Ceiling(n)
	}
	return Floor(n)
}

// Round rounds to the nearest integer, and a half to the even one.
func Round(n term.Value) term.Value {
	switch n := n.(type) {
	case float64:
		return math.RoundToEven(n)
	case *big.Rat:
		above := Add(n, big.NewRat(1, 2))
		if IsExactInteger(above) && !IsEven(above) {
			return Floor(n)
		}
		return Floor(above)
	}
	return n
}

// And is bitwise-and on exact integers.
func And(a, b term.Value) term.Value {
	if x, y, ok := bothSmall(a, b); ok {
		return x & y
	}
	return onIntegers(a, b, (*big.Int).And)
}

// Or is bitwise-ior on exact integers.
func Or(a, b term.Value) term.Value {
	if x, y, ok := bothSmall(a, b); ok {
		return x | y
	}
	return onIntegers(a, b, (*big.Int).Or)
}

// Xor is bitwise-xor on exact integers.
func Xor(a, b term.Value) term.Value {
	if x, y, ok := bothSmall(a, b); ok {
		return x ^ y
	}
	return onIntegers(a, b, (*big.Int).Xor)
}

// Shift moves the bits of an exact integer left, or right if by is negative.
func Shift(n term.Value, by int) term.Value {
	if x, ok := n.(int); ok && by <= 0 {
		return x >> uint(-by)
	} else if ok && x<<by>>by == x {
		return x << by
	}
	if by < 0 {
		return term.Integer(new(big.Int).Rsh(Big(n), uint(-by)))
	}
	return term.Integer(new(big.Int).Lsh(Big(n), uint(by)))
}

// BitLength is integer-length: the bits of an exact integer without its sign bit.
func BitLength(n term.Value) int {
	if Sign(n) < 0 {
		n = Subtract(-1, n)
	}
	return Big(n).BitLen()
}
