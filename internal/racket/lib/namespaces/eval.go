package namespaces

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// A compiled is the result of compile: a form whose macros have done their work.
type compiled struct{ form *syntax.Syntax }

func (*compiled) String() string { return "#<compiled-expression>" }

var evalHandler = &vm.Parameter{Name: "current-eval", Default: vm.Fn1("default-eval-handler", func(m *vm.Machine, form vm.Value) vm.Value {
	ns := current(m)
	if c, ok := form.(*compiled); ok {
		form = c.form
	} else if !vm.Is[*syntax.Syntax](form) {
		form = ns.Introduce(form, m.Site())
	}
	return ns.Eval(m, form.(*syntax.Syntax))
})}

// Eval evaluates a datum or syntax in a namespace, which is the current one meanwhile.
func Eval(m *vm.Machine, ns *expand.Namespace, form vm.Value) vm.Value {
	if !vm.Is[*compiled](form) {
		form = ns.Introduce(form, m.Site())
	}
	return handle(m, ns, form)
}

func handle(m *vm.Machine, ns *expand.Namespace, form vm.Value) vm.Value {
	if current(m) == ns { // so that the form may set current-namespace
		return m.Call1(evalHandler.Get(m), form)
	}
	return Current.With(m, ns, func() vm.Value { return m.Call1(evalHandler.Get(m), form) })
}

func installEval(t *vm.Table) {
	t.Parameter(evalHandler)
	t.Fn("eval", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value { return Eval(m, orCurrent(m, "eval", args, 1), args[0]) })
	t.Fn("eval-syntax", 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
		return handle(m, orCurrent(m, "eval-syntax", args, 1), vm.Arg[*syntax.Syntax](m, "eval-syntax", "syntax?", args[0]))
	})
	// The second of each pair leaves the scopes of its argument as they are.
	both := func(name, forSyntax string, f func(m *vm.Machine, ns *expand.Namespace, form *syntax.Syntax) vm.Value) {
		t.Fn(name, 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
			return f(m, current(m), current(m).Introduce(args[0], m.Site()))
		})
		t.Fn(forSyntax, 1, 2, func(m *vm.Machine, args []vm.Value) vm.Value {
			return f(m, current(m), vm.Arg[*syntax.Syntax](m, forSyntax, "syntax?", args[0]))
		})
	}
	both("expand", "expand-syntax", func(m *vm.Machine, ns *expand.Namespace, form *syntax.Syntax) vm.Value { return ns.Expand(m, form) })
	both("expand-once", "expand-syntax-once", func(m *vm.Machine, ns *expand.Namespace, form *syntax.Syntax) vm.Value {
		return ns.ExpandHead(m, form, true)
	})
	both("expand-to-top-form", "expand-syntax-to-top-form", func(m *vm.Machine, ns *expand.Namespace, form *syntax.Syntax) vm.Value {
		return ns.ExpandHead(m, form, false)
	})
	both("compile", "compile-syntax", func(m *vm.Machine, ns *expand.Namespace, form *syntax.Syntax) vm.Value {
		return &compiled{ns.Expand(m, form)}
	})
	t.Predicate("compiled-expression?", vm.Is[*compiled])
	t.Predicate("compiled-module-expression?", func(v vm.Value) bool {
		c, ok := v.(*compiled)
		return ok && syntax.FormName(c.form) == "module"
	})
	// A module may always be declared again, which is all that the first changes for a program.
	t.Parameter(&vm.Parameter{Name: "compile-enforce-module-constants", Default: true})
	// Nothing is protected from any code inspector.
	t.Parameter(&vm.Parameter{Name: "current-code-inspector", Init: func(m *vm.Machine) vm.Value { return m.Call(m.Builtin("current-inspector")) }})
	t.Parameter(&vm.Parameter{Name: "eval-jit-enabled", Default: true})
}
