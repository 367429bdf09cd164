package expand

import (
	"cmp"
	"maps"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Module is a file's module or a submodule. A submodule is expanded only when it is needed, so
// the tests and pictures of a library cost its users nothing.
type Module struct {
	Path string // absolute, of the file
	Name string // of a submodule; otherwise ""

	// Body holds the expanded definitions and expressions.
	Body []core.Expr

	parent     *Module
	submodules map[string]*Module
	form       *syntax.Syntax
	language   *syntax.Syntax // nil if it sees its parent's bindings
	forms      []*syntax.Syntax
	trailing   []*syntax.Syntax // lifted to its end, and not yet expanded
	extensible bool             // declared by module+
	state      moduleState

	scope       *syntax.Scope
	scopes      *syntax.Scopes // of the identifiers written in it
	sees        *Module        // whose bindings it has without importing them
	requires    []*Module
	definitions []definition
	variables   map[*core.Var]bool
	forward     map[*term.Symbol]forwardReference
	imports     []importRecord
	exports     []export
	prints      bool       // the values of its expressions
	source      *vm.Source // set for a part of the built-in libraries

	excuse          string // something unsupported that may have bound any name in it
	reexportsOpaque string // the same for the names that it exports
}

type moduleState uint8

const (
	declared moduleState = iota
	expanding
	expanded
	instantiated
)

type definition struct {
	id      *syntax.Syntax
	binding binding
	phase   int
}

type export struct {
	name    *term.Symbol
	binding binding
	phase   int
}

// File returns the text that m is written in.
func (m *Module) File() *source.File { return m.form.At.File }

// A forwardReference is a name that compile-time code uses before a later begin-for-syntax defines it.
type forwardReference struct {
	id       *syntax.Syntax
	variable *core.Var
}

// forwardVariable counts as mutated, since compile-time code runs before a later set! has been seen.
func (m *Module) forwardVariable(id *syntax.Syntax) *core.Var {
	if _, ok := m.forward[id.Symbol()]; !ok {
		m.forward[id.Symbol()] = forwardReference{id, &core.Var{Name: id.Symbol(), At: id.At, Global: true, Mutated: true}}
	}
	return m.forward[id.Symbol()].variable
}

func (x *Expander) checkForwardReferences(m *Module) {
	byPosition := func(a, b forwardReference) int { return cmp.Compare(a.id.At.Start, b.id.At.Start) }
	for _, pending := range slices.SortedFunc(maps.Values(m.forward), byPosition) {
		x.unresolved(pending.id)
	}
}

// within reports whether m is outer, or a submodule or namespace that sees its bindings.
func (m *Module) within(outer *Module) bool {
	for m != nil && m != outer {
		m = m.sees
	}
	return m != nil
}

func (m *Module) defines(v *core.Var) bool { return m != nil && m.state == expanding && m.variables[v] }

// Submodule returns an expanded submodule, or nil if there is none of that name.
func (x *Expander) Submodule(m *Module, name string) *Module {
	sub := m.submodules[name]
	if sub != nil {
		x.expandModule(sub, sub.form)
	}
	return sub
}

// declare records a module or module* form.
func (x *Expander) declare(c *Context, parent *Module) *Module {
	var name, language *syntax.Syntax
	m := &Module{Path: parent.Path, parent: parent, form: c.Form}
	c.Parse(c.Form, "(_ name:id language form ...)", &name, &language, &m.forms)
	if m.Name = name.Name(); language.E() != false {
		for scope := range name.Scopes().All() {
			if t, ok := scope.Bindings.(*table); ok && t.module != nil {
				language = language.Remove(scope)
				for i, form := range m.forms {
					m.forms[i] = form.Remove(scope)
				}
			}
		}
		m.language = language
	}
	if parent.submodules[m.Name] != nil && x.frame.kind != TopLevel {
		panic(c.Errorf(name, "submodule already declared with the same name"))
	}
	parent.addSubmodule(m)
	return m
}

func (m *Module) addSubmodule(sub *Module) {
	if m.submodules == nil {
		m.submodules = map[string]*Module{}
	}
	m.submodules[sub.Name] = sub
}

// extend records a module+ form.
func (x *Expander) extend(c *Context, parent *Module) {
	var name *syntax.Syntax
	var forms []*syntax.Syntax
	c.Parse(c.Form, "(_ name:id form ...)", &name, &forms)
	m := parent.submodules[name.Name()]
	if m == nil {
		m = &Module{Path: parent.Path, Name: name.Name(), parent: parent, form: c.Form, extensible: true}
		parent.addSubmodule(m)
	} else if !m.extensible {
		panic(c.Errorf(name, "submodule already declared with the same name"))
	}
	m.forms = append(m.forms, forms...)
}

// expandModule expands m unless that is done. by is the syntax that asks for it.
func (x *Expander) expandModule(m *Module, by *syntax.Syntax) {
	switch m.state {
	case expanding:
		panic(syntax.Errorf(by, "require: cycle in loading; %s is still being expanded", m.describe()))
	case expanded, instantiated:
		return
	}
	defer x.restore(x.place)
	defer func() {
		if m.state == expanding { // it failed, and will again if it is asked for again
			*m = Module{Path: m.Path, Name: m.Name, parent: m.parent, form: m.form, language: m.language, forms: m.forms, source: m.source}
		}
	}()
	x.place = place{module: m, frame: &frame{kind: ModuleLevel}, depth: x.depth}
	m.state, m.scope, m.variables = expanding, x.scopes.New(), map[*core.Var]bool{}
	m.forward = map[*term.Symbol]forwardReference{}
	tableOf(m.scope).module = m
	b := moduleBuilder{x: x, m: m}
	for forms := x.openModule(m); len(forms) > 0; forms, m.trailing = m.trailing, nil {
		b.items = nil
		b.declarations(forms, &b.items)
		b.provisions()
		m.Body = append(m.Body, b.expressions(b.items)...)
	}
	x.checkForwardReferences(m)
	x.export(m, b.specs)
	m.state, m.forms = expanded, nil
}

// Language returns the module path of m's language as it is written, or "" for a submodule that has none.
func (m *Module) Language() string {
	if m.language == nil {
		return ""
	}
	return term.Write(m.language.Datum())
}

// Submodules returns the names that lead from the file's module to m.
func (m *Module) Submodules() []string {
	if m.parent == nil {
		return nil
	}
	return append(m.parent.Submodules(), m.Name)
}

func (m *Module) describe() string {
	if m.parent != nil {
		return "the submodule " + m.Name
	}
	return m.Path
}

// openModule imports m's language and returns its forms, after any #%module-begin of the user's.
func (x *Expander) openModule(m *Module) []*syntax.Syntax {
	forms := addScope(m.forms, m.scope)
	context := m.form
	if m.language != nil {
		context = m.language
	} else if m.parent != nil {
		x.expandModule(m.parent, m.form)
		m.sees, m.requires = m.parent, append(m.requires, m.parent)
	}
	context = context.Add(m.scope)
	m.scopes = context.Scopes()
	if m.language != nil {
		language := x.find(m.language)
		if language.isOpaque() {
			panic(syntax.Errorf(m.language, "the language %s is not supported by reduct", language.name))
		}
		x.importAll(context, language, 0, true)
	}
	key := context.Renamed("#%module-begin")
	if len(forms) == 1 && forms[0].IsPair() && x.SameBinding(forms[0].Head(), key) {
		forms = x.Context(forms[0]).List(forms[0])[1:]
	}
	if x.resolve(key) == nil {
		return forms
	}
	whole, kind := x.partial(context.Rebuild(append([]*syntax.Syntax{key}, forms...), nil), ModuleLevel)
	if kind != moduleBeginForm && kind != plainModuleBeginForm {
		panic(syntax.Errorf(context, "module: the language's #%%module-begin is not supported by reduct"))
	}
	m.prints = kind == moduleBeginForm
	return x.Context(whole).List(whole)[1:]
}

// A moduleBuilder holds what the passes over a module leave for each other.
type moduleBuilder struct {
	x         *Expander
	m         *Module
	items     []item
	specs     []provideSpec
	rewritten int // how many of specs
}

// declarations is the first pass.
func (b *moduleBuilder) declarations(forms []*syntax.Syntax, items *[]item) {
	x := b.x
	var work worklist
	for work.push(forms); len(work) > 0; {
		var lifted []core.Expr
		x.lifted = &lifted
		s, kind := x.partial(work.pop(), ModuleLevel)
		for _, definition := range lifted {
			*items = append(*items, item{expanded: definition})
		}
		if x.firstPass(s, kind, &work, items) {
			continue
		}
		switch c := x.context(s, ModuleLevel); kind {
		case provideForm:
			for _, spec := range c.List(s)[1:] {
				b.specs = append(b.specs, provideSpec{x.frame.binder(spec), x.phase})
			}
		case moduleForm, moduleStarForm:
			x.declare(c, b.m)
		case modulePlusForm:
			x.extend(c, b.m)
		case beginForSyntaxForm:
			b.forSyntax(c)
		case moduleBeginForm, plainModuleBeginForm:
			panic(c.Errorf(s, "illegal use (not a module body)"))
		}
	}
}

// forSyntax expands and runs the body of a begin-for-syntax.
func (b *moduleBuilder) forSyntax(c *Context) {
	x := b.x
	defer x.restore(x.place)
	x.phase++
	var items []item
	b.declarations(c.List(c.Form)[1:], &items)
	for _, e := range b.expressions(items) {
		_, lacking := x.attempt(func() vm.Value { return x.runForSyntax(e, c.Form) })
		if definition, ok := e.(*core.Define); ok && lacking != nil {
			for _, v := range definition.Vars {
				x.undefined[v.Name] = lacking
			}
		} else if lacking != nil {
			panic(syntax.Errorf(c.Form, "%s: not supported by reduct", lacking.name))
		}
	}
}

// expressions is the second pass.
func (b *moduleBuilder) expressions(items []item) []core.Expr {
	body := make([]core.Expr, 0, len(items))
	b.x.lifted = &body
	for _, it := range items {
		e := b.x.topItem(it)
		body = append(body, e)
	}
	return body
}

func (x *Expander) topItem(it item) core.Expr {
	if it.expanded != nil {
		return it.expanded
	}
	e := x.secondPass(it)
	if it.isDefinition {
		return &core.Define{Node: x.node(it.form), Vars: it.vars, Value: e}
	}
	return e
}

// Instantiate runs m, after the modules it requires, unless it has run already.
func (x *Expander) Instantiate(m *Module) { x.instantiate(m, true) }

// Define is Instantiate without the module-level expressions, and so without tests and output.
func (x *Expander) Define(m *Module) { x.instantiate(m, false) }

func (x *Expander) instantiate(m *Module, expressions bool) {
	if m.state != expanded {
		return
	}
	m.state = instantiated
	for _, required := range m.requires {
		x.instantiate(required, expressions)
	}
	for _, e := range m.Body {
		if _, isDefinition := e.(*core.Define); isDefinition || expressions {
			var use func(vm.Value)
			if m.prints && !isDefinition {
				use = x.Print
			}
			x.machine.EvalForm(e, use)
		}
	}
}

// Print shows the results of an expression as Racket does at module level.
func (x *Expander) Print(result vm.Value) {
	for _, v := range vm.Results(result) {
		x.machine.Call1(x.machine.Call(x.machine.Builtin("current-print")), v)
	}
}
