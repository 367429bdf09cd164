package redex

import (
	"fmt"
	"math"
	"slices"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

var defaultEquiv = &vm.Parameter{
	Name: "default-equiv",
	Default: vm.Fn2("default-equiv", func(m *vm.Machine, a, b vm.Value) vm.Value {
		if lang := bridge.CurrentLanguage(m); lang != nil {
			return bridge.Of(m.Runtime).Enter(m).AlphaEqual(lang, a, b)
		}
		return term.Equal(a, b)
	}),
	Guard: func(m *vm.Machine, v vm.Value) vm.Value { return procedureArg(m, "default-equiv", v, 2) },
}

func installTests(t expand.Table) {
	t.Parameter(defaultEquiv)
	t.Fn0("test-results", func(m *vm.Machine) vm.Value {
		bridge.Of(m.Runtime).Summarize(m)
		return vm.Void
	})
	t.ExprMacro("test-equal", testEqual)
	t.ExprMacro("test-predicate", testPredicate)
	t.ExprMacro("test-match", testMatch(true))
	t.ExprMacro("test-no-match", testMatch(false))
	t.ExprMacro("test-->", testReduction(false))
	t.ExprMacro("test-->>", testReduction(true))
	t.ExprMacro("test-->>∃", testReaches)
	t.Alias("test-->>E", "test-->>∃")
	t.ExprMacro("test-judgment-holds", testJudgment)
}

// A test is one run of a test form.
type test struct {
	m      *vm.Machine
	s      *bridge.Session
	name   string
	at     source.Span
	failed bool
}

func (t *test) fail(summary string, details ...string) {
	t.failed = true
	t.s.Fail(t.m, t.at, t.name+": "+summary, details...)
}

func (t *test) detail(label string, v vm.Value) string { return bridge.Detail(t.m, label, v) }

func (t *test) details(label string, values []vm.Value) []string {
	if len(values) == 0 {
		return []string{fmt.Sprintf("%10s: nothing", label)}
	}
	lines := make([]string, len(values))
	for i, v := range values {
		lines[i] = t.detail(label, v)
	}
	return lines
}

// tester returns the procedure of a test form. The test passes unless check fails it.
func tester(c *expand.Context, check func(t *test, args []vm.Value)) procedure {
	form := test{s: bridge.Of(c.Machine.Runtime), name: syntax.FormName(c.Form), at: c.Form.At}
	return func(m *vm.Machine, args []vm.Value) vm.Value {
		t := form
		t.m = m
		if check(&t, args); !t.failed {
			t.s.Pass(m)
		}
		return vm.Void
	}
}

func testForm(c *expand.Context, check func(t *test, args []vm.Value), args ...*syntax.Syntax) *syntax.Syntax {
	return Apply(parse.NewUnit(c), vm.Fn(syntax.FormName(c.Form), 0, vm.Many, tester(c, check)), args...)
}

func testEqual(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var actual, expected *syntax.Syntax
	equiv := c.Quasi("(default-equiv)")
	if !c.Match(form, "(_ actual expected #:equiv equiv)", &actual, &expected, &equiv) {
		c.Parse(form, "(_ actual:expr expected:expr)", &actual, &expected)
	}
	return testForm(c, func(t *test, args []vm.Value) {
		if !term.IsTrue(t.m.Call2(args[2], args[0], args[1])) {
			t.fail("the two values differ", t.detail("actual", args[0]), t.detail("expected", args[1]))
		}
	}, actual, expected, equiv)
}

func testPredicate(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var predicate, value *syntax.Syntax
	c.Parse(form, "(_ predicate expression)", &predicate, &value)
	summary := term.Abridge(predicate.Datum(), term.WriteMode, 60) + " does not hold"
	return testForm(c, func(t *test, args []vm.Value) {
		if !term.IsTrue(t.m.Call1(args[0], args[1])) {
			t.fail(summary, t.detail("value", args[1]))
		}
	}, predicate, value)
}

func testMatch(wanted bool) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var lang, pattern, value *syntax.Syntax
		c.Parse(form, "(_ language:id pattern expression)", &lang, &pattern, &value)
		return testForm(c, func(t *test, args []vm.Value) {
			if term.IsTrue(t.m.Call1(args[0], args[1])) == wanted {
				return
			}
			verb := "matches"
			if wanted {
				verb = "does not match"
			}
			t.fail("the term "+verb+" the pattern "+brief(pattern.Datum()), t.detail("term", args[1]))
		}, c.Quasi("(redex-match? $1 $2)", lang, pattern), value)
	}
}

// testReduction expands test-->> or, unless it is to the end, test-->.
func testReduction(toTheEnd bool) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var relation *syntax.Syntax
		var rest []*syntax.Syntax
		c.Parse(form, "(_ relation:expr term ...+)", &relation, &rest)
		equiv, predicate, cyclesOK := c.Quasi("(default-equiv)"), c.Quasi("#f"), false
		for len(rest) > 0 && rest[0].Keyword() != nil {
			switch option := rest[0].Keyword().Name(); {
			case option == "cycles-ok" && toTheEnd:
				cyclesOK, rest = true, rest[1:]
			case option == "equiv" && len(rest) > 1:
				equiv, rest = rest[1], rest[2:]
			case option == "pred" && toTheEnd && len(rest) > 1:
				predicate, rest = rest[1], rest[2:]
			default:
				panic(c.Errorf(rest[0], "unexpected #:%s", option))
			}
		}
		if len(rest) == 0 {
			panic(c.Errorf(form, "expected a term to reduce"))
		}
		return testForm(c, func(t *test, args []vm.Value) {
			r, equiv := StepperArg(t.m, t.name, args[0]), procedureArg(t.m, t.name, args[2], 2)
			terms, _ := term.Slice(t.s.InLanguage(t.m, r.Language(), func() vm.Value { return t.m.Call(args[1]) }))
			var results []vm.Value
			if toTheEnd {
				results = t.normalForms(r, terms[0], args[3], cyclesOK)
			} else {
				results = r.Reduce(t.m, terms[0])
			}
			if !t.failed {
				t.compareResults(results, terms[1:], equiv)
			}
		}, relation, c.Quasi("(lambda () (list $1))", rest), equiv, predicate)
	}
}

func (t *test) normalForms(r Stepper, start, predicate vm.Value, cyclesOK bool) []vm.Value {
	search := engine.Search{CacheAll: term.IsTrue(cacheAll.Get(t.m))}
	if predicate != false {
		holds := r.predicate(t.m, procedureArg(t.m, t.name, predicate, 1))
		search.Visit = func(v vm.Value) {
			if !t.failed && !holds(v) {
				t.fail("found a term that fails #:pred", t.detail("term", v))
			}
		}
	}
	outcome := r.Explore(t.m, search, start)
	if outcome.Cycle && !cyclesOK {
		t.fail("found a cycle in the reduction graph", t.detail("start", start))
	}
	return outcome.Terms
}

// compareResults checks that two lists are equal as sets. equiv is given an actual result first.
func (t *test) compareResults(actual, expected []vm.Value, equiv vm.Value) {
	same := func(a, e vm.Value) bool { return term.IsTrue(t.m.Call2(equiv, a, e)) }
	missing := func(e vm.Value) bool {
		return !slices.ContainsFunc(actual, func(a vm.Value) bool { return same(a, e) })
	}
	extra := func(a vm.Value) bool {
		return !slices.ContainsFunc(expected, func(e vm.Value) bool { return same(a, e) })
	}
	if slices.ContainsFunc(expected, missing) || slices.ContainsFunc(actual, extra) {
		t.fail("the results differ", append(t.details("actual", actual), t.details("expected", expected)...)...)
	}
}

// defaultSteps bounds the search of test-->>∃.
const defaultSteps = 1000

func testReaches(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var relation, start, goal *syntax.Syntax
	steps := c.Quasi("$1", defaultSteps)
	if !c.Match(form, "(_ #:steps steps relation start goal)", &steps, &relation, &start, &goal) {
		c.Parse(form, "(_ relation:expr start:expr goal:expr)", &relation, &start, &goal)
	}
	return testForm(c, func(t *test, args []vm.Value) {
		r, start, goal := StepperArg(t.m, t.name, args[0]), args[1], args[2]
		steps, bounded := args[3].(int)
		if steps < 0 || !bounded && args[3] != math.Inf(1) {
			panic(t.m.ArgError(t.name, "(or/c natural? +inf.0)", args[3]))
		}
		search := engine.Search{MaxSteps: steps, CacheAll: term.IsTrue(cacheAll.Get(t.m))}
		if vm.IsProcedure(goal) {
			search.Goal = r.predicate(t.m, goal)
		} else {
			search.Goal = func(v vm.Value) bool { return t.s.Enter(t.m).AlphaEqual(r.Language(), goal, v) }
		}
		if bounded && steps == 0 {
			search.StopWhen = func(vm.Value) bool { return true }
		}
		if outcome := r.Explore(t.m, search, start); !outcome.Found {
			summary := "the goal is not reachable"
			if outcome.CutOff {
				summary += fmt.Sprintf(" within %d steps", steps)
			}
			t.fail(summary, t.detail("start", start), t.detail("goal", goal))
		}
	}, relation, start, goal, steps)
}

func testJudgment(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var use, derivation *syntax.Syntax
	if c.Match(form, "(_ judgment:id derivation)", &use, &derivation) {
		checker := c.Quasi("(lambda (d) $1)", c.Later(c.Quasi("d"), func(c *expand.Context, d *syntax.Syntax) *syntax.Syntax {
			return checkDerivation(c, use, d)
		}))
		return testForm(c, func(t *test, args []vm.Value) {
			if !term.IsTrue(t.m.Call1(args[0], args[1])) {
				t.fail("the derivation does not satisfy "+use.Name(), t.detail("derivation", args[1]))
			}
		}, checker, derivation)
	}
	c.Parse(form, "(_ judgment)", &use)
	u := parse.NewUnit(c)
	data, _, inputs := parseQuery(u, model.HoldsSite, use)
	slots := u.Slots
	cache := bridge.NewCache(sessionOf(u), slots, func(m *vm.Machine, l *bridge.Linker) *query { return newQuery(m, l, data) })
	return Apply(u, vm.Fn("test-judgment-holds", 0, vm.Many, tester(c, func(t *test, args []vm.Value) {
		cache.Use(t.m, args[:len(slots)], func(q *query) vm.Value {
			t.checkQuery(q, args[len(slots)])
			return vm.Void
		})
	})), inputs)
}

func (t *test) checkQuery(q *query, inputs vm.Value) {
	switch answers := judge(t.m, t.s, q.judgment, inputs, q.outputs.pattern); {
	case len(answers) == 0:
		t.fail(q.judgment.Name+" does not hold", t.detail("inputs", inputs))
	case !q.accepts(t.m, answers):
		t.fail("no outputs of "+q.judgment.Name+" match "+q.outputs.String(),
			append([]string{t.detail("inputs", inputs)}, t.details("outputs", answers)...)...)
	}
}
