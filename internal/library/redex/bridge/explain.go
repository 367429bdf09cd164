package bridge

import (
	"errors"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/decide/explain"
	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Counterexample is Redex's structure of that name.
var Counterexample = (&vm.StructType{Name: "counterexample", Own: 1, FieldNames: []string{"term"}, Transparent: true}).Define()

// Runner returns the engine as the decision procedures and the explainer use it.
func (s *Session) Runner(m *vm.Machine) *decide.Runner {
	s.Enter(m)
	return s.runner(m)
}

func (s *Session) runner(m *vm.Machine) *decide.Runner {
	r := decide.NewRunner(s.engine, m.Guard)
	r.Try = func(f func()) error {
		lang, outer := s.engine.DefaultLanguage, s.probing
		s.probing = true
		defer func() { s.probing = outer }()
		_, raised := m.Try(func() vm.Value {
			f()
			return vm.Void
		})
		if raised == nil {
			return nil
		}
		s.machine, s.engine.DefaultLanguage = m, lang
		message, _ := vm.ExnMessage(raised.Value)
		return errors.New(message)
	}
	return r
}

// Refused notes a question that may have got no for an answer, or the ends of a reduction, in case
// the test around it fails.
func (s *Session) Refused(r model.Record) { s.refusal = r }

// whyFailed returns the short explanation of the last refusal, if that was inside a failed test.
func (s *Session) whyFailed(m *vm.Machine, test source.Span) string {
	r := s.refusal
	s.refusal = model.Record{}
	// The side conditions of a pattern in host code work only while its form runs.
	if r.Input == nil || r.At.File != test.File || r.At.Start < test.Start || r.At.End > test.End || explain.HasEscapes(r.Pattern) {
		return ""
	}
	s.Enter(m)
	return s.briefly(m, r.Definition, term.Cons(r.Input, r.Output), func(e *explain.Explainer) *explain.Explanation {
		for _, x := range e.Record(r) {
			if !x.Finished {
				return x
			}
		}
		return nil
	})
}

// whyRaised returns the short explanation of an error, or "".
func (s *Session) whyRaised(err *engine.Error) string {
	if s.Fault != nil {
		s.Fault(err)
		return ""
	}
	if err.Term == nil {
		return ""
	}
	var rerun model.Definition // a pattern can be explained without running any rule
	if err.Expected == nil {
		rerun = err.Definition
	}
	return s.briefly(s.machine, rerun, err.Term, func(e *explain.Explainer) *explain.Explanation { return e.Error(err) })
}

// Nobody asked for a short explanation, so it must not cost much: not on a huge term, which has a
// context for each of its subterms, nor in a search that provokes errors by the thousand.
const (
	mostPairsExplained = 5000
	mostExplanations   = 200
)

// pairsLeft counts the pairs of t off a budget, and stops once that is negative.
func pairsLeft(t term.Value, budget int) int {
	for pair, ok := t.(*term.Pair); ok && budget >= 0; pair, ok = pair.Cdr.(*term.Pair) {
		budget = pairsLeft(pair.Car, budget-1)
	}
	return budget
}

// briefly returns the short form of an explanation that runs parts of a definition again on a term.
// It returns "" if a program could tell that they had run, or if there is nothing to say.
func (s *Session) briefly(m *vm.Machine, rerun model.Definition, about term.Value, why func(*explain.Explainer) *explain.Explanation) (short string) {
	if s.probing || s.engine.Observer != nil || rerun != nil && !s.engine.Pure(rerun) ||
		s.explained == mostExplanations || pairsLeft(about, mostPairsExplained) < 0 {
		return ""
	}
	s.explained++
	r := s.runner(m)
	if err := r.Try(func() {
		if x := why(explain.New(r)); x != nil {
			short = x.Short()
		}
	}); err != nil {
		return ""
	}
	return short
}
