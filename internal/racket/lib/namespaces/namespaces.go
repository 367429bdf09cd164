// Package namespaces defines eval, namespaces, dynamic-require, and the names of modules as values.
package namespaces

import (
	"embed"

	"github.com/reduct-lang/reduct/internal/racket/expand"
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

func namespaceArg(m *vm.Machine, who string, v vm.Value) *expand.Namespace {
	return vm.Arg[*expand.Namespace](m, who, "namespace?", v)
}

func current(m *vm.Machine) *expand.Namespace { return Current.Get(m).(*expand.Namespace) }

// orCurrent returns args[i], or the current namespace if that is not given.
func orCurrent(m *vm.Machine, who string, args []vm.Value, i int) *expand.Namespace {
	if i < len(args) {
		return namespaceArg(m, who, args[i])
	}
	return current(m)
}

// Install defines the primitives.
func Install(t expand.Table) {
	t.Parameter(Current)
	t.Predicate("namespace?", vm.Is[*expand.Namespace])
	t.Fn0("make-empty-namespace", func(m *vm.Machine) vm.Value { return expand.Of(m).EmptyNamespace() })
	t.Alias("make-base-empty-namespace", "make-empty-namespace")
	t.Fn0("make-base-namespace", func(m *vm.Machine) vm.Value {
		ns := expand.Of(m).EmptyNamespace()
		ns.Require(m, term.Intern("racket/base"))
		return ns
	})
	t.Fn("namespace-base-phase", 0, 1, func(m *vm.Machine, args []vm.Value) vm.Value {
		return orCurrent(m, "namespace-base-phase", args, 0).Phase()
	})
	t.Fn1("namespace-module-registry", func(m *vm.Machine, v vm.Value) vm.Value {
		return namespaceArg(m, "namespace-module-registry", v).Registry()
	})
	t.Fn("namespace-module-identifier", 0, 1, func(m *vm.Machine, _ []vm.Value) vm.Value {
		return expand.Of(m).Context(syntax.Quoted(false)).ID("module")
	})
	t.Value("undefined", &undefined{})
	installEval(t.Table)
	installRequire(t.Table)
	installVariables(t.Table)
	installPaths(t.Table)
	installReferences(t)
	t.Source(sources, "modules.rkt", `lazy-require lazy-require-syntax require/expose dynamic-require/expose module-path?
		quote-module-path quote-module-name define-runtime-module-path define-runtime-module-path-index runtime-require
		check-module-form`)
	t.Parameter(expand.LoadDirectory)
	t.Source(sources, "load.rkt", `load load-relative load/use-compiled load/cd current-load banner
		read-eval-print-loop current-prompt-read current-read-interaction load-module-begin`)
	t.In("racket/load").Extends = "racket"
	t.In("racket/load").Add("#%module-begin", t.Lookup("load-module-begin"))
	t.Source(sources, "reader.rkt", "reader-module-begin make-meta-reader lang-reader-module-paths wrap-read-all raise-read-error raise-read-eof-error")
	t.In("syntax/module-reader").Extends = "racket/base"
	t.Export("syntax/module-reader", "make-meta-reader lang-reader-module-paths wrap-read-all")
	t.In("syntax/module-reader").Add("#%module-begin", t.Lookup("reader-module-begin"))
}

// undefined is the constant of racket/undefined.
type undefined struct{}

func (*undefined) String() string { return "#<undefined>" }

// valueOr evaluates a name in ns, or calls the failure procedure, if there is one, when it is unbound.
func valueOr(m *vm.Machine, ns *expand.Namespace, name *term.Symbol, failure vm.Value) vm.Value {
	result, raised := m.Try(func() vm.Value { return ns.Eval(m, ns.Introduce(name, m.Site())) })
	switch {
	case raised == nil:
		return result
	case failure == false:
		panic(m.Reraise(raised))
	}
	return m.TailCall(failure)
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
	t.Fn("namespace-undefine-variable!", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		const who = "namespace-undefine-variable!"
		name := vm.Arg[*term.Symbol](m, who, "symbol?", args[0])
		if v := orCurrent(m, who, args, 1).Variable(m, name); v != nil {
			v.Value = nil
		}
		return vm.Void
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
