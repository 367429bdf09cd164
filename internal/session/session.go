// Package session puts the host language and its libraries together: it is one runtime, with its
// output and limits, in which files are loaded and run. Here panics become errors.
package session

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime/debug"
	"strings"
	"time"

	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/library/pictures"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/control"
	"github.com/reduct-lang/reduct/internal/racket/lib/ports"
	"github.com/reduct-lang/reduct/internal/racket/lib/threads"
	"github.com/reduct-lang/reduct/internal/racket/loader"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
)

// Options configure a session. The zero Options discard output and set no limit.
type Options struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Args           []string
	Collections    []string         // folders whose sub-folders are collections
	Pictures       *pictures.Folder // where the model's pages go; if nil, it makes none
	MaxMemory      uint64           // for the whole process, in bytes
	Meter          *limit.Meter     // is told of long work; may be nil
	// Reading, unless nil, is told the path of each module that is read.
	Reading func(path string)
	// Profile, unless nil, returns the profile that a new session's rules are charged to.
	Profile func() *engine.Profile
}

// A Session is not safe for concurrent use, but sessions are independent of each other.
// Use the Machine and the Expander only inside Do.
type Session struct {
	Machine  *vm.Machine
	Expander *expand.Expander

	console   *console
	maxMemory uint64
	stopped   error // once a limit is reached, the session is over
	abandoned bool  // and its work may still be running
}

// New returns a session in which nothing is loaded yet.
func New(options Options) *Session {
	table, catalogue := builtins()
	s := &Session{console: newConsole(options.Stdout, options.Stderr), maxMemory: options.MaxMemory}
	rt := &vm.Runtime{
		Guard:    &limit.Guard{Meter: options.Meter},
		Stdin:    options.Stdin,
		Stdout:   stdout{s.console},
		Stderr:   stderr{s.console},
		Args:     options.Args,
		Builtins: table,
		Show:     ports.Show,
	}
	if rt.Stdin == nil {
		rt.Stdin = strings.NewReader("")
	}
	if options.Profile != nil {
		bridge.Of(rt).SetProfile(options.Profile())
	}
	pictures.Of(rt).Folder = options.Pictures
	s.Machine = vm.NewMachine(rt)
	s.Expander = expand.New(s.Machine, &loader.Loader{Runtime: rt, Catalogue: catalogue, Collections: options.Collections, Reading: options.Reading})
	return s
}

const (
	// flushInterval lets the output of a long run appear as it is made.
	flushInterval = 50 * time.Millisecond
	// grace is how long work may take to notice a limit. Work that is blocked on input, or is
	// inside one huge multiplication, never does, and is abandoned.
	grace = time.Second
)

// Do runs work under the limits, and flushes the output. Its error is, or wraps, a
// *source.Diagnostic, a *source.UnreadableError, a *limit.Exceeded or a *vm.Exit, or else says
// that output failed.
func (s *Session) Do(ctx context.Context, work func()) error {
	if s.stopped != nil {
		return s.stopped
	}
	guard := s.Machine.Guard
	if ctx.Err() != nil {
		guard.Stop(context.Cause(ctx))
	}
	defer guard.Watch(ctx, s.maxMemory)()
	done := make(chan error, 1)
	go func() { done <- s.attempt(work) }()
	tick := time.NewTicker(flushInterval)
	defer tick.Stop()
	for overdue := time.Duration(0); overdue < grace; {
		select {
		case err := <-done:
			if _, ok := errors.AsType[*limit.Exceeded](err); ok {
				s.stopped = err
			}
			if flushErr := s.console.Flush(); err == nil && flushErr != nil {
				return fmt.Errorf("cannot write the output: %w", flushErr)
			}
			return err
		case <-tick.C:
			_ = s.console.Flush() // the error is kept, and reported above
			if guard.Final() {
				overdue += flushInterval
			}
		}
	}
	s.console.close()
	s.abandoned = true
	s.stopped = Recovered(func() { guard.Abort("", source.Span{}) })
	return s.stopped
}

func (s *Session) attempt(work func()) error {
	return Recovered(func() {
		m := s.Machine
		m.Poll()
		_, raised := m.TryProgram(func() vm.Value {
			work()
			return vm.Void
		})
		if raised != nil {
			panic(m.Diagnose(raised))
		}
	})
}

// Recovered runs f and returns what it panics with as an error.
func Recovered(f func()) (err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case *source.Diagnostic, *source.UnreadableError, *limit.Exceeded, *vm.Exit, *vm.Jump, *read.Error:
			err = p.(error)
		default:
			err = fmt.Errorf("internal error: %v\nThis is a fault in reduct; please report it.\n%s", p, debug.Stack())
		}
	}()
	f()
	return nil
}

// Load reads and expands a file, and runs nothing but its macros.
func (s *Session) Load(ctx context.Context, path string) (module *expand.Module, err error) {
	err = s.Do(ctx, func() {
		module = s.Expander.Load(path)
		if language, _, _ := strings.Cut(module.Language(), "/"); language == "scheme" {
			s.Machine.Call1(s.Machine.Builtin("print-as-expression"), false) // the main module's language decides
		}
	})
	if err != nil {
		return nil, withAdvice(path, err)
	}
	return module, nil
}

// Run runs a module and then its main submodule, as racket does.
func (s *Session) Run(ctx context.Context, module *expand.Module) error {
	return s.program(ctx, func() {
		main := s.Expander.Submodule(module, "main")
		s.configure(module)
		s.Expander.Instantiate(module)
		if main != nil {
			s.Expander.Instantiate(main)
		}
	})
}

// Test runs a module's test submodule or, if it has none, the module itself, in the folder of
// its file, as raco test does.
func (s *Session) Test(ctx context.Context, module *expand.Module) error {
	return s.program(ctx, func() {
		if test := s.Expander.Submodule(module, "test"); test != nil {
			module = test
		}
		s.Machine.Call1(s.Machine.Builtin("current-directory"), ports.Path(filepath.Dir(module.Path)))
		if arguments := testArguments(module.Path); arguments != nil {
			s.Machine.Call1(s.Machine.Builtin("current-command-line-arguments"), arguments)
		}
		s.configure(module)
		s.Expander.Instantiate(module)
	})
}

// configure runs the submodule with which a main module sets the runtime's parameters, if it has one.
func (s *Session) configure(module *expand.Module) {
	if configuration := s.Expander.Submodule(module, "configure-runtime"); configuration != nil {
		s.Expander.Instantiate(configuration)
	}
}

// program is Do for a whole program, after which its plumber is flushed.
func (s *Session) program(ctx context.Context, work func()) error {
	err := s.Do(ctx, work)
	if s.stopped == nil {
		if flush := threads.AtExit(s.Machine); flush != nil {
			return cmp.Or(err, s.Do(ctx, flush))
		}
	}
	return err
}

var errClosed = errors.New("the session is closed")

// Close ends the goroutines of threads and generators that are still waiting. Nothing runs in the
// session afterwards.
func (s *Session) Close() {
	if s.stopped = cmp.Or(s.stopped, errClosed); !s.abandoned {
		threads.Release(s.Machine.Runtime)
		control.Release(s.Machine.Runtime)
	}
}

// Abandoned reports whether work that was stopped may still be running, so that the Machine must not be read.
func (s *Session) Abandoned() bool { return s.abandoned }

// Tests counts the tests that have run.
func (s *Session) Tests() vm.TestLog {
	if s.abandoned {
		return vm.TestLog{}
	}
	return s.Machine.Tests
}

// Describe returns an error as it is shown to a user: with its source line, and ending in a newline.
func Describe(err error) string {
	if exceeded, ok := errors.AsType[*limit.Exceeded](err); ok {
		err = exceeded.Diagnostic()
	}
	if d, ok := errors.AsType[*source.Diagnostic](err); ok && d.At.Known() {
		return d.Render()
	}
	if _, ok := errors.AsType[*source.UnreadableError](err); ok {
		return err.Error() + "\n"
	}
	return "reduct: " + err.Error() + "\n"
}
