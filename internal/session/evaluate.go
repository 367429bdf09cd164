package session

import (
	"github.com/reduct-lang/reduct/internal/racket/expand"
	"github.com/reduct-lang/reduct/internal/racket/lib/namespaces"
	"github.com/reduct-lang/reduct/internal/racket/read"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
)

// Inside runs a module, unless it has run, and returns a namespace with its bindings. Call it inside Do.
func (s *Session) Inside(module *expand.Module) *expand.Namespace {
	s.Expander.Instantiate(module)
	ns := s.Expander.NewNamespace(module)
	ns.Strict = true
	return ns
}

// Eval evaluates the forms of a text, which messages call name, and returns the result of the
// last. Call it inside Do.
func (s *Session) Eval(ns *expand.Namespace, name, text string) vm.Value {
	last := vm.Void
	s.evalEach(ns, name, text, func(result vm.Value) { last = result })
	return last
}

func (s *Session) evalEach(ns *expand.Namespace, name, text string, use func(vm.Value)) {
	for _, form := range s.read(name, text) {
		use(namespaces.Eval(s.Machine, ns, form))
	}
}

// Term evaluates a text as Redex's term form does. Call it inside Do.
func (s *Session) Term(ns *expand.Namespace, text string) vm.Value {
	forms := s.read("<term>", text)
	if len(forms) > 1 {
		panic(source.Errorf(forms[1].At, "expected only one term"))
	}
	form := ns.Introduce(forms[0], forms[0].At)
	return ns.Eval(s.Machine, s.Expander.Context(form).Quasi("(term $1)", form))
}

func (s *Session) read(name, text string) []*syntax.Syntax {
	file := source.NewFile(name, source.Decode([]byte(text)))
	forms, err := read.Forms(s.Machine.Runtime, file)
	if err != nil {
		panic(err)
	}
	if len(forms) == 0 {
		panic(source.Errorf(file.Span(0, 0), "expected an expression"))
	}
	return forms
}
