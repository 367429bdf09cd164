package control

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installHandlers(t expand.Table) {
	t.Fn("raise", 1, 2, func(m *vm.Machine, args []value) value { panic(m.Raise(args[0])) })
	t.ExprMacro("with-handlers", keyedBody("(_ ([predicate handler] ...) body ...+)", "call-with-handlers"))
	t.Alias("with-handlers*", "with-handlers")
	t.Fn("call-with-handlers", 1, vm.Many, func(m *vm.Machine, args []value) value {
		last := len(args) - 1
		result, raised := m.Try(func() value { return m.Call(args[last]) })
		if raised != nil {
			return selectHandler(m, args[:last], raised)
		}
		return result
	}).Steps = func(m *vm.Machine, args []value) value {
		last := len(args) - 1
		clauses := slices.Clone(args[:last])
		m.PushCatcher(func(m *vm.Machine, raised *vm.Raised) value { return selectHandler(m, clauses, raised) })
		return m.TailCall(args[last])
	}
	t.Control("call-with-exception-handler", 2, 2, func(m *vm.Machine, args []value) value {
		m.PushHandler(vm.ProcedureArg(m, "call-with-exception-handler", 1, args[0]))
		return m.TailCall(args[1])
	})
	t.Parameter(vm.ErrorDisplayHandler)
	t.Parameter(vm.ErrorEscapeHandler)
	t.Parameter(vm.UncaughtHandler)
	t.Parameter(&vm.Parameter{Name: "error-print-context-length", Default: 16}) // no context is ever printed

	exitHandler := &vm.Parameter{Name: "exit-handler", Default: t.Lookup("exit").Value}
	t.Parameter(exitHandler)
	t.Fn("exit", 0, 1, func(m *vm.Machine, args []value) value {
		m.Call1(exitHandler.Get(m), prim.Optional(args, 0, true))
		return vm.Void
	})
	t.Source(sources, "missing-module.rkt", "prop:exn:missing-module exn:missing-module? exn:missing-module-accessor")
}

// selectHandler takes predicates and handlers in turn.
func selectHandler(m *vm.Machine, clauses []value, raised *vm.Raised) value {
	for i := 0; i < len(clauses); i += 2 {
		if term.IsTrue(m.Call1(clauses[i], raised.Value)) {
			return m.TailCall(clauses[i+1], raised.Value)
		}
	}
	panic(m.Reraise(raised))
}
