package decide

import (
	"github.com/reduct-lang/reduct/internal/decide/explain"
	"github.com/reduct-lang/reduct/internal/engine"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// Why runs an expression, and explains the error that ends it, or else its last question to the
// engine; or, if its value says no, the last question that failed. It returns that value, or nil
// after an error. An error that has no explanation is raised again.
func Why(m *vm.Machine, expression func() vm.Value) (vm.Value, []*explain.Explanation) {
	s := bridge.Of(m.Runtime)
	var last, lastFailure func() []*explain.Explanation
	var fault *engine.Error
	s.Fault = func(err *engine.Error) { fault = err }
	s.Record = func(r model.Record) {
		record := s.Record
		s.Record = nil
		defer func() { s.Record = record }()
		if last = nil; !explain.New(s.Runner(m)).Failed(r) {
			return
		}
		last = func() []*explain.Explanation { return explain.New(s.Runner(m)).Record(r) }
		if explain.HasEscapes(r.Pattern) { // they work only while their form runs
			explanations := last()
			last = func() []*explain.Explanation { return explanations }
		}
		lastFailure = last
	}
	value, raised := m.Try(expression)
	s.Record, s.Fault = nil, nil
	if raised != nil {
		if message, _ := vm.ExnMessage(raised.Value); fault != nil && message == fault.Message {
			if x := explain.New(s.Runner(m)).Error(fault); x != nil {
				return nil, []*explain.Explanation{x}
			}
		}
		panic(raised)
	}
	if value == false || term.IsNull(value) {
		last = lastFailure
	}
	if last == nil {
		return value, nil
	}
	return value, last()
}
