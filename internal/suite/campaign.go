package suite

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/reduct-lang/reduct/internal/library/generate"
)

// A campaign is made of rounds. A round is one whole run of a file in a new session, with its own
// seed, so any failure can be repeated without the rounds before it. Rounds double in length,
// since guidance needs long ones and a file's last check must not wait for ever for its turn.

// greatestEffort makes a round a million attempts long, for a check that has the usual thousand.
const greatestEffort = 10

type campaign struct {
	Suite
	shard Shard
	files []string

	mutex   sync.Mutex
	changed *sync.Cond
	entries []entry
	over    bool
}

// An entry is how far a file has got.
type entry struct {
	active bool // it has a check, and some use in running it again
	barred bool
	rounds int
	spent  time.Duration
	busy   int
}

// A round is a finished one.
type round struct {
	file   int
	result *Result
}

// Campaign tests the files as Run does, and then runs those that have random checks again and
// again, on all the cores, until the time is up or all their checks have failed.
func (s Suite) Campaign(ctx context.Context, files []string, length time.Duration, shard Shard) Results {
	start := time.Now()
	timed, cancel := context.WithTimeout(ctx, length)
	defer cancel()
	c := &campaign{Suite: s, shard: shard, files: files, entries: make([]entry, len(files))}
	c.changed = sync.NewCond(&c.mutex)
	context.AfterFunc(timed, func() { c.update(func() { c.over = true }) })

	finished := make(chan round)
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() { c.work(timed, finished) })
	}
	go func() {
		workers.Wait()
		close(finished)
	}()

	// Each file's first round is shown and counted. It runs to its end, so that no test is lost.
	first := s
	first.Seed = s.Seed.withRound(generate.Round{Number: shard.nth(0)})
	first.checking = func(file int) { c.update(func() { c.entries[file].active = true }) }
	first.deadline = start.Add(length)
	results := first.Run(ctx, files)
	for i, r := range results {
		c.settle(i, r)
	}

	tick := time.NewTicker(min(max(length/10, time.Second), time.Minute))
	defer tick.Stop()
	for {
		if !c.hasWork() {
			cancel()
		}
		select {
		case r, more := <-finished:
			if !more {
				c.summarize(ctx, results, time.Since(start))
				return results
			}
			if r.file < len(results) {
				c.merge(results[r.file], r.result)
				c.settle(r.file, results[r.file])
			}
		case <-tick.C:
			fmt.Fprintf(s.Options.Stderr, "campaign: %v of %v, %s\n", time.Since(start).Round(time.Second), length, results.tally())
		}
	}
}

func (c *campaign) update(change func()) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	change()
	c.changed.Broadcast()
}

func (e entry) wanted() bool { return e.active && !e.barred }

func (c *campaign) hasWork() (has bool) {
	c.update(func() { has = slices.ContainsFunc(c.entries, entry.wanted) })
	return has
}

// settle retires a file that has nothing left to show.
func (c *campaign) settle(file int, r *Result) {
	if r.Err != nil || r.refuted() == len(r.Checks) || r.broken {
		c.update(func() { c.entries[file].barred = true })
	}
}

// next waits for a file that wants a round, and takes the one that has had the least time.
func (c *campaign) next() (file int, r generate.Round, ok bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for !c.over && !slices.ContainsFunc(c.entries, entry.wanted) {
		c.changed.Wait()
	}
	if c.over {
		return 0, r, false
	}
	file = slices.IndexFunc(c.entries, entry.wanted)
	for i, e := range c.entries {
		if best := c.entries[file]; e.wanted() && (e.busy < best.busy || e.busy == best.busy && e.spent < best.spent) {
			file = i
		}
	}
	e := &c.entries[file]
	e.rounds, e.busy = e.rounds+1, e.busy+1
	return file, generate.Round{Number: c.shard.nth(e.rounds), Effort: min(1+(e.rounds-1)/runtime.GOMAXPROCS(0), greatestEffort)}, true
}

func (c *campaign) work(ctx context.Context, finished chan<- round) {
	for {
		file, r, ok := c.next()
		if !ok {
			return
		}
		s := c.Suite
		s.Seed, s.Detailed = s.Seed.withRound(r), true
		options := s.Options
		options.Stdin, options.Stdout, options.Stderr, options.Pictures, options.Meter = nil, io.Discard, io.Discard, nil, nil
		result := s.test(ctx, file, c.files[file], options)
		if ctx.Err() != nil && errors.Is(result.Err, context.Cause(ctx)) {
			result.Err = nil
		}
		c.update(func() {
			c.entries[file].busy, c.entries[file].spent = c.entries[file].busy-1, c.entries[file].spent+result.Duration
		})
		finished <- round{file, result}
	}
}

// merge adds a later round to a file's result, and shows it if it failed in a new way.
func (c *campaign) merge(total, later *Result) {
	total.Duration += later.Duration
	total.rules = mergeRules(total.rules, later.rules)
	news := false
	for _, check := range later.Checks {
		i := slices.IndexFunc(total.Checks, func(other *Check) bool { return other.At == check.At })
		if i < 0 {
			i, total.Checks = len(total.Checks), append(total.Checks, &Check{Form: check.Form, At: check.At})
		}
		known := total.Checks[i]
		if known.Attempts += check.Attempts; known.Counterexample == "" && check.Counterexample != "" {
			known.Counterexample, known.Seed, known.raised, news = check.Counterexample, check.Seed, check.raised, true
		}
	}
	if !total.broken && (later.Tests.Failed > total.Tests.Failed || later.Err != nil && total.Err == nil) {
		total.Err, total.Seed, total.broken, news = cmp.Or(total.Err, later.Err), later.Seed, true, true
		if later.Tests.Failed > total.Tests.Failed {
			total.Tests, total.cases = later.Tests, later.cases
		}
	}
	if news {
		total.stderr.text = append(total.stderr.text, later.stderr.text...)
		fmt.Fprint(c.Options.Stderr, &later.stderr)
		c.show(later)
	}
}

func (results Results) tally() string {
	checks, attempts := 0, 0
	for _, r := range results {
		for _, check := range r.Checks {
			checks, attempts = checks+1, attempts+check.Attempts
		}
	}
	return fmt.Sprintf("checks: %d, attempts: %d, failed: %d", checks, attempts, results.Total().Failed)
}

func (c *campaign) summarize(ctx context.Context, results Results, spent time.Duration) {
	if !slices.ContainsFunc(results, func(r *Result) bool { return len(r.Checks) > 0 }) {
		fmt.Fprintln(c.Options.Stderr, "campaign: no test ran redex-check or the like, so there is nothing to keep running")
		return
	}
	how := "ended"
	if ctx.Err() != nil {
		how = "interrupted"
	}
	fmt.Fprintf(c.Options.Stderr, "campaign: %s after %v, %s\n", how, spent.Round(100*time.Millisecond), results.tally())
}
