package generate

import (
	"fmt"
	"slices"

	"github.com/reduct-lang/reduct/internal/generate"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

var depthDependent = &vm.Parameter{Name: "depth-dependent-order?", Default: term.Intern("random")}

func generateTerm(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	forms, s := c.List(form)[1:], newSubject(c)
	var rest []*syntax.Syntax
	switch {
	case len(forms) < 2:
		panic(c.Errorf(form, "expected a language and a pattern, or #:source and a relation or metafunction"))
	case isKeyword(forms[0], "source"):
		s.source(forms[1])
		rest = forms[2:]
	case isKeyword(forms[1], "satisfying"):
		s.language(forms[0])
		rest = s.satisfying(forms[2:])
	default:
		s.language(forms[0])
		s.pattern, rest = s.scope.Pattern(forms[1]), forms[2:]
		if len(rest) > 0 && isKeyword(rest[0], "i-th") {
			return s.ith(rest[1:])
		}
	}
	if len(rest) == 0 {
		return s.form(func(_ *vm.Machine, lend loan[*linked], args []vm.Value) vm.Value {
			return vm.KwFn("generate-term", 1, 1, "attempt-num retries", func(m *vm.Machine, size, kw []vm.Value) vm.Value {
				return s.draw(m, lend, args, size[0], kw[0], kw[1])
			})
		})
	}
	if rest[0].Keyword() != nil {
		panic(c.Errorf(rest[0], "expected a size expression"))
	}
	o := parseOptions(c, rest[1:], "attempt-num", "retries")
	return s.form(func(m *vm.Machine, lend loan[*linked], args []vm.Value) vm.Value {
		return s.draw(m, lend, args, args[0], o.value(args[1:], "attempt-num"), o.value(args[1:], "retries"))
	}, slices.Concat(rest[:1], o.forms)...)
}

func (s *subject) draw(m *vm.Machine, lend loan[*linked], args []vm.Value, size, attempt, retries vm.Value) vm.Value {
	const who = "generate-term"
	bounds := generate.Bounds{
		Height:  natural(m, who, size),
		Attempt: naturalOr(m, who, attempt, 1),
		Retries: naturalOr(m, who, retries, defaultRetries),
	}
	return lend(m, func(l *linked) vm.Value {
		r, space, what := Of(m.Runtime).random(m), l.space, fmt.Stringer(l)
		if rules := s.rules(m, l, args); rules != nil {
			if len(rules.sides) == 0 {
				panic(m.Errorf(exnGeneration, "%s: unable to generate from a source that has no rules", who))
			}
			side := rules.sides[r.IntN(len(rules.sides))]
			space, what = generate.Within(side.space, rules.inDomain), side
		}
		bounds.Even = depthDependent.Get(m) == false
		if t := space.Random(r, bounds); t != nil {
			return t
		}
		if s.derived() {
			return false
		}
		panic(unable(m, who, what, bounds.Retries))
	})
}

func (s leftSide) String() string { return "LHS of " + s.name }

func unable(m *vm.Machine, who string, what fmt.Stringer, retries int) *vm.Raised {
	return m.Errorf(exnGeneration, "%s: unable to generate %v in %s", who, what, source.Count(retries, "attempt"))
}

// mostRepeats is how many known terms in a row make a redex-generator answer #f.
const mostRepeats = 50

func redexGenerator(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
	var id *syntax.Syntax
	var forms []*syntax.Syntax
	c.Parse(form, "(_ language satisfying ...+)", &id, &forms)
	s := newSubject(c)
	s.language(id)
	rest := s.satisfying(forms)
	if len(rest) != 1 {
		panic(c.Errorf(form, "expected a size expression at the end"))
	}
	return s.form(func(m *vm.Machine, lend loan[*linked], args []vm.Value) vm.Value {
		natural(m, "redex-generator", args[0])
		seen := map[string]bool{}
		return vm.Fn0("redex-generator", func(m *vm.Machine) vm.Value {
			for range mostRepeats {
				t := s.draw(m, lend, args, args[0], len(seen)+1, nil)
				if text := term.Write(t); t == false || !seen[text] {
					seen[text] = true
					return t
				}
			}
			return false
		})
	}, rest[0])
}
