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
	code, quality := hash(v, 0, containerDepth)
	if quality == tooDeep {
		return 0
	}
	return code
}

// containerDepth bounds the nesting of containers other than pairs. All deeper values, and so all
// cyclic ones, have one code.
const containerDepth = 500

// A quality says how far a code can be trusted. That of a whole is the worst of its parts'.
type quality uint8

const (
	stable quality = iota
	unstable
	tooDeep
)

// hash may enter room more containers.
func hash(v Value, depth limit.Depth, room int32) (uint32, quality) {
	switch v := v.(type) {
	case *Symbol:
		return v.hash, stable
	case Empty:
		return 1, stable
	case int:
		return Mix(uint32(v), uint32(uint64(v)>>32)), stable
	case *Pair:
		if v.hash != 0 {
			return v.hash, stable
		}
		if depth.Full() {
			return hashOnNewStack(v, room)
		}
		car, carQuality := hash(v.Car, depth+1, room)
		if carQuality == tooDeep {
			return 0, tooDeep
		}
		cdr, cdrQuality := hash(v.Cdr, depth+1, room)
		code, worst := Mix(car, cdr)|1<<31, max(carQuality, cdrQuality)
		if worst == stable {
			v.hash = code
		}
		return code, worst
	case *String:
		code := uint32(9)
		for _, r := range v.Runes {
			code = Mix(code, uint32(r))
		}
		return code, qualityOf(v.Immutable)
	case *Bytes:
		return hashText(v.Data), qualityOf(v.Immutable)
	case *Box, *Vector, *Proxy, Structural:
		return hashContainer(v, depth, room)
	}
	return hashAtom(v), stable
}

func qualityOf(immutable bool) quality {
	if immutable {
		return stable
	}
	return unstable
}

func hashOnNewStack(v Value, room int32) (uint32, quality) {
	var q quality
	code := limit.OnNewStack(func() (code uint32) {
		code, q = hash(v, 0, room)
		return code
	})
	return code, q
}

func hashContainer(v Value, depth limit.Depth, room int32) (uint32, quality) {
	if room == 0 {
		return 0, tooDeep
	}
	worst := unstable
	part := func(v Value) uint32 {
		if worst == tooDeep {
			return 0
		}
		code, q := hash(v, depth+1, room-1)
		worst = max(worst, q)
		return code
	}
	code := uint32(10)
	switch v := Through(v).(type) {
	case *Box:
		code = Mix(code, part(v.Value))
	case *Vector:
		for _, item := range v.Items {
			code = Mix(code+1, part(item))
		}
	case Structural:
		code = v.HashWith(part)
	default: // a procedure, through its proxy
		return hash(v, depth, room)
	}
	return code, worst
}

var identitySeed = maphash.MakeSeed()

func hashAtom(v Value) uint32 {
	switch v := v.(type) {
	case bool:
		if v {
			return 2
		}
		return 3
	case Hole:
		return 4
	case Void:
		return 5
	case Char:
		return Mix(6, uint32(v))
	case *Keyword:
		return Mix(7, v.hash)
	case float64:
		if math.IsNaN(v) {
			return 8
		}
		bits := math.Float64bits(v)
		return Mix(uint32(bits>>32), uint32(bits))
	case *big.Int:
		return hashText(v.Bytes())
	case *big.Rat:
		return Mix(hashText(v.Num().Bytes()), hashText(v.Denom().Bytes()))
	case *Complex:
		return Mix(Hash(v.Real), Hash(v.Imag))
	}
	return uint32(maphash.Comparable(identitySeed, v))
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
