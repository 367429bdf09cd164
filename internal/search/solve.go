package search

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A state is one running search.
type state struct {
	*Program
	Options
	root    term.Value
	answer  Answer
	visit   func(*Answer) bool
	outcome Outcome

	trail   []change
	waiters []*waiter
	proofs  []*proof
	vars    int

	woken, emitted []goal // to run next, in this order
	lazy           bool   // the ellipses being instantiated may wait for their length
	blockers       []*Var // the unknowns that kept the last tests undecided

	visits    int     // of the occurs check
	abandoned *branch // choices made since this one are being given up
	depth     limit.Depth
}

// A goal is something to make true. run reports whether it may be, having emitted goals or
// started to wait, or else returns the ways to go on.
type goal interface {
	run(s *state) (*branch, bool)
}

// A constraint is a goal that an answer may leave waiting.
type constraint interface {
	goal
	condition() Condition
}

// A forcible goal can go on without what it waits for, by making a choice.
type forcible interface {
	force(s *state) *branch
}

// A branch is a choice that is being explored.
type branch struct {
	Choice
	options []Option
	take    func(index int) bool
	guesses bool // the options are not the strategy's to order, and the first that passes is kept

	exits int // how often the goals of the present option have all been solved
}

func (b *branch) offer(index, subgoals int, rule any) {
	b.options = append(b.options, Option{Rule: rule, Subgoals: subgoals, index: index})
}

// run is the goal that follows those of an option.
func (b *branch) run(s *state) (*branch, bool) {
	if b.exits++; !b.guesses && b.exits > s.Patience {
		s.abandoned, s.outcome.Cut = b, true
	}
	return nil, s.abandoned == nil
}

// An agenda is a list of goals. It is immutable, so a choice keeps its own by keeping a pointer.
type agenda struct {
	goal goal
	next *agenda
}

func (s *state) emit(g goal) { s.emitted = append(s.emitted, g) }

func (s *state) gather(todo *agenda) *agenda {
	for _, goals := range [...][]goal{s.emitted, s.woken} {
		for _, g := range slices.Backward(goals) {
			todo = &agenda{g, todo}
		}
	}
	s.woken, s.emitted = s.woken[:0], s.emitted[:0]
	return todo
}

// solve explores every way to finish the goals, and reports whether the whole search is over.
func (s *state) solve(todo *agenda) (over bool) {
	for {
		if s.outcome.Steps++; s.Steps > 0 && s.outcome.Steps > s.Steps {
			s.outcome.Cut = true
			return true
		}
		s.guard.Poll("the search for a derivation", source.Span{})
		var b *branch
		ok := true
		if todo = s.gather(todo); todo != nil {
			b, ok = todo.goal.run(s)
			todo = todo.next
		} else if b = s.unblock(); b == nil {
			return !s.visit(&s.answer)
		}
		if !ok {
			return false
		}
		if b == nil {
			continue
		}
		options := b.options
		if !b.guesses && len(options) > 0 {
			if options = s.Strategy.Order(b.Choice, options); len(options) < len(b.options) {
				s.outcome.Cut = true
			}
		}
		if len(options) != 1 {
			return s.explore(b, options, todo)
		}
		if !b.take(options[0].index) {
			return false
		}
	}
}

func (s *state) explore(b *branch, options []Option, todo *agenda) (over bool) {
	if s.depth++; s.depth.Full() {
		outer := s.depth
		s.depth = 0
		defer func() { s.depth = outer - 1 }()
		return limit.OnNewStack(func() bool { return s.explore(b, options, todo) })
	}
	if b.guesses || b.Kind == Rule && s.Patience > 0 {
		todo = &agenda{b, todo}
	}
	mark := s.mark()
	for _, option := range options {
		if b.exits = 0; b.take(option.index) && s.solve(todo) {
			return true
		}
		s.undo(mark)
		if s.abandoned == b {
			s.abandoned = nil
		}
		if s.abandoned != nil || b.guesses && b.exits > 0 {
			break
		}
	}
	s.depth--
	return false
}

// A waiter is a goal that runs again when one of some unknowns is bound.
type waiter struct {
	goal  goal
	on    *Var // the first of them
	woken bool
}

func (s *state) wait(g goal, unknowns ...*Var) (*branch, bool) {
	w := &waiter{goal: g, on: unknowns[0]}
	s.waiters = append(s.waiters, w)
	for _, v := range unknowns {
		s.save(v)
		v.waiters = append(v.waiters, w)
	}
	return nil, true
}

// unblock is called when no goal can run. It returns the choice that lets one, or nil if this is an answer.
func (s *state) unblock() *branch {
	var guessed *waiter
	for _, w := range s.waiters {
		if _, passive := w.goal.(constraint); w.woken || passive && !s.Ground {
			continue
		}
		if f, ok := w.goal.(forcible); ok {
			if b := f.force(s); b != nil {
				s.dismiss(w)
				return b
			}
		}
		if guessed == nil || isEscape(w.goal) && !isEscape(guessed.goal) {
			guessed = w
		}
	}
	switch {
	case guessed == nil:
		if v := unknownIn(s.root); v != nil && s.Ground {
			return s.guess(nil, v)
		}
		return nil
	case isEscape(guessed.goal):
		e := s.earliest(guessed.goal.(*escapeGoal))
		return s.guess(e, e.args)
	}
	return s.guess(nil, guessed.on)
}

func isEscape(g goal) bool {
	_, ok := g.(*escapeGoal)
	return ok
}

// earliest returns an escape that e depends on, and that itself needs the result of no other.
func (s *state) earliest(e *escapeGoal) *escapeGoal {
	for range s.waiters {
		i := slices.IndexFunc(s.waiters, func(w *waiter) bool {
			other, ok := w.goal.(*escapeGoal)
			if !ok || w.woken || other == e {
				return false
			}
			v := unknownIn(other.result)
			return v != nil && s.occurs(v, e.args)
		})
		if i < 0 {
			break
		}
		e = s.waiters[i].goal.(*escapeGoal)
	}
	return e
}

// guessesPerChoice is how often the strategy is asked for terms before the search backs up.
const guessesPerChoice = 10

// guess returns the choice of terms for the unknowns in t. An escape that needs them may be given.
func (s *state) guess(e *escapeGoal, t term.Value) *branch {
	b := &branch{guesses: true, options: make([]Option, guessesPerChoice)}
	b.take = func(int) bool {
		for v := unknownIn(t); v != nil; v = unknownIn(t) {
			value, ok := s.Strategy.Guess(v)
			if !ok {
				if b.exits++; e != nil && s.outcome.Obstacle == nil {
					s.outcome.Obstacle = e.obstacle()
				}
				s.outcome.Cut = s.outcome.Cut || e == nil
				return false
			}
			if s.outcome.Cut = true; !s.bind(v, value) {
				return false
			}
		}
		return true
	}
	return b
}
