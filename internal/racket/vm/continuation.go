package vm

// Capturing continuations and jumping to them. All of this is for use in a Step.
//
// A jump leaves extents one by one and then enters others. The thunks of dynamic-wind run in
// between as ordinary calls, with a frame that goes on with the jump, so they may jump themselves.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/source"
)

// A Continuation is a captured one. It is the Data of the primitive that applies it.
type Continuation struct {
	frames     *frame
	extent     *extent
	tag        *PromptTag // nil for an escape continuation, whose extent is its *escape
	composable bool
}

// ContinuationOf returns the continuation that a procedure applies, or nil.
func ContinuationOf(v Value) *Continuation {
	if p, ok := v.(*Primitive); ok {
		k, _ := p.Data.(*Continuation)
		return k
	}
	return nil
}

func (k *Continuation) procedure() *Primitive {
	p := Control("", 0, Many, func(m *Machine, args []Value) Value { return m.Resume(k, Returning(Values(args...))) })
	p.Data = k
	return p
}

// isEscape reports whether k is good only for leaving the extent that made it.
func (k *Continuation) isEscape() bool { return k.tag == nil }

// Marks is continuation-marks. It returns nil for an escape continuation whose extent has ended.
func (k *Continuation) Marks(m *Machine, tag *PromptTag) *Marks {
	if !k.isEscape() {
		return &Marks{k.extent.upTo(k.tag), tag}
	} else if e := m.find(k); e != nil {
		return &Marks{e, tag}
	}
	return nil
}

// HasPrompt is continuation-prompt-available?.
func (k *Continuation) HasPrompt(m *Machine, tag *PromptTag) bool {
	if tag == k.tag {
		return !k.composable
	}
	marks := k.Marks(m, tag)
	return marks != nil && marks.top.prompt(tag) != nil
}

// upTo returns a copy of the extents that ends with the nearest prompt with a tag.
func (e *extent) upTo(tag *PromptTag) (top *extent) {
	for place := &top; e != nil; e = e.outer {
		*place = &extent{kind: e.kind}
		if place = &(*place).outer; e.delimits(tag) {
			break
		}
	}
	return top
}

// PushEscape is call/ec: it returns a procedure that makes the running Step return.
func (m *Machine) PushEscape() *Primitive {
	m.push(new(escape))
	return (&Continuation{extent: m.extent}).procedure()
}

// Escape is PushEscape for Go code.
func (m *Machine) Escape(body func(k *Primitive) Value) Value {
	return m.Run(func(m *Machine) Value { return body(m.PushEscape()) })
}

// Capture returns the current continuation, up to the nearest prompt with a tag.
func (m *Machine) Capture(who string, tag *PromptTag, composable bool) *Primitive {
	if tag != DefaultTag && m.extent.prompt(tag) == nil {
		panic(m.NoPrompt(who, tag))
	}
	for e := m.extent; composable && !e.delimits(tag); e = e.outer {
		if Is[*barrier](e.kind) {
			panic(m.Errorf(ExnContinuation, "%s: cannot capture past continuation barrier", who))
		}
	}
	return (&Continuation{m.frames, m.extent, tag, composable}).procedure()
}

// NoPrompt says that the continuation has no prompt with a tag.
func (m *Machine) NoPrompt(who string, tag *PromptTag) *Raised {
	return m.Errorf(ExnContinuation, "%s: no corresponding prompt in the continuation\n  tag: %v", who, tag)
}

// Abort is abort-current-continuation. It keeps args.
func (m *Machine) Abort(tag *PromptTag, args []Value) Value {
	target := m.extent.prompt(tag)
	if target == nil {
		panic(m.NoPrompt("abort-current-continuation", tag))
	}
	return m.unwind(target, func(m *Machine) Value {
		if handler := m.pop().(*prompt).handler; handler != nil {
			return m.TailCall(handler, args...)
		}
		return m.TailCall(tag.DefaultHandler(), args...)
	}, func(m *Machine) Value { return m.Abort(tag, args) })
}

// Resume performs a step in a captured continuation.
func (m *Machine) Resume(k *Continuation, step Step) Value {
	if k.composable {
		return m.compose(k, step)
	} else if !k.isEscape() {
		return m.replace(k, step)
	}
	target := m.find(k)
	if target == nil {
		panic(m.Errorf(ExnContinuation, "continuation application: attempt to jump into an escape continuation"))
	}
	return m.unwind(target, func(m *Machine) Value {
		m.pop()
		return step(m)
	}, func(m *Machine) Value { return m.Resume(k, step) })
}

// find returns where an escape continuation leads now, or nil.
func (m *Machine) find(k *Continuation) *extent {
	e := m.extent
	for e != nil && e.kind != k.extent.kind {
		e = e.outer
	}
	return e
}

// A Jump is the panic that takes a jump through Go code, to the next driver.
type Jump struct{ onward Step }

func (*Jump) Error() string {
	return "continuation application: jumping into another thread is not supported by reduct"
}

// unwind leaves the extents inside target, and then arrives. After a dynamic-wind's thunk, which
// may have been captured and resumed anywhere, it starts afresh.
func (m *Machine) unwind(target *extent, arrive, afresh Step) Value {
	for m.extent != target {
		if Is[*boundary](m.extent.kind) {
			return m.leaveDriver(&Jump{func(m *Machine) Value { return m.unwind(target, arrive, afresh) }})
		} else if w, ok := m.pop().(*winder); ok {
			return m.CallThen(w.after, afresh)
		}
	}
	return arrive(m)
}

// rewind enters copies of the extents of k that are in path, outermost first, and performs a step
// in k's frames. The first few of them were never left, and run no thunk.
func (m *Machine) rewind(k *Continuation, path []*extent, neverLeft int, step Step) Value {
	for i, e := range path {
		m.frames = e.frames
		if w, ok := e.kind.(*winder); ok && i >= neverLeft {
			return m.CallThen(w.before, func(m *Machine) Value {
				m.push(w)
				return m.rewind(k, path[i+1:], 0, step)
			})
		}
		if marks, ok := e.kind.(*MarkFrame); ok && m.ImmediateMarks() != nil {
			for ; marks != nil; marks = marks.next {
				m.SetMark(marks.key, marks.value)
			}
		} else if e.outer == m.extent {
			m.within(e)
		} else {
			m.push(e.kind)
		}
	}
	m.frames = k.frames
	return step(m)
}

func (m *Machine) compose(k *Continuation, step Step) Value {
	var path []*extent
	for e := k.extent; !e.delimits(k.tag); e = e.outer {
		path = append(path, e)
	}
	m.checkEntry(path)
	slices.Reverse(path)
	if m.frames != nil {
		m.push(nil)
	}
	return m.rewind(k, path, 0, step)
}

// replace jumps to a continuation that call/cc captured.
func (m *Machine) replace(k *Continuation, step Step) Value {
	base, leaving, entering := diverge(m.extent, k.extent, k.tag)
	if base == nil {
		panic(m.NoPrompt("continuation application", k.tag))
	}
	// Copies of one dynamic-wind, at the outer end of both paths, are neither left nor entered.
	kept, shared := base, 0
	for _, e := range leaving {
		if !e.isGuarded() {
			continue
		}
		i := slices.IndexFunc(entering[shared:], (*extent).isGuarded)
		if i < 0 || entering[shared+i].kind != e.kind {
			break
		}
		kept, shared = e, shared+i+1
		if Is[*boundary](e.kind) {
			base, entering, shared = e, entering[shared:], 0
		}
	}
	m.checkEntry(entering[shared:])
	return m.unwind(kept, func(m *Machine) Value {
		m.within(base)
		return m.rewind(k, entering, shared, step)
	}, func(m *Machine) Value { return m.replace(k, step) })
}

// diverge returns the extents that only from has and those that only to has, outermost first and
// within the nearest prompts with a tag. base is what is left of from.
func diverge(from, to *extent, tag *PromptTag) (base *extent, onlyFrom, onlyTo []*extent) {
	for from != to {
		if !from.delimits(tag) && (to.delimits(tag) || from.depth >= to.depth) {
			onlyFrom, from = append(onlyFrom, from), from.outer
		} else if !to.delimits(tag) {
			onlyTo, to = append(onlyTo, to), to.outer
		} else {
			break
		}
	}
	slices.Reverse(onlyFrom)
	slices.Reverse(onlyTo)
	return from, onlyFrom, onlyTo
}

// isGuarded reports whether entering e takes more than restoring it.
func (e *extent) isGuarded() bool {
	switch e.kind.(type) {
	case *winder, *barrier, *boundary:
		return true
	}
	return false
}

func (m *Machine) checkEntry(path []*extent) {
	for _, e := range path {
		switch kind := e.kind.(type) {
		case *barrier:
			panic(m.Errorf(ExnContinuation, "continuation application: attempt to cross a continuation barrier"))
		case *boundary:
			raised := m.Unsupported("continuation application: re-entering a call from a built-in procedure or a rule")
			if kind.site.Known() {
				raised.Notes = append(raised.Notes, source.Note{At: *kind.site, Message: "the continuation was captured inside this call"})
			}
			panic(raised)
		}
	}
}
