package session

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/reduct-lang/reduct/internal/export/coq"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Coq runs a module's tests, as Test does, and translates what it has defined and asked to Coq.
// The file at path holds the module. Random tests are seeded, so that an export is repeatable.
func (s *Session) Coq(ctx context.Context, module *expand.Module, path string) (project *coq.Project, err error) {
	redex, recorder := bridge.Of(s.Machine.Runtime), coq.NewRecorder()
	redex.Record, redex.Proved, redex.Escaped, redex.Observer = recorder.Record, recorder.Proved, recorder.Escaped, recorder
	defer func() { redex.Record, redex.Proved, redex.Escaped, redex.Observer = nil, nil, nil, nil }()
	var restore func()
	if err := s.Do(ctx, func() {
		s.Machine.Call1(s.Machine.Builtin("random-seed"), 1)
		code := expand.Code(module, s.Expander.Submodule(module, "test"))
		restore = recorder.Watch(code, func(m *vm.Machine) bool { return redex.Record != nil && !redex.Recording(m) })
	}); err != nil {
		return nil, err
	}
	err = s.Test(ctx, module)
	stopped := lacking(err)
	if exit, ok := errors.AsType[*vm.Exit](err); err != nil && stopped == nil && (!ok || exit.Status != 0) {
		return nil, err
	}
	err = s.Do(ctx, func() {
		if stopped != nil {
			s.finishDefinitions(module)
		} else {
			s.Expander.Instantiate(module) // which a test submodule need not require
		}
		restore()
		project = coq.Export(coq.Input{
			Name: filepath.Base(path), Definitions: redex.Definitions(), Terms: redex.Terms,
			Recorded: recorder, Denotes: denotes,
			Expand: func(file *source.File) []core.Expr { return s.Expander.ExpandText(file).Body },
		})
		project.Stopped = stopped
	})
	return project, err
}

// lacking returns the error if it is no fault of the model's, but says that reduct lacks something.
func lacking(err error) *source.Diagnostic {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok && strings.HasSuffix(d.Message, "not supported by reduct") {
		return d
	}
	return nil
}

// finishDefinitions runs the definitions that a run which was cut short did not come to.
func (s *Session) finishDefinitions(module *expand.Module) {
	for _, e := range expand.Code(module) {
		if define, ok := e.(*core.Define); ok && len(define.Vars) > 0 && define.Vars[0].Value == nil {
			s.Machine.Eval(define)
		}
	}
}

func denotes(v term.Value) model.Definition {
	switch v := v.(type) {
	case *bridge.Relation:
		return v.Model
	case *bridge.Judgment:
		return (*model.Judgment)(v)
	case *bridge.Language:
		return (*model.Language)(v)
	}
	return nil
}
