package search

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/term"
)

// Bounds say how Enumerate searches.
type Bounds struct {
	Depth     int  // of a derivation; also the length of a list, and the depth of a context, that is made up
	Steps     int  // how many choices may pass without a new answer
	Deepening bool // try each depth in turn, so that no infinite branch hides an answer
}

// Enumerate hands visit the answers with their derivations, trying rules in the order written. It
// guesses nothing. Each round of deepening finds the earlier answers again, so visit says which are new.
func (q *Query) Enumerate(bounds Bounds, visit func(*Answer) (isNew, more bool)) (outcome Outcome) {
	strategy, more := &inOrder{depth: bounds.Depth, steps: bounds.Steps}, true
	if bounds.Deepening {
		strategy.depth = min(1, bounds.Depth)
	}
	for ; ; strategy.depth++ {
		round := q.Solve(Options{Strategy: strategy, Derivations: true}, func(a *Answer) bool {
			var isNew bool
			if isNew, more = visit(a); isNew {
				strategy.steps = bounds.Steps
			}
			return more
		})
		if outcome.Cut = round.Cut; outcome.Obstacle == nil {
			outcome.Obstacle = round.Obstacle
		}
		if !more || !strategy.pruned || strategy.steps < 0 || strategy.depth == bounds.Depth {
			return outcome
		}
		strategy.pruned = false
	}
}

// inOrder is the strategy that keeps every option within a depth, for as long as it has steps.
type inOrder struct {
	depth, steps int
	pruned       bool // a greater depth would have kept more
}

func (o *inOrder) Order(c Choice, options []Option) []Option {
	switch o.steps--; {
	case o.steps < 0:
		return nil
	case c.Kind == Rule && c.Depth >= o.depth:
		o.pruned = true
		return nil
	case c.Kind != Rule && c.Count >= o.depth:
		kept := slices.DeleteFunc(options, func(option Option) bool { return option.Subgoals > 0 })
		o.pruned = o.pruned || len(kept) < len(options)
		return kept
	}
	return options
}

func (*inOrder) Guess(*Var) (term.Value, bool) { return nil, false }
