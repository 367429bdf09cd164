package session

import (
	"context"
	"errors"

	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Open runs a file and returns a namespace for a conversation inside it. With no path, the
// namespace has racket and redex.
func (s *Session) Open(ctx context.Context, path string) (*expand.Namespace, error) {
	var ns *expand.Namespace
	err := s.Do(ctx, func() {
		if path == "" {
			ns = s.Expander.NewNamespace(nil)
			ns.Require(s.Machine, term.Intern("racket"))
			ns.Require(s.Machine, term.Intern("redex"))
		} else {
			ns = s.Inside(s.Expander.Load(path))
		}
		ns.Strict = false // a definition may mention one that is still to be entered
	})
	if err != nil {
		return nil, err
	}
	return ns, nil
}

// Interact is Eval that prints the result of every form. Call it inside Do.
func (s *Session) Interact(ns *expand.Namespace, name, text string) {
	s.evalEach(ns, name, text, func(result vm.Value) { s.Expander.Print(result) })
}

// Unfinished reports whether text stops in the middle of a form.
func (s *Session) Unfinished(text string) bool {
	_, err := read.Forms(s.Machine.Runtime, source.NewFile("", text))
	fault, ok := errors.AsType[*read.Error](err)
	return ok && fault.Incomplete
}

// Resume makes the session usable again after a limit has stopped it, with whatever that work left
// half done. It reports false if the work never stopped.
func (s *Session) Resume() bool {
	if !s.abandoned {
		s.stopped = nil
		s.Machine.Guard.Reset()
	}
	return !s.abandoned
}
