// Package generate is the testing chapter of Redex's manual for the host language: generate-term,
// redex-check and their relatives.
package generate

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/reduct-lang/reduct/internal/decide"
	"github.com/reduct-lang/reduct/internal/generate"
	"github.com/reduct-lang/reduct/internal/library/redex"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/library/redex/parse"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/numbers"
	"github.com/reduct-lang/reduct/internal/racket/lib/structure"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

var (
	exnTest = (&vm.StructType{
		Name: "exn:fail:redex:test", Parent: bridge.ExnRedex, Own: 2, FieldNames: []string{"source", "term"},
	}).Define()
	exnGeneration = (&vm.StructType{Name: "exn:fail:redex:generation-failure", Parent: bridge.ExnRedex}).Define()

	randomSource = &vm.Parameter{
		Name: "redex-pseudo-random-generator",
		Init: func(m *vm.Machine) vm.Value { return numbers.CurrentGenerator(m) },
		Guard: func(m *vm.Machine, v vm.Value) vm.Value {
			return vm.Arg[*numbers.Generator](m, "redex-pseudo-random-generator", "pseudo-random-generator?", v)
		},
	}
	defaultAttempts = &vm.Parameter{Name: "default-check-attempts", Default: usualAttempts, Guard: func(m *vm.Machine, v vm.Value) vm.Value {
		return natural(m, "default-check-attempts", v)
	}}
)

const usualAttempts, defaultRetries = 1000, 100

// Install defines the names of Redex's random testing.
func Install(t expand.Table) {
	t.ExprMacro("generate-term", generateTerm)
	t.ExprMacro("redex-generator", redexGenerator)
	t.ExprMacro("redex-check", redexCheck)
	t.ExprMacro("check-reduction-relation", checkSource(false))
	t.ExprMacro("check-metafunction", checkSource(true))
	installEnumerations(t)

	structure.Builtin(t, bridge.Counterexample)
	structure.Builtin(t, exnTest)
	t.Primitive(exnGeneration.Predicate("exn:fail:redex:generation-failure?"))
	t.Parameter(randomSource)
	t.Parameter(defaultAttempts)
	t.Parameter(depthDependent)
	t.Fn1("default-attempt-size", func(m *vm.Machine, attempt vm.Value) vm.Value {
		return int(math.Log(float64(natural(m, "default-attempt-size", attempt))+1) / math.Log(5))
	})
}

// A Tester is the state of random testing in one runtime.
type Tester struct {
	// Round says which part of a campaign this run is. The zero Round is an ordinary run.
	Round Round
	// Checks has an entry for each place in the program at which a check has run.
	Checks []*Check
	// Starting, unless nil, is called when a check starts.
	Starting func()
	// Deadline, unless zero, is when a check that has made its first thousand attempts stops.
	Deadline time.Time

	session   *bridge.Session
	runner    *decide.Runner
	generator *generate.Generator
	sources   map[sourceKey]*generate.Pattern
}

// A Round is one of the runs of a file that make up a campaign.
type Round struct {
	Number int // rounds with different numbers try different terms, even if the program sets a seed
	Effort int // each check makes 2^Effort times its attempts
}

// A Check is what one redex-check, or the like, has done.
type Check struct {
	Form  string
	At    source.Span
	Tried int
	// Counterexample is the first that it printed, or nil. One that it returned is for the program to judge.
	Counterexample term.Value
	Raised         bool // the property raised an error on it
}

// Of returns the tester of a runtime.
func Of(rt *vm.Runtime) *Tester {
	return vm.Extension(rt, func(rt *vm.Runtime) *Tester {
		return &Tester{session: bridge.Of(rt), sources: map[sourceKey]*generate.Pattern{}}
	})
}

// enter returns the generator, ready to work for m.
func (t *Tester) enter(m *vm.Machine) *generate.Generator {
	runner := t.session.Runner(m)
	if t.generator == nil {
		t.runner, t.generator = runner, generate.New(runner, m.Guard)
		t.generator.HashOrder = hashOrder
	}
	t.runner.Try = runner.Try
	return t.generator
}

// random returns a source that follows from the program's own, and so from random-seed.
func (t *Tester) random(m *vm.Machine) *rand.Rand {
	g := randomSource.Get(m).(*numbers.Generator)
	return rand.New(rand.NewPCG(uint64(g.Below(1<<30))<<30|uint64(g.Below(1<<30)), uint64(t.Round.Number)))
}

func (t *Tester) check(form string, at source.Span) *Check {
	if t.Starting != nil {
		t.Starting()
	}
	i := slices.IndexFunc(t.Checks, func(c *Check) bool { return c.At == at })
	if i < 0 {
		i, t.Checks = len(t.Checks), append(t.Checks, &Check{Form: form, At: at})
	}
	return t.Checks[i]
}

// A loan lends what a form has compiled to a body, during which the form's escapes work.
type loan[T any] func(m *vm.Machine, body func(T) vm.Value) vm.Value

// compiled returns the expansion of a form that compiles its draft once. run may keep the loan
// and the values of args.
func compiled[T any](u *parse.Unit, compile func(*vm.Machine, *bridge.Linker) T,
	run func(m *vm.Machine, lend loan[T], args []vm.Value) vm.Value, args ...*syntax.Syntax) *syntax.Syntax {
	cache, n := bridge.NewCache(bridge.Of(u.Machine.Runtime), u.Slots, compile), len(u.Slots)
	return redex.Apply(u, vm.Fn(syntax.FormName(u.Form), 0, vm.Many, func(m *vm.Machine, values []vm.Value) vm.Value {
		values = slices.Clone(values)
		return run(m, func(m *vm.Machine, body func(T) vm.Value) vm.Value {
			Of(m.Runtime).enter(m)
			return cache.Use(m, values[:n], body)
		}, values[n:])
	}), args...)
}

// options are the keyword arguments of a form, in the order written.
type options struct {
	names []string
	forms []*syntax.Syntax
}

func parseOptions(c *expand.Context, forms []*syntax.Syntax, allowed ...string) (o options) {
	for ; len(forms) > 0; forms = forms[2:] {
		keyword := forms[0].Keyword()
		switch {
		case keyword == nil:
			panic(c.Errorf(forms[0], "expected a keyword"))
		case !slices.Contains(allowed, keyword.Name()):
			panic(c.Errorf(forms[0], "#:%s is not allowed here", keyword.Name()))
		case slices.Contains(o.names, keyword.Name()):
			panic(c.Errorf(forms[0], "#:%s is given twice", keyword.Name()))
		case len(forms) == 1:
			panic(c.Errorf(forms[0], "expected something after #:%s", keyword.Name()))
		}
		o.names, o.forms = append(o.names, keyword.Name()), append(o.forms, forms[1])
	}
	return o
}

// take removes an option and returns its form, or nil.
func (o *options) take(name string) *syntax.Syntax {
	i := slices.Index(o.names, name)
	if i < 0 {
		return nil
	}
	form := o.forms[i]
	o.names, o.forms = slices.Delete(o.names, i, i+1), slices.Delete(o.forms, i, i+1)
	return form
}

// value returns an option's among the values of the forms, or nil.
func (o options) value(values []vm.Value, name string) vm.Value {
	if i := slices.Index(o.names, name); i >= 0 {
		return values[i]
	}
	return nil
}

func isKeyword(form *syntax.Syntax, name string) bool {
	return form.Keyword() != nil && form.Keyword().Name() == name
}

func natural(m *vm.Machine, who string, v vm.Value) int {
	n := index(m, who, v)
	if n.BitLen() > 30 {
		return 1 << 30
	}
	return int(n.Int64())
}

func naturalOr(m *vm.Machine, who string, v vm.Value, otherwise int) int {
	if v == nil {
		return otherwise
	}
	return natural(m, who, v)
}

func procedure(m *vm.Machine, who string, v vm.Value) vm.Value {
	if v != nil && !(vm.IsProcedure(v) && vm.Accepts(v, 1)) {
		panic(m.ArgError(who, "(procedure-arity-includes/c 1)", v))
	}
	return v
}
