package control

// Prompts and the capture of continuations. Package vm has the machinery.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

func installContinuations(t expand.Table) {
	capturer := func(name string, composable bool) {
		t.Control(name, 1, 2, func(m *vm.Machine, args []value) value {
			receiver := vm.ProcedureArg(m, name, 1, args[0])
			return m.TailCall(receiver, m.Capture(name, tagArg(m, name, args, 1), composable))
		}).Captures = true
	}
	capturer("call-with-current-continuation", false)
	capturer("call-with-composable-continuation", true)
	t.Control("call-with-escape-continuation", 1, 1, func(m *vm.Machine, args []value) value {
		return m.TailCall(vm.ProcedureArg(m, "call-with-escape-continuation", 1, args[0]), m.PushEscape())
	})
	t.Alias("call/ec", "call-with-escape-continuation")
	t.Alias("call/cc", "call-with-current-continuation")
	t.Alias("call/comp", "call-with-composable-continuation")
	t.ExprMacro("let/ec", derived.HeadAndBody("(_ k:id body ...+)", "(call/ec (lambda ($1) $2))"))
	t.ExprMacro("let/cc", derived.HeadAndBody("(_ k:id body ...+)", "(call/cc (lambda ($1) $2))"))
	t.Predicate("continuation?", func(v value) bool { return vm.ContinuationOf(v) != nil })
	t.Control("call-in-continuation", 2, 2, func(m *vm.Machine, args []value) value {
		const who = "call-in-continuation"
		k := continuationArg(m, who, "continuation?", args[0])
		thunk := vm.ProcedureArg(m, who, 0, args[1])
		return m.Resume(k, func(m *vm.Machine) value { return m.TailCall(thunk) })
	})
	t.Control("call-with-continuation-barrier", 1, 1, func(m *vm.Machine, args []value) value {
		vm.ProcedureArg(m, "call-with-continuation-barrier", 0, args[0])
		m.PushBarrier()
		return m.TailCall(args[0])
	})
	t.Fn3("dynamic-wind", func(m *vm.Machine, before, body, after value) value {
		checkThunks(m, before, body, after)
		m.Call(before)
		return m.Protect(func() value { return m.Call(body) }, func() { m.Call(after) })
	}).Steps = func(m *vm.Machine, args []value) value {
		checkThunks(m, args...)
		before, body, after := args[0], args[1], args[2]
		return m.CallThen(before, func(m *vm.Machine) value {
			m.PushWinder(before, after)
			return m.TailCall(body)
		})
	}
	installPrompts(t)
	t.Source(sources, "delimited.rkt", `prompt reset prompt0 reset0 prompt-at reset-at prompt0-at reset0-at
		control shift control0 shift0 control-at shift-at control0-at shift0-at % fcontrol abort spawn splitter cupto`)
	t.In("racket/control").Source(sources, "cupto.rkt", "set")
}

func checkThunks(m *vm.Machine, thunks ...value) {
	for _, f := range thunks {
		vm.ProcedureArg(m, "dynamic-wind", 0, f)
	}
}

func continuationArg(m *vm.Machine, who, expected string, v value) *vm.Continuation {
	k := vm.ContinuationOf(v)
	if k == nil {
		panic(m.ArgError(who, expected, v))
	}
	return k
}

// tagArg returns the prompt tag in an optional argument, without its proxies.
func tagArg(m *vm.Machine, who string, args []value, index int) *vm.PromptTag {
	return vm.Arg[*vm.PromptTag](m, who, "continuation-prompt-tag?", unproxied(prim.Optional(args, index, vm.DefaultTag)))
}

func installPrompts(t expand.Table) {
	t.Fn("make-continuation-prompt-tag", 0, 1, func(m *vm.Machine, args []value) value {
		if len(args) == 0 {
			return new(vm.PromptTag)
		}
		return &vm.PromptTag{Name: vm.Arg[*term.Symbol](m, "make-continuation-prompt-tag", "symbol?", args[0]).Name()}
	})
	t.Fn0("default-continuation-prompt-tag", func(*vm.Machine) value { return vm.DefaultTag })
	t.Predicate("continuation-prompt-tag?", vm.Wraps[*vm.PromptTag])
	t.Fn("continuation-prompt-available?", 1, 2, func(m *vm.Machine, args []value) value {
		const who = "continuation-prompt-available?"
		tag := tagArg(m, who, args, 0)
		if len(args) == 1 {
			return m.Marks().HasPrompt(tag)
		}
		return continuationArg(m, who, "continuation?", args[1]).HasPrompt(m, tag)
	})
	t.Control("call-with-continuation-prompt", 1, vm.Many, func(m *vm.Machine, args []value) value {
		const who = "call-with-continuation-prompt"
		tag, handler := tagArg(m, who, args, 1), prim.Optional(args, 2, false)
		if !vm.IsProcedure(args[0]) {
			panic(m.ArgError(who, "procedure?", args[0]))
		} else if handler == false {
			handler = nil
		} else if !vm.IsProcedure(handler) {
			panic(m.ArgError(who, "(or/c procedure? #f)", handler))
		}
		if proxy, ok := prim.Optional(args, 1, nil).(*term.Proxy); ok {
			handler = handling(proxy, handler)
		}
		m.PushPrompt(tag, handler)
		return m.TailCall(args[0], args[min(3, len(args)):]...)
	})
	t.Control("abort-current-continuation", 1, vm.Many, func(m *vm.Machine, args []value) value {
		tag := tagArg(m, "abort-current-continuation", args, 0)
		return m.Abort(tag, inward(m, args[0], slices.Clone(args[1:])))
	})
	t.Alias("call/prompt", "call-with-continuation-prompt")
	t.Alias("abort/cc", "abort-current-continuation")
	t.Alias("new-prompt", "make-continuation-prompt-tag")
}
