// Package limit stops runaway work: it watches time, memory and cancellation, and lets
// recursion go deeper than one Go stack allows.
package limit

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/metrics"
	"sync/atomic"
	"time"

	"github.com/reduct-lang/reduct/internal/source"
)

// Exceeded reports that work was stopped. It travels as a panic that no model can catch,
// and becomes an error at the edge of the program.
type Exceeded struct {
	Cause   error       // context.Canceled for an interrupt
	Running string      // the rule or function that was running, if known
	At      source.Span // where that is defined
}

func (e *Exceeded) Error() string { return e.Diagnostic().Error() }
func (e *Exceeded) Unwrap() error { return e.Cause }

// Diagnostic says which limit was reached, and in what.
func (e *Exceeded) Diagnostic() *source.Diagnostic {
	message := e.Cause.Error()
	switch {
	case errors.Is(e.Cause, context.Canceled):
		message = "interrupted"
	case e.Cause == context.DeadlineExceeded:
		message = "the time limit was reached"
	}
	if e.Running != "" {
		message += " while running " + e.Running
	}
	return &source.Diagnostic{At: e.At, Message: message}
}

// A Guard is a flag that loops poll. The zero Guard is never raised unless Stop is called.
// It is safe for concurrent use.
type Guard struct {
	Meter *Meter // is told of the work done; may be nil

	cause atomic.Pointer[error]
}

// Stop raises the flag. The first cause is kept.
func (g *Guard) Stop(cause error) {
	for !g.Final() && !g.cause.CompareAndSwap(g.interruptOrNil(), &cause) {
	}
}

// Reset lowers the flag, once the work that it stopped has ended.
func (g *Guard) Reset() { g.cause.Store(nil) }

// An interrupt raises the flag without stopping the work.
type interrupt struct {
	error
	run func()
}

// Interrupt makes the next Abort call run and then return, unless the flag is raised already.
func (g *Guard) Interrupt(run func()) { g.cause.CompareAndSwap(nil, new(error(interrupt{run: run}))) }

func (g *Guard) interruptOrNil() *error {
	if cause := g.cause.Load(); cause != nil && isInterrupt(cause) {
		return cause
	}
	return nil
}

func isInterrupt(cause *error) bool {
	_, ok := (*cause).(interrupt)
	return ok
}

// Final reports whether Stop has been called. Only the running work may answer an Interrupt, so
// whoever watches it from outside asks this and not Stopped.
func (g *Guard) Final() bool {
	cause := g.cause.Load()
	return cause != nil && !isInterrupt(cause)
}

// Stopped costs one load, so the hottest loops may call it.
func (g *Guard) Stopped() bool { return g.cause.Load() != nil }

// Abort panics with *Exceeded. Call it once Stopped is true. It returns if that was only an Interrupt.
func (g *Guard) Abort(running string, at source.Span) {
	if cause := g.interruptOrNil(); cause != nil && g.cause.CompareAndSwap(cause, nil) {
		(*cause).(interrupt).run()
	}
	if g.Final() {
		panic(&Exceeded{Cause: *g.cause.Load(), Running: running, At: at})
	}
}

// Poll aborts if the flag is raised.
func (g *Guard) Poll(running string, at source.Span) {
	if g.Stopped() {
		g.Abort(running, at)
	}
}

// ErrMemory is wrapped by the cause with which Watch stops a guard for memory.
var ErrMemory = errors.New("the memory limit")

// memoryInterval is short enough that a runaway overshoots its limit by tens of megabytes.
const memoryInterval = 20 * time.Millisecond

// Watch stops g when ctx ends, or when the process holds more than maxMemory bytes of live
// data and stacks (zero means no bound). It watches until release is called.
func (g *Guard) Watch(ctx context.Context, maxMemory uint64) (release func()) {
	done, finished := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(finished)
		tick := time.NewTicker(memoryInterval)
		defer tick.Stop()
		for !g.Final() {
			select {
			case <-done:
				return
			case <-ctx.Done():
				g.Stop(context.Cause(ctx))
			case <-tick.C:
				if maxMemory > 0 && overMemory(maxMemory) {
					g.Stop(fmt.Errorf("%w of %d MiB was reached", ErrMemory, maxMemory>>20))
				}
			}
		}
	}()
	return func() { close(done); <-finished }
}

// overMemory collects before it says yes, so that garbage does not count.
func overMemory(bound uint64) bool {
	if memoryInUse() <= bound {
		return false
	}
	runtime.GC()
	return memoryInUse() > bound
}

func memoryInUse() uint64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/stacks:bytes"},
	}
	metrics.Read(samples)
	return samples[0].Value.Uint64() + samples[1].Value.Uint64()
}
