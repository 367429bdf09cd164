package engine

import (
	"maps"

	"github.com/reduct-lang/reduct/internal/model"
)

// Pure reports whether d is known to have no effects and to depend on its arguments alone. The
// engine may then run it more often or less often than Redex would.
func (e *Engine) Pure(d model.Definition) bool {
	pure, known := e.purity[d]
	if e.worker {
		return true
	}
	if !known {
		seen := map[model.Definition]bool{}
		pure = reachesOnlyPure(d, seen)
		if e.purity[d] = pure; pure { // and so is all that it reaches
			maps.Copy(e.purity, seen)
		}
	}
	return pure
}

func reachesOnlyPure(d model.Definition, seen map[model.Definition]bool) bool {
	if seen[d] {
		return true
	}
	seen[d] = true
	bodies, defined := bodiesOf(d)
	if !defined {
		return false
	}
	for _, b := range bodies {
		for _, escape := range b.escapes() {
			if escape.Pure == nil || !escape.Pure() {
				return false
			}
		}
		for _, callee := range b.callees() {
			if !reachesOnlyPure(callee, seen) {
				return false
			}
		}
	}
	return true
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
