package decide

import (
	"strings"

	"github.com/reduct-lang/reduct/internal/decide/check"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Check checks the definitions that have run and are written in the file.
func Check(m *vm.Machine, file *source.File) []check.Finding {
	s := bridge.Of(m.Runtime)
	return check.Model{File: file, Definitions: s.Definitions(), Terms: termsIn}.Check(s.Runner(m))
}

// termsIn returns the templates of the term forms in an escape.
func termsIn(escape *model.Escape) []model.Template {
	var templates []model.Template
	var visit func(core.Expr)
	visit = func(e core.Expr) {
		switch e := e.(type) {
		case *core.Const:
			if site := bridge.SiteOf(e); site != nil && site.Kind == model.BuildSite {
				templates = append(templates, site.Template)
			} else if isTermForm(e) {
				templates = append(templates, templateOf(e.Value, e.At))
			}
		case *core.App:
			// The second argument of these is meant as a symbol, however much it looks like a variable.
			if f, ok := e.Fn.(*core.Builtin); ok && (f.Name == "variable-not-in" || f.Name == "variables-not-in") && len(e.Args) == 2 {
				visit(e.Args[0])
				return
			}
		}
		core.Children(e, visit)
	}
	visit(escape.Expr.(core.Expr))
	return templates
}

// isTermForm reports whether a constant is a term form that had no variables.
func isTermForm(e *core.Const) bool {
	written, ok := strings.CutPrefix(e.At.Text(), "(term ")
	if name, isSymbol := e.Value.(*term.Symbol); isSymbol {
		return ok && written == name.Name()+")"
	}
	return ok
}

func templateOf(v term.Value, at source.Span) model.Template {
	items, isList := term.Slice(v)
	if !isList {
		return &model.Const{Value: v, At: at}
	}
	list := &model.Sequence{At: at}
	for _, item := range items {
		list.Elements = append(list.Elements, model.Element{Template: templateOf(item, at)})
	}
	return list
}
