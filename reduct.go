// Package reduct loads PLT Redex models, written as Racket modules, and runs, tests and steps
// them without Racket.
//
// Each loaded Module has a runtime of its own, so different modules may be used in parallel. Every
// method stops when its context ends; the module can then no longer be used.
package reduct

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/reduct-lang/reduct/internal/limit"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/session"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Options say what a model sees of the world. With the zero Options it has no input, its output
// is discarded, and its memory is not limited.
type Options struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Args           []string // its command-line arguments
	Collections    []string // folders in which to look for libraries that are not built in
	MaxMemory      uint64   // in bytes, for the whole process
}

// A Module is a loaded model. It is not safe for concurrent use.
type Module struct {
	session *session.Session
	module  *expand.Module
	inside  *expand.Namespace
	path    string
}

// Load reads a file and those that it requires, and expands their macros. The model runs when it is first used.
func Load(ctx context.Context, path string, options Options) (*Module, error) {
	s := session.New(session.Options{
		Stdin: options.Stdin, Stdout: options.Stdout, Stderr: options.Stderr,
		Args: options.Args, Collections: options.Collections, MaxMemory: options.MaxMemory,
	})
	module, err := s.Load(ctx, path)
	if err != nil {
		s.Close()
		return nil, public(err)
	}
	return &Module{session: s, module: module, path: path}, nil
}

// Run runs the module and then its main submodule, as racket does. Each runs at most once.
func (m *Module) Run(ctx context.Context) error { return public(m.session.Run(ctx, m.module)) }

// Close frees the threads and generators that the model left waiting. The module is of no use afterwards.
func (m *Module) Close() { m.session.Close() }

// Results counts tests.
type Results struct{ Passed, Failed int }

// Test runs the module's test submodule or, if it has none, the module itself, as raco test does.
// It counts all the tests that have run since Load. Failures are described on Options.Stderr, and are not an error.
func (m *Module) Test(ctx context.Context) (Results, error) {
	err := m.session.Test(ctx, m.module)
	return Results(m.session.Tests()), public(err)
}

// Eval evaluates an expression or definition inside the module. It returns the value as Racket
// prints it, with a line for each value if there are several, and nothing for void.
func (m *Module) Eval(ctx context.Context, expression string) (string, error) {
	var lines []string
	err := m.session.Do(ctx, func() {
		for _, v := range vm.Results(m.eval("<expression>", expression)) {
			if machine := m.session.Machine; v != vm.Void {
				lines = append(lines, machine.Show(machine, v))
			}
		}
	})
	if err != nil {
		return "", public(err)
	}
	return strings.Join(lines, "\n"), nil
}

func (m *Module) eval(name, text string) vm.Value {
	if m.inside == nil {
		m.inside = m.session.Inside(m.module)
	}
	return m.session.Eval(m.inside, name, text)
}

// A Step is one way in which a term reduces.
type Step struct {
	Rule string // empty if the rule has no name
	Term string // as it would be written inside term
}

// Step returns every way in which a term, such as "(+ 1 2)", reduces in one step of the relation
// that an expression, such as "red", evaluates to.
func (m *Module) Step(ctx context.Context, relation, start string) ([]Step, error) {
	var steps []Step
	err := m.session.Do(ctx, func() {
		machine, rules := m.session.Machine, m.eval("<relation>", relation)
		results := machine.Call2(machine.Builtin("apply-reduction-relation/tag-with-names"), rules, m.session.Term(m.inside, start))
		for result := range term.Elements(results) {
			parts, _ := term.Slice(result)
			step := Step{Term: term.Show(parts[1], term.QuotedMode)}
			if term.IsTrue(parts[0]) {
				step.Rule = term.Display(parts[0])
			}
			steps = append(steps, step)
		}
	})
	if err != nil {
		return nil, public(err)
	}
	return steps, nil
}

// ErrMemory is wrapped by the error of work that reached Options.MaxMemory. Work that is stopped
// by its context wraps the context's cause instead.
var ErrMemory = limit.ErrMemory

// An Error is a fault in a model, or a limit that it reached. All methods return this type.
type Error struct {
	File         string // empty if the position is not known
	Line, Column int    // lines count from 1 and columns from 0, as in Racket
	Message      string

	cause error
}

// Error returns "FILE:LINE:COLUMN: message".
func (e *Error) Error() string { return e.cause.Error() }

// Unwrap lets errors.Is find causes such as fs.ErrNotExist, context.Canceled and ErrMemory.
func (e *Error) Unwrap() error { return e.cause }

// Detail returns the message as the command shows it, with the source line.
func (e *Error) Detail() string { return session.Describe(e.cause) }

func public(err error) error {
	if exit, ok := errors.AsType[*vm.Exit](err); err == nil || ok && exit.Status == 0 {
		return nil
	}
	return describe(err)
}

func describe(err error) *Error {
	e := &Error{Message: err.Error(), cause: err}
	if exceeded, ok := errors.AsType[*limit.Exceeded](err); ok {
		err = exceeded.Diagnostic()
	}
	if d, ok := errors.AsType[*source.Diagnostic](err); ok && d.At.Known() {
		e.File, e.Message = d.At.File.Name, d.Message
		e.Line, e.Column = d.At.Position()
	}
	return e
}
