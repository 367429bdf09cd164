package decide

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Runner puts questions about single terms to the ordinary engine.
type Runner struct {
	Engine *engine.Engine
	// Try runs f, and returns the error that the model raised in it, if any.
	Try func(f func()) error

	guard    *limit.Guard
	patterns map[patternKey]*engine.Pattern
}

type patternKey struct {
	lang    *model.Language
	pattern model.Pattern
}

// NewRunner returns a runner whose Try catches the engine's own errors.
// A host that raises errors in another way replaces it.
func NewRunner(e *engine.Engine, guard *limit.Guard) *Runner {
	return &Runner{Engine: e, Try: tryEngine, guard: guard, patterns: map[patternKey]*engine.Pattern{}}
}

func tryEngine(f func()) (err error) {
	defer func() {
		p := recover()
		if failure, ok := p.(*engine.Error); ok {
			err = &failure.Diagnostic
		} else if p != nil {
			panic(p)
		}
	}()
	f()
	return nil
}

// Pattern returns p compiled, once for each runner.
func (r *Runner) Pattern(lang *model.Language, p model.Pattern) *engine.Pattern {
	key := patternKey{lang, p}
	if r.patterns[key] == nil {
		r.patterns[key] = r.Engine.Pattern(lang, p)
	}
	return r.patterns[key]
}

// Has reports whether t is in the set.
func (r *Runner) Has(set Set, t term.Value) bool {
	return r.Pattern(set.Language, set.Pattern).Matches(t) &&
		(len(set.Premises) == 0 || len(r.Build(set, &model.Const{Value: true}, t)) > 0)
}

// Build returns what a template gives for each way in which t is in the set.
func (r *Runner) Build(set Set, result model.Template, t term.Value) []term.Value {
	rule := &model.Rule{Language: set.Language, Left: set.Pattern, Premises: set.Premises, Right: result, At: set.At}
	return r.Engine.Reduce(&model.Relation{Language: set.Language, Rules: []*model.Rule{rule}, At: set.At}, t)
}

// Bindings give variables their terms.
type Bindings map[*model.Var]term.Value

// Bindings returns the distinct ways in which t is in the set.
func (r *Runner) Bindings(set Set, t term.Value) []Bindings {
	vars := set.names()
	all := &model.Sequence{}
	for _, v := range vars {
		all.Elements = append(all.Elements, model.Element{Template: Repeated(&model.Ref{Var: v}, v.Depth)})
	}
	var distinct []term.Value
	var ways []Bindings
	for _, values := range r.Build(set, all, t) {
		if slices.ContainsFunc(distinct, func(d term.Value) bool { return r.Engine.AlphaEqual(set.Language, d, values) }) {
			continue
		}
		distinct = append(distinct, values)
		way := Bindings{}
		for value := range term.Elements(values) {
			way[vars[len(way)]] = value
		}
		ways = append(ways, way)
	}
	return ways
}

// Repeated returns t inside depth lists, each with an ellipsis.
func Repeated(t model.Template, depth int) model.Template {
	for range depth {
		t = &model.Sequence{Elements: []model.Element{{Template: t, Ellipses: 1}}}
	}
	return t
}

// names returns the variables that the set's patterns bind to terms.
func (set Set) names() []*model.Var {
	patterns := []model.Pattern{set.Pattern}
	for _, premise := range set.Premises {
		if p := PremisePattern(premise); p != nil {
			patterns = append(patterns, p)
		}
	}
	var vars []*model.Var
	for _, p := range patterns {
		for sub := range model.Subpatterns(p) {
			if name, ok := sub.(*model.Name); ok && !slices.Contains(vars, name.Var) {
				vars = append(vars, name.Var)
			}
		}
	}
	return vars
}

// Before returns the set with only the premises before the ith.
func (set Set) Before(i int) Set {
	set.Premises = set.Premises[:i:i]
	return set
}
