package egison

// Taking a collection apart must not copy it. If cons built the other elements of a multiset for
// each element that it chose, a search through n² pairs would take n³ steps. So a part of a
// collection is a cursor into the whole, with the positions that it leaves out, and becomes a
// list only if an expression asks for it.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// A cursor is a place in a list or stream, and stands for the elements from there on. For (b d)
// in (a b c d e) it may be {rest: (b c d e), at: 1, end: 4, omitted: [2]}. Copies are independent.
type cursor struct {
	rest    term.Value
	at      int   // the position of the first element of rest
	end     int   // the position at which to stop, or unbounded
	omitted []int // ascending, none below at; never modified
}

const unbounded = -1

// A part is a cursor as a target.
type part struct {
	cursor
	value term.Value // what concrete has made of it
}

func start(collection term.Value) cursor { return cursor{rest: collection, end: unbounded} }

// open returns a cursor for v, and reports whether v is a collection.
func open(h Host, v term.Value) (cursor, bool) {
	switch v := v.(type) {
	case *part:
		return v.cursor, true
	case *term.Pair:
		return start(v), term.Summarize(v)&term.Improper == 0
	}
	return start(v), term.IsNull(v) || h.IsStream(v)
}

// next moves past the next element and returns it, or returns nil at the end.
func (c *cursor) next(h Host) term.Value {
	for c.at != c.end {
		var first, rest term.Value
		if pair, ok := c.rest.(*term.Pair); ok {
			first, rest = pair.Car, pair.Cdr
		} else if !term.IsNull(c.rest) {
			h.Poll()
			first, rest = h.Uncons(c.rest)
		}
		if first == nil {
			break
		}
		c.rest = rest
		if c.at++; len(c.omitted) == 0 || c.omitted[0] != c.at-1 {
			return first
		}
		c.omitted = c.omitted[1:]
	}
	return nil
}

func (c cursor) empty(h Host) bool { return c.next(h) == nil }

func (c cursor) elements(h Host) []term.Value {
	var all []term.Value
	for v := c.next(h); v != nil; v = c.next(h) {
		all = append(all, v)
	}
	return all
}

// before returns the elements of c that a later cursor has passed.
func (c cursor) before(later cursor) cursor {
	c.end = later.at
	return c
}

// omit leaves out the element at a position.
func (c cursor) omit(position int) cursor {
	i, _ := slices.BinarySearch(c.omitted, position)
	c.omitted = slices.Concat(c.omitted[:i], []int{position}, c.omitted[i:])
	return c
}

// without leaves out the element that a later cursor has just returned.
func (c cursor) without(later cursor) cursor {
	if skipped := len(c.omitted) - len(later.omitted); later.at-c.at == skipped+1 {
		return later // it was the first
	}
	return c.omit(later.at - 1)
}

func (c cursor) target() term.Value {
	if c.end == unbounded && len(c.omitted) == 0 {
		return c.rest
	}
	return &part{cursor: c}
}

// concrete returns a target as a value of the host. A part that ends in a stream is a stream.
func concrete(h Host, target term.Value) term.Value {
	p, ok := target.(*part)
	if !ok {
		return target
	}
	if p.value == nil {
		p.value = p.cursor.build(h)
	}
	return p.value
}

func (c cursor) build(h Host) term.Value {
	if c.end != unbounded {
		return term.List(c.elements(h)...)
	}
	if h.IsStream(c.rest) {
		return h.Stream(c.next)
	}
	var front term.Builder
	for len(c.omitted) > 0 {
		v := c.next(h)
		if v == nil {
			break
		}
		front.Add(v)
	}
	return front.Onto(c.rest)
}
