package session

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/vm"
)

// A Suite tests files, each in a session of its own.
type Suite struct {
	Options Options // with Stdout and Stderr set
	// Timed returns the context for one file.
	Timed func(context.Context) (context.Context, context.CancelFunc)
}

type outcome struct {
	tests vm.TestLog
	err   error
}

// Run tests the files in parallel, and shows their output and errors in order. A file that ends
// in an error counts as one more failed test. An interrupt skips the files that remain.
func (s Suite) Run(ctx context.Context, files []string) (total vm.TestLog, errs []error) {
	count := func(o outcome) {
		total.Passed, total.Failed = total.Passed+o.tests.Passed, total.Failed+o.tests.Failed
		if o.err != nil {
			total.Failed++
			errs = append(errs, o.err)
			fmt.Fprint(s.Options.Stderr, Describe(o.err))
		}
	}
	if len(files) == 1 {
		count(s.test(ctx, files[0], s.Options))
		return total, errs
	}
	for _, j := range s.start(ctx, files) {
		<-j.done
		fmt.Fprintf(s.Options.Stdout, "reduct test: %s\n", j.file)
		j.output.replay()
		if count(j.outcome); errors.Is(j.err, context.Canceled) {
			break
		}
	}
	return total, errs
}

func (s Suite) test(ctx context.Context, file string, options Options) outcome {
	ctx, cancel := s.Timed(ctx)
	defer cancel()
	session := New(options)
	module, err := session.Load(ctx, file)
	if err == nil {
		err = session.Test(ctx, module)
	}
	if exit, ok := errors.AsType[*vm.Exit](err); ok {
		if err = nil; exit.Status != 0 {
			err = fmt.Errorf("%s: %v", file, exit)
		}
	}
	return outcome{session.Tests(), err}
}

type job struct {
	file   string
	done   chan struct{}
	output *transcript
	outcome
}

func (s Suite) start(ctx context.Context, files []string) []*job {
	jobs, queue := make([]*job, len(files)), make(chan *job, len(files))
	for i, file := range files {
		jobs[i] = &job{file: file, done: make(chan struct{})}
		queue <- jobs[i]
	}
	close(queue)
	var alone sync.RWMutex
	attempt := func(j *job, turn sync.Locker) {
		turn.Lock()
		defer turn.Unlock()
		j.output = &transcript{}
		options := s.Options
		options.Stdin, options.Stdout, options.Stderr = nil, j.output.to(options.Stdout), j.output.to(options.Stderr)
		j.outcome = s.test(ctx, j.file, options)
	}
	for range runtime.GOMAXPROCS(0) {
		go func() {
			for j := range queue {
				// Memory is shared, so a file may have been stopped for what its neighbour used.
				if attempt(j, alone.RLocker()); errors.Is(j.err, limit.ErrMemory) {
					attempt(j, &alone)
				}
				close(j.done)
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
