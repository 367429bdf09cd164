package vm

// The dynamic extents of a continuation. The Push methods, and SetMark, are for use in a Step.

import "iter"

// An extent is a point of the continuation at which more happens than a return.
type extent struct {
	outer  *extent
	frames *frame // between this extent and outer
	depth  int    // the number of extents outside it

	// kind is a *boundary, *prompt, *escape, *barrier, *winder, *catcher, *handling or *MarkFrame,
	// or nil where one continuation was composed with another. It stays the same when the extent
	// is copied to another continuation.
	kind any

	// What is in force inside it.
	parameters *Parameterization
	handlers   *handler
}

type (
	prompt struct {
		tag       *PromptTag
		handler   Value // nil for the default
		outermost bool  // around a module-level form or a thread
	}
	escape  struct{ _ byte }
	barrier struct{ _ byte }
	winder  struct{ before, after Value }
	catcher struct {
		handle func(m *Machine, raised *Raised) Value
	}
	handling struct{ procedure Value }
)

// A PromptTag says which prompts delimit a continuation.
type PromptTag struct{ Name string }

// DefaultTag is the tag of the prompt around each module-level form and each thread.
var DefaultTag = &PromptTag{"default"}

// DefaultHandler returns the handler that calls a thunk under a new prompt.
func (tag *PromptTag) DefaultHandler() Value {
	return Control("", 0, Many, func(m *Machine, args []Value) Value {
		if len(args) != 1 {
			panic(m.ResultError("call-with-continuation-prompt", 1, "\n  in: application of default prompt handler", args))
		} else if !Accepts(args[0], 0) {
			panic(m.ArgError("default-continuation-prompt-handler", "(procedure-arity-includes/c 0)", args[0]))
		}
		m.PushPrompt(tag, nil)
		return m.TailCall(args[0])
	})
}

func (m *Machine) push(kind any) {
	switch kind := kind.(type) {
	case *catcher:
		m.handlers = nil
	case *handling:
		m.handlers = &handler{kind.procedure, m.handlers}
	case *MarkFrame:
		if parameters := kind.Get(parameterizationKey{}); parameters != nil {
			m.parameters = parameters.(*Parameterization)
		}
	}
	e := &extent{outer: m.extent, frames: m.frames, kind: kind, parameters: m.parameters, handlers: m.handlers}
	if e.outer != nil {
		e.depth = e.outer.depth + 1
	}
	m.extent, m.frames = e, nil
}

// pop leaves the innermost extent, which must not be a boundary, and returns its kind.
func (m *Machine) pop() any {
	e := m.extent
	m.within(e.outer)
	m.frames = e.frames
	return e.kind
}

func (m *Machine) within(e *extent) { m.extent, m.parameters, m.handlers = e, e.parameters, e.handlers }

// delimits reports whether a continuation that is delimited by tag ends at e.
func (e *extent) delimits(tag *PromptTag) bool {
	if e == nil {
		return true
	}
	p, ok := e.kind.(*prompt)
	return ok && p.tag == tag
}

// prompt returns the nearest prompt with a tag, or nil.
func (e *extent) prompt(tag *PromptTag) *extent {
	for !e.delimits(tag) {
		e = e.outer
	}
	return e
}

// PushPrompt installs a prompt. An abort to it calls handler, or DefaultHandler if that is nil, in its place.
func (m *Machine) PushPrompt(tag *PromptTag, handler Value) {
	m.push(&prompt{tag: tag, handler: handler})
}

// PushBarrier keeps continuations from jumping in.
func (m *Machine) PushBarrier() { m.push(new(barrier)) }

// PushWinder arranges to call after whenever control leaves, and before whenever it comes back.
func (m *Machine) PushWinder(before, after Value) { m.push(&winder{before, after}) }

// PushCatcher is Try: handle runs, as a Step, in place of what raised.
func (m *Machine) PushCatcher(handle func(m *Machine, raised *Raised) Value) {
	m.push(&catcher{handle})
}

// PushHandler is WithHandler.
func (m *Machine) PushHandler(procedure Value) { m.push(&handling{procedure}) }

// PushParameterization is WithParameterization. As in Racket it is a mark, and so takes no space in a loop.
func (m *Machine) PushParameterization(parameters *Parameterization) {
	m.SetMark(parameterizationKey{}, parameters)
}

type parameterizationKey struct{}

// Coroutine returns a Fork, and a function to call whenever another machine gives it control. That
// makes the other's continuation the outer part of its own, for marks and for escapes.
func (m *Machine) Coroutine() (child *Machine, resumedBy func(*Machine)) {
	child = m.Fork()
	child.push(&boundary{site: m.site})
	link := child.extent
	return child, func(resumer *Machine) { link.outer = resumer.extent }
}

// A MarkFrame is the marks of one frame of a continuation. The nil *MarkFrame has none.
type MarkFrame struct {
	key, value Value
	next       *MarkFrame
}

// Get returns the mark for a key, or nil.
func (f *MarkFrame) Get(key Value) Value {
	for ; f != nil; f = f.next {
		if f.key == key {
			return f.value
		}
	}
	return nil
}

func (f *MarkFrame) with(key, value Value) *MarkFrame {
	if f == nil {
		return &MarkFrame{key, value, nil}
	} else if f.key == key {
		return &MarkFrame{key, value, f.next}
	}
	return &MarkFrame{f.key, f.value, f.next.with(key, value)}
}

// ImmediateMarks returns the marks of the frame that a Step runs in.
func (m *Machine) ImmediateMarks() *MarkFrame {
	if marks, ok := m.extent.kind.(*MarkFrame); ok && m.frames == nil {
		return marks
	}
	return nil
}

// SetMark marks the frame that a Step runs in.
func (m *Machine) SetMark(key, value Value) {
	marks := m.ImmediateMarks()
	if marks != nil {
		m.pop()
	}
	m.push(marks.with(key, value))
}

// Marks is a continuation mark set.
type Marks struct {
	top *extent
	tag *PromptTag
}

// Marks is current-continuation-marks.
func (m *Machine) Marks() *Marks { return m.MarksUpTo(DefaultTag) }

// MarksUpTo returns the marks inside the nearest prompt with a tag.
func (m *Machine) MarksUpTo(tag *PromptTag) *Marks { return &Marks{m.extent, tag} }

// Frames iterates over the marked frames inside the nearest prompt with a tag, innermost first.
func (marks *Marks) Frames(tag *PromptTag) iter.Seq[*MarkFrame] {
	return func(yield func(*MarkFrame) bool) {
		for e := marks.top; !e.delimits(marks.tag) && !e.delimits(tag); e = e.outer {
			if frame, ok := e.kind.(*MarkFrame); ok && !yield(frame) {
				return
			}
		}
	}
}

// HasPrompt reports whether the marks were taken inside a prompt with a tag.
func (marks *Marks) HasPrompt(tag *PromptTag) bool {
	return tag == DefaultTag || marks.top.prompt(tag) != nil
}
