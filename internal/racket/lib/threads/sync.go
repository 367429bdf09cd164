package threads

// Waiting for one of several events. Each event offers its choices to a waiter, which the
// scheduler polls.

import (
	"slices"
	"time"

	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// An event is something that sync can wait for.
type event interface {
	// offer adds the ways in which the event can happen. wraps transform its result, last first.
	offer(w *waiter, wraps []value)
}

// A waiter is one call of sync.
type waiter struct {
	m        *vm.Machine
	polling  bool // it will not wait
	choices  []*choice
	alarms   []time.Time
	nacks    []*nack
	awaiting []*replacement

	chosen *choice
	result value
	over   bool
}

// A choice commits and returns a result if it can, and otherwise returns nil.
type choice struct {
	try    func() value
	wraps  []value
	within []*nack // those that choosing it keeps from becoming ready
}

// A nack becomes ready when a sync ends with a choice that its guard did not make.
type nack struct{ open, ready bool }

// A replacement waits for the first event of a replace-evt, and then offers the second.
type replacement struct {
	first  *waiter
	within []*nack
	offer  func(result value)
}

func (w *waiter) add(wraps []value, try func() value) *choice {
	c := &choice{try, wraps, w.openNacks()}
	w.choices = append(w.choices, c)
	return c
}

func (w *waiter) openNacks() (open []*nack) {
	for _, n := range w.nacks {
		if n.open {
			open = append(open, n)
		}
	}
	return open
}

// inside makes what offer adds belong to some nacks.
func inside(nacks []*nack, offer func()) {
	for _, n := range nacks {
		n.open = true
	}
	offer()
	for _, n := range nacks {
		n.open = false
	}
}

// ready commits to a choice if it can. It calls no procedure of the program's.
func (w *waiter) ready() bool {
	for i := 0; w.chosen == nil && i < len(w.choices); i++ {
		if w.result = w.choices[i].try(); w.result != nil {
			w.chosen = w.choices[i]
		}
	}
	return w.chosen != nil
}

// canProceed reports whether proceed has something to do.
func (w *waiter) canProceed() bool {
	return w.ready() || slices.ContainsFunc(w.awaiting, func(r *replacement) bool { return r.first.canProceed() })
}

// proceed makes the replacements that are due, and then is ready.
func (w *waiter) proceed() bool {
	for i := 0; !w.ready() && i < len(w.awaiting); i++ {
		if r := w.awaiting[i]; r.first.proceed() {
			w.awaiting, i = slices.Delete(w.awaiting, i, i+1), i-1
			r.first.withdraw()
			inside(r.within, func() { r.offer(r.first.wrapped(r.first.chosen.wraps)) })
		}
	}
	return w.ready()
}

// withdraw takes back what w offered to channels, and tells the events that were not chosen.
func (w *waiter) withdraw() {
	w.over = true
	for _, n := range w.nacks {
		n.ready = w.chosen == nil || !slices.Contains(w.chosen.within, n)
	}
	for _, r := range w.awaiting {
		r.first.withdraw()
	}
}

// wakeTime returns the earlier of deadline, unless that is zero, and the first alarm after now.
func (w *waiter) wakeTime(now, deadline time.Time) time.Time {
	for _, alarm := range w.alarms {
		if alarm.After(now) && (deadline.IsZero() || alarm.Before(deadline)) {
			deadline = alarm
		}
	}
	for _, r := range w.awaiting {
		deadline = r.first.wakeTime(now, deadline)
	}
	return deadline
}

func (w *waiter) wrapped(wraps []value) value {
	result := w.result
	for _, wrap := range slices.Backward(wraps) {
		result = w.m.Call(wrap, vm.Results(result)...)
	}
	return result
}

// choose waits for e, and reports false if the deadline, which may be zero, passes first. Even
// then other threads have had a turn.
func (w *waiter) choose(e event, deadline time.Time) bool {
	defer w.withdraw()
	s := schedulerOf(w.m)
	self := s.current
	e.offer(w, nil)
	for waited := false; ; waited = true {
		if w.chosen == nil {
			self.takeBreak(w.m)
		}
		now := time.Now()
		if w.proceed() {
			return true
		} else if waited && !deadline.IsZero() && !now.Before(deadline) {
			return false
		}
		self.site = w.m.Site()
		s.block(func() bool { return self.hasBreak(w.m) || w.canProceed() }, w.wakeTime(now, deadline))
	}
}

// await returns the results of e, or those of a tail call. If the deadline, which may be zero,
// passes first, it returns what otherwise does.
func await(m *vm.Machine, e event, deadline time.Time, otherwise vm.Step) value {
	w := &waiter{m: m, polling: !deadline.IsZero() && !time.Now().Before(deadline)}
	if !w.choose(e, deadline) {
		return otherwise(m)
	} else if wraps := w.chosen.wraps; len(wraps) > 0 {
		return m.TailCall(wraps[0], vm.Results(w.wrapped(wraps[1:]))...)
	}
	return w.result
}

// wait waits without a deadline, for an event's effect alone.
func wait(m *vm.Machine, e event) value {
	(&waiter{m: m}).choose(e, time.Time{})
	return vm.Void
}
