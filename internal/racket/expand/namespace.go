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
	module  *Module // holds the modules declared here
	frame   *frame
	context *syntax.Syntax
}

// NewNamespace returns a namespace that sees the bindings inside m, or none if m is nil.
func (x *Expander) NewNamespace(inside *Module) *Namespace {
	ns := &Namespace{x: x, module: &Module{state: instantiated, scope: x.scopes.New()}}
	var scopes *syntax.Scopes
	if inside != nil {
		scopes, ns.module.sees = inside.scopes, inside
		ns.module.Path, ns.module.form, ns.module.parent = inside.Path, inside.form, inside.parent
		for _, sub := range inside.submodules {
			ns.module.addSubmodule(sub)
		}
	}
	tableOf(ns.module.scope).module = ns.module
	ns.context = syntax.Identifier(term.Intern("top-level"), scopes.With(ns.module.scope))
	ns.frame = &frame{kind: TopLevel, namespace: ns}
	return ns
}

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
	x.place, x.machine = place{module: ns.module, frame: ns.frame, depth: x.depth, top: ns}, m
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
		s, kind := x.partial(work.pop(), TopLevel)
		switch c := x.context(s, TopLevel); {
		case x.firstPass(s, kind, &work, &items):
		case kind == moduleForm:
			x.declare(c, ns.module)
		case kind == beginForSyntaxForm:
			b := moduleBuilder{x: x, m: ns.module}
			b.forSyntax(c)
		default:
			panic(c.Errorf(s, "not allowed at the top level"))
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

// Require imports a require specification.
func (ns *Namespace) Require(m *vm.Machine, spec vm.Value) {
	defer ns.enter(m)()
	s := ns.Introduce(spec, m.Site())
	ns.x.require(ns.x.context(syntax.FromDatum(nil, term.Intern("require"), s.At), TopLevel), s)
}

// Names lists the names that are bound in the namespace.
func (ns *Namespace) Names() []string {
	return slices.Compact(slices.Sorted(visibleNames(ns.context.Scopes())))
}

// variable returns the top-level variable that a definition of id assigns.
func (ns *Namespace) variable(id *syntax.Syntax) *core.Var {
	if scopes := id.Scopes(); scopes != nil {
		for _, e := range tableOf(scopes.Newest()).candidates(id.Symbol()) {
			if v, ok := e.binding.(*core.Var); ok && e.name == id.Symbol() && e.origin == defined && v.Mutated && e.scopes.Equal(scopes) {
				return v
			}
		}
	}
	return &core.Var{Name: id.Symbol(), At: id.At, Global: true, Mutated: true}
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
	v := x.top.variable(id)
	x.bind(id, v, defined)
	return v
}

// Inside is module->namespace: it runs the module that a path names, and sees its bindings.
func (ns *Namespace) Inside(m *vm.Machine, path vm.Value) *Namespace {
	defer ns.enter(m)()
	p := ns.x.find(ns.Introduce(path, m.Site()))
	inner := ns.x.NewNamespace(p.module)
	if p.module == nil {
		inner.Require(m, path)
	} else {
		ns.x.Instantiate(p.module)
	}
	return inner
}

// Expand fully expands an expression, without running it.
func (ns *Namespace) Expand(m *vm.Machine, form *syntax.Syntax) *syntax.Syntax {
	defer ns.enter(m)()
	var lifted []core.Expr
	ns.x.lifted = &lifted
	c := ns.x.context(form, TopLevel)
	e := c.Expand(c.Quasi("(let () $1 $2)", form, ns.x.valueAfter(c, form)))
	for _, definition := range lifted {
		m.Eval(definition)
	}
	return c.Reify(e)
}

// valueAfter returns the expression that must follow form in a body: none unless it is a definition.
func (x *Expander) valueAfter(c *Context, form *syntax.Syntax) []*syntax.Syntax {
	if _, kind := x.partial(form, Internal); kind == expressionForm {
		return nil
	}
	return []*syntax.Syntax{c.Quasi("(void)")}
}

func (ns *Namespace) String() string { return "#<namespace>" }
