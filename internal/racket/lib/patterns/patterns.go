// Package patterns is racket/match. Patterns are parsed into a few kinds (pattern.go), which
// compile to plain tests and jumps (compile.go).
package patterns

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	stx   = *syntax.Syntax
	value = vm.Value
)

var (
	exnMatch     = (&vm.StructType{Name: "exn:misc:match", Parent: vm.ExnFail, Own: 1, Transparent: true}).Define()
	equalityTest = &vm.Parameter{Name: "match-equality-test", Init: func(m *vm.Machine) value { return m.Builtin("equal?") }}
)

// Install defines match and its relatives.
func Install(t expand.Table) {
	t.Literals("== struct* failure-cont")
	t.ExprMacro("match", func(c *expand.Context, form stx) stx {
		var subject stx
		var clauses []stx
		c.Parse(form, "(_ value:expr clause ...)", &subject, &clauses)
		return matchOne(c, subject, clauses)
	})
	t.ExprMacro("match*", func(c *expand.Context, form stx) stx {
		var subjects, clauses []stx
		c.Parse(form, "(_ (value:expr ...) clause ...)", &subjects, &clauses)
		return matchMany(c, subjects, clauses)
	})
	t.ExprMacro("match/derived", derived.HeadAndBody("(_ value _ clause ...)", "(match $1 $2)"))
	t.ExprMacro("match*/derived", derived.HeadAndBody("(_ values _ clause ...)", "(match* $1 $2)"))
	t.ExprMacro("match/values", matchValues)
	installLambdas(t)
	installLets(t)
	installExpanders(t)

	t.Parameter(equalityTest)
	t.Primitive(exnMatch.Predicate("exn:misc:match?"))
	t.Fn2("match-equal?", func(m *vm.Machine, a, b value) value { return m.Call2(equalityTest.Get(m), a, b) })
	t.Fn("match-error", 1, vm.Many, func(m *vm.Machine, args []value) value {
		subject := term.List(args[1:]...)
		if len(args) == 2 {
			subject = args[1]
		}
		panic(m.Raise(m.NewExn(exnMatch, term.Display(args[0])+": no matching clause for "+m.Show(m, subject), subject)))
	})
}

// A clause is a row of patterns, one for each subject, and what to do if they match.
type clause struct {
	patterns []pattern
	body     []stx
}

func matchOne(c *expand.Context, subject stx, forms []stx) stx {
	clauses := make([]clause, len(forms))
	for i, form := range forms {
		var p stx
		if !c.Match(form, "[pattern body ...+]", &p, &clauses[i].body) {
			panic(c.Errorf(form, "expected a clause with a pattern and a result"))
		}
		clauses[i].patterns = parse(c, p)
	}
	v := c.Temp("subject")
	return c.Quasi("(let-values ([($1) $2]) $3)", v, subject, compiler{c}.clauses([]stx{v}, clauses))
}

func matchMany(c *expand.Context, subjects, forms []stx) stx {
	clauses := make([]clause, len(forms))
	for i, form := range forms {
		var row []stx
		if !c.Match(form, "[(pattern ...) body ...+]", &row, &clauses[i].body) || len(row) != len(subjects) {
			panic(c.Errorf(form, "expected a clause with %d patterns in parentheses, and a result", len(subjects)))
		}
		clauses[i].patterns = parse(c, row...)
	}
	vs := derived.Temps(c, "subject", len(subjects))
	return c.Quasi("(let ($1) $2)", derived.Bindings(c, vs, subjects), compiler{c}.clauses(vs, clauses))
}

// columns returns a new identifier for each pattern of the first clause.
func columns(c *expand.Context, clauses []stx) []stx {
	var row []stx
	c.Parse(clauses[0], "[(pattern ...) _ ...+]", &row)
	return derived.Temps(c, "value", len(row))
}

func matchValues(c *expand.Context, form stx) stx {
	var subject stx
	var clauses []stx
	c.Parse(form, "(_ values:expr clause ...+)", &subject, &clauses)
	vs := columns(c, clauses)
	return c.Quasi("(let-values ([($1) $2]) $3)", vs, subject, matchMany(c, vs, clauses))
}

func (c compiler) noMatch(subjects []stx) stx {
	return c.Quasi("(match-error '$1 $2)", term.Intern(syntax.FormName(c.Form)), subjects)
}

func (c compiler) clauses(subjects []stx, clauses []clause) stx {
	result := c.noMatch(subjects)
	for i, clause := range slices.Backward(clauses) {
		try := func(fail stx) stx {
			return c.matchEach(clause.patterns, subjects, state{fail: fail}, func(s state) stx {
				return c.Quasi("(let ($1) $2)", derived.Bindings(c.Context, s.names, s.values), c.body(clause.body, s.fail, fail))
			})
		}
		if i == len(clauses)-1 {
			result = try(result)
		} else {
			result = c.withLabel(result, try)
		}
	}
	return result
}

// body handles what may precede a clause's result. A guard that fails retries the pattern,
// while an explicit escape goes to the next clause.
func (c compiler) body(forms []stx, retry, next stx) stx {
	var name stx
	var definitions []stx
	keyword := forms[0].Keyword()
	switch {
	case len(forms) > 1 && forms[0].IsPair() && c.Match(forms[0], "('=> name:id)", &name):
		return c.Quasi("(let ([$1 (lambda () $2)]) $3)", name, next, c.body(forms[1:], retry, next))
	case keyword != nil && len(forms) > 2 && keyword.Name() == "when":
		return c.Quasi("(if $1 $2 $3)", forms[1], c.body(forms[2:], retry, next), retry)
	case keyword != nil && len(forms) > 2 && keyword.Name() == "do" && c.Match(forms[1], "(form ...)", &definitions):
		return c.Quasi("(let () $1 $2)", definitions, c.body(forms[2:], retry, next))
	case keyword != nil:
		panic(c.Errorf(forms[0], "expected #:when, a condition and a result"))
	}
	if name = c.findFailureCont(forms); name != nil {
		return c.Quasi("(let ([$1 (lambda () $2)]) $3)", name, next, forms)
	}
	return c.Quasi("(let () $1)", forms)
}

var failureCont = term.Intern("failure-cont")

func (c compiler) findFailureCont(forms []stx) stx {
	for _, form := range forms {
		if form.Symbol() == failureCont {
			return form
		}
		if form.IsPair() {
			parts, _ := form.Split()
			if found := c.findFailureCont(parts); found != nil {
				return found
			}
		}
	}
	return nil
}
