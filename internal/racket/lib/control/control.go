// Package control defines the host language's control flow: exceptions, parameters,
// continuations, marks, promises and generators.
//
// Most primitives here are steps of the driver in package vm, which holds the continuation. The
// commonest also have an ordinary definition, which is faster, for code that runs without frames.
package control

import (
	"embed"
	"fmt"
	"time"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/derived"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

type (
	stx   = *syntax.Syntax
	value = vm.Value
)

//go:embed *.rkt
var sources embed.FS

// Install defines the control forms and primitives.
func Install(t expand.Table) {
	installErrors(t)
	installHandlers(t)
	installParameters(t)
	installContinuations(t)
	installMarks(t)
	installCoroutines(t)
	installTiming(t)
	t.Source(sources, "promise.rkt", `promise? force delay lazy delay/name delay/strict delay/sync delay/thread
		delay/idle promise-forced? promise-running? promise/name? for/list/concurrent for*/list/concurrent`)
}

// keyedBody returns a macro of the shape (_ ([key value] ...) body ...+) that calls a
// primitive with each key and value in turn and then the body as a thunk.
func keyedBody(shape, primitive string) expand.MacroFunc {
	return func(c *expand.Context, form stx) stx {
		var keys, values, body, operands []stx
		c.Parse(form, shape, &keys, &values, &body)
		for i, key := range keys {
			operands = append(operands, key, values[i])
		}
		return c.Quasi("($1 $2 (lambda () $3))", c.ID(primitive), operands, body)
	}
}

func installTiming(t expand.Table) {
	// timed returns the results of a call, and the processor and real time it took in milliseconds.
	timed := func(m *vm.Machine, f value, args []value) (result value, cpu, elapsed int) {
		clock := func() int { return m.Call(m.Builtin("current-process-milliseconds")).(int) }
		cpuStart, start := clock(), time.Now()
		result = m.Call(f, args...)
		return result, clock() - cpuStart, int(time.Since(start).Milliseconds())
	}
	t.Fn2("time-apply", func(m *vm.Machine, f, list value) value {
		args, ok := term.Slice(list)
		if !ok {
			panic(m.ArgError("time-apply", "list?", list))
		}
		result, cpu, elapsed := timed(m, f, args)
		return vm.Values(term.List(vm.Results(result)...), cpu, elapsed, 0)
	})
	t.Fn1("call-with-timing", func(m *vm.Machine, thunk value) value {
		result, cpu, elapsed := timed(m, thunk, nil)
		m.Call1(m.Builtin("display"), term.NewString(fmt.Sprintf("cpu time: %d real time: %d gc time: 0\n", cpu, elapsed)))
		return result
	})
	t.ExprMacro("time", derived.Body("(_ body ...+)", "(call-with-timing (lambda () $1))"))
}
