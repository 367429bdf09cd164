// Package decide settles questions about all the terms of a model: whether one pattern is within
// another, whether a term can be split in two ways, whether a relation is deterministic or gets stuck.
//
// Each question is whether some set of terms is empty. Patterns are bounded by regular sets, and a
// search of those either comes up empty, which is a proof, or offers candidates, smallest first.
// A candidate becomes a counterexample only once the ordinary matcher agrees.
package decide

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/decide/regular"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Status says how a question came out.
type Status uint8

// The statuses.
const (
	Undecided Status = iota
	Proved           // there is no such term, of any size
	Refuted          // the witness is one
)

// A Verdict is the answer to a question.
type Verdict struct {
	Status    Status
	Witness   term.Value // if Refuted
	Obstacles []Obstacle // if Undecided; at least one
}

// An Obstacle is what kept a question from being decided.
type Obstacle struct {
	What string // a noun phrase
	At   source.Span
}

// WorkLimit is the obstacle of a question that was too large.
func WorkLimit() Obstacle { return Obstacle{What: "the work limit"} }

// A Set is the terms that match a pattern and then meet some premises.
type Set struct {
	Language *model.Language
	Pattern  model.Pattern
	Premises []model.Premise
	At       source.Span
}

// DefaultWork lets a search run for a few seconds, in at most about a gigabyte.
const DefaultWork = 30_000_000

// A Solver answers questions, and keeps the grammars that it has translated for the next one.
// It is not safe for concurrent use.
type Solver struct {
	*Runner
	Work int // for one search

	space    *regular.Space
	grammars map[*model.Language]*grammar
	embedded map[*model.Builtin]*regular.Node // see Solver.embed
}

// NewSolver returns a solver that confirms its witnesses with r.
func NewSolver(r *Runner) *Solver {
	return &Solver{
		Runner: r, Work: DefaultWork, space: regular.NewSpace(r.guard),
		grammars: map[*model.Language]*grammar{}, embedded: map[*model.Builtin]*regular.Node{},
	}
}

// node translates a set. With marks, different matches of one term differ in their marks.
func (s *Solver) node(set Set, marks bool) *regular.Node {
	n := s.grammar(set.Language).whole(set.Pattern, nil, reading{marks: marks, at: set.At})
	if first := s.FirstRefutable(set); first < len(set.Premises) {
		what, at := DescribePremise(set.Premises[first])
		n = s.space.Guarded(&regular.Guard{What: what, At: at}, n)
	}
	return n
}

func (s *Solver) union(sets []Set) *regular.Node {
	nodes := make([]*regular.Node, len(sets))
	for i, set := range sets {
		nodes[i] = s.node(set, false)
	}
	return s.space.Union(nodes...)
}

// query describes the terms that are in all of within and none of outside.
func (s *Solver) query(within, outside []Set) regular.Query {
	q := regular.Query{Within: s.space.Any, Outside: s.union(outside), Work: s.Work}
	for _, set := range within {
		q.Within = s.space.Both(q.Within, s.node(set, false))
	}
	return q
}

// Empty tries to prove that no term is in all of within and none of outside. It runs nothing, and
// so never refutes.
func (s *Solver) Empty(within, outside []Set) Verdict { return s.settle(s.query(within, outside), nil) }

// Find looks for a smallest term that is in all of within and none of outside, and that also
// satisfies wanted, unless that is nil.
func (s *Solver) Find(within, outside []Set, wanted func(term.Value) bool) Verdict {
	return s.settle(s.query(within, outside), func(t term.Value) bool {
		has := func(set Set) bool { return s.Has(set, t) }
		lacks := func(set Set) bool { return !has(set) }
		return !slices.ContainsFunc(within, lacks) && !slices.ContainsFunc(outside, has) && (wanted == nil || wanted(t))
	})
}

// A pass is one more try at a witness, after the matcher has rejected the first candidate.
type pass struct {
	lenient bool
	variety int
}

// Lenient passes reach large terms that fail whatever the side conditions say; varied ones find
// small terms that fail because of them.
var passes = [...]pass{{true, 1}, {false, 4}, {true, 4}, {false, 16}, {false, 64}}

const (
	// candidatesPerPass bounds how often the model's own code is run on a guess.
	candidatesPerPass = 200
	// passShare divides the work of the first search to give that of each later one.
	passShare = 10
)

func (s *Solver) settle(q regular.Query, confirm func(term.Value) bool) Verdict {
	var first term.Value
	switch s.space.Search(q, func(t term.Value) bool { first = t; return true }) {
	case regular.Exhausted:
		return Verdict{Status: Proved}
	case regular.OverLimit:
		return Verdict{Obstacles: []Obstacle{WorkLimit()}}
	}
	if confirm != nil {
		if witness := s.hunt(q, first, confirm); witness != nil {
			return Verdict{Status: Refuted, Witness: witness}
		}
	}
	return Verdict{Obstacles: s.obstacles(q, first)}
}

// hunt returns the smallest candidate that it can confirm, or nil. None is smaller than first.
func (s *Solver) hunt(q regular.Query, first term.Value, confirm func(term.Value) bool) (best term.Value) {
	tried := map[uint32][]term.Value{}
	confirmed := func(t term.Value) (ok bool) {
		hash := term.Hash(t)
		if slices.ContainsFunc(tried[hash], func(u term.Value) bool { return term.Equal(t, u) }) {
			return false
		}
		tried[hash] = append(tried[hash], t)
		return s.Try(func() { ok = confirm(t) }) == nil && ok
	}
	if confirmed(first) {
		return first
	}
	q.Work /= passShare
	for _, pass := range passes {
		q.Lenient, q.Variety = pass.lenient, pass.variety
		offers := 0
		s.space.Search(q, func(t term.Value) bool {
			if offers++; offers > candidatesPerPass || best != nil && regular.Size(t) >= regular.Size(best) {
				return true
			}
			if !confirmed(t) {
				return false
			}
			best = t
			return true
		})
		if best != nil && regular.Size(best) == regular.Size(first) {
			break
		}
	}
	return best
}

// obstacles says why the search could not rule out a candidate.
func (s *Solver) obstacles(q regular.Query, candidate term.Value) []Obstacle {
	var obstacles []Obstacle
	for _, g := range slices.Concat(s.space.Guards(q.Outside, candidate), s.space.Guards(q.Within, candidate)) {
		if o := (Obstacle{g.What, g.At}); !slices.Contains(obstacles, o) {
			obstacles = append(obstacles, o)
		}
	}
	if obstacles == nil {
		return []Obstacle{{What: "the candidate " + Show(candidate) + ", which the matcher does not confirm"}}
	}
	return obstacles
}
