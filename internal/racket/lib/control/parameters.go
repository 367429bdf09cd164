package control

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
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
		if guard := optional(args, 1, false); guard != false {
			procedure(m, "make-parameter", 1, guard)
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
		return &derivedParameter{base, procedure(m, who, 1, guard), procedure(m, who, 1, wrap)}
	})
	t.Predicate("parameter?", isParameter)
	t.Fn2("parameter-procedure=?", func(_ *vm.Machine, a, b value) value { return a == b })
	t.Predicate("parameterization?", vm.Is[*vm.Parameterization])
	t.Fn0("current-parameterization", func(m *vm.Machine) value { return m.Parameterization() })
	t.Fn2("call-with-parameterization", func(m *vm.Machine, parameters, thunk value) value {
		return m.WithParameterization(
			vm.Arg[*vm.Parameterization](m, "call-with-parameterization", "parameterization?", parameters), calling(m, thunk))
	})
	t.Fn("call-with-parameters", 1, vm.Many, withParameters)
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

// withParameters takes parameters and values in turn, and last the body.
func withParameters(m *vm.Machine, args []value) value {
	last, parameters := len(args)-1, m.Parameterization()
	for i := 0; i < last; i += 2 {
		p, v := args[i], args[i+1]
		for view, ok := p.(*derivedParameter); ok; view, ok = p.(*derivedParameter) {
			p, v = view.base, m.Call1(view.guard, v)
		}
		parameters = parameters.Extend(m, vm.Arg[*vm.Parameter](m, "parameterize", "parameter?", p), v)
	}
	return m.WithParameterization(parameters, calling(m, args[last]))
}
