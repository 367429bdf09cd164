package egison

import (
	"slices"
	"strings"

	"github.com/reduct-lang/reduct/internal/egison"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// matcherForm expands (matcher [shape (next-matcher ...) [data-pattern body ...+] ...] ...). The
// data patterns are those of match.
func matcherForm(c *expand.Context, form stx) stx {
	var clauses, operands []stx
	c.Parse(form, "(_ clause ...)", &clauses)
	drafts := make([]egison.Clause, len(clauses))
	for i, clause := range clauses {
		var shape stx
		var matchers, dataPatterns []stx
		var bodies [][]stx
		if !c.Match(clause, "[shape (matcher ...) [data body ...+] ...]", &shape, &matchers, &dataPatterns, &bodies) {
			panic(c.Errorf(clause, "bad clause\n  expected: [shape (next-matcher ...) [data-pattern body ...+] ...]"))
		}
		p := shapeParser{Context: c}
		drafts[i] = egison.Clause{Shape: p.parse(shape), At: clause.At}
		if len(matchers) != p.holes {
			panic(c.Errorf(clause, "a clause needs one next matcher for each $\n  holes: %d\n  matchers: %d", p.holes, len(matchers)))
		}
		cases := c.List(clause)[2:]
		operands = append(operands,
			c.QuasiAt(clause, "(lambda () (list $1))", matchers),
			c.QuasiAt(clause, "(lambda (target $1) (match target $2 [_ $3]))", p.values, cases, egison.NoFit{}))
	}
	build := vm.Fn("matcher", 0, vm.Many, func(_ *vm.Machine, args []vm.Value) vm.Value {
		m := &egison.UserMatcher{Clauses: slices.Clone(drafts), At: form.At}
		for i := range m.Clauses {
			m.Clauses[i].Matchers, m.Clauses[i].Targets = args[2*i], args[2*i+1]
		}
		return m
	})
	return c.Quasi("($1 $2)", build, operands)
}

type shapeParser struct {
	*expand.Context
	holes  int
	values []stx // the names that the shape binds
}

func (p *shapeParser) parse(form stx) egison.Shape {
	var name stx
	var args []stx
	switch {
	case form.Name() == "$":
		p.holes++
		return egison.Shape{Kind: egison.Hole}
	case p.Match(form, "('unquote name:id)", &name) && name.Name() != "$":
		p.values = append(p.values, name.Renamed(strings.TrimPrefix(name.Name(), "$")))
		return egison.Shape{Kind: egison.ValueShape}
	case !p.Match(form, "(name:id shape ...)", &name, &args) || !namesConstructor(name):
		panic(p.Errorf(form, "expected $, ,$name or (constructor shape ...)"))
	case usageOf(name.Name()) != "":
		panic(p.Errorf(name, "%s has the same meaning under every matcher, and cannot be a constructor", name.Name()))
	}
	shape := egison.Shape{Kind: egison.ConstructorShape, Name: name.Symbol()}
	for _, arg := range args {
		shape.Args = append(shape.Args, p.parse(arg))
	}
	return shape
}
