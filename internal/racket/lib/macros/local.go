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
	local("syntax-local-value", 1, 3, func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
		return localValue(m, c, args, c.Value)
	})
	local("syntax-local-value/immediate", 1, 3, func(m *vm.Machine, c *expand.Context, args []vm.Value) vm.Value {
		return localValue(m, c, args, func(id *syntax.Syntax) any {
			v := c.Immediate(id)
			if target := expand.RenameTarget(m, v); target != nil {
				return vm.Values(v, c.Introduce(target))
			} else if v != nil {
				return vm.Values(v, false)
			}
			return nil
		})
	})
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
		s := c.Introduce(inContexts(syntax.FromDatum(nil, args[0], m.Site()), args[3:]))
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

	installTransformers(t.Table)
	installContexts(t.Table)
	t.Fn1("#%make-spec-macro", func(_ *vm.Machine, procedure vm.Value) vm.Value { return &expand.SpecMacro{Procedure: procedure} })
	t.Fn1("#%make-syntax-parameter", func(_ *vm.Machine, v vm.Value) vm.Value { return &expand.SyntaxParameter{Default: v} })
}

func localValue(m *vm.Machine, c *expand.Context, args []vm.Value, valueOf func(*syntax.Syntax) any) vm.Value {
	id := idArg(m, "syntax-local-value", args[0])
	if v := valueOf(c.Introduce(inContexts(id, args[min(2, len(args)):]))); v != nil {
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

// wrapperType returns the type of the structures that only hold the value of a property.
func wrapperType(name string, p *vm.Property) *vm.StructType {
	return (&vm.StructType{Name: name, Own: 1, Properties: map[*vm.Property]vm.Value{p: 0}}).Define()
}

func installTransformers(t *vm.Table) {
	rename, set := wrapperType("rename-transformer", expand.PropRename), wrapperType("set!-transformer", expand.PropSet)
	t.Value(expand.PropRename.Name, expand.PropRename)
	t.Value(expand.PropSet.Name, expand.PropSet)
	t.Fn1("make-rename-transformer", func(m *vm.Machine, id vm.Value) vm.Value {
		return rename.New(idArg(m, "make-rename-transformer", id))
	})
	t.Fn1("rename-transformer?", func(m *vm.Machine, v vm.Value) vm.Value { return expand.RenameTarget(m, v) != nil })
	t.Fn1("rename-transformer-target", func(m *vm.Machine, v vm.Value) vm.Value {
		if target := expand.RenameTarget(m, v); target != nil {
			return target
		}
		panic(m.ArgError("rename-transformer-target", "rename-transformer?", v))
	})
	t.Fn1("make-set!-transformer", func(m *vm.Machine, procedure vm.Value) vm.Value {
		if !vm.Accepts(procedure, 1) {
			panic(m.ArgError("make-set!-transformer", "(procedure-arity-includes/c 1)", procedure))
		}
		return set.New(procedure)
	})
	t.Predicate("set!-transformer?", func(v vm.Value) bool { return expand.SetProcedure(v) != nil })
	t.Fn1("set!-transformer-procedure", func(m *vm.Machine, v vm.Value) vm.Value {
		if procedure := expand.SetProcedure(v); procedure != nil {
			return procedure
		}
		panic(m.ArgError("set!-transformer-procedure", "set!-transformer?", v))
	})
}

// inContexts adds the scope of each definition context among the arguments, or in lists of them.
func inContexts(s *syntax.Syntax, args []vm.Value) *syntax.Syntax {
	for _, arg := range args {
		if context, ok := arg.(*expand.DefinitionContext); ok {
			s = s.Add(context.Scope)
		} else if list, ok := term.Slice(arg); ok {
			s = inContexts(s, list)
		}
	}
	return s
}

func installContexts(t *vm.Table) {
	contextArg := func(m *vm.Machine, who string, v vm.Value) *expand.DefinitionContext {
		return vm.Arg[*expand.DefinitionContext](m, who, "internal-definition-context?", v)
	}
	t.Predicate("internal-definition-context?", vm.Is[*expand.DefinitionContext])
	t.Fn("syntax-local-make-definition-context", 0, 2, func(m *vm.Machine, _ []vm.Value) vm.Value {
		return &expand.DefinitionContext{Scope: expand.Of(m).NewScope()}
	})
	t.Fn("syntax-local-bind-syntaxes", 3, 4, func(m *vm.Machine, args []vm.Value) vm.Value {
		const who = "syntax-local-bind-syntaxes"
		c, context := use(m, who), contextArg(m, who, args[2])
		var ids, bound []*syntax.Syntax
		for v := range term.Elements(args[0]) {
			id := idArg(m, who, v)
			ids, bound = append(ids, c.Introduce(id)), append(bound, id.Add(context.Scope))
		}
		value := optional(args, 1)
		if value != nil {
			value = c.Introduce(value)
		}
		c.BindSyntaxes(context, ids, value)
		return syntax.Chain(bound, nil)
	})
	t.Fn("internal-definition-context-introduce", 2, 3, func(m *vm.Machine, args []vm.Value) vm.Value {
		const who = "internal-definition-context-introduce"
		return changeScope(syntaxArg(m, who, args[1]), contextArg(m, who, args[0]).Scope, args[len(args)-1])
	})
	t.Fn1("internal-definition-context-seal", func(*vm.Machine, vm.Value) vm.Value { return vm.Void })
}
