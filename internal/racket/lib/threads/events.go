package threads

// The events that are made from other events or from time, and sync.

import (
	"slices"
	"time"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

var propEvent = &vm.Property{Name: "prop:evt"}

// asEvent returns nil if v is not an event.
func asEvent(m *vm.Machine, v value) event {
	switch v := v.(type) {
	case nil:
		return nil
	case event:
		return v
	case interface{ Ready(*vm.Machine) value }:
		return &polled{try: func() value { return v.Ready(m) }}
	case *term.Proxy:
		if s, ok := term.Unwrapped(v).(*vm.Struct); !ok || vm.PropertyOf(s, propEvent) != nil {
			return proxyEvent(m, v)
		}
	case *vm.Struct:
		target, owner := v.Type.Property(propEvent)
		if field, ok := target.(int); ok && 0 <= field && field < owner.Own {
			target = v.Fields[owner.Offset()+field]
		}
		if target != nil {
			return structEvent(m, v, target)
		}
	}
	if m.Call1(m.Builtin("port?"), v) != false {
		return &polled{try: func() value { return v }}
	}
	return nil
}

// structEvent returns the event of a structure whose prop:evt gives target.
func structEvent(m *vm.Machine, s *vm.Struct, target value) event {
	if e := asEvent(m, target); e != nil {
		return e
	} else if !vm.Accepts(target, 1) {
		return new(either)
	}
	return &guarded{func(w *waiter) value {
		if result := w.m.Call1(target, s); asEvent(w.m, result) != nil {
			return result
		}
		return &polled{try: when(s, always)}
	}}
}

// proxyEvent asks a proxy's handler for the event to wait for in its place.
func proxyEvent(m *vm.Machine, p *term.Proxy) event {
	if asEvent(m, p.Target) == nil {
		return nil
	}
	return &guarded{func(w *waiter) value { return w.m.Call2(p.Handler, term.Intern("sync"), p) }}
}

func eventArg(m *vm.Machine, who string, v value) event {
	e := asEvent(m, v)
	if e == nil {
		panic(m.ArgError(who, "evt?", v))
	}
	return e
}

func eventArgs(m *vm.Machine, who string, args []value) *either {
	all := new(either)
	for _, arg := range args {
		all.events = append(all.events, eventArg(m, who, arg))
	}
	return all
}

type (
	polled struct {
		name string
		try  func() value
	}
	either    struct{ events []event }
	guarded   struct{ make func(w *waiter) value }
	nackGuard struct{ make value }
	alarm     struct{ at time.Time }
	wrapped   struct {
		event   event
		wrap    value
		handles bool
	}
	replaced struct {
		event event
		make  value
	}
)

func (e *polled) String() string  { return "#<" + e.name + ">" }
func (*either) String() string    { return "#<evt>" }
func (*guarded) String() string   { return "#<evt>" }
func (*nackGuard) String() string { return "#<evt>" }
func (*replaced) String() string  { return "#<evt>" }
func (*alarm) String() string     { return "#<alarm-evt>" }

func (e *wrapped) String() string {
	if e.handles {
		return "#<handle-evt>"
	}
	return "#<evt>"
}

// condition returns an event that is ready, with itself as the result, while something holds.
func condition(name string, holds func() bool) *polled {
	e := &polled{name: name}
	e.try = when(e, holds)
	return e
}

func when(result value, happened func() bool) func() value {
	return func() value {
		if happened() {
			return result
		}
		return nil
	}
}

func (e *polled) offer(w *waiter, wraps []value) { w.add(wraps, e.try) }

func (e *either) offer(w *waiter, wraps []value) {
	for _, each := range e.events {
		each.offer(w, wraps)
	}
}

func (e *wrapped) offer(w *waiter, wraps []value) {
	e.event.offer(w, append(slices.Clip(wraps), e.wrap))
}

// offerResult offers what a procedure returned, which is ready at once if it is no event.
func offerResult(w *waiter, wraps []value, result value) {
	if e := asEvent(w.m, result); e != nil {
		e.offer(w, wraps)
	} else {
		w.add(wraps, when(result, always))
	}
}

func (e *guarded) offer(w *waiter, wraps []value) { offerResult(w, wraps, e.make(w)) }

func (e *nackGuard) offer(w *waiter, wraps []value) {
	n := new(nack)
	w.nacks = append(w.nacks, n)
	result := w.m.Call1(e.make, &polled{"evt", when(vm.Void, func() bool { return n.ready })})
	inside([]*nack{n}, func() { offerResult(w, wraps, result) })
}

func (e *replaced) offer(w *waiter, wraps []value) {
	first := &waiter{m: w.m, polling: w.polling}
	w.awaiting = append(w.awaiting, &replacement{first, w.openNacks(), func(result value) {
		offerResult(w, wraps, w.m.Call(e.make, vm.Results(result)...))
	}})
	e.event.offer(first, nil)
}

func (e *alarm) offer(w *waiter, wraps []value) {
	w.alarms = append(w.alarms, e.at)
	w.add(wraps, when(e, func() bool { return !time.Now().Before(e.at) }))
}

// longestWait, in seconds, keeps deadlines within what time.Duration holds.
const longestWait = 1e9

func secondsFromNow(m *vm.Machine, who string, v value) time.Time {
	if !number.IsReal(v) || number.Sign(v) < 0 {
		panic(m.ArgError(who, "(>=/c 0)", v))
	}
	return time.Now().Add(time.Duration(min(number.Inexact(v).(float64), longestWait) * float64(time.Second)))
}

func syncTimeout(m *vm.Machine, args []value) value {
	events := eventArgs(m, "sync/timeout", args[1:])
	switch timeout := args[0]; {
	case timeout == false:
		return await(m, events, time.Time{}, nil)
	case vm.IsProcedure(timeout):
		return await(m, events, time.Now(), func(m *vm.Machine) value { return m.TailCall(timeout) })
	default:
		return await(m, events, secondsFromNow(m, "sync/timeout", timeout), vm.Returning(false))
	}
}

func procedureArg(m *vm.Machine, who string, f value) value {
	if !vm.IsProcedure(f) {
		panic(m.ArgError(who, "procedure?", f))
	}
	return f
}

func installEvents(t expand.Table) {
	t.Value("prop:evt", propEvent)
	t.Fn1("evt?", func(m *vm.Machine, v value) value { return asEvent(m, v) != nil })
	t.Fn("sync", 0, vm.Many, func(m *vm.Machine, args []value) value { return await(m, eventArgs(m, "sync", args), time.Time{}, nil) })
	t.Fn("sync/timeout", 1, vm.Many, syncTimeout)
	t.Value("never-evt", condition("never-evt", func() bool { return false }))
	t.Value("always-evt", condition("always-evt", always))
	t.Fn("choice-evt", 0, vm.Many, func(m *vm.Machine, args []value) value { return eventArgs(m, "choice-evt", args) })
	t.Fn1("guard-evt", func(m *vm.Machine, thunk value) value {
		vm.ProcedureArg(m, "guard-evt", 0, thunk)
		return &guarded{func(w *waiter) value { return w.m.Call(thunk) }}
	})
	t.Fn1("poll-guard-evt", func(m *vm.Machine, f value) value {
		vm.ProcedureArg(m, "poll-guard-evt", 1, f)
		return &guarded{func(w *waiter) value { return w.m.Call1(f, w.polling) }}
	})
	t.Fn1("nack-guard-evt", func(m *vm.Machine, f value) value { return &nackGuard{vm.ProcedureArg(m, "nack-guard-evt", 1, f)} })
	for name, handles := range map[string]bool{"wrap-evt": false, "handle-evt": true} {
		t.Fn2(name, func(m *vm.Machine, e, wrap value) value {
			return &wrapped{eventArg(m, name, e), procedureArg(m, name, wrap), handles}
		})
	}
	t.Fn1("handle-evt?", func(m *vm.Machine, v value) value { return isHandle(eventArg(m, "handle-evt?", v)) })
	t.Fn2("replace-evt", func(m *vm.Machine, e, f value) value {
		return &replaced{eventArg(m, "replace-evt", e), procedureArg(m, "replace-evt", f)}
	})
	t.Fn0("system-idle-evt", func(m *vm.Machine) value {
		s := schedulerOf(m)
		return &polled{"system-idle-evt", when(vm.Void, func() bool { return s.idle })}
	})
	t.Fn("alarm-evt", 1, 2, func(m *vm.Machine, args []value) value {
		if !number.IsReal(args[0]) {
			panic(m.ArgError("alarm-evt", "real?", args[0]))
		}
		clock := "current-inexact-milliseconds"
		if len(args) == 2 && args[1] != false {
			clock = "current-inexact-monotonic-milliseconds"
		}
		wait := (number.Inexact(args[0]).(float64) - m.Call(m.Builtin(clock)).(float64)) / 1e3
		return &alarm{secondsFromNow(m, "alarm-evt", max(0, wait))}
	})
	t.Fn("sleep", 0, 1, func(m *vm.Machine, args []value) value {
		deadline := time.Now()
		if len(args) == 1 {
			deadline = secondsFromNow(m, "sleep", args[0])
		}
		return await(m, new(either), deadline, vm.Returning(vm.Void))
	})
}

func isHandle(e event) bool {
	if choice, ok := e.(*either); ok {
		return slices.ContainsFunc(choice.events, isHandle)
	}
	w, ok := e.(*wrapped)
	return ok && w.handles
}
