package generate

import (
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/generate"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A checkForm is redex-check, check-reduction-relation or check-metafunction.
type checkForm struct {
	*subject
	options
	strategy string // the keyword after the pattern, if any
}

func (f *checkForm) parseOptions(forms []*syntax.Syntax, more ...string) {
	allowed := append(more, "attempts", "print?", "attempt-size", "prepare", "keep-going?", "shrink?")
	f.options = parseOptions(f.Context, forms, allowed...)
}

func redexCheck(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var id, pattern *syntax.Syntax
	var rest []*syntax.Syntax
	c.Parse(form, "(_ language pattern property ...+)", &id, &pattern, &rest)
	f, allowed := &checkForm{subject: newSubject(c)}, []string{"retries", "source"}
	f.language(id)
	var operand []*syntax.Syntax
	if isKeyword(pattern, "satisfying") {
		rest, allowed = f.satisfying(rest), nil
	} else if f.pattern = f.scope.Pattern(pattern); rest[0].Keyword() != nil {
		switch f.strategy = rest[0].Keyword().Name(); {
		case f.strategy == "ad-hoc":
			rest = rest[1:]
		case f.strategy == "in-order":
			rest, allowed = rest[1:], allowed[:1]
		case (f.strategy == "enum" || f.strategy == "uniform-at-random") && len(rest) > 1:
			operand, rest, allowed = rest[1:2], rest[2:], allowed[:1]
		}
	}
	if len(rest) == 0 || rest[0].Keyword() != nil {
		panic(c.Errorf(form, "expected a property before the options"))
	}
	f.parseOptions(rest[1:], allowed...)
	if source := f.take("source"); source != nil {
		f.source(source)
	}
	if operand != nil {
		f.names, f.forms = append(f.names, f.strategy), append(f.forms, operand[0])
	}
	return f.expand(f.scope.Lambda(model.Vars(f.pattern), rest[0]))
}

func checkSource(metafunction bool) expand.MacroFunc {
	return func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var source, property *syntax.Syntax
		var rest []*syntax.Syntax
		c.Parse(form, "(_ source property option ...)", &source, &property, &rest)
		f := &checkForm{subject: newSubject(c)}
		if f.parseOptions(rest, "retries"); metafunction {
			f.function = f.Metafunction(source)
		} else {
			f.relation = source
		}
		return f.expand(property)
	}
}

func (f *checkForm) expand(property *syntax.Syntax) *syntax.Syntax {
	return f.form(func(m *vm.Machine, lend loan[*linked], args []vm.Value) vm.Value {
		return lend(m, func(l *linked) vm.Value { return f.start(m, l, args).run() })
	}, slices.Concat([]*syntax.Syntax{property}, f.forms)...)
}

// A checker is one run of a checkForm.
type checker struct {
	generate.Check
	m      *vm.Machine
	tester *Tester
	record *Check
	who    string

	subject  *linked
	derived  bool
	matcher  *engine.Pattern // nil if the property takes the whole term
	rules    *ruleSet
	side     string // the rule whose left side is being tried
	property vm.Value
	prepare  vm.Value

	print, keepGoing bool
	counterexample   vm.Value
}

func (f *checkForm) start(m *vm.Machine, l *linked, args []vm.Value) *checker {
	t, who := Of(m.Runtime), syntax.FormName(f.Form)
	option := func(name string) vm.Value { return f.value(args[1:], name) }
	c := &checker{
		m: m, tester: t, record: t.check(who, f.Form.At), who: who,
		subject: l, derived: f.derived(), rules: f.rules(m, l, args), property: args[0],
		print: option("print?") != false, keepGoing: option("keep-going?") != nil && option("keep-going?") != false,
	}
	if prepare := option("prepare"); prepare != false {
		c.prepare = procedure(m, who, prepare)
	}
	c.Check = generate.Check{
		Space:    l.space,
		Attempts: naturalOr(m, who, option("attempts"), defaultAttempts.Get(m).(int)),
		Retries:  naturalOr(m, who, option("retries"), defaultRetries),
		Shrink:   option("shrink?") != false,
		Rand:     t.random(m),
		Property: c.try,
		Found:    c.found,
	}
	if size := procedure(m, who, option("attempt-size")); size != nil {
		c.Height = func(attempt int) int { return natural(m, who, m.Call1(size, attempt)) }
	}
	if !t.Deadline.IsZero() {
		c.Enough = func(attempts int) bool { return attempts >= usualAttempts && time.Now().After(t.Deadline) }
	}
	if l.pattern == nil {
		procedure(m, who, c.property)
	} else {
		c.matcher = t.session.Domain(m, l.lang, l.pattern)
	}
	if c.rules != nil && l.pattern != nil {
		if c.rules.lang != l.lang {
			panic(m.Errorf(vm.ExnFail, "%s: the language of the source is %s, and not %s", who, c.rules.lang.Name, l.lang.Name))
		}
		c.Attempts = max(1, c.Attempts/max(1, len(c.rules.sides)))
	}
	c.choose(f.strategy, option(f.strategy))
	t.enter(m).Learn(t.session.Definitions())
	return c
}

// choose sets the strategy, and the share of a campaign that this round has.
func (c *checker) choose(strategy string, operand vm.Value) {
	round := c.tester.Round
	switch strategy {
	case "in-order":
		first := round.Number * c.Attempts
		c.Enumeration = c.subject.enumerate(c.m, c.who)
		c.Index = func(attempt int) *big.Int { return big.NewInt(int64(first + attempt - 1)) }
		return
	case "enum", "uniform-at-random":
		c.Enumeration = c.subject.enumerate(c.m, c.who)
		pick := anyIndexOf(c.m, c.who, strategy, operand, c.Enumeration.Count())
		c.Index = func(int) *big.Int { return pick(c.Rand) }
	case "":
		if c.rules == nil && !c.derived && round.Number == 0 && c.Height == nil && c.subject.matching.RedexEnumerates() {
			c.Enumeration, c.Watched = c.subject.matching.Enumerate(), watch(c.m)
		}
	}
	c.Attempts <<= round.Effort
}

// watch returns a test of whether the program has printed anything or run a test since.
func watch(m *vm.Machine) func() bool {
	stdout, tests := ports.Stdout(m), m.Tests
	start := stdout.Position()
	return func() bool {
		return stdout.Position() != start || m.Tests != tests
	}
}

// anyIndexOf returns the distribution of #:enum or #:uniform-at-random over count terms.
func anyIndexOf(m *vm.Machine, who, strategy string, operand vm.Value, count *big.Int) func(*rand.Rand) *big.Int {
	bound := count
	if strategy == "enum" {
		if bound = index(m, who, operand); bound.Sign() == 0 {
			panic(m.ArgError(who, "exact-positive-integer?", operand))
		}
		if count != nil && count.Cmp(bound) < 0 {
			bound = count
		}
	} else if p := probability(m, who, operand); count == nil {
		return func(r *rand.Rand) *big.Int { return anyIndex(r, p) }
	}
	if bound.Sign() == 0 {
		bound = big.NewInt(1)
	}
	return func(r *rand.Rand) *big.Int { return indexBelow(r, bound) }
}

func (c *checker) run() vm.Value {
	tried, note := 0, ""
	if c.rules == nil {
		summary := c.hunt(c.subject)
		if tried = summary.Tried; summary.Wasted > 0 {
			note = fmt.Sprintf(" (with %s)", source.Count(summary.Wasted, "generation failure"))
		}
	} else {
		note = fmt.Sprintf(" (tried %s with each clause)", source.Count(c.Attempts, "attempt"))
		for _, side := range c.rules.sides {
			if c.side, c.Space = " with "+side.name, side.space; c.prepare == nil {
				c.Space = generate.Within(side.space, c.rules.inDomain)
			}
			if tried += c.hunt(side).Tried; c.counterexample != nil {
				break
			}
		}
	}
	switch {
	case c.print && c.counterexample == nil:
		c.say(ports.Stdout(c.m), "no counterexamples in %s%s\n", source.Count(tried, "attempt"), note)
	case c.print:
	case c.counterexample == nil:
		return true
	default:
		return bridge.Counterexample.New(c.counterexample)
	}
	return vm.Void
}

func (c *checker) hunt(what fmt.Stringer) generate.Summary {
	c.tester.enter(c.m)
	summary := c.Run()
	if summary.Exhausted && !c.derived {
		panic(unable(c.m, c.who, what, c.Retries))
	}
	if summary.Abandoned > 0 {
		c.say(ports.Stderr(c.m), "set aside %s on which the property did not seem to end, such as:\n%s\n",
			source.Count(summary.Abandoned, "term"), ports.Pretty(c.m, summary.Endless, term.WriteMode))
	}
	return summary
}

// say prints in Redex's layout, after the form's name and line.
func (c *checker) say(port io.Writer, format string, args ...any) {
	if _, err := fmt.Fprintf(port, "%s: %s%s", c.who, location(c.record.At), fmt.Sprintf(format, args...)); err != nil {
		panic(c.m.Errorf(vm.ExnFail, "error writing to port: %v", err))
	}
}

func location(at source.Span) string {
	path := bridge.FullPath(at)
	if path == "" {
		return ""
	}
	line, _ := at.Position()
	return fmt.Sprintf("%s:%d\n", path, line)
}

// A mishap is the error in which a trial ended.
type mishap struct {
	action string
	raised *vm.Raised
}

func (c *checker) try(t term.Value, observer engine.Observer, shrinking bool) (trial generate.Trial) {
	m, action := c.m, "fixing"
	trial.Term = t
	body := func() vm.Value {
		if c.prepare != nil {
			trial.Term = m.Receive(m.Call1(c.prepare, t), 1)[0]
		}
		action = "checking"
		if c.rules != nil && !c.rules.inDomain(trial.Term) {
			trial.Verdict = generate.Discarded
			return vm.Void
		}
		return c.tester.session.Probe(m, observer, func() vm.Value {
			trial.Verdict = c.judge(trial.Term, shrinking)
			return vm.Void
		})
	}
	if shrinking {
		body = quietly(m, body)
	}
	if _, raised := m.Try(body); raised != nil {
		if vm.ExnFail.Instance(raised.Value) == nil {
			panic(m.Reraise(raised))
		}
		trial.Verdict, trial.Detail = generate.Raised, mishap{action, raised}
	}
	if !shrinking && trial.Verdict != generate.Discarded {
		c.record.Tried++
	}
	c.tester.session.Enter(m).DefaultLanguage = nil
	return trial
}

// quietly returns body without its output, and without its effect on the count of tests.
func quietly(m *vm.Machine, body func() vm.Value) func() vm.Value {
	return func() vm.Value {
		defer bridge.Of(m.Runtime).SaveCounts(m)()
		nowhere := ports.NewOutput(term.Intern("nowhere"), io.Discard)
		return ports.CurrentOutput.With(m, nowhere, func() vm.Value { return ports.CurrentError.With(m, nowhere, body) })
	}
}

// mostMatches bounds the ways to match one term that are considered.
const mostMatches = 64

// judge tries the property on one match of t, as Redex does, or while shrinking on all.
func (c *checker) judge(t term.Value, shrinking bool) generate.Verdict {
	matches := [][]vm.Value{{t}}
	if c.matcher != nil {
		matches = nil
		c.tester.session.Enter(c.m).DefaultLanguage = nil
		c.matcher.Each(t, func(values []term.Value) bool {
			matches = append(matches, values)
			return len(matches) < mostMatches
		})
	}
	if len(matches) == 0 {
		return generate.Discarded
	}
	if i := c.Rand.IntN(len(matches)); !shrinking {
		matches = matches[i : i+1]
	}
	for _, values := range matches {
		if c.m.Receive(c.m.Call(c.property, values...), 1)[0] == false {
			return generate.Refuted
		}
	}
	return generate.Holds
}

// beyondRedex reports whether only the guided search could have come to a failure. An error there
// must not end a program that Racket runs to its end.
func (c *checker) beyondRedex(failure generate.Trial) bool {
	if c.Enumeration == nil || c.Index != nil || failure.Ordered {
		return false
	}
	index := c.Enumeration.Index(failure.Input)
	return index == nil || index.Cmp(big.NewInt(int64(c.Attempts))) >= 0
}

func (c *checker) found(failure generate.Trial, tried int) (goOn bool) {
	m := c.m
	if c.print && c.record.Counterexample == nil {
		c.record.Counterexample, c.record.Raised = failure.Term, failure.Verdict == generate.Raised
	}
	if mishap, raised := failure.Detail.(mishap); raised {
		summary := fmt.Sprintf("%s %s raises an exception", mishap.action, term.Write(failure.Term))
		message, _ := vm.ExnMessage(mishap.raised.Value)
		if c.print && c.beyondRedex(failure) {
			c.say(ports.Stderr(m), "%s:\n%s\nRedex's %s would not reach this term, so the program goes on\n",
				summary, message, source.Count(c.Attempts, "attempt"))
			c.counterexample = failure.Term
			return false
		}
		if c.print {
			c.say(ports.Stderr(m), "%s\n", summary)
			panic(m.Reraise(mishap.raised))
		}
		m.SetSite(&c.record.At)
		panic(m.Raise(m.NewExn(exnTest, summary+":\n"+message, mishap.raised.Value, failure.Term)))
	}
	if c.print {
		c.say(ports.Stderr(m), "counterexample found after %s%s:\n%s\n",
			source.Count(tried, "attempt"), c.side, ports.Pretty(m, failure.Term, term.WriteMode))
	}
	if goOn = c.keepGoing && c.print; !goOn {
		c.counterexample = failure.Term
	}
	return goOn
}
