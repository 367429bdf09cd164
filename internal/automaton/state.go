package automaton

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/term"
)

// A State is what is known of a term. It is immutable. After the automaton has learnt more
// patterns it still answers for the nodes that it knew.
type State struct {
	index, epoch uint32
	levels       []uint64 // two bits for each node: see level
	members      []nodeID // the nodes whose level is not never
	carWork      int      // how many pairs have a member as their car
	cdrWork      int
}

// A level says how far a term is known to belong to a node.
type level uint8

const (
	never  level = 0
	maybe  level = 1 // if the guards below pass
	surely level = 3
)

func levelIn(levels []uint64, n nodeID) level { return level(levels[n/32]>>(n%32*2)) & surely }

func (s *State) level(n *Node) level { return levelIn(s.levels, n.id) }

// May reports whether a term in this state may belong to n.
func (s *State) May(n *Node) bool { return s.level(n) != never }

// Sure reports whether every term in this state belongs to n.
func (s *State) Sure(n *Node) bool { return s.level(n) == surely }

// Past these sizes the states are dropped and found again as needed, which bounds a long run.
// The largest models known stay below a tenth of each.
const (
	maxStates      = 1 << 16
	maxStateWords  = 1 << 22
	maxTransitions = 1 << 20
)

// dfa is the deterministic side of the automaton: a cache, dropped whenever the grammar grows.
type dfa struct {
	states      []*State
	base, limit uint32 // a pair caches base+index; limit ends the window
	epoch       uint32
	knownNodes  int
	transitions transitions
	byHash      map[uint64][]*State
	refinements map[refinement]*State
	atomStates

	// The state under construction.
	levels  []uint64
	members []nodeID
}

// sync restarts the automaton if it has learnt new nodes, about which its states say nothing.
func (a *Automaton) sync() {
	a.finishGuards()
	if len(a.uses) != a.knownNodes {
		a.restart()
	}
}

func (a *Automaton) restart() {
	a.knownNodes = len(a.uses)
	a.levels = grown(a.levels, len(a.uses)/32)
	if a.epoch != 0 && len(a.states) == 0 {
		return
	}
	a.base += uint32(len(a.states))
	if a.epoch == 0 || int32(a.limit-a.base) < 2*maxStates {
		a.base = takeWindow()
		a.limit = a.base + windowSize
	}
	a.epoch++
	a.states = nil
	a.transitions.reset()
	a.byHash, a.refinements = map[uint64][]*State{}, map[refinement]*State{}
	clear(a.ofSymbol)
	clear(a.ofFresh)
	a.atomStates = atomStates{ofSymbol: a.ofSymbol, ofFresh: a.ofFresh, ofLiteral: map[*Node]*State{}}
}

// State returns the state of t.
func (a *Automaton) State(t term.Value) *State {
	if p, ok := t.(*term.Pair); ok {
		return a.PairState(p)
	}
	return a.label(t, 0)
}

// PairState is State for a term known to be a pair.
func (a *Automaton) PairState(p *term.Pair) *State {
	if i := p.State - a.base; i < uint32(len(a.states)) {
		return a.states[i]
	}
	return a.labelRoot(p)
}

func (a *Automaton) labelRoot(p *term.Pair) *State {
	if n := len(a.states); n > maxStates || n*len(a.levels) > maxStateWords || a.transitions.count > maxTransitions {
		a.restart()
	}
	return a.label(p, 0)
}

func (a *Automaton) label(t term.Value, depth limit.Depth) *State {
	switch t := t.(type) {
	case *term.Pair:
		if i := t.State - a.base; i < uint32(len(a.states)) {
			return a.states[i]
		}
		if depth.Full() {
			return a.labelOnNewStack(t)
		}
		s := a.step(a.label(t.Car, depth+1), a.label(t.Cdr, depth+1))
		t.State = a.base + s.index
		return s
	case *term.Symbol:
		if id := int(t.ID()); id < len(a.ofSymbol) && a.ofSymbol[id] != nil {
			return a.ofSymbol[id]
		}
	case term.Empty:
		if a.ofNull != nil {
			return a.ofNull
		}
	case int:
		if uint(t) < uint(len(a.ofSmall)) && a.ofSmall[t] != nil {
			return a.ofSmall[t]
		}
	}
	return a.atomState(t)
}

func (a *Automaton) labelOnNewStack(p *term.Pair) *State {
	return limit.OnNewStack(func() *State { return a.label(p, 0) })
}

// step returns the state of a pair, given those of its parts.
func (a *Automaton) step(car, cdr *State) *State {
	key := uint64(car.index)<<32 | uint64(cdr.index)
	if s := a.transitions.get(key); s != nil {
		return s
	}
	if car.carWork < cdr.cdrWork {
		for _, member := range car.members {
			a.includePairs(a.uses[member].asCar, levelIn(car.levels, member), cdr)
		}
	} else {
		for _, member := range cdr.members {
			a.includePairs(a.uses[member].asCdr, levelIn(cdr.levels, member), car)
		}
	}
	s := a.intern()
	a.transitions.put(key, s)
	return s
}

func (a *Automaton) includePairs(halves []half, l level, other *State) {
	for _, h := range halves {
		if both := l & levelIn(other.levels, h.other); both != never {
			a.include(h.pair, both)
		}
	}
}

// include raises n to at least level l in the state under construction, and the nodes above it.
func (a *Automaton) include(n nodeID, l level) {
	if l <= levelIn(a.levels, n) {
		return
	}
	a.set(n, l)
	for _, p := range a.uses[n].parents {
		a.include(p.node, l&p.most)
	}
}

func (a *Automaton) set(n nodeID, l level) {
	if levelIn(a.levels, n) == never {
		a.members = append(a.members, n)
	}
	a.levels[n/32] |= uint64(l) << (n % 32 * 2)
}

// intern returns the state under construction, and starts a new one.
func (a *Automaton) intern() *State {
	a.include(a.anything.id, surely)
	var hash uint64
	for _, n := range a.members {
		x := (uint64(n)<<2 | uint64(levelIn(a.levels, n))) * 0x9E3779B97F4A7C15
		hash += (x ^ x>>29) * 0xBF58476D1CE4E5B9
	}
	s := a.findState(hash)
	if s == nil {
		s = &State{
			index: uint32(len(a.states)), epoch: a.epoch,
			levels: slices.Clone(a.levels), members: slices.Clone(a.members),
		}
		for _, n := range s.members {
			s.carWork, s.cdrWork = s.carWork+len(a.uses[n].asCar), s.cdrWork+len(a.uses[n].asCdr)
		}
		a.states, a.byHash[hash] = append(a.states, s), append(a.byHash[hash], s)
	}
	clear(a.levels)
	a.members = a.members[:0]
	return s
}

func (a *Automaton) findState(hash uint64) *State {
	for _, s := range a.byHash[hash] {
		if slices.Equal(s.levels, a.levels) {
			return s
		}
	}
	return nil
}
