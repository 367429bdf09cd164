package vm

import (
	"fmt"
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

// Protect runs body and then after, however body ends, unless a limit or an exit ends it.
func (m *Machine) Protect(body func() Value, after func()) Value {
	result, panicked := m.intercept(body)
	if !isFinal(panicked) {
		after()
	}
	if panicked != nil {
		panic(panicked)
	}
	return result
}

// isFinal reports whether a panic ends the program or thread, so that nothing more of it may run.
func isFinal(panicked any) bool { return Is[*limit.Exceeded](panicked) || Is[*Exit](panicked) }
