package numbers

// Functions of complex numbers, on the correctly rounded real ones.

import (
	"math"
	"math/cmplx"

	"github.com/reduct-lang/reduct/internal/racket/number/libm"
)

func polar(magnitude, angle float64) complex128 {
	return complex(magnitude*libm.Cos(angle), magnitude*libm.Sin(angle))
}

func complexExp(z complex128) complex128 { return polar(libm.Exp(real(z)), imag(z)) }

func complexSin(z complex128) complex128 {
	return complex(libm.Sin(real(z))*libm.Cosh(imag(z)), libm.Cos(real(z))*libm.Sinh(imag(z)))
}

func complexCos(z complex128) complex128 {
	return complex(libm.Cos(real(z))*libm.Cosh(imag(z)), -libm.Sin(real(z))*libm.Sinh(imag(z)))
}

// roots returns the square roots of 1-z and 1+z, from which Kahan's "Branch Cuts for Complex
// Elementary Functions" has the inverses without cancellation.
func roots(z complex128) (below, above complex128) {
	return cmplx.Sqrt(complex(1-real(z), -imag(z))), cmplx.Sqrt(complex(1+real(z), imag(z)))
}

func complexAsin(z complex128) complex128 {
	a, b := roots(z)
	return complex(libm.Atan2(real(z), real(a*b)), math.Asinh(imag(cmplx.Conj(a)*b)))
}

func complexAcos(z complex128) complex128 {
	a, b := roots(z)
	return complex(2*libm.Atan2(real(a), real(b)), math.Asinh(imag(cmplx.Conj(b)*a)))
}
