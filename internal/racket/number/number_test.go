package number

import (
	"math"
	"math/big"
	"testing"

	"github.com/reduct-lang/reduct/internal/term"
)

func TestSmallIntegersOverflowIntoBigOnes(t *testing.T) {
	edges := []int{0, 1, -1, 2, -2, 7, math.MaxInt32, math.MinInt32, math.MaxInt / 2, math.MinInt / 2, math.MaxInt, math.MinInt, math.MinInt + 1}
	for name, op := range map[string]struct {
		fast      func(a, b term.Value) term.Value
		reference func(z, x, y *big.Int) *big.Int
	}{
		"+": {Add, (*big.Int).Add}, "-": {Subtract, (*big.Int).Sub}, "*": {Multiply, (*big.Int).Mul},
		"quotient": {Quotient, (*big.Int).Quo}, "remainder": {Remainder, (*big.Int).Rem},
		"gcd": {GCD, func(z, x, y *big.Int) *big.Int { return z.GCD(nil, nil, x, y) }},
	} {
		for _, a := range edges {
			for _, b := range edges[1:] {
				if got, want := op.fast(a, b), term.Integer(op.reference(new(big.Int), Big(a), Big(b))); !term.Eqv(got, want) {
					t.Errorf("(%s %d %d): got %v, want %v", name, a, b, got, want)
				}
			}
		}
	}
	for _, a := range edges {
		for by := range 70 {
			if got := Shift(a, by); !term.Eqv(got, Multiply(a, Power(2, by))) || Shift(got, -by) != a {
				t.Errorf("%d shifted by %d is %v", a, by, got)
			}
		}
	}
}
