package expand

// What programs may ask about modules and bindings.

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Port is one name that crosses the boundary of a module.
type Port struct {
	Inside   *syntax.Syntax // as the importing, or exporting, module knows it
	Outside  *term.Symbol   // as it is exported
	Phase    int            // of Inside, counted from the module's body
	IsSyntax bool

	// Of an import only.
	Path  *syntax.Syntax
	Shift int
}

// Imports is expand-import: it lists what a require specification would bind.
func (c *Context) Imports(spec *syntax.Syntax) (ports []Port) {
	x := c.x
	for _, n := range x.importedNames(c, spec, x.phase) {
		ports = append(ports, Port{Inside: n.id, Outside: n.exported, Phase: n.phase - x.phase, Path: n.path, Shift: n.shift - x.phase})
	}
	return ports
}

// Exports is expand-export: it lists what a provide specification would export.
func (c *Context) Exports(spec *syntax.Syntax) []Port {
	x := c.x
	if x.builder == nil {
		panic(c.Errorf(spec, "not currently transforming a module's provides"))
	}
	return x.ports(x.exportsOf(c, x.builder.rewrite(spec), x.phase), x.phase)
}

// ImportsOf lists the paths that a module requires, with their phases.
func (ns *Namespace) ImportsOf(m *vm.Machine, path vm.Value) (ports []Port) {
	defer ns.enter(m)()
	p := ns.x.find(ns.Introduce(path, m.Site()), ns.Phase())
	if p.module == nil {
		panic(m.Unsupported("module->imports of a built-in library"))
	}
	for i, record := range p.module.imports {
		if !slices.ContainsFunc(p.module.imports[:i], func(earlier importRecord) bool { return earlier.from == record.from }) {
			ports = append(ports, Port{Path: record.path, Phase: record.from.phase - p.phase})
		}
	}
	return ports
}

// ExportsOf lists the exports of a module.
func (ns *Namespace) ExportsOf(m *vm.Machine, path vm.Value) []Port {
	defer ns.enter(m)()
	return ns.x.context(ns.context, TopLevel).ExportsOf(ns.Introduce(path, m.Site()))
}

// ExportsOf lists the exports of a module, in the order of their phases and names.
func (c *Context) ExportsOf(path *syntax.Syntax) []Port {
	x := c.x
	p := x.find(path, x.phase)
	if p.isOpaque() {
		panic(x.machine.Unsupported(p.name))
	}
	ports := x.ports(p.exports(), x.phase)
	slices.SortFunc(ports, func(a, b Port) int {
		return cmp.Or(cmp.Compare(a.Phase, b.Phase), cmp.Compare(a.Outside.Name(), b.Outside.Name()))
	})
	return ports
}

func (x *Expander) ports(exports []export, base int) (ports []Port) {
	for _, e := range exports {
		id := e.id
		if id == nil {
			id = x.identifierFor(e.name, e.binding)
		}
		ports = append(ports, Port{Inside: id, Outside: e.name, Phase: e.phase - base, IsSyntax: isSyntax(e.binding)})
	}
	return ports
}

func isSyntax(b binding) bool {
	d, ok := b.(*vm.Definition)
	return ok && d.Syntax || vm.Is[*static](b)
}

// identifierFor returns a new identifier that means b in every phase, until something binds it.
func (x *Expander) identifierFor(name *term.Symbol, b binding) *syntax.Syntax {
	id := syntax.Identifier(name, x.builtinScopes.With(x.scopes.New()))
	x.bind(id, b, imported)
	return id
}

// Definitions lists the names that the module being expanded has defined so far.
func (c *Context) Definitions() (ports []Port) {
	if m := c.x.module; m != nil {
		for _, d := range m.definitions {
			ports = append(ports, Port{Inside: d.id, Outside: d.id.Symbol(), Phase: d.phase - m.phase, IsSyntax: isSyntax(d.binding)})
		}
	}
	return ports
}

// Required lists the names that the module being expanded has imported, from one path unless that is nil.
func (c *Context) Required(path *syntax.Syntax) (ports []Port) {
	x, m := c.x, c.x.module
	for _, record := range m.imports {
		if path != nil && !record.from.isInstanceOf(x.locate(path)) {
			continue
		}
		for _, name := range record.names {
			ports = append(ports, Port{Inside: name.id, Phase: name.phase - m.phase})
		}
		if record.names == nil {
			for _, e := range record.from.exports() {
				ports = append(ports, Port{Inside: record.path.Renamed(e.name.Name()), Phase: e.phase - m.phase})
			}
		}
	}
	return ports
}

// A Home says where an identifier is bound.
type Home struct {
	Lexical bool
	Module  *Module      // nil for a built-in
	Name    *term.Symbol // in that module; nil if the identifier is unbound, local or of the top level
	Phase   int          // of the definition, counted from the module's body
}

// HomeOf is identifier-binding, in the current phase plus shift.
func (x *Expander) HomeOf(id *syntax.Syntax, shift int) Home {
	defer x.restore(x.place)
	x.phase += shift
	b, last := x.follow(id)
	if x.isUnboundHere(last) {
		return Home{}
	}
	switch b := x.canonical(b).(type) {
	case *vm.Definition:
		return Home{Name: term.Intern(b.Name)}
	case *core.Var:
		if !b.Global {
			return Home{Lexical: true}
		}
	case *static:
		if b.frame == nil || b.frame.kind < ModuleLevel {
			return Home{Lexical: true}
		}
	}
	for _, m := range x.expansions {
		for _, d := range m.definitions {
			if d.binding == b {
				return Home{Module: m, Name: d.id.Symbol(), Phase: d.phase - m.phase}
			}
		}
	}
	return Home{}
}

// BindingName returns a symbol that is the same for identifiers with the same binding.
func (x *Expander) BindingName(id *syntax.Syntax) *term.Symbol {
	b, last := x.follow(id)
	switch b := x.canonical(b).(type) {
	case *core.Var:
		return b.Name
	case *vm.Definition:
		return term.Intern(b.Name)
	case *static:
		if b.name != nil {
			return b.name
		}
	}
	return last.Symbol()
}

// SameBindingAt is SameBinding with each identifier looked up in the current phase plus its shift.
func (x *Expander) SameBindingAt(a, b *syntax.Syntax, shiftA, shiftB int) bool {
	if shiftA == 0 && shiftB == 0 {
		return x.SameBinding(a, b)
	}
	homeA, homeB := x.HomeOf(a, shiftA), x.HomeOf(b, shiftB)
	if homeA.Module != nil && homeB.Module != nil {
		return homeA.Module.identity == homeB.Module.identity && homeA.Name == homeB.Name && homeA.Phase == homeB.Phase
	}
	defer x.restore(x.place)
	x.phase += shiftA
	return x.SameBinding(a, b)
}

// ModuleOf returns the module in which syntax was written, or nil.
func ModuleOf(s *syntax.Syntax) (oldest *Module) {
	for scope := range s.Scopes().All() {
		if t, ok := scope.Bindings.(*table); ok && t.module != nil && t.module.state != declared && t.module.identity != "" {
			if oldest == nil || !oldest.within(t.module) {
				oldest = t.module
			}
		}
	}
	return oldest
}

// Phase returns the phase of m's body.
func (m *Module) Phase() int { return m.phase }

// SubmoduleNames lists the submodules that have been declared in m.
func (m *Module) SubmoduleNames() (names []string) {
	for name := range m.submodules {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}
