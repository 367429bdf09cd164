package term

import (
	"hash/maphash"
	"math"
	"math/big"

	"github.com/reduct-lang/reduct/internal/limit"
)

// Hash returns a code on which equal values agree. For data it is the same in every run.
//
// A pair caches its code, so hashing a term costs only its new pairs. A pair with a mutable
// value below it caches nothing, since that code may change.
func Hash(v Value) uint32 {
	if p, ok := v.(*Pair); ok && p.hash != 0 {
		return p.hash
	}
	code, _ := hash(v, 0)
	return code
}

// hash also reports whether the code is stable.
func hash(v Value, depth limit.Depth) (code uint32, stable bool) {
	switch v := v.(type) {
	case *Symbol:
		return v.hash, true
	case Empty:
		return 1, true
	case int:
		return Mix(uint32(v), uint32(uint64(v)>>32)), true
	case *Pair:
		if v.hash != 0 {
			return v.hash, true
		}
		if depth.Full() {
			return hashOnNewStack(v)
		}
		car, carStable := hash(v.Car, depth+1)
		cdr, cdrStable := hash(v.Cdr, depth+1)
		code = Mix(car, cdr) | 1<<31
		if carStable && cdrStable {
			v.hash = code
		}
		return code, v.hash != 0
	}
	return hashOther(v, depth)
}

func hashOnNewStack(v Value) (code uint32, stable bool) {
	code = limit.OnNewStack(func() (code uint32) {
		code, stable = hash(v, 0)
		return code
	})
	return code, stable
}

var identitySeed = maphash.MakeSeed()

func hashOther(v Value, depth limit.Depth) (code uint32, stable bool) {
	part := func(v Value) uint32 {
		if depth.Full() {
			code, _ := hashOnNewStack(v)
			return code
		}
		code, _ := hash(v, depth+1)
		return code
	}
	switch v := v.(type) {
	case bool:
		if v {
			return 2, true
		}
		return 3, true
	case Hole:
		return 4, true
	case Void:
		return 5, true
	case Char:
		return Mix(6, uint32(v)), true
	case *Keyword:
		return Mix(7, v.hash), true
	case float64:
		if math.IsNaN(v) {
			return 8, true
		}
		bits := math.Float64bits(v)
		return Mix(uint32(bits>>32), uint32(bits)), true
	case *big.Int:
		return hashText(v.Bytes()), true
	case *big.Rat:
		return Mix(hashText(v.Num().Bytes()), hashText(v.Denom().Bytes())), true
	case *Complex:
		return Mix(part(v.Real), part(v.Imag)), true
	case *String:
		code = 9
		for _, r := range v.Runes {
			code = Mix(code, uint32(r))
		}
		return code, v.Immutable
	case *Bytes:
		return hashText(v.Data), v.Immutable
	case *Box:
		return Mix(10, part(v.Value)), false
	case *Vector:
		code = 11
		for _, item := range v.Items {
			code = Mix(code, part(item))
		}
		return code, false
	case Structural:
		return v.HashWith(part), false
	}
	return uint32(maphash.Comparable(identitySeed, v)), true
}

// Mix combines two hash codes; their order matters.
func Mix(a, b uint32) uint32 {
	x := (uint64(a)<<32 | uint64(b)) + 0x9E3779B97F4A7C15
	x = (x ^ x>>31) * 0xD6E8FEB86659FD93
	return uint32(x>>32) ^ uint32(x)>>7
}

// hashText is FNV-1a with a final mix.
func hashText[T string | []byte](text T) uint32 {
	code := uint32(2166136261)
	for i := range len(text) {
		code = (code ^ uint32(text[i])) * 16777619
	}
	return Mix(code, uint32(len(text)))
}
