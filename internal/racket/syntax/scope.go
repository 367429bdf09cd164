package syntax

import (
	"iter"

	"github.com/reduct-lang/reduct/internal/term"
)

// A Scope stands for one binding form or one macro step.
type Scope struct {
	id uint64

	// Bindings belongs to the expander, which files each binding under the newest scope of its set.
	Bindings any
}

// A ScopeSource makes scopes. Scopes of different sources must not meet in one set.
type ScopeSource struct{ last uint64 }

// New returns a scope that is newer than all before it.
func (src *ScopeSource) New() *Scope {
	src.last++
	return &Scope{id: src.last}
}

// Scopes is an immutable set, held as a list with the newest scope first, so that entering a
// binding form shares the rest. nil is the empty set.
type Scopes struct {
	first *Scope
	rest  *Scopes
	size  int
}

// Len returns the number of scopes.
func (set *Scopes) Len() int {
	if set == nil {
		return 0
	}
	return set.size
}

// Newest returns the newest scope of a set that is not empty.
func (set *Scopes) Newest() *Scope { return set.first }

// All iterates from the newest scope to the oldest.
func (set *Scopes) All() iter.Seq[*Scope] {
	return func(yield func(*Scope) bool) {
		for s := set; s != nil && yield(s.first); s = s.rest {
		}
	}
}

func (set *Scopes) push(scope *Scope) *Scopes { return &Scopes{scope, set, set.Len() + 1} }

// With returns the set with scope added.
func (set *Scopes) With(scope *Scope) *Scopes { return set.apply(&change{scope: scope, op: add}) }

// Has reports whether scope is in the set.
func (set *Scopes) Has(scope *Scope) bool {
	for set != nil && set.first.id > scope.id {
		set = set.rest
	}
	return set != nil && set.first == scope
}

// SubsetOf reports whether other has every scope of set.
func (set *Scopes) SubsetOf(other *Scopes) bool {
	for ; set != nil && set != other; other = other.rest {
		if set.size > other.Len() || set.first.id > other.first.id {
			return false
		}
		if set.first == other.first {
			set = set.rest
		}
	}
	return true
}

// Equal reports whether two sets have the same scopes.
func (set *Scopes) Equal(other *Scopes) bool { return set.Len() == other.Len() && set.SubsetOf(other) }

type operation uint8

const (
	add operation = iota
	remove
	flip
)

// A change is a list of operations on distinct scopes, newest first. Changing a tree costs
// O(1): the change waits at the root, and moves down a level each time E is called.
type change struct {
	scope *Scope
	op    operation
	next  *change
}

func (set *Scopes) apply(c *change) *Scopes {
	if c == nil {
		return set
	}
	if set != nil && set.first.id > c.scope.id {
		if rest := set.rest.apply(c); rest != set.rest {
			return rest.push(set.first)
		}
		return set
	}
	if set == nil || set.first != c.scope {
		if c.op == remove {
			return set.apply(c.next)
		}
		return set.apply(c.next).push(c.scope)
	}
	rest := set.rest.apply(c.next)
	switch {
	case c.op != add:
		return rest
	case rest == set.rest:
		return set
	}
	return rest.push(c.scope)
}

// then returns the change that does c and then later.
func (c *change) then(later *change) *change {
	switch {
	case c == nil:
		return later
	case later == nil:
		return c
	case c.scope.id > later.scope.id:
		return &change{c.scope, c.op, c.next.then(later)}
	case c.scope != later.scope:
		return &change{later.scope, later.op, c.then(later.next)}
	}
	rest, op := c.next.then(later.next), later.op
	if op == flip {
		switch c.op {
		case flip:
			return rest
		case add:
			op = remove
		case remove:
			op = add
		}
	}
	return &change{c.scope, op, rest}
}

func (s *Syntax) changed(c *change, scopes *Scopes) *Syntax {
	result := *s
	result.scopes = scopes
	if isCompound(s.datum) {
		if s.pending == nil {
			result.before = s.scopes
		}
		result.pending = s.pending.then(c)
	}
	return &result
}

func (s *Syntax) propagate() {
	// A part nearly always has the set that s had, or else that of its neighbour.
	before, after := s.before, s.scopes
	s.datum = mapParts(s.datum, func(v term.Value) term.Value {
		part, ok := v.(*Syntax)
		if !ok {
			return v
		}
		if part.scopes == s.before {
			return part.changed(s.pending, s.scopes)
		} else if part.scopes != before {
			before, after = part.scopes, part.scopes.apply(s.pending)
		}
		return part.changed(s.pending, after)
	})
	s.pending = nil
}

func (s *Syntax) with(scope *Scope, op operation) *Syntax {
	c := &change{scope: scope, op: op}
	return s.changed(c, s.scopes.apply(c))
}

// Scopes returns the scopes of s itself.
func (s *Syntax) Scopes() *Scopes { return s.scopes }

// Add returns s with scope added throughout.
func (s *Syntax) Add(scope *Scope) *Syntax { return s.with(scope, add) }

// Remove returns s with scope removed throughout.
func (s *Syntax) Remove(scope *Scope) *Syntax { return s.with(scope, remove) }

// Flip returns s with scope added where it was absent, and removed where it was present.
func (s *Syntax) Flip(scope *Scope) *Syntax { return s.with(scope, flip) }

// Identifier returns an identifier with exactly the given scopes.
func Identifier(name *term.Symbol, scopes *Scopes) *Syntax {
	return &Syntax{datum: name, scopes: scopes}
}

// SameBinder is bound-identifier=?: whether binding one identifier would capture the other.
func SameBinder(a, b *Syntax) bool { return a.Symbol() == b.Symbol() && a.scopes.Equal(b.scopes) }
