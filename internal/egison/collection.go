package egison

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// A Kind says what counts in a collection.
type Kind uint8

// The kinds of collection.
const (
	List     Kind = iota // order and repetition
	Multiset             // repetition
	Set                  // neither
)

// Of returns the matcher for collections whose elements are matched by element. It knows (nil),
// (cons p q) and (join p q).
func (k Kind) Of(element Matcher) Matcher { return &collection{k, element} }

type collection struct {
	kind    Kind
	element Matcher
}

func (*collection) String() string { return "#<matcher>" }

func (m *collection) step(s *Search, from state) {
	var decompose func(*Search, state, cursor)
	switch p := from.top.pattern.(type) {
	case *Value:
		decompose = m.compare
	case *Constructor:
		switch name, n := p.Name.Name(), len(p.Args); {
		case name == "nil" && n == 0:
			decompose = func(s *Search, from state, c cursor) { s.onlyIf(c.empty(s.host), from) }
		case name == "cons" && n == 2:
			decompose = m.cons
		case name == "join" && n == 2:
			decompose = m.join
		}
	}
	if decompose == nil {
		s.delegate(from)
	} else if whole, ok := open(s.host, from.top.target); ok {
		decompose(s, from, whole)
	} else {
		s.misfit(from.top, "the pattern needs a list or a stream")
	}
}

// pair returns the stack for one way to match the two arguments of a's constructor.
func (m *collection) pair(a *atom, first Matcher, left, right term.Value) *atom {
	args := a.pattern.(*Constructor).Args
	return a.with(args[0], first, left, a.with(args[1], m, right, a.next))
}

func (m *collection) cons(s *Search, from state, whole cursor) {
	if m.kind != List {
		choice := &choices{collection: m, from: from, whole: whole, ahead: whole}
		if _, structural := m.element.(basic); structural {
			choice.sought, _ = from.top.pattern.(*Constructor).Args[0].(*Value)
		}
		s.several(from, choice)
	} else if first := whole.next(s.host); first != nil {
		s.only(m.pair(from.top, m.element, first, whole.target()), from.bindings)
	}
}

// choices offers each element in turn. If only one value will do, it computes that once, and
// builds no state for the other elements.
type choices struct {
	*collection
	from         state
	whole, ahead cursor
	sought       *Value
	value        term.Value // of sought, once there is an element to compare with
}

func (c *choices) next(s *Search) (*atom, outcome) {
	element := c.ahead.next(s.host)
	if element == nil {
		return nil, exhausted
	}
	if c.sought != nil {
		if c.value == nil {
			c.value = s.value(c.sought, c.from)
		}
		if !term.Equal(c.value, element) {
			return nil, pruned
		}
	}
	others := c.from.top.target
	if c.kind == Multiset {
		others = c.whole.without(c.ahead).target()
	}
	return c.pair(c.from.top, c.element, element, others), found
}

func (m *collection) join(s *Search, from state, whole cursor) {
	a := from.top
	args := a.pattern.(*Constructor).Args
	switch known, isValue := args[0].(*Value); {
	case m.kind == List:
		s.several(from, m.prefixes(a, whole))
	case isValue:
		if wanted, ok := open(s.host, s.value(known, from)); ok {
			if left, ok := m.remove(s, known, wanted.elements(s.host), whole, m.kind == Multiset); ok {
				s.only(a.with(args[1], m, left.target(), a.next), from.bindings)
			}
		}
	default:
		s.several(from, m.subsequences(a, whole))
	}
}

func (m *collection) prefixes(a *atom, whole cursor) lazily {
	suffix, started := whole, false
	return func(s *Search) (*atom, outcome) {
		if started && suffix.next(s.host) == nil {
			return nil, exhausted
		}
		started = true
		return m.pair(a, m, whole.before(suffix).target(), suffix.target()), found
	}
}

// subsequences come in the order that Egison's library gives them: the fair order of the list
// pattern (loop $i [1 $n] (join _ (cons $x_i ...)) $t), which is run here over the positions.
func (m *collection) subsequences(a *atom, whole cursor) lazily {
	const chosen, count Slot = 0, 1
	element := &Variable{Slot: chosen, Key: func(e *Env) int { return e.Counter(0) }}
	pick := &Constructor{Name: term.Intern("cons"), Args: []Pattern{element, &Again{}}}
	loop := &Loop{
		From:  &Value{Constant: 1},
		Count: &Variable{Slot: count},
		Body:  &Constructor{Name: term.Intern("join"), Args: []Pattern{&Wildcard{}, pick}},
		Exit:  &Wildcard{},
	}
	var steps Matcher = Eq // as many steps for a variable as the elements' matcher takes
	if m.element == Something {
		steps = Something
	}
	var search *Search
	return func(s *Search) (*atom, outcome) {
		if search == nil {
			search = Query{Pattern: loop}.Search(List.Of(steps), places(s.host, whole))
		}
		match := search.Next(s.host)
		if match == nil {
			return nil, exhausted
		}
		var taken term.Value = term.Null
		left := whole
		for _, entry := range slices.Backward(match.Table(s.host, chosen)) {
			p := entry.Value.(*place)
			if taken = term.Cons(p.element, taken); m.kind == Multiset {
				left = left.omit(p.position)
			}
		}
		return m.pair(a, m, taken, left.target()), found
	}
}

type place struct {
	element  term.Value
	position int
}

// places returns a stream of the elements of c with their positions.
func places(h Host, c cursor) term.Value {
	return h.Stream(func(h Host) term.Value {
		element := c.next(h)
		if element == nil {
			return nil
		}
		return &place{element, c.at - 1}
	})
}

// remove finds, for each wanted value, an element that the elements' matcher takes for equal.
// If consume is set, each element serves once and is left out of the result.
func (m *collection) remove(s *Search, p *Value, wanted []term.Value, c cursor, consume bool) (cursor, bool) {
	for _, value := range wanted {
		ahead, equal := c, &Value{Node: p.Node, Constant: value}
		for {
			s.host.Poll()
			element := ahead.next(s.host)
			if element == nil {
				return c, false
			}
			if m.matchesElement(s, equal, element) {
				break
			}
		}
		if consume {
			c = c.without(ahead)
		}
	}
	return c, true
}

func (m *collection) matchesElement(s *Search, p *Value, element term.Value) bool {
	if _, structural := m.element.(basic); structural {
		return term.Equal(p.Constant, element)
	}
	return s.succeeds(state{top: &atom{pattern: p, matcher: m.element, target: element}})
}

// compare matches a value pattern against a whole collection.
func (m *collection) compare(s *Search, from state, whole cursor) {
	p := from.top.pattern.(*Value)
	expected, ok := open(s.host, s.value(p, from))
	if !ok {
		return
	}
	if m.kind == List {
		s.onlyIf(sameElements(s.host, expected, whole), from)
		return
	}
	wanted := expected.elements(s.host)
	if m.kind == Set {
		wanted, whole = distinct(wanted), start(term.List(distinct(whole.elements(s.host))...))
	}
	left, ok := m.remove(s, p, wanted, whole, true)
	s.onlyIf(ok && left.empty(s.host), from)
}

func sameElements(h Host, a, b cursor) bool {
	for {
		x, y := a.next(h), b.next(h)
		if x == nil || y == nil {
			return x == nil && y == nil
		}
		if !term.Equal(x, y) {
			return false
		}
	}
}

func distinct(values []term.Value) []term.Value {
	seen := map[uint32][]term.Value{}
	return slices.DeleteFunc(values, func(v term.Value) bool {
		hash := term.Hash(v)
		if slices.ContainsFunc(seen[hash], func(w term.Value) bool { return term.Equal(v, w) }) {
			return true
		}
		seen[hash] = append(seen[hash], v)
		return false
	})
}
