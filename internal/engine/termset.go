package engine

import "github.com/reduct-lang/reduct/internal/term"

// A termSet is a hash set that keeps its terms in order, and can drop the latest.
type termSet struct {
	hash  func(term.Value) uint32
	equal func(a, b term.Value) bool

	members []member
	buckets []int32 // one more than the index of the latest member with that hash
}

type member struct {
	term    term.Value
	hash    uint32
	earlier int32 // in the same bucket, counted as in buckets
}

// add returns the index of the member equal to t, and whether t has just become that.
func (s *termSet) add(t term.Value) (index int, added bool) {
	hash := s.hash(t)
	if i := s.lookup(t, hash); i >= 0 {
		return i, false
	}
	if len(s.members) >= len(s.buckets) {
		s.buckets = make([]int32, max(8, 4*len(s.buckets)))
		for i := range s.members {
			s.link(i)
		}
	}
	s.members = append(s.members, member{term: t, hash: hash})
	s.link(len(s.members) - 1)
	return len(s.members) - 1, true
}

func (s *termSet) addAll(other *termSet) {
	for _, m := range other.members {
		s.add(m.term)
	}
}

func (s *termSet) bucket(hash uint32) *int32 { return &s.buckets[int(hash)&(len(s.buckets)-1)] }

func (s *termSet) link(i int) {
	bucket := s.bucket(s.members[i].hash)
	s.members[i].earlier, *bucket = *bucket, int32(i+1)
}

func (s *termSet) lookup(t term.Value, hash uint32) int {
	if len(s.members) == 0 {
		return -1
	}
	for i := *s.bucket(hash); i != 0; i = s.members[i-1].earlier {
		if m := &s.members[i-1]; m.hash == hash && s.equal(m.term, t) {
			return int(i - 1)
		}
	}
	return -1
}

func (s *termSet) has(t term.Value) bool { return s.lookup(t, s.hash(t)) >= 0 }

// truncate drops all but the first n members.
func (s *termSet) truncate(n int) {
	for i := len(s.members) - 1; i >= n; i-- {
		*s.bucket(s.members[i].hash) = s.members[i].earlier
	}
	clear(s.members[n:])
	s.members = s.members[:n]
}

func (s *termSet) terms() []term.Value {
	terms := make([]term.Value, len(s.members))
	for i, m := range s.members {
		terms[i] = m.term
	}
	return terms
}
