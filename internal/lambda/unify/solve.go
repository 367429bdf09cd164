package unify

import (
	"github.com/reduct-lang/reduct/internal/lambda"
)

// An Equation asks for two terms to be equal.
type Equation struct{ Left, Right *lambda.Term }

// Step adds an equation between object terms, and reports whether there may still be a solution.
func (s *Store) Step(e Equation) bool {
	return s.Unify(s.Compile(e.Left), s.Compile(e.Right)) && s.Progress()
}

// A Verdict is how a problem ends.
type Verdict uint8

// The verdicts.
const (
	Solved    Verdict = iota
	Failed            // under Delay, there is no solution
	Suspended         // links remain that may or may not have a solution
)

// A Result is the outcome of Solve.
type Result struct {
	Verdict Verdict
	Step    int            // the number of the last equation that was tried, from 1
	Values  []*lambda.Term // if Solved, by unknown; an unknown in them may be anything
}

// Solve takes equations one by one, in a new store. Their unknowns are numbered from zero, up to a count.
// The only error is ErrDiverges.
func (s *Store) Solve(count int, equations []Equation) (r Result, err error) {
	defer Catch(&err)
	unknowns := make([]*lambda.Term, count)
	for i := range unknowns {
		unknowns[i] = s.Fresh(0)
	}
	for _, e := range equations {
		if r.Step++; !s.Step(e) {
			r.Verdict = Failed
			return r, nil
		}
	}
	var ok bool
	if r.Values, ok = s.Commit(unknowns); !ok {
		r.Verdict = Suspended
	}
	return r, nil
}
