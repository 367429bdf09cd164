package control

// Coroutines, on which generators are built.

import (
	"errors"
	"iter"
	"slices"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A coroutine is a call that runs on a machine and a stack of its own.
type coroutine struct {
	body      value
	state     string
	machine   *vm.Machine
	resumedBy func(*vm.Machine)
	next      func() (value, bool)
	yield     func(value) bool
	input     []value // what the last resume passed in
	result    value
}

var currentCoroutine = &vm.Parameter{Name: "current-coroutine", Default: false}

// released unwinds a coroutine. It is a limit, so that neither handlers nor dynamic-wind see it.
var released = &limit.Exceeded{Cause: errors.New("the generator was released")}

// suspended holds the function that ends each coroutine with a goroutine.
type suspended map[*coroutine]func()

func suspendedIn(rt *vm.Runtime) suspended {
	return *vm.Extension(rt, func(*vm.Runtime) *suspended { return &suspended{} })
}

// Release ends the goroutines of unfinished generators. No code of rt may run afterwards.
func Release(rt *vm.Runtime) {
	for c, stop := range suspendedIn(rt) {
		if c.state == "suspended" {
			stop()
		}
	}
}

func (c *coroutine) start(parent *vm.Machine) {
	c.machine, c.resumedBy = parent.Coroutine()
	m, all := c.machine, suspendedIn(parent.Runtime)
	c.next, all[c] = iter.Pull(func(yield func(value) bool) {
		defer func() {
			delete(all, c)
			if p := recover(); p != nil && p != released {
				panic(p)
			}
		}()
		c.yield = yield
		c.result = currentCoroutine.With(m, c, func() value { return m.Call(c.body, c.input...) })
	})
}

// resume returns what the body suspends with, or its results.
func (c *coroutine) resume(m *vm.Machine, input []value) value {
	if c.state == "done" || c.state == "running" {
		panic(m.Errorf(vm.ExnContract, "generator: cannot call a %s generator", c.state))
	}
	if c.state == "fresh" {
		c.start(m)
	}
	c.resumedBy(m)
	c.state, c.input = "running", slices.Clone(input)
	after := "done"
	defer func() { c.state = after }()
	result, raised := m.Try(func() value {
		if output, suspended := c.next(); suspended {
			after = "suspended"
			return output
		}
		return c.result
	})
	if raised != nil {
		panic(m.Reraise(raised))
	}
	return result
}

func installCoroutines(t expand.Table) {
	t.Fn1("make-coroutine", func(_ *vm.Machine, body value) value { return &coroutine{body: body, state: "fresh"} })
	t.Fn1("coroutine-state", func(_ *vm.Machine, c value) value { return term.Intern(c.(*coroutine).state) })
	t.Fn("coroutine-resume", 1, vm.Many, func(m *vm.Machine, args []value) value {
		return args[0].(*coroutine).resume(m, args[1:])
	})
	t.Fn("yield", 0, vm.Many, func(m *vm.Machine, args []value) value {
		c, ok := currentCoroutine.Get(m).(*coroutine)
		if !ok || c.machine != m {
			panic(m.Errorf(vm.ExnFail, "yield: must be called in the context of a generator"))
		} else if !c.yield(vm.Values(args...)) {
			panic(released)
		}
		return vm.Values(c.input...)
	})
	t.Source(sources, "generator.rkt", `generator generator? generator-state infinite-generator in-generator
		sequence->generator sequence->repeated-generator`)
}
