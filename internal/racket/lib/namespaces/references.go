package namespaces

// Variable references and namespace anchors, by which code reaches the module that it is in.

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

type reference struct {
	module   *expand.Module
	phase    int       // counted from the module's body
	variable *core.Var // may be nil
}

func (*reference) String() string { return "#<variable-reference>" }

type anchor struct{ module *expand.Module }

func (*anchor) String() string { return "#<namespace-anchor>" }

func orFalse(name *resolved, f func(*resolved) vm.Value) vm.Value {
	if name == nil {
		return false
	}
	return f(name)
}

func installReferences(t expand.Table) {
	t.Macro("define-namespace-anchor", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var name *syntax.Syntax
		c.Parse(form, "(_ name:id)", &name)
		return c.Quasi("(define $1 $2)", name, &anchor{c.Module()})
	})
	t.Predicate("namespace-anchor?", vm.Is[*anchor])
	t.Fn1("namespace-anchor->namespace", func(m *vm.Machine, v vm.Value) vm.Value {
		return expand.Of(m).Namespace(vm.Arg[*anchor](m, "namespace-anchor->namespace", "namespace-anchor?", v).module)
	})
	t.Fn1("namespace-anchor->empty-namespace", func(m *vm.Machine, v vm.Value) vm.Value {
		return expand.Of(m).Beside(vm.Arg[*anchor](m, "namespace-anchor->empty-namespace", "namespace-anchor?", v).module, 0).Sibling()
	})

	t.ExprMacro("#%variable-reference", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		r := &reference{module: c.Module(), phase: c.Phase()}
		if parts := c.List(form); len(parts) > 1 {
			r.variable = c.Var(parts[1])
		}
		return syntax.Quoted(r)
	})
	t.Predicate("variable-reference?", vm.Is[*reference])
	define := func(suffix string, f func(m *vm.Machine, r *reference) vm.Value) {
		name := "variable-reference" + suffix
		t.Fn1(name, func(m *vm.Machine, v vm.Value) vm.Value {
			return f(m, vm.Arg[*reference](m, name, "variable-reference?", v))
		})
	}
	define("->namespace", func(m *vm.Machine, r *reference) vm.Value { return expand.Of(m).Namespace(r.module) })
	define("->empty-namespace", func(m *vm.Machine, r *reference) vm.Value { return expand.Of(m).Beside(r.module, r.phase).Sibling() })
	define("->phase", func(_ *vm.Machine, r *reference) vm.Value { return r.module.Phase() + r.phase })
	define("->module-base-phase", func(_ *vm.Machine, r *reference) vm.Value { return r.module.Phase() })
	define("-constant?", func(_ *vm.Machine, r *reference) vm.Value { return r.variable != nil && !r.variable.Mutated })
	define("-from-unsafe?", func(*vm.Machine, *reference) vm.Value { return false })
	define("->module-declaration-inspector", func(m *vm.Machine, _ *reference) vm.Value { return m.Call(m.Builtin("current-inspector")) })
	define("->module-source", func(m *vm.Machine, r *reference) vm.Value { return orFalse(nameOf(m, r.module), (*resolved).name) })
	define("->resolved-module-path", func(m *vm.Machine, r *reference) vm.Value {
		return orFalse(nameOf(m, r.module), func(name *resolved) vm.Value { return name })
	})
	define("->module-path-index", func(m *vm.Machine, r *reference) vm.Value {
		return orFalse(nameOf(m, r.module), func(name *resolved) vm.Value { return &index{false, name} })
	})
	// It resolves a path as a require in the reference's module would.
	t.Fn3("#%require-from", func(m *vm.Machine, v, path, name vm.Value) vm.Value {
		r := v.(*reference)
		return DynamicRequire(m, expand.Of(m).Beside(r.module, r.phase), path, name, false)
	})
	t.Fn("syntax-source-module", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		module := expand.ModuleOf(vm.Arg[*syntax.Syntax](m, "syntax-source-module", "syntax?", args[0]))
		return orFalse(nameOf(m, module), func(name *resolved) vm.Value {
			if len(args) > 1 && args[1] != false && vm.Is[ports.Path](name.root) {
				return name.root
			}
			return &index{false, name}
		})
	})
}
