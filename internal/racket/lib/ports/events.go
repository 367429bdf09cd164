package ports

// Waiting, and ports as events. The scheduler takes any value with a method Ready for an event.

import (
	"github.com/reduct-lang/reduct/internal/racket/prim"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// A condition is an event that is ready when test returns its result.
type condition struct{ test func(m *vm.Machine) value }

func (*condition) String() string { return "#<evt>" }

// Ready returns the result of the event, or nil.
func (e *condition) Ready(m *vm.Machine) value { return e.test(m) }

// when returns an event that is its own result.
func when(holds func() bool) *condition {
	e := new(condition)
	e.test = func(*vm.Machine) value {
		if holds() {
			return e
		}
		return nil
	}
	return e
}

// impatient is true inside Immediately. As a parameter it holds for one thread only.
var impatient = &vm.Parameter{Name: "impatient", Default: false}

// wouldWait is raised inside Immediately.
type wouldWait struct{}

// Immediately runs an operation on ports, and returns nil in place of waiting for one.
func Immediately(c prim.Call, operation func() value) value {
	result, raised := c.Try(func() value { return impatient.With(c.Machine, true, operation) })
	if raised != nil && raised.Value != (wouldWait{}) {
		panic(c.Reraise(raised))
	}
	return result
}

// wait lets other threads run until an event is ready, and returns its result.
func wait(c call, event value) value {
	if impatient.Get(c.Machine) == true {
		panic(&vm.Raised{Value: wouldWait{}})
	}
	return c.Call1(c.Builtin("sync"), event)
}

// Ready makes a port an event: reading from it would not wait.
func (in *Input) Ready(m *vm.Machine) value {
	if c := (call{Machine: m, Who: "sync"}); in.closed || len(InputArg(c, []value{in}, 0).unread()) > 0 || in.try(c, demand{size: 1}) == nil {
		return in
	}
	return nil
}

// Ready makes a port an event: writing to it would not wait.
func (o *Output) Ready(*vm.Machine) value {
	if p, ok := o.writer.(*pipe); ok && !o.closed && p.room() == 0 {
		return nil
	}
	return o
}

// A progress is an event that is ready once anything more has been read from a port.
type progress struct {
	in          *Input
	bytes, ends int
}

func (*progress) String() string { return "#<progress-evt>" }

func (p *progress) made() bool { return p.in.closed || p.in.bytes != p.bytes || p.in.ends != p.ends }

// Ready returns the result of the event, or nil.
func (p *progress) Ready(*vm.Machine) value {
	if p.made() {
		return p
	}
	return nil
}

func commitPeeked(c call, args []value) value {
	count, p := c.Natural(args[0]), prim.As[*progress](c, "progress-evt?", args[1])
	if in := prim.Optional(args, 3, CurrentInput.Get(c.Machine)); AsInput(in) != p.in {
		panic(c.Fail("evt is not a progress evt for the given port", "evt", p, "port", in))
	}
	if p.made() || c.Call2(c.Builtin("sync"), args[2], p) == p || p.made() {
		return false
	}
	p.in.Skip(c, min(count, len(p.in.unread())))
	return true
}

func installEvents(t prim.Table) {
	t.Def1("port-closed-evt", func(c call, v value) value {
		p := portOf(c, v)
		return when(func() bool { return p.closed })
	})
	t.Def1("port-provides-progress-evts?", func(c call, v value) value {
		p, custom := prim.As[*Input](c, "input-port?", AsInput(v)).source.(*customSource)
		return !custom || p.progresses
	})
	t.Def("port-progress-evt", 0, 1, func(c call, args []value) value {
		in := prim.As[*Input](c, "input-port?", AsInput(prim.Optional(args, 0, CurrentInput.Get(c.Machine))))
		if p, custom := in.source.(*customSource); custom && !p.progresses {
			panic(c.Fail("port does not provide progress evts", "port", in))
		}
		return &progress{in, in.bytes, in.ends}
	})
	t.Def("progress-evt?", 1, 2, func(_ call, args []value) value {
		p, ok := args[0].(*progress)
		return ok && (len(args) == 1 || AsInput(args[1]) == p.in)
	})
	t.Predicate("progress-made?", func(v value) bool { return vm.Is[*progress](v) && v.(*progress).made() })
	t.Def("port-commit-peeked", 3, 4, commitPeeked)

	// The event is ready when a thunk that reads or writes runs without waiting and gives other than #f.
	t.Def1("port-operation-evt", func(c call, thunk value) value {
		return &condition{func(m *vm.Machine) value {
			result := Immediately(call{Machine: m, Who: "sync"}, func() value { return m.Call(thunk) })
			if result == false {
				return nil
			}
			return result
		}}
	})
	t.Def("write-bytes-avail-evt", 1, 4, func(c call, args []value) value {
		start, end := c.Range(args, 2, len(c.Bytes(args[0])), "byte string", args[0])
		out, data := OutputArg(c, args, 1), c.Bytes(args[0])[start:end]
		return &condition{func(m *vm.Machine) value {
			if n := out.putSome(call{Machine: m, Who: c.Who}, data, false); n > 0 || len(data) == 0 {
				return n
			}
			return nil
		}}
	})
	t.Def("write-special-evt", 1, 2, func(c call, args []value) value {
		out, v := OutputArg(c, args, 1), args[0]
		return &condition{func(m *vm.Machine) value { return out.putSpecial(call{Machine: m, Who: c.Who}, v) }}
	})
}

// constantly returns the procedure that stands for a special value in a port.
func constantly(v value) value {
	return vm.Fn("special", 4, 4, func(*vm.Machine, []value) value { return v })
}
