package vm

// Compiled code runs on Go's stack, which cannot be copied. A continuation that is to be entered
// again must therefore be data, and the driver in this file runs code whose continuation is:
//
//   - a list of frames, each the rest of one procedure after a call, on top of
//   - a list of extents (prompts, marks, dynamic-winds, handlers), each with the frames below it.
//
// Both lists are immutable, so capturing them costs nothing and they can be resumed any number of times.
//
// A control primitive pushes an extent and makes a tail call, and so runs in a driver. A closure has
// frames only in its resumable form, which is compiled on demand, and is used only once the
// program has mentioned a primitive that Captures.
//
// When Go code calls a procedure, a new driver starts above a boundary. Control can leave through
// a boundary, by a panic, and can move freely above one, but cannot come back in once it has left.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/source"
)

// A Step is a piece of a control primitive. It returns a result or a TailCall, for whatever
// continuation it leaves the machine with.
type Step func(m *Machine) Value

// A frame waits for the result of a call.
type frame struct {
	next   *frame
	height int // the length of the list
	resume func(m *Machine, result Value) Value
	self   *Closure
	slots  []Value // of self, as they were at the call
}

func (f *frame) length() int {
	if f == nil {
		return 0
	}
	return f.height
}

// Then makes resume receive the result of the running Step. It may be called more than once, and
// so must not change what it closes over.
func (m *Machine) Then(resume func(m *Machine, result Value) Value) { m.pushFrame(resume, nil) }

func (m *Machine) pushFrame(resume func(m *Machine, result Value) Value, slots []Value) {
	var f *frame
	if n := len(slots); 0 < n && n <= 2 { // one allocation for the common sizes
		block := new(struct {
			frame
			values [2]Value
		})
		f, block.slots = &block.frame, append(block.values[:0], slots...)
	} else {
		f = &frame{slots: slices.Clone(slots)}
	}
	f.next, f.height, f.resume, f.self = m.frames, m.frames.length()+1, resume, m.self
	m.frames = f
}

// CallThen calls a thunk for its effect, and goes on with next.
func (m *Machine) CallThen(thunk Value, next Step) Value {
	m.Then(func(m *Machine, _ Value) Value { return next(m) })
	return m.TailCall(thunk)
}

// Control returns a primitive that has only Steps.
func Control(name string, least, most int, steps func(m *Machine, args []Value) Value) *Primitive {
	p := &Primitive{Name: name, Arity: Between(least, most), Steps: steps}
	p.Fn = func(m *Machine, args []Value) Value {
		m.place(args)
		return m.drive(p, len(args))
	}
	return p
}

// Directly calls the ordinary definition of a primitive from its Steps.
func (m *Machine) Directly(p *Primitive, args []Value) Value { return m.callPrimitive(p, args) }

// Run performs a step on behalf of Go code.
func (m *Machine) Run(step Step) Value {
	return m.drive(&Primitive{Arity: 1, Steps: func(m *Machine, _ []Value) Value { return step(m) }}, 0)
}

// A boundary is the extent at the bottom of a driver. Below it lies Go's stack.
type boundary struct {
	site     *source.Span // of the call that Go code is serving
	panicked any          // what the driver goes on to panic with
}

// drive is call for a procedure that may use the continuation.
func (m *Machine) drive(f Value, argc int) Value {
	saved := m.registers
	if m.depth.Full() {
		m.depth = 0
		result := limit.OnNewStack(func() Value { return m.drive(f, argc) })
		m.depth = saved.depth
		return result
	}
	bottom := &boundary{site: m.site}
	m.push(bottom)
	m.depth++
	m.fp, m.next, m.nextBase, m.nextArgc = m.sp, f, m.sp, argc
	result, panicked := m.intercept(func() Value { return m.run(saved.sp, nil) })
	for panicked != nil {
		m.within(m.extent)
		result, panicked = m.intercept(func() Value { return m.run(saved.sp, m.propagate(panicked)) })
	}
	m.extent, m.frames, m.registers = m.extent.outer, m.extent.frames, saved
	if bottom.panicked != nil {
		panic(bottom.panicked)
	}
	return result
}

// run returns a result to the continuation, or makes the pending call if there is no result,
// until one reaches the boundary. All code runs in the one stack frame at base.
func (m *Machine) run(base int, result Value) Value {
	for {
		m.fp, m.sp = base, base
		switch f := m.frames; {
		case result == nil:
			result = m.enter(base)
		case f != nil:
			m.place(f.slots)
			m.frames, m.self = f.next, f.self
			result = f.resume(m, result)
		case Is[*boundary](m.extent.kind):
			return result
		default:
			if w, ok := m.pop().(*winder); ok {
				result = m.CallThen(w.after, Returning(result))
			}
		}
	}
}

// Returning is the step that only returns a result.
func Returning(result Value) Step { return func(*Machine) Value { return result } }

// enter starts the pending call.
func (m *Machine) enter(base int) Value {
	f, argc := m.next, m.nextArgc
	if m.nextBase != base {
		copy(m.stack[base:], m.stack[m.nextBase:][:argc])
	}
	switch f := f.(type) {
	case *Closure:
		if !m.resumable {
			return m.call(f, argc)
		}
		code := f.code
		if code.argc != argc {
			code = m.adapt(code, base, argc)
		}
		code = code.resumable()
		m.sp, m.self = base+code.frame, f
		m.reserve(m.sp)
		m.Poll()
		return code.body(m)
	case *Primitive:
		if f.Steps != nil && m.keywords == nil && f.Arity.Accepts(argc) {
			m.sp = base + argc
			m.reserve(m.sp)
			m.Poll()
			return f.Steps(m, m.stack[base:m.sp:m.sp])
		}
	}
	m.sp = base + argc
	return m.callOther(f, base, argc)
}

// propagate takes a panic outwards through the extents of the running driver.
func (m *Machine) propagate(panicked any) Value {
	if jump, ok := panicked.(*Jump); ok {
		return jump.onward(m)
	}
	for !Is[*boundary](m.extent.kind) {
		switch kind := m.pop().(type) {
		case *winder:
			if !isFinal(panicked) {
				return m.CallThen(kind.after, func(m *Machine) Value { return m.propagate(panicked) })
			}
		case *catcher:
			if raised := m.asRaised(panicked); raised != nil {
				return kind.handle(m, raised)
			}
		}
	}
	return m.leaveDriver(panicked)
}

// leaveDriver ends the driver, whose boundary must be the innermost extent, with a panic.
func (m *Machine) leaveDriver(panicked any) Value {
	m.extent.kind.(*boundary).panicked, m.frames = panicked, nil
	return Void
}
