package numbers

// The libraries outside racket/: parts of math, and R6RS's bitwise operations.

import (
	"math"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/number/libm"
	"github.com/reduct-lang/reduct/internal/racket/prim"
)

func installMath(t prim.Table) {
	t.Source(sources, "number-theory.rkt", `divides? coprime? prime? next-prime prev-prime nth-prime
		factorize prime-divisors divisors factorial binomial fibonacci`)
	t.Source(sources, "math.rkt", `gamma.0 catalan.0 float-complex? number->float-complex power-of-two? absolute-error relative-error fl epsilon.0
		+max.0 +min.0 +max-subnormal.0 -max.0 -min.0 -max-subnormal.0 flnan? flinfinite? flrational? flinteger? fleven?
		flodd? flsubnormal? flsgn flprobability? flsum flexp2 fllogb flfactorial flonum->bit-field bit-field->flonum
		flonum->fields fields->flonum flonum->sig+exp sig+exp->flonum flonum->ordinal ordinal->flonum flonums-between
		flstep flnext flprev flulp flulp-error flvector->list list->flvector flvector->vector vector->flvector
		build-flvector flvector-map flvector-copy! flvector-sum flvector-sums flvector-scale flvector+ flvector-
		flvector* flvector/ flvector-min flvector-max flvector-abs flvector-sqr flvector-sqrt
		lg* lg/ lg+ lg- lg1+ lg1- lgsum lgprod`)
	t.Source(sources, "statistics.rkt", "mean variance stddev quantile median")
	onFlonum(t, "fllog1p", math.Log1p)
	onFlonum(t, "flexpm1", math.Expm1)
	onFlonum(t, "fllog2", func(x float64) float64 {
		if fraction, exponent := math.Frexp(x); fraction == 0.5 {
			return float64(exponent - 1)
		}
		return libm.Log(x) / math.Ln2
	})
	t.Def2("flhypot", func(c call, x, y value) value { return math.Hypot(flonum(c, x).(float64), flonum(c, y).(float64)) })

	r6rs := t.In("rnrs/arithmetic/bitwise-6")
	r6rs.Source(sources, "bitwise.rkt", `bitwise-if bitwise-length bitwise-bit-count bitwise-first-bit-set bitwise-copy-bit-field bitwise-copy-bit
		bitwise-arithmetic-shift bitwise-arithmetic-shift-left bitwise-arithmetic-shift-right bitwise-rotate-bit-field
		bitwise-reverse-bit-field`)
	for name := range strings.FieldsSeq("not and ior xor bit-set? bit-field") {
		r6rs.Add("bitwise-"+name, t.Lookup("bitwise-"+name))
	}
}
