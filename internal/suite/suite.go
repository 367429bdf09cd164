// Package suite is what reduct test does with its files: it tests each in a session of its own,
// keeps their random checks running as a campaign, and reports on the results.
package suite

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/session"
)

// A Suite tests files.
type Suite struct {
	Options session.Options // with Stdout and Stderr set
	// Timed returns the context for one run of a file.
	Timed func(context.Context) (context.Context, context.CancelFunc)

	Seed     Seed
	Coverage bool // note which rules apply
	Detailed bool // note each test, and keep the output, for a report

	// In the first round of a campaign, checking is told when a file starts a random check, and
	// the deadline shortens long checks.
	checking func(file int)
	deadline time.Time
}

// Run tests the files in parallel, and shows their output and errors in order. An interrupt skips
// the files that remain.
func (s Suite) Run(ctx context.Context, files []string) (results Results) {
	if len(files) == 1 {
		return Results{s.show(s.test(ctx, 0, files[0], s.Options))}
	}
	for _, j := range s.start(ctx, files) {
		<-j.done
		fmt.Fprintf(s.Options.Stdout, "reduct test: %s\n", j.result.File)
		j.output.replay()
		if results = append(results, s.show(j.result)); errors.Is(j.result.Err, context.Canceled) {
			break
		}
	}
	return results
}

// show prints how a run ended, and how to repeat it if chance had a part in a failure.
func (s Suite) show(r *Result) *Result {
	if r.Err != nil {
		fmt.Fprint(s.Options.Stderr, session.Describe(r.Err))
	}
	if r.random && (r.Failed() > 0 || r.refuted() > 0) && !errors.Is(r.Err, context.Canceled) {
		fmt.Fprintf(s.Options.Stderr, "to reproduce: %s\n", s.command(r))
	}
	return r
}

type job struct {
	done   chan struct{}
	output *transcript
	result *Result
}

func (s Suite) start(ctx context.Context, files []string) []*job {
	jobs, queue := make([]*job, len(files)), make(chan int, len(files))
	for i := range files {
		jobs[i] = &job{done: make(chan struct{})}
		queue <- i
	}
	close(queue)
	var alone sync.RWMutex
	attempt := func(i int, turn sync.Locker) {
		turn.Lock()
		defer turn.Unlock()
		j, options := jobs[i], s.Options
		j.output = &transcript{}
		options.Stdin, options.Stdout, options.Stderr = nil, j.output.to(options.Stdout), j.output.to(options.Stderr)
		j.result = s.test(ctx, i, files[i], options)
	}
	for range runtime.GOMAXPROCS(0) {
		go func() {
			for i := range queue {
				// Memory is shared, so a file may have been stopped for what its neighbour used.
				if attempt(i, alone.RLocker()); errors.Is(jobs[i].result.Err, limit.ErrMemory) {
					attempt(i, &alone)
				}
				close(jobs[i].done)
			}
		}()
	}
	return jobs
}

// A transcript holds writes to several destinations until their turn comes.
type transcript struct{ writes []write }

type write struct {
	to   io.Writer
	text []byte
}

type recorder struct {
	*transcript
	destination io.Writer
}

func (t *transcript) to(destination io.Writer) io.Writer { return recorder{t, destination} }

func (r recorder) Write(text []byte) (int, error) {
	r.writes = append(r.writes, write{r.destination, slices.Clone(text)})
	return len(text), nil
}

func (t *transcript) replay() {
	for _, w := range t.writes {
		_, _ = w.to.Write(w.text) // a broken output shows when the summary is written
	}
	t.writes = nil
}
