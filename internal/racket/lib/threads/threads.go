// Package threads defines threads, the events that they wait for, custodians, time limits and sandboxes.
package threads

import (
	"embed"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type value = vm.Value

//go:embed *.rkt
var sources embed.FS

// Install defines the primitives.
func Install(t expand.Table) {
	installEvents(t)
	installThreads(t)
	installMailboxes(t)
	installCustodians(t)
	installSemaphores(t)
	installChannels(t)
	installBreaks(t)
	installCells(t)
	installGroups(t)
	installPlumbers(t)
	t.Source(sources, "async-channel.rkt",
		"make-async-channel async-channel? async-channel-put async-channel-put-evt async-channel-get async-channel-try-get")
	t.Source(sources, "limits.rkt", `engine engine? engine-run engine-result engine-kill
		with-limits call-with-limits with-deep-time-limit call-with-deep-time-limit exn:fail:resource? exn:fail:resource-resource
		call-in-nested-thread call-with-custodian-shutdown call-with-killing-threads`)
	t.Source(sources, "wills.rkt", "make-will-executor will-executor? will-register will-execute will-try-execute")
	t.Source(sources, "sandbox.rkt", `make-evaluator make-module-evaluator call-in-sandbox-context get-output get-error-output
		get-user-custodian evaluator-alive? kill-evaluator break-evaluator set-eval-limits put-input
		exn:fail:sandbox-terminated? exn:fail:sandbox-terminated-reason call-with-trusted-sandbox-configuration
		sandbox-init-hook sandbox-input sandbox-output sandbox-error-output sandbox-eval-limits sandbox-propagate-exceptions
		sandbox-namespace-specs sandbox-make-namespace sandbox-reader sandbox-security-guard sandbox-memory-limit
		sandbox-path-permissions sandbox-gui-available sandbox-make-inspector sandbox-propagate-breaks
		current-security-guard security-guard?`)
}

func (t *thread) offer(w *waiter, wraps []value) {
	w.add(wraps, when(t, func() bool { return t.dead }))
}

// Marks serves continuation-marks.
func (t *thread) Marks(tag *vm.PromptTag) *vm.Marks {
	if t.dead || t.machine == nil {
		return new(vm.Marks)
	}
	return t.machine.MarksUpTo(tag)
}

func threadArg(m *vm.Machine, who string, v value) *thread {
	return vm.Arg[*thread](m, who, "thread?", v)
}

// A group would share out time slices, of which there are none.
type group struct{ _ byte }

func (*group) String() string { return "#<thread-group>" }

func installGroups(t expand.Table) {
	arg := func(who string) func(*vm.Machine, value) value {
		return func(m *vm.Machine, v value) value { return vm.Arg[*group](m, who, "thread-group?", v) }
	}
	t.Predicate("thread-group?", vm.Is[*group])
	t.Parameter(&vm.Parameter{Name: "current-thread-group", Default: new(group), Guard: arg("current-thread-group")})
	t.Fn("make-thread-group", 0, 1, func(m *vm.Machine, args []value) value {
		for _, parent := range args {
			arg("make-thread-group")(m, parent)
		}
		return new(group)
	})
}

func installThreads(t expand.Table) {
	for name, survives := range map[string]bool{"thread": false, "thread/suspend-to-kill": true} {
		t.Fn1(name, func(m *vm.Machine, thunk value) value {
			owner := liveCustodian(m, name, currentCustodian.Get(m))
			child := schedulerOf(m).spawn(m, vm.ProcedureArg(m, name, 0, thunk))
			if len(owner.threads) == cap(owner.threads) {
				owner.threads = slices.DeleteFunc(owner.threads, func(t *thread) bool { return t.dead })
			}
			child.survives, owner.threads = survives, append(owner.threads, child)
			return child
		})
	}
	t.Predicate("thread?", vm.Is[*thread])
	t.Fn0("current-thread", func(m *vm.Machine) value { return schedulerOf(m).current })
	define := func(name string, f func(m *vm.Machine, target *thread) value) {
		t.Fn1(name, func(m *vm.Machine, v value) value { return f(m, threadArg(m, name, v)) })
	}
	define("thread-dead?", func(_ *vm.Machine, target *thread) value { return target.dead })
	define("thread-running?", func(_ *vm.Machine, target *thread) value { return !target.dead && !target.paused })
	define("thread-dead-evt", func(_ *vm.Machine, target *thread) value {
		return condition("thread-dead-evt", func() bool { return target.dead })
	})
	define("thread-wait", func(m *vm.Machine, target *thread) value { return wait(m, target) })
	define("kill-thread", func(m *vm.Machine, target *thread) value {
		schedulerOf(m).stop(target)
		return vm.Void
	})
	define("thread-suspend", func(m *vm.Machine, target *thread) value {
		schedulerOf(m).suspend(target)
		return vm.Void
	})
	t.Fn("thread-resume", 1, 2, func(m *vm.Machine, args []value) value {
		if target := threadArg(m, "thread-resume", args[0]); target.paused && !target.dead {
			target.paused = false
			target.switches++
		}
		return vm.Void
	})
	// These stay ready once the thread has been in that state.
	for name, paused := range map[string]bool{"thread-suspend-evt": true, "thread-resume-evt": false} {
		define(name, func(_ *vm.Machine, target *thread) value {
			already, switches := !target.dead && target.paused == paused, target.switches
			return &polled{name, when(target, func() bool { return already || target.switches > switches })}
		})
	}
}

func installMailboxes(t expand.Table) {
	t.Fn("thread-send", 2, 3, func(m *vm.Machine, args []value) value {
		switch target := threadArg(m, "thread-send", args[0]); {
		case !target.dead:
			target.mailbox = append(target.mailbox, args[1])
			return vm.Void
		case len(args) == 2:
			panic(m.Errorf(vm.ExnContract, "thread-send: target thread is not running"))
		case args[2] == false:
			return false
		}
		return m.TailCall(args[2])
	})
	hasMail := func(m *vm.Machine) event {
		self := schedulerOf(m).current
		return condition("thread-receive-evt", func() bool { return len(self.mailbox) > 0 })
	}
	take := func(m *vm.Machine) (message value) {
		self := schedulerOf(m).current
		if len(self.mailbox) == 0 {
			return false
		}
		message, self.mailbox = self.mailbox[0], self.mailbox[1:]
		return message
	}
	t.Fn0("thread-receive-evt", func(m *vm.Machine) value { return hasMail(m) })
	t.Fn0("thread-try-receive", take)
	t.Fn1("thread-rewind-receive", func(m *vm.Machine, list value) value {
		messages, ok := term.Slice(list)
		if !ok {
			panic(m.ArgError("thread-rewind-receive", "list?", list))
		}
		self := schedulerOf(m).current
		slices.Reverse(messages)
		self.mailbox = append(messages, self.mailbox...)
		return vm.Void
	})
	t.Fn0("thread-receive", func(m *vm.Machine) value {
		wait(m, hasMail(m))
		return take(m)
	})
}
