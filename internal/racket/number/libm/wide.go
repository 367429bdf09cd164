package libm

import "math"

// A wide is the exact sum of a float and a far smaller one, which gives about 106 bits.
type wide struct{ hi, lo float64 }

// exactSum loses nothing of a + b.
func exactSum(a, b float64) wide {
	sum := a + b
	part := sum - a
	return wide{sum, (a - (sum - part)) + (b - part)}
}

// exactProduct loses nothing of a * b.
func exactProduct(a, b float64) wide {
	product := float64(a * b) // the conversion forbids fusing
	return wide{product, math.FMA(a, b, -product)}
}

func (a wide) plus(b wide) wide {
	sum := exactSum(a.hi, b.hi)
	return exactSum(sum.hi, sum.lo+a.lo+b.lo)
}

func (a wide) negated() wide { return wide{-a.hi, -a.lo} }

func (a wide) times(b wide) wide {
	product := exactProduct(a.hi, b.hi)
	return exactSum(product.hi, product.lo+a.hi*b.lo+a.lo*b.hi)
}

func (a wide) over(b wide) wide {
	quotient := a.hi / b.hi
	rest := a.plus(b.times(wide{hi: -quotient}))
	return exactSum(quotient, rest.hi/b.hi)
}

// without returns a - n*(c[0] + c[1] + c[2]), for a constant that is split so.
func (a wide) without(n float64, c [3]float64) wide {
	for _, part := range c {
		a = a.plus(exactProduct(-n, part))
	}
	return a
}
