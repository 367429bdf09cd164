package vm

import "unsafe"

// An integerSlab holds the words that integers in interfaces point to. Go allocates one for each
// integer above 255, which is most of the cost of arithmetic, so the machine allocates many at
// once. One live integer keeps its whole slab alive, which is why a slab is small.
type integerSlab struct {
	words *[16]int
	left  int
}

// integer returns n as a Value.
func (s *integerSlab) integer(n int) Value {
	if uint(n) < 256 {
		return n
	}
	if s.left == 0 {
		s.words = new([16]int)
		s.left = len(s.words)
	}
	s.left--
	s.words[s.left] = n
	var v Value = 0
	(*[2]unsafe.Pointer)(unsafe.Pointer(&v))[1] = unsafe.Pointer(&s.words[s.left]) // an interface is a type and a pointer
	return v
}
