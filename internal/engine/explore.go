package engine

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Search is a depth-first walk of a reduction graph, as in apply-reduction-relation* and test-->>.
// Terms count as the same if they are alpha-equivalent.
type Search struct {
	Relation *model.Relation
	// Without a Relation, Next gives the steps and Language the binding forms.
	Next     func(term.Value) []term.Value
	Language *model.Language
	// Continues, if set, says which of Next's terms may be stepped from. The others end a path.
	Continues func(term.Value) bool

	TermsOnly bool // the caller will read nothing else of the Outcome
	CacheAll  bool // visit each term once, and not once for each path to it
	All       bool // report every term reached, and not only the last ones
	StopWhen  func(term.Value) bool
	Visit     func(term.Value)
	Goal      func(term.Value) bool // ends the search
	MaxSteps  int                   // on one path; zero for no bound
}

// An Outcome is what a Search found.
type Outcome struct {
	Terms  []term.Value // sorted by their written form
	Cycle  bool
	Found  bool // the goal
	CutOff bool // by MaxSteps
}

type explorer struct {
	Search
	Outcome
	engine   *Engine
	relation *relation
	ends     termSet
	todo     []term.Value // the successors still to visit, of every term on the path
	path     []fork
}

// A fork is a term on the present path that has successors still to visit.
type fork struct {
	todo int // where those start
	mark int // its place in the set of terms seen
}

// Explore walks the graph from t.
func (e *Engine) Explore(s Search, t term.Value) Outcome {
	x := e.newExplorer(s)
	switch {
	case s.CacheAll || s.All:
		x.eachTerm(t)
	case x.unseen():
		x.unobserved(t)
	default:
		x.eachPath(t)
	}
	x.Terms = SortByText(x.ends.terms())
	return x.Outcome
}

func (e *Engine) newExplorer(s Search) *explorer {
	x := &explorer{Search: s, engine: e}
	if s.Relation != nil {
		x.relation, x.Language = e.relation(s.Relation), s.Relation.Language
		if s.Relation.Codomain != nil && x.relation.domain != nil {
			x.Continues = x.relation.domain.Matches
		}
	}
	if x.Language == nil {
		x.Language = e.noLanguage
	}
	x.ends = x.newSet()
	return x
}

// unseen reports whether nothing can tell which terms the search visits, and how often.
func (x *explorer) unseen() bool {
	return x.Relation != nil && x.Visit == nil && x.StopWhen == nil && x.MaxSteps == 0 &&
		x.engine.Observer == nil && x.engine.Pure(x.Relation)
}

// handedOver reports whether workers have done the search, which is tried once it proves wide.
func (x *explorer) handedOver(start term.Value, seen int) bool {
	return seen == wideGraph && len(x.todo) > 1 && x.canShare() && x.shared(start)
}

func (x *explorer) newSet() termSet {
	binders := x.engine.machine.Binders(x.Language)
	if binders.None() {
		return termSet{hash: term.Hash, equal: term.Equal}
	}
	return termSet{hash: binders.Hash, equal: binders.Equal}
}

func (x *explorer) reachedGoal(t term.Value) bool {
	x.Found = x.Found || x.Goal != nil && x.Goal(t)
	return x.Found
}

// expand visits t, and pushes its successors on todo so that the first is on top. It returns how
// many there are.
func (x *explorer) expand(t term.Value) int {
	if x.Visit != nil {
		x.Visit(t)
	}
	if x.StopWhen != nil && x.StopWhen(t) {
		x.end(t)
		return 0
	}
	first := len(x.todo)
	if x.relation != nil {
		x.todo = x.relation.reduce(x.todo, t, nil)
	} else {
		x.engine.guard.Poll("a search of the reduction graph", x.Language.At)
		x.todo = append(x.todo, x.Next(t)...)
	}
	next := x.todo[first:]
	switch {
	case len(next) == 0:
		x.end(t)
	case x.Continues == nil:
	case slices.ContainsFunc(next, x.Continues):
		next = slices.DeleteFunc(next, func(t term.Value) bool { return !x.Continues(t) })
	default:
		for _, t := range next {
			x.end(t)
		}
		next = nil
	}
	slices.Reverse(next)
	x.todo = x.todo[:first+len(next)]
	return len(next)
}

func (x *explorer) end(t term.Value) {
	if x.Goal == nil && !x.All {
		x.ends.add(t)
	}
}

func (x *explorer) pop() term.Value {
	last := len(x.todo) - 1
	t := x.todo[last]
	x.todo[last], x.todo = nil, x.todo[:last]
	return t
}

// backtrack leaves the forks that are done, and reports whether there is a term to go on with.
func (x *explorer) backtrack(leave func(fork)) bool {
	for n := len(x.path); n > 0 && x.path[n-1].todo == len(x.todo); n-- {
		leave(x.path[n-1])
		x.path = x.path[:n-1]
	}
	return len(x.todo) > 0
}

// within reports whether a path of this many steps may go on, and otherwise drops its successors.
func (x *explorer) within(steps, todo int) bool {
	if x.MaxSteps == 0 || steps < x.MaxSteps {
		return true
	}
	x.CutOff, x.todo = true, x.todo[:todo]
	return false
}

// eachPath follows every path until it meets itself, as Redex does.
func (x *explorer) eachPath(t term.Value) {
	onPath := x.newSet()
	for !x.reachedGoal(t) {
		todo, steps := len(x.todo), len(x.path)
		if mark, added := onPath.add(t); !added {
			x.Cycle = true
		} else if x.expand(t) > 0 && x.within(steps, todo) {
			x.todo = x.todo[:todo+len(withoutRepeats(x.todo[todo:]))]
			x.path = append(x.path, fork{todo: todo, mark: mark})
		} else {
			onPath.truncate(mark)
		}
		if !x.backtrack(func(f fork) { onPath.truncate(f.mark) }) {
			return
		}
		t = x.pop()
	}
}

// withoutRepeats keeps the last of equal terms, which is the one that is visited first.
func withoutRepeats(terms []term.Value) []term.Value {
	if len(terms) < 2 {
		return terms
	}
	set := termSet{hash: term.Hash, equal: term.Equal}
	for _, t := range slices.Backward(terms) {
		set.add(t)
	}
	terms = terms[:copy(terms, set.terms())]
	slices.Reverse(terms)
	return terms
}

// eachTerm visits each term once. As in Redex, the start does not count as reached until a step
// leads to it, and only a cycle through the start is noticed.
func (x *explorer) eachTerm(start term.Value) {
	seen := x.newSet()
	startHash := seen.hash(start)
	for t := start; !x.reachedGoal(t); {
		if todo, steps := len(x.todo), len(x.path); x.expand(t) > 0 && x.within(steps, todo) {
			x.path = append(x.path, fork{todo: todo})
		}
		for {
			if !x.backtrack(func(fork) {}) {
				if x.All {
					x.ends = seen
				}
				return
			}
			t = x.pop()
			if i, added := seen.add(t); added {
				if x.handedOver(start, i) {
					return
				}
				if seen.members[i].hash != startHash || !seen.equal(t, start) {
					break
				}
				x.Cycle = true
			}
		}
	}
}

// unobserved finds what eachPath does when nothing can tell how often a term is visited. It
// remembers only the terms with several successors, and expands those once. Between them it runs
// in constant space and hashes nothing.
func (x *explorer) unobserved(start term.Value) {
	forks := x.newSet()
	var finished []bool
	for t := start; ; {
		todo := len(x.todo)
		if t = x.runToFork(t, &forks); t != nil {
			if mark, added := forks.add(t); added {
				if x.handedOver(start, mark) {
					return
				}
				finished = append(finished, false)
				x.path = append(x.path, fork{todo: todo, mark: mark})
			} else {
				x.Cycle = x.Cycle || !finished[mark]
				x.todo = x.todo[:todo]
			}
		}
		if x.Found || !x.backtrack(func(f fork) { finished[f.mark] = true }) {
			return
		}
		t = x.pop()
	}
}

// longRun is how many steps a run must have taken before refocusing is worth compiling for. It
// is a power of two.
const longRun = 32

// runToFork steps from t while there is one successor. It returns the first term that has several,
// or nil if there is none. Brent's method notices a cycle: compare with a checkpoint that moves
// up at every power of two.
func (x *explorer) runToFork(t term.Value, forks *termSet) term.Value {
	var run *refocusing
	checkpoint, due, credit := t, 1, 0
	for steps := 1; !x.reachedGoal(t); steps++ {
		if steps == 1 && len(forks.members) > 0 && forks.has(t) {
			return t
		}
		switch x.expand(t) {
		case 0:
			return nil
		case 1:
		default:
			return t
		}
		if t = x.pop(); credit > 0 {
			t, credit = run.advance(t, credit)
		}
		if forks.equal(t, checkpoint) {
			x.Cycle = true
			return nil
		}
		if steps == due {
			checkpoint, due = t, 2*due
			if steps == longRun && x.Goal == nil {
				run = x.relation.refocuser().start()
			}
			if run != nil {
				credit = fullCredit
			}
		}
	}
	return nil
}

// SortByText sorts terms by their written form, as Redex does with results, and returns them.
func SortByText(terms []term.Value) []term.Value {
	if len(terms) < 2 {
		return terms
	}
	type written struct {
		text string
		term term.Value
	}
	keyed := make([]written, len(terms))
	for i, t := range terms {
		keyed[i] = written{term.Write(t), t}
	}
	slices.SortStableFunc(keyed, func(a, b written) int { return strings.Compare(a.text, b.text) })
	for i, k := range keyed {
		terms[i] = k.term
	}
	return terms
}
