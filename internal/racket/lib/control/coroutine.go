package control

// Coroutines, on which generators and delimited continuations are built.

import (
	"iter"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A coroutine is a call that runs on a machine and a stack of its own.
type coroutine struct {
	kind, body value // kind is the key of the mark by which the body finds its coroutine
	state      string
	next       func() (value, bool)
	yield      func(value) bool
	input      []value // what the last resume passed in
	result     value
}

func (c *coroutine) start(m *vm.Machine) {
	c.next, _ = iter.Pull(func(yield func(value) bool) {
		c.yield = yield
		c.result = m.WithMark(c.kind, c, calling(m, c.body, c.input...))
	})
}

// resume returns what the body suspends with, or its results.
func (c *coroutine) resume(m *vm.Machine, input []value) value {
	if c.state == "done" || c.state == "running" {
		panic(m.Errorf(vm.ExnContract, "%s: cannot call a %s %[1]s", term.Display(c.kind), c.state))
	}
	if c.state == "fresh" {
		c.start(m.Fork())
	}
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
	t.Fn2("make-coroutine", func(_ *vm.Machine, kind, body value) value {
		return &coroutine{kind: kind, body: body, state: "fresh"}
	})
	t.Fn1("coroutine-state", func(_ *vm.Machine, c value) value { return term.Intern(c.(*coroutine).state) })
	t.Fn("coroutine-resume", 1, vm.Many, func(m *vm.Machine, args []value) value {
		return args[0].(*coroutine).resume(m, args[1:])
	})
	t.Fn1("current-coroutine", func(m *vm.Machine, kind value) value {
		if c, ok := firstMark(m.Marks(), kind).(*coroutine); ok {
			return c
		}
		return false
	})
	t.Fn("coroutine-suspend", 1, vm.Many, func(_ *vm.Machine, args []value) value {
		c := args[0].(*coroutine)
		c.yield(vm.Values(args[1:]...))
		return vm.Values(c.input...)
	})
	t.Source(sources, "generator.rkt", `generator generator? generator-state yield infinite-generator in-generator
		sequence->generator sequence->repeated-generator`)
	t.Source(sources, "delimited.rkt", `prompt reset prompt0 reset0 prompt-at reset-at prompt0-at reset0-at
		control shift control0 shift0 control-at shift-at control0-at shift0-at % fcontrol abort`)
}
