package macros

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// use returns the macro use that is being expanded.
func use(m *vm.Machine, who string) *expand.Context {
	c := expand.Of(m).Use()
	if c == nil {
		panic(m.Errorf(vm.ExnContract, "%s: not currently expanding", who))
	}
	return c
}

// installLocal defines what a transformer asks of the expander.
func installLocal(t expand.Table) {
	local := func(name string, least, most int, f func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value) {
		t.Fn(name, least, most, func(m *vm.Machine, args []vm.Value) vm.Value { return f(m, use(m, name), args) })
	}
	local("syntax-local-value", 1, 3, syntaxLocalValue)
	t.Alias("syntax-parameter-value", "syntax-local-value")
	local("syntax-local-introduce", 1, 1, func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
		return c.Introduce(syntaxArg(m, "syntax-local-introduce", args[0]))
	})
	local("syntax-local-context", 0, 0, func(_ *vm.Machine, c *expand.Context, _ []vm.Value) vm.Value {
		if c.Kind == expand.Internal {
			return term.List(term.Intern("internal-definition"))
		}
		return term.Intern([]string{expand.Expression: "expression", expand.ModuleLevel: "module", expand.TopLevel: "top-level"}[c.Kind])
	})
	local("syntax-local-name", 0, 0, func(_ *vm.Machine, c *expand.Context, _ []vm.Value) vm.Value {
		if c.Name == "" {
			return false
		}
		return term.Intern(c.Name)
	})
	local("syntax-local-phase-level", 0, 0, func(_ *vm.Machine, c *expand.Context, _ []vm.Value) vm.Value { return c.Phase() })
	local("syntax-local-lift-expression", 1, 1, func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
		return c.Introduce(c.Lift(c.Introduce(syntaxArg(m, "syntax-local-lift-expression", args[0]))))
	})
	local("syntax-local-lift-module-end-declaration", 1, 1, func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
		c.LiftToEnd(c.Introduce(syntaxArg(m, "syntax-local-lift-module-end-declaration", args[0])))
		return vm.Void
	})
	local("syntax-local-lift-provide", 1, 1, func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
		c.LiftToEnd(c.Quasi("(provide $1)", c.Introduce(syntaxArg(m, "syntax-local-lift-provide", args[0]))))
		return vm.Void
	})
	local("syntax-local-lift-require", 2, 3, func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
		scope := expand.Of(m).NewScope()
		c.LiftRequire(syntax.FromDatum(nil, args[0], m.Site()), scope)
		return syntaxArg(m, "syntax-local-lift-require", args[1]).Add(scope)
	})
	local("resolve-path-spec", 3, 3, func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
		return ports.Path(resolvePath(c, syntaxArg(m, "resolve-path-spec", args[0])))
	})
	local("local-expand", 3, 4, func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
		s := c.Introduce(syntax.FromDatum(nil, args[0], m.Site()))
		if term.IsNull(args[2]) && args[1] == term.Intern("expression") {
			return c.Introduce(c.Reify(c.Expand(s)))
		}
		var stops []*syntax.Syntax
		for stop := range term.Elements(args[2]) {
			stops = append(stops, idArg(m, "local-expand", stop))
		}
		return c.Introduce(c.Partial(s, stops))
	})
	local("syntax-local-expand-expression", 1, 2, func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
		e := c.Expand(c.Introduce(syntaxArg(m, "syntax-local-expand-expression", args[0])))
		return vm.Values(c.Introduce(c.Reify(e)), expand.Expanded(e))
	})
	local("#%local-eval", 1, 1, func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
		return c.Eval(c.Introduce(syntax.FromDatum(nil, args[0], m.Site())))
	})
	t.Fn0("syntax-transforming?", func(m *vm.Machine) vm.Value { return expand.Of(m).Use() != nil })
	t.Fn("identifier-binding", 1, 4, identifierBinding)

	t.Fn1("make-rename-transformer", func(m *vm.Machine, id vm.Value) vm.Value {
		return &expand.Rename{Target: idArg(m, "make-rename-transformer", id)}
	})
	t.Predicate("rename-transformer?", vm.Is[*expand.Rename])
	t.Fn1("rename-transformer-target", func(m *vm.Machine, v vm.Value) vm.Value {
		return vm.Arg[*expand.Rename](m, "rename-transformer-target", "rename-transformer?", v).Target
	})
	t.Fn1("make-set!-transformer", func(m *vm.Machine, procedure vm.Value) vm.Value {
		if !vm.Accepts(procedure, 1) {
			panic(m.ArgError("make-set!-transformer", "(procedure-arity-includes/c 1)", procedure))
		}
		return &expand.SetTransformer{Procedure: procedure}
	})
	t.Predicate("set!-transformer?", vm.Is[*expand.SetTransformer])
	t.Fn1("set!-transformer-procedure", func(m *vm.Machine, v vm.Value) vm.Value {
		return vm.Arg[*expand.SetTransformer](m, "set!-transformer-procedure", "set!-transformer?", v).Procedure
	})
	t.Fn1("#%make-spec-macro", func(_ *vm.Machine, procedure vm.Value) vm.Value { return &expand.SpecMacro{Procedure: procedure} })
	t.Fn1("#%make-syntax-parameter", func(_ *vm.Machine, v vm.Value) vm.Value { return &expand.SyntaxParameter{Default: v} })
}

func syntaxLocalValue(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
	id := idArg(m, "syntax-local-value", args[0])
	if v := c.Value(c.Introduce(id)); v != nil {
		return v
	}
	if len(args) > 1 && args[1] != false {
		return m.TailCall(args[1])
	}
	panic(m.Errorf(vm.ExnContract, "syntax-local-value: identifier is not bound to syntax: %s", m.Show(m, id)))
}

// identifierBinding tells unbound, local and module-level names apart. It does not name modules.
func identifierBinding(m *vm.Machine, args []vm.Value) vm.Value {
	id := idArg(m, "identifier-binding", args[0])
	c := expand.Of(m).Context(id)
	if !c.Bound(id) {
		return false
	}
	if v := c.Var(id); v != nil && !v.Global {
		return term.Intern("lexical")
	}
	return term.List(false, id.Symbol(), false, id.Symbol(), 0, 0, 0)
}
