package main

import (
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/reduct-lang/reduct/internal/limit"
)

const (
	progressDelay    = 2 * time.Second // shorter work shows nothing
	progressInterval = 250 * time.Millisecond
	progressWidth    = 72 // a line that wrapped could not be erased
	eraseLine        = "\r\x1b[K"
)

// A progress line at the foot of a terminal tells of long work. All other output must go through
// its writers, which take the line away first.
type progress struct {
	meter    limit.Meter
	terminal io.Writer

	lock    sync.Mutex
	start   time.Time // of the present stretch of work
	steps   int64     // at the last tick
	shown   bool
	midLine bool // the program's own output has left the cursor inside a line
}

// show draws the line until stop is called.
func (p *progress) show() (stop func()) {
	done := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for {
			select {
			case <-done:
				return
			case now := <-time.After(progressInterval):
				p.draw(now)
			}
		}
	})
	return func() {
		close(done)
		drawing.Wait()
		p.hold(true)
	}
}

// draw shows nothing while no rule runs, since the program may be waiting for the user.
func (p *progress) draw(now time.Time) {
	p.lock.Lock()
	defer p.lock.Unlock()
	steps, running, memory := p.meter.Read()
	if steps == p.steps {
		p.start = now
	}
	if p.steps = steps; p.midLine || now.Sub(p.start) < progressDelay {
		p.erase()
		return
	}
	line := []rune(fmt.Sprintf("%v  %.1f million steps and calls  %d MiB  %s",
		now.Sub(p.start).Round(time.Second), float64(steps)/1e6, memory>>20, running))
	fmt.Fprint(p.terminal, eraseLine, string(line[:min(len(line), progressWidth)]))
	p.shown = true
}

func (p *progress) erase() {
	if p.shown {
		fmt.Fprint(p.terminal, eraseLine)
		p.shown = false
	}
}

// hold keeps the line away while something else draws on the terminal.
func (p *progress) hold(held bool) {
	p.lock.Lock()
	defer p.lock.Unlock()
	p.erase()
	p.midLine = held
}

// around returns a writer to the same terminal that keeps clear of the line.
func (p *progress) around(w io.Writer) io.Writer { return progressWriter{p, w} }

type progressWriter struct {
	*progress
	to io.Writer
}

func (w progressWriter) Write(text []byte) (int, error) {
	w.lock.Lock()
	defer w.lock.Unlock()
	if len(text) > 0 {
		w.erase()
		w.midLine = text[len(text)-1] != '\n'
	}
	return w.to.Write(text)
}
