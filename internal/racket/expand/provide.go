package expand

import (
	"cmp"
	"slices"

	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// A ProvideTransformer is the compile-time value of a provide sub-form such as contract-out.
type ProvideTransformer interface {
	// Provide is called once the module's definitions are known. It returns the specification
	// to use instead, and any definitions to add to the end of the module.
	Provide(c *Context, form *syntax.Syntax) (spec *syntax.Syntax, definitions []*syntax.Syntax)
}

type provideSpec struct {
	spec  *syntax.Syntax
	phase int
}

// provisions rewrites the sub-forms that transformers define. Their definitions may provide more.
func (b *moduleBuilder) provisions() {
	for ; b.rewritten < len(b.specs); b.rewritten++ {
		var lifted []core.Expr
		b.x.lifted = &lifted
		spec := b.rewrite(b.specs[b.rewritten].spec)
		b.specs[b.rewritten].spec = spec
		for _, definition := range lifted {
			b.items = append(b.items, item{expanded: definition})
		}
	}
}

func (b *moduleBuilder) rewrite(spec *syntax.Syntax) *syntax.Syntax {
	if !spec.IsPair() {
		return spec
	}
	c := b.x.context(spec, ModuleLevel)
	if t, ok := c.Value(spec.Head()).(ProvideTransformer); ok {
		var definitions []*syntax.Syntax
		if _, lacking := b.x.attempt(func() vm.Value {
			spec, definitions = t.Provide(c, spec)
			return spec
		}); lacking != nil {
			b.m.reexportsOpaque = lacking.name
			return c.Quasi("(combine-out)")
		}
		lifted := b.x.lifted
		b.declarations(definitions, &b.items)
		b.x.lifted = lifted
		return b.rewrite(spec)
	}
	if rewritten := c.rewriteSpec(spec, PropProvide); rewritten != nil {
		return b.rewrite(rewritten)
	}
	items, first := c.List(spec), 1
	switch c.subform(spec) {
	case "rename-out", "all-from-out", "all-from":
		return spec
	case "all-from-except":
		if len(items) > 1 {
			return c.Quasi("(except-out $1 $2)", spec.Rebuild([]*syntax.Syntax{c.ID("all-from-out"), items[1]}, nil), items[2:])
		}
	case "all-defined-except":
		return c.Quasi("(except-out $1 $2)", spec.Rebuild([]*syntax.Syntax{c.ID("all-defined-out")}, nil), items[1:])
	case "prefix-all-defined", "prefix-all-defined-except":
		if len(items) > 1 {
			return c.Quasi("(prefix-out $1 (except-out $2 $3))", items[1], spec.Rebuild([]*syntax.Syntax{c.ID("all-defined-out")}, nil), items[2:])
		}
	case "expand":
		if len(items) == 2 {
			return b.rewrite(c.Quasi("(combine-out $1)", c.List(c.Partial(items[1], nil))[1:]))
		}
	case "struct": // mzscheme's (struct name (field ...))
		return b.rewrite(c.Quasi("(struct-out $1)", items[1:min(2, len(items))]))
	case "filtered-out":
		first = 2
	}
	for i := first; i < len(items); i++ {
		items[i] = b.rewrite(items[i])
	}
	return spec.Rebuild(items, nil)
}

// export sets the exports of m.
func (x *Expander) export(m *Module, specs []provideSpec) {
	type key struct {
		name  *term.Symbol
		phase int
	}
	index := map[key]int{}
	for _, p := range specs {
		for _, e := range x.exportsOf(x.context(p.spec, ModuleLevel), p.spec, p.phase) {
			if i, ok := index[key{e.name, e.phase}]; ok {
				m.exports[i] = e
				continue
			}
			index[key{e.name, e.phase}] = len(m.exports)
			m.exports = append(m.exports, e)
		}
	}
}

// exportsOf lists what a specification exports. The sub-forms without "-out" are mzscheme's.
func (x *Expander) exportsOf(c *Context, spec *syntax.Syntax, phase int) (exports []export) {
	if spec.IsID() {
		return []export{x.exportOf(spec, spec, phase)}
	}
	if inner, shift, ok := c.groupedSpecs(spec, PropProvide); ok {
		for _, spec := range inner {
			exports = append(exports, x.exportsOf(c, spec, phase+shift)...)
		}
		return exports
	}
	var inner, prefix *syntax.Syntax
	var parts, outside []*syntax.Syntax
	switch c.subform(spec) {
	case "rename-out":
		c.Parse(spec, "(_ [local:id exported:id] ...)", &parts, &outside)
		for i := range parts {
			exports = append(exports, x.exportOf(parts[i], outside[i], phase))
		}
	case "rename":
		var local, exported *syntax.Syntax
		c.Parse(spec, "(_ local:id exported:id)", &local, &exported)
		exports = append(exports, x.exportOf(local, exported, phase))
	case "all-defined-out", "all-defined":
		for _, d := range x.module.definitions {
			if d.phase == phase && d.id.Scopes().Equal(x.frame.binder(spec).Scopes()) {
				exports = append(exports, export{d.id.Symbol(), d.binding, phase, d.id})
			}
		}
		x.module.reexportsOpaque = cmp.Or(x.module.excuse, x.module.reexportsOpaque)
	case "all-from-out", "all-from":
		for _, path := range c.List(spec)[1:] {
			exports = append(exports, x.reexports(c, path, phase)...)
		}
	case "except-out":
		c.Parse(spec, "(_ spec excluded ...)", &inner, &parts)
		exports = x.exportsOf(c, inner, phase)
		for _, part := range parts {
			for _, excluded := range x.exportsOf(c, part, phase) {
				exports = slices.DeleteFunc(exports, func(e export) bool { return e.name == excluded.name && e.phase == excluded.phase })
			}
		}
	case "prefix-out":
		c.Parse(spec, "(_ prefix:id spec)", &prefix, &inner)
		exports = x.exportsOf(c, inner, phase)
		for i, e := range exports {
			exports[i].name = term.Intern(prefix.Name() + e.name.Name())
		}
	case "filtered-out", "matching-identifiers-out":
		c.Parse(spec, "(_ filter spec)", &prefix, &inner)
		rename := c.nameFilter(spec, prefix)
		for _, e := range x.exportsOf(c, inner, phase) {
			if renamed := rename(e.name.Name()); renamed != "" {
				exports = append(exports, export{term.Intern(renamed), e.binding, e.phase, e.id})
			}
		}
	default:
		lacking, ok := c.Value(keyOf(spec)).(*unsupported)
		if !ok {
			panic(syntax.Errorf(spec, "provide: not a provide sub-form"))
		}
		x.module.reexportsOpaque = lacking.name
	}
	return exports
}

func (x *Expander) exportOf(local, exported *syntax.Syntax, phase int) export {
	defer x.restore(x.place)
	x.phase = phase
	b := x.lookup(local)
	if b == nil {
		if x.excuseFor(local) == "" {
			err := unboundError(local)
			err.Message = "provide: " + err.Message
			panic(err)
		}
		b = &static{value: &unsupported{x.perhapsFrom(local)}}
	}
	return export{exported.Symbol(), b, phase, local}
}

// reexports lists what was imported from a module and has not been shadowed.
func (x *Expander) reexports(c *Context, path *syntax.Syntax, phase int) (exports []export) {
	defer x.restore(x.place)
	p, found := x.locate(path), false
	if p.isOpaque() {
		x.module.reexportsOpaque = p.name
		return nil
	}
	keep := func(name *term.Symbol, b binding, inPhase int) {
		x.phase = inPhase
		if x.lookup(syntax.Identifier(name, path.Scopes())) == b {
			exports = append(exports, export{name, b, inPhase, path.Renamed(name.Name())})
		}
	}
	for m := x.module; m != nil; m = m.parent {
		for _, record := range m.imports {
			if !record.from.isInstanceOf(p) {
				continue
			}
			found = true
			for _, name := range record.names {
				keep(name.id.Symbol(), name.binding, name.phase)
			}
			if record.names == nil {
				for _, e := range record.from.exports() {
					keep(e.name, e.binding, e.phase)
				}
			}
		}
		if m.language != nil {
			break
		}
	}
	if !found && len(x.find(path, phase).exports()) > 0 {
		panic(c.Errorf(path, "no corresponding require for phase %d", phase-x.module.phase))
	}
	return exports
}
