package control

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installHandlers(t expand.Table) {
	t.Fn("raise", 1, 2, func(m *vm.Machine, args []value) value { panic(m.Raise(args[0])) })
	t.ExprMacro("with-handlers", keyedBody("(_ ([predicate handler] ...) body ...+)", "call-with-handlers"))
	t.Alias("with-handlers*", "with-handlers")
	t.Fn("call-with-handlers", 1, vm.Many, withHandlers)
	t.Fn2("call-with-exception-handler", func(m *vm.Machine, handler, thunk value) value {
		return m.WithHandler(procedure(m, "call-with-exception-handler", 1, handler), calling(m, thunk))
	})
	t.Fn3("dynamic-wind", func(m *vm.Machine, before, thunk, after value) value {
		for _, f := range [...]value{before, thunk, after} {
			procedure(m, "dynamic-wind", 0, f)
		}
		m.Call(before)
		return m.Protect(calling(m, thunk), func() { m.Call(after) })
	})
	t.Parameter(errorDisplayHandler)
	t.Parameter(vm.UncaughtHandler)
	t.Parameter(&vm.Parameter{Name: "error-print-context-length", Default: 16}) // no context is ever printed

	exitHandler := &vm.Parameter{Name: "exit-handler", Default: t.Lookup("exit").Value}
	t.Parameter(exitHandler)
	t.Fn("exit", 0, 1, func(m *vm.Machine, args []value) value {
		return m.TailCall(exitHandler.Get(m), optional(args, 0, true))
	})

	// Nothing sends a break, so there is nothing to enable.
	t.Parameter(&vm.Parameter{Name: "break-enabled", Default: true})
	t.ExprMacro("parameterize-break", derived.HeadAndBody("(_ enabled body ...+)", "(parameterize ([break-enabled $1]) $2)"))
}

var errorDisplayHandler = &vm.Parameter{
	Name: "error-display-handler",
	Default: vm.Fn2("default-error-display-handler", func(m *vm.Machine, message, _ value) value {
		return m.Call2(m.Builtin("eprintf"), term.NewString("~a\n"), message)
	}),
}

// withHandlers takes predicates and handlers in turn, and last the body.
func withHandlers(m *vm.Machine, args []value) value {
	last := len(args) - 1
	result, raised := m.Try(calling(m, args[last]))
	if raised == nil {
		return result
	}
	for i := 0; i < last; i += 2 {
		if term.IsTrue(m.Call1(args[i], raised.Value)) {
			return m.TailCall(args[i+1], raised.Value)
		}
	}
	panic(m.Reraise(raised))
}
