// Package rewrite is the library reduct/rewrite: rewrite systems over a Redex language, run by the
// higher-order engine with the language's binding forms as its binders.
package rewrite

import (
	"fmt"

	"github.com/reduct-lang/reduct/internal/lambda/rewrite"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Install defines the library's names.
func Install(t expand.Table) {
	t = t.In("reduct/rewrite")
	t.Macro("define-rewrite-system", defineSystem)
	t.Predicate("rewrite-system?", vm.Is[*system])
	t.Fn2("normalize", func(m *vm.Machine, s, v vm.Value) vm.Value {
		return systemArg(m, "normalize", s).use(m, func(in *instance) vm.Value {
			return in.newDecoder().term(in.Reduce(in.newEncoder(nil).term(v, 0), rewrite.Strategy{}))
		})
	})
	t.Fn3("convertible?", func(m *vm.Machine, s, a, b vm.Value) vm.Value {
		return systemArg(m, "convertible?", s).use(m, func(in *instance) vm.Value {
			e := in.newEncoder(nil)
			return in.Convertible(in.Delay(e.term(a, 0), nil), in.Delay(e.term(b, 0), nil))
		})
	})
}

// A system is what define-rewrite-system says, as plain data.
type system struct {
	name      string
	at        source.Span
	lang      *model.Language
	operators []operator
	rules     []rule

	idle []*instance
}

// An operator is associative and commutative.
type operator struct {
	name *term.Symbol
	unit term.Value // or nil
}

type rule struct {
	left       model.Pattern
	right      model.Template
	conditions []condition
	at         source.Span
}

type condition struct {
	kind     string           // the name of its form
	operands []model.Template // for a side condition, one Unquote
	at       source.Span
}

func (s *system) String() string { return "#<rewrite-system: " + s.name + ">" }

func systemArg(m *vm.Machine, who string, v vm.Value) *system {
	s, ok := v.(*system)
	if !ok {
		panic(m.ArgError(who, "rewrite-system?", v))
	}
	return s
}

// maxConstants bounds what an instance keeps of the names and numbers that it has been shown.
const maxConstants = 1 << 16

// use runs f on an instance that nothing else is using, since a rule's escape may call its own
// system. An instance that an exception leaves in mid-step is dropped.
func (s *system) use(m *vm.Machine, f func(*instance) vm.Value) vm.Value {
	var in *instance
	if last := len(s.idle) - 1; last >= 0 {
		in, s.idle = s.idle[last], s.idle[:last]
	} else {
		in = s.instantiate(m)
	}
	in.machine = m
	result := f(in)
	if in.Reset(); len(in.meanings) < maxConstants {
		s.idle = append(s.idle, in)
	}
	return result
}

func (s *system) errorf(m *vm.Machine, at source.Span, format string, args ...any) *vm.Raised {
	raised := m.Errorf(bridge.ExnRedex, "%s: %s", s.name, fmt.Sprintf(format, args...))
	raised.At = at
	return raised
}
