package vm

import (
	"fmt"
	"iter"
	"runtime"
	"runtime/debug"

	"github.com/reduct-lang/reduct/internal/limit"
)

// A handler was installed by call-with-exception-handler.
type handler struct {
	procedure Value
	outer     *handler
}

// intercept runs body and returns the value of any panic, with the machine as it was before.
func (m *Machine) intercept(body func() Value) (result Value, panicked any) {
	saved := m.registers
	defer func() {
		if panicked = recover(); panicked != nil {
			m.registers, m.jump, m.keywords = saved, 0, nil
		}
		if err, ok := panicked.(runtime.Error); ok {
			// This is reduct's own fault, and panicking with it again would lose where it happened.
			panicked = fmt.Errorf("%w\n%s", err, debug.Stack())
		}
	}()
	return body(), nil
}

// Try runs body and catches what it raises. To decline, panic with raised again, or with
// Reraise(raised) so that handlers installed by WithHandler see it too.
func (m *Machine) Try(body func() Value) (result Value, raised *Raised) {
	handlers := m.handlers
	m.handlers = nil
	result, panicked := m.intercept(body)
	m.handlers = handlers
	if panicked == nil {
		return result, nil
	}
	if raised = m.asRaised(panicked); raised == nil {
		panic(panicked)
	}
	return nil, raised
}

// Reraise is Raise for a value that Try caught. It keeps the position of the first raise.
func (m *Machine) Reraise(r *Raised) *Raised {
	return &Raised{m.Raise(r.Value).Value, r.At, r.Notes}
}

// WithHandler is call-with-exception-handler. What the procedure returns is raised further.
func (m *Machine) WithHandler(procedure Value, body func() Value) Value {
	outer := m.handlers
	m.handlers = &handler{procedure, outer}
	result := body()
	m.handlers = outer
	return result
}

// UncaughtHandler is uncaught-exception-handler. The default leaves the value to whoever runs the program.
var UncaughtHandler = &Parameter{
	Name:    "uncaught-exception-handler",
	Default: Fn1("default-uncaught-exception-handler", func(m *Machine, v Value) Value { panic(&Raised{Value: v, At: m.Site()}) }),
}

// TryProgram is Try around a whole program or thread: what it catches has been shown to UncaughtHandler.
func (m *Machine) TryProgram(body func() Value) (result Value, raised *Raised) {
	last := Fn1("uncaught", func(m *Machine, v Value) Value {
		if handler := UncaughtHandler.Get(m); handler != UncaughtHandler.Default {
			m.Call1(handler, v)
		}
		return v
	})
	return m.Try(func() Value { return m.WithHandler(last, body) })
}

// Protect runs body and then after, however body ends, unless a limit or an exit ends it.
func (m *Machine) Protect(body func() Value, after func()) Value {
	result, panicked := m.intercept(body)
	switch panicked.(type) {
	case *limit.Exceeded, *Exit:
	default:
		after()
	}
	if panicked != nil {
		panic(panicked)
	}
	return result
}

// A Jump is the panic that carries values to an Escape. It is an error if it meets none.
type Jump struct{ result Value }

func (*Jump) Error() string {
	return "continuation application: jumping into another thread is not supported by reduct"
}

// Escape is call/ec: calling k, until Escape returns, makes it return k's arguments.
func (m *Machine) Escape(body func(k *Primitive) Value) Value {
	target, live := new(Jump), true
	k := Fn("continuation", 0, Many, func(m *Machine, args []Value) Value {
		if !live {
			panic(m.Errorf(ExnContinuation,
				"continuation application: re-entering a continuation is not supported by reduct"))
		}
		target.result = Values(args...)
		panic(target)
	})
	result, panicked := m.intercept(func() Value { return body(k) })
	live = false
	if panicked == target {
		return target.result
	} else if panicked != nil {
		panic(panicked)
	}
	return result
}

// Marks is a continuation mark set. The nil *Marks is the empty one.
type Marks struct {
	key, value Value
	outer      *Marks
}

// WithMark runs body with a continuation mark. Each use counts as a frame of its own.
func (m *Machine) WithMark(key, value Value, body func() Value) Value {
	outer := m.marks
	m.marks = &Marks{key, value, outer}
	result := body()
	m.marks = outer
	return result
}

// Marks is current-continuation-marks.
func (m *Machine) Marks() *Marks { return m.marks }

// Values iterates over the marks for a key, innermost first.
func (marks *Marks) Values(key Value) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		for mark := marks; mark != nil && (mark.key != key || yield(mark.value)); mark = mark.outer {
		}
	}
}
