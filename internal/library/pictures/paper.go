package pictures

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/export/typeset"
	"github.com/reduct-lang/reduct/internal/library/redex/bridge"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/source"
	"github.com/reduct-lang/reduct/internal/term"
)

// Figures typesets every definition that has run, in lines of width ems.
//
// A definition that the model renders itself gets the rewriters that were then in force. The others
// get all that the model has, also in code that has not run, as far as they need no local variable.
func Figures(m *vm.Machine, width float64) (figures []*typeset.Figure) {
	s := Of(m.Runtime)
	s.rememberWritten(m)
	definitions := bridge.Of(m.Runtime).Definitions()
	type identity struct {
		name string
		at   source.Span
	}
	seen := map[identity]bool{} // a definition inside a function runs many times
	for _, d := range definitions {
		name, at := d.Describe()
		if r, ok := d.(*model.Relation); seen[identity{name, at}] || ok && name == "" && isIngredient(r, definitions) {
			continue
		}
		seen[identity{name, at}] = true
		active := s.rendered[d]
		if active == nil {
			active = s.installed
		}
		o := options(m, active)
		o.Width, o.Contract = width, true
		m.Poll()
		figures = append(figures, typeset.Of(d, o))
	}
	return figures
}

// isIngredient reports whether a later relation is made from r.
func isIngredient(r *model.Relation, definitions []model.Definition) bool {
	later := definitions[slices.Index(definitions, model.Definition(r))+1:]
	return len(r.Rules) == 0 || slices.ContainsFunc(later, func(d model.Definition) bool {
		other, ok := d.(*model.Relation)
		return ok && slices.ContainsFunc(other.Rules, func(rule *model.Rule) bool { return rule.Origin() == r.Rules[0].Origin() })
	})
}

func (s *Studio) rememberWritten(m *vm.Machine) {
	for _, w := range s.written {
		name, value := w.parts[0], w.parts[1]
		if name == nil || value == nil || !isClosed(name) || !isClosed(value) {
			continue
		}
		m.Try(func() vm.Value { // it may need a definition that has not run, and is then left out
			if symbol, ok := m.Eval(name).(*term.Symbol); ok && s.installed.find(w.kind, symbol.Name()) == nil {
				s.remember(rewriter{kind: w.kind, name: symbol.Name(), value: m.Eval(value), at: value.Span()})
			}
			return vm.Void
		})
	}
}

// isClosed reports whether e uses no local variable from around it.
func isClosed(e core.Expr) bool {
	bound := map[*core.Var]bool{}
	var used []*core.Var
	var visit func(core.Expr)
	visit = func(e core.Expr) {
		switch e := e.(type) {
		case *core.Ref:
			used = append(used, e.Var)
		case *core.Set:
			used = append(used, e.Var)
		case *core.Lambda:
			bound[e.Rest] = true
			for _, p := range e.Params {
				bound[p.Var] = true
			}
		case *core.Let:
			for _, b := range e.Bindings {
				for _, v := range b.Vars {
					bound[v] = true
				}
			}
		}
		core.Children(e, visit)
	}
	visit(e)
	return !slices.ContainsFunc(used, func(v *core.Var) bool { return !v.Global && !bound[v] })
}
