package table

// Racket iterates over a mutable table bucket by bucket. A store has no such buckets, but it keeps
// what decides their order, and sorts its entries when a traversal starts. There are a power of two
// of buckets. A new key goes to the front of its own, and each resizing reverses them all, so a
// bucket holds the keys that have seen an even number of resizings, newest first, and then the
// others, oldest first.

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

const (
	leastBuckets = 8

	// maxArranged bounds the sorting that a program pays for each time it adds a key and then asks for the first.
	maxArranged = 512
)

// A history is how a table of Racket's would have grown and shrunk.
type history struct {
	doublings uint8
	reversed  bool   // by an odd number of resizings
	serial    uint32 // of the latest key
}

func (h *history) buckets() int { return leastBuckets << h.doublings }

// A stamp is twice a key's serial number, plus one if the buckets were reversed when it came.
type stamp uint32

func (h *history) parity() stamp {
	if h.reversed {
		return 1
	}
	return 0
}

// added records a new key, with which the table has the given size.
func (h *history) added(size int) stamp {
	h.serial++
	mark := stamp(2*h.serial) + h.parity()
	if size > h.buckets() {
		h.doublings, h.reversed = h.doublings+1, !h.reversed
	}
	return mark
}

func (h *history) removed(size int) {
	if h.doublings > 0 && size < h.buckets()/2 {
		h.doublings, h.reversed = h.doublings-1, !h.reversed
	}
}

// bucketCode returns the code by which Racket places a key, if that is known and the same in every run.
func bucketCode(kind Kind, key term.Value) (code uint64, known bool) {
	if n, ok := key.(int); ok {
		code, known = uint64(max(n, ^n)), true
	} else if kind == Equal {
		code, known = trieCode(kind, key)
	}
	code ^= code >> 32
	code ^= code >> 16
	return code ^ code>>8, known
}

// inBucketOrder returns the live slots in Racket's order, or else in that of their insertion.
func (s *store) inBucketOrder(kind Kind) []slot {
	type placed struct {
		slot
		bucket, rank int
	}
	live := slices.DeleteFunc(slices.Clone(s.slots), func(at slot) bool { return at.Key == nil })
	if s.arranged || len(live) > maxArranged {
		return live
	}
	places := make([]placed, len(live))
	for i, at := range live {
		code, known := bucketCode(kind, at.Key)
		if !known {
			return live
		}
		places[i] = placed{at, int(code) & (s.buckets() - 1), int(at.stamp)}
		if at.stamp&1 == s.parity() {
			places[i].rank = -int(at.stamp)
		}
	}
	slices.SortFunc(places, func(a, b placed) int { return cmp.Or(cmp.Compare(a.bucket, b.bucket), cmp.Compare(a.rank, b.rank)) })
	for i, place := range places {
		live[i] = place.slot
	}
	return live
}

// arrange puts the slots themselves in order, so that positions follow it.
func (s *store) arrange(kind Kind) {
	if !s.arranged && s.live <= maxArranged {
		s.slots = s.inBucketOrder(kind)
		s.rebuild()
	}
	s.arranged = true // even if too large, or removals could let a nested traversal move the slots
}
