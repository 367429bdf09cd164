// Package threads defines threads, the events that they wait for, and time limits.
package threads

import (
	"embed"
	"time"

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
	t.Source(sources, "async-channel.rkt",
		"make-async-channel async-channel? async-channel-put async-channel-put-evt async-channel-get async-channel-try-get")
	t.Source(sources, "limits.rkt", `engine engine? engine-run engine-result engine-kill
		with-limits call-with-limits with-deep-time-limit call-with-deep-time-limit
		exn:fail:resource? exn:fail:resource-resource call-in-nested-thread
		make-thread-cell thread-cell? thread-cell-ref thread-cell-set!`)
}

func (t *thread) offer(w *waiter, wraps []value) {
	w.add(wraps, when(t, func() bool { return t.dead }))
}

// wait waits without a deadline, for an event's effect alone.
func wait(m *vm.Machine, e event) value {
	await(m, e, time.Time{})
	return vm.Void
}

func installThreads(t expand.Table) {
	t.Fn1("thread", func(m *vm.Machine, thunk value) value {
		if !vm.Accepts(thunk, 0) {
			panic(m.ArgError("thread", "(procedure-arity-includes/c 0)", thunk))
		}
		child, owner := schedulerOf(m).spawn(m, thunk), currentCustodian.Get(m).(*custodian)
		owner.threads = append(owner.threads, child)
		return child
	})
	t.Predicate("thread?", vm.Is[*thread])
	t.Fn0("current-thread", func(m *vm.Machine) value { return schedulerOf(m).current })
	define := func(name string, f func(m *vm.Machine, target *thread) value) {
		t.Fn1(name, func(m *vm.Machine, v value) value { return f(m, vm.Arg[*thread](m, name, "thread?", v)) })
	}
	define("thread-dead?", func(_ *vm.Machine, target *thread) value { return target.dead })
	define("thread-running?", func(_ *vm.Machine, target *thread) value { return !target.dead && !target.paused })
	define("thread-dead-evt", func(_ *vm.Machine, target *thread) value { return &either{[]event{target}} })
	define("thread-wait", func(m *vm.Machine, target *thread) value { return wait(m, target) })
	define("kill-thread", func(m *vm.Machine, target *thread) value {
		schedulerOf(m).kill(target)
		return vm.Void
	})
	define("thread-suspend", func(m *vm.Machine, target *thread) value {
		target.paused = true
		if s := schedulerOf(m); s.current == target {
			s.block(always, time.Time{})
		}
		return vm.Void
	})
	define("thread-resume", func(_ *vm.Machine, target *thread) value {
		target.paused = false
		return vm.Void
	})
}

func installMailboxes(t expand.Table) {
	t.Fn("thread-send", 2, 3, func(m *vm.Machine, args []value) value {
		switch target := vm.Arg[*thread](m, "thread-send", "thread?", args[0]); {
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
		self, e := schedulerOf(m).current, new(polled)
		e.try = when(e, func() bool { return len(self.mailbox) > 0 })
		return e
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
	t.Fn0("thread-receive", func(m *vm.Machine) value {
		wait(m, hasMail(m))
		return take(m)
	})
}

// A custodian holds threads, which are the only resource that needs one.
type custodian struct {
	threads  []*thread
	children []*custodian
}

func (*custodian) String() string { return "#<custodian>" }

var currentCustodian = &vm.Parameter{
	Name:  "current-custodian",
	Init:  func(*vm.Machine) value { return new(custodian) },
	Guard: func(m *vm.Machine, v value) value { return vm.Arg[*custodian](m, "current-custodian", "custodian?", v) },
}

func (c *custodian) shutDown(s *scheduler) {
	for _, child := range c.children {
		child.shutDown(s)
	}
	for _, t := range c.threads {
		if t == s.current {
			defer s.kill(t)
		} else {
			s.kill(t)
		}
	}
}

func installCustodians(t expand.Table) {
	t.Parameter(currentCustodian)
	t.Predicate("custodian?", vm.Is[*custodian])
	t.Fn("make-custodian", 0, 1, func(m *vm.Machine, args []value) value {
		parent, child := currentCustodian.Get(m).(*custodian), new(custodian)
		if len(args) == 1 {
			parent = vm.Arg[*custodian](m, "make-custodian", "custodian?", args[0])
		}
		parent.children = append(parent.children, child)
		return child
	})
	t.Fn1("custodian-shutdown-all", func(m *vm.Machine, v value) value {
		vm.Arg[*custodian](m, "custodian-shutdown-all", "custodian?", v).shutDown(schedulerOf(m))
		return term.Void{}
	})
}
