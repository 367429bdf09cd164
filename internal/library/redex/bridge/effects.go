package bridge

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/racket/core"
	"github.com/reduct-lang/reduct/internal/racket/vm"
	"github.com/reduct-lang/reduct/internal/term"
)

// The effects of an escape are found by reading its expansion, and that of each module-level
// function that it mentions. Every procedure that such code can call is one that it mentions, as
// long as terms hold none. So it is pure if all that it mentions is: listed primitives, Redex's
// own forms, constants, and functions that are never assigned. Raising an error is no effect.

type effects struct {
	pure  bool
	calls []model.Definition
}

func (s *Session) effectsOf(draft *model.Escape) *effects {
	if s.effects[draft] == nil {
		a := analysis{effects: effects{pure: true}, known: map[*core.Var]bool{}}
		a.visit(draft.Expr.(core.Expr))
		s.effects[draft] = &a.effects
	}
	return s.effects[draft]
}

type analysis struct {
	effects
	known map[*core.Var]bool // bound inside the code read so far, or already read
}

func (a *analysis) visit(e core.Expr) {
	switch e := e.(type) {
	case *core.Set, *core.Unsupported:
		a.pure = false
	case *core.Builtin:
		a.value(e.Name, e.Value)
	case *core.Const:
		a.value("", e.Value)
	case *core.Ref:
		a.variable(e.Var)
	case *core.Let:
		for _, binding := range e.Bindings {
			for _, v := range binding.Vars {
				a.known[v] = true
			}
		}
	case *core.Lambda:
		for _, param := range e.Params {
			a.known[param.Var] = true
		}
		a.known[e.Rest] = true
	case *core.App:
		// The self-reference of a metafunction is a variable from outside, but the site names it too.
		if site := SiteOf(e.Fn); site != nil {
			a.site(site)
			for i, arg := range e.Args {
				if ref, ok := arg.(*core.Ref); !ok || i >= site.Operands || site.Kind != model.BuildSite {
					a.visit(arg)
				} else {
					a.definitionVariable(ref.Var)
				}
			}
			return
		}
	}
	core.Children(e, a.visit)
}

// definitionVariable notes a variable that holds a local definition. Which instance that is, is
// unknown here, except for the metafunction that the escape belongs to.
func (a *analysis) definitionVariable(v *core.Var) {
	if v.Def != nil {
		a.pure = false
	}
}

// SiteOf returns the Redex form that e is the primitive of, or nil.
func SiteOf(e core.Expr) *model.Site {
	if constant, ok := e.(*core.Const); ok {
		if primitive, ok := constant.Value.(*vm.Primitive); ok {
			site, _ := primitive.Data.(*model.Site)
			return site
		}
	}
	return nil
}

func (a *analysis) site(site *model.Site) {
	if site.Judgment != nil {
		a.call(site.Judgment)
	}
	if site.Function != nil {
		a.call(site.Function)
	}
	if site.Template == nil {
		return
	}
	for t := range model.Subtemplates(site.Template) {
		switch t := t.(type) {
		case *model.Call:
			a.call(t.Function)
		case *model.Ask:
			a.call(t.Judgment)
		}
	}
}

func (a *analysis) call(d model.Definition) {
	if !slices.Contains(a.calls, d) {
		a.calls = append(a.calls, d)
	}
}

func (a *analysis) variable(v *core.Var) {
	if a.known[v] {
		return
	}
	a.known[v] = true
	switch {
	case v.Mutated || !v.Global || v.Def == nil:
		a.pure = false
	case vm.Is[*Relation](v.Value):
		a.call(v.Value.(*Relation).Model)
	case !vm.Is[*Language](v.Value):
		a.visit(v.Def)
	}
}

func (a *analysis) value(name string, v term.Value) {
	if vm.IsProcedure(v) && !purePrimitives()[name] {
		a.pure = false
	}
}
