package table

import (
	"hash/maphash"

	"github.com/reduct-lang/reduct/internal/term"
)

// trieCode returns the code that places a key in a persistent table, and reports whether it is
// the same in every run. For common keys it is what Racket's equal-hash-code answers.
func trieCode(kind Kind, key term.Value) (code uint64, repeatable bool) {
	if code, ok := atomCode(key); ok {
		return code & codeMask, true
	}
	if kind == Always {
		return uint64(AlwaysCode(key)), false
	} else if kind != Equal {
		return uint64(IdentityCode(key)), term.IsNumber(key)
	}
	c := coder{budget: codeBudget, repeatable: true}
	if code = c.code(key); c.budget < 0 {
		return uint64(term.Hash(key)), false
	}
	return code & codeMask, c.repeatable
}

// Code returns a code on which equal values agree, for equal-hash-code.
func Code(v term.Value) int {
	code, _ := trieCode(Equal, v)
	return int(code)
}

var identitySeed = maphash.MakeSeed()

// IdentityCode returns a code on which eqv values agree.
func IdentityCode(v term.Value) uint32 {
	switch v.(type) {
	case *term.Pair, *term.String, *term.Bytes, *term.Vector, *term.Box, *term.Proxy, term.Structural:
		return uint32(maphash.Comparable(identitySeed, v))
	}
	return term.Hash(v)
}

const (
	codeBits = 60
	codeMask = 1<<codeBits - 1

	// codeBudget bounds the parts of a key that are visited at each look-up. A larger key uses
	// the code that its pairs cache.
	codeBudget = 128
)

// fold mixes a part into a code, in the 61 bits of one of Racket's fixnums.
func fold(code, part uint64) uint64 {
	code = (code + (code+part)<<10) & (1<<(codeBits+1) - 1)
	return code ^ code>>6
}

func atomCode(v term.Value) (code uint64, ok bool) {
	switch v := v.(type) {
	case *term.Symbol:
		return symbolCode(v), true
	case int:
		return uint64(v) & codeMask, true
	case term.Char:
		return uint64(v), true
	case term.Empty:
		return 212586786, true
	case bool:
		if v {
			return 181272864, true
		}
		return 212853025, true
	case *term.Keyword, float64, term.Hole, term.Void:
		return uint64(term.Hash(v)), true
	}
	return 0, false
}

func symbolCode(s *term.Symbol) uint64 {
	if s.ID() == 0 {
		return uint64(s.Hash())
	}
	name, code := s.Name(), uint64(401887359)
	for range name {
		code++
	}
	for _, r := range name {
		code = (code + uint64(r)) * 1025
		code ^= code >> 6
	}
	return code & codeMask
}

type coder struct {
	budget     int
	repeatable bool
}

func (c *coder) code(v term.Value) (code uint64) {
	for p, ok := v.(*term.Pair); ok && c.budget >= 0; p, ok = v.(*term.Pair) {
		c.budget--
		code, v = fold(code+c.code(p.Car), 1), p.Cdr
	}
	if c.budget < 0 {
		return 0
	}
	if tail, ok := atomCode(v); ok {
		return code + tail
	}
	if s, ok := v.(*term.String); ok {
		tail := uint64(523658599)
		for _, r := range s.Runes {
			tail = fold(tail, uint64(r))
		}
		return code + tail&codeMask
	}
	c.repeatable = false
	return code + uint64(term.Hash(v))
}
