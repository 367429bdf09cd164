package egison

import (
	"fmt"

	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Query is a pattern, ready to be matched.
type Query struct {
	Pattern Pattern
	Code    []term.Value // the procedures for its expressions
	// DepthFirst needs less memory than the fair order, but never gets past an infinite branch.
	DepthFirst bool
	// Lenient makes a target of the wrong shape fail to match, where Egison reports an error.
	Lenient bool
}

// An atom is the top of a stack of them. States share their stacks' tails.
type atom struct {
	pattern Pattern
	matcher Matcher
	target  term.Value
	frame   *frame // the loops around the pattern
	next    *atom
}

// A state is finished when it has no atoms.
type state struct {
	top      *atom
	bindings *binding
}

// with returns a stack in which a part of a's pattern lies on top of next.
func (a *atom) with(p Pattern, m Matcher, target term.Value, next *atom) *atom {
	return &atom{p, m, target, a.frame, next}
}

// alternatives produces, on demand, the stacks that one step leads to.
type alternatives interface {
	next(s *Search) (*atom, outcome)
}

type outcome uint8

const (
	exhausted outcome = iota
	found
	// pruned stands for an alternative that is sure to fail. It still takes its turn, since the
	// fair order of those after it depends on that.
	pruned
)

// lazily makes alternatives of a function.
type lazily func(s *Search) (*atom, outcome)

func (f lazily) next(s *Search) (*atom, outcome) { return f(s) }

// A branch is a lazy list of states with the same bindings: those that rest produces or, if
// there is no rest, the one state.
type branch struct {
	state
	rest alternatives
}

// A Search produces the matches of a query one at a time.
//
// It takes a branch, steps its first state, and puts back the successors and then the siblings.
// In the fair order they go to the back of a queue, which is a breadth-first search of the
// first-child, next-sibling tree: every match at a finite depth appears.
type Search struct {
	Query
	host    Host
	pending deque
}

// Search starts to match a target.
func (q Query) Search(m Matcher, target term.Value) *Search {
	return q.resume(state{top: &atom{pattern: q.Pattern, matcher: m, target: target}})
}

func (q Query) resume(from state) *Search {
	s := &Search{Query: q}
	s.only(from.top, from.bindings)
	return s
}

// Next returns the next match, or nil if there is no other. After a panic the search has lost a
// branch, and must not be continued.
func (s *Search) Next(h Host) *Env {
	const pollEvery = 64
	s.host = h
	for turn := 0; s.pending.size > 0; turn++ {
		if turn%pollEvery == 0 {
			h.Poll()
		}
		b := s.pending.take(s.DepthFirst)
		current, got := b.state, found
		if b.rest != nil {
			current.top, got = b.rest.next(s)
		}
		hasSiblings := b.rest != nil && got != exhausted
		if hasSiblings && s.DepthFirst {
			s.pending.push(b)
		}
		if got == found && current.top != nil {
			s.step(current)
		}
		if hasSiblings && !s.DepthFirst {
			s.pending.push(b)
		}
		if got == found && current.top == nil {
			return &Env{bindings: current.bindings}
		}
	}
	return nil
}

// only records the one successor of the state being stepped.
func (s *Search) only(top *atom, bindings *binding) {
	s.pending.push(branch{state: state{top, bindings}})
}

// onlyIf lets a state go on to its next atom if a test has passed.
func (s *Search) onlyIf(passed bool, from state) {
	if passed {
		s.only(from.top.next, from.bindings)
	}
}

// several records the successors of the state being stepped.
func (s *Search) several(from state, rest alternatives) {
	s.pending.push(branch{state{bindings: from.bindings}, rest})
}

// succeeds runs a separate search, as far as its first match.
func (s *Search) succeeds(from state) bool {
	q := s.Query
	q.DepthFirst = false
	return q.resume(from).Next(s.host) != nil
}

// step handles the forms that work with any matcher, and leaves the others to the matcher.
func (s *Search) step(from state) {
	a := from.top
	switch p := a.pattern.(type) {
	case *Predicate:
		test := s.host.Call(s.Code[p.Code], from.env())
		s.onlyIf(term.IsTrue(s.host.Call(test, concrete(s.host, a.target))), from)
	case *And:
		top := a.next
		for i := len(p.Parts) - 1; i >= 0; i-- {
			top = a.with(p.Parts[i], a.matcher, a.target, top)
		}
		s.only(top, from.bindings)
	case *Or:
		parts := p.Parts
		s.several(from, lazily(func(*Search) (*atom, outcome) {
			if len(parts) == 0 {
				return nil, exhausted
			}
			part := parts[0]
			parts = parts[1:]
			return a.with(part, a.matcher, a.target, a.next), found
		}))
	case *Not:
		s.onlyIf(!s.succeeds(state{a.with(p.Pattern, a.matcher, a.target, nil), from.bindings}), from)
	case *Loop:
		s.enterLoop(from, p)
	case *Again:
		s.continueLoop(from)
	default:
		a.matcher.step(s, from)
	}
}

func (from state) env() *Env { return &Env{from.bindings, from.top.frame} }

// value evaluates a value pattern that is part of the state's top atom.
func (s *Search) value(p *Value, from state) term.Value {
	if p.Constant != nil {
		return p.Constant
	}
	return s.host.Call(s.Code[p.Code], from.env())
}

// misfit reports a target of the wrong shape. It returns if the query is lenient.
func (s *Search) misfit(a *atom, format string, args ...any) {
	if !s.Lenient {
		panic(source.Errorf(a.pattern.Span(), "%s\n  target: %s", fmt.Sprintf(format, args...), s.show(a.target)))
	}
}

func (s *Search) show(v term.Value) string {
	const width = 200
	return term.Abridge(concrete(s.host, v), term.PrintMode, width)
}

// A deque is a ring of branches, whose capacity is a power of two.
type deque struct {
	ring        []branch
	first, size int
}

func (d *deque) push(b branch) {
	if d.size == len(d.ring) {
		grown := make([]branch, max(4, 2*d.size))
		copy(grown[copy(grown, d.ring[d.first:]):], d.ring[:d.first])
		d.ring, d.first = grown, 0
	}
	d.ring[(d.first+d.size)&(len(d.ring)-1)] = b
	d.size++
}

func (d *deque) take(newest bool) branch {
	d.size--
	at, mask := d.first, len(d.ring)-1
	if newest {
		at = (at + d.size) & mask
	} else {
		d.first = (at + 1) & mask
	}
	b := d.ring[at]
	d.ring[at] = branch{}
	return b
}
