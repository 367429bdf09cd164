package typeclass

import "github.com/reduct-lang/reduct/internal/lambda"

// An Event is one move of a search.
type Event struct {
	Kind    EventKind
	Depth   int          // of the goal; the query has depth 0
	Context []string     // the names of the variables in scope, outermost first
	Goal    *lambda.Term // as far as it is known
	Clause  *lambda.Term // for Apply and Mismatch, an instance or a variable of the context
}

// An EventKind says what happened to a goal.
type EventKind uint8

// The kinds of event.
const (
	Seek      EventKind = iota // it is new
	Retry                      // a later failure has led back to it
	Apply                      // the head of Clause unifies with it
	Mismatch                   // the index offered Clause, but its head does not unify
	DeadEnd                    // no head unifies with it
	Cut                        // it is too deep
	Undecided                  // it has a proof only if links hold that unification cannot decide
)

func (s *search) trace(kind EventKind, g *goal, c *clause) {
	if s.Trace != nil {
		s.Trace(s.event(kind, g, c))
	}
}

func (s *search) event(kind EventKind, g *goal, c *clause) Event {
	e := Event{Kind: kind, Depth: g.depth, Context: make([]string, g.context.size), Goal: s.store.ReadBack(g.claim)}
	for v := g.context; v.size > 0; v = v.outer {
		e.Context[v.size-1] = v.name
	}
	if c != nil {
		e.Clause = lambda.Shift(c.proof, g.context.size-c.context)
	}
	return e
}

// blame is the way to the deepest dead end that explains a failure. One below a goal that some
// branch solves explains nothing.
type blame struct {
	goals  []*goal // by depth
	events []Event
}

func (s *search) accuse(deadEnd *goal) {
	if deadEnd.depth < len(s.blame.goals) {
		return
	}
	for g := deadEnd.parent; g != nil; g = g.parent {
		if g.solved {
			return
		}
	}
	b := blame{make([]*goal, deadEnd.depth+1), make([]Event, deadEnd.depth+1)}
	b.goals[deadEnd.depth], b.events[deadEnd.depth] = deadEnd, s.event(DeadEnd, deadEnd, nil)
	for g := deadEnd.parent; g != nil; g = g.parent {
		b.goals[g.depth], b.events[g.depth] = g, s.event(Apply, g, g.clause)
	}
	s.blame = b
}

func (b *blame) acquit(solved *goal) {
	if solved.depth < len(b.goals) && b.goals[solved.depth] == solved {
		*b = blame{}
	}
}
