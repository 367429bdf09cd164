package session

import (
	"context"
	"errors"

	"github.com/reduct-lang/reduct/internal/export/pages"
	"github.com/reduct-lang/reduct/internal/export/typeset"
	"github.com/reduct-lang/reduct/internal/library/pictures"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
)

// Trace runs a module and returns a reduction graph, with the errors that stepping its terms raised.
// relation is the text of an expression, and start that of a term.
func (s *Session) Trace(ctx context.Context, module *expand.Module, trace pictures.Trace, relation, start string) (
	graph *pages.Graph, faults []*source.Diagnostic, err error) {
	pictures.Of(s.Machine.Runtime).Quiet = true
	err = s.Do(ctx, func() {
		ns := s.Inside(module)
		rules, first := s.Eval(ns, "<relation>", relation), s.Term(ns, start)
		s.Machine.SetSite(&s.read("<relation>", relation)[0].At) // where to point if it is no relation
		graph, faults = trace.Graph(s.Machine, rules, first)
	})
	return graph, faults, unfinished(err)
}

// Typeset runs a module and returns a figure for each definition, in lines of width ems. Unless it
// is "", with names a macro or a procedure of a thunk that installs the model's rewriters.
func (s *Session) Typeset(ctx context.Context, module *expand.Module, width float64, with string) (figures []*typeset.Figure, err error) {
	pictures.Of(s.Machine.Runtime).Quiet = true
	err = s.Do(ctx, func() {
		s.Expander.Submodule(module, "main") // which is not run, but may hold rewriters
		ns := s.Inside(module)
		if with != "" {
			name := s.read("<with>", with)[0]
			name = ns.Introduce(name, name.At)
			nothing := vm.Fn0("nothing", func(*vm.Machine) vm.Value { return vm.Void })
			ns.Eval(s.Machine, s.Expander.Context(name).Quasi("($1 $2)", name, nothing))
		}
		figures = pictures.Figures(s.Machine, width)
	})
	return figures, unfinished(err)
}

// unfinished keeps a model's own (exit 0) from passing for the success of a command that wrote nothing.
func unfinished(err error) error {
	if _, exited := errors.AsType[*vm.Exit](err); exited {
		return errors.New("the model called exit, so nothing was written; move that call into a main submodule")
	}
	return err
}
