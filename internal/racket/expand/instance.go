package expand

// Racket compiles a module once, and instantiates it for each phase and registry that needs it.
// Here an instance is an expansion of its own, with its own scope and variables, and phases are
// absolute: a module required for-syntax is expanded with its body in phase 1 and its macros in
// phase 2. So syntax needs no phase shift, and compiled code no indirection to its variables.

import (
	"slices"
	"strconv"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// A Registry holds the modules that some namespaces share. Built-in libraries are in all of them.
type Registry struct {
	declared  map[string]*Module // by absolute path, or by a quotation mark and a top-level name
	instances map[instanceKey]*Module
}

type instanceKey struct {
	identity string
	phase    int
}

func newRegistry() *Registry {
	return &Registry{map[string]*Module{}, map[instanceKey]*Module{}}
}

func (*Registry) String() string { return "#<module-registry>" }

// add returns the instance that has m's identity and phase, which is m unless there was one.
func (r *Registry) add(m *Module) *Module {
	key := instanceKey{m.identity, m.phase}
	if r.instances[key] == nil {
		m.registry, r.instances[key] = r, m
	}
	return r.instances[key]
}

// attach shares m with another registry, together with all that it needs.
func (r *Registry) attach(m *Module) {
	key := instanceKey{m.identity, m.phase}
	if m.identity == "" || r.instances[key] == m {
		return
	}
	r.instances[key] = m
	if m.parent == nil {
		r.declared[m.rootName()] = m
	} else {
		r.attach(m.parent)
	}
	for _, required := range m.requires {
		r.attach(required)
	}
	for _, sub := range m.submodules {
		r.attach(sub)
	}
}

func (m *Module) rootName() string {
	if m.Path == "" {
		return "'" + m.Name
	}
	return m.Path
}

func (x *Expander) registry() *Registry {
	if x.module != nil {
		return x.module.registry
	}
	return x.main
}

// DeclareName is current-module-declare-name, which overrides the name in a module form.
var DeclareName = &vm.Parameter{Name: "current-module-declare-name", Default: false}

// A ModuleName is a resolved module path.
type ModuleName interface {
	// Root returns the path or symbol that names the outermost module.
	Root() vm.Value
}

// declareAtTop expands a module form that eval was given. If it replaces a module that has run, it runs.
func (x *Expander) declareAtTop(c *Context) {
	m, r := x.topModule(c), x.registry()
	x.expandModule(m, c.Form)
	old := r.declared[m.rootName()]
	if r.declared[m.rootName()] = m; old != nil && old.state == instantiated {
		x.Instantiate(m)
	}
}

func (x *Expander) topModule(c *Context) *Module {
	m, r := c.parseModule(), x.registry()
	if m.language == nil {
		panic(c.Errorf(c.Form, "not a module path"))
	}
	m.folder = x.folderOf(c.Form)
	if name, ok := DeclareName.Get(x.machine).(ModuleName); ok && vm.Is[*term.Symbol](name.Root()) {
		m.Name = term.Display(name.Root())
	} else if ok {
		m.Name, m.Path = "", term.Display(name.Root())
	}
	x.declarations++
	m.identity, m.phase = m.rootName()+" "+strconv.Itoa(x.declarations), x.phase
	return r.add(m)
}

// instance returns the expanded instance of m's declaration for a phase, in the current registry.
func (x *Expander) instance(m *Module, phase int, by *syntax.Syntax) *Module {
	if m.language == nil {
		m = x.instance(m.parent, phase, by).submodules[m.Name]
	} else {
		x.refuseCycle(m, by)
		m = x.registry().add(&Module{declaration: m.declaration, phase: phase})
	}
	x.expandModule(m, by)
	return m
}

// refuseCycle looks through all phases, or a module that requires itself for-syntax would never end.
func (x *Expander) refuseCycle(m *Module, by *syntax.Syntax) {
	if slices.Contains(x.loading, m.identity) {
		panic(syntax.Errorf(by, "require: cycle in loading; %s is still being expanded", m.describe()))
	}
}

// Instantiate runs m, after the modules it requires, unless it has run already.
func (x *Expander) Instantiate(m *Module) { x.instantiate(m, m.phase, true) }

// Define is Instantiate without the module-level expressions, and so without tests and output.
func (x *Expander) Define(m *Module) { x.instantiate(m, m.phase, false) }

// instantiate runs the instances of one phase among m and what it needs. They may lie behind
// those of another, as when a macro's helper requires a module for-template.
func (x *Expander) instantiate(m *Module, phase int, expressions bool) {
	if m.state < expanded || slices.Contains(m.prepared, phase) {
		return
	}
	m.prepared = append(m.prepared, phase)
	for _, required := range m.requires {
		x.instantiate(required, phase, expressions)
	}
	if m.phase != phase {
		return
	}
	m.state = instantiated
	defer func(outer int) { x.running = outer }(x.running)
	if x.running = phase; x.AtCompileTime() || m.registry != x.main { // in Racket such an instance has its own log of tests
		rt := x.machine.Runtime
		defer func(log vm.TestLog, tested func(source.Span, bool)) { rt.Tests, rt.Tested = log, tested }(rt.Tests, rt.Tested)
		rt.Tested = nil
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

// AtCompileTime reports whether the code that is running is a macro, or a module required for-syntax.
func (x *Expander) AtCompileTime() bool { return x.running != 0 }

// Print shows the results of an expression as Racket does at module level.
func (x *Expander) Print(result vm.Value) {
	for _, v := range vm.Results(result) {
		x.machine.Call1(x.machine.Call(x.machine.Builtin("current-print")), v)
	}
}
