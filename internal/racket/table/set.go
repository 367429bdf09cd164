package table

import (
	"iter"

	"github.com/reduct-lang/reduct/internal/term"
)

// A Set is a table in which only the keys matter.
type Set Hash

// NewSet returns a persistent set of the items.
func NewSet(kind Kind, items ...term.Value) *Set {
	s := (*Set)(New(kind))
	for _, item := range items {
		s = s.Add(item)
	}
	return s
}

// NewMutableSet returns an empty mutable set.
func NewMutableSet(kind Kind) *Set { return (*Set)(NewMutable(kind)) }

// Table returns the same object as a table whose values are all true.
func (s *Set) Table() *Hash { return (*Hash)(s) }

// Mutable reports whether s changes in place.
func (s *Set) Mutable() bool { return s.mutable != nil }

// Len returns the number of members.
func (s *Set) Len() int { return s.Table().Len() }

// Has reports whether v is a member.
func (s *Set) Has(v term.Value) bool { return s.Table().Get(v) != nil }

// Add returns the set with v in it. That is s itself, changed, if s is mutable.
func (s *Set) Add(v term.Value) *Set { return (*Set)(s.Table().Add(v, true)) }

// Remove returns the set without v. That is s itself, changed, if s is mutable.
func (s *Set) Remove(v term.Value) *Set {
	if s.mutable == nil {
		return (*Set)(s.Table().Without(v))
	}
	s.Table().Delete(v)
	return s
}

// All iterates over the members in the order of Racket's for loops.
func (s *Set) All() iter.Seq[term.Value] {
	return func(yield func(term.Value) bool) {
		for v := range s.Table().All() {
			if !yield(v) {
				return
			}
		}
	}
}

// EqualTo implements term.Structural.
func (s *Set) EqualTo(other term.Value, equal func(a, b term.Value) bool) bool {
	t, ok := other.(*Set)
	return ok && s.Table().EqualTo(t.Table(), equal)
}

// HashWith implements term.Structural.
func (s *Set) HashWith(hash func(term.Value) uint32) uint32 { return s.Table().HashWith(hash) + 1 }

// Shape implements term.Compound.
func (s *Set) Shape() term.Shape {
	name := "set" + s.Kind.Suffix()
	if s.Weak {
		name = "weak-" + name
	} else if s.mutable != nil {
		name = "mutable-" + name
	}
	members := make([]term.Value, 0, s.Len())
	for v := range s.All() {
		members = append(members, v)
	}
	return term.Shape{Open: "#<" + name + ":", Spaced: true, Close: ">", Parts: members, Constructor: name}
}
