package control

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A derivedParameter is a view of another parameter, converted on the way in and out.
type derivedParameter struct{ base, guard, wrap value }

// Procedure implements vm.Applicable.
func (p *derivedParameter) Procedure() value {
	return vm.Fn("parameter-procedure", 0, 1, func(m *vm.Machine, args []value) value {
		if len(args) == 0 {
			return m.TailCall(p.wrap, m.Call(p.base))
		}
		return m.TailCall(p.base, m.Call1(p.guard, args[0]))
	})
}

func isParameter(v value) bool { return vm.Is[*vm.Parameter](v) || vm.Is[*derivedParameter](v) }

func installParameters(t expand.Table) {
	t.Fn("make-parameter", 1, 4, func(m *vm.Machine, args []value) value {
		p := &vm.Parameter{Name: "parameter-procedure", Default: args[0]}
		if guard := prim.Optional(args, 1, false); guard != false {
			vm.ProcedureArg(m, "make-parameter", 1, guard)
			p.Guard = func(m *vm.Machine, v value) value { return m.Call1(guard, v) }
		}
		if len(args) > 2 {
			p.Name = vm.Arg[*term.Symbol](m, "make-parameter", "symbol?", args[2]).Name()
		}
		return p
	})
	t.Fn3("make-derived-parameter", func(m *vm.Machine, base, guard, wrap value) value {
		const who = "make-derived-parameter"
		if !isParameter(base) {
			panic(m.ArgError(who, "parameter?", base))
		}
		return &derivedParameter{base, vm.ProcedureArg(m, who, 1, guard), vm.ProcedureArg(m, who, 1, wrap)}
	})
	t.Predicate("parameter?", isParameter)
	t.Fn2("parameter-procedure=?", func(_ *vm.Machine, a, b value) value { return a == b })
	t.Predicate("parameterization?", vm.Is[*vm.Parameterization])
	t.Fn0("current-parameterization", func(m *vm.Machine) value { return m.Parameterization() })
	// scoped defines a primitive that calls its last argument with the parameterization that the others give.
	scoped := func(name string, least, most int, parameters func(m *vm.Machine, args []value) *vm.Parameterization) {
		t.Fn(name, least, most, func(m *vm.Machine, args []value) value {
			last := len(args) - 1
			return m.WithParameterization(parameters(m, args[:last]), func() value { return m.Call(args[last]) })
		}).Steps = func(m *vm.Machine, args []value) value {
			last := len(args) - 1
			m.PushParameterization(parameters(m, args[:last]))
			return m.TailCall(args[last])
		}
	}
	scoped("call-with-parameterization", 2, 2, func(m *vm.Machine, args []value) *vm.Parameterization {
		return vm.Arg[*vm.Parameterization](m, "call-with-parameterization", "parameterization?", args[0])
	})
	scoped("call-with-parameters", 1, vm.Many, extended)
	t.ExprMacro("parameterize", keyedBody("(_ ([parameter value] ...) body ...+)", "call-with-parameters"))
	t.ExprMacro("parameterize*", func(c *expand.Context, form stx) stx {
		var clauses, body []stx
		c.Parse(form, "(_ (clause ...) body ...+)", &clauses, &body)
		result := c.Quasi("(let () $1)", body)
		for _, clause := range slices.Backward(clauses) {
			result = c.Quasi("(parameterize ($1) $2)", clause, result)
		}
		return result
	})
}

// extended takes parameters and values in turn.
func extended(m *vm.Machine, args []value) *vm.Parameterization {
	parameters := m.Parameterization()
	for i := 0; i < len(args); i += 2 {
		p, v := args[i], args[i+1]
		for view, ok := p.(*derivedParameter); ok; view, ok = p.(*derivedParameter) {
			p, v = view.base, m.Call1(view.guard, v)
		}
		parameters = parameters.Extend(m, vm.Arg[*vm.Parameter](m, "parameterize", "parameter?", p), v)
	}
	return parameters
}
