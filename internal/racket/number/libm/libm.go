// Package libm computes elementary functions to the last digit as the C library does.
//
// Models test against floats that were copied from Racket's output, and Go's functions are often
// one digit off. The C library nearly always gives the float nearest to the true value. So these
// work with twice the precision and round once. Special cases and extreme magnitudes are Go's.
package libm

import "math"

// ordinary reports whether x is so far from zero and infinity that a wide keeps its precision.
func ordinary(x float64) bool { return math.Abs(x) > 1e-290 && math.Abs(x) < 1e290 }

func exp(x wide) wide {
	twos := math.Round(x.hi / math.Ln2)
	r := x.without(twos, [3]float64{0.6931471805599453, 2.3190468138462996e-17, 5.707708438416212e-34})
	sum := wide{hi: 1}
	for n := 18.0; n > 0; n-- {
		sum = sum.times(r).over(wide{hi: n}).plus(wide{hi: 1})
	}
	return wide{math.Ldexp(sum.hi, int(twos)), math.Ldexp(sum.lo, int(twos))}
}

// log improves Go's answer by a step of Newton's method.
func log(x float64) wide {
	rough := math.Log(x)
	power := exp(wide{hi: rough})
	return exactSum(rough, wide{hi: x}.plus(power.negated()).hi/power.hi)
}

// maxAngle bounds the angles that three floats of π/2 reduce well.
const maxAngle = 1e12

func sincos(x float64) (sin, cos wide) {
	quarters := math.Round(x / (math.Pi / 2))
	r := wide{hi: x}.without(quarters, [3]float64{1.5707963267948966, 6.123233995736766e-17, -1.4973849048591698e-33})
	square, one := r.times(r).negated(), wide{hi: 1}
	sin, cos = one, one
	for n := 24.0; n > 0; n -= 2 {
		sin = sin.times(square).over(wide{hi: n * (n + 1)}).plus(one)
		cos = cos.times(square).over(wide{hi: n * (n - 1)}).plus(one)
	}
	sin = sin.times(r)
	for range int64(quarters) & 3 {
		sin, cos = cos, sin.negated()
	}
	return sin, cos
}

// angle improves rough, the angle of the point (x, y), by a step of Newton's method.
func angle(rough float64, x, y wide) float64 {
	if !ordinary(rough) || !ordinary(x.hi) || !ordinary(y.hi) {
		return rough
	}
	sin, cos := sincos(rough)
	return rough + y.times(cos).plus(x.times(sin).negated()).hi/(x.hi*cos.hi+y.hi*sin.hi)
}

// otherLeg returns the square root of 1 - x².
func otherLeg(x float64) wide {
	square := exactSum(1, -x).times(exactSum(1, x))
	root := math.Sqrt(square.hi)
	return exactSum(root, square.plus(exactProduct(-root, root)).hi/(2*root))
}

// Exp returns e to the power x.
func Exp(x float64) float64 {
	if rough := math.Exp(x); !ordinary(rough) {
		return rough
	}
	return exp(wide{hi: x}).hi
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	if 0 < x && x < 0x1p-1022 { // math.Log mistakes a subnormal number on some processors
		return 2 * Log(math.Sqrt(x))
	}
	if x < 0 || !ordinary(x) {
		return math.Log(x)
	}
	return log(x).hi
}

// Pow returns x to the power y.
func Pow(x, y float64) float64 {
	if rough := math.Pow(x, y); x < 0 || !ordinary(x) || !ordinary(y) || !ordinary(rough) {
		return rough
	}
	return exp(log(x).times(wide{hi: y})).hi
}

func circular(x float64, rough func(float64) float64, choose func(sin, cos wide) wide) float64 {
	if !ordinary(x) || math.Abs(x) > maxAngle {
		return rough(x)
	}
	return choose(sincos(x)).hi
}

// Sin returns the sine of x.
func Sin(x float64) float64 { return circular(x, math.Sin, func(sin, _ wide) wide { return sin }) }

// Cos returns the cosine of x.
func Cos(x float64) float64 { return circular(x, math.Cos, func(_, cos wide) wide { return cos }) }

// Tan returns the tangent of x.
func Tan(x float64) float64 { return circular(x, math.Tan, wide.over) }

// Atan2 returns the angle of the point (x, y).
func Atan2(y, x float64) float64 { return angle(math.Atan2(y, x), wide{hi: x}, wide{hi: y}) }

// Atan returns the angle whose tangent is x.
func Atan(x float64) float64 { return Atan2(x, 1) }

// Asin returns the angle whose sine is x.
func Asin(x float64) float64 { return angle(math.Asin(x), otherLeg(x), wide{hi: x}) }

// Acos returns the angle whose cosine is x.
func Acos(x float64) float64 { return angle(math.Acos(x), wide{hi: x}, otherLeg(x)) }

// Cosh returns the hyperbolic cosine of x. Racket takes it from the definition, roundings and all.
func Cosh(x float64) float64 { return (Exp(x) + Exp(-x)) / 2 }

// Sinh is like Cosh, except near zero, where the definition would cancel.
func Sinh(x float64) float64 {
	if math.Abs(x) < 0.13 {
		return math.Sinh(x)
	}
	return (Exp(x) - Exp(-x)) / 2
}
