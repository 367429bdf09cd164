package threads

// Plumbers: callbacks to run on demand, and for the first plumber when the program ends.

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

type plumber struct{ handles []*flushHandle }

type flushHandle struct {
	plumber  *plumber
	callback value
}

func (*plumber) String() string     { return "#<plumber>" }
func (*flushHandle) String() string { return "#<plumber-flush-handle>" }

func (p *plumber) flush(m *vm.Machine) {
	for _, h := range slices.Clone(p.handles) {
		m.Call1(h.callback, h)
	}
}

// AtExit returns what must run when the program ends, or nil if there is nothing.
func AtExit(m *vm.Machine) func() {
	if p := &schedulerOf(m).plumber; len(p.handles) > 0 {
		return func() { p.flush(m) }
	}
	return nil
}

func installPlumbers(t expand.Table) {
	arg := func(m *vm.Machine, who string, v value) *plumber { return vm.Arg[*plumber](m, who, "plumber?", v) }
	t.Parameter(&vm.Parameter{
		Name:  "current-plumber",
		Init:  func(m *vm.Machine) value { return &schedulerOf(m).plumber },
		Guard: func(m *vm.Machine, v value) value { return arg(m, "current-plumber", v) },
	})
	t.Fn0("make-plumber", func(*vm.Machine) value { return new(plumber) })
	t.Predicate("plumber?", vm.Is[*plumber])
	t.Predicate("plumber-flush-handle?", vm.Is[*flushHandle])
	t.Fn("plumber-add-flush!", 2, 3, func(m *vm.Machine, args []value) value {
		const who = "plumber-add-flush!"
		h := &flushHandle{arg(m, who, args[0]), vm.ProcedureArg(m, who, 1, args[1])}
		h.plumber.handles = append(h.plumber.handles, h)
		return h
	})
	t.Fn1("plumber-flush-handle-remove!", func(m *vm.Machine, v value) value {
		h := vm.Arg[*flushHandle](m, "plumber-flush-handle-remove!", "plumber-flush-handle?", v)
		h.plumber.handles = slices.DeleteFunc(h.plumber.handles, func(other *flushHandle) bool { return other == h })
		return vm.Void
	})
	t.Fn1("plumber-flush-all", func(m *vm.Machine, v value) value {
		arg(m, "plumber-flush-all", v).flush(m)
		return vm.Void
	})
}
