package expand

// Parts of the built-in libraries are Racket text. A file of it is loaded when one of its names is
// first used, and even then each of its procedures and macros is expanded only when it is needed.

import (
	"io/fs"
	"strconv"
	"strings"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// fromSource returns the binding that implements a built-in written in Racket.
func (x *Expander) fromSource(d *vm.Definition) binding {
	m := x.sources[d.Source]
	if m == nil {
		m = x.loadSource(d.Source)
	}
	for _, defined := range m.definitions {
		if defined.id.Name() == d.Name && defined.id.Scopes().Equal(m.scopes) {
			return defined.binding
		}
	}
	return nil // the source is still being expanded, and has not come to it
}

// builtinFolder starts the name of each built-in source.
const builtinFolder = "<built-in>/"

func (x *Expander) loadSource(s *vm.Source) *Module {
	text, err := fs.ReadFile(s.Files, s.Path)
	if err != nil {
		panic(err)
	}
	file := source.NewFile(builtinFolder+s.Path, string(text))
	forms, err := x.loader.ReadForms(file)
	if err != nil {
		panic(err)
	}
	context := syntax.Identifier(term.Intern(s.Path), x.builtinScopes).WithSpan(file.Span(0, 0))
	m := &Module{registry: x.main, declaration: declaration{
		Path: file.Name, identity: file.Name + strconv.Itoa(len(x.sources)), form: context, forms: addScope(forms, x.builtinScopes.Newest()), source: s,
	}}
	x.sources[s] = m
	x.expandModule(m, context)
	m.prints = false
	x.Instantiate(m)
	return m
}

// postponable reports whether the right-hand side of a definition may wait: it is in a
// source, and has no effect.
func (x *Expander) postponable(ids []*syntax.Syntax, value *syntax.Syntax) bool {
	if x.frame.kind != ModuleLevel || x.module.source == nil || len(ids) != 1 || !value.IsPair() {
		return false
	}
	switch x.builtinName(value.Head()) {
	case "lambda", "case-lambda", "syntax-rules":
		return true
	}
	return false
}

// postpone arranges for complete to run, in the present place, when b is first needed.
func (x *Expander) postpone(b binding, complete func()) {
	here := x.place
	x.postponed[b] = func() {
		defer x.restore(x.place)
		here.depth, here.loading = x.depth, x.loading
		x.place = here
		complete()
	}
}

func (x *Expander) postponeProcedure(it item) {
	x.postpone(it.vars[0], func() {
		b := moduleBuilder{x: x, m: x.module}
		for _, e := range b.expressions([]item{it}) {
			x.machine.Eval(e)
		}
	})
}

func (x *Expander) postponeMacro(id, value *syntax.Syntax) {
	macro := &static{frame: x.frame}
	x.define(id, macro)
	x.postpone(macro, func() { macro.value = x.evalForSyntax(value) })
}

// complete finishes the definition of b, if that was postponed.
func (x *Expander) complete(b binding) {
	if complete := x.postponed[b]; complete != nil {
		delete(x.postponed, b)
		complete()
	}
}

// assignedIn reports whether a source may set a variable, in code that is perhaps not expanded yet.
func assignedIn(m *Module, v *core.Var) bool {
	return strings.Contains(m.form.At.File.Text, "(set! "+v.Name.Name()+" ")
}
