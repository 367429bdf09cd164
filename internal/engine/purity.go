package engine

import (
	"maps"
	"slices"

	"github.com/reduct-lang/reduct/internal/model"
)

// Pure reports whether d is known to have no effects and to depend on its arguments alone. The
// engine may then run it more often or less often than Redex would.
func (e *Engine) Pure(d model.Definition) bool {
	if pure, known := e.purity[d]; known || e.worker {
		return pure || e.worker
	}
	assumed := map[model.Definition]bool{}
	pure := e.reachesOnlyPure(d, assumed)
	if pure {
		maps.Copy(e.purity, assumed)
	}
	return pure
}

// reachesOnlyPure takes the definitions that it has met before to be pure, so only a no is final.
func (e *Engine) reachesOnlyPure(d model.Definition, assumed map[model.Definition]bool) bool {
	if pure, known := e.purity[d]; known || assumed[d] {
		return pure || !known
	}
	assumed[d] = true
	bodies, defined := bodiesOf(d)
	pure := func(callee model.Definition) bool { return e.reachesOnlyPure(callee, assumed) }
	if !defined || slices.ContainsFunc(bodies, func(b *body) bool { return b.hasEffects(pure) }) {
		e.purity[d] = false
		return false
	}
	return true
}

// hasEffects reports whether the body may have any, given which definitions are pure.
func (b *body) hasEffects(pure func(model.Definition) bool) bool {
	return slices.ContainsFunc(b.escapes(), func(escape *model.Escape) bool { return escape.Pure == nil || !escape.Pure() }) ||
		slices.ContainsFunc(b.callees(), func(callee model.Definition) bool { return !pure(callee) })
}

// bodiesOf returns the rules of d, and whether its definition has run.
func bodiesOf(d model.Definition) (bodies []*body, defined bool) {
	switch d := d.(type) {
	case *model.Relation:
		return ruleBodies(d), true
	case *model.Metafunction:
		return clauseBodies(d), d.Language != nil
	case *model.Judgment:
		return inferenceBodies(d), d.Language != nil
	}
	return nil, true
}

// callees returns the metafunctions and judgments that the body is known to use.
func (b *body) callees() []model.Definition {
	var callees []model.Definition
	for _, premise := range b.premises {
		if each, ok := premise.(*model.Each); ok {
			premise = each.Premise
		}
		if holds, ok := premise.(*model.Holds); ok {
			callees = append(callees, holds.Judgment)
		}
	}
	for _, t := range b.templates {
		for sub := range model.Subtemplates(t) {
			switch sub := sub.(type) {
			case *model.Call:
				callees = append(callees, sub.Function)
			case *model.Ask:
				callees = append(callees, sub.Judgment)
			}
		}
	}
	for _, escape := range b.escapes() {
		if escape.Calls != nil {
			callees = append(callees, escape.Calls()...)
		}
	}
	return callees
}
