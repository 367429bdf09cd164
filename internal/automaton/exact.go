package automaton

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/term"
)

// exactness is the bookkeeping for questions that a state leaves open.
type exactness struct {
	depth    limit.Depth
	pending  []question // those being answered, innermost last
	visiting []visit
	// cycles counts the times that a question met itself and was taken to be false, which gives a
	// left-recursive grammar its least fixed point. A "no" that rests on that is not recorded.
	cycles int

	uncached bool // see SetCaching
	escapes  bool // some guard runs host code
}

// SetCaching says whether a side condition in a grammar may be taken to answer the same each time.
func (a *Automaton) SetCaching(caching bool) {
	if a.uncached = !caching; a.Forgets() && len(a.refinements) > 0 {
		a.restart()
	}
}

// Forgets reports whether the same question may get another answer next time.
func (a *Automaton) Forgets() bool { return a.uncached && a.escapes }

type question struct {
	about *Node
	term  term.Value
}

// A verdict is the remembered answer of a loose guard.
type verdict struct {
	context term.Value
	passed  bool
}

type refinement struct {
	state *State
	node  *Node
	holds bool
}

// Is reports whether t belongs to n.
func (a *Automaton) Is(n *Node, t term.Value) bool {
	l := a.State(t).level(n)
	return l == surely || l == maybe && a.decide(n, t)
}

// decide answers where the state says "maybe", and records the answer in the state of t. Terms
// built from t afterwards inherit it through the table, so guards run about once for each subterm.
func (a *Automaton) decide(n *Node, t term.Value) (holds bool) {
	depth, cycles := a.depth, a.cycles
	defer func() { a.depth = depth }() // a side condition may raise an error
	if depth.Full() {
		a.depth = 0
		return limit.OnNewStack(func() bool { return a.decide(n, t) })
	}
	a.depth++
	if n.kind == unionKind {
		holds = a.anyHolds(n, t)
	} else {
		holds = a.holds(n, t)
	}
	if !a.Forgets() && (holds || a.cycles == cycles || len(a.pending) == 0) {
		a.record(n, t, holds)
	}
	return holds
}

func (a *Automaton) anyHolds(union *Node, t term.Value) bool {
	s := a.State(t)
	for _, leaf := range union.alternatives() {
		if s.May(leaf) && a.Is(leaf, t) {
			return true
		}
	}
	return false
}

func (a *Automaton) holds(leaf *Node, t term.Value) bool {
	if leaf.kind == pairKind {
		p := t.(*term.Pair)
		return a.Is(leaf.car, p.Car) && a.Is(leaf.cdr, p.Cdr)
	}
	// The other kinds ask about the same term again, so they can meet themselves.
	return a.ask(leaf, t, func() bool {
		switch {
		case leaf.kind != guardKind:
			return a.Is(leaf.parts[0], t)
		case leaf.guard.focus != nil:
			var splits Splits
			a.Split(&splits, leaf, t)
			return slices.ContainsFunc(splits.Found, func(s Split) bool { return a.Is(leaf.guard.focus, s.Term) })
		}
		return a.Is(leaf.parts[0], t) && a.test(leaf.guard)(t)
	})
}

// ask runs answer unless the same question is already waiting for it. Along a chain of questions
// terms never grow, so a repeat is among the latest ones, which are all about equal terms.
func (a *Automaton) ask(about *Node, t term.Value, answer func() bool) bool {
	waiting := len(a.pending)
	for _, q := range slices.Backward(a.pending) {
		if term.Hash(q.term) != term.Hash(t) || !term.Equal(q.term, t) {
			break
		}
		if q.about == about {
			a.cycles++
			return false
		}
	}
	a.pending = append(a.pending, question{about, t})
	defer func() { a.pending = a.pending[:waiting] }() // a side condition may raise an error
	return answer()
}

func (a *Automaton) test(g *guard) func(term.Value) bool {
	if g.test == nil {
		g.test = a.checker(g.lang, g.pattern)
	}
	return g.test
}

// allows runs a guard on the way to a hole.
func (a *Automaton) allows(g *guard, context term.Value) bool {
	if !g.loose {
		return a.Is(g.plain, context) && a.test(g)(context)
	}
	if a.Forgets() {
		return a.Is(g.plain, context)
	}
	// Each search builds its contexts anew, so their states remember nothing.
	hash := term.Hash(context)
	for _, known := range g.memo[hash] {
		if term.Equal(known.context, context) {
			return known.passed
		}
	}
	cycles := a.cycles
	passed := a.Is(g.plain, context)
	if passed || a.cycles == cycles {
		if g.memo == nil || len(g.memo) > maxStates {
			g.memo = map[uint32][]verdict{}
		}
		g.memo[hash] = append(g.memo[hash], verdict{context, passed})
	}
	return passed
}

func (a *Automaton) record(n *Node, t term.Value, holds bool) {
	switch t := t.(type) {
	case *term.Pair:
		// The parts' states have just improved, and often that settles n without a new state.
		s := a.PairState(t)
		if better := a.step(a.label(t.Car, 0), a.label(t.Cdr, 0)); better.level(n) != maybe {
			s = better
		}
		t.State = a.base + a.refine(s, n, holds).index
	case *term.Symbol:
		if id := t.ID(); id != 0 {
			s := a.refine(a.State(t), n, holds)
			a.ofSymbol[id] = s
		}
	}
}

// refine returns s with n settled.
func (a *Automaton) refine(s *State, n *Node, holds bool) *State {
	if s.level(n) != maybe {
		return s
	}
	key := refinement{s, n, holds}
	if refined := a.refinements[key]; refined != nil {
		return refined
	}
	for _, member := range s.members {
		if member != n.id {
			a.set(member, levelIn(s.levels, member))
		}
	}
	if holds {
		a.include(n.id, surely)
	}
	refined := a.intern()
	a.refinements[key] = refined
	return refined
}
