package threads

// Semaphores and synchronous channels.

import (
	"time"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type semaphore struct{ count int }

func (*semaphore) String() string { return "#<semaphore>" }

func (s *semaphore) take() bool {
	if s.count == 0 {
		return false
	}
	s.count--
	return true
}

func (s *semaphore) offer(w *waiter, wraps []value) { w.add(wraps, when(s, s.take)) }

type peekEvent struct{ semaphore *semaphore }

func (*peekEvent) String() string { return "#<semaphore-peek-evt>" }

func (e *peekEvent) offer(w *waiter, wraps []value) {
	w.add(wraps, when(e, func() bool { return e.semaphore.count > 0 }))
}

func installSemaphores(t expand.Table) {
	t.Predicate("semaphore?", vm.Is[*semaphore])
	t.Fn("make-semaphore", 0, 1, func(m *vm.Machine, args []value) value {
		if len(args) == 0 {
			return new(semaphore)
		}
		count, ok := args[0].(int)
		if !ok || count < 0 {
			panic(m.ArgError("make-semaphore", "exact-nonnegative-integer?", args[0]))
		}
		return &semaphore{count}
	})
	define := func(name string, f func(m *vm.Machine, s *semaphore) value) {
		t.Fn1(name, func(m *vm.Machine, v value) value { return f(m, vm.Arg[*semaphore](m, name, "semaphore?", v)) })
	}
	define("semaphore-wait", func(m *vm.Machine, s *semaphore) value { return wait(m, s) })
	define("semaphore-try-wait?", func(m *vm.Machine, s *semaphore) value { return (&waiter{m: m}).choose(s, time.Now()) })
	define("semaphore-post", func(_ *vm.Machine, s *semaphore) value {
		s.count++
		return vm.Void
	})
	define("semaphore-peek-evt", func(_ *vm.Machine, s *semaphore) value { return &peekEvent{s} })
	t.Predicate("semaphore-peek-evt?", vm.Is[*peekEvent])
	t.Fn("call-with-semaphore", 2, vm.Many, func(m *vm.Machine, args []value) value {
		s := vm.Arg[*semaphore](m, "call-with-semaphore", "semaphore?", args[0])
		if len(args) == 2 || args[2] == false {
			wait(m, s)
		} else if !s.take() {
			return m.TailCall(args[2])
		}
		return m.Protect(func() value { return m.Call(args[1], args[min(3, len(args)):]...) }, func() { s.count++ })
	})
}

// A channel holds the offers of those who wait to put. A receiver takes one, and so ends that wait.
type channel struct{ puts []put }

type put struct {
	event  *putEvent
	waiter *waiter
	choice *choice
}

func (p put) isStale() bool { return p.waiter.chosen != nil || p.waiter.over }

type putEvent struct {
	channel *channel
	message value
}

func (*channel) String() string  { return "#<channel>" }
func (*putEvent) String() string { return "#<channel-put-evt>" }

func (e *putEvent) offer(w *waiter, wraps []value) {
	e.channel.puts = append(e.channel.puts, put{e, w, w.add(wraps, func() value { return nil })})
}

func (c *channel) offer(w *waiter, wraps []value) {
	w.add(wraps, func() value {
		for len(c.puts) > 0 && c.puts[0].isStale() {
			c.puts = c.puts[1:]
		}
		for _, p := range c.puts {
			if sender := p.waiter; sender.m != w.m && !p.isStale() {
				sender.chosen, sender.result = p.choice, p.event
				return p.event.message
			}
		}
		return nil
	})
}

func channelArg(m *vm.Machine, who string, v value) value {
	vm.Arg[*channel](m, who, "channel?", term.Unwrapped(v))
	return v
}

// putting returns the event of a put. The handler of a proxy returns that of its target.
func putting(m *vm.Machine, who string, c, message value) *putEvent {
	if p, ok := channelArg(m, who, c).(*term.Proxy); ok {
		return vm.Arg[*putEvent](m, who, "channel-put-evt?", m.Call(p.Handler, term.Intern("put"), p, message))
	}
	return &putEvent{c.(*channel), message}
}

func installChannels(t expand.Table) {
	t.Predicate("channel?", vm.Wraps[*channel])
	t.Predicate("channel-put-evt?", vm.Is[*putEvent])
	t.Fn0("make-channel", func(*vm.Machine) value { return new(channel) })
	t.Fn1("channel-get", func(m *vm.Machine, c value) value {
		return await(m, asEvent(m, channelArg(m, "channel-get", c)), time.Time{}, nil)
	})
	t.Fn1("channel-try-get", func(m *vm.Machine, c value) value {
		return syncTimeout(m, []value{0, channelArg(m, "channel-try-get", c)})
	})
	t.Fn2("channel-put-evt", func(m *vm.Machine, c, message value) value { return putting(m, "channel-put-evt", c, message) })
	t.Fn2("channel-put", func(m *vm.Machine, c, message value) value { return wait(m, putting(m, "channel-put", c, message)) })
}
