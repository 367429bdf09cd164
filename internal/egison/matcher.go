package egison

import (
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Matcher says how to take targets apart.
type Matcher interface {
	// step records the successors of a state whose top atom has this matcher.
	step(s *Search, from state)
}

// AsMatcher returns the matcher that v is, or nil. A list of matchers is a matcher of tuples.
func AsMatcher(v term.Value) Matcher {
	if m, ok := v.(Matcher); ok {
		return m
	}
	items, proper := term.Slice(v)
	if !proper {
		return nil
	}
	parts := make([]Matcher, len(items))
	for i, item := range items {
		if parts[i] = AsMatcher(item); parts[i] == nil {
			return nil
		}
	}
	return &tuple{parts}
}

// A basic matcher knows no constructors.
type basic uint8

const (
	// Something binds variables and compares values. Every other matcher leaves that to it.
	Something basic = iota
	// Eq is the matcher for atoms. It takes one step more than Something for _ and $x.
	Eq
)

func (basic) String() string { return "#<matcher>" }

func (m basic) step(s *Search, from state) {
	a := from.top
	if p, ok := a.pattern.(*Value); ok {
		s.onlyIf(term.Equal(s.value(p, from), concrete(s.host, a.target)), from)
		return
	}
	if m == Eq {
		s.delegate(from)
		return
	}
	switch p := a.pattern.(type) {
	case *Wildcard:
		s.only(a.next, from.bindings)
	case *Variable:
		b := &binding{slot: p.Slot, value: a.target, next: from.bindings}
		if p.Key != nil {
			b.key = p.Key(from.env())
		}
		s.only(a.next, b)
	case *Tuple:
		s.split(from, p, func(int) Matcher { return Something })
	case *Constructor:
		panic(source.Errorf(p.At, "the matcher has no pattern %s with %s, and Something cannot take a target apart\n  target: %s",
			p.Name.Name(), source.Count(len(p.Args), "argument"), s.show(a.target)))
	}
}

// delegate is the clause that ends a matcher: it hands the atom to Something.
func (s *Search) delegate(from state) {
	a := from.top
	s.only(a.with(a.pattern, Something, a.target, a.next), from.bindings)
}

type tuple struct{ parts []Matcher }

func (m *tuple) step(s *Search, from state) {
	p, ok := from.top.pattern.(*Tuple)
	switch {
	case isLeaf(from.top.pattern):
		s.delegate(from)
	case !ok:
		panic(source.Errorf(from.top.pattern.Span(), "a tuple of matchers needs a tuple pattern, and has no constructors"))
	case len(p.Parts) != len(m.parts):
		panic(source.Errorf(p.At, "the tuple pattern has %s, but its matcher has %d", source.Count(len(p.Parts), "part"), len(m.parts)))
	default:
		s.split(from, p, func(i int) Matcher { return m.parts[i] })
	}
}

func (s *Search) split(from state, p *Tuple, matcher func(int) Matcher) {
	a := from.top
	targets, proper := term.Slice(concrete(s.host, a.target))
	if !proper || len(targets) != len(p.Parts) {
		s.misfit(a, "the tuple pattern needs a list of %s", source.Count(len(p.Parts), "element"))
		return
	}
	s.only(a.replace(p.Parts, matcher, targets), from.bindings)
}

// replace returns the stack with an atom for each pattern in place of a.
func (a *atom) replace(patterns []Pattern, matcher func(int) Matcher, targets []term.Value) *atom {
	top := a.next
	for i := len(patterns) - 1; i >= 0; i-- {
		top = a.with(patterns[i], matcher(i), targets[i], top)
	}
	return top
}
