package rackunit

// How checks are defined and run. The name of a check is a macro, so that it knows its position
// and so that an error in an operand is the failure of that check alone.

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A check takes a fixed number of operands, and then perhaps a message. It fails by raising.
type check struct {
	name     string
	operands int
	test     func(m *vm.Machine, operands []value)
}

// A site is one use of a check's name.
type site struct{ form stx }

// A checkSyntax is what the name of a check is bound to.
type checkSyntax struct{ check stx }

func (s *checkSyntax) Transform(c *expand.Context, form stx) stx {
	if form.IsID() {
		return c.Quasi("(check->procedure $1 $2)", s.check, &site{form})
	}
	var operands []stx
	c.Parse(form, "(_ operand:expr ...)", &operands)
	return c.Quasi("(run-check $1 $2 (lambda () (list $3)))", s.check, &site{form}, operands)
}

func (c *check) define(t expand.Table) { t.Syntax(c.name, &checkSyntax{syntax.Quoted(c)}) }

func (c *check) arity() vm.Arity { return vm.Between(c.operands, c.operands+1) }

// run passes the whole check, from the evaluation of its operands on, to current-check-around.
func (c *check) run(m *vm.Machine, at *site, evaluate func(m *vm.Machine) []value) value {
	var args []value
	own := &frame{defaults: true, infos: func() []value {
		infos := []value{
			info("name", term.Intern(c.name)), info("location", location(at.form.At)), info("expression", at.form.Datum()),
		}
		if len(args) >= c.operands {
			infos = append(infos, info("params", term.List(args[:c.operands]...)))
		}
		if len(args) > c.operands && args[c.operands] != false {
			infos = append(infos, info("message", args[c.operands]))
		}
		return infos
	}}
	body := vm.Fn0(c.name, func(m *vm.Machine) value {
		// A suite calls this later, outside the frame below.
		inner := m.Parameterization().Extend(m, frames, own).Extend(m, checkAround, justCall)
		return m.WithParameterization(inner, func() value {
			args = evaluate(m)
			if m.SetSite(&at.form.At); !c.arity().Accepts(len(args)) {
				panic(m.ArityError(c.name, c.arity(), len(args)))
			} else if len(args) > c.operands && args[c.operands] != false {
				vm.Arg[*term.String](m, c.name, "(or/c #f string?)", args[c.operands])
			}
			c.test(m, args[:c.operands])
			return vm.Void
		})
	})
	return withFrame(m, own, func() value { return m.Call1(checkAround.Get(m), body) })
}

func installCheckForms(t expand.Table) {
	t.Fn3("run-check", func(m *vm.Machine, c, at, operands value) value {
		return c.(*check).run(m, at.(*site), func(m *vm.Machine) []value {
			args, _ := term.Slice(m.Call(operands))
			return args
		})
	})
	t.Fn2("check->procedure", func(_ *vm.Machine, v, at value) value {
		c := v.(*check)
		return vm.Fn(c.name, c.operands, c.operands+1, func(m *vm.Machine, args []value) value {
			args = append([]value(nil), args...)
			return c.run(m, at.(*site), func(*vm.Machine) []value { return args })
		})
	})
	t.Fn3("make-check", func(_ *vm.Machine, name, operands, test value) value {
		return &check{term.Display(name), operands.(int), func(m *vm.Machine, args []value) { m.Call(test, args...) }}
	})
	t.Fn1("make-check-syntax", func(_ *vm.Machine, id value) value { return &checkSyntax{id.(stx)} })
	t.Predicate("check-transformer?", vm.Is[*checkSyntax])
	t.Fn2("fail-comparison", func(m *vm.Machine, actual, expected value) value { panic(mismatch(m, actual, expected)) })

	t.Macro("define-check", func(c *expand.Context, form stx) stx {
		var name stx
		var parameters, body []stx
		c.Parse(form, "(_ (name:id parameter:id ...) body ...+)", &name, &parameters, &body)
		return c.Quasi(`(begin (define-syntaxes ($1) (make-check-syntax (quote-syntax $2)))
		                       (define-values ($2) (make-check '$1 $3 (lambda ($4) $5))))`,
			name, c.Temp(name.Name()), len(parameters), parameters, body)
	})
	t.Macro("define-simple-check", func(c *expand.Context, form stx) stx {
		var header stx
		var body []stx
		c.Parse(form, "(_ header body ...+)", &header, &body)
		return c.Quasi("(define-check $1 (unless (let () $2) (fail-check)))", header, body)
	})
	t.Macro("define-binary-check", func(c *expand.Context, form stx) stx {
		var name, same, actual, expected stx
		var body []stx
		if c.Match(form, "(_ (name:id same? actual:id expected:id))", &name, &same, &actual, &expected) {
			body = []stx{c.Quasi("($1 $2 $3)", same, actual, expected)}
		} else {
			c.Parse(form, "(_ (name:id actual:id expected:id) body ...+)", &name, &actual, &expected, &body)
		}
		return c.Quasi("(define-check ($1 $2 $3) (unless (let () $4) (fail-comparison $2 $3)))", name, actual, expected, body)
	})
}
