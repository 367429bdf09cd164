package engine

import (
	"cmp"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/model"
)

// A callee is what the engine keeps of any compiled definition.
type callee struct {
	name string
	lang *model.Language
	cost *Cost // nil unless profiling
}

func (e *Engine) newCallee(d model.Definition, lang *model.Language) callee {
	name, _ := d.Describe()
	return callee{cmp.Or(name, "a reduction relation"), lang, e.costOf(d)}
}

// An activation is the engine's state outside a running definition.
type activation struct {
	lang   *model.Language
	cost   *Cost
	depth  limit.Depth
	opened bool
	calls  int
}

const (
	// frameWeight counts one level of a recursion through definitions as several of limit's, since
	// it takes a chain of closures and often the host's frames too.
	frameWeight = 4
	// meterBatch is how many calls are reported to the meter at a time.
	meterBatch = 1 << 10
)

func (e *Engine) enter(c *callee) activation {
	outer := activation{e.DefaultLanguage, nil, e.depth, e.machine.Opened, e.calls}
	e.DefaultLanguage, e.machine.Opened = c.lang, false
	e.depth += frameWeight
	if e.calls++; e.calls%meterBatch == 0 {
		e.guard.Meter.Add(meterBatch, c.name)
	}
	if c.cost != nil {
		c.cost.Calls++
		outer.cost = e.Profile.charge(c.cost)
	}
	return outer
}

// leave must be deferred, since a model may catch an error and go on.
func (e *Engine) leave(c *callee, outer activation) {
	e.DefaultLanguage, e.depth, e.machine.Opened = outer.lang, outer.depth, outer.opened
	if c.cost != nil {
		e.Profile.charge(outer.cost)
	}
}

// deeper continues a recursion through definitions on a new stack.
func deeper[T any](e *Engine, f func() T) T {
	depth := e.depth
	defer func() { e.depth = depth }()
	e.depth = 0
	return limit.OnNewStack(f)
}
