// Package decide is the library reduct/decide, and the side of "reduct check" and "reduct why"
// that faces the host language.
package decide

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/library/redex"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var undecided = (&vm.StructType{Name: "undecided", Own: 1, FieldNames: []string{"reason"}, Transparent: true}).Define()

var workLimit = &vm.Parameter{Name: "decide-work-limit", Default: decide.DefaultWork, Guard: func(m *vm.Machine, v vm.Value) vm.Value {
	if n, ok := v.(int); !ok || n <= 0 {
		panic(m.ArgError("decide-work-limit", "(and/c fixnum? positive?)", v))
	}
	return v
}}

// Install defines the names of reduct/decide.
func Install(shared expand.Table) {
	t := shared.In("reduct/decide")
	t.ExprMacro("prove-subset", aboutPatterns(model.Subset, "(_ language:id pattern larger-pattern)", (*decide.Solver).Subset))
	t.ExprMacro("prove-disjoint", aboutPatterns(model.Disjoint, "(_ language:id pattern other-pattern)", (*decide.Solver).Disjoint))
	t.ExprMacro("prove-unique-decomposition", proveUniqueDecomposition)
	t.ExprMacro("prove-deterministic", proveDeterministic)
	t.ExprMacro("prove-progress", proveProgress)
	t.ExprMacro("test-proved", testProved)
	t.Primitive(undecided.Predicate("undecided?"))
	t.Primitive(undecided.Accessor("undecided-reason", 0))
	t.Parameter(workLimit)
}

// answer puts a question to a new solver, and returns its verdict as a host value.
func answer(m *vm.Machine, claim model.Claim, question func(*decide.Solver) decide.Verdict) vm.Value {
	solver := decide.NewSolver(bridge.Of(m.Runtime).Runner(m))
	solver.Work = workLimit.Get(m).(int)
	v := question(solver)
	switch v.Status {
	case decide.Proved:
		if proved := bridge.Of(m.Runtime).Proved; proved != nil {
			proved(claim)
		}
		return true
	case decide.Refuted:
		return bridge.Counterexample.New(v.Witness)
	}
	return undecided.New(term.NewString(reason(v.Obstacles)))
}

// mostObstacles is as many as a reader will look into.
const mostObstacles = 4

func reason(obstacles []decide.Obstacle) string {
	var parts []string
	for _, o := range obstacles[:min(len(obstacles), mostObstacles)] {
		if o.At.Known() {
			o.What += " at " + o.At.String()
		}
		parts = append(parts, o.What)
	}
	return strings.Join(parts, "; ")
}

// aboutPatterns returns the macro for a question about two patterns, whose names are their own.
func aboutPatterns(kind model.ClaimKind, shape string, question func(*decide.Solver, decide.Set, decide.Set) decide.Verdict) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var id, first, second *syntax.Syntax
		c.Parse(form, shape, &id, &first, &second)
		u := parse.NewUnit(c)
		lang := u.Language(id)
		a, b := u.Scope(lang).Pattern(first), u.Scope(lang).Pattern(second)
		return redex.Form(u, func(m *vm.Machine, l *bridge.Linker, _ []vm.Value) vm.Value {
			in := redex.LanguageFor(m, l, lang.Model)
			claim := model.Claim{Kind: kind, Language: in, Pattern: l.Pattern(a), Others: []model.Pattern{l.Pattern(b)}, At: form.At}
			return answer(m, claim, func(s *decide.Solver) decide.Verdict {
				return question(s, decide.Set{Language: in, Pattern: claim.Pattern, At: first.At},
					decide.Set{Language: in, Pattern: claim.Others[0], At: second.At})
			})
		})
	}
}

func proveUniqueDecomposition(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var id, whole, context, inner *syntax.Syntax
	c.Parse(form, "(_ language:id pattern context redex)", &id, &whole, &context, &inner)
	u := parse.NewUnit(c)
	lang := u.Language(id)
	terms := u.Scope(lang).Pattern(whole)
	split := u.Scope(lang).Pattern(c.Quasi("(in-hole $1 $2)", context, inner))
	return redex.Form(u, func(m *vm.Machine, l *bridge.Linker, _ []vm.Value) vm.Value {
		set := decide.Set{Language: redex.LanguageFor(m, l, lang.Model), Pattern: l.Pattern(terms), At: form.At}
		split := l.Pattern(split).(*model.InHole)
		claim := model.Claim{Kind: model.UniqueDecomposition, Language: set.Language, Pattern: set.Pattern, Others: []model.Pattern{split}, At: form.At}
		return answer(m, claim, func(s *decide.Solver) decide.Verdict { return s.UniqueDecomposition(set, split.Context, split.Inner) })
	})
}

func proveDeterministic(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var relation, terms *syntax.Syntax
	c.Parse(form, "(_ relation:expr pattern)", &relation, &terms)
	return aboutRelation(c, model.Determinism, relation, []*syntax.Syntax{terms}, func(s *decide.Solver, r *model.Relation, sets []decide.Set) decide.Verdict {
		return s.Deterministic(r, sets[0])
	})
}

func proveProgress(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var relation, terms *syntax.Syntax
	var final []*syntax.Syntax
	if !c.Match(form, "(_ relation:expr pattern:expr)", &relation, &terms) {
		c.Parse(form, "(_ relation:expr pattern #:unless final-pattern ...)", &relation, &terms, &final)
	}
	return aboutRelation(c, model.Progress, relation, append([]*syntax.Syntax{terms}, final...), func(s *decide.Solver, r *model.Relation, sets []decide.Set) decide.Verdict {
		return s.Progress(r, sets[0], sets[1:])
	})
}

// aboutRelation expands a question about a relation and some patterns of its language.
func aboutRelation(c *expand.Context, kind model.ClaimKind, relation *syntax.Syntax, forms []*syntax.Syntax,
	question func(*decide.Solver, *model.Relation, []decide.Set) decide.Verdict) *syntax.Syntax {
	u, who, at := parse.NewUnit(c), syntax.FormName(c.Form), c.Form.At
	drafts := make([]model.Pattern, len(forms))
	for i, form := range forms {
		drafts[i] = parseEarly(u, form)
	}
	return redex.Form(u, func(m *vm.Machine, l *bridge.Linker, args []vm.Value) vm.Value {
		stepper := redex.StepperArg(m, who, args[0])
		r := stepper.Relation
		if r == nil {
			r = asRelation(stepper.Judgment)
		}
		sets := make([]decide.Set, len(drafts))
		for i, draft := range drafts {
			sets[i] = decide.Set{Language: r.Language, Pattern: resolve(m, who, r.Language, l.Pattern(draft)), At: forms[i].At}
		}
		claim := model.Claim{Kind: kind, Language: r.Language, Relation: r, Pattern: sets[0].Pattern, At: at}
		for _, other := range sets[1:] {
			claim.Others = append(claim.Others, other.Pattern)
		}
		return answer(m, claim, func(s *decide.Solver) decide.Verdict { return question(s, r, sets) })
	}, relation)
}

// asRelation reads a judgment with one input and one output as a reduction relation.
func asRelation(j *model.Judgment) *model.Relation {
	r := &model.Relation{Name: j.Name, Language: j.Language, At: j.At}
	for _, rule := range j.Rules {
		r.Rules = append(r.Rules, &model.Rule{
			Name: rule.Name, Language: j.Language, Left: rule.Inputs.Items[0].Pattern,
			Premises: rule.Premises, Right: rule.Outputs.Elements[0].Template, At: rule.At,
		})
	}
	if len(j.Contracts) == 1 && len(j.Contracts[0].Items) == len(j.Modes) {
		inputs, _ := model.Separate(j.Modes, j.Contracts[0].Items)
		r.Domain = inputs[0].Pattern
	}
	return r
}

func testProved(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var claim *syntax.Syntax
	c.Parse(form, "(_ claim:expr)", &claim)
	return redex.Form(parse.NewUnit(c), func(m *vm.Machine, _ *bridge.Linker, args []vm.Value) vm.Value {
		s := bridge.Of(m.Runtime)
		if args[0] == true {
			s.Pass(m)
		} else if refuted := bridge.Counterexample.Instance(args[0]); refuted != nil {
			s.Fail(m, form.At, "test-proved: the claim is false", bridge.Detail(m, "witness", refuted.Fields[0]))
		} else if open := undecided.Instance(args[0]); open != nil {
			s.Fail(m, form.At, "test-proved: the claim is undecided", "  because of "+term.Display(open.Fields[0]))
		} else {
			panic(m.ArgError("test-proved", "(or/c #t counterexample? undecided?)", args[0]))
		}
		return vm.Void
	}, claim)
}
