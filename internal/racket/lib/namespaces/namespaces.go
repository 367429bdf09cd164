// Package namespaces defines eval, namespaces and dynamic-require.
package namespaces

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

//go:embed *.rkt
var sources embed.FS

// Current is current-namespace. As under racket FILE, it starts with no bindings.
var Current = &vm.Parameter{
	Name:  "current-namespace",
	Init:  func(m *vm.Machine) vm.Value { return expand.Of(m).NewNamespace(nil) },
	Guard: func(m *vm.Machine, v vm.Value) vm.Value { return namespaceArg(m, "current-namespace", v) },
}

// An anchor remembers the module in which it was made.
type anchor struct {
	module    *expand.Module
	namespace *expand.Namespace
}

func namespaceArg(m *vm.Machine, who string, v vm.Value) *expand.Namespace {
	return vm.Arg[*expand.Namespace](m, who, "namespace?", v)
}

// orCurrent returns args[i], or the current namespace if that is not given.
func orCurrent(m *vm.Machine, who string, args []vm.Value, i int) *expand.Namespace {
	if i < len(args) {
		return namespaceArg(m, who, args[i])
	}
	return Current.Get(m).(*expand.Namespace)
}

// Eval evaluates a datum or syntax in a namespace, which is the current one meanwhile.
func Eval(m *vm.Machine, ns *expand.Namespace, form vm.Value) vm.Value {
	return Current.With(m, ns, func() vm.Value { return ns.Eval(m, ns.Introduce(form, m.Site())) })
}

// Install defines the primitives.
func Install(t expand.Table) {
	t.Parameter(Current)
	t.Predicate("namespace?", vm.Is[*expand.Namespace])
	for _, name := range []string{"eval", "eval-syntax"} {
		t.Fn(name, 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value { return Eval(m, orCurrent(m, name, args, 1), args[0]) })
	}
	t.Fn("expand", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		ns := orCurrent(m, "expand", nil, 0)
		return ns.Expand(m, ns.Introduce(args[0], m.Site()))
	})
	t.Alias("expand-syntax", "expand")
	t.Fn0("make-empty-namespace", func(m *vm.Machine) vm.Value { return expand.Of(m).NewNamespace(nil) })
	t.Alias("make-base-empty-namespace", "make-empty-namespace")
	t.Fn0("make-base-namespace", func(m *vm.Machine) vm.Value {
		ns := expand.Of(m).NewNamespace(nil)
		ns.Require(m, term.Intern("racket/base"))
		return ns
	})
	t.Fn("namespace-require", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		orCurrent(m, "namespace-require", args, 1).Require(m, modulePath(m, args[0]))
		return vm.Void
	})
	// All namespaces share the instances of modules, so there is nothing to attach.
	t.Fn("namespace-attach-module", 2, 3, func(*vm.Machine, []vm.Value) vm.Value { return vm.Void })
	t.Fn("module->namespace", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		return orCurrent(m, "module->namespace", args, 1).Inside(m, modulePath(m, args[0]))
	})
	t.Fn("dynamic-require", 2, 3, dynamicRequire)
	installVariables(t.Table)
	installAnchors(t)
	t.Source(sources, "modules.rkt", "lazy-require require/expose dynamic-require/expose")
	t.Source(sources, "load.rkt", `current-load-relative-directory load load-relative load/use-compiled load/cd banner`)
}

// modulePath turns a path object into a module path.
func modulePath(m *vm.Machine, v vm.Value) vm.Value {
	if resolved, ok := v.(*vm.Struct); ok && resolved.Type.Name == "resolved-module-path" {
		if v = resolved.Fields[0]; vm.Is[*term.Pair](v) {
			v = term.Cons(term.Intern("submod"), v)
		}
	}
	if vm.Is[ports.Path](v) {
		return term.List(term.Intern("file"), term.NewString(term.Display(m.Call1(m.Builtin("path->complete-path"), v))))
	}
	if items, ok := term.Slice(v); ok && len(items) > 1 && items[0] == term.Intern("submod") {
		items[1] = modulePath(m, items[1])
		return term.List(items...)
	}
	return v
}

// valueOr evaluates a name in ns, or calls the failure procedure, if there is one, when it is unbound.
func valueOr(m *vm.Machine, ns *expand.Namespace, name *term.Symbol, failure vm.Value) vm.Value {
	result, raised := m.Try(func() vm.Value { return Eval(m, ns, name) })
	switch {
	case raised == nil:
		return result
	case failure == false:
		panic(m.Reraise(raised))
	}
	return m.TailCall(failure)
}

func dynamicRequire(m *vm.Machine, args []vm.Value) vm.Value {
	ns := expand.Of(m).NewNamespace(nil)
	ns.Strict = true
	ns.Require(m, modulePath(m, args[0]))
	if name, ok := args[1].(*term.Symbol); ok {
		return valueOr(m, ns, name, append(args, false)[2])
	}
	return vm.Void
}

func installVariables(t *vm.Table) {
	t.Fn("namespace-variable-value", 1, 4, func(m *vm.Machine, args []vm.Value) vm.Value {
		const who = "namespace-variable-value"
		return valueOr(m, orCurrent(m, who, args, 3), vm.Arg[*term.Symbol](m, who, "symbol?", args[0]), append(args, false, false)[2])
	})
	t.Fn("namespace-set-variable-value!", 2, 5, func(m *vm.Machine, args []vm.Value) vm.Value {
		const who = "namespace-set-variable-value!"
		ns := orCurrent(m, who, args, 3)
		id := ns.Introduce(vm.Arg[*term.Symbol](m, who, "symbol?", args[0]), m.Site())
		return ns.Eval(m, expand.Of(m).Context(id).Quasi("(define $1 $2)", id, syntax.Quoted(args[1])))
	})
	t.Fn("namespace-mapped-symbols", 0, 1, func(m *vm.Machine, args []vm.Value) vm.Value {
		var names term.Builder
		for _, name := range orCurrent(m, "namespace-mapped-symbols", args, 0).Names() {
			names.Add(term.Intern(name))
		}
		return names.List()
	})
	for _, name := range []string{"namespace-syntax-introduce", "namespace-symbol->identifier"} {
		t.Fn(name, 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
			return orCurrent(m, name, args, 1).Introduce(args[0], m.Site())
		})
	}
}

func installAnchors(t expand.Table) {
	t.Macro("define-namespace-anchor", func(c *expand.Context, form *syntax.Syntax) *syntax.Syntax {
		var name *syntax.Syntax
		c.Parse(form, "(_ name:id)", &name)
		return c.Quasi("(define $1 $2)", name, &anchor{module: c.Module()})
	})
	t.ExprMacro("#%variable-reference", func(c *expand.Context, _ *syntax.Syntax) *syntax.Syntax {
		return syntax.Quoted(&anchor{module: c.Module()})
	})
	t.Predicate("namespace-anchor?", vm.Is[*anchor])
	t.Fn1("namespace-anchor->namespace", func(m *vm.Machine, v vm.Value) vm.Value {
		a := vm.Arg[*anchor](m, "namespace-anchor->namespace", "namespace-anchor?", v)
		if a.namespace == nil {
			a.namespace = expand.Of(m).NewNamespace(a.module)
		}
		return a.namespace
	})
	t.Fn1("namespace-anchor->empty-namespace", func(m *vm.Machine, _ vm.Value) vm.Value { return expand.Of(m).NewNamespace(nil) })
	t.Alias("variable-reference->namespace", "namespace-anchor->namespace")
	t.Alias("variable-reference->empty-namespace", "namespace-anchor->empty-namespace")
	t.Fn1("#%module-name", func(m *vm.Machine, v vm.Value) vm.Value {
		module := vm.Arg[*anchor](m, "variable-reference->module-source", "variable-reference?", v).module
		if module == nil || module.Path == "" {
			return false
		}
		var name term.Builder
		name.Add(ports.Path(module.Path))
		for _, submodule := range module.Submodules() {
			name.Add(term.Intern(submodule))
		}
		return name.List()
	})
	t.Fn1("#%resolve-module", func(m *vm.Machine, path vm.Value) vm.Value {
		s := syntax.FromDatum(nil, path, m.Site())
		if file := expand.Of(m).Context(s).Resolve(s); file != "" {
			return ports.Path(file)
		}
		return s.Datum()
	})
	t.Source(sources, "paths.rkt", `module-path? resolved-module-path? make-resolved-module-path resolved-module-path-name
		variable-reference->module-source variable-reference->resolved-module-path
		quote-module-path quote-module-name define-runtime-module-path define-runtime-module-path-index runtime-require`)
}
