package expand

import (
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/syntax"
	"github.com/reduct-lang/reduct/internal/source"
)

// What tools that read expanded code need of the module system.

// Code returns the bodies of some modules and of all that they require at run time, each once.
func Code(modules ...*Module) (code []core.Expr) {
	seen := map[*Module]bool{}
	for ; len(modules) > 0; modules = modules[1:] {
		if m := modules[0]; m != nil && !seen[m] {
			if seen[m], modules = true, append(modules, m.requires...); m.phase == 0 {
				code = append(code, m.Body...)
			}
		}
	}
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
