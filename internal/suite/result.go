package suite

import (
	"context"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/reduct-lang/reduct/internal/library/generate"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/racket/lib/numbers"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Result is what came of testing a file.
type Result struct {
	File     string
	Seed     Seed
	Tests    vm.TestLog
	Err      error // in which the run ended
	Checks   []*Check
	Duration time.Duration

	cases          []testCase
	stdout, stderr excerpt
	rules          []Rule
	random         bool // the run drew random numbers
	broken         bool // a later round of the campaign failed in some other way than by a counterexample
}

// A Check is what one place's redex-check, or the like, has done.
type Check struct {
	Form           string `json:"form"`
	At             string `json:"at"`
	Attempts       int    `json:"attempts"`
	Counterexample string `json:"counterexample,omitempty"`
	Seed           *Seed  `json:"seed,omitempty"` // that finds the counterexample

	raised bool // on the counterexample, so that the run's error stands for it
}

type testCase struct {
	at     source.Span
	passed bool
}

func (r *Result) refuted() (n int) {
	for _, check := range r.Checks {
		if check.Counterexample != "" && !check.raised {
			n++
		}
	}
	return n
}

// Failed counts the failed tests, and one more if the run ended in an error. Under raco test a
// counterexample is only printed, but in a campaign it counts too.
func (r *Result) Failed() int {
	failed := r.Tests.Failed
	if r.Err != nil {
		failed++
	}
	if r.Seed.isRound() {
		failed += r.refuted()
	}
	return failed
}

// Results are those of several files.
type Results []*Result

// Total counts the tests of all the files.
func (results Results) Total() (total vm.TestLog) {
	for _, r := range results {
		total.Passed, total.Failed = total.Passed+r.Tests.Passed, total.Failed+r.Failed()
	}
	return total
}

// test runs one file. Its number is for Suite.checking.
func (s Suite) test(ctx context.Context, number int, file string, options session.Options) *Result {
	ctx, cancel := s.Timed(ctx)
	defer cancel()
	r, start := &Result{File: file, Seed: s.Seed}, time.Now()
	if s.Detailed {
		options.Stdout, options.Stderr = io.MultiWriter(options.Stdout, &r.stdout), io.MultiWriter(options.Stderr, &r.stderr)
	}
	run := session.New(options)
	defer run.Close()
	m := run.Machine
	tester, chance, reached := generate.Of(m.Runtime), numbers.CurrentGenerator(m), reached{}
	chance.Seed(s.Seed.generator())
	seeded := *chance
	tester.Round = s.Seed.round()
	if s.checking != nil {
		tester.Starting, tester.Deadline = func() { s.checking(number) }, s.deadline
	}
	if s.Coverage {
		bridge.Of(m.Runtime).Observer = reached
	}
	var cases []testCase
	if s.Detailed {
		// The tests that ran while a counterexample was shrunk are uncounted again.
		m.Tested = func(at source.Span, passed bool) {
			cases = append(cases[:min(len(cases), m.Tests.Passed+m.Tests.Failed-1)], testCase{at, passed})
		}
	}

	module, err := run.Load(ctx, file)
	if err == nil {
		err = run.Test(ctx, module)
	}
	if exit, ok := errors.AsType[*vm.Exit](err); ok {
		if err = nil; exit.Status != 0 {
			err = fmt.Errorf("%s: %v", file, exit)
		}
	}
	r.Tests, r.Err, r.Duration = run.Tests(), err, time.Since(start)
	if run.Abandoned() {
		return r
	}
	r.cases, r.random = cases[:min(len(cases), r.Tests.Passed+r.Tests.Failed)], *chance != seeded || len(tester.Checks) > 0
	for _, c := range tester.Checks {
		check := &Check{Form: c.Form, At: c.At.String(), Attempts: c.Tried, raised: c.Raised && err != nil}
		if c.Counterexample != nil {
			check.Counterexample, check.Seed = term.Write(c.Counterexample), new(s.Seed)
		}
		r.Checks = append(r.Checks, check)
	}
	if s.Coverage {
		r.rules = reached.rules(bridge.Of(m.Runtime).Definitions())
	}
	return r
}

// command returns the command line that repeats a run.
func (s Suite) command(r *Result) string {
	words := []string{"reduct", "test", "--seed", r.Seed.String()}
	if s.Coverage { // which changes what the engine remembers, and so what guides a check
		words = append(words, "--coverage")
	}
	for _, folder := range s.Options.Collections {
		words = append(words, "-S", quoted(folder))
	}
	return strings.Join(append(words, quoted(r.File)), " ")
}

func quoted(word string) string {
	if plain, _ := regexp.MatchString(`^[\w./+-]+$`, word); plain {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// An excerpt keeps the end of some output.
type excerpt struct{ text []byte }

const longestExcerpt = 1 << 20

func (e *excerpt) Write(text []byte) (int, error) {
	if e.text = append(e.text, text...); len(e.text) > 2*longestExcerpt {
		e.text = slices.Clone(e.text[len(e.text)-longestExcerpt:])
	}
	return len(text), nil
}

func (e *excerpt) String() string { return string(e.text) }
