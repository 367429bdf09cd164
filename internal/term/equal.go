package term

import (
	"bytes"
	"math"
	"math/big"
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
)

// Structural is implemented by values of other packages that equal? looks inside, such as
// hash tables and transparent structures. Any other foreign value equals only itself.
type Structural interface {
	// EqualTo compares with a value of any type, using equal for the parts.
	EqualTo(other Value, equal func(a, b Value) bool) bool
	// HashWith combines the hashes of the parts, so that equal values hash alike.
	HashWith(hash func(Value) uint32) uint32
}

// Eqv is Racket's eqv?: identity, except that numbers compare by exactness and value.
func Eqv(a, b Value) bool {
	switch a := a.(type) {
	case float64:
		b, ok := b.(float64)
		return ok && (math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b))
	case *big.Int:
		b, ok := b.(*big.Int)
		return ok && a.Cmp(b) == 0
	case *big.Rat:
		b, ok := b.(*big.Rat)
		return ok && a.Cmp(b) == 0
	case *Complex:
		b, ok := b.(*Complex)
		return ok && Eqv(a.Real, b.Real) && Eqv(a.Imag, b.Imag)
	}
	return a == b
}

// Equal is Racket's equal?.
func Equal(a, b Value) bool { return equal(a, b, 0) }

func equal(a, b Value, depth limit.Depth) bool {
	if depth.Full() {
		return equalOnNewStack(a, b)
	}
	for {
		switch x := a.(type) {
		case *Symbol:
			y, _ := b.(*Symbol)
			return x == y
		case int:
			y, ok := b.(int)
			return ok && x == y
		case Empty:
			return IsNull(b)
		case *Pair:
			y, ok := b.(*Pair)
			if x == y {
				return true
			}
			if !ok || x.hash != y.hash && x.hash != 0 && y.hash != 0 || !equal(x.Car, y.Car, depth+1) {
				return false
			}
			a, b = x.Cdr, y.Cdr
		default:
			return equalOther(a, b, depth)
		}
	}
}

func equalOnNewStack(a, b Value) bool {
	return limit.OnNewStack(func() bool { return equal(a, b, 0) })
}

func equalOther(a, b Value, depth limit.Depth) bool {
	if Eqv(a, b) {
		return true
	}
	switch a := a.(type) {
	case Hole:
		_, ok := b.(Hole)
		return ok
	case *String:
		b, ok := b.(*String)
		return ok && slices.Equal(a.Runes, b.Runes)
	case *Bytes:
		b, ok := b.(*Bytes)
		return ok && bytes.Equal(a.Data, b.Data)
	case *Box:
		b, ok := b.(*Box)
		return ok && equal(a.Value, b.Value, depth+1)
	case *Vector:
		b, ok := b.(*Vector)
		return ok && slices.EqualFunc(a.Items, b.Items, func(x, y Value) bool { return equal(x, y, depth+1) })
	case Structural:
		return a.EqualTo(b, func(x, y Value) bool { return equal(x, y, depth+1) })
	}
	return false
}
