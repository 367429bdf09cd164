package threads

// One thread runs at a time, on a goroutine of its own, and keeps running until it blocks or
// ends. Programs are therefore deterministic, and Go code never sees two threads at once. The
// one exception is a timeout: when a blocked thread's deadline passes, the running thread is
// interrupted at its next poll of the limits.

import (
	"errors"
	"slices"
	"time"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

type thread struct {
	name    string
	start   func()   // runs the thread; nil once it has been called
	turn    chan any // delivers nil to go on, or a value to panic with
	unwound chan struct{}
	mailbox []value
	paused  bool
	dead    bool

	machine      *vm.Machine
	cells        cellValues
	switches     int  // how often it was suspended or resumed
	survives     bool // killing only suspends it
	pendingBreak int  // one more than an index of breakKinds, or 0

	// While it waits:
	ready    func() bool // commits to an event if there is one
	deadline time.Time   // zero for none
	site     source.Span
}

func (t *thread) String() string {
	if t.name == "" {
		return "#<thread>"
	}
	return "#<thread:" + t.name + ">"
}

type scheduler struct {
	guard         *limit.Guard
	main, current *thread
	waiting       []*thread // in the order in which they get their turn
	alarm         *time.Timer
	choosing      bool
	idle          bool // set while choose finds that no thread can run
	savers        []func() (restore func())

	// The first of each.
	custodian custodian
	plumber   plumber
}

// Preserve serves Go code that keeps state for the running thread while it polls the limits. Save
// is called when a thread is interrupted, and what it returns when that thread goes on.
func Preserve(rt *vm.Runtime, save func() (restore func())) {
	s := schedulerIn(rt)
	s.savers = append(s.savers, save)
}

// Release ends the goroutines of all threads but the main one, which must not be running.
func Release(rt *vm.Runtime) {
	s := schedulerIn(rt)
	if s.alarm != nil {
		s.alarm.Stop()
	}
	s.remove(s.main)
	for len(s.waiting) > 0 {
		s.kill(s.waiting[0])
	}
}

func schedulerOf(m *vm.Machine) *scheduler {
	s := schedulerIn(m.Runtime)
	if s.current.machine == nil {
		s.current.machine = m
	}
	return s
}

func schedulerIn(rt *vm.Runtime) *scheduler {
	return vm.Extension(rt, func(rt *vm.Runtime) *scheduler {
		main := &thread{turn: make(chan any), cells: cellValues{}}
		return &scheduler{guard: rt.Guard, main: main, current: main}
	})
}

// killed unwinds a thread. It is a limit, so that neither handlers nor dynamic-wind see it.
var killed = &limit.Exceeded{Cause: errors.New("the thread was killed")}

func always() bool { return true }

func (s *scheduler) spawn(m *vm.Machine, thunk value) *thread {
	signature, _ := vm.SignatureOf(thunk)
	t := &thread{name: signature.Name, turn: make(chan any), unwound: make(chan struct{}), ready: always}
	child := m.ForkThread()
	t.machine, t.cells = child, s.current.cells.preserved()
	currentBreakState.Set(child, &breakState{breaksOf(m).enabled})
	body := vm.Fn0("", func(m *vm.Machine) value {
		t.takeBreak(m)
		return m.TailCall(thunk)
	})
	t.start = func() {
		defer func() { s.finish(t, recover()) }()
		if _, raised := child.TryProgram(func() value { return child.CallUnderPrompt(body) }); raised != nil {
			child.Call2(child.Builtin("eprintf"), term.NewString("~a"), term.NewString(child.Diagnose(raised).Render()))
		}
	}
	s.waiting = append(s.waiting, t)
	return t
}

// finish ends the goroutine of t. A limit or an exit goes on in the main thread.
func (s *scheduler) finish(t *thread, panicked any) {
	t.dead = true
	switch {
	case s.current != t:
		close(t.unwound)
	case panicked == nil || panicked == killed:
		s.handOver(s.choose())
	default:
		s.handOver(s.main, panicked)
	}
}

// stop is kill-thread.
func (s *scheduler) stop(t *thread) {
	if t.survives {
		s.suspend(t)
	} else {
		s.kill(t)
	}
}

func (s *scheduler) suspend(t *thread) {
	if !t.paused && !t.dead {
		t.paused = true
		t.switches++
	}
	if t == s.current {
		s.block(always, time.Time{})
	}
}

func (s *scheduler) kill(t *thread) {
	switch {
	case t.dead:
	case t == s.main:
		panic(&vm.Exit{})
	case t == s.current:
		panic(killed)
	default:
		s.remove(t)
		if t.dead = true; t.start == nil {
			t.turn <- killed
			<-t.unwound
		}
	}
}

func (s *scheduler) remove(t *thread) {
	s.waiting = slices.DeleteFunc(s.waiting, func(other *thread) bool { return other == t })
}

// block lets other threads run until ready holds or the deadline has passed.
func (s *scheduler) block(ready func() bool, deadline time.Time) {
	self := s.current
	self.ready, self.deadline = ready, deadline
	s.waiting = append(s.waiting, self)
	next, failure := s.choose()
	if next == self {
		s.begin(self)
	} else {
		s.handOver(next, failure)
		failure = <-self.turn
	}
	if failure != nil {
		panic(failure)
	}
}

// idleInterval is how often the limits are looked at while every thread waits.
const idleInterval = 10 * time.Millisecond

// choose waits for a thread that can run. If there never will be one, or a limit is reached, it
// returns the main thread and what that should panic with.
func (s *scheduler) choose() (next *thread, failure any) {
	s.choosing = true
	defer func() {
		if s.choosing, s.idle, failure = false, false, recover(); failure != nil {
			next = s.main
		}
	}()
	for {
		now := time.Now()
		for _, s.idle = range [...]bool{false, true} {
			for _, t := range s.waiting {
				if !t.paused && (t.ready() || !t.deadline.IsZero() && !now.Before(t.deadline)) {
					return t, nil
				}
			}
		}
		wake := s.earliestDeadline()
		if wake.IsZero() {
			panic(source.Errorf(s.main.site, "deadlock: every thread is waiting for another"))
		}
		time.Sleep(min(wake.Sub(now), idleInterval))
		s.guard.Poll("", s.main.site)
	}
}

func (s *scheduler) earliestDeadline() (earliest time.Time) {
	for _, t := range s.waiting {
		if !t.paused && !t.deadline.IsZero() && (earliest.IsZero() || t.deadline.Before(earliest)) {
			earliest = t.deadline
		}
	}
	return earliest
}

// leastTurn lets a thread get something done when another's deadline has passed already, as after (sleep 0).
const leastTurn = 10 * time.Millisecond

// begin makes t the running thread, until the next deadline of another.
func (s *scheduler) begin(t *thread) {
	s.remove(t)
	s.current = t
	if s.alarm != nil {
		s.alarm.Stop()
	}
	if wake := s.earliestDeadline(); !wake.IsZero() {
		s.alarm = time.AfterFunc(max(time.Until(wake), leastTurn), func() { s.guard.Interrupt(s.preempt) })
	}
}

func (s *scheduler) preempt() {
	if s.choosing {
		return
	}
	restores := make([]func(), len(s.savers))
	for i, save := range s.savers {
		restores[i] = save()
	}
	s.block(always, time.Time{})
	for _, restore := range restores {
		restore()
	}
	s.current.takeBreak(s.current.machine)
}

func (s *scheduler) handOver(t *thread, failure any) {
	s.begin(t)
	if start := t.start; start != nil {
		t.start = nil
		go start()
	} else {
		t.turn <- failure
	}
}
