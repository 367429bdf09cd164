package numbers

// Powers, logarithms, trigonometry, and the parts of complex numbers.

import (
	"math"
	"math/big"
	"math/cmplx"

	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/number/libm"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A transcendental function has a result of its own at one exact argument.
type transcendental struct {
	name        string
	real        func(float64) float64
	complex     func(complex128) complex128
	at, exactly value
}

func (f transcendental) apply(n value) value {
	if n == f.at {
		return f.exactly
	}
	if number.IsReal(n) {
		if y := f.real(term.Float(n)); !math.IsNaN(y) || !number.IsRational(n) {
			return y
		}
	}
	z := number.ToComplex(n)
	if number.IsReal(n) && real(z) > 1 && (f.name == "asin" || f.name == "acos") { // Racket comes to this cut from below
		z = cmplx.Conj(z)
	}
	return number.FromComplex(f.complex(z))
}

func installFunctions(t prim.Table) {
	arctangent := transcendental{"atan", libm.Atan, cmplx.Atan, 0, 0}
	for _, f := range [...]transcendental{
		{"exp", libm.Exp, complexExp, 0, 1}, {"sin", libm.Sin, complexSin, 0, 0}, {"cos", libm.Cos, complexCos, 0, 1},
		{"tan", libm.Tan, cmplx.Tan, 0, 0}, {"asin", libm.Asin, complexAsin, 0, 0}, {"acos", libm.Acos, complexAcos, 1, 0},
		{"sinh", libm.Sinh, cmplx.Sinh, 0, 0}, {"cosh", libm.Cosh, cmplx.Cosh, 0, 1.0}, {"tanh", math.Tanh, cmplx.Tanh, 0, 0},
		{"asinh", math.Asinh, cmplx.Asinh, 0, 0}, {"acosh", math.Acosh, cmplx.Acosh, 1, 0},
		{"atanh", math.Atanh, cmplx.Atanh, 0, 0}, arctangent,
	} {
		unary(t, f.name, anyNumber, f.apply)
		onFlonum(t, "fl"+f.name, f.real)
	}
	t.Def("atan", 1, 2, func(c call, args []value) value {
		if len(args) == 1 {
			return arctangent.apply(anyNumber(c, args[0]))
		}
		return angle(c, realNumber(c, args[1]), realNumber(c, args[0]))
	})
	t.Def("log", 1, 2, func(c call, args []value) value {
		if len(args) == 1 {
			return logarithm(c, args[0])
		}
		return divide(c, logarithm(c, args[0]), logarithm(c, args[1]))
	})
	t.Def2("expt", power)
	unary(t, "sqrt", anyNumber, number.Sqrt)
	unary(t, "integer-sqrt", integer, integerSqrt)
	unary(t, "integer-sqrt/remainder", integer, func(n value) value {
		root := integerSqrt(n)
		return vm.Values(root, number.Subtract(n, number.Multiply(root, root)))
	})
	t.Value("pi", math.Pi)
	t.Value("pi.f", math.Pi)
	t.Value("euler.0", math.E)
	t.Value("phi.0", math.Phi)
	unary(t, "degrees->radians", realNumber, func(n value) value { return number.Multiply(n, math.Pi/180) })
	unary(t, "radians->degrees", realNumber, func(n value) value { return number.Multiply(n, 180/math.Pi) })
	t.Def1("sum", func(c call, list value) value { return c.TailCall(c.Builtin("+"), c.Items(list)...) })

	t.Def2("make-rectangular", func(c call, re, im value) value { return term.Rectangular(realNumber(c, re), realNumber(c, im)) })
	t.Def2("make-polar", func(c call, r, a value) value {
		if realNumber(c, r) == 0 || realNumber(c, a) == 0 {
			return r
		}
		return number.FromComplex(polar(term.Float(r), term.Float(a)))
	})
	unary(t, "magnitude", anyNumber, number.Magnitude)
	onParts := func(name string, f func(c call, re, im value) value) {
		t.Def1(name, func(c call, n value) value {
			re, im := number.Parts(anyNumber(c, n))
			return f(c, re, im)
		})
	}
	onParts("real-part", func(_ call, re, _ value) value { return re })
	onParts("imag-part", func(_ call, _, im value) value { return im })
	onParts("conjugate", func(_ call, re, im value) value { return term.Rectangular(re, number.Negate(im)) })
	onParts("angle", angle)
}

func angle(c call, re, im value) value {
	switch {
	case re == 0 && im == 0:
		panic(undefinedFor(c, 0))
	case im == 0 && !isNegative(re):
		return 0
	}
	return libm.Atan2(term.Float(im), term.Float(re))
}

func logarithm(c call, n value) value {
	if anyNumber(c, n) == 0 {
		panic(c.FailAs(vm.ExnDivideByZero, "division by zero"))
	}
	return number.Log(n)
}

func power(c call, base, exponent value) value {
	anyNumber(c, base)
	if re, _ := number.Parts(anyNumber(c, exponent)); base == 0 && number.Sign(re) < 0 {
		panic(c.FailAs(vm.ExnDivideByZero, "undefined for values 0 and "+term.Write(exponent)))
	}
	if number.IsExactInteger(exponent) && number.IsExact(base) && base != 0 && base != 1 && base != -1 {
		checkSize(c, float64(max(1, number.Size(base)-1))*math.Abs(term.Float(exponent)))
	}
	return number.Power(base, exponent)
}

func integerSqrt(n value) value {
	root := term.Integer(new(big.Int).Sqrt(number.Big(number.Exact(number.Abs(n)))))
	if !number.IsExact(n) {
		root = number.Inexact(root)
	}
	if number.Sign(n) < 0 {
		return term.Rectangular(0, root)
	}
	return root
}
