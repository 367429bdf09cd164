package expand

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/source"
)

// What tools that read expanded code need of the module system.

// Code returns the bodies of some modules and of all that they require, in the order in which they run.
func Code(modules ...*Module) (code []core.Expr) {
	seen := map[*Module]bool{}
	var visit func([]*Module)
	visit = func(modules []*Module) {
		for _, m := range modules {
			if m != nil && !seen[m] {
				seen[m] = true
				visit(m.requires)
				code = append(code, m.Body...)
			}
		}
	}
	visit(modules)
	return code
}

// ExpandText expands a file that holds one form, (module name language body ...), without running it.
func (x *Expander) ExpandText(file *source.File) *Module {
	forms, err := x.loader.ReadForms(file)
	if err != nil {
		panic(err)
	}
	m := &Module{registry: x.main, declaration: declaration{Path: file.Name, identity: file.Name, form: forms[0]}}
	var name *syntax.Syntax
	x.Context(m.form).Parse(m.form, "(_ name:id language body ...)", &name, &m.language, &m.forms)
	x.expandModule(m, m.form)
	return m
}

// InLibrary reports whether a place is in the Racket source of a built-in library.
func InLibrary(at source.Span) bool { return at.Known() && !isUsers(at) }
