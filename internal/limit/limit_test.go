package limit

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/reduct-lang/reduct/internal/source"
)

// await polls g as a running rule would, and returns what stops it.
func await(t *testing.T, g *Guard) (stopped *Exceeded) {
	defer func() { stopped, _ = recover().(*Exceeded) }()
	for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(time.Millisecond) {
		g.Poll("loop", source.Span{})
	}
	t.Fatal("the guard was never raised")
	return nil
}

func TestWatch(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	late, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	for _, c := range []struct {
		ctx       context.Context
		maxMemory uint64
		want      string
	}{
		{cancelled, 0, "interrupted while running loop"},
		{late, 0, "the time limit was reached while running loop"},
		{t.Context(), 1, "the memory limit of 0 MiB was reached while running loop"},
	} {
		var g Guard
		release := g.Watch(c.ctx, c.maxMemory)
		if got := await(t, &g).Error(); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
		release()
	}
}

func TestAReleasedGuardStaysDown(t *testing.T) {
	var g Guard
	ctx, cancel := context.WithCancel(t.Context())
	g.Watch(ctx, 0)()
	if cancel(); g.Stopped() {
		t.Error("it was raised")
	}
}

func TestTheFirstCauseIsKept(t *testing.T) {
	var g Guard
	first := errors.New("first")
	g.Stop(first)
	if g.Stop(errors.New("second")); !errors.Is(await(t, &g), first) {
		t.Error("the cause was replaced")
	}
}

func descend(n int, depth Depth, bottom func() int) int {
	switch {
	case n == 0:
		return bottom()
	case depth.Full():
		return OnNewStack(func() int { return descend(n, 0, bottom) })
	}
	return 1 + descend(n-1, depth+1, bottom)
}

func TestResultsAndPanicsCrossStacks(t *testing.T) {
	const levels = 4 * int(segment)
	if got := descend(levels, 0, func() int { return 0 }); got != levels {
		t.Errorf("counted %d levels", got)
	}
	defer func() {
		if got := recover(); got != "bottom" {
			t.Errorf("recovered %v", got)
		}
	}()
	descend(levels, 0, func() int { panic("bottom") })
}

func TestInterruptPausesAndStopOverridesIt(t *testing.T) {
	var guard Guard
	pauses := 0
	guard.Interrupt(func() { pauses++ })
	guard.Poll("", source.Span{})
	if pauses != 1 || guard.Stopped() {
		t.Fatalf("after an interrupt: %d pauses, stopped %v", pauses, guard.Stopped())
	}
	guard.Interrupt(func() { pauses++ })
	guard.Stop(context.Canceled)
	defer func() {
		if _, ok := recover().(*Exceeded); !ok || pauses != 1 {
			t.Errorf("after a stop: %d pauses, aborted %v", pauses, ok)
		}
	}()
	guard.Poll("", source.Span{})
}
