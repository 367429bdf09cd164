package threads

import (
	"slices"
	"time"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/number"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// An event is something that sync can wait for.
type event interface {
	// offer adds the ways in which the event can happen. wraps transform its result, last first.
	offer(w *waiter, wraps []value)
}

// A waiter is one call of sync.
type waiter struct {
	m        *vm.Machine
	choices  []choice
	deadline time.Time
	chosen   *choice
	result   value
}

// A choice commits and returns a result if it can, and otherwise returns nil.
type choice struct {
	try   func() value
	wraps []value
}

func (w *waiter) add(wraps []value, try func() value) {
	w.choices = append(w.choices, choice{try, wraps})
}

func (w *waiter) wakeBy(deadline time.Time) {
	if w.deadline.IsZero() || deadline.Before(w.deadline) {
		w.deadline = deadline
	}
}

func (w *waiter) ready() bool {
	for i := 0; w.chosen == nil && i < len(w.choices); i++ {
		if w.result = w.choices[i].try(); w.result != nil {
			w.chosen = &w.choices[i]
		}
	}
	return w.chosen != nil
}

var propEvent = &vm.Property{Name: "prop:evt"}

// asEvent returns nil if v is not an event.
func asEvent(m *vm.Machine, v value) event {
	if e, ok := v.(event); ok {
		return e
	}
	if e, ok := v.(interface{ Ready(*vm.Machine) value }); ok {
		return &polled{func() value { return e.Ready(m) }}
	}
	if s, ok := v.(*vm.Struct); ok {
		target, owner := s.Type.Property(propEvent)
		if field, ok := target.(int); ok && 0 <= field && field < owner.Own {
			return asEvent(m, s.Fields[owner.Offset()+field])
		} else if vm.Accepts(target, 1) {
			return &guarded{vm.Fn0("prop:evt", func(m *vm.Machine) value { return m.TailCall(target, s) })}
		}
		return asEvent(m, target)
	}
	if v != nil && m.Call1(m.Builtin("port?"), v) != false { // no port ever blocks
		return &polled{func() value { return v }}
	}
	return nil
}

func eventArgs(m *vm.Machine, who string, args []value) *either {
	all := new(either)
	for _, arg := range args {
		e := asEvent(m, arg)
		if e == nil {
			panic(m.ArgError(who, "evt?", arg))
		}
		all.events = append(all.events, e)
	}
	return all
}

// await returns the result of e, or nil if the deadline, which may be zero, passes first.
func await(m *vm.Machine, e event, deadline time.Time) value {
	w := &waiter{m: m, deadline: deadline}
	e.offer(w, nil)
	if !w.ready() {
		defer func() { w.choices = nil }() // withdraws what it offered to channels
		s := schedulerOf(m)
		s.current.site = m.Site()
		s.block(w.ready, w.deadline)
	}
	if !w.ready() {
		return nil
	}
	result := w.result
	for _, wrap := range slices.Backward(w.chosen.wraps) {
		result = m.Call(wrap, vm.Results(result)...)
	}
	return result
}

type (
	polled  struct{ try func() value }
	either  struct{ events []event }
	guarded struct{ thunk value }
	alarm   struct{ at time.Time }
	wrapped struct {
		event event
		wrap  value
	}
)

func (*polled) String() string  { return "#<evt>" }
func (*either) String() string  { return "#<evt>" }
func (*guarded) String() string { return "#<evt>" }
func (*alarm) String() string   { return "#<alarm-evt>" }
func (*wrapped) String() string { return "#<evt>" }

func (e *polled) offer(w *waiter, wraps []value) { w.add(wraps, e.try) }

func (e *either) offer(w *waiter, wraps []value) {
	for _, each := range e.events {
		each.offer(w, wraps)
	}
}

func (e *wrapped) offer(w *waiter, wraps []value) {
	e.event.offer(w, append(slices.Clip(wraps), e.wrap))
}

func (e *guarded) offer(w *waiter, wraps []value) {
	result := w.m.Call(e.thunk)
	if inner := asEvent(w.m, result); inner != nil {
		inner.offer(w, wraps)
	} else {
		w.add(wraps, func() value { return result })
	}
}

func (e *alarm) offer(w *waiter, wraps []value) {
	w.wakeBy(e.at)
	w.add(wraps, when(e, func() bool { return !time.Now().Before(e.at) }))
}

func when(result value, happened func() bool) func() value {
	return func() value {
		if happened() {
			return result
		}
		return nil
	}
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
	var deadline time.Time
	timeout := args[0]
	if vm.IsProcedure(timeout) {
		deadline = time.Now()
	} else if timeout != false {
		deadline = secondsFromNow(m, "sync/timeout", timeout)
	}
	if result := await(m, eventArgs(m, "sync/timeout", args[1:]), deadline); result != nil {
		return result
	}
	if vm.IsProcedure(timeout) {
		return m.TailCall(timeout)
	}
	return false
}

func installEvents(t expand.Table) {
	t.Value("prop:evt", propEvent)
	t.Fn1("evt?", func(m *vm.Machine, v value) value { return asEvent(m, v) != nil })
	t.Fn("sync", 0, vm.Many, func(m *vm.Machine, args []value) value { return await(m, eventArgs(m, "sync", args), time.Time{}) })
	t.Fn("sync/timeout", 1, vm.Many, syncTimeout)
	t.Alias("sync/enable-break", "sync")
	t.Alias("sync/timeout/enable-break", "sync/timeout")
	t.Value("never-evt", new(either))
	ready := new(polled)
	ready.try = when(ready, always)
	t.Value("always-evt", ready)
	t.Fn("choice-evt", 0, vm.Many, func(m *vm.Machine, args []value) value { return eventArgs(m, "choice-evt", args) })
	t.Fn1("guard-evt", func(_ *vm.Machine, thunk value) value { return &guarded{thunk} })
	t.Fn2("wrap-evt", func(m *vm.Machine, e, wrap value) value { return &wrapped{eventArgs(m, "wrap-evt", []value{e}), wrap} })
	t.Alias("handle-evt", "wrap-evt")
	t.Fn1("alarm-evt", func(m *vm.Machine, at value) value {
		if !number.IsReal(at) {
			panic(m.ArgError("alarm-evt", "real?", at))
		}
		wait := (number.Inexact(at).(float64) - float64(time.Now().UnixMicro())/1e3) / 1e3
		return &alarm{secondsFromNow(m, "alarm-evt", max(0, wait))}
	})
	t.Fn("sleep", 0, 1, func(m *vm.Machine, args []value) value {
		deadline := time.Now()
		if len(args) == 1 {
			deadline = secondsFromNow(m, "sleep", args[0])
		}
		await(m, new(either), deadline)
		return term.Void{}
	})
}
