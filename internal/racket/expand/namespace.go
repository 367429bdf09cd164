package expand

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Namespace is a top level: forms are evaluated one by one, and a name may be defined again.
type Namespace struct {
	// Strict makes an unbound name an error at once, rather than a reference to a later definition.
	Strict bool

	x       *Expander
	module  *Module // stands for the top level, with its registry and phase
	frame   *frame
	context *syntax.Syntax
}

// LoadDirectory is current-load-relative-directory.
var LoadDirectory = &vm.Parameter{Name: "current-load-relative-directory", Default: false}

// NewNamespace returns a namespace that sees the bindings inside m, or none if m is nil. It shares
// the modules of m, or of the program.
func (x *Expander) NewNamespace(inside *Module) *Namespace {
	if inside == nil {
		return x.namespaceOn(x.main, 0, nil)
	}
	ns := x.namespaceOn(inside.registry, inside.phase, inside.scopes)
	ns.module.declaration, ns.module.submodules, ns.module.sees = inside.declaration, inside.submodules, inside
	return ns
}

// Beside returns a namespace with no bindings that resolves module paths as m does, in the phase
// of its body plus shift.
func (x *Expander) Beside(m *Module, shift int) *Namespace {
	ns := x.namespaceOn(m.registry, m.phase+shift, nil)
	ns.module.declaration, ns.module.submodules = m.declaration, m.submodules
	return ns
}

// EmptyNamespace returns a namespace with no bindings, in which modules are loaded afresh.
func (x *Expander) EmptyNamespace() *Namespace { return x.namespaceOn(newRegistry(), x.running, nil) }

// Sibling returns a namespace with no bindings that shares the modules of ns. Code that runs at
// compile time gets one of its own phase.
func (ns *Namespace) Sibling() *Namespace {
	return ns.x.namespaceOn(ns.Registry(), max(ns.Phase(), ns.x.running), nil)
}

// Shifted returns a namespace with no bindings that shares the modules of ns, in the next phase.
func (ns *Namespace) Shifted() *Namespace { return ns.x.namespaceOn(ns.Registry(), ns.Phase()+1, nil) }

func (x *Expander) namespaceOn(r *Registry, phase int, scopes *syntax.Scopes) *Namespace {
	top := &Module{registry: r, phase: phase, state: instantiated, scope: x.scopes.New()}
	tableOf(top.scope).module = top
	top.scopes = scopes.With(top.scope)
	ns := &Namespace{x: x, module: top, context: syntax.Identifier(term.Intern("top-level"), top.scopes)}
	ns.frame = &frame{kind: TopLevel, namespace: ns}
	top.namespace = ns
	return ns
}

// Namespace returns the one namespace that sees the bindings inside m.
func (x *Expander) Namespace(m *Module) *Namespace {
	if m.namespace == nil {
		m.namespace = x.NewNamespace(m)
	}
	return m.namespace
}

// Registry is namespace-module-registry.
func (ns *Namespace) Registry() *Registry { return ns.module.registry }

// Phase is namespace-base-phase.
func (ns *Namespace) Phase() int { return ns.module.phase }

// Introduce gives a datum or syntax the bindings of the namespace.
func (ns *Namespace) Introduce(v vm.Value, at source.Span) *syntax.Syntax {
	s := syntax.FromDatum(nil, v, at)
	for scope := range ns.context.Scopes().All() {
		s = s.Add(scope)
	}
	return s
}

func (ns *Namespace) enter(m *vm.Machine) (leave func()) {
	x := ns.x
	saved, machine := x.place, x.machine
	x.place = place{module: ns.module, frame: ns.frame, depth: x.depth, top: ns, phase: ns.Phase(), running: ns.Phase(), loading: x.loading}
	x.machine = m
	return func() { x.place, x.machine = saved, machine }
}

// Eval expands and runs a top-level form.
func (ns *Namespace) Eval(m *vm.Machine, form *syntax.Syntax) vm.Value {
	defer ns.enter(m)()
	x, result := ns.x, vm.Void
	for work := (worklist{form}); len(work) > 0; {
		var body []core.Expr
		var items []item
		x.lifted = &body
		if s, kind := x.partial(work.pop(), TopLevel); !x.firstPass(s, kind, &work, &items) {
			x.topDeclaration(x.context(s, TopLevel), kind)
		}
		for _, it := range items {
			e := x.topItem(it)
			body = append(body, e)
		}
		result = vm.Void
		for _, e := range body {
			result = m.Eval(e)
		}
	}
	return result
}

// topDeclaration handles the forms of the top level that a body does not allow.
func (x *Expander) topDeclaration(c *Context, kind formKind) {
	switch kind {
	case moduleForm:
		x.declareAtTop(c)
	case beginForSyntaxForm:
		b := moduleBuilder{x: x, m: x.module}
		b.forSyntax(c)
	default:
		panic(c.Errorf(c.Form, "not at module level"))
	}
}

// Require imports a require specification.
func (ns *Namespace) Require(m *vm.Machine, spec vm.Value) {
	defer ns.enter(m)()
	s := ns.Introduce(spec, m.Site())
	ns.x.require(ns.x.context(syntax.FromDatum(nil, term.Intern("require"), s.At), TopLevel), s)
}

// Copy is Require, after which each imported variable is defined anew with its value.
func (ns *Namespace) Copy(m *vm.Machine, spec vm.Value) {
	ns.Require(m, spec)
	defer ns.enter(m)()
	x, s := ns.x, ns.Introduce(spec, m.Site())
	c := x.context(s, TopLevel)
	for _, name := range x.importedNames(c, s, x.phase) {
		if v, ok := name.binding.(*core.Var); ok && name.phase == x.phase && v.Value != nil {
			ns.Eval(m, c.Quasi("(define $1 $2)", name.id, syntax.Quoted(v.Value)))
		}
	}
}

// Names lists the names that are bound in the namespace.
func (ns *Namespace) Names() []string {
	return slices.Compact(slices.Sorted(visibleNames(ns.context.Scopes())))
}

// topVariable returns the variable that a definition of id assigns at the top level.
func (x *Expander) topVariable(id *syntax.Syntax) *core.Var {
	if v, ok := x.definitionOf(id).(*core.Var); ok && v.Mutated {
		return v
	}
	return &core.Var{Name: id.Symbol(), At: id.At, Global: true, Mutated: true}
}

// Variable returns the variable that a definition in the namespace has made for a name, or nil.
func (ns *Namespace) Variable(m *vm.Machine, name *term.Symbol) *core.Var {
	defer ns.enter(m)()
	v, _ := ns.x.definitionOf(ns.context.Renamed(name.Name())).(*core.Var)
	return v
}

// forwardReference returns the variable that a later top-level definition of id will set, or
// nil if id must be bound already.
func (x *Expander) forwardReference(id *syntax.Syntax) *core.Var {
	if x.top == nil || x.top.Strict {
		return nil
	}
	defer x.restore(x.place)
	x.frame = x.top.frame
	id = x.top.context.Renamed(id.Name()).WithSpan(id.At)
	v := x.topVariable(id)
	x.bind(id, v, defined)
	return v
}

// Inside is module->namespace: it runs the module that a path names, and sees its bindings.
func (ns *Namespace) Inside(m *vm.Machine, path vm.Value) *Namespace {
	defer ns.enter(m)()
	p := ns.x.find(ns.Introduce(path, m.Site()), ns.Phase())
	if p.module == nil {
		inner := ns.Sibling()
		inner.Require(m, path)
		return inner
	}
	ns.x.Instantiate(p.module)
	return ns.x.Namespace(p.module)
}

// Attach makes another namespace share the declaration of a module that ns has, and perhaps its instance.
func (ns *Namespace) Attach(m *vm.Machine, path vm.Value, to *Namespace, instance bool) {
	defer ns.enter(m)()
	switch p := ns.x.find(ns.Introduce(path, m.Site()), ns.Phase()); {
	case p.module == nil:
	case instance:
		to.Registry().attach(p.module)
	default:
		to.Registry().declared[p.module.Root().rootName()] = p.module.Root()
	}
}

// Binds reports whether an identifier has a binding in the namespace's phase.
func (ns *Namespace) Binds(m *vm.Machine, id *syntax.Syntax) bool {
	defer ns.enter(m)()
	return ns.x.lookup(id) != nil || ns.module.excuse != ""
}

func (x *Expander) isBuiltinLanguage(name *syntax.Syntax) bool {
	return x.loader.Library(name.Name()) != nil || slices.Contains([]string{"at-exp", "s-exp", "mf-apply"}, name.Name())
}

// CheckLanguage raises the error for a `#lang name` that names no module here.
func (ns *Namespace) CheckLanguage(m *vm.Machine, name *syntax.Syntax) {
	defer ns.enter(m)()
	if !ns.x.isBuiltinLanguage(name) && ns.x.locate(name).isOpaque() {
		panic(unsupportedLanguage(name, name.Name()))
	}
}

// ReaderOf returns the path of the module that reads the files of `#lang name`, or nil if the
// language is built in or has none.
func (ns *Namespace) ReaderOf(m *vm.Machine, name *syntax.Syntax) *syntax.Syntax {
	if ns.x.isBuiltinLanguage(name) {
		return nil
	}
	own, inner := name.Renamed(name.Name()+"/lang/reader"), []*syntax.Syntax{name.Renamed("submod"), name, name.Renamed("reader")}
	// The file comes first, though not in Racket, as the other way expands the language's main module.
	for _, path := range []*syntax.Syntax{own, name.Rebuild(inner, nil)} {
		if ns.Declared(m, path, true) {
			return path
		}
	}
	return nil
}

// Declared is module-declared?. Only if load is set does it read a file.
func (ns *Namespace) Declared(m *vm.Machine, path vm.Value, load bool) bool {
	defer ns.enter(m)()
	ns.x.probing = &probe{load: load}
	p := ns.x.locate(ns.Introduce(path, m.Site()))
	return p.module != nil || p.library != nil
}

func (ns *Namespace) String() string { return "#<namespace>" }
