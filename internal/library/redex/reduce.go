package redex

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var cacheAll = &vm.Parameter{Name: "current-cache-all?", Default: false}

func installReduction(t expand.Table) {
	t.Parameter(cacheAll)
	t.Fn2("apply-reduction-relation", func(m *vm.Machine, relation, start vm.Value) vm.Value {
		return term.List(StepperArg(m, "apply-reduction-relation", relation).Reduce(m, start)...)
	})
	t.Fn2("apply-reduction-relation/tag-with-names", func(m *vm.Machine, relation, start vm.Value) vm.Value {
		steps := StepperArg(m, "apply-reduction-relation/tag-with-names", relation).Steps(m, start)
		return listOf(steps, func(step engine.Step) vm.Value { return term.List(ruleName(step.Name), step.Term) })
	})
	t.KwFn("apply-reduction-relation*", 2, 2, "all? cache-all? stop-when error-on-multiple?", applyRepeatedly)
}

// A Stepper is what can take a term one step: a reduction relation, or a judgment with one input
// and one output. Just one of the two fields is set.
type Stepper struct {
	Relation *model.Relation
	Judgment *model.Judgment
	s        *bridge.Session
}

// StepperArg returns the stepper that v is, or raises an error.
func StepperArg(m *vm.Machine, who string, v vm.Value) Stepper {
	switch v := v.(type) {
	case *bridge.Relation:
		return Stepper{Relation: v.Model, s: bridge.Of(m.Runtime)}
	case *bridge.Judgment:
		if v.IsRelation() {
			return Stepper{Judgment: (*model.Judgment)(v), s: bridge.Of(m.Runtime)}
		}
	}
	panic(m.ArgError(who, "(or/c reduction-relation? IO-judgment-form?)", v))
}

// Language returns the language of the terms.
func (r Stepper) Language() *model.Language {
	if r.Relation != nil {
		return r.Relation.Language
	}
	return r.Judgment.Language
}

// Reduce is apply-reduction-relation.
func (r Stepper) Reduce(m *vm.Machine, t vm.Value) []vm.Value {
	if r.Relation == nil {
		var next []vm.Value
		for _, outputs := range slices.Backward(judge(m, r.s, r.Judgment, term.List(t), nil)) {
			next = append(next, outputs.(*term.Pair).Car)
		}
		return next
	}
	next := r.s.Enter(m).Reduce(r.Relation, t)
	r.record(m, model.Reduced, t, next)
	return next
}

func (r Stepper) record(m *vm.Machine, kind model.RecordKind, t vm.Value, results []vm.Value) {
	ended, recording := kind == model.Normalized || len(results) == 0, r.s.Recording(m)
	if r.Relation == nil || !ended && !recording {
		return
	}
	asked := model.Record{Kind: kind, Definition: r.Relation, Input: t, Output: term.List(results...), At: m.Site()}
	if ended {
		r.s.Refused(asked)
	}
	if recording {
		r.s.Record(asked)
	}
}

// Steps is Reduce with the name of each step's rule.
func (r Stepper) Steps(m *vm.Machine, t vm.Value) []engine.Step {
	e := r.s.Enter(m)
	if r.Relation != nil {
		return e.Steps(r.Relation, t)
	}
	// Of several derivations of one answer, Redex names the first.
	var steps []engine.Step
	for _, d := range slices.Backward(e.Derive(r.Judgment, term.List(t))) {
		next := d.Outputs.(*term.Pair).Car
		steps = slices.DeleteFunc(steps, func(step engine.Step) bool { return e.AlphaEqual(r.Language(), step.Term, next) })
		steps = append(steps, engine.Step{Term: next, Name: d.Name})
	}
	return steps
}

// Explore walks the reduction graph. It fills in the relation and the language of the search.
func (r Stepper) Explore(m *vm.Machine, search engine.Search, start vm.Value) engine.Outcome {
	search.Language = r.Language()
	complete := search.StopWhen == nil && search.Goal == nil && !search.All
	switch {
	case search.Next != nil:
	case r.Relation != nil:
		search.Relation = r.Relation
	default:
		search.Next = func(t vm.Value) []vm.Value { return r.Reduce(m, t) }
	}
	if search.Relation == nil {
		search.Continues = r.Domain(m)
	}
	outcome := r.s.Enter(m).Explore(search, start)
	if complete {
		r.record(m, model.Normalized, start, outcome.Terms)
	}
	return outcome
}

// Domain returns the test of whether a result can be an input in turn, or nil if all can.
func (r Stepper) Domain(m *vm.Machine) func(vm.Value) bool {
	var domain model.Pattern
	if r.Relation != nil && r.Relation.Codomain != nil {
		domain = r.Relation.Domain
	} else if j := r.Judgment; j != nil && len(j.Contracts) == 1 && len(j.Contracts[0].Items) == 2 {
		domain = j.Contracts[0].Items[slices.Index(j.Modes, model.In)].Pattern
	}
	if domain == nil {
		return nil
	}
	return r.s.Domain(m, r.Language(), domain).Matches
}

// predicate lets the engine call a host procedure in the middle of a search.
func (r Stepper) predicate(m *vm.Machine, f vm.Value) func(vm.Value) bool {
	return func(t vm.Value) bool {
		answer := m.Call1(f, t)
		r.s.Enter(m)
		return term.IsTrue(answer)
	}
}

func procedureArg(m *vm.Machine, who string, v vm.Value, arity int) vm.Value {
	if !vm.Accepts(v, arity) {
		panic(m.ArgError(who, "(-> "+strings.Repeat("any/c ", arity)+"any/c)", v))
	}
	return v
}

func applyRepeatedly(m *vm.Machine, args, kw []vm.Value) vm.Value {
	const who = "apply-reduction-relation*"
	all, cache, stop, single := kw[0], kw[1], kw[2], kw[3]
	if cache == nil {
		cache = cacheAll.Get(m)
	}
	r := StepperArg(m, who, args[0])
	search := engine.Search{All: all != nil && term.IsTrue(all), CacheAll: term.IsTrue(cache), TermsOnly: true}
	if stop != nil {
		search.StopWhen = r.predicate(m, procedureArg(m, who, stop, 1))
	}
	if single != nil && term.IsTrue(single) {
		search.Next = func(t vm.Value) []vm.Value {
			next := r.Reduce(m, t)
			if len(next) > 1 {
				var results []string
				for _, result := range next {
					results = append(results, brief(result))
				}
				panic(m.Errorf(vm.ExnFail, "%s: term reduced to more than one other term\n  term: %s\n    to: %s",
					who, brief(t), strings.Join(results, "\n        ")))
			}
			return next
		}
	}
	return term.List(r.Explore(m, search, args[1]).Terms...)
}
