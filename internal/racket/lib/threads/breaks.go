package threads

// Breaks. A thread takes one when it starts, when it waits or goes on after an interruption, and
// when it enables them.

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A breakState is a break parameterization.
type breakState struct{ enabled bool }

func (*breakState) String() string { return "#<break-parameterization>" }

var currentBreakState = &vm.Parameter{
	Name: "current-break-parameterization",
	Init: func(*vm.Machine) value { return &breakState{true} },
}

func breaksOf(m *vm.Machine) *breakState { return currentBreakState.Get(m).(*breakState) }

// A breakKind is what break-thread sends. A later kind in breakKinds overrides an earlier one.
type breakKind struct {
	name value
	exn  *vm.StructType
}

func breakKinds() []breakKind {
	return []breakKind{
		{false, vm.ExnBreak},
		{term.Intern("hang-up"), vm.ExnHangUp},
		{term.Intern("terminate"), vm.ExnTerminate},
	}
}

func (t *thread) hasBreak(m *vm.Machine) bool { return t.pendingBreak > 0 && breaksOf(m).enabled }

// takeBreak raises any break that is due. It returns if a handler resumes from the exception.
func (t *thread) takeBreak(m *vm.Machine) {
	if t.hasBreak(m) {
		kind := breakKinds()[t.pendingBreak-1]
		t.pendingBreak = 0
		m.Escape(func(resume *vm.Primitive) value { panic(m.Raise(m.NewExn(kind.exn, "user break", resume))) })
	}
}

func checkForBreak(m *vm.Machine) value {
	schedulerOf(m).current.takeBreak(m)
	return vm.Void
}

// withBreaks runs body under a break parameterization, and takes a break on the way in and out.
func withBreaks(m *vm.Machine, state *breakState, body func() value) value {
	result := currentBreakState.With(m, state, func() value {
		checkForBreak(m)
		return body()
	})
	checkForBreak(m)
	return result
}

func installBreaks(t expand.Table) {
	t.Fn("break-thread", 1, 2, func(m *vm.Machine, args []value) value {
		target, name := threadArg(m, "break-thread", args[0]), prim.Optional(args, 1, false)
		for i, kind := range breakKinds() {
			if kind.name == name {
				target.pendingBreak = max(target.pendingBreak, i+1)
				return checkForBreak(m)
			}
		}
		panic(m.ArgError("break-thread", "(or/c #f 'hang-up 'terminate)", name))
	})
	t.Fn("break-enabled", 0, 1, func(m *vm.Machine, args []value) value {
		if len(args) == 0 {
			return breaksOf(m).enabled
		}
		breaksOf(m).enabled = term.IsTrue(args[0])
		return checkForBreak(m)
	})
	t.Predicate("break-parameterization?", vm.Is[*breakState])
	t.Fn0("current-break-parameterization", func(m *vm.Machine) value { return breaksOf(m) })
	t.Fn1("make-break-parameterization", func(_ *vm.Machine, enabled value) value { return &breakState{term.IsTrue(enabled)} })
	t.ExprMacro("parameterize-break", derived.HeadAndBody("(_ enabled body ...+)",
		"(call-with-break-parameterization (make-break-parameterization $1) (lambda () $2))"))
	t.Control("call-with-break-parameterization", 2, 2, func(m *vm.Machine, args []value) value {
		state := vm.Arg[*breakState](m, "call-with-break-parameterization", "break-parameterization?", args[0])
		m.Then(func(m *vm.Machine, result value) value {
			checkForBreak(m)
			return result
		})
		m.PushParameterization(m.Parameterization().Extend(m, currentBreakState, state))
		checkForBreak(m)
		return m.TailCall(args[1])
	})
	for _, name := range [...]string{"sync", "sync/timeout", "semaphore-wait", "call-with-semaphore"} {
		plain := t.Lookup(name).Value.(*vm.Primitive)
		t.Primitive(&vm.Primitive{Name: name + "/enable-break", Arity: plain.Arity, Fn: func(m *vm.Machine, args []value) value {
			return withBreaks(m, &breakState{true}, func() value { return m.Call(plain, args...) })
		}})
	}
}
