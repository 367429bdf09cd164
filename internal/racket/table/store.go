package table

import (
	"math/bits"
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// A store is a mutable table: its entries, to which a new one is appended, and an open-addressed index
// into them. A deleted entry stays as a gap, with a nil key, until the index is next rebuilt.
type store struct {
	slots []slot
	index []int32 // 1 + a position in slots, or 0; a power of two long, and at most half full
	live  int

	history
	arranged bool // no key has been added since arrange
}

type slot struct {
	Entry
	code  uint32
	stamp stamp
}

func storeCode(kind Kind, key term.Value) uint32 {
	switch kind {
	case Equal:
		return term.Hash(key)
	case Always:
		return AlwaysCode(key)
	}
	return IdentityCode(key)
}

// find returns key's slot, or nil.
func (s *store) find(kind Kind, key term.Value, code uint32) *slot {
	if s.live == 0 {
		return nil
	}
	mask := uint32(len(s.index) - 1)
	for i := code & mask; s.index[i] != 0; i = (i + 1) & mask {
		if at := &s.slots[s.index[i]-1]; at.code == code && at.Key != nil && kind.same(at.Key, key) {
			return at
		}
	}
	return nil
}

func (s *store) get(kind Kind, key term.Value) term.Value {
	if at := s.find(kind, key, storeCode(kind, key)); at != nil {
		return at.Value
	}
	return nil
}

func (s *store) put(kind Kind, key, value term.Value) {
	code := storeCode(kind, key)
	if at := s.find(kind, key, code); at != nil {
		at.Value = value
		return
	}
	if 2*len(s.slots) >= len(s.index) {
		s.rebuild()
	}
	s.slots = append(s.slots, slot{Entry{key, value}, code, s.added(s.live + 1)})
	s.link(len(s.slots) - 1)
	s.live, s.arranged = s.live+1, false
}

func (s *store) link(position int) {
	mask := uint32(len(s.index) - 1)
	i := s.slots[position].code & mask
	for s.index[i] != 0 {
		i = (i + 1) & mask
	}
	s.index[i] = int32(position + 1)
}

func (s *store) rebuild() {
	s.slots = slices.DeleteFunc(s.slots, func(at slot) bool { return at.Key == nil })
	s.index = make([]int32, 1<<bits.Len(uint(3*s.live+7)))
	for position := range s.slots {
		s.link(position)
	}
}

func (s *store) delete(kind Kind, key term.Value) {
	if at := s.find(kind, key, storeCode(kind, key)); at != nil {
		at.Entry = Entry{}
		s.live--
		s.removed(s.live)
	}
}

func (s *store) next(kind Kind, from int) (e Entry, at int) {
	if from == 0 {
		s.arrange(kind)
	}
	for at = from; at < len(s.slots); at++ {
		if s.slots[at].Key != nil {
			return s.slots[at].Entry, at
		}
	}
	return Entry{}, -1
}

func (s *store) entries(kind Kind) []Entry {
	entries := make([]Entry, 0, s.live)
	for _, at := range s.inBucketOrder(kind) {
		entries = append(entries, at.Entry)
	}
	return entries
}
