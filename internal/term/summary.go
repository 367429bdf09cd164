package term

import (
	"sync/atomic"

	"github.com/reduct-lang/reduct/internal/limit"
)

// A Summary says in one word what a term holds, so that substitution and plugging can pass over
// whole subtrees. Each symbol has one bit, which it may share with others: two terms whose
// summaries share no symbol bit share no symbol. The flags are exact.
type Summary uint64

// The flags of a Summary, and the mask of its symbol bits.
const (
	summarized Summary = 1 << (63 - iota)
	Improper           // the term is a list with a dot, or an atom other than the empty list
	HasOpenHole
	HasHiddenHole
	Numbered // a symbol in it ends in a digit
	Marked   // see SetMarked

	HasHole            = HasOpenHole | HasHiddenHole
	SymbolBits Summary = 1<<(namedBits+freshBits) - 1
)

// Fresh symbols are many and short-lived, so they get bits of their own and crowd out no others.
const namedBits, freshBits = 42, 16

// symbolsSummarized deals out bits in turn, so the first symbols to need one share none.
var symbolsSummarized atomic.Uint64

// Bit returns the symbol's bit in a Summary.
func (s *Symbol) Bit() Summary {
	if bit := s.bit.Load(); bit != 0 {
		return Summary(bit)
	}
	return s.dealBit()
}

func (s *Symbol) dealBit() Summary {
	if s.base != nil {
		return 1 << (namedBits + s.serial%freshBits)
	}
	s.bit.CompareAndSwap(0, 1<<(symbolsSummarized.Add(1)%namedBits))
	return Summary(s.bit.Load())
}

// Summarize returns the summary of v. It looks inside pairs only, and costs only the new ones.
func Summarize(v Value) Summary {
	if p, ok := v.(*Pair); ok && p.summary != 0 {
		return p.summary
	}
	return summarize(v, 0)
}

// Summary is Summarize for a term known to be a pair.
func (p *Pair) Summary() Summary {
	if p.summary != 0 {
		return p.summary
	}
	return summarize(p, 0)
}

// SetMarked notes that the binders in p have fresh names. It is a hint: only spellings depend on it.
func (p *Pair) SetMarked() { p.summary = p.Summary() | Marked }

func summarize(v Value, depth limit.Depth) Summary {
	switch v := v.(type) {
	case *Pair:
		if v.summary == 0 {
			if depth.Full() {
				return summarizeOnNewStack(v)
			}
			v.summary = (summarize(v.Car, depth+1)&^Improper|summarize(v.Cdr, depth+1))&^Marked | summarized
		}
		return v.summary
	case *Symbol:
		if n := len(v.name); n > 0 && v.name[n-1]-'0' < 10 {
			return v.Bit() | Improper | Numbered
		}
		return v.Bit() | Improper
	case Empty:
		return 0
	case Hole:
		if v == OpenHole {
			return HasOpenHole | Improper
		}
		return HasHiddenHole | Improper
	}
	return Improper
}

func summarizeOnNewStack(p *Pair) Summary {
	return limit.OnNewStack(func() Summary { return summarize(p, 0) })
}
