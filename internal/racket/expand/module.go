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

// A declaration is what the instances of a module share.
type declaration struct {
	Path string // absolute, of the file; "" for a module that eval declared
	Name string // of a submodule, or of such a module; otherwise ""

	identity   string // differs from that of every other module in the registry
	folder     string // against which a module that eval declared resolves paths
	parent     *Module
	form       *syntax.Syntax
	language   *syntax.Syntax // nil if it sees its parent's bindings
	forms      []*syntax.Syntax
	extensible bool       // declared by module+
	source     *vm.Source // set for a part of the built-in libraries
}

// A Module is an instance of a file's module or of a submodule. A submodule is expanded only when
// it is needed, so the tests and pictures of a library cost its users nothing.
type Module struct {
	declaration

	// Body holds the expanded definitions and expressions.
	Body []core.Expr

	registry   *Registry
	phase      int // of its body
	state      moduleState
	prepared   []int // the phases in which all that it needs has run
	submodules map[string]*Module
	trailing   []*syntax.Syntax // lifted to its end, and not yet expanded
	reopened   bool             // local-expand has been through its body, which is now expanded again
	namespace  *Namespace       // made on demand

	scope       *syntax.Scope
	scopes      *syntax.Scopes // of the identifiers written in it
	sees        *Module        // whose bindings it has without importing them
	requires    []*Module      // of any phase
	definitions []definition
	variables   map[*core.Var]bool
	forward     map[*term.Symbol]forwardReference
	imports     []importRecord
	exports     []export
	prints      bool // the values of its expressions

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
	id      *syntax.Syntax // by which the module knows it; may be nil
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
		x.undefined[pending.id.Symbol()] = &unsupported{x.perhapsFrom(pending.id)}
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

// parseModule takes apart a module or module* form.
func (c *Context) parseModule() *Module {
	var name, language *syntax.Syntax
	m := &Module{declaration: declaration{form: c.Form}}
	c.Parse(c.Form, "(_ name:id language form ...)", &name, &language, &m.forms)
	if m.Name = name.Name(); language.E() == false {
		return m
	}
	for scope := range name.Scopes().All() {
		if t, ok := scope.Bindings.(*table); ok && t.module != nil && c.x.module.within(t.module) {
			language = language.Remove(scope)
			for i, form := range m.forms {
				m.forms[i] = form.Remove(scope)
			}
		}
	}
	m.language = language
	return m
}

// declare records a module or module* form.
func (x *Expander) declare(c *Context, parent *Module) {
	m := c.parseModule()
	if parent.submodules[m.Name] != nil && !parent.reopened {
		panic(c.Errorf(c.List(c.Form)[1], "submodule already declared with the same name"))
	}
	parent.addSubmodule(m)
}

func (m *Module) addSubmodule(sub *Module) {
	if m.submodules == nil {
		m.submodules = map[string]*Module{}
	}
	sub.Path, sub.parent, sub.identity = m.Path, m, m.identity+"\x00"+sub.Name
	sub.registry, sub.phase = m.registry, m.phase
	if sub.language != nil {
		sub = m.registry.add(sub)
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
		m = &Module{declaration: declaration{Name: name.Name(), form: c.Form, extensible: true}}
		parent.addSubmodule(m)
	} else if !m.extensible {
		panic(c.Errorf(name, "submodule already declared with the same name"))
	}
	m.forms = append(m.forms, forms...)
}

// expandModule expands m unless that is done. by is the syntax that asks for it.
func (x *Expander) expandModule(m *Module, by *syntax.Syntax) {
	if m.state >= expanded {
		return
	}
	x.refuseCycle(m, by)
	defer x.restore(x.place)
	defer func() {
		if m.state == expanding { // it failed, and will again if it is asked for again
			*m = Module{declaration: m.declaration, registry: m.registry, phase: m.phase}
		}
	}()
	x.enterModule(m)
	b := &moduleBuilder{x: x, m: m}
	x.builder = b
	for forms := x.openModule(m); len(forms) > 0; forms, m.trailing = m.trailing, nil {
		b.items = nil
		b.declarations(forms, &b.items)
		b.provisions()
		m.Body = append(m.Body, b.expressions(b.items)...)
	}
	x.checkForwardReferences(m)
	x.export(m, b.specs)
	m.state = expanded
}

// enterModule starts the expansion of m. The caller restores the place.
func (x *Expander) enterModule(m *Module) {
	x.place = place{module: m, frame: &frame{kind: ModuleLevel}, depth: x.depth, phase: m.phase, running: x.running,
		loading: append(slices.Clip(x.loading), m.identity)}
	m.state, m.scope, m.variables = expanding, x.scopes.New(), map[*core.Var]bool{}
	m.forward = map[*term.Symbol]forwardReference{}
	tableOf(m.scope).module = m
	x.expansions = append(x.expansions, m)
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
	return m.rootName()
}

// Root returns the module that m is a submodule of, at any depth, or else m.
func (m *Module) Root() *Module {
	for m.parent != nil {
		m = m.parent
	}
	return m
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
		language := x.find(m.language, m.phase)
		if language.isOpaque() || language.library != nil && language.library.Lookup("#%module-begin") == nil && language.library.Lookup("require") == nil {
			panic(unsupportedLanguage(m.language, language.name))
		}
		x.importAll(context, language, true)
	}
	key := context.Renamed("#%module-begin")
	whole := context.Rebuild(append([]*syntax.Syntax{key}, forms...), nil)
	if len(forms) == 1 && forms[0].IsPair() && (x.SameBinding(forms[0].Head(), key) || x.isModuleBegin(forms[0].Head())) {
		whole = forms[0]
	} else if x.resolve(key) == nil {
		return forms
	}
	if x.resolve(whole.Head()) == nil {
		return x.Context(whole).List(whole)[1:]
	}
	var lifted []core.Expr
	x.lifted = &lifted
	whole, kind := x.partial(whole, ModuleBegin)
	m.Body = lifted
	if kind != moduleBeginForm && kind != plainModuleBeginForm {
		panic(syntax.Errorf(context, "module: the language's #%%module-begin is not supported by reduct"))
	}
	m.prints = kind == moduleBeginForm
	return x.Context(whole).List(whole)[1:]
}

func unsupportedLanguage(at *syntax.Syntax, name string) *syntax.Error {
	return syntax.Errorf(at, "the language %s is not supported by reduct", name)
}

func (x *Expander) isModuleBegin(id *syntax.Syntax) bool {
	return x.is(id, "#%module-begin") || x.is(id, "#%plain-module-begin")
}

// A moduleBuilder holds what the passes over a module leave for each other.
type moduleBuilder struct {
	x         *Expander
	m         *Module
	items     []item
	specs     []provideSpec
	rewritten int  // how many of specs
	keeping   bool // each form that is no definition of variables, or expression, is an item with no value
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
		if b.keeping && x.phase == b.m.phase && kind > defineValuesForm {
			if *items = append(*items, item{form: s}); kind == moduleStarForm || kind == modulePlusForm {
				continue
			}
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
	if b.m.namespace != nil && b.m.state == instantiated { // at the top level, each form runs before the next is expanded
		for _, form := range c.List(c.Form)[1:] {
			b.runForSyntax(c, []*syntax.Syntax{form})
		}
		return
	}
	b.runForSyntax(c, c.List(c.Form)[1:])
}

func (b *moduleBuilder) runForSyntax(c *Context, forms []*syntax.Syntax) {
	x := b.x
	var items []item
	b.declarations(forms, &items)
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
