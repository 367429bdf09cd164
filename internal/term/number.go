package term

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A Complex is a number with an imaginary part. Its parts are both exact, with Imag not zero,
// or both float64.
type Complex struct{ Real, Imag Value }

// IsNumber is Racket's number?.
func IsNumber(v Value) bool {
	switch v.(type) {
	case int, float64, *big.Int, *big.Rat, *Complex:
		return true
	}
	return false
}

// Integer returns n as a value: an int if it fits. It keeps n.
func Integer(n *big.Int) Value {
	if n.IsInt64() && int64(int(n.Int64())) == n.Int64() {
		return int(n.Int64())
	}
	return n
}

// Rational returns q as a value: an integer if it is whole. It keeps q.
func Rational(q *big.Rat) Value {
	if q.IsInt() {
		return Integer(q.Num())
	}
	return q
}

// Float returns the float64 that is nearest to a real number.
func Float(real Value) float64 {
	switch n := real.(type) {
	case int:
		return float64(n)
	case *big.Int:
		f, _ := new(big.Float).SetInt(n).Float64()
		return f
	case *big.Rat:
		f, _ := n.Float64()
		return f
	}
	return real.(float64)
}

// Rectangular returns the number with the given real and imaginary parts.
func Rectangular(re, im Value) Value {
	if im == 0 {
		return re
	}
	_, inexactRe := re.(float64)
	if _, inexactIm := im.(float64); inexactRe || inexactIm {
		return &Complex{Float(re), Float(im)}
	}
	return &Complex{re, im}
}

// Polar returns the number with the given magnitude and angle.
func Polar(magnitude, angle Value) Value {
	if angle == 0 || magnitude == 0 {
		return magnitude
	}
	sin, cos := math.Sincos(Float(angle))
	return &Complex{Float(magnitude) * cos, Float(magnitude) * sin}
}

// FormatNumber is Racket's number->string. Inexact numbers are always decimal.
func FormatNumber(n Value, radix int) string {
	switch n := n.(type) {
	case int:
		return strconv.FormatInt(int64(n), radix)
	case *big.Int:
		return n.Text(radix)
	case *big.Rat:
		return n.Num().Text(radix) + "/" + n.Denom().Text(radix)
	case *Complex:
		im := FormatNumber(n.Imag, radix)
		if im[0] != '-' && im[0] != '+' {
			im = "+" + im
		}
		return FormatNumber(n.Real, radix) + im + "i"
	}
	return formatFloat(n.(float64))
}

// formatFloat uses the shortest digits that read back as f, and an exponent where Racket does:
// for small numbers, and for large ones that would end in a run of zeros.
func formatFloat(f float64) string {
	switch {
	case math.IsNaN(f):
		return "+nan.0"
	case math.IsInf(f, 1):
		return "+inf.0"
	case math.IsInf(f, -1):
		return "-inf.0"
	}
	mantissa, exponentText, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, 64), "e")
	exponent, _ := strconv.Atoi(exponentText)
	digits := len(mantissa) - strings.Count(mantissa, "-") - strings.Count(mantissa, ".")
	switch {
	case exponent < -4:
		return mantissa + "e" + strconv.Itoa(exponent)
	case exponent >= 14 && exponent-digits >= 3:
		return mantissa + "e+" + strconv.Itoa(exponent)
	case exponent >= digits-1:
		return strconv.FormatFloat(f, 'f', -1, 64) + ".0"
	}
	return strconv.FormatFloat(f, 'f', -1, 64)
}
