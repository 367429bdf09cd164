package search_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/search"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/term"
)

// exhaustive tries everything within a bound, and guesses nothing.
type exhaustive struct{}

func (exhaustive) Order(c search.Choice, options []search.Option) []search.Option {
	if c.Depth > 8 || c.Count > 6 {
		return nil
	}
	return options
}

func (exhaustive) Guess(*search.Var) (term.Value, bool) { return nil, false }

// A fixture is testdata/rules.rkt, whose judgments each have one input and one output.
type fixture struct {
	*search.Program
	engine    *engine.Engine
	judgments map[string]*model.Judgment
	eval      func(text string) term.Value
}

func withFixture(t *testing.T, test func(f fixture)) {
	s := session.New(session.Options{})
	module, err := s.Load(t.Context(), "testdata/rules.rkt")
	if err == nil {
		err = s.Do(t.Context(), func() {
			ns, redex := s.Inside(module), bridge.Of(s.Machine.Runtime)
			runner := redex.Runner(s.Machine)
			f := fixture{search.NewProgram(runner, s.Machine.Guard), runner.Engine, map[string]*model.Judgment{},
				func(text string) term.Value { return s.Eval(ns, "<test>", text) }}
			for _, d := range redex.Definitions() {
				if j, ok := d.(*model.Judgment); ok {
					f.judgments[j.Name] = j
				}
			}
			test(f)
		})
	}
	if err != nil {
		t.Fatal(session.Describe(err))
	}
}

func (f fixture) solve(name string, input, output term.Value, visit func(*search.Answer)) search.Outcome {
	j, anything := f.judgments[name], model.Item{Pattern: &model.Builtin{Class: model.Any}}
	options := search.Options{Strategy: exhaustive{}, Derivations: true, Given: term.List(input, output)}
	return f.Judgment(j.Language, j, &model.List{Items: []model.Item{anything, anything}}).Solve(options, func(a *search.Answer) bool {
		visit(a)
		return true
	})
}

func (f fixture) answers(name string, input, output term.Value) []string {
	found := map[string]bool{}
	f.solve(name, input, output, func(a *search.Answer) { found[term.Write(a.Term())] = true })
	return slices.Sorted(maps.Keys(found))
}

func TestForwardsItAgreesWithTheEngine(t *testing.T) {
	withFixture(t, func(f fixture) {
		for name, j := range f.judgments {
			held := 0
			for input := range term.Elements(f.eval("samples")) {
				var want []string
				for _, outputs := range f.engine.Judge(j, term.List(input)) {
					want = append(want, term.Write(term.Cons(input, outputs)))
				}
				slices.Sort(want)
				if got := f.answers(name, input, search.Unknown{}); !slices.Equal(got, want) {
					t.Errorf("%s: got %v, want %v", name, got, want)
				}
				held += len(want)
			}
			if held == 0 {
				t.Errorf("%s holds of no sample", name)
			}
		}
	})
}

func TestBackwards(t *testing.T) {
	withFixture(t, func(f fixture) {
		for _, c := range []struct{ name, output, want string }{
			{"sum", "(s (s z))", "(((s (s z)) z) (s (s z))) (((s z) (s z)) (s (s z))) ((z (s (s z))) (s (s z)))"},
			{"unzip", "((a b) (z (s z)))", "(((a z) (b (s z))) ((a b) (z (s z))))"},
			{"join", "(a)", "((() (a)) (a)) (((a) ()) (a))"},
			{"step", "(+ z (s z))", "((+ (id z) (s z)) (+ z (s z))) ((+ z (id (s z))) (+ z (s z)))"},
			{"double", "(s (s (s (s z))))", "((s (s z)) (s (s (s (s z)))))"},
			{"double", "(s z)", ""},
			{"doubles", "(z (s (s z)))", "((z (s z)) (z (s (s z))))"},
			{"distinct", "(a a)", ""},
		} {
			if got := strings.Join(f.answers(c.name, search.Unknown{}, f.eval("'"+c.output)), " "); got != c.want {
				t.Errorf("%s to %s:\n got %s\nwant %s", c.name, c.output, got, c.want)
			}
		}
	})
}

func TestAnEarlierClauseIsExcluded(t *testing.T) {
	withFixture(t, func(f fixture) {
		var pending []search.Condition
		f.solve("compare", search.Unknown{}, term.Intern("different"), func(a *search.Answer) { pending = a.Pending() })
		if len(pending) != 1 || !pending[0].Negated || term.Write(model.PatternDatum(pending[0].Pattern)) != "(x x)" {
			t.Errorf("the conditions are %v", pending)
		}
	})
}

func TestDerivationsAreTheEngines(t *testing.T) {
	withFixture(t, func(f fixture) {
		n := 0
		f.solve("sum", search.Unknown{}, f.eval("'(s (s z))"), func(a *search.Answer) {
			if n++; !f.engine.CheckDerivation(f.judgments["sum"], a.Derivation()) {
				t.Errorf("the derivation of %s is wrong", term.Write(a.Term()))
			}
		})
		if n != 3 {
			t.Errorf("%d derivations", n)
		}
	})
}

func TestOutcomes(t *testing.T) {
	withFixture(t, func(f fixture) {
		ignore := func(*search.Answer) {}
		if out := f.solve("sum", search.Unknown{}, term.Intern("z"), ignore); out.Cut || out.Obstacle != nil {
			t.Errorf("a finite search ended in %+v", out)
		}
		if out := f.solve("sum", search.Unknown{}, search.Unknown{}, ignore); !out.Cut {
			t.Error("an endless search was not cut")
		}
		out := f.solve("successor", search.Unknown{}, 3, ignore)
		if out.Obstacle == nil || !strings.Contains(out.Obstacle.Message, `the rule "add" of successor`) {
			t.Errorf("the obstacle is %v", out.Obstacle)
		}
	})
}
