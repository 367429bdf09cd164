package threads

// Thread cells.

import (
	"maps"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type cell struct {
	initial   value
	preserved bool // a new thread starts with its creator's value
}

// cellValues holds the cells that a thread has set.
type cellValues map[*cell]value

type savedCells struct{ values cellValues }

func (*cell) String() string       { return "#<thread-cell>" }
func (*savedCells) String() string { return "#<thread-cell-values>" }

func (values cellValues) preserved() cellValues {
	kept := maps.Clone(values)
	maps.DeleteFunc(kept, func(c *cell, _ value) bool { return !c.preserved })
	return kept
}

func installCells(t expand.Table) {
	t.Predicate("thread-cell?", vm.Is[*cell])
	t.Fn("make-thread-cell", 1, 2, func(_ *vm.Machine, args []value) value {
		return &cell{args[0], len(args) == 2 && term.IsTrue(args[1])}
	})
	t.Fn1("thread-cell-ref", func(m *vm.Machine, v value) value {
		c := vm.Arg[*cell](m, "thread-cell-ref", "thread-cell?", v)
		if content, ok := schedulerOf(m).current.cells[c]; ok {
			return content
		}
		return c.initial
	})
	t.Fn2("thread-cell-set!", func(m *vm.Machine, v, content value) value {
		schedulerOf(m).current.cells[vm.Arg[*cell](m, "thread-cell-set!", "thread-cell?", v)] = content
		return vm.Void
	})
	t.Predicate("thread-cell-values?", vm.Is[*savedCells])
	t.Fn("current-preserved-thread-cell-values", 0, 1, func(m *vm.Machine, args []value) value {
		cells := schedulerOf(m).current.cells
		if len(args) == 0 {
			return &savedCells{cells.preserved()}
		}
		saved := vm.Arg[*savedCells](m, "current-preserved-thread-cell-values", "thread-cell-values?", args[0])
		maps.DeleteFunc(cells, func(c *cell, _ value) bool { return c.preserved })
		maps.Copy(cells, saved.values)
		return vm.Void
	})
}
