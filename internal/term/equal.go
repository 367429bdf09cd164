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
func Equal(a, b Value) bool { return equal(a, b, 0, nil) }

func equal(a, b Value, depth limit.Depth, cycles *cycleCheck) bool {
	if depth.Full() {
		return equalOnNewStack(a, b, cycles)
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
			if !ok || x.hash != y.hash && x.hash != 0 && y.hash != 0 || !equal(x.Car, y.Car, depth+1, cycles) {
				return false
			}
			a, b = x.Cdr, y.Cdr
		default:
			return equalOther(a, b, depth, cycles)
		}
	}
}

func equalOnNewStack(a, b Value, cycles *cycleCheck) bool {
	return limit.OnNewStack(func() bool { return equal(a, b, 0, cycles) })
}

func equalOther(a, b Value, depth limit.Depth, cycles *cycleCheck) bool {
	if Eqv(a, b) {
		return true
	}
	switch x := a.(type) {
	case Hole:
		_, ok := b.(Hole)
		return ok
	case *String:
		y, ok := b.(*String)
		return ok && slices.Equal(x.Runes, y.Runes)
	case *Bytes:
		y, ok := b.(*Bytes)
		return ok && bytes.Equal(x.Data, y.Data)
	case *Box, *Vector, *Proxy, Structural:
		if cycles == nil {
			cycles = new(cycleCheck)
		}
		return cycles.equal(a, b, depth)
	}
	return a == Unwrapped(b) // a procedure equals its proxies
}

// A cycleCheck ends the comparison of cyclic values. Every cycle passes through a container other
// than a pair. Once many have been compared, two that meet again count as equal.
type cycleCheck struct {
	compared int
	assumed  map[[2]Value]bool
}

// uncheckedContainers lets the usual comparison do without a table.
const uncheckedContainers = 1000

func (c *cycleCheck) equal(a, b Value, depth limit.Depth) (same bool) {
	if c.compared++; c.compared > uncheckedContainers {
		both := [2]Value{a, b}
		if c.assumed[both] {
			return true
		} else if c.assumed == nil {
			c.assumed = map[[2]Value]bool{}
		}
		c.assumed[both] = true
		defer func() { c.assumed[both] = same }()
	}
	parts := func(x, y Value) bool { return equal(x, y, depth+1, c) }
	a, b = Through(a), Through(b)
	switch a := a.(type) {
	case *Box:
		b, ok := b.(*Box)
		return ok && parts(a.Value, b.Value)
	case *Vector:
		b, ok := b.(*Vector)
		return ok && slices.EqualFunc(a.Items, b.Items, parts)
	case Structural:
		return a.EqualTo(b, parts)
	}
	return a == b
}
