package automaton

import "github.com/reduct-lang/reduct/internal/term"

// A Cursor holds a term open at its only redex, so that a run of reductions need not return to
// the root each time (Danvy and Nielsen's refocusing).
//
// After a redex is replaced, the cursor climbs only until a rebuilt pair has the state that it had
// before. Every state above is then unchanged too, so a search from the root would come down the
// same way, and it can resume from that pair.
type Cursor struct {
	automaton *Automaton
	context   *Node // of the in-hole
	keep      *Node // that the whole term must stay in; nil for none
	above     []ancestor
	at        term.Value
}

type ancestor struct {
	pair  *term.Pair // its side that leads down is out of date
	inCar bool
	node  *Node
	state *State
}

// NewCursor returns a cursor for the node of an in-hole. Keep may be nil.
func (a *Automaton) NewCursor(context, keep *Node) *Cursor {
	return &Cursor{automaton: a, context: context, keep: keep}
}

// A Status says what a cursor has found.
type Status uint8

// The statuses.
const (
	AtRedex Status = iota // the term has exactly one split
	Unsure                // it has none or several, or guards decide
	Strayed               // it is not known to belong to keep
)

// Open starts on a new term.
func (c *Cursor) Open(t term.Value) Status {
	c.above = c.above[:0]
	return c.fromRoot(t)
}

// Redex returns the subterm at the cursor.
func (c *Cursor) Redex() term.Value { return c.at }

// Depth returns the number of pairs above the cursor.
func (c *Cursor) Depth() int { return len(c.above) }

// Replace puts t in place of the redex, and moves to the next one.
func (c *Cursor) Replace(t term.Value) Status {
	for len(c.above) > 0 {
		parent := c.pop()
		p := parent.around(t)
		if c.automaton.PairState(p) == parent.state {
			return c.descend(parent.node, p)
		}
		t = p
	}
	return c.fromRoot(t)
}

// Close returns the whole term.
func (c *Cursor) Close() term.Value {
	t := c.at
	for len(c.above) > 0 {
		t = c.pop().around(t)
	}
	return t
}

func (c *Cursor) pop() *ancestor {
	parent := &c.above[len(c.above)-1]
	c.above = c.above[:len(c.above)-1]
	return parent
}

func (a *ancestor) around(t term.Value) *term.Pair {
	if a.inCar {
		return term.Cons(t, a.pair.Cdr)
	}
	return term.Cons(a.pair.Car, t)
}

func (c *Cursor) fromRoot(t term.Value) Status {
	if c.keep != nil && !c.automaton.State(t).Sure(c.keep) {
		c.at = t
		return Strayed
	}
	return c.descend(c.context, t)
}

func (c *Cursor) descend(n *Node, t term.Value) Status {
	for {
		state := c.automaton.State(t)
		way := n.onlyWay(state)
		if way == nil || way.kind != pairKind {
			if c.at = t; way != nil && way.kind == focusKind {
				return AtRedex
			}
			return Unsure
		}
		p := t.(*term.Pair)
		if !c.automaton.followsFromParts(p, state) {
			c.at = t
			return Unsure
		}
		c.above = append(c.above, ancestor{p, way.side == inCar, n, state})
		if n, t = way.cdr, p.Cdr; way.side == inCar {
			n, t = way.car, p.Car
		}
	}
}

// onlyWay returns the alternative of n that a term in state s surely belongs to, if it can belong
// to no other.
func (n *Node) onlyWay(s *State) (way *Node) {
	for _, leaf := range n.alternatives() {
		if l := s.level(leaf); l != never {
			if way != nil || l != surely {
				return nil
			}
			way = leaf
		}
	}
	return way
}

// followsFromParts reports whether the state of p holds no verdict of a guard on p itself, which a
// change below could overturn unnoticed.
func (a *Automaton) followsFromParts(p *term.Pair, s *State) bool {
	return len(a.refinements) == 0 || a.step(a.label(p.Car, 0), a.label(p.Cdr, 0)) == s
}
