package number

import (
	"math"
	"math/big"
	"math/cmplx"

	"github.com/reduct-lang/reduct/internal/racket/number/libm"
	"github.com/reduct-lang/reduct/internal/term"
)

// MaxBits bounds the result of one multiplication, power or shift. Such a step cannot be
// interrupted, and at this size, ten million digits, it takes seconds.
const MaxBits = 1 << 25

// Size returns about how many bits an exact number takes, and zero for others.
func Size(n term.Value) int {
	switch n := n.(type) {
	case int, *big.Int:
		return BitLength(n)
	case *big.Rat:
		return max(n.Num().BitLen(), n.Denom().BitLen())
	case *term.Complex:
		return max(Size(n.Real), Size(n.Imag)) + 1
	}
	return 0
}

// ToComplex returns the complex128 nearest to a number.
func ToComplex(n term.Value) complex128 {
	re, im := Parts(n)
	return complex(term.Float(re), term.Float(im))
}

// FromComplex returns z as an inexact complex number.
func FromComplex(z complex128) term.Value { return term.Rectangular(real(z), imag(z)) }

// Sqrt returns the principal square root, which is exact where it can be.
func Sqrt(n term.Value) term.Value {
	if z, ok := n.(*term.Complex); ok {
		if magnitude := Magnitude(z); IsExact(magnitude) {
			if re := Sqrt(Divide(Add(magnitude, z.Real), 2)); IsExact(re) {
				return term.Rectangular(re, Divide(z.Imag, Multiply(2, re)))
			}
		}
		return FromComplex(cmplx.Sqrt(ToComplex(z)))
	}
	if Sign(n) < 0 {
		return term.Rectangular(0, Sqrt(Negate(n)))
	}
	if !IsExact(n) {
		return math.Sqrt(n.(float64))
	}
	q := Ratio(n)
	root := new(big.Rat).SetFrac(new(big.Int).Sqrt(q.Num()), new(big.Int).Sqrt(q.Denom()))
	if new(big.Rat).Mul(root, root).Cmp(q) == 0 {
		return term.Rational(root)
	}
	if f := term.Float(n); !math.IsInf(f, 0) {
		return math.Sqrt(f)
	}
	return term.Float(root)
}

// Magnitude returns the distance of a number from zero.
func Magnitude(n term.Value) term.Value {
	switch re, im := Parts(n); {
	case im == 0:
		return Abs(re)
	case IsExact(n):
		return Sqrt(Add(Multiply(re, re), Multiply(im, im)))
	}
	return cmplx.Abs(ToComplex(n))
}

// Power is expt. If base is the exact zero, the exponent's real part is not negative.
func Power(base, exponent term.Value) term.Value {
	switch {
	case exponent == 0 || base == 1:
		return 1
	case base == 0 && !IsZero(exponent):
		return 0
	case IsExactInteger(exponent) && levelOf(base) != floatLevel:
		return wholePower(base, Big(exponent))
	case term.Eqv(exponent, big.NewRat(1, 2)):
		return Sqrt(base)
	case IsReal(base) && IsReal(exponent) && (Sign(base) >= 0 || IsInteger(exponent) || !IsRational(exponent)):
		return floatPower(term.Float(base), term.Float(exponent))
	}
	return FromComplex(cmplx.Pow(ToComplex(base), ToComplex(exponent)))
}

func wholePower(base term.Value, exponent *big.Int) term.Value {
	if exponent.Sign() < 0 {
		return Divide(1, wholePower(base, new(big.Int).Neg(exponent)))
	}
	var result term.Value = 1
	for bit := exponent.BitLen() - 1; bit >= 0; bit-- {
		if result = Multiply(result, result); exponent.Bit(bit) == 1 {
			result = Multiply(result, base)
		}
	}
	return result
}

// floatPower rounds a whole power once, as C's pow does; math.Pow rounds at every squaring.
func floatPower(x, y float64) float64 {
	if y != math.Trunc(y) || math.Abs(y) > 1<<20 {
		return libm.Pow(x, y)
	}
	rough := math.Pow(x, y)
	if rough == 0 || !IsRational(rough) || !IsRational(x) {
		return rough
	}
	const precision = 160
	result, square := big.NewFloat(1).SetPrec(precision), big.NewFloat(x).SetPrec(precision)
	for n := int(math.Abs(y)); n > 0; n >>= 1 {
		if n&1 == 1 {
			result.Mul(result, square)
		}
		square.Mul(square, square)
	}
	if y < 0 {
		result.Quo(big.NewFloat(1), result)
	}
	f, _ := result.Float64()
	return f
}

// Log returns the natural logarithm of a number other than the exact zero.
func Log(n term.Value) term.Value {
	switch {
	case n == 1:
		return 0
	case !IsReal(n) || Sign(n) < 0:
		return FromComplex(cmplx.Log(ToComplex(n)))
	case levelOf(n) == bigLevel && BitLength(n) > 1000:
		excess := BitLength(n) - 1000
		return libm.Log(term.Float(Shift(n, -excess))) + float64(excess)*math.Ln2
	}
	return libm.Log(term.Float(n))
}
