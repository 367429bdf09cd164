package engine

import (
	"slices"

	"github.com/reduct-lang/reduct/internal/automaton"
	"github.com/reduct-lang/reduct/internal/model"
	"github.com/reduct-lang/reduct/internal/term"
)

// A refocuser runs a relation whose rules all work in the hole of one context, while nobody looks
// at the terms in between. A step then costs what the rule builds, however deep the redex lies.
type refocuser struct {
	context, domain *automaton.Node
	notions         *relation // the rules without their context
}

// A refocusing is one search's use of a refocuser. Those of two threads may overlap.
type refocusing struct {
	cursor  *automaton.Cursor
	notions *relation
	reducts []term.Value
}

// start returns nil for a nil refocuser.
func (r *refocuser) start() *refocusing {
	if r == nil {
		return nil
	}
	return &refocusing{cursor: r.notions.engine.machine.Automaton.NewCursor(r.context, r.domain), notions: r.notions}
}

// needsContext is the result of a notion whose rule does more with its context than keep it.
var needsContext = term.Uninterned("needs its context")

const (
	// fullCredit is how many tries in a row may take no step before the caller should stop trying.
	fullCredit = 16
	// burstSteps bounds a run, so that the caller gets to look for a cycle. A run takes as many
	// more as the redex is deep, which pays for opening and closing the term.
	burstSteps = 1024
)

// newRefocuser returns nil if r is not of the right form.
func (r *relation) newRefocuser() *refocuser {
	context := r.set.RootContext()
	if context == nil || r.model.Codomain != nil || len(r.parts) > 0 || r.domain != nil && !r.domain.regular {
		return nil
	}
	notions := &model.Relation{Name: r.model.Name, Language: r.model.Language}
	for i, b := range ruleBodies(r.model) {
		notions.Rules = append(notions.Rules, notion(r.model.Rules[i], b))
	}
	var domain *automaton.Node
	if r.domain != nil {
		domain = r.domain.node
	}
	return &refocuser{context, domain, r.engine.compileRelation(notions)}
}

// notion returns the rule without its context.
func notion(rule *model.Rule, b *body) *model.Rule {
	left, local := rule.Left.(*model.InHole), *rule
	local.Left, local.ComputedName = left.Inner, nil
	context, named := left.Context.(*model.Name)
	right, plugs := rule.Right.(*model.Plug)
	if named && plugs && model.VarOf(right.Context) == context.Var && b.mentions(context.Var) == 2 && !b.usesFresh {
		local.Right = right.Inner
	} else {
		local.Left, local.Premises, local.Right = model.Skeleton(left.Inner), nil, &model.Const{Value: needsContext}
	}
	return &local
}

// mentions counts the places in the body's patterns, templates and escapes that have v.
func (b *body) mentions(v *model.Var) (n int) {
	for _, p := range b.patterns {
		for sub := range model.Subpatterns(p) {
			if name, ok := sub.(*model.Name); ok && name.Var == v {
				n++
			} else if escape := model.EscapeOf(sub); escape != nil && slices.Contains(escape.Uses, v) {
				n++
			}
		}
	}
	for _, t := range b.templates {
		n += model.CountUses(t, v)
	}
	return n
}

// advance takes some steps from t, of which each is the only one possible. It may take none.
// It also returns the credit that is left, which falls while refocusing does not pay.
func (r *refocusing) advance(t term.Value, credit int) (term.Value, int) {
	status, steps := r.cursor.Open(t), 0
	for bound := burstSteps + r.cursor.Depth(); status == automaton.AtRedex && steps < bound; steps++ {
		r.reducts = r.notions.reduce(r.reducts[:0], r.cursor.Redex(), nil)
		if len(r.reducts) != 1 || r.reducts[0] == term.Value(needsContext) {
			break
		}
		status = r.cursor.Replace(r.reducts[0])
	}
	switch {
	case status == automaton.Strayed:
		return t, 0 // ordinary steps will find out whether it is an error, and whose
	case steps == 0:
		return t, credit - 1
	}
	return r.cursor.Close(), min(credit+steps-1, fullCredit)
}
