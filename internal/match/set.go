package match

import (
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Set picks out, among the rules of one definition, those whose first pattern can match a term.
// That is one look-up by the term's state.
//
// Rules that have the same context in the same place, as most of a reduction relation's do, form a
// group. A group has one node, with the union of the rules' redexes in the hole, so the automaton
// holds one copy of the context and a step searches through it once.
type Set struct {
	Pool
	machine *Machine
	rules   []Rule
	members []member
	groups  []*group
	byState automaton.Table[selection]
}

type member struct {
	node   *automaton.Node
	group  *group
	inHole *model.InHole
	redex  *automaton.Node
}

type group struct {
	key     groupKey
	place   []int // the list indices that lead to the in-hole
	search  int
	redexes *automaton.Node
	node    *automaton.Node
	byState automaton.Table[[]uint64] // the rules whose redex a subterm may be, as a bit set
}

type groupKey struct {
	lang    *model.Language
	context model.Cross
	place   string
}

// A Candidate is a rule that may apply.
type Candidate struct {
	Index int32
	sure  bool
}

type selection struct {
	candidates []Candidate
	groups     []*group
}

// NewSet indexes rules by Patterns[0], which the subject is matched against.
func (m *Machine) NewSet(rules []Rule) *Set {
	s := &Set{machine: m, rules: rules, members: make([]member, len(rules))}
	a, redexes := m.Automaton, map[*group][]*automaton.Node{}
	for i, rule := range rules {
		if member := &s.members[i]; s.join(member, rule) {
			member.redex = a.Approximate(rule.Language, member.inHole.Inner, automaton.Widening{})
			redexes[member.group] = append(redexes[member.group], member.redex)
		}
	}
	for _, g := range s.groups {
		g.redexes = a.Union(redexes[g])
	}
	for i, rule := range rules {
		member := &s.members[i]
		member.node = a.Approximate(rule.Language, rule.Patterns[0], member.widening())
		if g := member.group; g != nil {
			g.node = a.Approximate(rule.Language, member.inHole, member.widening())
		}
	}
	s.searches = len(s.groups)
	return s
}

func (m *member) widening() automaton.Widening {
	if m.group == nil {
		return automaton.Widening{}
	}
	return automaton.Widening{At: m.inHole, Inner: m.group.redexes}
}

// join puts the rule in a group, if it has an in-hole at a fixed place.
func (s *Set) join(m *member, rule Rule) bool {
	inHole, context, place := anchor(rule.Patterns[0], nil)
	if inHole == nil {
		return false
	}
	key := groupKey{rule.Language, context, fmt.Sprint(place)}
	i := slices.IndexFunc(s.groups, func(g *group) bool { return g.key == key })
	if i < 0 {
		i = len(s.groups)
		s.groups = append(s.groups, &group{key: key, place: slices.Clone(place), search: i})
	}
	m.group, m.inHole = s.groups[i], inHole
	return true
}

// anchor finds the first in-hole of p that no ellipsis precedes and whose context is a non-terminal.
func anchor(p model.Pattern, place []int) (*model.InHole, model.Cross, []int) {
	switch p := p.(type) {
	case *model.Name:
		return anchor(p.Pattern, place)
	case *model.SideCondition:
		return anchor(p.Pattern, place)
	case *model.InHole:
		context := p.Context
		if name, ok := context.(*model.Name); ok {
			context = name.Pattern
		}
		switch context := context.(type) {
		case *model.Nonterm:
			return p, model.Cross{Of: context.Name}, place
		case *model.Cross:
			return p, *context, place
		}
	case *model.List:
		for i, item := range p.Items {
			if item.Repeats() {
				break
			}
			if inHole, context, place := anchor(item.Pattern, append(place, i)); inHole != nil {
				return inHole, context, place
			}
		}
	}
	return nil, model.Cross{}, nil
}

// Compiler starts the code of rule i, which must begin by binding Patterns[0] in the Subject.
func (s *Set) Compiler(i int) *Compiler {
	c := s.machine.NewCompiler(&s.Pool, s.rules[i])
	c.shared, c.widening, c.searches = s.members[i].group, s.members[i].widening(), len(s.groups)
	if m := s.members[i]; m.group != nil && !c.needs(m.inHole) {
		c.Do(s.hasRedex(m))
	}
	return c
}

// hasRedex is for a rule that has no use for its splits. The group's node says only that some
// rule's redex is in a hole, and narrow only that this rule's may be.
func (s *Set) hasRedex(m member) func(*Frame) bool {
	a := s.machine.Automaton
	isRedex := func(split automaton.Split) bool { return a.Is(m.redex, split.Term) }
	return func(f *Frame) bool { return slices.ContainsFunc(m.group.splits(a, f), isRedex) }
}

func (g *group) splits(a *automaton.Automaton, f *Frame) []automaton.Split {
	search := &f.searches[g.search]
	search.run(a, g.node, elementAt(f.Values[Subject], g.place))
	return search.Found
}

// Select returns, in order, the rules that may apply to the subject of f. Run one only if the set
// Admits it. The slice is valid until f goes back to the pool.
func (s *Set) Select(f *Frame) []Candidate {
	state := s.machine.Automaton.State(f.Values[Subject])
	found := s.byState.Get(state)
	if found == nil {
		found = s.byState.Put(state, s.selectFor(state))
	}
	if len(found.groups) == 0 {
		return found.candidates
	}
	return s.narrow(f, found)
}

func (s *Set) selectFor(state *automaton.State) *selection {
	found := &selection{}
	for i, m := range s.members {
		if state.May(m.node) {
			found.candidates = append(found.candidates, Candidate{int32(i), state.Sure(m.node)})
			if m.group != nil && !slices.Contains(found.groups, m.group) {
				found.groups = append(found.groups, m.group)
			}
		}
	}
	return found
}

// narrow searches each group's context, and keeps the rules whose redex is in one of the holes.
func (s *Set) narrow(f *Frame, found *selection) []Candidate {
	a := s.machine.Automaton
	if f.hits == nil {
		f.hits = make([]uint64, len(s.members)/64+1)
	}
	clear(f.hits)
	for _, g := range found.groups {
		for _, split := range g.splits(a, f) {
			for i, word := range s.redexesIn(g, a.State(split.Term)) {
				f.hits[i] |= word
			}
		}
	}
	f.selected = f.selected[:0]
	for _, c := range found.candidates {
		if f.hits[c.Index/64]>>(c.Index%64)&1 != 0 || s.members[c.Index].group == nil {
			f.selected = append(f.selected, c)
		}
	}
	return f.selected
}

func (s *Set) redexesIn(g *group, state *automaton.State) []uint64 {
	if known := g.byState.Get(state); known != nil {
		return *known
	}
	rules := make([]uint64, len(s.members)/64+1)
	for i, m := range s.members {
		if m.group == g && state.May(m.redex) {
			rules[i/64] |= 1 << (i % 64)
		}
	}
	return *g.byState.Put(state, &rules)
}

func elementAt(t term.Value, place []int) term.Value {
	for _, index := range place {
		for range index {
			t = t.(*term.Pair).Cdr
		}
		t = t.(*term.Pair).Car
	}
	return t
}

// Admits settles what the subject's state left open about a candidate. It is apart from Select so
// that no side condition runs for a clause that is never reached.
func (s *Set) Admits(c Candidate, f *Frame) bool { return c.sure || s.admits(c, f) }

func (s *Set) admits(c Candidate, f *Frame) bool {
	return s.machine.Automaton.Is(s.members[c.Index].node, f.Values[Subject])
}

// RootContext returns the node that all the rules share if each is an in-hole with the same
// context, and otherwise nil.
func (s *Set) RootContext() *automaton.Node {
	for i, m := range s.members {
		if m.group == nil || m.group != s.groups[0] || s.rules[i].Patterns[0] != model.Pattern(m.inHole) {
			return nil
		}
	}
	if len(s.groups) == 0 {
		return nil
	}
	return s.groups[0].node
}
